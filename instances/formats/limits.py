"""The sizes past which input is refused, all set well above real use."""

MAX_FILE_BYTES = 512 * 2**20
MAX_ARCHIVE_BYTES = 16 * 2**30
MAX_ARCHIVE_MEMBERS = 1_000_000
MAX_ARCHIVE_DEPTH = 3
MAX_VERTICES = 5_000_000
MAX_EDGES = 15_000_000
MAX_NESTING = 100


def check_limit(amount: float, limit: int, what: str) -> None:
    """Raise ValueError if ``amount`` of ``what`` is more than ``limit``."""
    if amount > limit:
        raise ValueError(f"exceeds the limit of {limit:,} {what}")


def check_nesting(depth: int) -> None:
    """Raise ValueError if brackets or elements lie too deep inside each other."""
    check_limit(depth, MAX_NESTING, "levels of nesting")
