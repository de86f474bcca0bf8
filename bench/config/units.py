"""Durations and sizes, as people write them."""

from __future__ import annotations

import re
from typing import Any

_SECONDS = {"": 1, "ms": 0.001, "s": 1, "sec": 1, "m": 60, "min": 60, "h": 3600, "d": 86400}
_MEGABYTES = {"": 1, "m": 1, "mb": 1, "mib": 1, "g": 1024, "gb": 1024, "gib": 1024}
_MAX_PLAIN_MEGABYTES = 10_000_000  # a larger number was surely meant as bytes


def seconds(value: Any) -> float:
    """Return a duration in seconds.

    >>> seconds(60), seconds("2 min"), seconds("500ms")
    (60.0, 120.0, 0.5)
    """
    return _quantity(value, _SECONDS, "a duration such as 60, 90s, 5min or 2h")


def megabytes(value: Any) -> float:
    """Return a size in MB of 2²⁰ bytes.

    >>> megabytes(500), megabytes("2GB"), megabytes("1.5 GiB")
    (500.0, 2048.0, 1536.0)
    """
    size = _quantity(value, _MEGABYTES, "a size such as 500MB or 2GB")
    if size > _MAX_PLAIN_MEGABYTES:
        raise ValueError(f"{value} would be counted in MB; write a size such as 500MB or 2GB")
    return size


def _quantity(value: Any, units: dict[str, Any], expected: str) -> float:
    match = re.fullmatch(r"(\d*\.?\d+(?:e[-+]?\d\d?)?)\s*([a-z]*)", str(value).strip().lower())
    if not match or match[2] not in units or float(match[1]) == 0:
        raise ValueError(f"expected {expected}, above zero, not {value!r}")
    return float(match[1]) * units[match[2]]
