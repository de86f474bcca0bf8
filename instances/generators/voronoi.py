"""A random cubic triconnected plane graph, and chords that fill its faces.

Any set of chords keeps such a graph simple, plane and triconnected, and the degrees start from 3.
That lets one model serve every density, connectivity and degree cap.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from instances.generators.sampling import Array, permutation, uniform
from solvers.jit import kernel

# From the first of these degree caps on, every face can be triangulated. From the second on, so
# few faces get stuck that repairing them is quicker than starting again.
TRIANGULATION_CAP = 8
ROOMY_CAP = 9
REPAIRS = 50


class PlaneGraph(NamedTuple):
    """Half-edge h leaves `tail[h]`, has the twin h ^ 1, and bounds `face[h]` before `after[h]`."""

    tail: Array
    after: Array
    face: Array


def voronoi_graph(rng: Generator, n: int) -> PlaneGraph:
    """Return the Voronoi graph of random points in a square, closed up around one outer cell.

    It has n ≥ 4 vertices. A cubic graph has an even number, so for an odd n the last one
    subdivides an edge and half-edge 0 enters it.
    """
    triangles = _delaunay_triangles(rng, n // 2 + 1)
    # Side 3t + i of triangle t runs from cell `start` to cell `end`. Each side is a half-edge of
    # the dual; sorting brings twins together.
    start, end = triangles.ravel(), np.roll(triangles, -1, axis=1).ravel()
    side = np.argsort(2 * (np.minimum(start, end) * n + np.maximum(start, end)) + (start > end))
    half_edge = np.empty_like(side)
    half_edge[side] = np.arange(len(side))
    opposite = side.reshape(-1, 2)[:, ::-1].ravel()
    graph = PlaneGraph(
        side // 3, half_edge[opposite - opposite % 3 + (opposite + 1) % 3], start[side]
    )
    return _subdivide_first_edge(graph, n - 1) if n % 2 else graph


def _delaunay_triangles(rng: Generator, count: int) -> Array:
    """Triangulate the sphere on `count` random points and one at infinity, counterclockwise."""
    from scipy.spatial import Delaunay

    while True:
        points = uniform(rng, 2 * count).reshape(-1, 2) - 0.5
        # Numbering strip by strip keeps neighbours close in memory for all later steps.
        points = points[np.lexsort((points[:, 1], np.floor(points[:, 0] * np.sqrt(count))))]
        mesh = Delaunay(points)
        if len(mesh.coplanar) == 0:  # Qhull drops a point that all but coincides with another
            break
    inner = mesh.simplices.astype(np.int64)
    row, corner = np.nonzero(mesh.neighbors < 0)
    outer = [inner[row, (corner + 2) % 3], inner[row, (corner + 1) % 3], np.full(len(row), count)]
    triangles = np.concatenate([inner, np.column_stack(outer)])
    # The triangulation is unique, but the order in which Qhull lists it is not.
    turn = (triangles.argmin(axis=1)[:, None] + np.arange(3)) % 3
    triangles = np.take_along_axis(triangles, turn, axis=1)
    return triangles[np.argsort(triangles[:, 0] * (count + 1) + triangles[:, 1])]


def _subdivide_first_edge(graph: PlaneGraph, middle: int) -> PlaneGraph:
    """Turn edge 0 from u–v into u–middle, and append the edge v–middle."""
    tail, after, face = graph
    from_v, to_v = len(tail), len(tail) + 1
    after = np.append(np.where(after == 1, from_v, after), [1, after[0]])
    tail = np.append(tail, [tail[1], middle])
    after[0], tail[1] = to_v, middle
    return PlaneGraph(tail, after, np.append(face, [face[1], face[0]]))


def draw_chords(rng: Generator, n: int, graph: PlaneGraph, cap: int, wanted: int) -> Array:
    """Return random chords, as many as fit with no degree above `cap`.

    While there are fewer than `wanted` it tries harder, but it may still fall short. For an odd
    n, the first chord ends at the subdividing vertex and restores triconnectivity.
    """
    tail, after = graph.tail, graph.after
    if n % 2 and cap > 3:
        tail, after = _fill(rng, n, tail, after, cap, np.array([0]), again=False)
    fixed = len(tail)
    enough = len(graph.tail) + 2 * wanted
    bare = tail, after
    tail, after = _fill(rng, n, tail, after, cap, _open_corners(after))
    if len(tail) < enough and cap < ROOMY_CAP:
        # Raising all degrees together leaves fewer vertices hemmed in by full ones.
        tail, after = bare
        for level in range(4, cap + 1):
            tail, after = _fill(rng, n, tail, after, level, _open_corners(after))
    for _ in range(REPAIRS):
        if len(tail) >= enough or cap < TRIANGULATION_CAP:
            break
        # The few faces that are stuck get another draw, together with those around them.
        stuck = np.zeros(n, bool)
        stuck[tail[_open_corners(after)]] = True
        gone = np.repeat(stuck[tail[0::2]] | stuck[tail[1::2]], 2)
        gone[:fixed] = False
        tail, after = _remove(tail, after, gone)
        for level in range(cap - 2, cap + 1):
            tail, after = _fill(rng, n, tail, after, level, _open_corners(after))
    return tail[len(graph.tail) :].reshape(-1, 2)


def _open_corners(after: Array) -> Array:
    """Return the half-edges whose face is not yet a triangle."""
    return np.flatnonzero(after[after[after]] != np.arange(len(after)))


def _fill(
    rng: Generator, n: int, tail: Array, after: Array, cap: int, corners: Array, again: bool = True
) -> tuple[Array, Array]:
    """Add chords at the given corners, and `again` at the new ones until none fits."""
    used = len(tail)
    degree = np.bincount(tail, minlength=n).astype(np.int64)
    room = np.zeros(2 * (3 * n - 6) - used, np.int64)
    tail, after = np.append(tail, room), np.append(after, room)
    while len(corners):
        # Shuffling within runs of neighbouring corners is as good, and spares the cache.
        order = permutation(rng, len(corners))
        corners = corners[order[np.argsort((order >> 14).astype(np.uint16), kind="stable")]]
        before, shares = used, uniform(rng, len(corners))
        used = _add_chords(tail, after, degree, used, corners, shares, cap)
        if not again:
            break
        corners = np.append(corners[corners >= 0], np.arange(before, used))
    return tail[:used], after[:used]


def _remove(tail: Array, after: Array, gone: NDArray[np.bool_]) -> tuple[Array, Array]:
    """Take out the half-edges marked `gone`, and close the gaps in the numbering."""
    kept = after[~gone]
    loose = np.flatnonzero(gone[kept])
    while len(loose):
        kept[loose] = after[kept[loose] ^ 1]
        loose = loose[gone[kept[loose]]]
    return tail[~gone], (np.cumsum(~gone) - 1)[kept]


@kernel
def _add_chords(
    tail: Array,
    after: Array,
    degree: Array,
    used: int,
    corners: Array,
    shares: np.ndarray,
    cap: int,
) -> int:
    """Try one chord from the head of each of `corners`, and return the number of half-edges.

    A corner that takes no chord now will take none later under this cap, and is set to −1.
    """
    targets = np.empty(len(degree), np.int64)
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
        if count > 0:
            into_v = targets[int(shares[i] * count)]
            v = tail[after[into_v]]
            tail[used], after[used] = u, after[into_v]
            tail[used + 1], after[used + 1] = v, after[into_u]
            after[into_u], after[into_v] = used, used + 1
            degree[u] += 1
            degree[v] += 1
            used += 2
        else:
            corners[i] = -1
    return used
