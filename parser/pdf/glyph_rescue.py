"""Finds the glyphs that PDFium leaves out of its text page.

Word maps the glyphs that it cannot name to a space, and printer drivers put a letter or digit in the space's slot.
PDFium keeps one space of each run of them, so "100" would read "10". Of the objects that share one ActualText, as the
pieces of a tall bracket may, it keeps the first. What is lost is read from a picture of its object.
"""

import ctypes
from typing import Any

import numpy as np
import pypdfium2.raw as raw

from confere.parser.document import UNREADABLE, Box
from confere.parser.pdf import source_calls as calls
from confere.parser.pdf.font_probe import rendered
from confere.parser.pdf.page import Glyph
from confere.parser.pdf.shape_features import loose_shape
from confere.parser.pdf.shape_verdict import recognised
from confere.parser.pdf.shapes import distances
from confere.parser.pdf.source_calls import Handle
from confere.parser.pdf.source_frame import Frame, Matrix, compose, moved

_PIXELS_PER_EM = 56
# In ems.
_WIDEST_OBJECT = 150
_SMALLEST_HOLE = 0.16
_BEARING = 0.05


def rescue(glyphs: list[Glyph], objects: list[tuple[Handle, Matrix]], frame: Frame, document: Any) -> list[Glyph]:
    """Add what these text objects draw beyond `glyphs`. Each comes with the matrix from its space to the page's."""
    floats, to_floats = calls.outputs(ctypes.c_float, 6)
    known = None
    found: list[tuple[int, Glyph]] = []
    for item, outer in objects:
        calls.object_bounds(item, *to_floats[:4])
        box = moved(floats.tolist()[:4], outer)
        if min(box[2] - box[0], box[3] - box[1]) < 0.2 or not frame.shows(box):
            continue
        calls.object_matrix(item, to_floats[0])
        along, tilt, _, upward, origin, baseline = compose(floats.tolist(), outer)
        calls.text_size(item, to_floats[0])
        size = -upward * floats[0]
        if size < 1 or abs(tilt) > 0.02 * along or box[2] - box[0] > _WIDEST_OBJECT * size:
            continue
        if known is None:
            known = np.array([(glyph.left, glyph.right, glyph.baseline) for glyph in glyphs]).reshape(-1, 3)
        line = np.flatnonzero(np.abs(known[:, 2] - baseline) < 0.1 * size)
        spans = known[line, :2]
        if _uncovered(box, spans) > min(_SMALLEST_HOLE * size, 0.8 * (box[2] - box[0])):
            lost = _read(_picture(document, item, outer, size), box, baseline, size, spans)
            if lost and lost[0].left < box[0] < origin + size / 2:
                # The pieces of a tall bracket line up by their origins, not by their ink.
                lost[0].left = origin
            # Each goes after the glyph on its left, as it was drawn.
            found += [(int(line[spans[:, 0] < glyph.left].max(initial=-1)), glyph) for glyph in lost]
    if not found:
        return glyphs
    placed = [*enumerate(glyphs), *((after if after >= 0 else _before(glyph, glyphs), glyph) for after, glyph in found)]
    return [glyph for _, glyph in sorted(placed, key=lambda pair: pair[0])]


def _before(glyph: Glyph, glyphs: list[Glyph]) -> int:
    """The place just ahead of the glyph's line, or the end if it has the line to itself."""
    line = (n for n, other in enumerate(glyphs) if abs(other.baseline - glyph.baseline) < 0.1 * glyph.size)
    return next(line, len(glyphs)) - 1


def _uncovered(box: Box, spans: np.ndarray) -> float:
    """The longest stretch of the box that no span covers."""
    spans = spans[(spans[:, 1] > box[0]) & (spans[:, 0] < box[2])]
    return float((np.append(np.sort(spans[:, 0]), box[2]) - np.append(box[0], np.sort(spans[:, 1]))).max())


def _picture(document: Any, item: Handle, outer: Matrix, size: float) -> np.ndarray:
    """The object's ink, turned as the page is."""
    a, b, c, d, _, _ = outer
    scale = _PIXELS_PER_EM / size * abs(a * d - b * c) ** 0.5
    pixels = rendered(document, ctypes.cast(item, raw.FPDF_PAGEOBJECT), scale)[::-1]
    if abs(a) < abs(b):
        pixels, a, d = pixels.T, c, b
    return pixels[:: 1 if d > 0 else -1, :: 1 if a > 0 else -1]


def _read(ink: np.ndarray, box: Box, baseline: float, size: float, spans: np.ndarray) -> list[Glyph]:
    """Each stretch of inked columns outside the spans is a glyph."""
    step = (box[2] - box[0]) / ink.shape[1]
    x = box[0] + (np.arange(ink.shape[1]) + 0.5) * step
    free = (ink.max(axis=0) > 0.35) & ~((x > spans[:, :1]) & (x < spans[:, 1:])).any(axis=0)
    glyphs: list[Glyph] = []
    for start, end in np.flatnonzero(np.diff(free, prepend=False, append=False)).reshape(-1, 2).tolist():
        rows = np.flatnonzero(ink[:, start:end].max(axis=1) > 0.2).tolist()
        left, right = box[0] + start * step, box[0] + end * step
        top, bottom = (box[1] + row * (box[3] - box[1]) / len(ink) for row in (rows[0], rows[-1] + 1))
        width = (right - left) / size
        pixels = ink[rows[0] : rows[-1] + 1, start:end]
        shape = loose_shape(pixels, width, (baseline - bottom) / size, (baseline - top) / size)
        char = recognised(distances(shape))
        touches = (np.abs(spans[:, 1] - left) < 2 * step).any() or (np.abs(spans[:, 0] - right) < 2 * step).any()
        if touches and width < (0.3 if char == UNREADABLE else _SMALLEST_HOLE):
            # The overhang of a slanted neighbour.
            continue
        if char == UNREADABLE and baseline - bottom > size / 2:
            # An accent or arrow, which has no advance to cover it.
            continue
        bearing = max(0.28 - width / 2 if char.isdigit() else 0.08 if char in ".," else 0, _BEARING) * size
        glyphs.append(Glyph(char, left - bearing, top, right + bearing, bottom, baseline, round(size, 2)))
    return glyphs
