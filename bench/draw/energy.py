"""The energy of a plane straight-line drawing, and how far its points can move and keep it plane.

Springs pull the segments short, points repel the segments of their faces, and angles tend to a
target. The repulsion has no bound, so no point reaches a segment at finite energy. Every term is a
function of three points, which gives them one form of gradient and Gauss-Newton matrix.
"""

import math
from typing import NamedTuple

import numpy as np

from bench.draw.plane import Points
from solvers.jit import Ints, inner, kernel

REACH = 1.25  # of the repulsion, in units of about one edge length
_REPULSION = 0.8
_TENSION = 0.4


class Model(NamedTuple):
    """What the energy needs to know of a connected plane graph."""

    segments: Ints  # rows (a, b)
    size: Points  # per point: the factor on its repulsion's reach
    face_start: Ints  # face f has the sides[face_start[f]:face_start[f + 1]]
    sides: Ints  # rows (a, b)
    angles: Ints  # rows (v, a, b): at v, counterclockwise from a to b
    target: Points  # per angle
    stiffness: Points  # per angle


class Terms(NamedTuple):
    """Room for the derivatives: term i adds curvature[i] · slope[i] slope[i]ᵀ to the matrix."""

    gradient: Points  # per point
    points: Ints  # rows of three
    slope: Points  # rows of six
    curvature: Points


@inner
def _offset(xy: Points, v: int, a: int, b: int) -> tuple[float, float, float]:
    """The vector to v from the nearest point of segment ab, and that point's place in [0, 1]."""
    ex, ey = xy[b, 0] - xy[a, 0], xy[b, 1] - xy[a, 1]
    dx, dy = xy[v, 0] - xy[a, 0], xy[v, 1] - xy[a, 1]
    t = 0.0 if a == b else min(1.0, max(0.0, (dx * ex + dy * ey) / (ex * ex + ey * ey)))
    return dx - t * ex, dy - t * ey, t


@inner
def _add(
    terms: Terms,
    count: int,
    points: tuple[int, int, int],
    slope: tuple[float, float, float, float, float, float],
    force: float,
    curvature: float,
) -> int:
    """Add a term to the gradient, and to the matrix while there is room. Returns the new count."""
    for i in range(3):
        terms.gradient[points[i], 0] += force * slope[2 * i]
        terms.gradient[points[i], 1] += force * slope[2 * i + 1]
    if count < len(terms.curvature):
        terms.curvature[count] = curvature
        for i in range(3):
            terms.points[count, i] = points[i]
        for i in range(6):
            terms.slope[count, i] = slope[i]
    return count + 1


@inner
def _pull(xy: Points, a: int, b: int, terms: Terms, count: int) -> tuple[float, int]:
    """A spring with energy length^1.5. A squared length would let the outline crush the inside."""
    dx, dy = xy[a, 0] - xy[b, 0], xy[a, 1] - xy[b, 1]
    root = math.sqrt(math.sqrt(dx * dx + dy * dy))
    rate = 1.5 * _TENSION / root
    count = _add(terms, count, (a, b, b), (1.0, 0.0, -1.0, 0.0, 0.0, 0.0), rate * dx, rate)
    count = _add(terms, count, (a, b, b), (0.0, 1.0, 0.0, -1.0, 0.0, 0.0), rate * dy, rate)
    return _TENSION * root**3, count


@inner
def _repel(
    xy: Points, v: int, a: int, b: int, reach: float, terms: Terms, count: int
) -> tuple[float, int]:
    dx, dy, t = _offset(xy, v, a, b)
    if dx * dx + dy * dy >= reach * reach:
        return 0.0, count
    distance = max(math.sqrt(dx * dx + dy * dy), 1e-30)
    nx, ny, q = dx / distance, dy / distance, reach / distance
    force = -2 * _REPULSION * (q - 1) * q / distance
    curvature = 2 * _REPULSION * (3 * q - 2) * q / (distance * distance)
    slope = (nx, ny, (t - 1) * nx, (t - 1) * ny, -t * nx, -t * ny)
    count = _add(terms, count, (v, a, b), slope, force, curvature)
    if 0 < t < 1:
        # Sliding along a segment that turns also closes the gap, which the slope does not show.
        # Without this term of the second derivative, Newton's steps jam.
        ex, ey = xy[b, 0] - xy[a, 0], xy[b, 1] - xy[a, 1]
        length = math.sqrt(ex * ex + ey * ey)
        ux, uy = ex / length, ey / length
        slope = (ux, uy, (t - 1) * ux - nx, (t - 1) * uy - ny, nx - t * ux, ny - t * uy)
        count = _add(terms, count, (v, a, b), slope, 0.0, -force / length)
    return _REPULSION * (q - 1) * (q - 1), count


@inner
def _bend(xy: Points, model: Model, i: int, terms: Terms, count: int) -> tuple[float, int]:
    v, a, b = model.angles[i, 0], model.angles[i, 1], model.angles[i, 2]
    ax, ay = xy[a, 0] - xy[v, 0], xy[a, 1] - xy[v, 1]
    bx, by = xy[b, 0] - xy[v, 0], xy[b, 1] - xy[v, 1]
    error = math.atan2(ax * by - ay * bx, ax * bx + ay * by) % (2 * math.pi) - model.target[i]
    aa, bb = ax * ax + ay * ay, bx * bx + by * by
    slope = (by / bb - ay / aa, ax / aa - bx / bb, ay / aa, -ax / aa, -by / bb, bx / bb)
    weight = model.stiffness[i]
    return weight * error * error, _add(
        terms, count, (v, a, b), slope, 2 * weight * error, 2 * weight
    )


