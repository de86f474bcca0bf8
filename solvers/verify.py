"""Check a certificate. Nothing here calls the code that solvers run."""

from itertools import pairwise

import numpy as np

from solvers.jit import Ints, inner, kernel
from solvers.problem import Instance
from solvers.solution import InvalidSolution, Solution

_FAULTS = (
    "",
    "route {0} has fewer than two vertices",
    "route {0} does not run from its edge's first end to its second",
    "route {0} passes through {1}, which is not one of the crossings {n} to {last}",
    "route {0} passes through crossing {1} twice",
    "crossing {1} does not lie on exactly two routes",
    "crossing {1} joins two edges of G, one of them edge {0}",
    "the rotation at vertex {1} is not one cycle through all its segments",
    "the two routes at crossing {1} touch and do not alternate",
    "the rotation is not planar: it has {0} faces, and Euler's formula needs {1}",
)
SHORT, ENDS, STRAY, TWICE, NOT_TWO, G_CROSSES_G, ROTATION, TOUCH, GENUS = range(1, len(_FAULTS))


@kernel
def _check_routes(
    n: int, ends: Ints, plane: int, start: Ints, vertex: Ints
) -> tuple[int, int, int]:
    """Return a fault and its two numbers. The first `plane` routes may not cross each other."""
    for i in range(len(ends)):
        if start[i + 1] - start[i] < 2:
            return SHORT, i, 0
    crossings = (len(vertex) + 1) // 2 - len(ends)
    times = np.zeros(crossings, np.int32)
    seen_on = np.zeros(crossings, np.int32)
    for i in range(len(ends)):
        if vertex[start[i]] != ends[i, 0] or vertex[start[i + 1] - 1] != ends[i, 1]:
            return ENDS, i, 0
        for at in range(start[i] + 1, start[i + 1] - 1):
            x = vertex[at] - n
            if not 0 <= x < crossings:
                return STRAY, i, x + n
            if times[x] and seen_on[x] == i:
                return TWICE, i, x + n
            if times[x] and i < plane:
                return G_CROSSES_G, i, x + n
            times[x] += 1
            seen_on[x] = i
    for x in range(crossings):
        if times[x] != 2:
            return NOT_TWO, 0, x + n
    return 0, 0, 0


@inner
def _find(leader: Ints, v: int) -> int:
    while leader[v] != v:
        leader[v] = leader[leader[v]]
        v = leader[v]
    return v


@kernel
def _check_rotation(n: int, start: Ints, vertex: Ints, next: Ints) -> tuple[int, int, int]:
    """Return a fault and its two numbers, for routes that have passed."""
    halves, routes = len(next), len(start) - 1
    size = n + len(vertex) // 2 - routes
    tail, route = np.zeros(halves, np.int32), np.zeros(halves, np.int32)
    for i in range(routes):
        for at in range(start[i], start[i + 1] - 1):
            h = 2 * (at - i)
            tail[h], tail[h + 1] = vertex[at], vertex[at + 1]
            route[h] = route[h + 1] = i
    laps, leader = np.zeros(halves, np.int32), np.zeros(size, np.int32)
    turned = np.zeros(size, np.int32)
    vertices = 0
    for first in range(halves):
        if laps[first]:
            continue
        h, v = first, tail[first]
        while not laps[h]:
            laps[h] = 1
            if not 0 <= next[h] < halves or tail[next[h]] != v:
                return ROTATION, 0, v
            if v >= n and route[next[h]] == route[h]:
                return TOUCH, 0, v
            h = next[h]
        if h != first or turned[v]:
            return ROTATION, 0, v
        turned[v], leader[v] = 1, v
        vertices += 1
    faces, components = 0, vertices
    for first in range(halves):
        faces += laps[first] == 1
        h = first
        while laps[h] == 1:
            laps[h] = 2
            h = next[h ^ 1]
    for h in range(0, halves, 2):
        a, b = _find(leader, tail[h]), _find(leader, tail[h + 1])
        leader[max(a, b)] = min(a, b)
        components -= a != b
    needed = 2 * components - vertices + halves // 2
    return (0 if faces == needed else GENUS), faces, needed


def _is_planar(routes: list[list[int]]) -> bool:
    import networkx as nx

    return nx.is_planar(nx.Graph([segment for route in routes for segment in pairwise(route)]))


def verify(instance: Instance, solution: Solution) -> None:
    """Raise InvalidSolution, naming what is wrong, unless the solution draws this instance.

    With a rotation the check takes linear time, by Euler's formula. Without one, networkx tests
    the planarization, which proves a drawing with at most the stated crossings.

    >>> square = Instance(4, [(0, 1), (1, 2), (2, 3), (3, 0)], [(0, 2)])
    >>> verify(square, Solution.from_routes(square, [[0, 1], [1, 2], [2, 3], [3, 0], [0, 3]]))
    Traceback (most recent call last):
    solvers.solution.InvalidSolution: route 4 does not run from its edge's first end to its second
    """
    if not all(part.dtype == np.int32 and part.ndim == 1 for part in solution.drawing):
        raise InvalidSolution("a drawing is three flat int32 arrays; use Solution.from_routes")
    start, vertex, next = map(np.ascontiguousarray, solution.drawing)
    n, ends = instance.n, np.concatenate([instance.edges, instance.insert])
    if len(start) != len(ends) + 1:
        raise InvalidSolution(f"there are {len(start) - 1} routes for {len(ends)} edges")
    if start[0] != 0 or start[-1] != len(vertex) or (start[1:] < start[:-1]).any():
        raise InvalidSolution("the routes' offsets do not match their vertices")
    plane = 0 if solution.problem == "crossing-number" else instance.m
    fault, a, b = _check_routes(n, ends, plane, start, vertex)
    if not fault and len(next) == 2 * (len(vertex) - len(ends)):
        fault, a, b = _check_rotation(n, start, vertex, next)
    elif not fault and len(next):
        raise InvalidSolution("the rotation does not have one entry per half-edge")
    elif not fault and not _is_planar(solution.routes):
        raise InvalidSolution("the planarization is not planar: some crossing is missing")
    if fault:
        raise InvalidSolution(_FAULTS[fault].format(a, b, n=n, last=n + solution.crossings - 1))
    if (solution.instance.n, solution.instance.m) != (n, instance.m):
        raise InvalidSolution(f"it is a solution of another instance, {solution.instance!r}")
    # A caller may have changed the lists that it was given, and would then publish those.
    for name in vars(solution).keys() & {"routes", "rotation"}:
        if getattr(solution, name) != getattr(Solution(instance, solution.drawing), name):
            raise InvalidSolution(f"its {name} changed; use Solution.from_routes for new ones")
    if solution.bound > solution.crossings:
        raise InvalidSolution(f"its lower bound {solution.bound} exceeds its crossings")
