import pytest
from scipy import stats

from bench.analysis import duels
from tests.bench.synthetic import grid, rows


def test_agrees_with_scipy():
    table = grid(variants=["fixed", "mei"])
    fixed, mei = (table[table.variant == name].crossings.to_numpy() for name in ("fixed", "mei"))
    (duel,) = duels(table).itertuples()
    assert (duel.first, duel.second) == ("mei", "fixed")
    counts = (mei < fixed).sum(), (mei == fixed).sum(), (mei > fixed).sum()
    assert (duel.wins, duel.ties, duel.losses) == counts
    assert duel.p_value == pytest.approx(stats.binomtest(duel.wins, duel.wins + duel.losses).pvalue)
    assert (duel.low, duel.high) == pytest.approx(stats.ttest_rel(mei, fixed).confidence_interval())


def test_holm_by_hand():
    # Five wins out of five give p = 1/16, and the identical pair gives 1.
    crossings = {"a": 1, "b": 2, "c": 2}
    table = rows(
        *(
            {"instance": i, "variant": v, "crossings": c}
            for i in "vwxyz"
            for v, c in crossings.items()
        )
    )
    assert list(duels(table)["p_holm"]) == pytest.approx([3 / 16, 3 / 16, 1])


def test_more_seeds_are_not_more_evidence():
    table = rows(
        *({"variant": v, "seed": s, "crossings": len(v)} for v in ("a", "bb") for s in range(30))
    )
    assert duels(table)[["instances", "wins", "p_value"]].to_numpy().tolist() == [[1, 1, 1]]


def test_pairs():
    many = [f"s{number}" for number in range(7)]
    assert len(duels(grid(variants=many[:6]))) == 15
    assert len(duels(grid(variants=many))) == 6
    assert list(duels(grid(families=["x", "y"]), by_family=True)["family"]) == ["x", "y"]
    assert duels(rows({}, {"variant": "planarize", "problem": "crossing-number"})).empty
