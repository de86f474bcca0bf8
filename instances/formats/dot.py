"""Graphviz's DOT language: subgraphs, edge chains, ports, HTML labels and strict graphs."""

import re
from collections.abc import Iterator
from itertools import pairwise, product
from typing import NoReturn

from instances.formats import limits
from instances.formats.graph import Graph
from instances.formats.text import line_at

_TOKEN = re.compile(
    r"""(?P<skip>  [ \t\n\f\v]++ | //.* | \#.* | /\*(?s:.*?)\*/ )
      | (?P<quoted> "(?:[^"\\]++|\\(?s:.))*+" )
      | (?P<edge>  -- | -> )
      | (?P<word>  [A-Za-z_\x80-\U0010ffff][\w\x80-\U0010ffff]*+ | -?(?:\.\d+|\d+(?:\.\d*)?) )
      | (?P<sign>  . )""",
    re.VERBOSE,
)
_ESCAPE = re.compile(r"\\(.)", re.DOTALL)
_ANGLE = re.compile("[<>]")
_KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}
_ID, _EDGE, _END = "a name", "an edge", "the end of the file"

# Vertices in the order of their first mention.
_Members = dict[str, None]


def parse(text: str, attribute: str) -> list[Graph]:
    """Return the graphs of the text, with the vertices and edges that Graphviz counts."""
    parser = _Parser(text, attribute)
    graphs = []
    while parser.kind != _END:
        graphs.append(parser.read_graph())
        parser.accept(";")
    return graphs


def _tokens(text: str) -> Iterator[tuple[str, str, int]]:
    """Yield the kind, value and position of each token. A keyword or sign is its own kind."""
    position = 0
    while match := _TOKEN.match(text, position):
        start, position = match.span()
        group, value = match.lastgroup, match[0]
        if group == "word":
            yield value.lower() if value.lower() in _KEYWORDS else _ID, value, start
        elif group == "quoted":
            yield _ID, _ESCAPE.sub(_unescape, value[1:-1]), start
        elif group == "edge":
            yield _EDGE, value, start
        elif value == "<":
            position = _end_of_html(text, start)
            yield _ID, text[start + 1 : position - 1], start
        elif group == "sign":
            yield value, value, start
    yield _END, "", len(text)


def _unescape(match: re.Match[str]) -> str:
    return {'"': '"', "\n": ""}.get(match[1], match[0])


def _end_of_html(text: str, start: int) -> int:
    depth = 0
    for angle in _ANGLE.finditer(text, start):
        depth += 1 if angle[0] == "<" else -1
        if depth == 0:
            return angle.end()
    raise ValueError(f"line {line_at(text, start)}: '<' is never closed")


class _Parser:
    """Recursive descent over the grammar, with a method for each rule."""

    def __init__(self, text: str, attribute: str) -> None:
        self.text = text
        self.attribute = attribute
        self.tokens = _tokens(text)
        self.kind, self.value, self.position = next(self.tokens)

    def accept(self, kind: str) -> bool:
        if self.kind != kind:
            return False
        self.kind, self.value, self.position = next(self.tokens)
        return True

    def expect(self, kind: str) -> str:
        value = self.value
        if not self.accept(kind):
            self.fail(kind if kind == _ID else repr(kind))
        return value

    def fail(self, expected: str) -> NoReturn:
        found = _END if self.kind == _END else f"{self.value!r:.40}"
        line = line_at(self.text, self.position)
        raise ValueError(f"line {line}: expected {expected}, not {found}")

    def read_graph(self) -> Graph:
        self.graph = Graph()
        self.strict = self.accept("strict")
        self.directed = self.accept("digraph")
        if not self.directed and not self.accept("graph"):
            self.fail("'graph' or 'digraph'")
        self.edge_numbers: dict[tuple[str, str], int] = {}
        self.subgraphs: dict[tuple[str | int, ...], _Members] = {}
        if self.kind == _ID:
            self.read_name()
        self.read_block((), None)
        return self.graph

    def read_block(self, scope: tuple[str | int, ...], default: str | None) -> _Members:
        """Read ``{ statements }``. ``default`` is the mark that ``edge [...]`` has set."""
        limits.check_nesting(len(scope) + 1)
        members = self.subgraphs.setdefault(scope, {})  # a named subgraph can be opened again
        self.expect("{")
        while not self.accept("}"):
            if self.accept("edge"):
                default = self.read_attributes(default)
            elif self.accept("node") or self.accept("graph"):
                self.read_attributes(None)
            elif self.kind == _END:
                self.fail("'}'")
            elif not self.accept(";"):
                self.read_chain(scope, default, members)
        return members

    def read_chain(
        self, scope: tuple[str | int, ...], default: str | None, members: _Members
    ) -> None:
        """Read ``a -> {b c} -> d [...]``, of which a lone vertex or subgraph is the short case."""
        groups = [self.read_group(scope, default)]
        while self.accept(_EDGE):
            groups.append(self.read_group(scope, default))
        stated = self.read_attributes(None)
        for group in groups:
            members.update(group)
        added = sum(len(tails) * len(heads) for tails, heads in pairwise(groups))
        limits.check_limit(len(self.graph.edges) + added, limits.MAX_EDGES, "edges")
        for tails, heads in pairwise(groups):
            for tail, head in product(tails, heads):
                self.add_edge(tail, head, stated, default)

    def read_group(self, scope: tuple[str | int, ...], default: str | None) -> _Members:
        if self.kind in ("subgraph", "{"):
            named = self.accept("subgraph") and self.kind == _ID
            inner = (*scope, self.read_name() if named else self.position)
            if named and self.kind != "{":  # older files refer to a subgraph by its name
                return self.subgraphs.get(inner, {})
            return self.read_block(inner, default)
        group: _Members = {}
        while not group or self.accept(","):
            name = self.read_name()
            if not group and self.accept("="):  # an attribute of the graph
                self.read_name()
                break
            while self.accept(":"):  # a port
                self.read_name()
            self.graph.mention(name)
            group[name] = None
        return group

    def read_attributes(self, mark: str | None) -> str | None:
        """Read any ``[key=value, ...]`` lists, and return the mark they set or else ``mark``."""
        while self.accept("["):
            while not self.accept("]"):
                key = self.read_name()
                value = self.read_name() if self.accept("=") else "true"
                if key.lower() == self.attribute:
                    mark = value
                if not self.accept(","):
                    self.accept(";")
        return mark

    def read_name(self) -> str:
        parts = [self.expect(_ID)]
        while self.accept("+"):
            parts.append(self.expect(_ID))
        return "".join(parts)

    def add_edge(self, tail: str, head: str, stated: str | None, default: str | None) -> None:
        graph = self.graph
        if self.strict:  # a repeated edge only updates the first one
            key = (tail, head) if self.directed or tail < head else (head, tail)
            number = self.edge_numbers.setdefault(key, len(graph.edges))
            if number < len(graph.edges):
                if stated is not None:
                    graph.marks[number] = stated
                return
        graph.add_edge(tail, head, default if stated is None else stated)
