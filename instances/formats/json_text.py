"""JSON with a limit on nesting, and errors that name the line."""

import json
import re
from typing import Any

import numpy as np

from instances.formats import limits

_STRING = r'"(?:[^"\\\n]++|\\.)*+"?'
_STRINGS = re.compile(_STRING)
_COMMENTS = re.compile(rf"({_STRING})|//.*|#.*|/\*(?s:.*?)(?:\*/|\Z)")
_TRAILING_COMMAS = re.compile(rf"({_STRING})|,(?=\s*+[\]}}])")
_BRACKET_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[{]}"))


def parse_json(text: str) -> Any:
    """Parse JSON, allowing comments and trailing commas. A repeated key is a ValueError.

    >>> parse_json('{"n": 4, /* vertices */ }')
    {'n': 4}
    """
    _check_nesting(text)
    try:
        return _DECODER.decode(text)
    except json.JSONDecodeError:
        text = _TRAILING_COMMAS.sub(_blank, _COMMENTS.sub(_blank, text))
    _check_nesting(text)
    try:
        return _DECODER.decode(text)
    except json.JSONDecodeError as error:
        line = f"line {error.lineno}, " if "\n" in text else ""
        raise ValueError(f"{line}column {error.colno}: not valid JSON: {error.msg}") from None


def _check_nesting(text: str) -> None:
    bare = _STRINGS.sub("", text).encode("ascii", "ignore")
    steps = np.frombuffer(bare.translate(_BRACKET_STEPS, _NOT_BRACKETS), np.int8)
    limits.check_nesting(int(steps.cumsum(dtype=np.int32).max(initial=0)))


def _blank(match: re.Match[str]) -> str:
    """Keep a string, and overwrite anything else so that positions stay the same."""
    return match[1] or re.sub(".", " ", match[0])


def _object(items: list[tuple[str, Any]]) -> dict[str, Any]:
    record: dict[str, Any] = {}
    for key, value in items:
        if key in record:
            raise ValueError(f"the JSON key {key!r} is repeated")
        record[key] = value
    return record


def _number(word: str) -> float:
    """JSON has one kind of number, and some programs write every 12 as 12.0."""
    number = float(word)
    return int(number) if number.is_integer() and abs(number) < 2**53 else number


_DECODER = json.JSONDecoder(object_pairs_hook=_object, parse_float=_number)
