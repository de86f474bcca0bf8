"""Drawing F: distinct pairs that are not edges of G, so that G + F is simple if G is."""

from typing import Annotated, Literal

import numpy as np
from numpy.random import Generator
from pydantic import Field

from instances.generators.limits import MAX_PAIRS
from instances.generators.sampling import Array, integers, uniform
from solvers.jit import Ints, blank, filled, kernel

PairCount = Annotated[int, Field(ge=0, le=MAX_PAIRS, description="number of pairs to insert")]
Spread = Literal["uniform", "near", "far"]

NEAREST = 16
# Each far pair costs one search through the whole graph.
MAX_FAR_WORK = 300_000_000


def check_pairs(n: int, m: int, k: int, spread: Spread = "uniform") -> None:
    """Refuse k pairs that a simple graph of n vertices and m edges has no room for."""
    free = n * (n - 1) // 2 - m
    if k > free:
        raise ValueError(
            f"k={k} is too many: {n} vertices with {m} edges leave {free} non-adjacent pairs"
        )
    if spread == "far" and k * n > MAX_FAR_WORK:
        raise ValueError(f"pairs=far needs k·n to be at most {MAX_FAR_WORK:,}, not {k * n:,}")


def draw_pairs(rng: Generator, n: int, edges: Array, k: int, spread: Spread = "uniform") -> Array:
    """Return k new pairs for a connected graph; `check_pairs` must have passed."""
    if spread == "uniform":
        return _uniform_pairs(rng, n, edges, k)
    ends = np.concatenate([edges.ravel(), np.zeros(2 * k, np.int64)]).astype(np.int32)
    _pairs_by_distance(n, ends, integers(rng, n, k), uniform(rng, k), int(spread == "far"))
    return ends[edges.size :].reshape(-1, 2).astype(np.int64)


def _uniform_pairs(rng: Generator, n: int, edges: Array, k: int) -> Array:
    def keys(pairs: Array) -> Array:
        u, v = pairs.T
        return np.minimum(u, v) * n + np.maximum(u, v)

    taken = keys(edges)
    found = np.empty(0, np.int64)
    while len(found) < k:
        drawn = integers(rng, n, 4 * k + 64).reshape(-1, 2)
        fresh = keys(drawn[drawn[:, 0] != drawn[:, 1]])
        found = np.concatenate([found, fresh[~np.isin(fresh, taken)]])
        found = found[np.sort(np.unique(found, return_index=True)[1])]
    return np.column_stack(np.divmod(found[:k], n))


@kernel
def _pairs_by_distance(n: int, ends: Ints, starts: Array, shares: np.ndarray, far: int) -> None:
    """Fill the tail of `ends`, which lists the ends of G's edges and then those of the pairs.

    A breadth-first search from the first end ranks the vertices not yet joined to it. The second
    end is one of the first NEAREST, or one of the last tenth.
    """
    pairs_from = len(ends) - 2 * len(starts)
    first = filled(n, -1)
    sibling = blank(len(ends))
    seen = filled(n, -1)
    joined = filled(n, -1)
    queue = blank(n)
    ranked = blank(n)
    linked = stamp = 0
    for i in range(len(starts)):
        while linked < pairs_from + 2 * i:
            sibling[linked] = first[ends[linked]]
            first[ends[linked]] = linked
            linked += 1
        source = starts[i] - 1
        count = 0
        while count == 0:  # a vertex that is joined to all others passes its turn on
            source = (source + 1) % n
            stamp += 1
            h = first[source]
            while h >= 0:
                joined[ends[h ^ 1]] = stamp
                h = sibling[h]
            seen[source] = stamp
            queue[0] = source
            front, back = 0, 1
            while front < back and (far or count < NEAREST):
                h = first[queue[front]]
                front += 1
                while h >= 0 and (far or count < NEAREST):
                    v = ends[h ^ 1]
                    if h < pairs_from and seen[v] != stamp:
                        seen[v] = stamp
                        queue[back] = v
                        back += 1
                        if joined[v] != stamp:
                            ranked[count] = v
                            count += 1
                    h = sibling[h]
        window = (count + 9) // 10 if far else count
        ends[linked] = source
        ends[linked + 1] = ranked[count - 1 - int(shares[i] * window)]
