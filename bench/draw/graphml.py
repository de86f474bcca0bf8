"""Write the planarization with its coordinates as GraphML."""

import io
from itertools import pairwise

import networkx as nx

from bench.draw.layout import layout
from bench.draw.text import storable
from solvers import Solution

_UNIT = 50  # about one edge length, in the units that graph editors expect


def to_graphml(solution: Solution) -> bytes:
    """Return a file whose edges, drawn as straight lines, do not cross."""
    instance = solution.instance
    points, routes, *_ = layout(solution, curved=False)
    graph = nx.Graph(
        format="mei-planarization",
        version=1,
        name=storable(instance.name),
        problem=solution.problem,
        crossings=solution.crossings,
    )
    for v, (x, y) in enumerate((points * _UNIT).round(3).tolist()):
        if v < instance.n:
            label = storable(instance.labels[v] if instance.labels else v)
            graph.add_node(v, kind="vertex", label=label, x=x, y=y)
        else:
            kind = "crossing" if v < instance.n + solution.crossings else "bend"
            graph.add_node(v, kind=kind, x=x, y=y)
    for e, route in enumerate(routes):
        graph.add_edges_from(pairwise(route), route=e, inserted=e >= instance.m)
    file = io.BytesIO()
    nx.write_graphml_xml(graph, file, named_key_ids=True)
    return file.getvalue()
