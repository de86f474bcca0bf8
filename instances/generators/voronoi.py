"""A random cubic triconnected plane graph."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from instances.generators.sampling import Array, uniform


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
