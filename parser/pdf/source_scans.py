"""Tells the text that a page shows but does not yield: scans, type turned into curves, and text set sideways."""

import re

from confere.parser.document import Box, Gap, Place
from confere.parser.pdf import reasons
from confere.parser.pdf.page import Page

_MARGIN = 0.1
"""The share of the page, on each side, where signing services and scanners stamp real text."""
_FEW_GLYPHS = 20
_MANY_LETTERS = 30
_FEWEST_IN_A_ROW = 4
_CALCULATION = re.compile(r"\d ?[+×x*/·⋅−-] ?[\d.,]+\)? ?= ?-?\d|(\d+[.,]\d+\D{0,3}){12}")


def note_sideways(page: Page, text: str, box: Box) -> None:
    if _CALCULATION.search(text):
        page.gaps.append(Gap(Place(page.number, page.shown(box)), reasons.SIDEWAYS))


def lacks_text(page: Page, lettering: list[Box]) -> bool:
    """Whether the body of the page is a picture or curves. `lettering` lists the outlines that look like type."""
    covered = sum((right - left) * (bottom - top) for left, top, right, bottom in page.pictures)
    covered /= max(page.width * page.height, 1)
    if covered < 0.15 and len(lettering) < (_MANY_LETTERS if page.glyphs else _FEWEST_IN_A_ROW):
        return False
    if page.ocr or not page.glyphs:
        return True
    inner = sum(
        _MARGIN < glyph.left / page.width < 1 - _MARGIN and _MARGIN < glyph.baseline / page.height < 1 - _MARGIN
        for glyph in page.glyphs
    )
    return (inner < _FEW_GLYPHS and covered > 0.6) or len(lettering) > max(_MANY_LETTERS, 2 * inner)


def lettered_areas(lettering: list[Box]) -> list[Box]:
    """The boxes around words and formulas drawn as curves. They are pictures, as far as reading goes."""
    areas: list[tuple[Box, int]] = []
    for box in lettering:
        left, top, right, bottom = box
        if areas:
            (x0, y0, x1, y1), count = areas[-1]
            reach = 1.5 * (bottom - top)
            if left - reach < x1 and x0 < right + reach and top - reach < y1 and y0 < bottom + reach:
                areas[-1] = (min(left, x0), min(top, y0), max(right, x1), max(bottom, y1)), count + 1
                continue
        areas.append((box, 1))
    return [box for box, count in areas if count >= _FEWEST_IN_A_ROW]
