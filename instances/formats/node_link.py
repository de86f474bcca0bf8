"""Node-link JSON, as networkx, D3 and the graph drawing benchmark sets write it."""

from collections.abc import Hashable
from typing import Any

from instances.formats.graph import Graph

_END_KEYS = [("source", "target"), ("from", "to")]


def from_record(record: dict[str, Any], attribute: str) -> Graph:
    """Return the graph of an object with ``links`` or ``edges``, and usually ``nodes``."""
    if "nodes" not in record and isinstance(record.get("graph"), dict):
        record = record["graph"] or record
    links = record.get("links", record.get("edges"))
    nodes = record.get("nodes", [])
    if isinstance(nodes, dict):
        nodes = [{"id": vertex} for vertex in nodes]
    if not isinstance(links, list) or not isinstance(nodes, list):
        raise ValueError(
            'is neither an instance ("format": "mei-instance") nor node-link JSON '
            '(a list "nodes" and a list "links" or "edges")'
        )
    graph = Graph()
    for position, node in enumerate(nodes):
        _add_node(graph, node, position)
    for position, link in enumerate(links):
        _add_link(graph, link, position, attribute)
    if "nodes" in record:
        _resolve_ends(graph)
    else:
        for source, target in graph.edges:
            graph.mention(source)
            graph.mention(target)
    return graph


def _add_node(graph: Graph, node: Any, position: int) -> None:
    if not isinstance(node, dict):
        graph.declare(_vertex(node))
        return
    vertex = _vertex(node.get("id", position))
    graph.declare(vertex)
    if isinstance(name := node.get("label", node.get("name")), str):
        graph.set_name(vertex, name)


def _add_link(graph: Graph, link: Any, position: int, attribute: str) -> None:
    ends, data = link, {}
    if isinstance(link, dict):
        data = {key.lower(): value for key, value in link.items()}
        named = ([data[a], data[b]] for a, b in _END_KEYS if a in data and b in data)
        ends = next(named, data.get("nodes"))
    elif isinstance(link, list) and len(link) == 3 and isinstance(link[2], dict):
        ends, data = link[:2], {key.lower(): value for key, value in link[2].items()}
    if not isinstance(ends, list) or len(ends) != 2:
        raise ValueError(f'link {position} needs "source" and "target", or two "nodes"')
    mark = str(data[attribute]) if attribute in data else None
    graph.add_edge(_vertex(ends[0]), _vertex(ends[1]), mark)


def _vertex(value: Any) -> Hashable:
    if isinstance(value, list):  # networkx writes a tuple as a list
        return tuple(_vertex(part) for part in value)
    if isinstance(value, dict) and "id" in value:  # D3 replaces ids by their nodes
        return _vertex(value["id"])
    if value is None or isinstance(value, dict):
        raise ValueError(f"{value!r:.60} cannot be the id of a vertex")
    return value


def _resolve_ends(graph: Graph) -> None:
    """Where links do not use the ids as they are, try them as text, as names, as positions."""
    ends = {end for edge in graph.edges for end in edge}
    if ends <= graph.numbers.keys():
        return
    by_name = {name: vertex for vertex, name in graph.names.items()}
    tables: list[dict[str, Hashable]] = [
        {str(vertex): vertex for vertex in graph.numbers},
        by_name if len(by_name) == len(graph.names) else {},
    ]
    if not any(str(vertex).isdigit() for vertex in graph.numbers):
        tables.append({str(number): vertex for vertex, number in graph.numbers.items()})
    for table in tables:
        if all(str(end) in table for end in ends):
            graph.edges = [(table[str(u)], table[str(v)]) for u, v in graph.edges]
            return
