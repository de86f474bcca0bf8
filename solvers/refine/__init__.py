"""Local search from the drawing of `mei`, with G kept plane."""

from solvers.refine.solver import refine

__all__ = ["refine"]
