import json

import networkx as nx
import pytest

from instances import generate, read
from tests.bench.experiments import cli


def content(instance):
    return instance.n, instance.edges.tolist(), instance.insert.tolist(), instance.meta


def test_prints_a_line_of_json_for_each_seed():
    result = cli(
        "generate", "nested", "--set", "n=1e2", "--set", "k=3", "--seed", 5, "--repeats", 2
    )
    assert result.exit_code == 0
    expected = [generate("nested", seed, n=100, k=3).to_dict() for seed in (5, 6)]
    assert list(map(json.loads, result.stdout.splitlines())) == expected


@pytest.mark.parametrize(
    ("out", "repeats", "options"),
    [
        ("one.json", 1, []),
        ("many.jsonl.gz", 3, []),
        ("many.graphml", 3, []),
        ("folder", 3, []),
        ("v1.0/", 3, ["--format", "graphml"]),
    ],
)
def test_what_is_written_reads_back_with_its_optimum(tmp_path, out, repeats, options):
    path = f"{tmp_path}/{out}"
    result = cli("generate", "ziegler", "--out", path, "--repeats", repeats, *options)
    assert result.exit_code == 0
    assert f"wrote {repeats} instance" in result.stdout
    expected = [content(generate("ziegler", seed)) for seed in range(repeats)]
    assert list(map(content, read(path))) == expected


def test_another_tool_sees_g_and_f_in_the_graphml(tmp_path):
    cli("generate", "complete", "--set", "n=5", "--out", tmp_path / "k5.graphml")
    graph = nx.read_graphml(tmp_path / "k5.graphml")
    assert graph.number_of_edges() == 10
    assert sum(bool(marked) for *_, marked in graph.edges(data="insert")) == 1


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["nestd"], "did you mean 'nested'"),
        (["nested", "--set", "seed=1"], "unknown parameter 'seed'"),
        (["nested", "--set", "n"], "KEY=VALUE"),
        (["bolts", "--set", "d=9", "--out", "kept.json"], "the limit is"),
        (["nested", "--format", "graphml"], "needs --out"),
        (["nested", "--out", "graph.png"], "can only write"),
        (["nested", "--repeats", "2", "--out", "kept.json"], "holds one instance"),
    ],
)
def test_bad_input_exits_with_2_and_changes_nothing(tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "kept.json").write_text("mine")
    result = cli("generate", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert cause in result.stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
