"""Put a set of crossings in order along their edges, or show why no order is planar."""

import random
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import combinations, pairwise, product
from typing import NamedTuple, TypeAlias

import numpy as np

from solvers.exact.core import Core
from solvers.exact.crossings import Crossings, draw, planarization
from solvers.exact.deadline import Deadline
from solvers.exact.kuratowski import Path, subdivision
from solvers.exact.program import Outcome, Program
from solvers.solution import Drawing

Crossing: TypeAlias = tuple[int, int, int]  # two edges e < f, and which of their crossings, from 1
Counts: TypeAlias = Mapping[tuple[int, int], int]  # how often the edges e < f cross, if they do
Orders: TypeAlias = dict[int, list[Crossing]]

SUBDIVISIONS_PER_ROUND = 16


class Obstruction(NamedTuple):
    """A Kuratowski constraint: a drawing with these crossings in this order has an escape too."""

    crossings: tuple[Crossing, ...]
    order: tuple[tuple[int, Crossing, Crossing], ...]  # on this edge, one before the other
    escapes: tuple[Crossing, ...]


class OrderVariables:
    """Variables for a linear order of the crossings on each edge, made when first needed."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._along: defaultdict[int, list[Crossing]] = defaultdict(list)
        self._before: dict[tuple[int, Crossing, Crossing], int] = {}

    def before(self, edge: int, x: Crossing, y: Crossing) -> int:
        """Return the literal "x comes before y on this edge"."""
        for crossing in (x, y):
            if crossing not in self._along[edge]:
                self._add(edge, crossing)
        return self._before[edge, x, y]

    def _add(self, edge: int, z: Crossing) -> None:
        along, before = self._along[edge], self._before
        for x in along:
            before[edge, x, z] = self._program.variable()
            before[edge, z, x] = ~before[edge, x, z]
        for x, y in combinations(along, 2):
            cycle = [before[edge, x, y], before[edge, y, z], before[edge, z, x]]
            self._program.clause(cycle)
            self._program.clause(~literal for literal in cycle)
        along.append(z)

    def sort(self, orders: Orders, outcome: Outcome) -> None:
        """Permute the crossings that have variables into the order that was found."""
        for edge, along in self._along.items():
            earlier = {
                y: sum(outcome.holds(self._before[edge, x, y]) for x in along if x != y)
                for y in along
            }
            found = iter(sorted(along, key=earlier.__getitem__))
            orders[edge] = [next(found) if x in earlier else x for x in orders[edge]]


def _obstruction(
    core: Core, counts: Counts, orders: Orders, owner: list[int], paths: list[Path]
) -> Obstruction:
    """Return the constraint of a subdivision; `owner` is the edge of each of its segments.

    In every drawing of it, two paths without a common end cross (Hanani and Tutte).
    """
    named = [*dict.fromkeys(x for along in orders.values() for x in along)]
    used: set[Crossing] = set()
    for path in paths:
        inner = zip(path.vertices[1:], pairwise(path.edges), strict=False)
        turns = [v for v, (a, b) in inner if owner[a] != owner[b] or abs(a - b) != 1]
        corners = (path.vertices[0], *turns, path.vertices[-1])
        used.update(named[v - core.n] for v in corners if v >= core.n)
    pairs = set()
    for p, q in combinations(paths, 2):
        if {p.vertices[0], p.vertices[-1]}.isdisjoint((q.vertices[0], q.vertices[-1])):
            for e, f in product({owner[s] for s in p.edges}, {owner[s] for s in q.edges}):
                if e != f and max(e, f) >= core.m:
                    pairs.add((min(e, f), max(e, f)))
    # The crossings that these pairs have are no escape, as long as they stay where they are.
    used.update(x for x in named if x[:2] in pairs)
    order = [
        (edge, x, y)
        for edge, along in orders.items()
        for x, y in pairwise(z for z in along if z in used)
    ]
    escapes = [(e, f, counts.get((e, f), 0) + 1) for e, f in sorted(pairs)]
    return Obstruction(tuple(sorted(used)), tuple(order), tuple(escapes))


def _obstructions(
    core: Core, counts: Counts, orders: Orders, rng: random.Random
) -> Iterator[Obstruction]:
    """Yield constraints that a non-planar order breaks, some of them repeatedly."""
    crossings = Crossings.of_orders(orders)
    start, _, segments = planarization(core.n, core.ends, crossings)
    owner = np.repeat(np.arange(len(core.edges)), np.diff(start) - 1)
    for _ in range(SUBDIVISIONS_PER_ROUND):
        # Whole edges of F go first, so that the constraint speaks of few crossings.
        rank = np.array([rng.random() - edge.inserted for edge in core.edges])
        dropping = np.argsort(rank[owner], kind="stable").astype(np.int32)
        paths = subdivision(core.n + len(crossings.edge) // 2, segments, dropping)
        yield _obstruction(core, counts, orders, owner.tolist(), paths)


def realize(
    core: Core, counts: Counts, seed: int, deadline: Deadline
) -> tuple[Drawing | None, list[Obstruction]]:
    """Return a drawing with at most these crossings, or else constraints that no order meets."""
    orders: Orders = defaultdict(list)
    for (e, f), times in counts.items():
        for edge, i in product((e, f), range(times)):
            orders[edge].append((e, f, i + 1))
    program = Program()
    variables = OrderVariables(program)
    rng = random.Random(seed)
    found: dict[Obstruction, None] = {}
    while (drawing := draw(core.n, core.ends, Crossings.of_orders(orders))) is None:
        for obstruction in _obstructions(core, counts, orders, rng):
            deadline.check()
            if obstruction not in found:
                found[obstruction] = None
                program.clause([~variables.before(*step) for step in obstruction.order])
        outcome = program.solve([], seed, deadline)
        if outcome.values is not None:
            variables.sort(orders, outcome)
        elif outcome.finished:
            return None, [*found]
    return drawing, []
