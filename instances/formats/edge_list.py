"""Edge lists: a row for each edge, with or without a header and a title above it."""

import re
from collections import Counter
from collections.abc import Hashable
from decimal import Decimal

from instances.formats.graph import Graph, integer_or_text
from instances.formats.rows import Row, Table, read_table

_END_NAMES = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("source", "destination"),
    ("origin", "destination"),
    ("tail", "head"),
    ("start", "end"),
    ("1", "2"),
    ("u", "v"),
]
# "FromNodeId", "source_id" and "node 1" are "from", "source" and "1".
_DECORATION = re.compile(r"[\W_]|node|vertex|id|^v(?=\d)")
_NUMBER = re.compile(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d{1,2})?")
_FLOAT = re.compile(r"-?\d{1,18}\.\d+(?:[eE][-+]?\d\d?)?")
_TOP_ROWS = 20
_ADD_HEADER = "name the columns of the two ends 'source' and 'target' in a header"


def parse(text: str, attribute: str) -> list[Graph]:
    """Return the one graph of the text. ``attribute`` is a column's name or its number."""
    table = read_table(text)
    if not table.rows:
        return []
    header, rows = _find_header(table)
    if not header:
        _check_first_row(rows)
    return [_graph(table, header, rows, attribute)]


def parse_pairs(text: str) -> Graph:
    """Read a list of pairs. A doubtful first row is a pair: it must name vertices anyway."""
    table = read_table(text)
    return _graph(table, *_find_header(table), "") if table.rows else Graph()


def _graph(table: Table, header: list[str], rows: list[Row], attribute: str) -> Graph:
    first, second = _end_columns(header) or (0, 1)
    names = [cell.lower() for cell in header]
    column = names.index(attribute) if attribute in names else None
    if column is None and attribute.isdecimal() and int(attribute) > 0:
        column = int(attribute) - 1
    graph = Graph()
    for line, cells, attributes in rows:
        if len(cells) <= max(first, second) or not cells[first] or not cells[second]:
            raise ValueError(f"line {line}: an edge needs two ends, not {' '.join(cells)!r:.60}")
        mark = attributes.get(attribute) if attributes else None
        if column is not None and mark is None:
            mark = cells[column] if column < len(cells) else ""
        graph.add_edge(cells[first], cells[second], mark)
    _check_widths(table, header, rows, column)
    _declare_vertices(graph)
    _check_comments(table, graph)
    return graph


def is_edge_list(text: str) -> bool:
    """Tell an edge list, even a faulty one, from prose and from other tables."""
    try:
        table = read_table(text[:20_000])
    except ValueError:
        return True
    rows = table.rows[:200]
    if any(_end_columns(row.cells) and _is_plausible(row, table) for row in rows[:_TOP_ROWS]):
        return True
    if rows and not table.spaced and _names_other_data(rows):
        return False
    return bool(rows) and 2 * sum(_looks_like_edge(row, table) for row in rows) >= len(rows)


def _looks_like_edge(row: Row, table: Table) -> bool:
    ends, rest = row.cells[:2], row.cells[2:]
    if len(ends) < 2 or any(end.endswith((":", "=", "!")) or end.count(" ") > 3 for end in ends):
        return False
    return not table.spaced or _numeric(ends) or _numeric(rest) or _is_flag(rest[-1])


def _is_flag(cell: str) -> bool:
    return cell.lower() in ("true", "false", "yes", "no")


def _names_other_data(rows: list[Row]) -> bool:
    """In a table about graphs, the first column holds names and the second does not."""
    body = [row.cells for row in rows[1:] if len(row.cells) > 1]
    return bool(body) and all(not _numeric(cells[:1]) and _numeric(cells[1:2]) for cells in body)


def _numeric(cells: list[str]) -> bool:
    return all(_NUMBER.fullmatch(cell) for cell in cells)


def _end_columns(header: list[str]) -> tuple[int, int] | None:
    names = ["" if _numeric([cell]) else _DECORATION.sub("", cell.lower()) for cell in header]
    for first, second in _END_NAMES:
        if first in names and second in names:
            return names.index(first), names.index(second)
    return None


def _is_plausible(header: Row, table: Table) -> bool:
    """A title such as "Roads from here to there" holds column names too, but is wider."""
    if not table.spaced:
        return True
    return _end_columns(header.cells) == (0, 1) or len(header.cells) == len(table.rows[-1].cells)


def _find_header(table: Table) -> tuple[list[str], list[Row]]:
    """Return the column names, if any, and the rows that are edges."""
    rows = table.rows
    for index, row in reversed(list(enumerate(rows[:_TOP_ROWS]))):
        if (columns := _end_columns(row.cells)) and _is_plausible(row, table):
            index = next(i for i, other in enumerate(rows) if other.cells == row.cells)
            body = [other for other in rows[index:] if other.cells != row.cells]
            if _is_header(row, columns, rows[:index], body):
                return row.cells, body
    for comment in reversed(table.comments[:_TOP_ROWS]):
        cells = [comment.cells[0].lstrip("#%/ "), *comment.cells[1:]]
        cells = cells if cells[0] else cells[1:]
        named = _end_columns(cells) and len(cells) == len(rows[0].cells)
        if named and comment.line < rows[0].line:
            return cells, rows
    return _guess_header(table)


