"""Turn what a config says of a solver into a registry entry, be it ours or someone else's."""

from __future__ import annotations

from bench.external.code import Code, program_code, python_code
from bench.external.function import function_entry, lenient
from bench.external.program import program_entry
from bench.records import Solver
from solvers.registry import SOLVERS, Entry

__all__ = ["is_builtin", "load_solver"]


def is_builtin(solver: Solver) -> bool:
    """Return whether the solver is ours, so that a lower bound from it is a proof."""
    return not solver.function and not solver.command and solver.name in SOLVERS.builtin


def load_solver(solver: Solver) -> tuple[Entry, Code]:
    """Import or find a solver. Return its entry, and the code that its results depend on."""
    if solver.command:
        code = program_code(solver)
        return program_entry(solver, code), code
    entry = function_entry(solver) if solver.function else SOLVERS.get(solver.name)
    code = python_code(entry.function, solver)
    return entry if is_builtin(solver) else lenient(entry), code
