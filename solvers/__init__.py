"""Multiple edge insertion: instances, solvers, bounds and the verifier."""

from solvers.bounds import crossing_number_bound, guarantee, lower_bound
from solvers.planarization.graph import planarize
from solvers.problem import Instance
from solvers.registry import declare, solve
from solvers.solution import InvalidSolution, Solution
from solvers.verify import verify

__all__ = [
    "Instance",
    "InvalidSolution",
    "Solution",
    "crossing_number_bound",
    "declare",
    "guarantee",
    "lower_bound",
    "planarize",
    "solve",
    "verify",
]
