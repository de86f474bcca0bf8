"""The figures of the report, in order. A new plot needs one entry in `FIGURES`."""

import base64
import io
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import pandas as pd
from matplotlib.figure import Figure

from bench import plots
from bench.plots.style import theme

# A larger SVG goes into the page as a bitmap, whose size does not grow with the number of lines.
_MAX_SVG_BYTES = 500_000


class Plot(NamedTuple):
    """A figure's place in the page. Its files take the name of its function."""

    section: str
    function: Callable[[pd.DataFrame], Figure]
    title: str
    caption: str


FIGURES = [
    Plot(
        "bounds",
        plots.crossings_against_bounds,
        "Crossings, lower bound and guarantee",
        "Left: the band from the lower bound to the paper's guarantee, on the scale "
        "log(1 + crossings). Right: a close-up of the same means. Where only some optima are "
        "known, the lower bound stands in for the others.",
    ),
    Plot(
        "excess",
        plots.excess_against_k,
        "Excess against k",
        "Left: mean crossings between G and F above the lower bound, beside Δ·k·log₂ k. Right: "
        "mean crossings among F, beside k(k−1)/2. The scale is log(1 + crossings).",
    ),
    Plot(
        "excess",
        plots.excess_against_degree,
        "Excess against Δ",
        "The same against the maximum degree of G. Where the axis names no k, all values of k are "
        "pooled, and the lines move with k too.",
    ),
    Plot(
        "time",
        plots.time_against_n,
        "Time against n",
        "Geometric means on log axes. The slope is the exponent a of a least-squares fit of c·nᵃ "
        "to the points. A fixed cost per call flattens it on small instances.",
    ),
    Plot(
        "time",
        plots.time_against_k,
        "Time against k",
        "Geometric means on log axes. The slope is the exponent a of a fit of c·kᵃ to the points.",
    ),
    Plot(
        "time",
        plots.quality_against_time,
        "Quality against time",
        "Lower left is better. No solver is both faster and better than one on the staircase.",
    ),
    Plot(
        "duels",
        plots.performance_profile,
        "Performance profile",
        "The share of instances on which a solver is within a factor of the fewest crossings "
        "found. Higher is better. A curve ends below 100% if the solver has crossings where "
        "another has none.",
    ),
    Plot(
        "duels",
        plots.wins_and_losses,
        "Wins, ties and losses",
        "Over all families. Each solver's wins have its colour.",
    ),
]


def save_figures(table: pd.DataFrame, folder: Path) -> list[tuple[Plot, str]]:
    """Save each figure that has data as PDF and PNG, and return it with an address for the page."""
    saved = []
    for plot in FIGURES:
        pdf, png = (folder / f"{plot.function.__name__}.{kind}" for kind in ("pdf", "png"))
        try:
            figure = plot.function(table)
        except plots.NoData:
            pdf.unlink(missing_ok=True)
            png.unlink(missing_ok=True)
            continue
        with theme():
            figure.savefig(pdf, metadata={"CreationDate": None})
            figure.savefig(png, dpi=300)
            saved.append((plot, _inline(figure)))
    return saved


def data_address(media_type: str, content: bytes) -> str:
    """Return an address that holds the content itself."""
    return f"data:{media_type};base64,{base64.b64encode(content).decode()}"


def _inline(figure: Figure) -> str:
    vector, bitmap = io.BytesIO(), io.BytesIO()
    figure.savefig(vector, format="svg", metadata={"Date": None})
    if vector.tell() <= _MAX_SVG_BYTES:
        return data_address("image/svg+xml", vector.getvalue())
    figure.savefig(bitmap, format="png", dpi=140)
    return data_address("image/png", bitmap.getvalue())