def _is_header(row: Row, columns: tuple[int, int], above: list[Row], below: list[Row]) -> bool:
    """A graph can have vertices named u and v, or source and target."""
    names = {row.cells[column] for column in columns}
    if any(len(other.cells) > 1 and _numeric(other.cells[:2]) for other in above):
        return False
    if names == {"source", "target"} and not above:
        return True
    if any(names.intersection(other.cells[:2]) for other in below):
        return False
    known = {cell for other in below for cell in other.cells[:2]}
    return not any(
        len(other.cells) == len(row.cells) and (known | names).intersection(other.cells[:2])
        for other in above
    )


def _guess_header(table: Table) -> tuple[list[str], list[Row]]:
    """Without known column names, the top rows are no edges if they differ from all others."""
    rows = table.rows
    start = next((i for i, row in enumerate(rows[:_TOP_ROWS]) if _has_numbers(row)), 0)
    if start and all(_has_numbers(row) or len(row.cells) < 2 for row in rows[start:]):
        width = len(rows[start].cells)
        top = [row for row in rows[:start] if len(row.cells) == width]
        if not any(_numeric(row.cells[:1]) or _numeric(row.cells[1:2]) for row in top):
            if len(top) > 1 and set(top[-1].cells) & {c for row in top[:-1] for c in row.cells}:
                return [], rows
            return top[-1].cells if top else [], rows[start:]
    while len(rows) > 1 and len(rows[0].cells) == 1 and not _numeric(rows[0].cells):
        if len(table.rows) - len(rows) == _TOP_ROWS:
            break
        rows = rows[1:]  # a title
    for column in range(2, min(len(rows[0].cells), _TOP_ROWS) if rows[1:] else 0):
        if not _has_numbers(rows[0]) and _is_value(rows[0], column) is False:
            below = {_is_value(row, column) for row in rows[1:]}
            if True in below and False not in below:
                return rows[0].cells, rows[1:]
    return [], rows


def _has_numbers(row: Row) -> bool:
    return len(row.cells) > 1 and _numeric(row.cells[:2])


def _is_value(row: Row, column: int) -> bool | None:
    cells = row.cells[column : column + 1]
    return _numeric(cells) or _is_flag(cells[0]) if any(cells) else None


def _check_first_row(rows: list[Row]) -> None:
    """Refuse a first row that could be an edge just as well as a header or the graph's size."""
    line, cells, _ = rows[0]
    if len(rows) < 3 or len(cells) < 2:
        return
    uses = Counter(cell for row in rows[1:] for cell in row.cells[:2])
    shown = " ".join(cells)
    words = all(len(cell) > 2 and not re.search(r"\d", cell) for cell in cells[:2])
    lone = not any(cell in uses for cell in cells[:2]) and max(uses.values()) > 1
    titled = not _numeric(cells[:1]) and cells[0] not in uses and _numeric(list(uses))
    if (words and lone) or titled:
        raise ValueError(f"line {line}: {shown!r:.60} could be a header or an edge; {_ADD_HEADER}")
    if cells[1:] == [str(len(rows) - 1)] and all(cell.isdecimal() for cell in [*uses, cells[0]]):
        n, numbers = int(cells[0]), [int(cell) for cell in uses]
        if max(numbers) == n - 1 or (max(numbers) == n and min(numbers) == 1):
            raise ValueError(
                f"line {line}: {shown!r} could be the numbers of vertices and edges, or an edge; "
                f"start the line with '#', or {_ADD_HEADER}"
            )


def _check_widths(table: Table, header: list[str], rows: list[Row], column: int | None) -> None:
    """Refuse what would be misread: matrices, adjacency lists and labels with spaces."""
    if not header and len(rows) > 2:
        square = all(len(row.cells) == len(rows) for row in rows)
        if square and {cell for row in rows for cell in row.cells} <= {"0", "1"}:
            raise ValueError(f"looks like an adjacency matrix; if it lists edges, {_ADD_HEADER}")
    if not table.spaced or not rows:
        return
    width = len(header) or max(len(rows[0].cells), 0 if column is None else column + 1)
    for line, cells, _ in rows:
        if len(cells) > width or (len(cells) < width and not header and column is None):
            raise ValueError(
                f"line {line}: has {len(cells)} columns where {width} are expected; write one "
                "edge on each line, and put labels with spaces in double quotes"
            )


def _check_comments(table: Table, graph: Graph) -> None:
    for line, cells, _ in table.comments:
        if len(cells) > 1 and cells[0] in graph.numbers:
            raise ValueError(
                f"line {line}: could be a comment or an edge at the vertex {cells[0]!r}; "
                "put the label in double quotes, or delete the line"
            )


def _declare_vertices(graph: Graph) -> None:
    """Number the vertices by size if all are integers, and else in the order of mention."""
    words = dict.fromkeys(str(end) for edge in graph.edges for end in edge)
    ids: dict[Hashable, int | str] = {word: integer_or_text(word) for word in words}
    for word in words:  # pandas and numpy write the integer 7 as 7.0 or 7.0e+00
        if _FLOAT.fullmatch(word) and Decimal(word) == int(Decimal(word)):
            ids[word] = int(Decimal(word))
    if all(isinstance(vertex, int) for vertex in ids.values()):
        graph.edges = [(ids[source], ids[target]) for source, target in graph.edges]
        words = dict.fromkeys(sorted(ids.values()))  # type: ignore[arg-type]
    for vertex in words:
        graph.mention(vertex)
