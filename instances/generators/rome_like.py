"""Sparse graphs with the statistics of the Rome collection."""

from math import sqrt
from typing import Annotated

import numpy as np
from numpy.random import Generator
from pydantic import Field

from instances.generators.sampling import below, chance, pick, shuffle
from instances.split import split
from solvers.problem import Instance

# Fitted to the collection; benchmarks/rome_like.py compares the two.
SIZES = (15, 25, 36, 45, 60, 95)
EDGES_PER_VERTEX = (1.175, 1.2, 1.26, 1.31, 1.335, 1.355)
EXTEND_PATH = 0.4
HUB_CHILDREN = 2.3
LEAF_END = 3.0
SHORT_CYCLE = 0.015


def rome_like(
    rng: Generator,
    *,
    n: Annotated[
        int, Field(ge=10, le=10_000, description="number of vertices; Rome graphs have 10 to 110")
    ] = 50,
) -> Instance:
    """A connected simple graph like those of the Rome collection, split into G and F."""
    return split(n, shuffle(rng, n, _rome_graph(rng, n))[0], seed=below(rng, 2**31))


def _rome_graph(rng: Generator, n: int) -> list[tuple[int, int]]:
    """Grow a random tree with one hub, then close cycles in it."""
    neighbours: list[list[int]] = [[] for _ in range(n)]

    def join(u: int, v: int) -> None:
        neighbours[u].append(v)
        neighbours[v].append(u)

    def end() -> int:
        leaves = chance(rng, LEAF_END / n) and [v for v in range(n) if len(neighbours[v]) == 1]
        return pick(rng, leaves or range(n))

    for v in range(1, n):
        if chance(rng, HUB_CHILDREN / n):
            join(v, 0)
        else:
            join(v, v - 1 if chance(rng, EXTEND_PATH) else below(rng, v))

    missing = _edge_count(rng, n) - (n - 1)
    while missing > 0:
        u = end()
        v = pick(rng, neighbours[pick(rng, neighbours[u])]) if chance(rng, SHORT_CYCLE) else end()
        if u != v and v not in neighbours[u]:
            join(u, v)
            missing -= 1
    return [(u, v) for u in range(n) for v in neighbours[u] if u < v]


def _edge_count(rng: Generator, n: int) -> int:
    """Draw from a bell curve around the collection's mean, with its deviation of 0.72·√n."""
    mean = n * float(np.interp(n, SIZES, EDGES_PER_VERTEX))
    bell = (sum(below(rng, 1001) for _ in range(3)) - 1500) / 500
    return round(mean + 0.72 * sqrt(n) * bell)
