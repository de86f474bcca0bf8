"""Exact multiple edge insertion by integer programming; docs/exact.md has the proofs."""

from solvers.exact.solver import exact

__all__ = ["exact"]
