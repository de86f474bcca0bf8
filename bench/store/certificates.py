"""Take the solution of a row out of the store."""

from __future__ import annotations

import os
import zlib
from typing import Any

from bench.packing import unpack_drawing, unpack_instance
from bench.store.database import last_run, planned, reading
from solvers import Solution, verify

_NAMES = ("family", "instance", "variant", "seed")


def read_solution(folder: str | os.PathLike[str], row: Any) -> Solution:
    """Return the solution of a row of the folder's table, verified once more."""
    fields = _fields(row)
    family, name, label = (str(fields[key]) for key in _NAMES[:3])
    what = f"the row of {label} on {name}"
    with reading(folder) as database:
        variant = next((v for v in last_run(database)[1] if v.label == label), None)
        instances = [pair for pair in planned(database, name) if pair[0].family == family]
        found = None
        if variant and instances:
            ((recipe, facts),) = instances
            content = facts.hash if facts else recipe.key
            if facts and fields.get("instance_hash", content) != content:
                raise ValueError(f"{what} is from before that instance changed in {folder}")
            found = database.execute(
                "SELECT status, message, bound, certificate,"
                " (SELECT packed FROM instances WHERE recipe = ?)"
                " FROM results WHERE instance = ? AND seed = ? AND hash = ? AND variant = ?",
                (recipe.key, name, int(fields["seed"]), content, variant.key),
            ).fetchone()
    if not (variant and found):
        raise ValueError(f"{folder} does not have {what} with seed {fields['seed']}")
    status, message, bound, certificate, packed = found
    if status != "ok":
        raise ValueError(f"{what} has no solution: its status is {status} ({message})")
    if certificate is None or packed is None:
        raise ValueError(f"{what} has no certificate; run the config with `certificates: true`")
    try:
        instance, drawing = unpack_instance(packed), unpack_drawing(certificate)
    except zlib.error:
        raise ValueError(f"{folder}: the certificate of {what} is damaged") from None
    solution = Solution(instance, drawing, variant.problem, bound)
    verify(instance, solution)
    return solution


def _fields(row: Any) -> dict[str, Any]:
    if hasattr(row, "columns") and len(row) == 1:
        row = row.iloc[0]
    is_row = hasattr(row, "keys") and not hasattr(row, "columns")
    fields = row._asdict() if hasattr(row, "_asdict") else dict(row) if is_row else {}
    if not all(key in fields for key in _NAMES):
        raise ValueError(f"expected one row of the table, with the columns {', '.join(_NAMES)}")
    return fields
