import random

import networkx as nx
import numpy as np
from hypothesis import given, settings

from solvers.planar.blocks import edge_blocks
from solvers.planar.embedding import faces
from solvers.planar.planarity import is_planar, planar_embedding
from tests.graphs import SEEDS, random_planar_multigraph


def random_multigraph(seed):
    """Near the border of planarity, and often disconnected."""
    rng = random.Random(seed)
    if seed % 2:
        n, edges = random_planar_multigraph(rng, 40)
        extra = rng.randrange(3)
    else:
        n, edges = rng.randint(2, 30), []
        extra = rng.randint(0, 2 * n)
    edges += [rng.sample(range(n), 2) for _ in range(extra)]
    return n, np.array(edges, np.int32).reshape(-1, 2)


@settings(max_examples=1000)
@given(SEEDS)
def test_planarity_agrees_with_networkx_and_the_embedding_with_euler(seed):
    n, edges = random_multigraph(seed)
    graph = nx.Graph(edges.tolist())
    planar, embedding = planar_embedding(n, edges)
    assert planar == is_planar(n, edges) == nx.is_planar(graph)
    if planar:
        assert (embedding.head[embedding.next ^ 1] == edges.ravel()).all()
        assert (embedding.prev[embedding.next] == np.arange(edges.size)).all()
        euler = len(graph) - len(edges) + faces(embedding)[1]
        assert euler == 2 * nx.number_connected_components(graph)


@given(SEEDS)
def test_blocks_agree_with_networkx(seed):
    n, edges = random_multigraph(seed)
    block, count = edge_blocks(n, edges)
    ours = sorted(np.unique(edges[block == b]).tolist() for b in range(count))
    assert ours == sorted(map(sorted, nx.biconnected_components(nx.Graph(edges.tolist()))))
