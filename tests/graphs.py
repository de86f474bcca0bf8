"""Random planar multigraphs, rich in cut vertices, bundles, cycles and rigid parts."""

import random

import networkx as nx
from hypothesis import strategies as st

from solvers import Instance

PIECES = [
    list(graph.edges)
    for graph in (
        nx.path_graph(2),
        nx.cycle_graph(3),
        nx.cycle_graph(4),
        nx.complete_graph(4),
        nx.wheel_graph(6),
        nx.octahedral_graph(),
        nx.circular_ladder_graph(4),
        nx.icosahedral_graph(),
    )
]


def random_planar_multigraph(rng, max_n):
    """Glue pieces at edges and vertices, and return n and the shuffled edges."""
    n, edges = 2, [(0, 1)]
    at_vertex, target = rng.choice([0, 0.15, 0.5]), rng.randint(max(2, max_n // 2), max_n)
    for _ in range(3 * max_n):
        piece = rng.choice(PIECES)
        a, b = rng.choice(piece)
        i = rng.randrange(len(edges))
        hanging = rng.random() < at_vertex
        name = {a: rng.choice(edges[i])} if hanging else dict(zip((a, b), edges[i], strict=True))
        fresh = sorted({v for edge in piece for v in edge} - set(name))
        if n + len(fresh) > target or (len(piece) == 1 and len(edges) > 2 * n):
            continue
        name |= {v: n + j for j, v in enumerate(fresh)}
        n += len(fresh)
        if not hanging and len(piece) > 1:
            piece = [edge for edge in piece if edge != (a, b)]
            if rng.random() < 0.6:
                edges.pop(i)
        edges += [(name[u], name[v]) for u, v in piece]
    order = rng.sample(range(n), n)
    edges = [tuple(rng.sample([order[u], order[v]], 2)) for u, v in edges]
    rng.shuffle(edges)
    return n, edges


def random_instance(seed, max_n=20, max_k=5):
    rng = random.Random(seed)
    n, edges = random_planar_multigraph(rng, max_n)
    return Instance(n, edges, [rng.sample(range(n), 2) for _ in range(rng.randint(1, max_k))])


SEEDS = st.integers(0, 2**32)


def planar_multigraphs(max_n=20):
    """A strategy for (n, edges), connected."""
    return SEEDS.map(lambda seed: random_planar_multigraph(random.Random(seed), max_n))


def small_instances(max_n=20, max_k=5):
    return SEEDS.map(lambda seed: random_instance(seed, max_n, max_k))
