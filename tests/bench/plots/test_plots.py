import io

import matplotlib
import numpy as np
import pandas as pd
import pytest
from matplotlib.colors import to_hex

from bench import plots
from bench.plots.style import styles
from tests.bench.synthetic import grid, rows

PLOTS = [getattr(plots, name) for name in plots.__all__ if name != "NoData"]
pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")


def line(ax, name):
    """Return the points of a solver's line, found by its colour, or of a labelled curve."""
    color = styles([name])[name].color if name in ("mei", "fixed", "exact") else None
    (found,) = [c for c in ax.lines if c.get_label() == name or to_hex(c.get_color()) == color]
    return found.get_xydata()


def texts(figure):
    figure.savefig(io.BytesIO(), format="png", dpi=30)
    return [text.get_text() for text in figure.findobj(matplotlib.text.Text)]


@pytest.mark.parametrize("plot", PLOTS)
def test_names_stay_text_and_colours_stay_put(plot):
    settings = dict(matplotlib.rcParams)
    figure = plot(grid(families=[r"$\broken{$"], variants=["_mine $^$", "mei"]))
    assert "_mine $^$" in texts(figure)
    (legend,) = figure.legends
    key = legend.legend_handles[[text.get_text() for text in legend.get_texts()].index("mei")]
    assert to_hex(key.get_color() if hasattr(key, "get_color") else key.get_fc()) == "#3f90da"
    assert dict(matplotlib.rcParams) == settings


@pytest.mark.parametrize("plot", PLOTS)
def test_no_data(plot):
    for table in (rows({"status": "error", "n": None, "k": None}), rows({}).head(0)):
        with pytest.raises(plots.NoData):
            plot(table)


@pytest.mark.parametrize("plot", PLOTS)
def test_nothing_but_zeros(plot):
    zeros = ["crossings", "crossings_gf", "crossings_ff", "lower_bound", "guarantee", "optimum"]
    table = grid(repeats=1).assign(**dict.fromkeys(zeros, 0))
    table.loc[table["k"] == 2, "k"] = 0
    assert "fixed" in texts(plot(table))


def test_bounds_show_zero_and_a_far_guarantee():
    table = rows(
        *(
            {"instance": f"k{k}", "k": k, "variant": variant, "crossings": k + extra}
            | {"lower_bound": 0, "optimum": k, "guarantee": 1000 * k}
            for k in (2, 8)
            for variant, extra in (("mei", 0), ("fixed", 1))
        )
    )
    whole, close = plots.crossings_against_bounds(table).axes
    assert line(whole, "guarantee").tolist() == [[2, 2000], [8, 8000]]
    assert line(whole, "optimum").tolist() == line(whole, "mei").tolist() == [[2, 2], [8, 8]]

    def height(ax, name):
        return ax.transAxes.inverted().transform(ax.transData.transform(line(ax, name)))[-1, 1]

    assert 0 < height(whole, "lower bound") < height(whole, "mei") - 0.15
    assert height(whole, "mei") + 0.15 < height(whole, "guarantee") < 1
    assert height(close, "fixed") - height(close, "mei") > 0.05


def test_a_partly_known_optimum_is_not_passed_off_as_the_mean():
    table = rows({"optimum": 5}, {"instance": "b", "crossings": 50, "lower_bound": 41})
    whole, close = plots.crossings_against_bounds(table).axes
    assert np.isnan(line(whole, "optimum")[0, 1])
    assert line(whole, "optimum, at least")[0, 1] == 23
    assert line(close, "mei")[0, 1] == pytest.approx(100 * (27.5 - 22) / 22)


def test_the_guarantee_is_that_of_the_strong_rule():
    table = rows({"variant": "weak", "rule": "all", "guarantee": 9}, {"rule": "strong"})
    assert line(plots.crossings_against_bounds(table).axes[0], "guarantee")[0, 1] == 20


