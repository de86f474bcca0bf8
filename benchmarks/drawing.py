"""Time the drawings: python -m benchmarks.drawing DATA_FOLDER"""

import statistics
import sys
import time
from pathlib import Path

import networkx as nx

from bench.draw import svg
from instances import generate, read
from solvers import Instance, solve


def seconds(instance: Instance) -> float:
    solution = solve(instance, "single")
    start = time.process_time()
    svg(solution)
    return time.process_time() - start


def main() -> None:
    rome = [i for i in read(Path(sys.argv[1]) / "sets" / "rome.jsonl.gz") if i.n >= 95]
    seconds(rome[0])  # compile before the clock runs
    times = [seconds(instance) for instance in rome[:30]]
    print(f"30 Rome graphs: median {statistics.median(times):.2f} s, longest {max(times):.2f} s")
    for n in (1000, 9000):
        print(f"random_planar, n = {n}: {seconds(generate('random_planar', 1, n=n, k=8)):.1f} s")
    tree = Instance(2000, list(nx.random_labeled_tree(2000, seed=1).edges), [])
    print(f"random tree, n = 2000: {seconds(tree):.1f} s")


if __name__ == "__main__":
    main()
