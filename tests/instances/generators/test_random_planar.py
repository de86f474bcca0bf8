import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from instances.generators import check_parameters, generate
from instances.generators.pairs import NEAREST


def graph_of(instance):
    graph = nx.empty_graph(instance.n)
    graph.add_edges_from(instance.edges.tolist())
    return graph


def accepted(**params):
    try:
        check_parameters("random_planar", params)
    except ValueError:
        return False
    return True


@settings(max_examples=200, derandomize=True, deadline=None)
@given(
    seed=st.integers(0, 1000),
    n=st.integers(1, 25),
    k=st.integers(0, 12),
    density=st.none() | st.floats(0, 1),
    degree_cap=st.none() | st.integers(2, 10),
    connectivity=st.integers(1, 3),
    pairs=st.sampled_from(["uniform", "near", "far"]),
)
def test_accepted_parameters_are_met(seed, **params):
    assume(accepted(**params))
    instance = generate("random_planar", seed, **params)
    graph, n = graph_of(instance), params["n"]
    assert (instance.n, instance.k) == (n, params["k"])
    assert nx.is_planar(graph)
    assert nx.is_connected(graph)
    assert params["connectivity"] < 2 or nx.is_biconnected(graph)
    if params["connectivity"] == 3:
        assert all(nx.is_biconnected(nx.restricted_view(graph, [v], [])) for v in graph)
    assert instance.max_degree <= (params["degree_cap"] or n)
    if params["density"] is not None and n >= 3:
        assert abs(instance.m - (n - 1) - params["density"] * (2 * n - 5)) <= 0.5
    graph.add_edges_from(instance.insert.tolist())
    assert graph.number_of_edges() == instance.m + instance.k


@pytest.mark.parametrize("n", [4, 5, 6, 7, 8, 9, 12, 25, 2001])
@pytest.mark.parametrize("degree_cap", range(3, 10))
def test_the_densest_accepted_graph_is_reached(n, degree_cap):
    params = {"n": n, "k": 0, "degree_cap": degree_cap}
    extra = next(x for x in range(2 * n - 5, 0, -1) if accepted(density=x / (2 * n - 5), **params))
    instance = generate("random_planar", density=extra / (2 * n - 5), **params)
    assert instance.m == n - 1 + extra
    assert instance.max_degree <= degree_cap


@pytest.mark.parametrize("degree_cap", [8, 9])
def test_stuck_faces_of_a_large_triangulation_are_repaired(degree_cap):
    instance = generate("random_planar", n=30_001, density=1, degree_cap=degree_cap)
    assert len(np.unique(np.sort(instance.edges), axis=0)) == 3 * instance.n - 6
    assert instance.max_degree == degree_cap


@pytest.mark.parametrize("n", [4, 5, 6, 7, 11, 20])
def test_biconnected_at_every_edge_count(n):
    for extra in range(1, 2 * n - 4):
        instance = generate("random_planar", n=n, k=0, density=extra / (2 * n - 5), connectivity=2)
        graph = graph_of(instance)
        assert graph.number_of_edges() == instance.m == n - 1 + extra
        assert nx.is_biconnected(graph)


def test_density_runs_from_tree_to_triangulation():
    assert nx.is_tree(graph_of(generate("random_planar", n=500, density=0)))
    assert graph_of(generate("random_planar", n=500, density=1)).number_of_edges() == 3 * 500 - 6


def test_unset_density_yields_to_the_cap():
    cubic = graph_of(generate("random_planar", n=60, degree_cap=3, connectivity=3))
    assert {degree for _, degree in cubic.degree} == {3}


@pytest.mark.parametrize("pairs", ["uniform", "near", "far"])
def test_every_free_pair_can_be_drawn(pairs):
    instance = generate("random_planar", n=12, k=66 - 11, density=0, pairs=pairs)
    assert nx.Graph(instance.to_networkx()).number_of_edges() == 66


@pytest.mark.parametrize("seed", range(5))
def test_near_and_far_pairs_have_the_stated_rank(seed):
    for pairs in ("near", "far"):
        instance = generate("random_planar", seed, n=400, k=1, pairs=pairs)
        graph, (u, v) = graph_of(instance), instance.insert[0].tolist()
        fits = []
        for source, target in (u, v), (v, u):
            distance = nx.single_source_shortest_path_length(graph, source)
            ranked = sorted(d for d in distance.values() if d > 1)
            if pairs == "near":
                fits.append(distance[target] <= ranked[NEAREST - 1])
            else:
                fits.append(distance[target] >= ranked[len(ranked) * 9 // 10])
        assert any(fits)


def test_uniform_pairs_lie_between_near_and_far():
    def mean_distance(pairs):
        instance = generate("random_planar", n=1000, k=50, pairs=pairs)
        graph = graph_of(instance)
        return np.mean([nx.shortest_path_length(graph, *pair) for pair in instance.insert.tolist()])

    assert 3 * mean_distance("near") < mean_distance("uniform") < mean_distance("far") / 1.3
