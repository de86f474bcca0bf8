"""The time by which the solver must answer."""

import math

from solvers.effort import clock


class OutOfTime(Exception):
    """The deadline has passed. The solver catches this and answers with what it has."""


class Deadline:
    """A moment `seconds` of wall time from now, compiling aside; with None it never comes."""

    def __init__(self, seconds: float | None = None) -> None:
        self._end = math.inf if seconds is None else clock() + seconds

    @property
    def left(self) -> float:
        """The seconds that remain, negative once it has passed."""
        return self._end - clock()

    def check(self) -> None:
        """Raise OutOfTime if the deadline has passed."""
        if self.left <= 0:
            raise OutOfTime
