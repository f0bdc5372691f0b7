"""Reads the picture of a page into the same glyphs and strokes that a text layer gives. Needs the `ocr` extra.

The recogniser knows only lines of text. Where each character stands, and so every script and fraction, comes from
the ink itself.
"""

from contextlib import closing
from functools import cache

import pypdfium2 as pdfium

from confere.parser.pdf.ocr_image import Scan, level_scan, upside_down
from confere.parser.pdf.ocr_labels import Labelled, label
from confere.parser.pdf.ocr_levels import set_row
from confere.parser.pdf.ocr_marks import Inked, Mark, find_marks, united
from confere.parser.pdf.ocr_model import Guess, Recogniser
from confere.parser.pdf.ocr_rows import find_rows, is_tall
from confere.parser.pdf.page import Glyph, Page, Stroke
from confere.parser.pdf.shapes import distances

_PIXELS_PER_POINT = 300 / 72
_MOST_PIXELS = 20e6
_MOST_MARKS = 12_000
"""More than a page of small print holds: a photograph or a halftone."""
_TALL_SIGNS = "()[]{}√∫∑/|"

_recogniser = cache(Recogniser)


def recognise(sheet: pdfium.PdfPage, number: int) -> Page | None:
    """None when the page shows no legible type."""
    width, height = sheet.get_size()
    scale = min(_PIXELS_PER_POINT, (_MOST_PIXELS / max(width * height, 1)) ** 0.5)
    with closing(sheet.render(scale, draw_annots=False, may_draw_forms=False)) as bitmap:
        scan = level_scan(bitmap.to_numpy())
    if scan is None or not 0 < len((inked := find_marks(scan)).marks) <= _MOST_MARKS:
        return None
    if (confidence := _confidence(scan, inked)) < 0.9:
        turned = upside_down(scan)
        if _confidence(turned, turned_ink := find_marks(turned)) > confidence:
            scan, inked = turned, turned_ink
    glyphs = [glyph for row in find_rows(inked.marks, inked.strokes, scan.em) for glyph in _read_row(row, scan.em)]
    if not any(glyph.char.isalnum() for glyph in glyphs):
        return None
    rows, columns = scan.ink.shape
    return Page(
        number,
        columns / scale,
        rows / scale,
        [_in_points(glyph, scale) for glyph in glyphs],
        [Stroke._make(value / scale for value in stroke) for stroke in inked.strokes],
        [(left / scale, top / scale, right / scale, bottom / scale) for left, top, right, bottom in inked.figures],
        quarter_turns=scan.quarter_turns,
        ocr=True,
    )


def _guesses(row: list[Mark], em: float) -> list[Guess]:
    whole = united(row)
    return [guess._replace(x=guess.x + whole.left) for guess in _recogniser().read(whole.ink, 0.9 * em)]


def _confidence(scan: Scan, inked: Inked) -> float:
    """How well a few of the longest rows read."""
    rows = [row[:30] for row in sorted(find_rows(inked.marks, inked.strokes, scan.em), key=len)[-4:]]
    guesses = [guess.confidence for row in rows for guess in _guesses(row, scan.em)]
    return sum(guesses) / max(len(guesses), sum(map(len, rows)) * 0.8, 1)


def _read_row(row: list[Mark], em: float) -> list[Glyph]:
    if len(row) == 1 and is_tall(row[0], em):
        look = distances(row[0].shape(), measured=False)
        return set_row([Labelled(min(_TALL_SIGNS, key=look.__getitem__), row[0])], em)
    if all(max(mark.width, mark.height) < 0.1 * em for mark in row):
        return []
    return set_row(label(row, _guesses(row, em), em), em)


def _in_points(glyph: Glyph, scale: float) -> Glyph:
    measures = (glyph.left, glyph.top, glyph.right, glyph.bottom, glyph.baseline, glyph.size)
    left, top, right, bottom, baseline, size = (value / scale for value in measures)
    return Glyph(glyph.char, left, top, right, bottom, baseline, size)
