"""`bench generate`: write generated instances for use in other tools."""

import json
from typing import Annotated

import typer

from bench.cli.options import parse_settings
from bench.messages import counted, printable


def command(
    generator: Annotated[str, typer.Argument(metavar="GENERATOR", help="A generator from `list`.")],
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="KEY=VALUE", help="A parameter of the generator."),
    ] = None,
    # Text, since a Path would lose the closing slash that marks a folder.
    out: Annotated[
        str | None,
        typer.Option(
            metavar="PATH",
            help="A .json, .jsonl or .graphml file, also with .gz, or a folder. "
            "Default: one line of JSON per instance on standard output.",
        ),
    ] = None,
    format: Annotated[
        str | None,
        typer.Option(metavar="json|graphml", help="For the files in a folder. Default: json."),
    ] = None,
    seed: Annotated[int, typer.Option(min=0, metavar="N", help="The first instance's seed.")] = 0,
    repeats: Annotated[
        int, typer.Option(min=1, metavar="N", help="How many instances, with consecutive seeds.")
    ] = 1,
) -> None:
    """Generate instances, and write them as JSON or GraphML."""
    from instances import generate, write
    from instances.generators import check_parameters

    params = parse_settings(settings or [])
    check_parameters(generator, params)
    instances = (generate(generator, seed + i, **params) for i in range(repeats))
    if out:
        print(printable(f"wrote {counted(write(instances, out, format), 'instance')} to {out}"))
    elif format not in (None, "json"):
        raise ValueError(f"--format {format} needs --out; standard output takes JSON only")
    else:
        for instance in instances:
            print(json.dumps(instance.to_dict(), separators=(",", ":")))
