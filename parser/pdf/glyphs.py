"""From the characters that a page draws to the upright glyphs that a reader sees."""

import ctypes
from typing import NamedTuple

import numpy as np
import pypdfium2.raw as raw
from numpy.typing import NDArray

from confere.parser.document import Box
from confere.parser.pdf import source_calls as calls
from confere.parser.pdf.font_probe import EM, Ink
from confere.parser.pdf.fonts import Font, Fonts, Sighting
from confere.parser.pdf.glyph_accents import join_accents
from confere.parser.pdf.page import Glyph
from confere.parser.pdf.source_calls import Handle
from confere.parser.pdf.source_frame import Frame
from confere.parser.pdf.source_text import Characters

Numbers = NDArray[np.float64]
Mask = NDArray[np.bool_]

_SMALLEST_TYPE = 1.0
_SMALLEST_WATERMARK = 24.0
_GREATEST_TILT = 0.06
"""In radians. The text layer of a scan follows the skew of the paper."""
_OVERPRINT_REACH = 0.09
"""In ems: less than half the advance of the narrowest glyphs, which may well stand side by side."""
_ASKEW = -1


class Lettering(NamedTuple):
    glyphs: list[Glyph]
    hidden: bool = False
    """The glyphs are invisible: the layer that a scanner's OCR lays over its picture."""
    sideways: tuple[str, Box] | None = None
    """The text that runs up, down or upside down, and the box around it."""


def text_turns(characters: Characters) -> int:
    """The clockwise quarter turns of user space that set most of the text upright."""
    turns = _turns(characters)[characters.run_numbers]
    return int(np.bincount(turns[turns != _ASKEW], minlength=1).argmax())


def read_glyphs(characters: Characters, frame: Frame, fonts: Fonts) -> Lettering:
    runs, run = characters.runs, characters.run_numbers
    a, b, c, d, e, f = frame.matrix
    to_frame = np.array([[a, b], [c, d]], float)
    corners = np.stack([characters.boxes[:, ::2], characters.boxes[:, 1::2]]) @ to_frame + (e, f)
    boxes = np.hstack([corners.min(axis=0), corners.max(axis=0)])
    x, y = (characters.origins @ to_frame + (e, f)).T
    along, upward = runs.matrices[:, :2] @ to_frame, runs.matrices[:, 2:] @ to_frame
    widths, slants, sizes = along[run, 0], upward[run, 0], -upward[run, 1]

    turns = _turns(characters)[run]
    present = (boxes[:, 2:] >= 0).all(axis=1) & (boxes[:, :2] <= (frame.width, frame.height)).all(axis=1)
    invisible = runs.modes[run] == raw.FPDF_TEXTRENDERMODE_INVISIBLE
    hidden = bool(invisible.mean() > 0.5)
    present &= (invisible == hidden) & (turns != _ASKEW)
    sideways = np.flatnonzero(present & (turns != frame.turns))
    present &= (turns == frame.turns) & (np.minimum(np.abs(sizes), widths) >= _SMALLEST_TYPE)
    for number in np.unique(run[present & (sizes >= _SMALLEST_WATERMARK)]).tolist():
        present &= (run != number) | (not _is_pale(runs.handles[number]))

    rows = np.flatnonzero(present)
    inks = _inks(boxes[rows], x[rows], y[rows], widths[rows], slants[rows], sizes[rows])
    kinds, kind = _kinds(characters, rows, inks, fonts, hidden)
    inked = np.array([bool(char) for char, _, _ in kinds], bool)[kind]
    rows, kind = rows[inked], kind[inked]
    copies, overprinted = _overprints(kind, x[rows], y[rows], np.abs(sizes[rows]))
    bold = overprinted | (runs.modes[run[rows]] == raw.FPDF_TEXTRENDERMODE_FILL_STROKE)
    bold |= np.array([font.bold for _, _, font in kinds], bool)[kind]
    rows, kind, bold = rows[~copies], kind[~copies], bold[~copies]

    chars = np.array([char for char, _, _ in kinds], object)[kind].tolist()
    names = np.array([font.name for _, _, font in kinds], object)[kind].tolist()
    rights = x[rows] + np.array([advance for _, advance, _ in kinds])[kind] * widths[rows]
    columns = (x[rows], boxes[rows, 1], rights, boxes[rows, 3], y[rows], np.abs(sizes[rows]).round(2))
    glyphs = list(map(Glyph, chars, *(column.tolist() for column in columns), names, bold.tolist()))
    return Lettering(join_accents(glyphs, chars, boxes[rows]), hidden, _passage(characters, boxes, sideways))


