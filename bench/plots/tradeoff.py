"""What fewer crossings cost in time."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator

from bench.analysis.outcomes import finished_by_all, outcomes
from bench.plots.axes import log_axis
from bench.plots.panels import groups, left_out, line_style, panels, solver_keys
from bench.plots.style import MUTED, group_title, styles, theme


def quality_against_time(table: pd.DataFrame) -> Figure:
    """Plot each solver's mean crossings against its mean time, with a panel per family.

    A staircase joins the solvers that no other beats in both.
    """
    results = outcomes(table)
    looks = styles(results["variant"].unique())
    data = finished_by_all(results)
    data = data[data.groupby(["family", "variant"])["seconds"].transform("mean") > 0]
    shown, more = groups(data, "an instance that all solvers finished")

    with theme():
        legend = list(solver_keys(looks, data, ls="", ms=6.5).items())
        legend.append(("best for its time", Line2D([], [], color=MUTED, lw=0.7)))
        titles = [group_title(family, problem) for family, problem, _ in shown]
        figure, axes = panels(titles, legend, left_out(results, data) + more)
        for ax, (_, _, rows) in zip(axes, shown, strict=True):
            means = rows.groupby("variant")[["seconds", "crossings"]].mean().sort_values("seconds")
            front = means[means["crossings"] < means["crossings"].cummin().shift().fillna(1e300)]
            ax.step(front["seconds"], front["crossings"], where="post", color=MUTED, lw=0.7)
            for name, seconds, crossings in means.itertuples():
                ax.plot(seconds, crossings, ms=7.5, label=name, **line_style(looks[name]))
            log_axis(ax, "x", means["seconds"], seconds=True)
            low, high = means["crossings"].min(), means["crossings"].max()
            margin = max(0.12 * (high - low), 0.01 * high, 0.1)
            ax.set_ylim(low - margin, high + margin)
            ticks = MaxNLocator(4, steps=[1, 2, 5, 10]).tick_values(*ax.get_ylim())
            ax.set_yticks([t for t in ticks if max(0, low - margin) <= t <= high + margin])
            ax.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
            ax.set(xlabel="mean time", ylabel="mean crossings")
    return figure
