"""An instance of multiple edge insertion."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from solvers.jit import Ints, blank, kernel
from solvers.planar.embedding import Embedding
from solvers.planar.palm import PalmTree, components, palm_tree
from solvers.planar.planarity import embed_palm, renumber_back

if TYPE_CHECKING:
    import networkx as nx

# Keeps every half-edge and skeleton index within int32.
MAX_SIZE = 50_000_000


def is_integer(value: object) -> bool:
    """Return whether a value is a whole number, and neither a truth value nor a float."""
    return isinstance(value, int | np.integer) and not isinstance(value, bool)


def check_format(data: object, name: str, keys: Iterable[str]) -> None:
    """Raise a ValueError unless `data` is a version 1 object of that format with these keys."""
    if not isinstance(data, Mapping):
        raise ValueError(f"a {name} must be a JSON object, not {type(data).__name__}")
    if data.get("format", name) != name:
        raise ValueError(f"the format is {data['format']!r}, where {name!r} is needed")
    if data.get("version", 1) != 1:
        raise ValueError(f"{name} version {data['version']!r} is unknown; this release reads 1")
    for key in keys:
        if key not in data:
            raise ValueError(f"the {name} lacks the key {key!r}")


def _as_pairs(pairs: Any, what: str, n: int) -> Ints:
    if isinstance(pairs, np.ndarray):
        if pairs.dtype.kind in "iu" and pairs.shape[1:] == (2,):
            narrow = np.array(pairs, np.int32, order="C")
            if pairs.dtype == np.int32 or (narrow == pairs).all():
                return narrow
        pairs = pairs.tolist()
    elif isinstance(pairs, str | bytes | dict) or not isinstance(pairs, Iterable):
        raise ValueError(f"{what} must be a list of vertex pairs, not {type(pairs).__name__}")
    elif not isinstance(pairs, list):
        pairs = list(pairs)
    try:
        flat = list(chain.from_iterable(pairs))
        if set(map(len, pairs)) <= {2} and set(map(type, flat)) <= {int}:
            return np.array(flat, np.int32).reshape(-1, 2)
    except (TypeError, OverflowError):
        pass
    for i, pair in enumerate(pairs):
        if not (isinstance(pair, Iterable) and len([*pair]) == 2 and all(map(is_integer, pair))):
            raise ValueError(f"{what}[{i}] is {pair!r:.60}, not a pair of vertex numbers")
        if not all(0 <= v < n for v in pair):
            raise ValueError(_out_of_range(what, i, [*pair], n))
    return np.array([[*pair] for pair in pairs], np.int32).reshape(-1, 2)


def _out_of_range(what: str, i: int, pair: list[int], n: int) -> str:
    return f"{what}[{i}] = ({pair[0]}, {pair[1]}) has a vertex out of range: n is {n}"


@kernel
def _first_bad_pair(n: int, pairs: Ints) -> int:
    for i in range(len(pairs)):
        u, v = pairs[i, 0], pairs[i, 1]
        if u == v or min(u, v) < 0 or max(u, v) >= n:
            return i
    return -1


@kernel
def _prepare(n: int, edges: Ints, insert: Ints) -> tuple[bool, int, PalmTree, Embedding, Ints]:
    """Test G for planarity, renumber F with it, and find a pair that joins two components."""
    palm = palm_tree(n, edges)
    planar, embedding = embed_palm(palm)
    root = components(palm)
    ends = blank(2 * len(insert))
    apart = -1
    for i in range(len(insert) - 1, -1, -1):
        ends[2 * i], ends[2 * i + 1] = palm.number[insert[i, 0]], palm.number[insert[i, 1]]
        if root[ends[2 * i]] != root[ends[2 * i + 1]]:
            apart = i
    return planar, apart, palm, embedding, ends


class Instance:
    """A planar loopless multigraph G on the vertices 0 … n-1, and the pairs F to insert.

    `edges` (G) and `insert` (F) keep their order, as arrays with two columns; do not change them.
    `labels` names the vertices. `meta` holds what is known from elsewhere, such as `optimum`, and
    no solver reads it. Bad input raises a ValueError, and so does a G that is not planar.

    >>> instance = Instance(n=4, edges=[(0, 1), (1, 2), (2, 3)], insert=[(0, 2), (1, 3)])
    >>> instance.m, instance.k, instance.max_degree
    (3, 2, 2)
    """

    def __init__(
        self,
        n: int,
        edges: Any,
        insert: Any = (),
        name: str = "",
        labels: Sequence[Hashable] | None = None,
        meta: Mapping[str, Any] | None = None,
    ) -> None:
        if not is_integer(n) or not 0 <= n <= MAX_SIZE:
            raise ValueError(f"n must be a whole number from 0 to {MAX_SIZE:,}, not {n!r:.60}")
        self.n = int(n)
        self.edges = _as_pairs(edges, "edges", n)
        self.insert = _as_pairs(insert, "insert", n)
        self.name = name
        self.labels = None if labels is None else list(labels)
        self.meta = dict(meta) if meta else {}
        if self.labels is not None and len(self.labels) != n:
            raise ValueError(f"there are {len(self.labels)} labels for {n} vertices")
        if len(self.edges) + len(self.insert) > MAX_SIZE:
            raise ValueError(f"an instance may have at most {MAX_SIZE:,} edges")
        for what, pairs in (("edges", self.edges), ("insert", self.insert)):
            if (i := _first_bad_pair(self.n, pairs)) >= 0:
                u, v = pairs[i].tolist()
                if u == v and 0 <= u < n:
                    raise ValueError(f"{what}[{i}] = {self._show(u, v)} is a loop; leave it out")
                raise ValueError(_out_of_range(what, i, [u, v], n))
        # G and F in depth-first numbering, for the solvers of this package.
        planar, apart, self._palm, self._plane, self._ends = _prepare(
            self.n, self.edges, self.insert
        )
        if not planar:
            raise ValueError(
                "G is not planar; move edges from G to F, or let instances.split choose them"
            )
        if apart >= 0:
            raise ValueError(
                f"insert[{apart}] = {self._show(*self.insert[apart].tolist())} joins two components"
                " of G, where the guarantee does not hold; move that pair into G"
            )

    def _show(self, u: int, v: int) -> str:
        return repr((self.labels[u], self.labels[v]) if self.labels else (u, v))

    def __repr__(self) -> str:
        return f"Instance(name={self.name!r}, n={self.n}, m={self.m}, k={self.k})"

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.n, self.edges, self.insert, self.name, self.labels, self.meta)

    @property
    def m(self) -> int:
        """The number of edges of G."""
        return len(self.edges)

    @property
    def k(self) -> int:
        """The number of pairs in F."""
        return len(self.insert)

    @cached_property
    def max_degree(self) -> int:
        """Δ, the maximum degree of G."""
        return int(np.bincount(self.edges.ravel()).max()) if self.m else 0

    @cached_property
    def embedding(self) -> Embedding:
        """The embedding of G that the planarity test found."""
        return renumber_back(self._palm, self.edges, self._plane)

    def to_dict(self) -> dict[str, Any]:
        """Return the `mei-instance` JSON object. A label that is not a number becomes text."""
        data = {"format": "mei-instance", "version": 1, "name": self.name, "n": self.n}
        data |= {"edges": self.edges.tolist(), "insert": self.insert.tolist()}
        if self.labels is not None:
            data["labels"] = [_json_label(label) for label in self.labels]
        if self.meta:
            data["meta"] = self.meta
        return data

    @classmethod
    def from_dict(cls, data: Any) -> Self:
        """Return the instance that a `mei-instance` object describes."""
        check_format(data, "mei-instance", ("n", "edges", "insert"))
        name, labels, meta = data.get("name"), data.get("labels"), data.get("meta")
        if not isinstance(labels, list | None):
            raise ValueError("labels must be a list with one entry per vertex")
        if not isinstance(meta, dict | None):
            raise ValueError("meta must be a JSON object")
        labels = labels and [_json_label(label) for label in labels]
        name = "" if name is None else str(name)
        return cls(data["n"], data["edges"], data["insert"], name, labels, meta)

    def to_networkx(self) -> "nx.MultiGraph":
        """Return G + F on the labels. The edge attribute `insert` is true for the edges of F."""
        import networkx as nx

        distinct = self.labels is not None and len(set(self.labels)) == self.n
        nodes: Sequence[Hashable] = self.labels if self.labels and distinct else range(self.n)
        graph = nx.MultiGraph(name=self.name)
        graph.add_nodes_from(nodes)
        if self.labels and not distinct:
            nx.set_node_attributes(graph, dict(enumerate(self.labels)), "label")
        for pairs, insert in ((self.edges, False), (self.insert, True)):
            graph.add_edges_from(((nodes[u], nodes[v]) for u, v in pairs.tolist()), insert=insert)
        return graph

    @classmethod
    def from_networkx(
        cls,
        graph: "nx.Graph",
        insert: Iterable[tuple[Hashable, Hashable]] = (),
        name: str | None = None,
    ) -> Self:
        """Return the instance of a networkx graph, whose nodes become the labels.

        F is the edges whose attribute `insert` is true, and then the node pairs in `insert`.

        >>> import networkx as nx
        >>> Instance.from_networkx(nx.path_graph("abc"), [("a", "c")]).insert.tolist()
        [[0, 2]]
        """
        number = {node: i for i, node in enumerate(graph)}
        edges: list[tuple[int, int]] = []
        pairs: list[tuple[int, int]] = []
        for u, v, marked in graph.edges(data="insert"):
            (pairs if marked else edges).append((number[u], number[v]))
        for u, v in insert:
            for node in (u, v):
                if node not in number:
                    raise ValueError(f"the pair {(u, v)!r} names {node!r}, which is not a node")
            pairs.append((number[u], number[v]))
        return cls(len(number), edges, pairs, graph.name if name is None else name, list(number))


def _json_label(label: Any) -> Hashable:
    if isinstance(label, np.generic):
        label = label.item()
    plain = isinstance(label, str | int) or (isinstance(label, float) and np.isfinite(label))
    return label if plain else str(label)
