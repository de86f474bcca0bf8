"""Drawing F: distinct pairs that are not edges of G, so that G + F is simple if G is."""

from typing import Annotated, Literal

import numpy as np
from numpy.random import Generator
from pydantic import Field

from instances.generators.limits import MAX_PAIRS
from instances.generators.sampling import Array, integers, uniform
from solvers.jit import Ints, blank, filled, kernel
from solvers.planar.palm import group_by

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
    ends = edges.ravel().astype(np.int32)
    start, order = group_by(ends, n)
    sources, shares = integers(rng, n, k), uniform(rng, k)
    pairs = _pairs_by_distance(start, ends[order ^ 1], sources, shares, int(spread == "far"))
    return pairs.reshape(-1, 2).astype(np.int64)


def _uniform_pairs(rng: Generator, n: int, edges: Array, k: int) -> Array:
    def keys(pairs: Array) -> Array:
        u, v = pairs.T
        return np.minimum(u, v) * n + np.maximum(u, v)

    taken = np.append(np.sort(keys(edges)), n * n)
    found = np.empty(0, np.int64)
    while len(found) < k:
        drawn = integers(rng, n, 4 * k + 64).reshape(-1, 2)
        fresh = keys(drawn[drawn[:, 0] != drawn[:, 1]])
        found = np.concatenate([found, fresh[taken[np.searchsorted(taken, fresh)] != fresh]])
        found = found[np.sort(np.unique(found, return_index=True)[1])]
    return np.column_stack(np.divmod(found[:k], n))


@kernel
def _pairs_by_distance(
    start: Ints, neighbours: Ints, sources: Array, shares: np.ndarray, far: int
) -> Ints:
    """Return the ends of the pairs, two by two.

    A breadth-first search from the first end ranks the vertices not yet joined to it. The second
    end is one of the first NEAREST, or one of the last tenth.
    """
    n = len(start) - 1
    ends, earlier, latest = blank(2 * len(sources)), blank(2 * len(sources)), filled(n, -1)
    seen, paired, queue, ranked = filled(n, 0), filled(n, 0), blank(n), blank(n)
    enough = n if far else NEAREST
    stamp = 0
    for i in range(len(sources)):
        source = sources[i] - 1
        count = 0
        while count == 0:  # a vertex that is joined to all others passes its turn on
            source = (source + 1) % n
            stamp += 1
            end = latest[source]
            while end >= 0:
                paired[ends[end ^ 1]] = stamp
                end = earlier[end]
            seen[source], queue[0] = stamp, source
            front, back = 0, 1
            while front < back and count < enough:
                u = queue[front]
                front += 1
                for h in range(start[u], start[u + 1]):
                    v = neighbours[h]
                    if seen[v] != stamp:
                        seen[v], queue[back] = stamp, v
                        back += 1
                        if u != source and paired[v] != stamp and count < enough:
                            ranked[count] = v
                            count += 1
        window = (count + 9) // 10 if far else count
        ends[2 * i], ends[2 * i + 1] = source, ranked[count - 1 - int(shares[i] * window)]
        for end in range(2 * i, 2 * i + 2):
            earlier[end], latest[ends[end]] = latest[ends[end]], end
    return ends
