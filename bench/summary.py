"""What a run prints: a row for each family and solver, and whatever went wrong."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from bench.messages import counted, printable

if TYPE_CHECKING:
    import pandas as pd

    from bench.run import Preview

_MAX_LISTED = 5
_HEADER = ("", "ok", "compared", "crossings", "above\nbound", "at known\noptimum", "median\ntime")
_TITLES = {
    "mei": "Multiple edge insertion",
    "crossing-number": "Crossing number problem (edges of G may cross, so not comparable with MEI)",
}


def print_table(header: Sequence[str], rows: Iterable[Sequence[Any]], names: int = 2) -> None:
    """Print a table whose first `names` columns are text and whose others are numbers."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, title in enumerate(header):
        table.add_column(title, justify="left" if index < names else "right", overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    Console(width=None if sys.stdout.isatty() else 1000, highlight=False).print(table)


def print_preview(size: Preview) -> None:
    rows = [
        (family, label, f"{count:,}", f"{size.missing[family, label]:,}")
        for (family, label), count in size.rows.items()
    ]
    print_table(("family", "solver", "rows", "to compute"), rows)
    instances, total = (
        counted(size.instances.total(), "instance"),
        counted(size.rows.total(), "row"),
    )
    print(
        printable(f"\n{instances}, {total}, {size.missing.total():,} to compute in {size.folder}")
    )


def print_summary(table: pd.DataFrame) -> None:
    from bench.analysis import summarize

    if table.empty:
        print("The table is empty: `when` lets no solver run on any instance.")
        return
    summary = summarize(table)
    for problem, title in _TITLES.items():
        part = summary[summary["problem"] == problem]
        if part.empty:
            continue
        print(title)
        rows = []
        for family, solvers in part.groupby("family", sort=False):
            rows += [[family], *map(_cells, solvers.itertuples())]
        print_table(_HEADER, rows, names=1)
        print()
    print("Means are over the compared instances, which all solvers of the family finished.")


def _cells(row: Any) -> list[str]:
    ok = row.rows - row.timeout - row.error - row.invalid
    means = (row.crossings, row.above_bound)
    known = row.optimum_known
    return [
        f"  {row.variant}",
        f"{ok}/{row.rows}",
        str(row.compared),
        *("-" if mean != mean else f"{mean:.2f}" for mean in means),
        f"{row.share_optimal * known:.0f}/{known}" if known else "-",
        "-" if row.median_seconds != row.median_seconds else duration(row.median_seconds),
    ]


def duration(seconds: float) -> str:
    """Return a time with three digits.

    >>> duration(0.000251), duration(1234.5)
    ('0.251 ms', '1234 s')
    """
    if seconds < 0.9995:
        return f"{seconds * 1000:.3g} ms"
    return f"{seconds:.3g} s" if seconds < 100 else f"{seconds:.0f} s"


def print_findings(table: pd.DataFrame) -> bool:
    """Print the rows that failed or contradict a bound. Return whether any is a finding.

    A timeout is none: it is a result of the experiment.
    """
    crossings, status = table["crossings"], table["status"]
    below_bound = (table["problem"] == "mei") & (crossings < table["lower_bound"])
    kinds = [
        ("timed out", status == "timeout", "{message}"),
        ("failed", status == "error", "{message}"),
        ("had an invalid certificate", status == "invalid", "{message}"),
        (
            "broke the guarantee",
            table["guaranteed"] & (crossings > table["guarantee"]),
            "{crossings} crossings, but at most {guarantee} are promised",
        ),
        (
            "beat a bound, which must be wrong",
            below_bound | (table["gap"] < 0),
            "{crossings} crossings, but the lower bound is {lower_bound}, the optimum {optimum}",
        ),
    ]
    found = False
    for what, marks, detail in kinds:
        rows = table[marks.fillna(False).astype(bool)]
        if rows.empty:
            continue
        found |= what != "timed out"
        print(f"\n{counted(len(rows), 'row')} {what}:")
        # The first rows of each solver, so that one that fails everywhere hides no other.
        order = rows.groupby("variant").cumcount().sort_values(kind="stable").index
        for row in rows.loc[order[:_MAX_LISTED]].to_dict("records"):
            print(printable(f"  {row['variant']} on {row['instance']}: {detail.format(**row)}"))
        if len(rows) > _MAX_LISTED:
            print(f"  and {len(rows) - _MAX_LISTED:,} more")
    return found
