"""The parameters that tell a local search when to stop."""

import time
from typing import Annotated, TypeAlias

from pydantic import Field

from solvers.jit import compile_seconds

Effort: TypeAlias = Annotated[
    float,
    Field(ge=0, le=1e9, description="work as a multiple of the default; it counts no seconds"),
]
TimeLimit: TypeAlias = Annotated[
    float | None,
    Field(gt=0, description="seconds after which to stop early; results then vary"),
]

# A kernel returns after about this much work, so that a time limit or Ctrl-C can stop the search.
SLICE_WORK = 4_000_000


def clock() -> float:
    """Return seconds on a wall clock that stands still while kernels are compiled or loaded."""
    return time.perf_counter() - compile_seconds()
