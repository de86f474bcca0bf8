"""From delimited text to rows of cells, whatever the delimiter and the style of comment."""

import csv
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

_DELIMITERS = "\t;,|"
_COMMENT_SIGNS = ("#", "%", "//")
_SAMPLE_ROWS = 200
_EXCEL_HINT = re.compile(r'"?sep=(.)"?', re.IGNORECASE)
_TRAILING_COMMENT = re.compile(r'("[^"]*")|\s(?:#|%|//)(?:\s.*|$)')
_WORD = re.compile(r'"((?:[^"]|"")*+)"|(\S+)')
_SPACED_NUMBERS = re.compile(r"\d+ +\d+(?:\s|$)")
_NUMBER = re.compile(r"[-+]?(?:\d++[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d\d?)?")
_FAILED_FORMULA = re.compile(r"#(?:N/A|NAME\?|(?:DIV/0|REF|VALUE|NUM|NULL)!)")
_OPEN_QUOTE = re.compile(r'(?:^|[\t;,|]) *+"(?:[^"]|"")*+$')
# networkx ends each row with a Python dictionary of the edge's attributes.
_DICTIONARY = re.compile(r"[\s,;]\{(?=['}])")
_ITEM = re.compile(r"""'([^']*)': (?:'([^']*)'|"([^"]*)"|([^,}]*))""")


class Row(NamedTuple):
    """A line with content. Empty cells at its end are left out."""

    line: int
    cells: list[str]
    attributes: dict[str, str] | None = None


class Table(NamedTuple):
    """The rows of a text, and the comments that could be mistaken for a header or a row."""

    rows: list[Row]
    comments: list[Row]
    spaced: bool
    """Whether only spaces divide the cells, so that prose has cells as well."""


def read_table(text: str) -> Table:
    """Divide the lines into cells at tabs, semicolons, commas, bars or else spaces."""
    lines: list[tuple[int, str, dict[str, str] | None]] = []
    comments: list[tuple[int, str]] = []
    delimiter = None
    for number, line in _records(plain(text)):
        bare = line.strip()
        if "#" in line and (failed := _FAILED_FORMULA.match(bare)):
            raise ValueError(f"line {number}: starts with the spreadsheet error {failed[0]}")
        if bare.startswith(_COMMENT_SIGNS):
            comments.append((number, bare))
        elif not lines and (hint := _EXCEL_HINT.fullmatch(line.strip(" "))):
            delimiter = hint[1]
        elif bare:
            lines.append((number, *_trim(line)))
    delimiter = delimiter or _find_delimiter([line for _, line, _ in lines[:_SAMPLE_ROWS]])
    rows = [
        Row(number, cells, attributes)
        for number, line, attributes in lines
        if (cells := _cells(line, delimiter, number))
    ]
    # Quotes in a comment need not pair up.
    remarks = [
        Row(number, _cells(line.replace('"', ""), delimiter, number)) for number, line in comments
    ]
    return Table(_without_empty_margin(rows), remarks, delimiter == " ")


def plain(text: str) -> str:
    """Give labels that look the same one spelling, since each spelling would be a vertex."""
    return unicodedata.normalize("NFC", text).replace("\xa0", " ").replace("\u200b", "")


def are_numbers(cells: list[str]) -> bool:
    """Tell whether all the cells are numbers."""
    return all(_NUMBER.fullmatch(cell) for cell in cells)


def is_value(cell: str) -> bool:
    """Tell whether a cell is a number or a truth value, as no column's name is."""
    return are_numbers([cell]) or cell.lower() in ("true", "false", "yes", "no")


def _records(text: str) -> Iterator[tuple[int, str]]:
    """Yield the numbered lines, joining those that a quoted cell spans."""
    lines = enumerate(text.split("\n"), 1)
    for number, line in lines:
        parts = [line]
        is_open = line.count('"') % 2 == 1 and not line.lstrip().startswith(_COMMENT_SIGNS)
        is_open = is_open and _OPEN_QUOTE.search(_trim(line)[0]) is not None
        while is_open:
            following = next(lines, None)
            if following is None:
                raise ValueError(f"line {number}: a quote is never closed")
            parts.append(following[1])
            is_open = following[1].count('"') % 2 == 0
        yield number, " ".join(parts)


def _trim(line: str) -> tuple[str, dict[str, str] | None]:
    if "{" in line and (start := _DICTIONARY.search(line)):
        items = _ITEM.findall(line, start.end())
        return line[: start.start()], {key.lower(): "".join(value) for key, *value in items}
    if "#" in line or "%" in line or "//" in line:
        line = _TRAILING_COMMENT.sub(r"\1", line)
    return line, None


def _find_delimiter(lines: list[str]) -> str:
    """Return the delimiter that most lines hold, which need not include a title's."""
    lines = [re.sub(r'"[^"]*"', "q", line).strip() for line in lines]
    lines = [line for line in lines if line.strip(_DELIMITERS + " ")]
    if 2 * sum(bool(_SPACED_NUMBERS.match(line)) for line in lines) > len(lines):
        return " "
    counts = {sign: sum(sign in line for line in lines) for sign in _DELIMITERS}
    best = max(counts, key=counts.__getitem__)
    spaces = sum(" " in line for line in lines)
    return best if counts[best] and 2 * counts[best] >= spaces else " "


def _cells(line: str, delimiter: str, number: int) -> list[str]:
    if delimiter == " " or (delimiter == "\t" and _SPACED_NUMBERS.match(line)):
        if '"' not in line:
            return line.split()
        return [quoted.replace('""', '"') or word for quoted, word in _WORD.findall(line)]
    if '"' in line:
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error as error:
            raise ValueError(f"line {number}: {error}") from None
    else:
        cells = line.split(delimiter)
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _without_empty_margin(rows: list[Row]) -> list[Row]:
    """Drop the columns left of a table that does not start in a spreadsheet's first column."""
    if any(row.cells[0] and len(row.cells) > 1 for row in rows):
        return rows
    starts = (next(i for i, cell in enumerate(row.cells) if cell) for row in rows if row.cells[1:])
    margin = min(starts, default=0)
    return [row._replace(cells=row.cells[margin:] or row.cells) for row in rows]
