import pandas as pd
import pytest

from bench.analysis import summarize
from tests.bench.synthetic import rows


def by_variant(*changes):
    return summarize(rows(*changes)).set_index("variant")


def test_means_by_hand():
    summary = by_variant(
        {"instance": "a", "crossings": 4, "lower_bound": 3, "optimum": 4, "seconds": 1},
        {"instance": "b", "crossings": 9, "lower_bound": 0, "optimum": 6, "seconds": 2},
        {"instance": "c", "crossings": 17, "lower_bound": 6, "seconds": 9},
    ).loc["mei"]
    expected = {"compared": 3, "left_out": 0, "crossings": 10, "lower_bound": 3, "above_bound": 7}
    expected |= {"optimum_known": 2, "above_optimum": 1.5, "share_optimal": 0.5}
    expected |= {"mean_seconds": 4, "median_seconds": 2}
    assert summary[list(expected)].to_dict() == expected


@pytest.mark.parametrize("hard", [[{"instance": "b", "variant": "slow", "status": "timeout"}], []])
def test_giving_up_on_the_hard_instance_wins_nothing(hard):
    summary = by_variant(
        {"instance": "a", "crossings": 5},
        {"instance": "b", "crossings": 500},
        {"instance": "a", "variant": "slow", "crossings": 6},
        *hard,
    )
    assert summary["crossings"].to_dict() == {"mei": 5, "slow": 6}
    assert list(summary["left_out"]) == [1, 1]
    assert list(summary["timeout"]) == [0, len(hard)]


def test_a_solver_that_finishes_nothing_leaves_the_others_their_comparison():
    summary = by_variant({}, {"variant": "crash", "status": "error"})
    assert summary.loc["mei", "crossings"] == 5
    assert summary.loc["crash", ["compared", "left_out", "error"]].tolist() == [0, 1, 1]
    assert pd.isna(summary.loc["crash", "crossings"])


def test_seeds_are_averaged_and_all_must_finish():
    summary = by_variant(
        {"seed": 1, "crossings": 4, "optimum": 4},
        {"seed": 2, "crossings": 6, "optimum": 4},
        {"instance": "b", "seed": 1},
        {"instance": "b", "seed": 2, "status": "invalid"},
    )
    columns = ["compared", "left_out", "crossings", "share_optimal", "invalid"]
    assert summary.loc["mei", columns].tolist() == [1, 1, 5, 0.5, 1]


def test_the_problems_stay_apart():
    free = {"variant": "planarize", "problem": "crossing-number", "crossings": 1}
    summary = by_variant(free, {}, {"instance": "b"})
    assert summary["compared"].to_dict() == {"mei": 2, "planarize": 1}
    assert pd.isna(summary.loc["planarize", "above_bound"])


def test_only_a_promise_can_be_broken_and_left_out_rows_count():
    summary = by_variant(
        {"guaranteed": True, "crossings": 20},
        {"guaranteed": True, "crossings": 21, "instance": "b"},
        {"variant": "fixed", "crossings": 99},
    )
    assert summary["broken_guarantee"].to_dict() == {"mei": 1, "fixed": 0}


def test_empty_and_foreign_tables():
    assert summarize(rows({}).head(0)).empty
    with pytest.raises(ValueError, match="no column status"):
        summarize(rows({}).drop(columns="status"))
