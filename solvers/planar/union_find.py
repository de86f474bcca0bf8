"""Disjoint sets in one array. The verifier keeps its own, so as to share no code with solvers."""

from solvers.jit import Ints, blank, inner, kernel


@kernel
def identity(size: int) -> Ints:
    """Return 0, 1, … size - 1: each element in a set of its own."""
    array = blank(size)
    for i in range(size):
        array[i] = i
    return array


@inner
def find(leader: Ints, v: int) -> int:
    """Return the leader of v's set, halving the path to it."""
    while leader[v] != v:
        leader[v] = leader[leader[v]]
        v = leader[v]
    return v
