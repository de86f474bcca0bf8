"""Planarize a networkx graph in one call."""

from typing import TYPE_CHECKING, Any

import numpy as np

from solvers.problem import Instance, is_integer
from solvers.registry import SOLVERS
from solvers.solution import Solution

if TYPE_CHECKING:
    import networkx as nx


def planarize(graph: "nx.Graph", seed: int = 0, **params: Any) -> Solution:
    """Return a drawing of any networkx graph with few crossings.

    Keywords are the parameters of the solver `planarize`: `effort` and `time_limit`. Each parallel
    or opposite edge gets its own route, from its first node to its second, and loops are dropped.
    `solution.instance` holds the graph, with the nodes as its labels: a planar subgraph is G, and
    the other edges are F.

    >>> import networkx as nx
    >>> solution = planarize(nx.petersen_graph())
    >>> solution.crossings, len(solution.routes)
    (2, 15)
    """
    import networkx as nx

    from solvers.planarization.solver import deadline, draw_blocks
    from solvers.planarization.subgraphs import short_cycle_subgraph

    if not isinstance(graph, nx.Graph):
        hint = '; use solve(instance, "planarize")' if isinstance(graph, Instance) else ""
        raise ValueError(f"planarize needs a networkx graph, not {type(graph).__name__}{hint}")
    if not is_integer(seed):
        raise ValueError(f"seed must be a whole number, not {seed!r:.60}")
    params = SOLVERS.get("planarize").check(params)
    end = deadline(params["time_limit"])
    number = {node: i for i, node in enumerate(graph)}
    pairs = np.array([(number[u], number[v]) for u, v in graph.edges()], np.int32).reshape(-1, 2)
    edges = pairs[pairs[:, 0] != pairs[:, 1]]
    meta = {"loops_dropped": len(pairs) - len(edges)} if len(edges) < len(pairs) else None
    planar = short_cycle_subgraph(len(number), edges)
    name = str(graph.name)
    instance = Instance(len(number), edges[planar], edges[~planar], name, list(number), meta)
    return draw_blocks(instance, int(seed) % 2**63, params["effort"], end, reconsider=False)