def test_a_line_ends_where_its_solver_gives_up():
    table = grid(variants=["mei", "exact"], repeats=4)
    slow = (table.variant == "exact") & ((table.k == 32) | (table.instance == "g0"))
    table.loc[slow, "status"] = "timeout"
    figure = plots.crossings_against_bounds(table)
    means = table[(table.variant == "mei") & (table.instance != "g0")].groupby("k").crossings.mean()
    assert line(figure.axes[0], "mei")[:, 1] == pytest.approx(means.to_numpy())
    assert list(line(figure.axes[0], "exact")[:, 0]) == [2, 8]
    assert any("35 instances compared; 1 left out" in text for text in texts(figure))


@pytest.mark.parametrize(
    ("plot", "x"), [(plots.excess_against_k, 4), (plots.excess_against_degree, 5)]
)
def test_excess_is_split(plot, x):
    table = rows({"k": 4, "max_degree": 5, "crossings": 12, "crossings_ff": 2, "lower_bound": 3})
    gf, ff = plot(table).axes
    assert line(gf, "mei").tolist() == [[x, 7]]
    assert line(gf, "Δ·k·log₂ k").tolist() == [[x, 40]]
    assert line(ff, "mei").tolist() == [[x, 2]]
    assert line(ff, "k(k−1)/2").tolist() == [[x, 6]]


def test_the_degree_is_shown_at_one_k():
    gf, ff = plots.excess_against_degree(grid()).axes
    assert gf.get_xlabel() == "Δ, at k = 32"
    assert set(line(ff, "k(k−1)/2")[:, 1]) == {32 * 31 / 2}


def test_exponents():
    def slopes(figure):
        return [text.get_text() for text in figure.axes[0].get_legend().get_texts()]

    table = grid()
    assert slopes(plots.time_against_n(table)) == ["1.50", "1.00"]
    assert slopes(plots.time_against_k(table)) == ["0.50", "0.50"]
    diagonal = table[table.n.rank(method="dense") == table.k.rank(method="dense")]
    assert plots.time_against_n(table).axes[0].get_xlabel() == "vertices n"
    assert "k varies too" in plots.time_against_n(diagonal).axes[0].get_xlabel()
    with pytest.raises(plots.NoData, match="n varies"):
        plots.time_against_n(table[table.n == 100])


def test_profile_by_hand():
    results = {"mei": [0, 0, 4, 4], "fixed": [0, 1, 6, 8]}
    table = rows(
        *(
            {"instance": str(i), "variant": variant, "crossings": c}
            for variant, counts in results.items()
            for i, c in enumerate(counts)
        )
    )
    (ax,) = plots.performance_profile(table).axes
    assert set(line(ax, "mei")[:, 1]) == {1}
    steps = line(ax, "fixed")
    rises = steps[np.diff(steps[:, 1], prepend=0) > 0]
    assert rises.tolist() == [[1, 0.25], [1.5, 0.5], [2, 0.75]]


def test_the_staircase_skips_a_solver_that_is_slower_and_worse():
    points = {"fixed": (1, 9), "single": (3, 8), "mei": (2, 6)}
    table = rows(*({"variant": v, "seconds": s, "crossings": c} for v, (s, c) in points.items()))
    assert plots.quality_against_time(table).axes[0].lines[0].get_xydata().tolist() == [
        [1, 9],
        [2, 6],
    ]


def test_the_crossing_number_problem_has_marked_panels_of_its_own():
    table = pd.concat([grid(), grid(variants=["planarize"]).assign(problem="crossing-number")])
    figure = plots.crossings_against_bounds(table)
    titles = [ax.get_title("left") for ax in figure.axes[::2]]
    assert titles == ["random", "random\n(crossing number)"]
    assert "27 instances compared; none left out." in texts(figure)
    assert np.isnan(line(figure.axes[2], "lower bound")[:, 1]).all()


def test_styles_differ_and_ignore_order():
    names = ["mei", "fixed", *(f"solver{number}" for number in range(28))]
    assert len({look.color for look in styles(names[:10]).values()}) == 10
    assert len(set(styles(names).values())) == 30
    assert styles(names) == styles(reversed(names))
