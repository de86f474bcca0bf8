"""The shared instance sets and reference values, where they lie beside the checkout."""

import csv
import functools
import gzip
import json
from pathlib import Path

import pytest

from solvers import Instance

SETS = ("tiny", "rome", "north", "nested", "known")


def data_dir():
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public data is not in ../shared/data")
    return folder


@functools.cache
def load_set(name):
    with gzip.open(data_dir() / "sets" / f"{name}.jsonl.gz", "rt") as lines:
        return [Instance.from_dict(json.loads(line)) for line in lines]


@functools.cache
def reference():
    with open(data_dir() / "reference.csv", newline="") as lines:
        return {
            (row.pop("set"), row.pop("name")): {key: int(x) for key, x in row.items() if x}
            for row in csv.DictReader(lines)
        }
