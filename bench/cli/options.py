"""The options that several commands share."""

from pathlib import Path
from typing import Annotated

import typer

Jobs = Annotated[
    int | None,
    typer.Option("--jobs", "-j", metavar="N", help="Worker processes. Default: one per core."),
]
Data = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="The folder that $DATA stands for in the config."),
]
