"""What a reader needs to know of the machine and the software behind a result."""

from __future__ import annotations

import contextlib
import importlib.metadata
import os
import platform
import re
import subprocess
from pathlib import Path

import psutil

_PACKAGES = ("mei-bench", "numba", "numpy", "scipy", "networkx", "ortools", "ogdf-wheel", "joblib")
_ROOT = Path(__file__).resolve().parent.parent


def environment() -> dict[str, str]:
    """Return the versions, the commit and the hardware, as text."""
    found = {"python": platform.python_version()}
    for package in _PACKAGES:
        with contextlib.suppress(importlib.metadata.PackageNotFoundError):
            found[package] = importlib.metadata.version(package)
    return found | {
        "commit": _commit(),
        "system": platform.platform(),
        "cpu": _cpu(),
        "cores": str(os.cpu_count()),
        "memory": f"{psutil.virtual_memory().total / 2**30:.0f} GB",
    }


def _output(*command: str) -> str:
    try:
        done = subprocess.run(command, capture_output=True, timeout=10, check=True, cwd=_ROOT)
    except (OSError, subprocess.SubprocessError):
        return ""
    return done.stdout.decode(errors="replace").strip()


def _commit() -> str:
    if (_ROOT / ".git").exists() and (commit := _output("git", "rev-parse", "HEAD")):
        changed = _output("git", "--no-optional-locks", "status", "--porcelain", "-uno")
        return commit + (" with changes" if changed else "")
    with contextlib.suppress(importlib.metadata.PackageNotFoundError):
        origin = importlib.metadata.distribution("mei-bench").read_text("direct_url.json")
        if installed := re.search(r'"commit_id":\s*"(\w+)"', origin or ""):
            return installed[1]
    return "unknown"


def _cpu() -> str:
    with contextlib.suppress(OSError):
        if model := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            return model[1]
    brand = platform.system() == "Darwin" and _output("sysctl", "-n", "machdep.cpu.brand_string")
    return brand or platform.processor() or platform.machine()
