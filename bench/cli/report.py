"""`bench report`: write a run's report again."""

from pathlib import Path
from typing import Annotated

import typer


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder of a run.")],
) -> None:
    """Write report.html, its figures and its tables for a run, finished or not."""
    from bench.report import write_report

    typer.echo(write_report(folder))
