"""Multiple edge insertion: instances, solvers, bounds and the verifier."""

from solvers.problem import Instance
from solvers.registry import declare, solve
from solvers.solution import InvalidSolution, Solution
from solvers.verify import verify

__all__ = ["Instance", "InvalidSolution", "Solution", "declare", "solve", "verify"]
