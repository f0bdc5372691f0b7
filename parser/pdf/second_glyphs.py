"""Glyphs for the second reader, which knows a character's code and advance but not its shape.

The height of the ink is guessed from the character. What only a shape could tell is marked unreadable.
"""

import math
import re
import unicodedata
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from pdfminer.pdffont import PDFUnicodeNotDefined

from confere.parser.document import UNREADABLE
from confere.parser.pdf.glyph_accents import join_accents
from confere.parser.pdf.glyph_codes import is_bold, plain
from confere.parser.pdf.page import Glyph
from confere.parser.pdf.source_frame import Frame, Matrix, compose

_GREATEST_TILT = 0.06
_OVERPRINT_REACH = 0.09
_WIDEST_SPACE = 0.42
"""In ems. Outside a typewriter font, a wider space is a glyph that its producer could not name."""
_FALSELY_MAPPED = re.compile(r"^TTE?[0-9A-F]{2,}|^MSTT|^T\d", re.IGNORECASE)
_INKS = {
    "acemnorsuvwxzαεικνοπστυω:": (0.0, 0.46),
    "gpqyçγημρχφς;": (-0.21, 0.46),
    "jβζξϕψQÇ()[]{}|/": (-0.21, 0.72),
    ".": (0.0, 0.11),
    ",": (-0.14, 0.11),
    "=≈≅": (0.14, 0.4),
    "+×<>≤≥±÷": (0.02, 0.52),
    "-−–—·⋅∙": (0.22, 0.32),
    "'′’\"″°º²³¹*´`ˆ^˜~¨¯": (0.45, 0.7),
    "¸_": (-0.2, 0.0),
    "√": (-0.05, 0.9),
}
"""Bottom and top, in ems above the baseline."""


class Letter(NamedTuple):
    char: str
    """Empty for a space."""
    font: str
    advance: float
    matrix: Matrix
    """From ems to user space."""
    hidden: bool

    @property
    def turns(self) -> int | None:
        """The quarter turns that its baseline makes anticlockwise; None if it slants."""
        quarters = math.atan2(self.matrix[1], self.matrix[0]) / (math.pi / 2)
        return round(quarters) % 4 if abs(quarters - round(quarters)) * math.pi / 2 < _GREATEST_TILT else None


def letter_of(font: Any, code: int, matrix: Matrix, hidden: bool) -> Letter:
    name = re.sub(r"^[A-Z]{6}\+", "", str(getattr(font, "basefont", font.fontname)))
    advance = float(font.char_width(code))
    text = _stated(font, code, name)
    char = plain(text or chr(code), name, not text)
    is_unnamed = not char and advance > _WIDEST_SPACE and advance != font.char_width(ord("i"))
    if is_unnamed or (char and _FALSELY_MAPPED.search(name) and not font.unicode_map):
        char = UNREADABLE
    return Letter(char, name, advance, matrix, hidden)


def _stated(font: Any, code: int, name: str) -> str:
    """Where a maths font's own map is silent, pdfminer would guess from the slot, and "²" would read "1"."""
    try:
        return str(
            font.unicode_map.get_unichr(code) if font.unicode_map and "math" in name.lower() else font.to_unichr(code)
        )
    except (KeyError, PDFUnicodeNotDefined):
        return ""


def glyphs_of(letters: list[Letter], frame: Frame) -> list[Glyph]:
    """`letters` all stand upright in the frame."""
    glyphs: list[Glyph] = []
    struck: dict[tuple[str, int], list[Glyph]] = {}
    for char, font, advance, matrix, _ in letters:
        along, _, _, upward, left, baseline = compose(matrix, frame.matrix)
        size = round(abs(upward), 2)
        bottom, top = (baseline - level * size for level in _ink(char))
        glyph = Glyph(char, left, top, left + advance * along, bottom, baseline, size, font, is_bold(font))
        if not char or size < 1 or not frame.shows((left, top, glyph.right, bottom)):
            continue
        nearby = (other for line in (-1, 0, 1) for other in struck.get((char, round(baseline) + line), ()))
        if first := next((other for other in nearby if abs(other.left - left) < _OVERPRINT_REACH * size), None):
            first.bold = True
        else:
            struck.setdefault((char, round(baseline)), []).append(glyph)
            glyphs.append(glyph)
    inks = np.array([(glyph.left, glyph.top, glyph.right, glyph.bottom) for glyph in glyphs]).reshape(-1, 4)
    return join_accents(glyphs, [glyph.char for glyph in glyphs], inks)


@cache
def _ink(char: str) -> tuple[float, float]:
    if char and unicodedata.combining(char[0]):
        return 0.5, 0.7
    return next((ink for chars, ink in _INKS.items() if char[:1] in chars), (0.0, 0.69))
