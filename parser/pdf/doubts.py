"""Marks as unreadable the glyphs that damage may have changed, so that their calculations are listed, not judged."""

from bisect import bisect_left
from collections.abc import Iterable

from confere.parser.document import UNREADABLE
from confere.parser.pdf.excerpt import LOST_FONT
from confere.parser.pdf.page import Glyph

_LINE_REACH = 0.85
"""In type sizes: as far as a numerator or a script stands from its line, and short of the next line."""
_SIGN_REACH = 3.0
"""A glyph of a lost font may be a tall bracket or root sign."""


def mark_doubts(glyphs: list[Glyph], sound: Iterable[Glyph]) -> None:
    """No number stays on a line with a glyph that is not `sound`. Words do: a heading still parts elements."""
    known = set(map(_identity, sound))
    first = next((index for index, glyph in enumerate(glyphs) if _identity(glyph) not in known), len(glyphs))
    doubted = [glyph for glyph in glyphs if _identity(glyph) not in known]
    # A spreadsheet goes down the page more than once, so lines below the damage may lack what was drawn after it.
    doubted += [glyph for glyph in glyphs[:first] if doubted and glyph.baseline > doubted[0].baseline]
    lines = sorted({glyph.baseline for glyph in doubted})
    lost = sorted({glyph.baseline for glyph in glyphs if glyph.font == LOST_FONT})
    for glyph in glyphs:
        is_doubted = _is_near(glyph, lines, _LINE_REACH) or _is_near(glyph, lost, _SIGN_REACH)
        if glyph.font == LOST_FONT or (is_doubted and any(map(str.isnumeric, glyph.char))):
            glyph.char = UNREADABLE


def _is_near(glyph: Glyph, baselines: list[float], reach: float) -> bool:
    nearest = bisect_left(baselines, glyph.baseline - reach * glyph.size)
    return nearest < len(baselines) and baselines[nearest] < glyph.baseline + reach * glyph.size


def _identity(glyph: Glyph) -> tuple[str, float, float]:
    return glyph.char, glyph.left, glyph.baseline
