"""Turn the routes of a plane drawing into smooth curves that cross exactly as the routes do.

Each segment becomes a cubic Bézier curve, which stays inside the hull of its control points. Hulls
are kept apart: at a shared point each takes under half of the angle between two segments, and
elsewhere under half of the distance.
"""

import cmath
import math
from itertools import pairwise

import numpy as np

from bench.draw.energy import Model, clearances
from bench.draw.plane import Kind, Plane, Points, rotation_of

_ANGLE_SHARE = 0.45
_DISTANCE_SHARE = 0.4


def smooth(plane: Plane, xy: Points, model: Model) -> tuple[list[Points], float]:
    """Return each route's control points, and how near a curve comes to a vertex at the least.

    A route has its first point, then three for each segment.
    """
    z = (xy[:, 0] + 1j * xy[:, 1]).tolist()
    of_point, of_side = clearances(xy, model, np.ones(len(xy)))
    free = _DISTANCE_SHARE * np.minimum(of_side, of_point[model.sides].min(axis=1))
    # The tightest spot sets the picture's scale, so no curve makes one much tighter. Crossings and
    # bends need half the room of a vertex.
    _, weighted = clearances(xy, model, np.where(np.array(plane.kind) == Kind.VERTEX, 1.0, 2.0))
    room = 0.95 * weighted.min()
    free = np.minimum(free, weighted - room)
    bulge = dict(zip(map(tuple, model.sides.tolist()), free.tolist(), strict=True))
    wedge = {}  # (v, w): the angles by which segment vw may turn about v, clockwise and against
    for v, around in enumerate(rotation_of(plane, xy)):
        for i, w in enumerate(around):
            before, after = z[around[i - 1]] - z[v], z[around[(i + 1) % len(around)]] - z[v]
            gaps = (z[w] - z[v]) / before, after / (z[w] - z[v])
            wedge[v, w] = [_share(gap if len(around) > 1 else -1) for gap in gaps]

    def handle(v: int, w: int, other: int | None) -> complex:
        """The control point next to v on segment vw, where the route goes on to `other`."""
        chord = z[w] - z[v]
        if other is None:
            return z[v] + chord / 3
        kink = cmath.phase((z[v] - z[other]) / chord)
        # The shorter segment takes the larger part of a kink, so that long ones stay straight.
        turn = kink * abs(z[v] - z[other]) / (abs(z[v] - z[other]) + abs(chord))
        left = turn > 0
        turn = math.copysign(min(abs(turn), wedge[v, w][left]), turn)
        width = min(bulge[v, w], bulge[w, v], 2 / 3 * abs(chord) * math.tan(wedge[w, v][not left]))
        length = min(abs(chord) / 3, width / max(abs(math.sin(turn)), 1e-12))
        return z[v] + cmath.rect(length, cmath.phase(chord) + turn)

    curves = []
    for route in plane.routes:
        padded = [None, *route, None]
        controls = [z[route[0]]]
        for i, (v, w) in enumerate(pairwise(route)):
            controls += [handle(v, w, padded[i]), handle(w, v, padded[i + 3]), z[w]]
        curves.append(np.array(controls).view(np.float64).reshape(-1, 2))
    return curves, room


def _share(ratio: complex) -> float:
    return _ANGLE_SHARE * min(cmath.phase(ratio) % (2 * math.pi), math.pi)


def sample(curve: Points, count: int) -> Points:
    """Return points along a curve, `count` for each of its segments, and its last."""
    t = np.arange(count)[:, None] / count
    weights = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    pieces = np.stack([curve[0:-1:3], curve[1::3], curve[2::3], curve[3::3]], axis=1)
    return np.vstack([(weights @ pieces).reshape(-1, 2), curve[-1:]])
