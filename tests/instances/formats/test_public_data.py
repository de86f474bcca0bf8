import re
import tarfile

import pytest

from instances import read
from solvers import solve, verify
from tests.data import SETS, data_dir, load_set


def sizes(instance):
    return instance.n, instance.m + instance.k + instance.meta.get("loops_dropped", 0)


def solved(path):
    instances = list(read(data_dir() / path))
    for instance in instances:
        if instance.k < 2000:  # the one graph above has a million crossings
            verify(instance, solve(instance, "fixed"))
    return instances


@pytest.mark.parametrize(
    ("name", "count", "vertex", "edge"),
    [
        ("rome", 5757, rb"<node ", rb"<edge "),
        ("north", 623, rb"<node ", rb"<edge "),
        ("webcompute", 258, rb"\bnode\s*\[", rb"\bedge\s*\["),
    ],
)
def test_counts_match_a_search_of_the_text(name, count, vertex, edge):
    with tarfile.open(data_dir() / f"{name}.tar.gz") as archive:
        texts = [archive.extractfile(member).read() for member in archive if member.isfile()]
    expected = [(len(re.findall(vertex, text)), len(re.findall(edge, text))) for text in texts]
    assert len(expected) == count
    assert [sizes(instance) for instance in solved(f"{name}.tar.gz")] == expected


def test_dot_counts_match_graphviz():
    """The totals are those of `gc -n -e` from Graphviz 2.42."""
    vertices, edges = zip(*map(sizes, solved("graphviz.tar.gz")), strict=True)
    assert (len(vertices), sum(vertices), sum(edges)) == (133, 5966, 13343)


def test_graph6_and_json():
    found = {instance.name: instance for instance in solved("formats")}
    assert sizes(found.pop("C3xC10.links")) == (30, 60)
    links = (data_dir() / "formats" / "grafo6546.56.node-link.json").read_text().count('"source"')
    assert sizes(found.pop("grafo6546.56.node-link")) == (56, links)
    # Of the 21 connected graphs on five vertices, only the complete one is not planar.
    assert sorted((i.n, i.k) for i in found.values()) == [(5, 0)] * 20 + [(5, 1)]


@pytest.mark.parametrize("name", SETS)
def test_the_fixed_sets_read_as_they_are(name):
    instances = read(data_dir() / "sets" / f"{name}.jsonl.gz", seed=7)
    assert [i.to_dict() for i in instances] == [i.to_dict() for i in load_set(name)]
