import re

import networkx as nx
import pytest

from instances import generate
from tests.data import reference


def generalised_petersen(p, step):
    graph = nx.disjoint_union(nx.cycle_graph(p), nx.circulant_graph(p, [step]))
    graph.add_edges_from((v, p + v) for v in range(p))
    return graph


@pytest.mark.parametrize(
    ("name", "params", "expected"),
    [
        ("complete", {"n": 7}, nx.complete_graph(7)),
        ("complete_bipartite", {"p": 3, "q": 5}, nx.complete_bipartite_graph(3, 5)),
        ("cycle_product", {"p": 3, "q": 5}, nx.grid_2d_graph(3, 5, periodic=True)),
        ("petersen", {}, nx.petersen_graph()),
        ("petersen", {"p": 9, "step": 3}, generalised_petersen(9, 3)),
    ],
)
def test_g_plus_f_is_the_named_graph(name, params, expected):
    whole = generate(name, **params).to_networkx()
    assert nx.is_isomorphic(whole, nx.MultiGraph(expected))


def test_crossing_numbers_agree_with_the_reference():
    forms = {
        r"K(?P<n>\d+)": "complete",
        r"K(?P<p>\d+),(?P<q>\d+)": "complete_bipartite",
        r"C(?P<p>\d+)xC(?P<q>\d+)": "cycle_product",
        r"P\((?P<p>\d+),(?P<step>\d+)\)": "petersen",
    }
    known = {name: row for (group, name), row in reference().items() if group == "known"}
    found = {
        name: generate(family, **match.groupdict()).meta["crossing_number"]
        for name in known
        for form, family in forms.items()
        if (match := re.fullmatch(form, name))
    }
    assert found == {name: row["crossing_number"] for name, row in known.items()}


@pytest.mark.parametrize(
    ("name", "params", "value"),
    [
        *(("complete", {"n": n}, 0) for n in (1, 2, 3, 4)),
        ("complete", {"n": 13}, None),
        ("complete_bipartite", {"p": 9, "q": 2}, 0),
        ("complete_bipartite", {"p": 10, "q": 8}, 240),
        ("complete_bipartite", {"p": 7, "q": 11}, None),
        ("complete_bipartite", {"p": 9, "q": 9}, None),
        ("cycle_product", {"p": 9, "q": 3}, 9),
        ("cycle_product", {"p": 8, "q": 71}, None),
        ("cycle_product", {"p": 8, "q": 72}, 432),
        ("petersen", {"p": 7, "step": 1}, 0),
        ("petersen", {"p": 8, "step": 2}, 0),
        ("petersen", {"p": 5, "step": 2}, 2),
        ("petersen", {"p": 7, "step": 3}, 3),
        ("petersen", {"p": 8, "step": 3}, 4),
        ("petersen", {"p": 9, "step": 3}, 2),
        ("petersen", {"p": 10, "step": 3}, 6),
        ("petersen", {"p": 11, "step": 4}, 5),
        ("petersen", {"p": 15, "step": 5}, 5),
        ("petersen", {"p": 17, "step": 4}, None),
    ],
)
def test_a_crossing_number_is_given_only_where_it_is_proved(name, params, value):
    instance = generate(name, **params)
    assert instance.meta.get("crossing_number") == value
    assert (instance.k == 0) == (value == 0)
