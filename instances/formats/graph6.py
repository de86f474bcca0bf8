"""graph6 and sparse6, nauty's formats with one graph on each line."""

import re

from instances.formats import limits
from instances.formats.graph import Graph

_LINE = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)([?-~]+)")


def parse(text: str, attribute: str) -> list[Graph]:
    """Return the graph on one line. These formats have no attributes."""
    import networkx as nx

    line = _LINE.fullmatch(text.strip())
    if not line:
        raise ValueError(f"{text.strip()!r:.40} is neither graph6 nor sparse6")
    sparse, data = line[1], line[2].encode()
    n = _vertex_count(data)
    limits.check_limit(n, limits.MAX_VERTICES, "vertices")
    try:
        decoded = nx.from_sparse6_bytes(b":" + data) if sparse else nx.from_graph6_bytes(data)
    except (nx.NetworkXError, IndexError):
        raise ValueError(f"the line has the wrong length for a graph of {n} vertices") from None
    return [Graph(numbers={vertex: vertex for vertex in range(n)}, edges=list(decoded.edges()))]


def is_graph6(text: str) -> bool:
    """Tell graph6 and sparse6 from a word of prose, by the header or the exact length."""
    line = _LINE.fullmatch(text.lstrip().partition("\n")[0].strip())
    if not line:
        return False
    data = line[2].encode()
    n = _vertex_count(data)
    size_bytes = 1 if n < 63 else 4
    return line.start(2) > 0 or (n > 1 and len(data) == size_bytes + (n * (n - 1) // 2 + 5) // 6)


def _vertex_count(data: bytes) -> int:
    digits = data[2:8] if data[:2] == b"~~" else data[1:4] if data[:1] == b"~" else data[:1]
    return sum((digit - 63) << 6 * place for place, digit in enumerate(reversed(digits)))
