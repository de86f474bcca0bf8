import shutil

import pytest

from bench.run import run_config
from instances import generate, write
from solvers import Instance

HOSTILE = "=1+1<script>"
CONFIG = """\
name: study
seed: 1
instances:
  - {generator: random_planar, n: [200, 400], k: [2, 8], repeats: 2}
  - {files: mine.jsonl, family: "=1+1<script>"}
solvers: [fixed, single, mei]
"""


@pytest.fixture(scope="session")
def run(tmp_path_factory):
    """A finished run with its report. A family, an instance and a vertex have a hostile name."""
    folder = tmp_path_factory.mktemp("report")
    drawn = generate("nested", seed=1, n=40, k=8)
    labels = [HOSTILE, *map(str, range(1, drawn.n))]
    mine = Instance(drawn.n, drawn.edges, drawn.insert, name=HOSTILE, labels=labels)
    write([mine], folder / "mine.jsonl")
    (folder / "study.yaml").write_text(CONFIG)
    run_config(folder / "study.yaml", folder / "run", jobs=1)
    return folder / "run"


@pytest.fixture
def copy(run, tmp_path):
    """A copy of that run for a test to change."""
    return shutil.copytree(run, tmp_path / "run")
