"""Edge lists: a row for each edge, with or without a header and a title above it."""

import re
from decimal import Decimal

from instances.formats.graph import Graph, integer_or_text
from instances.formats.header import (
    ADD_HEADER,
    TOP_ROWS,
    check_first_row,
    end_columns,
    find_header,
    named_ends,
)
from instances.formats.rows import Row, Table, are_numbers, is_value, read_table

_FLOAT = re.compile(r"-?\d{1,18}(?:\.\d+(?:[eE][-+]?\d\d?)?|[eE][-+]\d\d?)")
_MISSING = {"nan", "na", "n/a", "null", "none", "inf", "-", "?"}


def parse(text: str, attribute: str) -> list[Graph]:
    """Return the one graph of the text. ``attribute`` is a column's name or its number."""
    table = read_table(text)
    header, rows = find_header(table) if table.rows else ([], [])
    if not rows:
        raise ValueError("holds no edge")
    if not header:
        check_first_row(rows)
    return [_graph(table, header, rows, attribute)]


def parse_pairs(text: str) -> Graph:
    """Read a list of pairs. A doubtful first row is a pair: it must name vertices anyway."""
    table = read_table(text)
    return _graph(table, *find_header(table), "") if table.rows else Graph()


def is_edge_list(text: str) -> bool:
    """Tell an edge list, even a faulty one, from prose and from other tables."""
    table = _sample(text)
    if any(named_ends(row, table) for row in table.rows[:TOP_ROWS]):
        return True
    if len(table.rows) == 1 and all(c.isalpha() and len(c) > 2 for c in table.rows[0].cells):
        return False  # two words are more likely a remark than a graph
    edges = sum(_looks_like_edge(row.cells, table.spaced) for row in table.rows)
    return edges > 0 and 2 * edges >= len(table.rows) and not is_other_table(text)


def is_other_table(text: str) -> bool:
    """Tell whether this is a table about graphs: a wide one, or names followed by numbers."""
    table = _sample(text)
    body = [row.cells for row in table.rows[1:] if len(row.cells) > 1]
    return (
        bool(body)
        and not table.spaced
        and all(not are_numbers(c[:1]) and (are_numbers(c[1:2]) or len(c) > 4) for c in body)
    )


def _sample(text: str) -> Table:
    head = text if len(text) < 50_000 else text[:50_000].rpartition("\n")[0]
    return read_table(head.replace('"', ""))


def _looks_like_edge(cells: list[str], spaced: bool) -> bool:
    ends, rest = cells[:2], cells[2:]
    if len(ends) < 2 or any(end.endswith((":", "=", "!", ".")) for end in ends):
        return False
    if spaced:
        return are_numbers(ends) or all(map(is_value, rest))
    return all(end.count(" ") < 3 for end in ends)


def _graph(table: Table, header: list[str], rows: list[Row], attribute: str) -> Graph:
    first, second = end_columns(header)
    names = [cell.lower() for cell in header]
    if ("source" in names) != ("target" in names) and not named_ends(Row(0, header), table):
        raise ValueError(f"the header names only one end; {ADD_HEADER}")
    column = names.index(attribute) if attribute in names else None
    if column is None and attribute.isdecimal() and int(attribute) > 0:
        column = int(attribute) - 1
        if all(len(row.cells) <= column for row in rows):
            raise ValueError(f"no row has a column {attribute}")
    graph = Graph()
    ends = []
    for line, cells, attributes in rows:
        if len(cells) <= max(first, second) or not cells[first] or not cells[second]:
            raise ValueError(f"line {line}: an edge needs two ends, not {' '.join(cells)!r:.60}")
        ends.append((cells[first], cells[second]))
        if attributes and attribute in attributes:
            graph.marks[len(ends) - 1] = attributes[attribute]
        elif column is not None:
            graph.marks[len(ends) - 1] = cells[column] if column < len(cells) else ""
    _check_widths(table, header, rows, column)
    ids = _vertex_ids(ends, rows)
    for line, cells, _ in table.comments:
        if len(cells) > 1 and cells[0] in ids:
            raise ValueError(
                f"line {line}: could be a comment or an edge at the vertex {cells[0]!r}; "
                "put the label in double quotes, or delete the line"
            )
    for vertex in ids.values():
        graph.mention(vertex)
    graph.edges = [(ids[source], ids[target]) for source, target in ends]
    return graph


def _check_widths(table: Table, header: list[str], rows: list[Row], column: int | None) -> None:
    """Refuse what would be misread: matrices, adjacency lists and labels with spaces."""
    if not header and len(rows) > 2:
        square = all(len(row.cells) == len(rows) for row in rows)
        if square and {cell for row in rows for cell in row.cells} <= {"0", "1"}:
            raise ValueError(f"looks like an adjacency matrix; if it lists edges, {ADD_HEADER}")
    if not table.spaced or not rows:
        return
    width = len(header) or max(len(rows[0].cells), 0 if column is None else column + 1)
    model = "the header" if header else f"line {rows[0].line}"
    for line, cells, _ in rows:
        if len(cells) > width or (len(cells) < width and not header and column is None):
            raise ValueError(
                f"line {line}: has {len(cells)} columns where {model} has {width}; write one edge "
                "on each line, quote labels with spaces, and start a title with '#'"
            )


def _vertex_ids(ends: list[tuple[str, str]], rows: list[Row]) -> dict[str, int | str]:
    """Return each cell's vertex: integers by size if all are such, or else text as it came."""
    words = dict.fromkeys(end for edge in ends for end in edge)
    numbers = {word: number for word in words if (number := _integer(word)) is not None}
    others = [word for word in words if word not in numbers]
    if not others:
        return dict(sorted(numbers.items(), key=lambda item: item[1]))
    if len(numbers) > len(others) and all(word.lower() in _MISSING for word in others):
        line = next(row.line for row, edge in zip(rows, ends, strict=True) if others[0] in edge)
        raise ValueError(f"line {line}: {others[0]!r} stands where a vertex number is missing")
    return {word: word for word in words}


def _integer(word: str) -> int | None:
    if isinstance(number := integer_or_text(word), int):
        return number
    # pandas, numpy and spreadsheets write the integer 7 as 7.0, 7.0e+00 or 7E+00.
    if _FLOAT.fullmatch(word) and Decimal(word) == int(Decimal(word)):
        return int(Decimal(word))
    return None
