import itertools
import random
from collections import Counter

import networkx as nx
import numpy as np
from hypothesis import given, settings

from solvers import Instance
from solvers.planar.contree import con_tree
from solvers.planar.triconnected import D, P, R, S
from tests.graphs import SEEDS, random_planar_multigraph


def thinned(seed):
    """Deleting edges gives separation pairs that no gluing made."""
    rng = random.Random(seed)
    n, edges = random_planar_multigraph(rng, 30)
    keep = rng.choice([1, 0.9, 0.75])
    return Instance(n, [edge for edge in edges if rng.random() < keep])


def check_spqr_definition(instance):
    tree = con_tree(instance._palm, instance._plane)
    kind, node, skeleton = tree.spqr
    m, ends = instance.m, skeleton.head.reshape(-1, 2).tolist()
    assert (skeleton.head[: 2 * m] == instance._palm.head).all()
    forest = nx.empty_graph(len(kind))
    for x, parent in enumerate(node[m + 1 :: 2]):
        if parent >= 0:
            assert node[m + 2 * x] == x > parent and ends[m + 2 * x] == ends[m + 2 * x + 1]
            assert (kind[x] == S) != (kind[parent] == S)
            forest.add_edge(x, parent)
    skeletons = [nx.MultiGraph([ends[e] for e in np.flatnonzero(node == x)]) for x in forest]
    for x, graph in enumerate(skeletons):
        vertices, edges = len(graph), graph.number_of_edges()
        if kind[x] == S:
            assert nx.is_connected(graph) and {d for _, d in graph.degree} == {2}
            around = Counter(kind[y] for y in forest[x])
            assert edges > 2 or (around.total() == 2 and around[P] < 2)
        elif kind[x] == R:
            assert edges == nx.Graph(graph).number_of_edges() and vertices >= 4
            assert all(nx.is_biconnected(graph.subgraph(set(graph) - {v})) for v in graph)
        else:
            assert vertices == 2 and (edges >= 3 if kind[x] == P else kind[x] == D)
            assert (kind[x] == D) == (forest.degree[x] == 0)
        assert vertices - edges + len(set(tree.face[np.repeat(node == x, 2)])) == 2
    blocks = []
    for nodes in nx.connected_components(forest):
        blocks.append(sorted(set().union(*(skeletons[x] for x in nodes))))
        for v in blocks[-1]:
            assert nx.is_connected(forest.subgraph(x for x in nodes if v in skeletons[x]))
    for x, y in forest.edges:
        assert len(set(skeletons[x]) & set(skeletons[y])) == 2
    assert sorted(blocks) == sorted(map(sorted, nx.biconnected_components(nx.Graph(ends[:m]))))
    used = np.repeat(node >= 0, 2)
    assert (node[skeleton.next >> 1] == np.repeat(node, 2))[used].all()
    assert (skeleton.head[skeleton.next ^ 1] == skeleton.head[np.arange(len(used)) ^ 1]).all()


@settings(max_examples=400)
@given(SEEDS)
def test_spqr_tree_meets_its_definition(seed):
    check_spqr_definition(thinned(seed))


def test_spqr_tree_of_every_small_planar_graph():
    rng = random.Random(1)
    for graph in itertools.islice(nx.graph_atlas_g(), 1, None):
        if nx.is_biconnected(graph) and nx.is_planar(graph):
            order = rng.sample(range(len(graph)), len(graph))
            edges = [(order[u], order[v]) for u, v in graph.edges]
            check_spqr_definition(Instance(len(graph), rng.sample(edges, len(edges))))
