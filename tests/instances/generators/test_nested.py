import networkx as nx
import pytest

from instances import generate
from solvers import solve
from solvers.bounds import lower_bound

SHAPES = ["bushy", "mixed", "chain"]


def graph_of(instance):
    return nx.Graph(instance.edges.tolist())


@pytest.mark.parametrize("shape", SHAPES)
def test_every_size_gives_a_connected_simple_graph(shape):
    for n in range(4, 80):
        k = min(8, (n - 3) * (n - 4) // 2)
        instance = generate("nested", n, n=n, k=k, shape=shape)
        assert len(graph_of(instance)) == instance.n == n
        assert nx.is_connected(graph_of(instance))
        assert nx.Graph(instance.to_networkx()).number_of_edges() == instance.m + k


@pytest.mark.parametrize("shape", SHAPES)
def test_the_choice_of_embedding_matters(shape):
    instance = generate("nested", n=1000, k=32, shape=shape)
    assert list(nx.articulation_points(graph_of(instance)))
    assert lower_bound(instance) <= solve(instance, "mei").crossings
    assert solve(instance, "mei").crossings < solve(instance, "fixed").crossings


def test_shapes_run_from_bushy_to_a_chain_of_low_degree():
    bushy, mixed, chain = (generate("nested", n=5000, shape=shape) for shape in SHAPES)
    widths = [nx.approximation.diameter(graph_of(each), seed=0) for each in (bushy, mixed, chain)]
    assert widths[0] < widths[1] < widths[2] / 3
    assert chain.max_degree < 40
