"""`bench draw`: turn a certificate into a picture."""

import warnings
from pathlib import Path
from typing import Annotated

import typer

from bench.messages import printable, say


def command(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A solution, as JSON.")],
    out: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="PATH",
            help="An .svg, .png, .pdf or .graphml file; may be repeated. Default: FILE as .svg.",
        ),
    ] = None,
    labels: Annotated[bool, typer.Option(help="Show the vertices' labels.")] = True,
    legend: Annotated[bool, typer.Option(help="Show the name and a key below.")] = True,
) -> None:
    """Draw a solution, or export its planarization with coordinates."""
    from bench.draw import draw
    from instances.formats.json_text import parse_json
    from instances.formats.text import read_text
    from solvers import InvalidSolution, Solution

    text = read_text(file)
    try:
        solution = Solution.from_dict(parse_json(text))
        for path in out or [file.with_suffix(".svg")]:
            if path.exists() and path.samefile(file):
                raise ValueError("the picture would replace it; choose another --out")
            with warnings.catch_warnings(record=True) as caught:
                draw(solution, path, labels=labels, legend=legend)
            for warning in caught:
                say(f"note: {warning.message}")
            print(printable(str(path)))
    except InvalidSolution as error:
        say(f"{file}: invalid, not drawn: {error}")
        raise typer.Exit(1) from None
    except ValueError as error:
        raise ValueError(f"{file}: {error}") from None
