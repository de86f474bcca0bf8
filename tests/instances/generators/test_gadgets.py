import networkx as nx
import pytest

from instances import generate
from instances.generators import gadgets
from solvers import solve, verify
from solvers.bounds import lower_bound


def solved(instance, solver):
    solution = solve(instance, solver)
    verify(instance, solution)
    return solution


@pytest.mark.parametrize("r", [0, 1, 2, 3, 4, 7, 20])
def test_hex_grid_has_lower_bound_r_and_degree_three(r):
    instance = generate("hex_grid", seed=r, r=r)
    whole = instance.to_networkx()
    assert lower_bound(instance) == instance.meta["optimum"] == r
    assert {degree for _, degree in whole.degree} == {2, 3}
    assert nx.girth(nx.Graph(instance.edges.tolist())) == 6
    assert (instance.n, instance.m) == gadgets._hex_grid_size(r)


@pytest.mark.parametrize("k", [0, 1, 2, 3, 4, 5, 12])
def test_crossed_face(k):
    instance = generate("crossed_face", seed=k, k=k)
    assert (instance.k, lower_bound(instance)) == (k, 0)
    assert solved(instance, "mei").crossings == instance.meta["optimum"] == k * (k - 1) // 2
    assert instance.max_degree <= 4
    assert nx.node_connectivity(nx.Graph(instance.edges.tolist())) == 3
    assert (instance.n, instance.m) == gadgets._crossed_face_size(k)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("d", "delta"), [(1, 4), (1, 8), (1, 12), (2, 4), (2, 8), (3, 4)])
def test_mei_crosses_bolts_exactly_as_often_as_the_optimum(d, delta, seed):
    instance = generate("bolts", seed, d=d, delta=delta)
    assert (instance.k, instance.max_degree, lower_bound(instance)) == (2**d, delta, 0)
    assert solved(instance, "mei").crossings_gf == instance.meta["optimum"] == delta * 2**d * d // 2
    assert (instance.n, instance.m) == gadgets._bolts_size(d, delta)


@pytest.mark.parametrize(
    ("r", "k", "delta", "optimum"),
    [(0, 1, 4, 0), (3, 2, 4, 3), (3, 3, 5, 4), (2, 4, 7, 6), (5, 7, 8, 19), (6, 8, 4, 25)],
)
def test_tight_combines_the_three(r, k, delta, optimum):
    instance = generate("tight", r=r, k=k, delta=delta)
    assert (instance.k, lower_bound(instance), instance.meta["optimum"]) == (k, r, optimum)
    assert instance.max_degree <= delta
    assert nx.is_connected(nx.Graph(instance.edges.tolist()))
    assert solved(instance, "single").crossings == optimum


@pytest.mark.parametrize("k", [2, 3, 4])
def test_exact_confirms_the_optimum_of_crossed_face(k):
    instance = generate("crossed_face", k=k)
    solution = solved(instance, "exact")
    assert solution.optimal
    assert solution.crossings == instance.meta["optimum"]
