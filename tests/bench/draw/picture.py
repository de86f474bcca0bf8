"""Read an SVG back as geometry, and find its crossings with no help from the code that drew it."""

import re
from xml.etree import ElementTree

import numpy as np


def group(root, name):
    return next(element for element in root if element.get("class") == name)


def numbers(text):
    return np.array(re.findall(r"-?[\d.]+", text), dtype=float).reshape(-1, 2)


def polyline(path):
    """Sample between the joints of a path, so that a crossing at a joint is an ordinary one."""
    points = numbers(path.get("d"))
    if "C" not in path.get("d"):
        return points
    t = np.linspace(0.001, 0.998, 8)[:, None]
    pieces = [
        (1 - t) ** 3 * a + 3 * t * (1 - t) ** 2 * b + 3 * t**2 * (1 - t) * c + t**3 * d
        for a, b, c, d in zip(points[::3], points[1::3], points[2::3], points[3::3], strict=False)
    ]
    return np.vstack([points[:1], *pieces, points[-1:]])


def cross(u, v):
    return u[..., 0] * v[..., 1] - u[..., 1] * v[..., 0]


def intersections(lines):
    """For each polyline, in order along it: the other line, the point, and the angle's sine."""
    if not lines:
        return []
    a, b = np.vstack([line[:-1] for line in lines]), np.vstack([line[1:] for line in lines])
    owner = np.repeat(np.arange(len(lines)), [len(line) - 1 for line in lines])
    low, high = np.minimum(a, b), np.maximum(a, b)
    found = [[] for _ in lines]
    for i in range(len(a)):
        j = np.flatnonzero((low <= high[i]).all(axis=1) & (high >= low[i]).all(axis=1))
        u, v = b[i] - a[i], b[j] - a[j]
        before, after = cross(v, a[i] - a[j]), cross(v, b[i] - a[j])
        hit = (before * after < 0) & (cross(u, a[j] - a[i]) * cross(u, b[j] - a[i]) < 0)
        along = before[hit] / (before[hit] - after[hit])
        sines = np.abs(cross(u, v[hit])) / np.hypot(*u) / np.hypot(*v[hit].T)
        for t, other, sine in sorted(zip(along, owner[j[hit]], sines, strict=True)):
            found[owner[i]].append((other, a[i] + t * u, sine))
    return found


def distances(points, line):
    a, u = line[:-1], np.diff(line, axis=0)
    offset = points[:, None] - a
    t = ((offset * u).sum(axis=2) / (u * u).sum(axis=1)).clip(0, 1)
    return np.linalg.norm(offset - t[..., None] * u, axis=2).min(axis=1)


class Picture:
    def __init__(self, svg):
        self.root = root = ElementTree.fromstring(svg)
        self.lines = [polyline(path) for name in "GF" for path in group(root, name)]
        self.marks = [numbers(mark.get("points")).mean(axis=0) for mark in group(root, "crossings")]
        discs = [[disc.get(key) for key in ("cx", "cy", "r")] for disc in group(root, "vertices")]
        discs = np.array(discs, dtype=float).reshape(-1, 3)
        self.centres, self.radii = discs[:, :2], discs[:, 2]
        self.texts = [text.text for text in group(root, "text")]
        self.box = np.array(root.get("viewBox").split(), dtype=float).reshape(2, 2)
        self.crossings = intersections(self.lines)

    def check(self, solution):
        """Each edge joins its ends, misses all other vertices, and crosses as its route says."""
        instance, routes = solution.instance, solution.routes
        assert len(group(self.root, "G")) == instance.m
        assert (len(self.centres), len(self.marks)) == (instance.n, solution.crossings)
        on = {}
        for e, route in enumerate(routes):
            for x in route[1:-1]:
                on.setdefault(x, set()).add(e)
        for e, (route, line, met) in enumerate(
            zip(routes, self.lines, self.crossings, strict=True)
        ):
            ends = [route[0], route[-1]]
            assert np.allclose(line[[0, -1]], self.centres[ends], atol=0.011)
            assert [{e, other} for other, *_ in met] == [on[x] for x in route[1:-1]]
            for x, (_, point, _) in zip(route[1:-1], met, strict=True):
                assert np.hypot(*(point - self.marks[x - instance.n])) < 0.5
            assert (np.delete(distances(self.centres, line) - self.radii, ends) > 1).all()
        apart = np.linalg.norm(self.centres[:, None] - self.centres, axis=2)
        assert (apart < 2 * self.radii).sum() == instance.n  # each disc meets only itself
        drawn = np.vstack([self.centres, *self.lines])
        assert (drawn > self.box[0]).all() and (drawn < self.box.sum(axis=0)).all()
