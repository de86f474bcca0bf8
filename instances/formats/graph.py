"""What every reader produces: a multigraph under the file's own vertex ids."""

import re
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from instances.formats import limits

_COUNTER = re.compile(r"[nNvV]?-?\d+")


@dataclass
class Graph:
    """A graph as its file states it: loops included, not yet divided into G and F."""

    numbers: dict[Hashable, int] = field(default_factory=dict)
    """The number of each vertex id, in the order of declaration."""
    names: dict[Hashable, str] = field(default_factory=dict)
    """The display name of the vertex ids that have one."""
    edges: list[tuple[Hashable, Hashable]] = field(default_factory=list)
    marks: dict[int, str] = field(default_factory=dict)
    """By edge number, the value of the attribute that tells F from G."""
    stored: dict[str, Any] | None = None
    """The name, labels and meta of an instance that ``write`` stored in this format."""

    def declare(self, vertex: Hashable) -> None:
        """Add a vertex that must be new."""
        if vertex in self.numbers:
            raise ValueError(f"vertex {vertex!r} is declared twice")
        self.mention(vertex)

    def mention(self, vertex: Hashable) -> None:
        """Add a vertex unless it is known."""
        self.numbers.setdefault(vertex, len(self.numbers))

    def add_edge(self, source: Hashable, target: Hashable, mark: str | None = None) -> None:
        """Add an edge. Its ends may be declared later."""
        if mark is not None:
            self.marks[len(self.edges)] = mark
        self.edges.append((source, target))

    def numbered_edges(self) -> list[tuple[int, int]]:
        """Return the edges as pairs of vertex numbers."""
        limits.check_limit(len(self.numbers), limits.MAX_VERTICES, "vertices")
        limits.check_limit(len(self.edges), limits.MAX_EDGES, "edges")
        numbers = self.numbers
        try:
            return [(numbers[source], numbers[target]) for source, target in self.edges]
        except KeyError as error:
            raise ValueError(f"an edge ends at vertex {error}, which is not declared") from None

    def labels(self) -> list[Any] | None:
        """Return a distinct label for each vertex, or None if the ids are 0, 1, 2 and so on.

        The labels are the ids, unless these merely count the vertices and there are names.
        """
        ids = list(self.numbers)
        if self.names and all(_COUNTER.fullmatch(str(vertex)) for vertex in ids):
            uses = Counter(self.names.values())
            named = {
                vertex: name if uses[name] == 1 else f"{name} ({vertex})"
                for vertex, name in self.names.items()
            }
            labels = [named.get(vertex, vertex) for vertex in ids]
            if len(set(labels)) == len(labels):
                return labels
        return None if ids == list(range(len(ids))) else ids

    def set_name(self, vertex: Hashable, name: str) -> None:
        """Record a vertex's display name, unless it is blank."""
        if name := name.strip():
            self.names[vertex] = name


def integer_or_text(word: str) -> int | str:
    """Return the integer that prints as ``word``, or else ``word``.

    >>> integer_or_text("7"), integer_or_text("007")
    (7, '007')
    """
    try:
        number = int(word)
    except ValueError:
        return word
    return number if str(number) == word else word
