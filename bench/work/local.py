"""Run tasks on this machine."""

from __future__ import annotations

import contextlib
from collections.abc import Generator, Iterable

from joblib import Parallel, delayed

from bench.records import Variant
from bench.sandbox.errors import Failure
from bench.sandbox.pool import Pool
from bench.work import steps
from bench.work.task import Emit, Setup, Task, run_task


def warm_up(pool: Pool, variants: Iterable[Variant], setup: Setup) -> None:
    """Compile the solvers in one worker, so that the others find them in the cache."""
    with pool.sandbox() as sandbox:
        for variant in variants:
            with contextlib.suppress(Failure):  # its rows will say so
                sandbox.call(steps.warm, variant, setup.limits)


def run_locally(
    tasks: Iterable[Task], setup: Setup, emit: Emit, pool: Pool, jobs: int
) -> Generator[None]:
    """Yield once for each finished task.

    joblib's threads only direct the workers of `pool`. Its own processes would not do, because
    none of them can be killed at a limit without failing the tasks of all others.
    """

    def run(task: Task) -> None:
        with pool.sandbox() as sandbox:
            run_task(task, setup, sandbox, emit)

    parallel = Parallel(jobs, backend="threading", batch_size=1, return_as="generator_unordered")
    return parallel(delayed(run)(task) for task in tasks)
