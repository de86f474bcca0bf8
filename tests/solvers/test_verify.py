import json
from itertools import combinations

import pytest
from hypothesis import given

from solvers import Instance, InvalidSolution, Solution, solve, verify
from tests.graphs import small_instances

K5 = list(combinations(range(5), 2))


@pytest.fixture
def data():
    """K5 with one crossing, the vertex 5, between the last route and one other."""
    return json.loads(json.dumps(solve(Instance(5, K5[1:], K5[:1])).to_dict()))


def check(data):
    solution = Solution.from_dict(data)
    verify(solution.instance, solution)
    return solution


def crossed(data):
    return next(route for route in data["routes"] if 5 in route)


def swap(items):
    items[0], items[1] = items[1], items[0]


def drop_the_crossing(data):
    data.update(crossings=0, routes=[[v for v in route if v != 5] for route in data["routes"]])


def cross_two_edges_of_g(data):
    data["routes"][-1].remove(5)
    next(route for route in data["routes"] if 5 not in route).insert(1, 5)


@pytest.mark.parametrize(
    ("corrupt", "message"),
    [
        (lambda d: d["routes"].pop(), "9 routes for 10 edges"),
        (lambda d: d["routes"][0].reverse(), "route 0 does not run from"),
        (lambda d: d["routes"][0].clear(), "route 0 has fewer than two"),
        (lambda d: d["routes"][-1].insert(1, 3), "passes through 3, which is not"),
        (lambda d: d["routes"][-1].insert(1, 10**12), "which is not one of the crossings"),
        (lambda d: d["routes"][-1].insert(1, 5), "crossing 5 twice"),
        (lambda d: d["routes"][-1].insert(1, 5.0), "whole numbers"),
        (lambda d: crossed(d).remove(5), "crossing 5 does not lie on exactly two"),
        (cross_two_edges_of_g, "joins two edges of G"),
        (drop_the_crossing, "not planar"),
        (lambda d: d.update(crossings=0), "claims 0 crossings"),
        (lambda d: d.update(version=2), "version 2"),
        (lambda d: d.pop("routes"), "lacks the key 'routes'"),
    ],
)
def test_corrupted_routes_are_rejected(data, corrupt, message):
    del data["rotation"]
    assert check(data).crossings == 1
    corrupt(data)
    with pytest.raises(ValueError, match=message):
        check(data)


@pytest.mark.parametrize(
    ("corrupt", "message"),
    [
        (lambda r: swap(r[5]), "touch and do not alternate"),
        (lambda r: swap(r[0]), "Euler"),
        (lambda r: r[5].reverse(), "Euler"),
        (lambda r: r[0].pop(), "must list segment"),
        (lambda r: r[0].append(r[0][0]), "must list segment"),
        (lambda r: r[0].append(99), "out of range"),
        (swap, "ends elsewhere"),
        (lambda r: r.pop(), "vertex 5 must list"),
    ],
)
def test_corrupted_rotations_are_rejected(data, corrupt, message):
    corrupt(data["rotation"])
    with pytest.raises(InvalidSolution, match=message):
        check(data)


def test_a_vertex_split_in_two_is_rejected(data):
    solution = check(data)
    next = solution.drawing.next
    a, b = 0, next[next[0]]
    next[a], next[b] = next[b], next[a]
    with pytest.raises(InvalidSolution, match="not one cycle"):
        verify(solution.instance, solution)


@pytest.mark.parametrize("name", ["routes", "rotation"])
def test_edited_lists_are_rejected(data, name):
    solution = check(data)
    swap(solution.to_dict()[name][-1])
    verify(solution.instance, solution)
    swap(getattr(solution, name)[-1])
    with pytest.raises(InvalidSolution, match=f"its {name} changed"):
        verify(solution.instance, solution)


def test_numbers_that_would_wrap_around_are_rejected(data):
    solution = check(data)
    wide = solution.drawing._replace(vertex=solution.drawing.vertex.astype(int) + 2**32)
    with pytest.raises(InvalidSolution, match="int32"):
        verify(solution.instance, Solution(solution.instance, wide))


def test_only_the_crossing_number_problem_lets_g_cross_itself(data):
    routes = data["routes"]
    spare = next(route for route in routes if 5 not in route)
    plane = [route for route in routes if route is not spare]
    instance = Instance(5, [(route[0], route[-1]) for route in plane], [spare])
    verify(instance, Solution.from_routes(instance, [*plane, spare], problem="crossing-number"))
    with pytest.raises(InvalidSolution, match="two edges of G"):
        verify(instance, Solution.from_routes(instance, [*plane, spare]))


@given(small_instances())
def test_solutions_survive_json(instance):
    solution = solve(instance)
    again = check(json.loads(json.dumps(solution.to_dict())))
    assert again.routes == solution.routes
    assert (again.drawing.next == solution.drawing.next).all()
    assert again.crossings == again.crossings_gf + again.crossings_ff
