"""Results tables with known contents, for tests of the statistics, plots and report."""

import numpy as np
import pandas as pd

_DEFAULTS = {
    **{"family": "f", "instance": "a", "instance_hash": "0", "n": 10, "m": 20, "k": 2},
    **{"max_degree": 4, "variant": "mei", "problem": "mei", "seed": 0, "status": "ok"},
    **{"message": "", "crossings": 5, "crossings_ff": 0, "lower_bound": 3, "guarantee": 20},
    **{"guaranteed": False, "optimum": None, "crossing_number": None, "seconds": 0.01},
}


def rows(*changes: dict) -> pd.DataFrame:
    """Return a table with one row per dict, which says how it differs from a plain `ok` row."""
    table = pd.DataFrame([_DEFAULTS | change for change in changes])
    table["crossings"] = table["crossings"].where(table["status"] == "ok").astype("Int64")
    table["crossings_gf"] = table["crossings"] - table["crossings_ff"]
    table["solver"] = table["variant"].str.split("(").str[0]
    return table


def grid(families=("random",), variants=("fixed", "mei"), repeats=3) -> pd.DataFrame:
    """Return a grid of n and k. Variant number i takes the time n^(1 + i/2)·√k."""
    rng = np.random.default_rng(0)
    axes = [families, (100, 1000, 10000), (2, 8, 32), range(repeats)]
    base = pd.MultiIndex.from_product(axes, names=["family", "n", "k", "repeat"]).to_frame(False)
    base["instance"] = "g" + base.index.astype(str)
    base["max_degree"] = rng.integers(4, 30, len(base))
    base["lower_bound"] = rng.poisson(base["k"] * np.log(base["n"]) / 3)
    base["guarantee"] = base["lower_bound"] + base["max_degree"] * base["k"] * 6
    base["optimum"] = base["lower_bound"].where(base["k"] == 2)
    parts = []
    for place, variant in enumerate(variants):
        gf = base["lower_bound"] + rng.poisson(base["k"] / (1 + place))
        ff = rng.poisson(base["k"] ** 2 / 40)
        part = base.assign(variant=variant, solver=variant.split("(")[0], crossings=gf + ff)
        seconds = 1e-7 * base["n"] ** (1 + place / 2) * base["k"] ** 0.5
        parts.append(part.assign(crossings_gf=gf, crossings_ff=ff, seconds=seconds))
    table = pd.concat(parts).sort_index(kind="stable").reset_index(drop=True)
    table = table.assign(**{name: v for name, v in _DEFAULTS.items() if name not in table})
    return table.assign(guaranteed=table["solver"] == "mei")