def _turns(characters: Characters) -> NDArray[np.int64]:
    """For each run, the quarter turns that its baseline makes anticlockwise, or _ASKEW."""
    matrices = characters.runs.matrices
    quarters = np.arctan2(matrices[:, 1], matrices[:, 0]) / (np.pi / 2)
    square = np.abs(quarters - quarters.round()) * (np.pi / 2) < _GREATEST_TILT
    return np.where(square, quarters.round().astype(np.int64) % 4, _ASKEW)


def _is_pale(run: Handle) -> bool:
    """Faint or see-through, as a watermark is. White is not: it is a title on a dark band."""
    values, pointers = calls.outputs(ctypes.c_uint, 4)
    outlined = calls.text_mode(run) == raw.FPDF_TEXTRENDERMODE_STROKE
    if not (calls.stroke_colour if outlined else calls.fill_colour)(run, *pointers):
        return False
    red, green, blue, alpha = values
    return bool(alpha < 180 or 140 < min(red, green, blue) < 250)


def _inks(
    boxes: Numbers, x: Numbers, y: Numbers, widths: Numbers, slants: Numbers, sizes: Numbers
) -> NDArray[np.int32]:
    """Undo the text matrix, to get each glyph's ink as its font states it."""
    ends = (y[:, None] - boxes[:, [3, 1]]) / sizes[:, None]
    leaning = ends * slants[:, None]
    left = (boxes[:, 0] - x - leaning.min(axis=1)) / widths
    right = (boxes[:, 2] - x - leaning.max(axis=1)) / widths
    inks = np.column_stack([left, ends.min(axis=1), right, ends.max(axis=1)]) * EM
    return np.nan_to_num(inks).clip(-1e9, 1e9).round().astype(np.int32)


def _kinds(
    characters: Characters, rows: NDArray[np.intp], inks: NDArray[np.int32], fonts: Fonts, hidden: bool
) -> tuple[list[tuple[str, float, Font]], NDArray[np.intp]]:
    """The text, advance and font of each distinct glyph, and which of them each row is."""
    addresses = np.array(characters.runs.fonts, object)[characters.run_numbers[rows]].tolist()
    texts = [characters.texts[row] for row in rows.tolist()]
    keys = list(zip(addresses, texts, characters.unmapped[rows].tolist(), inks.view("V16")[:, 0].tolist(), strict=True))
    numbers = {key: number for number, key in enumerate(dict.fromkeys(keys))}
    handles = {address: ctypes.cast(address, raw.FPDF_FONT) for address in set(characters.runs.fonts)}
    known = {address: fonts.font(handle) for address, handle in handles.items()}
    kinds = []
    for address, text, unmapped, ink in numbers:
        sighting = Sighting(text, unmapped, Ink._make(memoryview(ink).cast("i")), hidden)
        kinds.append((*known[address].read(handles[address], sighting), known[address]))
    return kinds, np.array(list(map(numbers.__getitem__, keys)), np.intp)


def _overprints(kind: NDArray[np.intp], x: Numbers, y: Numbers, sizes: Numbers) -> tuple[Mask, Mask]:
    """Which glyphs are copies struck over another to embolden it, and which are struck over."""
    reach = sizes * _OVERPRINT_REACH
    order = np.lexsort((y, kind))
    line = np.zeros(len(kind), int)
    line[order[1:]] = np.cumsum((np.diff(kind[order]) != 0) | (np.diff(y[order]) > reach[order[1:]]))
    order = np.lexsort((x, line))
    same = (np.diff(line[order]) == 0) & (np.diff(x[order]) < reach[order[1:]])
    copies, overprinted = np.zeros((2, len(kind)), bool)
    copies[order[1:]], overprinted[order[:-1]] = same, same
    return copies, overprinted


def _passage(characters: Characters, boxes: Numbers, rows: NDArray[np.intp]) -> tuple[str, Box] | None:
    if not len(rows):
        return None
    (left, top), (right, bottom) = boxes[rows, :2].min(axis=0).tolist(), boxes[rows, 2:].max(axis=0).tolist()
    return "".join(characters.texts[row] for row in rows.tolist()), (left, top, right, bottom)
