"""The two ways in which a call in a worker goes wrong."""

from __future__ import annotations

_MAX_MESSAGE = 500


class Failure(Exception):
    """Something that costs one row: a solver raised, crashed, passed a limit or was wrong."""

    def __init__(self, status: str, message: str) -> None:
        super().__init__(status, message)
        self.status = status
        text = " ".join(message.replace("\0", " ").split()).encode(errors="replace").decode()
        self.message = text if len(text) <= _MAX_MESSAGE else text[: _MAX_MESSAGE - 1] + "…"


class Abort(ValueError):
    """Something that is no solver's fault, so it ends the run and is recorded in no row."""
