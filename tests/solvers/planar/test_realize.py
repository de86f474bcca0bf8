from itertools import combinations

import pytest

from solvers import Instance, InvalidSolution, Solution, verify
from solvers.planar.realize import realize


def realized(instance, routes):
    drawing = Solution.from_routes(instance, routes).drawing
    solution = Solution(instance, realize(instance.n, *drawing[:2]), "crossing-number")
    assert solution.rotation is not None
    verify(instance, solution)
    return solution.routes


def test_needless_crossings_are_kept_when_a_drawing_has_them():
    routes = [[0, 4, 5, 1], [1, 2], [2, 3], [2, 5, 4, 3]]
    assert realized(Instance(4, [(0, 1), (1, 2), (2, 3)], [(2, 3)]), routes) == routes


def test_two_cycles_that_meet_once_only_touch():
    edges = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)]
    routes = [[0, 6, 1], [1, 2], [2, 0], [3, 6, 4], [4, 5], [5, 3]]
    assert realized(Instance(6, edges, []), routes) == [list(edge) for edge in edges]


def test_a_loop_goes_with_the_crossings_on_it():
    instance = Instance(4, [(0, 1), (2, 3)], [])
    assert realized(instance, [[0, 4, 5, 4, 6, 1], [2, 5, 6, 3]]) == [[0, 4, 1], [2, 4, 3]]


def test_a_missing_crossing_is_refused():
    k5 = list(combinations(range(5), 2))
    with pytest.raises(InvalidSolution, match="not planar"):
        realized(Instance(5, k5[1:], k5[:1]), k5[1:] + k5[:1])
