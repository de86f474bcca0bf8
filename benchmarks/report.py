"""Measure the time and size of the report on a large run.

python benchmarks/report.py FOLDER [--rows N]

The run is kept in FOLDER, so that a second call measures only the report.
"""

import argparse
import os
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# Each repeat is 2 families x 9 grid points x 4 solvers.
ROWS_PER_REPEAT = 72
CONFIG = """\
instances:
  - {{generator: random_planar, n: [20, 40, 80], k: [2, 4, 8], repeats: {0}}}
  - {{generator: nested, n: [20, 40, 80], k: [2, 4, 8], repeats: {0}}}
solvers: [fixed, single, mei, {{name: mei, routing: sequential}}]
"""


def bench(*arguments: object) -> None:
    command = [sys.executable, "-m", "bench", *map(str, arguments)]
    subprocess.run(command, cwd=ROOT, stdout=subprocess.DEVNULL, check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--rows", type=int, default=100_000)
    options = parser.parse_args()
    folder, repeats = options.folder.resolve(), -(-options.rows // ROWS_PER_REPEAT)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "large.yaml").write_text(CONFIG.format(repeats))
    bench("run", folder / "large.yaml", "--out", folder)  # its report compiles the drawing code

    cpu, wall = sum(os.times()[2:4]), time.perf_counter()
    bench("report", folder)
    cpu, wall = sum(os.times()[2:4]) - cpu, time.perf_counter() - wall
    size = (folder / "report.html").stat().st_size / 1e6
    print(f"{repeats * ROWS_PER_REPEAT:,} rows: {wall:.1f} s ({cpu:.1f} s of CPU), {size:.1f} MB")


if __name__ == "__main__":
    main()
