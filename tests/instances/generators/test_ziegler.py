from itertools import combinations, product

import networkx as nx
import pytest

from instances import generate
from solvers import solve
from solvers.bounds import lower_bound


def chords_on_the_line(instance):
    """Recover the line from the shuffled graph: it is what remains without the frame."""
    graph = nx.Graph(instance.edges.tolist())
    frame = next(edge for edge in graph.edges if len(list(nx.common_neighbors(graph, *edge))) == 2)
    graph.remove_nodes_from(frame)
    start = next(v for v, degree in graph.degree if degree == 1)
    position = nx.single_source_shortest_path_length(graph, start)
    assert sorted(position.values()) == list(range(instance.n - 2))
    return [sorted((position[u], position[v])) for u, v in instance.insert.tolist()]


def best_of_all_page_choices(chords):
    return min(
        sum(
            page == other and (a < c < b < d or c < a < d < b)
            for (page, (a, b)), (other, (c, d)) in combinations(zip(pages, chords, strict=True), 2)
        )
        for pages in product("↑↓", repeat=len(chords))
    )


@pytest.mark.parametrize("seed", range(10))
def test_the_optimum_is_the_fixed_linear_crossing_number(seed):
    instance = generate("ziegler", seed, n=10, k=10)
    assert (instance.m, lower_bound(instance)) == (12 * 10**2, 0)
    optimum = best_of_all_page_choices(chords_on_the_line(instance))
    assert instance.meta["optimum"] == optimum <= solve(instance, "mei").crossings


def test_solving_mei_exactly_solves_the_two_page_problem():
    optima = []
    for seed in range(8):
        instance = generate("ziegler", seed, n=8, k=7)
        solution = solve(instance, "exact")
        assert solution.optimal
        assert solution.crossings == best_of_all_page_choices(chords_on_the_line(instance))
        optima.append(solution.crossings)
    assert max(optima) > 0


def test_all_chords_give_the_two_page_crossing_number_of_the_complete_graph():
    assert generate("ziegler", n=9, k=15).meta == {"optimum": 9}


def test_no_optimum_is_claimed_past_the_reach_of_brute_force():
    assert generate("ziegler", n=12, k=21).meta == {}
