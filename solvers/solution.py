"""A solution: the planarization of a drawing of G + F, which serves as its certificate."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, pairwise
from typing import Any, Literal, NamedTuple, Self

import numpy as np

from solvers.jit import Ints
from solvers.problem import Instance, check_format, is_integer

Problem = Literal["mei", "crossing-number"]


class InvalidSolution(ValueError):
    """A certificate that does not describe a drawing of its instance."""


class Drawing(NamedTuple):
    """A planarization in arrays. Route i is vertex[start[i]:start[i + 1]].

    Segments are numbered through the routes in order. Segment s has the half-edges 2s, forward,
    and 2s + 1, and `next` turns each about its tail. `next` is empty if no rotation is known.
    """

    start: Ints
    vertex: Ints
    next: Ints


@dataclass(eq=False, repr=False)
class Solution:
    """A drawing of G + F. Its crossings are the vertices n, n + 1, … of the routes.

    `bound` is a lower bound on the optimum that the solver proved. It is no part of the
    certificate: `verify` cannot check it, and files do not keep it. `seconds` is set only by a
    solver that runs elsewhere and reports its own time.
    """

    instance: Instance
    drawing: Drawing
    problem: Problem = "mei"
    bound: int = 0
    seconds: float | None = None

    def __repr__(self) -> str:
        return f"Solution({self.instance!r}, problem={self.problem!r}, crossings={self.crossings})"

    @property
    def crossings(self) -> int:
        """The number of crossings."""
        return len(self.drawing.vertex) // 2 - (len(self.drawing.start) - 1)

    @cached_property
    def _crossings_by_kind(self) -> list[int]:
        """How many crossings lie on no, one and two edges of G."""
        on_g = self.drawing.vertex[: self.drawing.start[self.instance.m]]
        times = np.bincount(on_g[on_g >= self.instance.n] - self.instance.n, None, self.crossings)
        return np.bincount(times, minlength=3).tolist()

    @property
    def crossings_gf(self) -> int:
        """The number of crossings between an edge of G and one of F."""
        return self._crossings_by_kind[1]

    @property
    def crossings_ff(self) -> int:
        """The number of crossings between two edges of F."""
        return self._crossings_by_kind[0]

    @cached_property
    def optimal(self) -> bool:
        """Whether the crossings meet a proved lower bound; for MEI, `lower_bound` is one."""
        from solvers.bounds import lower_bound

        if self.crossings <= self.bound:
            return True
        return self.problem == "mei" and self.crossings == lower_bound(self.instance)

    @cached_property
    def routes(self) -> list[list[int]]:
        """One vertex list per edge, G's and then F's, from its first end to its second."""
        vertex = self.drawing.vertex.tolist()
        return [vertex[a:b] for a, b in pairwise(self.drawing.start.tolist())]

    @cached_property
    def rotation(self) -> list[list[int]] | None:
        """For each vertex and crossing, its segments in cyclic order; None if that is unknown."""
        tail = _tails(self.drawing).tolist()
        next = self.drawing.next.tolist()
        if len(next) != len(tail):
            return None
        rotation: list[list[int]] = [[] for _ in range(self.instance.n + self.crossings)]
        for h, v in enumerate(tail):
            while next[h] >= 0:
                rotation[v].append(h >> 1)
                next[h], h = -1, next[h]
        return rotation

    @classmethod
    def from_routes(
        cls,
        instance: Instance,
        routes: Sequence[Sequence[int]],
        rotation: Sequence[Sequence[int]] | None = None,
        problem: Problem = "mei",
    ) -> Self:
        """Return the solution with these routes and, if given, this rotation. `verify` checks it.

        >>> triangle = Instance(3, [(0, 1), (1, 2)], [(0, 2)])
        >>> Solution.from_routes(triangle, [[0, 1], [1, 2], [0, 2]]).crossings
        0
        """
        if problem not in ("mei", "crossing-number"):
            raise ValueError(f"problem must be 'mei' or 'crossing-number', not {problem!r:.60}")
        drawing = Drawing(*_flatten(routes, "routes"), np.empty(0, np.int32))
        for i in np.flatnonzero(np.diff(drawing.start) < 2)[:1]:
            raise InvalidSolution(f"route {i} has fewer than two vertices")
        if rotation is not None:
            drawing = drawing._replace(next=_successors(drawing, *_flatten(rotation, "rotation")))
        return cls(instance, drawing, problem)

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON object of the format `mei-solution`."""
        data = {"format": "mei-solution", "version": 1, "instance": self.instance.to_dict()}
        fresh = Solution(self.instance, self.drawing)  # so that the lists are the caller's own
        data |= {"problem": self.problem, "crossings": self.crossings, "routes": fresh.routes}
        if fresh.rotation is not None:
            data["rotation"] = fresh.rotation
        return data

    @classmethod
    def from_dict(cls, data: Any, instance: Instance | None = None) -> Self:
        """Return the solution in a `mei-solution` object, for `instance` or the one inside it."""
        check_format(data, "mei-solution", ("routes",) if instance else ("instance", "routes"))
        instance = instance or Instance.from_dict(data["instance"])
        problem = data.get("problem", "mei")
        solution = cls.from_routes(instance, data["routes"], data.get("rotation"), problem)
        claimed = data.get("crossings", solution.crossings)
        if not is_integer(claimed) or claimed != solution.crossings:
            from solvers.verify import verify

            verify(instance, solution)  # A broken route is the likelier cause.
            raise InvalidSolution(
                f"it claims {claimed!r:.60} crossings, but its routes have {solution.crossings}"
            )
        return solution


def _flatten(lists: Any, what: str) -> tuple[Ints, Ints]:
    try:
        flat = list(chain.from_iterable(lists))
        start = np.cumsum([0, *map(len, lists)], dtype=np.int32)
        if set(map(type, flat)) <= {int} or all(map(is_integer, flat)):
            return start, np.array(flat, np.int64).clip(-1, 2**31 - 1).astype(np.int32)
    except (TypeError, OverflowError):
        pass
    raise InvalidSolution(f"{what} must be a list of lists of whole numbers")


def _tails(drawing: Drawing) -> Ints:
    first = np.delete(drawing.vertex, drawing.start[1:] - 1)
    second = np.delete(drawing.vertex, drawing.start[:-1])
    return np.stack([first, second], axis=1).ravel()


def _successors(drawing: Drawing, start: Ints, segment: Ints) -> Ints:
    """Turn each vertex's list of segments into the successor of each half-edge."""
    tail = _tails(drawing)
    vertex = np.repeat(np.arange(len(start) - 1), np.diff(start))
    for i in np.flatnonzero((segment < 0) | (segment >= len(tail) // 2))[:1]:
        raise InvalidSolution(f"the rotation at vertex {vertex[i]} lists a segment out of range")
    half = 2 * segment + (tail[2 * segment] != vertex)
    for i in np.flatnonzero(tail[half] != vertex)[:1]:
        raise InvalidSolution(
            f"the rotation at vertex {vertex[i]} lists segment {segment[i]}, which ends elsewhere"
        )
    for h in np.flatnonzero(np.bincount(half, minlength=len(tail)) != 1)[:1]:
        raise InvalidSolution(f"the rotation at vertex {tail[h]} must list segment {h // 2} once")
    after = np.arange(1, len(half) + 1)
    used = np.diff(start) > 0
    after[start[1:][used] - 1] = start[:-1][used]
    next = np.empty(len(tail), np.int32)
    next[half] = half[after]
    return next
