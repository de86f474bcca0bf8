"""Random chords in the faces of a cubic triconnected plane graph, under a degree cap.

Any set of chords keeps such a graph simple, plane and triconnected, and the degrees start from 3.
That lets one model serve every density, connectivity and degree cap.
"""

import numpy as np
from numpy.random import Generator

from instances.generators.sampling import Array, permutation, uniform
from instances.generators.voronoi import PlaneGraph
from solvers.jit import kernel

# From this degree cap on, so few faces get stuck that drawing them again ends in a triangulation.
TRIANGULATION_CAP = 8
MAX_REDRAWS = 1000


def draw_chords(rng: Generator, n: int, graph: PlaneGraph, cap: int, wanted: int) -> Array:
    """Return random chords, as many as fit with no degree above `cap`.

    While there are fewer than `wanted` it tries harder, but it may still fall short. For an odd
    n, the first chord ends at the subdividing vertex and restores triconnectivity.
    """
    filling = _Filling(rng, n, graph, cap)
    filling.fill(cap)
    if cap >= TRIANGULATION_CAP:
        for redraw in range(MAX_REDRAWS):
            if filling.count >= wanted:
                break
            filling.clear(rings=2 if redraw % 10 == 9 else 1)
            filling.fill(*range(cap - 3, cap + 1))
    elif filling.count < wanted:
        # Raising all degrees together leaves fewer vertices hemmed in by full ones.
        filling = _Filling(rng, n, graph, cap)
        filling.fill(*range(4, cap + 1))
    return np.delete(filling.tail.reshape(-1, 2), filling.free, axis=0)[len(graph.tail) // 2 :]


class _Filling:
    """A plane graph with room for a triangulation. Half-edge h stands for the corner it enters."""

    def __init__(self, rng: Generator, n: int, graph: PlaneGraph, cap: int) -> None:
        self.rng = rng
        self.free = np.arange(len(graph.tail) // 2, 3 * n - 6)  # edge numbers not in use
        self.room = len(self.free)
        self.tail = np.append(graph.tail, np.zeros(2 * self.room, np.int64))
        self.after = np.append(graph.after, np.zeros(2 * self.room, np.int64))
        self.degree = np.bincount(graph.tail, minlength=n).astype(np.int64)
        if n % 2 and cap > 3:
            self._try(np.array([0]), cap)
        self.fixed = len(graph.tail) + 2 * self.count  # the half-edges below this one stay
        self.corners = self._open(np.arange(self.fixed))

    @property
    def count(self) -> int:
        """The number of chords."""
        return self.room - len(self.free)

    def fill(self, *caps: int) -> None:
        """Add chords until none fits, under each of the caps in turn."""
        for cap in caps:
            pending, known = self.corners, [self.corners]
            while len(pending):
                # Shuffling within runs of neighbouring corners is as good, and spares the cache.
                order = permutation(self.rng, len(pending))
                pending = pending[order[np.argsort((order >> 14).astype(np.uint16), kind="stable")]]
                known.append(self._try(pending, cap))
                pending = np.append(pending[pending >= 0], known[-1])
            self.corners = self._open(np.concatenate(known))

    def clear(self, rings: int) -> None:
        """Remove the chords at the vertices of the stuck faces, or also at their neighbours."""
        near = self.corners
        for _ in range(rings):
            near = self._orbits(near, twin=1) ^ 1
        chords = np.unique(near[near >= self.fixed] >> 1)
        gone = _half_edges(chords)
        kept = np.setdiff1d(self._orbits(np.append(gone, self.corners), twin=0), gone)
        while len(loose := kept[np.isin(self.after[kept], gone)]):
            self.after[loose] = self.after[self.after[loose] ^ 1]
        np.subtract.at(self.degree, self.tail[gone], 1)
        self.free = np.append(self.free, chords)
        self.corners = self._open(kept)

    def _orbits(self, found: Array, twin: int) -> Array:
        """Return all half-edges of the same faces (`twin` 0) or with the same tails (`twin` 1)."""
        fresh = found
        while len(fresh := np.setdiff1d(self.after[fresh ^ twin], found)):
            found = np.append(found, fresh)
        return found

    def _open(self, corners: Array) -> Array:
        """Return those corners whose face is not yet a triangle."""
        return corners[self.after[self.after[self.after[corners]]] != corners]

    def _try(self, corners: Array, cap: int) -> Array:
        """Try one chord at each corner, and return the new half-edges."""
        shares = uniform(self.rng, len(corners))
        added = _add_chords(self.tail, self.after, self.degree, self.free, corners, shares, cap)
        chords, self.free = np.split(self.free, [added])
        return _half_edges(chords)


def _half_edges(edges: Array) -> Array:
    return np.column_stack([2 * edges, 2 * edges + 1]).ravel()


@kernel
def _add_chords(
    tail: Array,
    after: Array,
    degree: Array,
    free: Array,
    corners: Array,
    shares: np.ndarray,
    cap: int,
) -> int:
    """Join each corner to a random one of its face, and return how many of `free` that took.

    A corner that takes no chord now will take none later under this cap, and is set to −1.
    """
    targets = np.empty(len(degree), np.int64)
    added = 0
    for i in range(len(corners)):
        into_u = corners[i]
        u = tail[after[into_u]]
        count = 0
        h = after[after[into_u]]
        while degree[u] < cap and after[h] != into_u:
            if degree[tail[after[h]]] < cap:
                targets[count] = h
                count += 1
            h = after[h]
        if count == 0:
            corners[i] = -1
            continue
        into_v = targets[int(shares[i] * count)]
        v = tail[after[into_v]]
        chord = 2 * free[added]
        tail[chord], after[chord] = u, after[into_v]
        tail[chord + 1], after[chord + 1] = v, after[into_u]
        after[into_u], after[into_v] = chord, chord + 1
        degree[u] += 1
        degree[v] += 1
        added += 1
    return added
