"""One page as the layout code sees it, whether its glyphs came from PDFium, pdfplumber or OCR.

Coordinates are points from the top left, y downwards, with the page turned so that its text reads upright.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from confere.parser.document import Box, Gap


@dataclass(slots=True)
class Glyph:
    """`left` and `right` span the advance; `top` and `bottom` hug the ink. `size` is the type size as seen."""

    char: str
    left: float
    top: float
    right: float
    bottom: float
    baseline: float
    size: float
    font: str = ""
    bold: bool = False


class Stroke(NamedTuple):
    """A drawn straight segment or thin rectangle: a fraction bar, a border, an underline, part of a radical."""

    x0: float
    y0: float
    x1: float
    y1: float
    thickness: float


@dataclass(slots=True)
class Page:
    number: int
    width: float
    height: float
    glyphs: list[Glyph] = field(default_factory=list)
    strokes: list[Stroke] = field(default_factory=list)
    pictures: list[Box] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    quarter_turns: int = 0
    """Clockwise turns that were applied to the page as shown to set its text upright."""
    ocr: bool = False
    texts: int = 0
    """How many runs of text the reader met, whether or not they gave a glyph."""
    partial: bool = False
    """It has a gap for the whole page, yet some of it was read."""
    broken: bool = False
    """Text of it is lost, which may have held a heading or a declaration."""

    def shown(self, box: Box) -> Box:
        """The same box on the page as a viewer shows it."""
        left, top, right, bottom = box
        width, height = self.width, self.height
        for _ in range(self.quarter_turns):
            left, top, right, bottom = top, width - right, bottom, width - left
            width, height = height, width
        return left, top, right, bottom
