"""Tell the user why the first run is slow."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from numba.core import event

NOTICE = "Compiling the algorithms. This happens once, and takes up to two minutes."


class _FirstCompile(event.Listener):
    def __init__(self, tell: Callable[[], object]) -> None:
        self.tell: Callable[[], object] | None = tell

    def on_start(self, event: Any) -> None:
        module = event.data["dispatcher"].py_func.__module__ or ""
        if self.tell and module.partition(".")[0] in ("solvers", "instances", "bench"):
            tell, self.tell = self.tell, None
            tell()

    def on_end(self, event: Any) -> None:
        pass


def on_first_compile(tell: Callable[[], object]) -> None:
    """Call `tell` when this process first compiles a kernel of ours that is not in the cache."""
    event.register("numba:compile", _FirstCompile(tell))
