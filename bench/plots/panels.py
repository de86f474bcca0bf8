"""A page-wide figure with a legend on top, a panel for each family, and a note below."""

import math
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from bench.analysis.outcomes import GROUP
from bench.messages import counted
from bench.plots.style import INK, MUTED, SHADE, Style, group_title, shorten

WIDTH = 7.2  # inches: the text width of a two-column page
MAX_GROUPS = 18
_LINE = 0.15  # inches per line of text

Group = tuple[str, str, pd.DataFrame]


class NoData(ValueError):
    """The table has nothing for this figure to show."""


def groups(data: pd.DataFrame, needs: str) -> tuple[list[Group], str]:
    """Split into (family, problem, rows) for the panels, with a note if there are too many."""
    found = [(str(f), str(p), rows) for (f, p), rows in data.groupby(GROUP, sort=False)]
    if not found:
        raise NoData(f"nothing to plot: this figure needs {needs}")
    found.sort(key=lambda group: group[1] != "mei")
    if len(found) <= MAX_GROUPS:
        return found, ""
    return found[:MAX_GROUPS], f" The first {MAX_GROUPS} of {len(found)} panels are shown."


def left_out(results: pd.DataFrame, compared: pd.DataFrame) -> str:
    """Say how many of the instances in `results` are in `compared`, for each of their problems."""
    total, absent = (
        len(rows.drop_duplicates(["family", "instance"]))
        for rows in (results, results[~results["id"].isin(compared["id"])])
    )
    if not absent:
        return f"{counted(total, 'instance')} compared; none left out."
    rest = f"{absent:,} left out as not finished by all."
    return f"{counted(total - absent, 'instance')} compared; {rest}"


def solver_keys(looks: Mapping[str, Style], data: pd.DataFrame, **line: Any) -> dict[str, Line2D]:
    """Return legend entries for the variants that occur in `data`."""
    present = set(data["variant"].unique())
    return {
        name: Line2D([], [], **{**line_style(look), **line})
        for name, look in looks.items()
        if name in present
    }


def line_style(look: Style) -> dict[str, Any]:
    """Return matplotlib's keywords for a variant's line."""
    dashes = (0, look.dashes) if look.dashes else "-"
    return {"color": look.color, "marker": look.marker, "ls": dashes, "mec": "white", "mew": 0.3}


def panels(
    titles: Sequence[str],
    legend: Sequence[tuple[str, Any]],
    note: str,
    *,
    columns: int | None = None,
    height: float | None = None,
    left: float = 0.62,
) -> tuple[Figure, list[Axes]]:
    """Lay out one panel per title. Sizes are in inches.

    The margins are computed, because matplotlib's layout engines draw each panel several times.
    """
    columns = columns or (len(titles) if len(titles) < 3 else 2 if len(titles) == 4 else 3)
    rows = math.ceil(len(titles) / columns)
    height = height or {1: 2.4, 2: 1.7}.get(columns, 1.45)
    labels = [shorten(label, 48) for label, _ in legend]
    per_line = _legend_columns(labels)
    lines = textwrap.wrap(note, 140)
    heading = 0.14 + _LINE * max(title.count("\n") + 1 for title in titles)
    top = 0.12 + 0.165 * math.ceil(len(labels) / per_line) + heading
    bottom, gap = 0.46 + 0.12 * len(lines), 0.42 + heading
    total = top + rows * height + (rows - 1) * gap + bottom
    between = 0.62 if columns < 4 else 0.55
    width = (WIDTH - left - 0.15 - (columns - 1) * between) / columns

    figure = Figure(figsize=(WIDTH, total), facecolor="white")
    grid = figure.add_gridspec(
        rows,
        columns,
        left=left / WIDTH,
        right=1 - 0.15 / WIDTH,
        top=1 - top / total,
        bottom=bottom / total,
        wspace=between / width,
        hspace=gap / height,
    )
    axes = [figure.add_subplot(grid[divmod(place, columns)]) for place in range(len(titles))]
    for ax, title in zip(axes, titles, strict=True):
        ax.set_title(title, loc="left", fontweight="bold", color=INK, y=1, pad=5)
        ax.tick_params(labelsize=6.5, length=2.5, width=0.6, pad=2, color=MUTED, labelcolor=INK)
        ax.grid(color=SHADE, linewidth=0.6)
    key = figure.legend(
        [handle for _, handle in legend],
        ["-"] * len(labels),
        loc="upper center",
        ncols=per_line,
        frameon=False,
        columnspacing=1.4,
        handletextpad=0.5,
    )
    # Set afterwards, since matplotlib drops an entry whose label starts with an underscore.
    for text, label in zip(key.get_texts(), labels, strict=True):
        text.set_text(label)
    figure.text(0.1 / WIDTH, 0.06 / total, "\n".join(lines), fontsize=6.3, color=MUTED, va="bottom")
    return figure, axes


def paired_panels(
    shown: Sequence[Group], legend: Sequence[tuple[str, Any]], note: str
) -> tuple[Figure, list[tuple[Axes, Axes]]]:
    """Lay out two panels for each family, under one title."""
    titles = [title for family, problem, _ in shown for title in (group_title(family, problem), "")]
    columns, height = (2, None) if len(shown) < 4 else (4, 1.25)
    figure, axes = panels(titles, legend, note, columns=columns, height=height)
    return figure, list(zip(axes[::2], axes[1::2], strict=True))


def _legend_columns(labels: Sequence[str]) -> int:
    """Return the most columns in which the labels fit across the figure."""
    for lines in range(1, len(labels) + 1):
        columns = [labels[start : start + lines] for start in range(0, len(labels), lines)]
        if sum(0.42 + 0.062 * max(map(len, column)) for column in columns) < WIDTH - 0.3:
            return len(columns)
    return 1
