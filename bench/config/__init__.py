"""Read and validate the YAML config of an experiment."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from pydantic import ValidationError

from bench.config.document import Document, Place
from bench.config.model import Settings, Tolerance, UnknownKey

__all__ = ["Config", "load_config"]

DATA_VARIABLE = "MEI_BENCH_DATA"
_DEFAULT_DATA = "../../shared/data"  # beside the checkout, seen from configs/


@dataclass(frozen=True)
class Config:
    """A config whose keys and types are valid. `bench.plan` checks what it names."""

    settings: Settings
    document: Document
    data: Path  # the folder that $DATA stands for

    @property
    def name(self) -> str:
        return self.settings.name

    @property
    def path(self) -> Path:
        return self.document.path

    @property
    def folder(self) -> Path:
        """The folder that the config's paths start from."""
        return self.path.absolute().parent

    @property
    def tolerance(self) -> Tolerance:
        return self.settings.tolerance

    @property
    def baseline(self) -> Path | None:
        return self.resolve(self.settings.baseline) if self.settings.baseline else None

    def resolve(self, path: str) -> Path:
        """Return the file that a path in the config means."""
        path = path.replace("\\", "/")  # a config written on Windows runs anywhere
        if in_data := re.fullmatch(r"\$(?:DATA|\{DATA\})(?:/+(.*))?", path):
            return self.data / (in_data[1] or "")
        return self.folder / os.path.expanduser(path)

    @contextmanager
    def at(self, *place: str | int) -> Iterator[None]:
        """Put the file and the line of `place` before the message of any ValueError."""
        try:
            yield
        except ValidationError as error:
            raise _explain(error, self.document, place) from None
        except ValueError as error:
            key = (error.key,) if isinstance(error, UnknownKey) else ()
            raise self.document.error((*place, *key), error) from None


def load_config(path: str | os.PathLike[str], data: str | os.PathLike[str] | None = None) -> Config:
    """Read a config, or raise a ValueError that names the line at fault.

    `data` is the folder that `$DATA` stands for in it.
    """
    document = Document(Path(path))
    if not isinstance(document.value, dict):
        raise document.error((), "a config is a mapping with the keys `instances` and `solvers`")
    given = {key: value for key, value in document.value.items() if value is not None}
    try:
        settings = Settings.model_validate({"name": document.path.stem, **given})
    except ValidationError as error:
        raise _explain(error, document, ()) from None
    if data := data or os.environ.get(DATA_VARIABLE):
        folder = Path(os.path.expanduser(data)).absolute()
    else:
        folder = document.path.absolute().parent / os.path.expanduser(
            settings.data or _DEFAULT_DATA
        )
    return Config(settings, document, folder.resolve())


def _explain(error: ValidationError, document: Document, around: Place) -> ValueError:
    """Turn the first of pydantic's complaints into one plain sentence."""
    first = error.errors()[0]
    place = (*around, *first["loc"])
    key = next((part for part in reversed(place) if isinstance(part, str)), "config")
    cause = first.get("ctx", {}).get("error")
    if isinstance(cause, UnknownKey):
        return document.error((*place, cause.key), cause)
    if first["type"] == "missing":
        return document.error(place, f"the key {key!r} is missing")
    if first["type"] == "too_short":
        return document.error(place, f"{key}: the list is empty")
    if cause is None:
        cause = f"{first['msg'].replace('Input should', 'should')}, not {first['input']!r:.80}"
    return document.error(place, f"{key}: {cause}")
