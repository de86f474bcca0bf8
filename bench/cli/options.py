"""The options that several commands share."""

from pathlib import Path
from typing import Annotated, Any

import typer

Jobs = Annotated[
    int | None,
    typer.Option("--jobs", "-j", metavar="N", help="Worker processes. Default: one per core."),
]
Data = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="The folder that $DATA stands for in the config."),
]


def parse_settings(settings: list[str]) -> dict[str, Any]:
    """Return the parameters that `--set KEY=VALUE` options give."""
    from bench.config.document import scalar

    params: dict[str, Any] = {}
    for setting in settings:
        key, equals, value = (part.strip() for part in setting.partition("="))
        if not equals or not key:
            raise ValueError(f"--set takes KEY=VALUE, not {setting!r}")
        if key in params:
            raise ValueError(f"--set gives {key} twice")
        params[key] = scalar(value)
    return params
