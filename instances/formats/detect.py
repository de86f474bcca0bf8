"""The table of formats, and which of them a file is in."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from instances.formats import dot, edge_list, gexf, gml, graph6, graphml, json_graphs, rome
from instances.formats.graph import Graph


class Format(NamedTuple):
    """How to recognise and read one format."""

    parse: Callable[[str, str], Sequence[Graph | json_graphs.Record]]
    """From a text and the lower-case name of the attribute that marks F, to its graphs."""
    suffixes: tuple[str, ...]
    recognises: Callable[[str], object]
    """Whether a text is in this format, for files whose suffix does not tell."""
    holds_several: Callable[[str], object] = lambda text: False
    """A quick test that is true at least for every text with more than one graph."""
    by_line: bool = False
    """Whether each line is a graph of its own."""


def _starts(pattern: str) -> Callable[[str], object]:
    comments = r"(?:\s++|\#.*+|//.*+|/\*(?s:.*?)\*/|<!--(?s:.*?)-->|<[?!][^>]*+>)*+"
    return re.compile(comments + pattern, re.IGNORECASE).match


def _repeats(pattern: str) -> Callable[[str], bool]:
    search = re.compile(pattern).search
    return lambda text: bool((first := search(text)) and search(text, first.end()))


_XML_GRAPHS = _repeats(r"<(?:\w+:)?graph[\s/>]")
_JSON_LINES = _starts(r"\{.*\}[ \t]*+\n(?:\s++|\#.*+|//.*+)*+\{")

# Files are matched against the formats in this order.
FORMATS = {
    "GraphML": Format(graphml.parse, (".graphml",), _starts(r"<(\w+:)?graphml"), _XML_GRAPHS),
    "GEXF": Format(gexf.parse, (".gexf",), _starts(r"<(\w+:)?gexf"), _XML_GRAPHS),
    "JSON Lines": Format(json_graphs.parse, (".jsonl", ".ndjson"), _JSON_LINES, by_line=True),
    "JSON": Format(json_graphs.parse, (".json",), _starts(r'(\{\s*"|\[\s*[{\[])'), _starts(r"\[")),
    "GML": Format(
        gml.parse,
        (".gml",),
        _starts(r'(\w++\s++("[^"]*+"|[\d.]++)\s*+)*+graph\s*\['),
        _repeats(r"(?i)graph\s*+[\[#]"),
    ),
    "DOT": Format(
        dot.parse,
        (".dot", ".gv"),
        _starts(r'(strict\s+)?(di)?graph\s*+("[^"]*+"|[\w.]*+)\s*+\{'),
        re.compile(r"(?i)\}[\s;]*+(strict|digraph|graph\b(?!\s*\[)|[#/])").search,
    ),
    "graph6": Format(
        graph6.parse, (".g6", ".s6", ".graph6", ".sparse6"), graph6.is_graph6, by_line=True
    ),
    "Rome": Format(rome.parse, (".rome",), rome.is_rome),
    "edge list": Format(edge_list.parse, (".edges", ".edgelist", ".el"), edge_list.is_edge_list),
}

_BY_SUFFIX = {suffix: name for name, format in FORMATS.items() for suffix in format.suffixes}
# These leave the format to the content, as do no suffix and the number that ends a Rome name.
_OPEN_SUFFIXES = (".txt", ".csv", ".tsv", ".tab", ".dat", ".xml", ".graph")
_COMPRESSED = re.compile(r"(?i)\.(gz|bz2|xz)$|(?<=\.graphml)z$")
_ROME_NAME = re.compile(r"(?i)(grafo|ug)\d+\.\d+")
_DOCUMENT = re.compile(
    r"(?i)(read_?me|licen[cs]e|copying|notice|changelog|changes|authors|citation|makefile"
    r"|manifest|requirements|(md5|sha\d+)sums?)([\W_].*)?"
)
_OTHER_FORMATS = {
    "Pajek": _starts(r"(%.*\s*)*+\*(vertices|network)\b"),
    "Matrix Market": _starts("%%MatrixMarket"),
    "DIMACS": _starts(r"(c\b.*\s*)*+p\s+[a-z]+\s+\d+\s+\d+"),
    "some other XML": _starts(r"<\w[^<>]*>\s*<"),
}


def split_name(file_name: str) -> tuple[str, str]:
    """Return a file's name without its suffixes, and the format's suffix in lower case.

    >>> split_name("K5.GraphML.gz"), split_name("grafo123.45")
    (('K5', '.graphml'), ('grafo123.45', ''))
    """
    name = _COMPRESSED.sub("", file_name)
    stem, dot_sign, suffix = name.rpartition(".")
    return (stem, dot_sign + suffix.lower()) if stem and not suffix.isdecimal() else (name, "")


def could_be_graph(file_name: str) -> bool:
    """Tell by its name whether a file in a collection is worth opening."""
    stem, suffix = split_name(file_name)
    if suffix in _BY_SUFFIX:
        return True
    return suffix in ("", *_OPEN_SUFFIXES) and not _DOCUMENT.fullmatch(stem)


def promises_graph(file_name: str) -> bool:
    """Tell whether a file of this name is a broken graph, not a stray, if it is not text."""
    stem, suffix = split_name(file_name)
    return suffix in (*_BY_SUFFIX, ".csv", ".tsv") or bool(_ROME_NAME.fullmatch(stem))


def detect(file_name: str, text: str, *, expected: bool) -> str | None:
    """Return the name of a file's format, or None for a stray file.

    A file that is ``expected`` to be a graph is never stray: it is an edge list if nothing
    else, so that the reader can say what is wrong with it.
    """
    stem, suffix = split_name(file_name)
    name = _BY_SUFFIX.get(suffix)
    if name == "JSON" and _JSON_LINES(text):
        name = "JSON Lines"
    elif name == "JSON Lines" and text.lstrip().startswith(("{\n", "[")):
        name = "JSON"
    elif name is None:
        name = _by_content(text, expected)
        if name in (None, "edge list") and not suffix and _ROME_NAME.fullmatch(stem):
            name = "Rome"
        if name is None and suffix in (".csv", ".tsv") and not edge_list.is_other_table(text):
            name = "edge list"
    if name in ("JSON", "JSON Lines") and not expected:
        sample = text if name == "JSON" else text.lstrip().partition("\n")[0]
        return None if json_graphs.is_other_json(sample) else name
    return name or ("edge list" if expected else None)


def _by_content(text: str, expected: bool) -> str | None:
    name = next((name for name, format in FORMATS.items() if format.recognises(text)), None)
    for other, recognises in _OTHER_FORMATS.items() if name in (None, "edge list") else ():
        if recognises(text):
            if expected:
                raise ValueError(f"is {other}; the formats are {', '.join(FORMATS)}")
            return None
    return name
