"""Coordinates for a solution: each component is started, relaxed and smoothed, then all packed."""

import math
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np

from bench.draw.curves import DISTANCE_SHARE, smooth
from bench.draw.energy import REACH, clearances
from bench.draw.plane import Component, Kind, Plane, Points, components
from bench.draw.relax import build_model, relax
from bench.draw.start import starts
from solvers import Solution

_PIECE = 0.9  # the length of the pieces that a long segment is cut into, to let it curve
_GAP = 1.2  # between components


class Layout(NamedTuple):
    """A drawing, in units of about one edge length."""

    points: Points  # the vertices, then the crossings, then the bends
    routes: list[list[int]]  # per edge, its points
    curves: list[Points]  # per edge, the control points of its cubic Bézier curves
    room: float  # no vertex is nearer than this to another, or to an edge that does not end in it


def layout(solution: Solution, curved: bool = True) -> Layout:
    """Lay out a solution that has a rotation. Unless `curved`, only parallel segments bend."""
    size, m = solution.instance.n + solution.crossings, solution.instance.m
    parts = list(components(solution))
    tries = min(4, max(1, 700 // max(1, size)))  # at the outer face; a small drawing affords more
    drawn = [_lay_out(part, [e >= m for e in part.edges], tries, curved) for part in parts]
    points = np.zeros((sum(len(own.points) for own in drawn), 2))
    bends = count(size)
    routes, curves = {}, {}
    for part, own, shift in zip(parts, drawn, _pack(drawn), strict=True):
        number = part.points + [next(bends) for _ in own.points[len(part.points) :]]
        points[number] = own.points + shift
        for e, route, curve in zip(part.edges, own.routes, own.curves, strict=True):
            routes[e], curves[e] = [number[v] for v in route], curve + shift
    edges = range(len(routes))
    room = min([_GAP, *(own.room for own in drawn)])
    return Layout(points, [routes[e] for e in edges], [curves[e] for e in edges], room)


def _lay_out(part: Component, inserted: list[bool], tries: int, curved: bool) -> Layout:
    plane = part.plane
    if not plane.routes:
        return Layout(np.zeros((1, 2)), [], [], REACH)
    relaxed = [relax(xy, build_model(plane, xy), 400, 1e-3) for xy in starts(part.rotation, tries)]
    _, xy = min(relaxed, key=lambda result: result[0])
    if curved:
        plane, xy = _add_bends(plane, xy, inserted)
    model = build_model(plane, xy)
    xy = _upright(relax(xy, model, 100, 3e-5)[1])
    lengths = np.hypot(*(xy[model.segments[:, 0]] - xy[model.segments[:, 1]]).T)
    near = clearances(xy, model)[0]
    np.minimum.at(near, model.segments, lengths[:, None])
    room = (1 - DISTANCE_SHARE) * near[np.array(plane.kind) == Kind.VERTEX].min()
    return Layout(xy, plane.routes, smooth(plane, xy, model), room)


def _add_bends(plane: Plane, xy: Points, inserted: list[bool]) -> tuple[Plane, Points]:
    """Cut the long segments of F and of crossed edges. Other edges of G stay straight."""
    points, routes = list(xy), []
    for route, in_f in zip(plane.routes, inserted, strict=True):
        routes.append(route[:1])
        for a, b in pairwise(route):
            pieces = int(math.dist(xy[a], xy[b]) / _PIECE) if in_f or len(route) > 2 else 1
            for i in range(1, min(pieces, 12)):
                routes[-1].append(len(points))
                points.append(xy[a] + (xy[b] - xy[a]) * i / min(pieces, 12))
            routes[-1].append(b)
    return Plane(plane.kind + [Kind.BEND] * (len(points) - len(xy)), routes), np.array(points)


def _upright(xy: Points) -> Points:
    """Turn a drawing so that it fills a box that is wider than high, with its corner at 0."""
    turned = np.exp(1j * np.radians(np.arange(0, 180)))[:, None] * (xy[:, 0] + 1j * xy[:, 1])
    width, height = np.ptp(turned.real, axis=1), np.ptp(turned.imag, axis=1)
    best = turned[np.argmin((width + _GAP) * (height + _GAP) * np.where(width < height, 2, 1))]
    return np.stack([best.real - best.real.min(), best.imag - best.imag.min()], axis=1)


def _pack(drawn: list[Layout]) -> Points:
    """Return a shift for each component that puts them in rows, the tallest first."""
    extents = [np.vstack([own.points, *own.curves]) for own in drawn]
    boxes = np.array([np.ptp(extent, axis=0) + _GAP for extent in extents]).reshape(-1, 2)
    width = max(boxes[:, 0].max(initial=0), math.sqrt(1.6 * boxes.prod(axis=1).sum()))
    shifts = np.zeros_like(boxes)
    x = y = row = 0.0
    for i in np.argsort(-boxes[:, 1], kind="stable"):
        if x + boxes[i, 0] > width:
            x, y, row = 0.0, y + row, 0.0
        shifts[i] = (x, y) - extents[i].min(axis=0)
        x, row = x + boxes[i, 0], max(row, boxes[i, 1])
    return shifts
