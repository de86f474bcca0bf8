"""Time reading and splitting: python -m benchmarks.formats [DATA_FOLDER]"""

import sys
import time
from pathlib import Path

import numpy as np
from scipy.spatial import Delaunay

from instances import read, split


def sparse_random(m: int, rng: np.random.Generator) -> tuple[int, np.ndarray]:
    """A random graph as dense as the Rome graphs."""
    n = round(m / 1.35)
    return n, rng.integers(0, n, (m, 2))


def mesh_with_chords(m: int, rng: np.random.Generator) -> tuple[int, np.ndarray]:
    """A Delaunay triangulation and 30 random edges. Little of it can be pruned before a test."""
    n = m // 3
    corners = Delaunay(rng.random((n, 2))).simplices
    sides = np.sort(np.vstack([corners[:, :2], corners[:, 1:], corners[:, ::2]]), axis=1)
    return n, np.vstack([np.unique(sides, axis=0), rng.integers(0, n, (30, 2))])


def main() -> None:
    split(2, [(0, 1)])  # compile before the clock runs
    for archive in sorted(Path(sys.argv[1]).glob("*.tar.gz")) if sys.argv[1:] else []:
        start = time.process_time()
        count = sum(1 for _ in read(archive))
        milliseconds = 1000 * (time.process_time() - start) / count
        print(f"{archive.name}: {count} graphs, {milliseconds:.2f} ms each")
    for family in (sparse_random, mesh_with_chords):
        for m in (1_000, 10_000, 30_000):
            n, edges = family(m, np.random.default_rng(0))
            start = time.process_time()
            k = split(n, edges).k
            print(f"{family.__name__}: {m} edges, k = {k}, {time.process_time() - start:.3f} s")


if __name__ == "__main__":
    main()
