"""The shortest route between two vertices in a fixed embedding: a path in the dual."""

from typing import NamedTuple

import numpy as np

from solvers.insertion.planarization import Planarization
from solvers.jit import Ints, blank, filled, inner, kernel

CLOCK, RANDOM, WORK = range(3)


class Search(NamedTuple):
    """Buffers for searches in one planarization. Make new ones when it is resized."""

    mark: Ints  # the stamp of the last search to reach each face
    via: Ints  # the half-edge of that face by which it came in, or ~corner where it began
    queue: Ints
    route: Ints  # the result, as `draw_edge` takes it
    state: np.ndarray  # the last stamp, the random state, and the number of half-edges visited


@kernel
def new_search(p: Planarization, seed: int) -> Search:
    """Return buffers for `p`. Ties are broken at random, unless the seed is 0."""
    faces = len(p.spare_faces)
    state = np.empty(3, np.int64)
    state[CLOCK], state[RANDOM], state[WORK] = 0, seed, 0
    return Search(filled(faces, 0), blank(faces), blank(2 * faces), blank(faces + 2), state)


@inner
def random_below(state: np.ndarray, limit: int) -> int:
    """Return one of 0 … limit - 1. Lehmer's generator gives the same on every machine."""
    x = state[RANDOM] % 0x7FFFFFFF * 48271 % 0x7FFFFFFF
    state[RANDOM] = x = max(x, 1)
    return x * limit >> 31


@inner
def new_stamp(search: Search) -> int:
    """Return an even stamp such that no face has it or the next number as its mark."""
    if search.state[CLOCK] > 1 << 30:
        search.state[CLOCK] = 0
        for f in range(len(search.mark)):
            search.mark[f] = 0
    search.state[CLOCK] += 2
    return search.state[CLOCK]


@inner
def _trace(face: Ints, search: Search, near: int, far: int) -> int:
    """Write the route whose two searches met, coming in by `near` from s and `far` from t."""
    via, route = search.via, search.route
    crossings, h = 0, near
    while h >= 0:
        crossings, h = crossings + 1, via[face[h ^ 1]]
    route[0], h = ~h, near
    for i in range(crossings, 0, -1):
        route[i], h = h ^ 1, via[face[h ^ 1]]
    h = far
    while h >= 0:
        crossings += 1
        route[crossings], h = h, via[face[h ^ 1]]
    route[crossings + 1] = ~h
    return crossings


@inner
def shortest_route(p: Planarization, search: Search, s: int, t: int) -> int:
    """Put a shortest route from s to t into `search.route`, and return its crossings.

    If s and t lie in different components, or one is isolated, the route crosses nothing.
    """
    next, face = p.next, p.face
    mark, via, queue, state = search.mark, search.via, search.queue, search.state
    stamp, middle = new_stamp(search), len(mark)
    # Each end's queue has one half of the buffer; `side` is the one that advances.
    low, high, other_low, other_high = 0, 0, middle, middle
    for side in range(2):
        h = start = p.first[t if side else s]
        while h >= 0:
            f = face[h]
            if mark[f] == stamp + 1 - side:
                return _trace(face, search, via[f], ~h)
            if mark[f] != stamp + side:
                mark[f], via[f], queue[high] = stamp + side, ~h, h
                high += 1
            h = -1 if next[h] == start else next[h]
        low, high, other_low, other_high = other_low, other_high, low, high
    side = steps = 0
    while low < high and other_low < other_high:
        if high - low > other_high - other_low:
            low, high, other_low, other_high = other_low, other_high, low, high
            side ^= 1
        level = high
        for i in range(low, level):
            j = i + random_below(state, level - i) if state[RANDOM] else i
            h = start = queue[j]
            queue[j] = queue[i]
            while True:
                g = h ^ 1
                f = face[g]
                steps += 1
                if mark[f] < stamp:
                    mark[f], via[f], queue[high] = stamp + side, g, g
                    high += 1
                elif mark[f] != stamp + side:
                    state[WORK] += steps
                    near, far = (via[f], g) if side else (g, via[f])
                    return _trace(face, search, near, far)
                h = next[g]
                if h == start:
                    break
        low = level
    search.route[0], search.route[1] = p.first[s], p.first[t]
    return 0
