"""Measure what the framework costs per row, its memory, and what a second job gains.

python benchmarks/overhead.py [ROWS]...
"""

import argparse
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT))

# One solver is the worst case, since no other row shares the cost of the instance.
TINY = "instances: {{generator: nested, n: 8, k: 2, repeats: {}}}\nsolvers: fixed"
HEAVY = "instances: {generator: nested, n: 5000, k: 200, repeats: 400}\nsolvers: [single, mei]"
RUN = """
import resource, sys
from bench.run import run_config
run_config(sys.argv[1], sys.argv[2], int(sys.argv[3]), report=sys.argv[4] == "True")
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
"""


class Cost(NamedTuple):
    wall: float
    cpu: float  # of the run and all its workers
    megabytes: float  # the peak of the run's own process


def measure(config: str, jobs: int = 1, report: bool = False) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "config.yaml")
        path.write_text(config)
        command = [sys.executable, "-c", RUN, str(path), f"{folder}/out", str(jobs), str(report)]
        cpu, wall = _children_cpu(), time.perf_counter()
        peak = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
        cpu, wall = _children_cpu() - cpu, time.perf_counter() - wall
    return Cost(wall, cpu, int(peak) / 2 ** (20 if sys.platform == "darwin" else 10))


def _children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def bare_seconds(rows: int = 3000) -> float:
    """Return the time of one tiny row in a plain loop: generate, bound, solve, verify."""
    from instances import generate
    from solvers import Instance, lower_bound, solve, verify

    start = 0.0
    for seed in range(-1, rows):
        instance = generate("nested", seed, n=8, k=2)
        lower_bound(instance)
        verify(instance, solve(Instance(instance.n, instance.edges, instance.insert), "fixed"))
        start = start or time.process_time()  # the first round loads the kernels
    return (time.process_time() - start) / rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rows", nargs="*", type=int, default=[10_000, 100_000])
    parser.add_argument("--skip-jobs", action="store_true", help="leave out one job against two")
    options = parser.parse_args()

    measure(TINY.format(1))  # compiles, if need be
    start = measure(TINY.format(1))
    costs = {rows: measure(TINY.format(rows)) for rows in options.rows}
    reported = measure(TINY.format(max(options.rows)), jobs=2, report=True)
    bare = bare_seconds() * 1000  # last, as a child's peak memory starts from its parent's
    print(f"A run of one row takes {start.wall:.1f} s, and a row in a plain loop {bare:.2f} ms.")
    print("rows     ms per row  of it the framework  the same in CPU time  peak MB")
    for rows, cost in costs.items():
        wall, cpu = (cost.wall - start.wall) / rows * 1000, (cost.cpu - start.cpu) / rows * 1000
        print(
            f"{rows:<8} {wall:10.2f} {wall - bare:20.2f} {cpu - bare:21.2f} {cost.megabytes:8.0f}"
        )
    print(f"With two jobs and the report: {reported.wall:.0f} s, {reported.megabytes:.0f} MB.")
    if not options.skip_jobs:
        measure(HEAVY.replace("400", "1"))
        one, two = (measure(HEAVY, jobs).wall for jobs in (1, 2))
        print(f"CPU-bound grid: {one:.1f} s with one job, {two:.1f} s with two, {one / two:.2f}x.")


if __name__ == "__main__":
    main()
