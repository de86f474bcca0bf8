"""GML. networkx refuses missing or repeated labels and undeclared parallel edges; this does not."""

import html
import re
from collections.abc import Iterator
from typing import Any

from instances.formats import limits
from instances.formats.graph import Graph, integer_or_text
from instances.formats.text import line_at

_TOKEN = re.compile(r'#.*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
# Strings end at the next quote by the specification, but OGDF and Gephi escape with backslashes.
_ESCAPING_TOKEN = re.compile(r'#.*|"(?:[^"\\]++|\\(?s:.))*+"?|[\[\]]|[^\s\[\]"]+')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_ENTITY = re.compile(r"&#?\w{1,10};")

# Each entry is a lower-case key, its text or its own entries, and its position in the file.
_Entries = list[tuple[str, Any, int]]


def parse(text: str, attribute: str) -> list[Graph]:
    """Return each ``graph [...]`` of the text."""
    try:
        entries = _entries(text, _ESCAPING_TOKEN)
    except ValueError:
        if '\\"' not in text:
            raise
        entries = _entries(text, _TOKEN)
    return [_graph(body, text, attribute) for _, body, _ in _lists(entries, "graph")]


def _entries(text: str, tokens: re.Pattern[str]) -> _Entries:
    open_lists: list[_Entries] = [[]]
    key, start = "", 0
    for match in tokens.finditer(text):
        token = match[0]
        if token[0] == "#":
            continue
        if not key:
            start = match.start()
            if token == "]" and len(open_lists) > 1:
                open_lists.pop()
            elif _KEY.fullmatch(token):
                key = token.lower()
            else:
                raise ValueError(f"line {line_at(text, start)}: expected a key, not {token!r:.40}")
            continue
        if token == "]":
            break
        if token == "[":
            inner: _Entries = []
            open_lists[-1].append((key, inner, start))
            limits.check_nesting(len(open_lists))
            open_lists.append(inner)
        else:
            open_lists[-1].append((key, _unquote(token), start))
        key = ""
    if key:
        raise ValueError(f"line {line_at(text, start)}: {key!r:.40} has no value")
    if len(open_lists) > 1:
        key, _, start = open_lists[-2][-1]
        raise ValueError(f"line {line_at(text, start)}: '{key} [' is never closed")
    return open_lists[0]


def _unquote(token: str) -> str:
    if token[0] != '"':
        return token
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), token[1:-1].replace('\\"', '"'))


def _lists(entries: _Entries, *keys: str) -> Iterator[tuple[str, _Entries, int]]:
    return (entry for entry in entries if entry[0] in keys and isinstance(entry[1], list))


def _graph(entries: _Entries, text: str, attribute: str) -> Graph:
    graph = Graph()
    for kind, body, start in _lists(entries, "node", "edge"):
        values = {key: value for key, value, _ in body if isinstance(value, str)}
        try:
            if kind == "node":
                vertex = integer_or_text(values["id"])
                graph.declare(vertex)
                graph.set_name(vertex, values.get("label") or values.get("name", ""))
            else:
                source, target = values["source"], values["target"]
                mark = values.get(attribute)
                graph.add_edge(integer_or_text(source), integer_or_text(target), mark)
        except KeyError as error:
            raise ValueError(f"line {line_at(text, start)}: the {kind} has no {error}") from None
        except ValueError as error:
            raise ValueError(f"line {line_at(text, start)}: {error}") from None
    return graph
