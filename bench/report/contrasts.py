"""The instances on which the solvers differ most, drawn side by side."""

from pathlib import Path
from typing import NamedTuple

import pandas as pd

import bench
from bench.analysis.outcomes import GROUP, numbers
from bench.report.figures import data_address

MAX_INSTANCES = 3
# Edges plus two per crossing. Past this, a drawing half a page wide shows nothing.
MAX_SEGMENTS = 700


class Side(NamedTuple):
    """A row of the table, and the stem and address of its drawing if its certificate was kept."""

    row: pd.Series
    stem: str | None
    image: str | None


def widest_gaps(table: pd.DataFrame) -> list[tuple[pd.Series, pd.Series]]:
    """Return the rows of the best and the worst solver on the instances where they differ most.

    Only instances that are small enough to draw count. Each family gets a turn before any gets
    a second one.
    """
    rows = table[table["status"] == "ok"]
    rows = rows.assign(id=rows.groupby([*GROUP, "instance"], sort=False).ngroup())
    # Of several seeds, the middle one stands for a solver.
    rows = rows.sort_values("crossings", kind="stable")
    seeds = rows.groupby(["id", "variant"])["crossings"]
    rows = rows[seeds.cumcount() == seeds.transform("size") // 2]

    best = rows.drop_duplicates("id", keep="first").set_index("id").sort_index()
    worst = rows.drop_duplicates("id", keep="last").set_index("id").sort_index()
    gap = numbers(worst, "crossings") - numbers(best, "crossings")
    segments = numbers(worst, "m") + numbers(worst, "k") + 2 * numbers(worst, "crossings")
    gap = gap[(gap > 0) & (segments <= MAX_SEGMENTS)].sort_values(ascending=False, kind="stable")
    turn = gap.groupby(best["family"].loc[gap.index]).cumcount()
    chosen = turn.sort_values(kind="stable").index[:MAX_INSTANCES]
    return [(best.loc[i], worst.loc[i]) for i in gap.index[gap.index.isin(chosen)]]


def save_contrasts(table: pd.DataFrame, run: Path, folder: Path) -> list[list[Side]]:
    """Draw the `widest_gaps` from the certificates of `run`, and save them as PDF and PNG."""
    for old in folder.glob("contrast_[0-9]_*.p[dn][fg]"):
        old.unlink()
    return [
        [_side(run, row, folder / f"contrast_{place}_{name}") for name, row in sides]
        for place, pair in enumerate(widest_gaps(table), 1)
        for sides in [zip(("best", "worst"), pair, strict=True)]
    ]


def _side(run: Path, row: pd.Series, stem: Path) -> Side:
    try:
        solution = bench.load_solution(run, row)
    except ValueError:  # the run kept no certificates
        return Side(row, None, None)
    from bench.draw import draw, svg

    for suffix in (".pdf", ".png"):
        draw(solution, stem.with_suffix(suffix))
    return Side(row, stem.name, data_address("image/svg+xml", svg(solution).encode()))
