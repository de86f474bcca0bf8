"""Write a file so that a reader sees either all of the new one or all of the old."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Iterator
from pathlib import Path
from typing import TextIO


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[TextIO]:
    """Yield a UTF-8 text file that takes the place of `path` once it is complete."""
    target = Path(os.path.realpath(path))
    # A device such as /dev/stdout is written to, never replaced.
    direct = path.exists() and not path.is_file()
    draft = path if direct else target.with_name(f".{target.name}.part")
    try:
        draft.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("w", encoding="utf-8", newline="") as file:
            yield file
        if not direct:
            draft.replace(target)
    except OSError as error:
        raise ValueError(f"cannot write {path}: {error.strerror}") from None
    finally:
        if not direct:
            with contextlib.suppress(OSError):
                draft.unlink()
