"""Coordinates for a solution: each component is started, relaxed and smoothed, then all packed."""

import math
from itertools import count, pairwise
from typing import NamedTuple

import numpy as np

from bench.draw.curves import smooth
from bench.draw.energy import REACH
from bench.draw.plane import Component, Kind, Plane, Points, components, segments
from bench.draw.relax import build_model, relax
from bench.draw.start import starts
from solvers import Solution

_PIECE = 0.9  # the length of the pieces that a long segment is cut into, to let it curve
_MAX_PIECES = 12
_MAX_BENDS = 3000
_LONG = 5.0
_GAP = 1.2  # between components


class Layout(NamedTuple):
    """A drawing, in units of about one edge length."""

    points: Points  # the vertices, then the crossings, then the bends
    routes: list[list[int]]  # per edge, its points
    curves: list[Points]  # per edge, the control points of its cubic Bézier curves
    room: float  # no vertex is nearer than this to an edge that does not end in it


def layout(solution: Solution, curved: bool = True) -> Layout:
    """Lay out a solution that has a rotation. Unless `curved`, only parallel segments bend."""
    size, m = solution.instance.n + solution.crossings, solution.instance.m
    parts = list(components(solution))
    # A small drawing affords several tries at the outer face.
    tries = min(5, max(1, 1300 // max(1, len(solution.drawing.next) // 2)))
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
    if not part.edges:
        return Layout(np.zeros((1, 2)), [], [], REACH)
    results = []
    for xy in starts(part.rotation, tries):
        plane, model = part.plane, build_model(part.plane, xy)
        value, xy = relax(xy, model, 150, 2e-3)
        if curved:
            plane, xy = _add_bends(plane, xy, inserted)
            model = build_model(plane, xy)
            value, xy = relax(xy, model, 40, 5e-3)
        results.append((value, plane, model, xy))
    _, plane, model, xy = min(results, key=lambda result: result[0])
    xy = _upright(relax(xy, model, 40, 5e-5)[1])
    return Layout(xy, plane.routes, *smooth(plane, xy, model))


def _add_bends(plane: Plane, xy: Points, inserted: list[bool]) -> tuple[Plane, Points]:
    """Cut long segments into pieces. An uncrossed edge of G stays straight unless very long."""
    ends = segments(plane)
    lengths = np.hypot(*(xy[ends[:, 0]] - xy[ends[:, 1]]).T)
    sizes = np.array([len(route) - 1 for route in plane.routes])
    inner = (np.bincount(ends.ravel())[ends] > 1).all(axis=1)  # a leaf can move instead
    may_curve = np.repeat(np.array(inserted) | (sizes > 1), sizes) | (inner & (lengths > _LONG))
    wanted = np.minimum(lengths / _PIECE, _MAX_PIECES) * may_curve
    cuts = iter((wanted * min(1, _MAX_BENDS / max(1, wanted.sum()))).astype(int).tolist())
    points, routes = list(xy), []
    for route in plane.routes:
        routes.append(route[:1])
        for a, b in pairwise(route):
            pieces = next(cuts)
            for i in range(1, pieces):
                routes[-1].append(len(points))
                points.append(xy[a] + (xy[b] - xy[a]) * i / pieces)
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
