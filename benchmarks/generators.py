"""CPU time to generate large instances: python -m benchmarks.generators [N]"""

import sys
import time
from typing import Any

from instances import generate

CASES: list[tuple[str, dict[str, Any]]] = [
    ("random_planar", {}),
    ("random_planar", {"density": 1, "pairs": "far"}),
    ("random_planar", {"density": 1, "degree_cap": 8}),
    ("nested", {"shape": "bushy"}),
    ("nested", {"shape": "chain"}),
]


def main() -> None:
    n = int(sys.argv[1]) if sys.argv[1:] else 10**6
    for name, params in CASES:
        generate(name, **params)  # compile before the clock runs
        start = time.process_time()
        label = generate(name, n=n, k=32, **params).name
        print(f"{label}: {time.process_time() - start:.1f} s", flush=True)


if __name__ == "__main__":
    main()
