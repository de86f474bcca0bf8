"""`bench list`: the generators and solvers, with their parameters."""

from __future__ import annotations

import json
import shutil
import textwrap
import typing
from typing import TYPE_CHECKING, Any

from bench.messages import printable

if TYPE_CHECKING:
    from solvers.registry import Registry


def command() -> None:
    """List the generators and the solvers, with their parameters."""
    from instances.generators import GENERATORS
    from solvers.registry import SOLVERS

    _print_registry("Generators", GENERATORS)
    print()
    _print_registry("Solvers", SOLVERS)


def _print_registry(title: str, registry: Registry) -> None:
    print(title)
    for name in registry.names():
        try:
            entry = registry.get(name)
            parameters = entry.parameters
        except Exception as error:  # one broken plug-in must not hide the others
            _print_item(f"  {name}", f"not available: {error}")
            continue
        problem = " [crossing number problem]" if entry.problem != "mei" else ""
        _print_item(f"  {name}", entry.summary + problem)
        for key, field in parameters.items():
            default = "" if field.is_required() else f" = {_word(field.default)}"
            _print_item(f"    {key}{default}", f"{field.description or ''} ({_values(field)})")


def _print_item(head: str, text: str) -> None:
    width = max(shutil.get_terminal_size((100, 24)).columns, 60)
    line = printable(f"{head:<27} {text.strip()}")
    print(textwrap.fill(line, width, subsequent_indent=" " * 28, break_on_hyphens=False))


def _word(value: Any) -> str:
    return value if isinstance(value, str) else json.dumps(value, default=str)


def _values(field: Any) -> str:
    """Say which values a parameter takes, such as `int, ≥ 1` or `strong | all`."""
    signs = {"ge": "≥", "gt": ">", "le": "≤", "lt": "<"}
    limits = [
        f"{sign} {getattr(limit, key):,.15g}"
        for limit in field.metadata
        for key, sign in signs.items()
        if isinstance(getattr(limit, key, None), int | float)
    ]
    return ", ".join([_type_name(field.annotation), *limits])


def _type_name(annotation: Any) -> str:
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is typing.Literal:
        return " | ".join(map(_word, arguments))
    if origin is typing.Annotated:
        return _type_name(arguments[0])
    if type(None) in arguments:
        return " | ".join(_type_name(part) for part in arguments if part is not type(None))
    return getattr(annotation, "__name__", str(annotation))
