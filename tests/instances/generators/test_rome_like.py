import networkx as nx
import numpy as np
import pytest

from instances import generate

# Means of the Rome collection: edges per vertex, maximum degree, the shares of degree 1, of
# degree 2 and in the largest block, and the share of non-planar graphs.
ROME = {
    range(10, 26): (1.18, 5.0, 0.22, 0.40, 0.57, 0.09),
    range(26, 51): (1.28, 6.5, 0.18, 0.39, 0.70, 0.67),
    range(51, 76): (1.34, 7.2, 0.17, 0.36, 0.74, 0.96),
    range(76, 111): (1.35, 7.7, 0.17, 0.36, 0.76, 1.00),
}


@pytest.mark.parametrize("sizes", ROME, ids=str)
def test_each_size_class_matches_the_collection(sizes):
    rows = []
    for seed in range(300):
        n = sizes[seed % len(sizes)]
        instance = generate("rome_like", seed, n=n)
        graph = nx.Graph([*instance.edges.tolist(), *instance.insert.tolist()])
        assert (len(graph), graph.number_of_edges()) == (n, instance.m + instance.k)
        assert nx.is_connected(graph)
        degrees = np.array([degree for _, degree in graph.degree])
        shares = np.mean(degrees == 1), np.mean(degrees == 2)
        block = max(map(len, nx.biconnected_components(graph))) / n
        rows.append((degrees.mean() / 2, degrees.max(), *shares, block, instance.k > 0))
    *means, non_planar = np.mean(rows, axis=0)
    assert means == pytest.approx(ROME[sizes][:-1], rel=0.1)
    assert non_planar == pytest.approx(ROME[sizes][-1], abs=0.1)