@kernel
def energy(xy: Points, model: Model, terms: Terms) -> tuple[float, int]:
    """Return the energy and the number of matrix terms, and fill in `terms`."""
    total, count = 0.0, 0
    for v in range(len(xy)):
        terms.gradient[v, 0] = terms.gradient[v, 1] = 0.0
    for s in range(len(model.segments)):
        a, b = model.segments[s, 0], model.segments[s, 1]
        part, count = _pull(xy, a, b, terms, count)
        total += part
        part, count = _repel(
            xy, a, b, b, REACH * min(model.size[a], model.size[b]) ** 2 * 1.5, terms, count
        )
        total += part
    for i in range(len(model.angles)):
        part, count = _bend(xy, model, i, terms, count)
        total += part
    for f in range(len(model.face_start) - 1):
        first, end = model.face_start[f], model.face_start[f + 1]
        for i in range(first, end):
            a, b = model.sides[i, 0], model.sides[i, 1]
            left, right = min(xy[a, 0], xy[b, 0]) - REACH, max(xy[a, 0], xy[b, 0]) + REACH
            low, high = min(xy[a, 1], xy[b, 1]) - REACH, max(xy[a, 1], xy[b, 1]) + REACH
            for j in range(first, end):
                v = model.sides[j, 0]
                if left < xy[v, 0] < right and low < xy[v, 1] < high and v != a and v != b:
                    part, count = _repel(xy, v, a, b, REACH * model.size[v], terms, count)
                    total += part
    return total, count


@inner
def _time_to_near(xy: Points, move: Points, v: int, a: int, b: int, limit: float) -> float:
    """A time, up to `limit`, until which v keeps a good part of its distance from segment ab.

    Seen from v, a and b move on straight lines. Nothing meets while both stay beyond the line that
    now separates them from v, so time advances by most of that while, again and again.
    """
    ax, ay, bx, by = (
        xy[a, 0] - xy[v, 0],
        xy[a, 1] - xy[v, 1],
        xy[b, 0] - xy[v, 0],
        xy[b, 1] - xy[v, 1],
    )
    vax, vay = move[a, 0] - move[v, 0], move[a, 1] - move[v, 1]
    vbx, vby = move[b, 0] - move[v, 0], move[b, 1] - move[v, 1]
    time = floor = 0.0
    for _ in range(2000):
        ex, ey = bx - ax, by - ay
        t = min(1.0, max(0.0, -(ax * ex + ay * ey) / (ex * ex + ey * ey)))
        nx, ny = ax + t * ex, ay + t * ey
        square = nx * nx + ny * ny
        if time == 0:
            floor = 0.1 * square
        elif square < floor:
            break
        rate = max(
            -(nx * vax + ny * vay) / max(nx * ax + ny * ay, square),
            -(nx * vbx + ny * vby) / max(nx * bx + ny * by, square),
        )
        if rate * (limit - time) <= 0.6:
            return limit
        step = 0.6 / rate
        time += step
        ax, ay, bx, by = ax + step * vax, ay + step * vay, bx + step * vbx, by + step * vby
    return time


@inner
def _sweep(xy: Points, move: Points, a: int, b: int, axis: int, time: float) -> tuple[float, float]:
    """The range that segment ab covers on an axis during that time, with a margin."""
    p, q = xy[a, axis], xy[b, axis]
    r, s = p + time * move[a, axis], q + time * move[b, axis]
    return min(p, q, r, s) - 0.1, max(p, q, r, s) + 0.1


@kernel
def free_step(xy: Points, move: Points, model: Model, limit: float) -> float:
    """Return t ≤ limit such that the drawing stays plane all the way from xy to xy + t·move.

    The first contact in a motion is between a point and a segment of one face.
    """
    for f in range(len(model.face_start) - 1):
        first, end = model.face_start[f], model.face_start[f + 1]
        for i in range(first, end):
            a, b = model.sides[i, 0], model.sides[i, 1]
            left, right = _sweep(xy, move, a, b, 0, limit)
            low, high = _sweep(xy, move, a, b, 1, limit)
            for j in range(first, end):
                v = model.sides[j, 0]
                x, y = xy[v, 0], xy[v, 1]
                to_x, to_y = x + limit * move[v, 0], y + limit * move[v, 1]
                apart = (max(x, to_x) < left) | (min(x, to_x) > right)
                apart |= (max(y, to_y) < low) | (min(y, to_y) > high)
                if not apart and v != a and v != b:
                    limit = _time_to_near(xy, move, v, a, b, limit)
    return limit


@kernel
def clearances(xy: Points, model: Model, weight: Points) -> tuple[Points, Points]:
    """Return how near each point comes to a segment, and each side of a face to a point.

    A distance is multiplied by the point's weight, and counts as REACH at most.
    """
    of_point, of_side = np.empty(len(xy)), np.empty(len(model.sides))
    for v in range(len(xy)):
        of_point[v] = REACH
    for f in range(len(model.face_start) - 1):
        first, end = model.face_start[f], model.face_start[f + 1]
        for i in range(first, end):
            a, b = model.sides[i, 0], model.sides[i, 1]
            of_side[i] = REACH
            for j in range(first, end):
                v = model.sides[j, 0]
                if v != a and v != b:
                    dx, dy, _ = _offset(xy, v, a, b)
                    distance = math.sqrt(dx * dx + dy * dy) * weight[v]
                    of_point[v], of_side[i] = min(of_point[v], distance), min(of_side[i], distance)
    return of_point, of_side
