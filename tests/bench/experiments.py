"""Small experiments in a temporary folder, and the processes that they leave."""

import os
import signal
import subprocess
import sys
import textwrap
import time
from pathlib import Path

import psutil
from typer.testing import CliRunner

import bench
from bench.cli import app
from bench.run import run_config

ROOT = Path(bench.__file__).parent.parent
ENVIRONMENT = os.environ | {"PYTHONPATH": str(ROOT)}
K5 = "".join(f"{u} {v}\n" for u in range(5) for v in range(u))


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
    return path


def run(folder, config=None, out="out", jobs=1, **options):
    """Run the config in `folder`, after writing it if it is given."""
    if config:
        write(folder / "config.yaml", config)
    return run_config(folder / "config.yaml", folder / out, jobs, report=False, **options)


def cli(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def start(folder, *options):
    """Start a run of the config in `folder` in a process of its own."""
    command = [sys.executable, "-m", "bench", "run", "config.yaml", "--out", "out", "--no-report"]
    return subprocess.Popen(
        [*command, *options],
        cwd=folder,
        env=ENVIRONMENT,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # A shell's background job ignores Ctrl-C, and its children would inherit that.
        preexec_fn=_hear_ctrl_c if os.name == "posix" else None,
    )


def _hear_ctrl_c():
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def wait_for(condition, seconds=240):
    """The deadline leaves room for a first compile."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.01)
    return value


def is_alive(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def stored_rows(folder):
    try:
        return len(bench.load(folder))
    except ValueError:
        return 0


def timeless(table):
    return table.drop(columns="seconds").to_csv()
