"""Which of the first rows of an edge list are a title or a header, and which are edges."""

import re
from collections import Counter

from instances.formats.rows import Row, Table, are_numbers, is_value

TOP_ROWS = 20
ADD_HEADER = "name the columns of the two ends 'source' and 'target' in a header"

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
    ("a", "b"),
]
# "FromNodeId", "source_id" and "node 1" are "from", "source" and "1".
_DECORATION = re.compile(r"[\W_]|node|vertex|id|^v(?=\d)")
_ROW_NUMBER_NAMES = ("", "id", "index", "edge")


def find_header(table: Table) -> tuple[list[str], list[Row]]:
    """Return the column names, if there are any, and the rows that are edges."""
    rows = table.rows
    for index, row in enumerate(rows[:TOP_ROWS]):
        if columns := named_ends(row, table):
            # Files joined end to end repeat their header.
            body = [other for other in rows[index:] if other.cells != row.cells]
            if _is_header(row, columns, rows[:index], body):
                return row.cells, body
    for comment in reversed([c for c in table.comments[:TOP_ROWS] if c.line < rows[0].line]):
        cells = " ".join(comment.cells).lstrip("#%/ ").split()
        columns = _named_columns(cells)
        if columns and columns[0] < columns[1] and len(cells) == len(rows[0].cells):
            return cells, rows
    return _guess_header(rows)


def end_columns(header: list[str]) -> tuple[int, int]:
    """Return the columns of an edge's two ends."""
    numbered = len(header) > 2 and header[0].lower() in _ROW_NUMBER_NAMES
    return _named_columns(header) or ((1, 2) if numbered else (0, 1))


def named_ends(row: Row, table: Table) -> tuple[int, int] | None:
    """Return the columns of the two ends, if this row has known names for them."""
    columns = _named_columns(row.cells)
    # A title such as "Roads from here to there" holds such names too, but is wider.
    if table.spaced and columns != (0, 1) and len(row.cells) != len(table.rows[-1].cells):
        return None
    return columns


def check_first_row(rows: list[Row]) -> None:
    """Refuse a first row that could be an edge just as well as a header or the graph's size."""
    line, cells, _ = rows[0]
    if len(rows) < 3 or len(cells) < 2:
        return
    uses = Counter(cell for row in rows[1:] for cell in row.cells[:2])
    shown = " ".join(cells)
    lone = not any(cell in uses for cell in cells[:2]) and max(uses.values()) > 1
    alike = are_numbers(cells[:2]) or _shape(cells[0]) in map(_shape, uses)
    odd_word = not are_numbers(cells[:1]) and cells[0] not in uses
    if (lone and (not alike or shown.lower() == "u v")) or (
        odd_word and 2 * sum(cell.isdecimal() for cell in uses) > len(uses)
    ):
        raise ValueError(f"line {line}: {shown!r:.60} could be a header or an edge; {ADD_HEADER}")
    if cells[1:] == [str(len(rows) - 1)] and all(cell.isdecimal() for cell in [*uses, cells[0]]):
        n, numbers = int(cells[0]), [int(cell) for cell in uses]
        if max(numbers) == n - 1 or (max(numbers) == n and min(numbers) == 1):
            raise ValueError(
                f"line {line}: {shown!r} could be the numbers of vertices and edges, or an edge; "
                f"start the line with '#', or {ADD_HEADER}"
            )


def _named_columns(cells: list[str]) -> tuple[int, int] | None:
    names = ["" if are_numbers([cell]) else _DECORATION.sub("", cell.lower()) for cell in cells]
    for first, second in _END_NAMES:
        if first in names and second in names:
            return names.index(first), names.index(second)
    return None


def _is_header(row: Row, columns: tuple[int, int], above: list[Row], below: list[Row]) -> bool:
    """A graph can have vertices named u and v, or node1 and node2."""
    names = {row.cells[column].lower() for column in columns}
    if any(map(_has_numbers, above)):
        return False
    known = {cell for other in below for cell in other.cells[:2]}
    edges_above = (other.cells[:2] for other in above if len(other.cells) == len(row.cells))
    if any(known.intersection(ends) for ends in edges_above):
        return False
    if names in ({"source", "target"}, {"from", "to"}):
        return True
    return bool(below) and {_shape(name) for name in names}.isdisjoint(map(_shape, known))


def _shape(label: str) -> str:
    """Give v1 and v27 the same shape, and likewise all single letters."""
    return "a" if len(label) == 1 and label.isalpha() else re.sub(r"\d+", "0", label.lower())


def _guess_header(rows: list[Row]) -> tuple[list[str], list[Row]]:
    """Without known column names, the top rows are no edges if they differ from all others."""
    top = rows[:TOP_ROWS]
    start = next((i for i, row in enumerate(top) if _has_numbers(row)), 0)
    if start and all(_has_numbers(row) or len(row.cells) < 2 for row in rows[start:]):
        wide = [row.cells for row in top[:start] if len(row.cells) == len(rows[start].cells)]
        ends = [cell for cells in wide for cell in cells[:2]]
        if len(set(ends)) == len(ends) and not any(are_numbers([end]) for end in ends):
            return wide[-1] if wide else [], rows[start:]
    start = next((i for i, row in enumerate(top) if row.cells[1:] or are_numbers(row.cells)), 0)
    first, *body = rows = rows[start:]  # a title of one cell
    if not _has_numbers(first):
        for column, name in list(enumerate(first.cells))[2:TOP_ROWS]:
            values = [cell for row in body for cell in row.cells[column : column + 1] if cell]
            if values and not is_value(name) and all(map(is_value, values)):
                return first.cells, body
    return [], rows


def _has_numbers(row: Row) -> bool:
    return len(row.cells) > 1 and are_numbers(row.cells[:2])
