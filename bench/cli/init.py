"""`bench init`: write a starter config."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from bench.messages import printable

_DEFAULT = Path("experiment.yaml")


def command(
    file: Annotated[Path, typer.Argument(metavar="[FILE]", help="Where to write it.")] = _DEFAULT,
) -> None:
    """Write a small config to start from."""
    from importlib.resources import files

    if file.is_dir() or not file.suffix:
        file /= _DEFAULT
    file.parent.mkdir(parents=True, exist_ok=True)
    try:
        with file.open("xb") as stream:
            stream.write(files("bench").joinpath("starter.yaml").read_bytes())
    except FileExistsError:
        raise ValueError(f"{file} exists already; name another file") from None
    print(printable(f"Wrote {file}. Run it with: mei-bench run {shlex.quote(str(file))}"))
