"""Time and peak memory of `mei` on a million vertices, on Linux: python -m benchmarks.million"""

import multiprocessing
import re
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks.tables import print_table
from instances import generate
from solvers import Instance, solve, verify

N, K = 1_000_000, 32


def measure(edges: np.ndarray) -> tuple[str, str]:
    solve(Instance(2, [(0, 1)], [(0, 1)]))  # load the kernels before the clock runs
    pairs = np.random.default_rng(0).choice(N, (K, 2), replace=False)
    start = time.perf_counter()
    solution = solve(Instance(N, edges, pairs))
    seconds = time.perf_counter() - start
    verify(solution.instance, solution)
    (peak,) = re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
    return f"{seconds:.2f}", f"{int(peak) / 1024:,.0f}"


def main() -> None:
    order = np.random.default_rng(0).permutation(N)
    graphs = {
        "path": np.stack([order[:-1], order[1:]], axis=1),
        "star": np.stack([order[1:], np.full(N - 1, order[0])], axis=1),
        "triangulation": generate("random_planar", n=N, k=0, density=1).edges,
    }
    with ProcessPoolExecutor(
        1, multiprocessing.get_context("spawn"), max_tasks_per_child=1
    ) as pool:
        rows = [[name, *pool.submit(measure, edges).result()] for name, edges in graphs.items()]
    print_table(["G", "seconds", "peak MB of the process"], rows)


if __name__ == "__main__":
    main()
