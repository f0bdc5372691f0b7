"""From the characters that a page draws to the upright glyphs that a reader sees."""

import ctypes
from collections.abc import Container
from itertools import compress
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
Indices = NDArray[np.intp]

_SMALLEST_TYPE = 1.0
_SMALLEST_WATERMARK = 24.0
_GREATEST_TILT = 0.06
"""In radians. The text layer of a scan follows the skew of the paper."""
_OVERPRINT_REACH = 0.09
"""In ems: less than half the advance of the narrowest glyphs, which may well stand side by side."""
_HOLE = 0.45
"""In ems: nearly a digit, and more than justification adds to most spaces."""
_ASKEW = -1


class Lettering(NamedTuple):
    glyphs: list[Glyph]
    hidden: bool = False
    """The glyphs are invisible: the layer that a scanner's OCR lays over its picture."""
    sideways: tuple[str, Box] | None = None
    """The text that runs up, down or upside down, and the box around it."""
    whole: Container[int | None] = ()
    """The addresses of the text objects that need no second look for lost glyphs."""


class _Placing(NamedTuple):
    """One row for each character, in the coordinates of the page."""

    boxes: Numbers
    x: Numbers
    y: Numbers
    widths: Numbers
    """How far one unit of the font reaches across; `slants` and `heights`, across and up for a unit upwards."""
    slants: Numbers
    heights: Numbers
    sizes: Numbers


class _Kind(NamedTuple):
    char: str
    advance: float
    font: Font
    claim: str


def text_turns(characters: Characters) -> int:
    """The clockwise quarter turns of user space that set most of the text upright."""
    turns = _turns(characters)[characters.run_numbers]
    return int(np.bincount(turns[turns != _ASKEW], minlength=1).argmax())


def read_glyphs(characters: Characters, frame: Frame, fonts: Fonts) -> Lettering:
    runs, run = characters.runs, characters.run_numbers
    used = {address: fonts.font(ctypes.cast(address, raw.FPDF_FONT)) for address in set(runs.fonts)}
    at = _place(characters, frame, np.array([used[address].em for address in runs.fonts]))
    invisible = runs.modes[run] == raw.FPDF_TEXTRENDERMODE_INVISIBLE
    hidden = bool(invisible.mean() > 0.5)
    turns = _turns(characters)[run]
    shown = (invisible == hidden) & (turns != _ASKEW)
    shown &= (at.boxes[:, 2:] >= 0).all(axis=1) & (at.boxes[:, :2] <= (frame.width, frame.height)).all(axis=1)
    sideways = _passage(characters, at.boxes, np.flatnonzero(shown & (turns != frame.turns)))
    shown &= (turns == frame.turns) & (at.sizes >= _SMALLEST_TYPE)
    large = np.unique(run[shown & (at.sizes >= _SMALLEST_WATERMARK)]).tolist()
    shown &= ~np.isin(run, [number for number in large if _is_pale(runs.handles[number])])

    rows = np.flatnonzero(shown)
    kinds, kind = _kinds(characters, rows, _inks(at)[rows], used, hidden)
    lossy = {each.font for each in kinds if each.claim == " " and each.char}
    fonts_of_runs = [used[address] for address in runs.fonts]
    doubted = np.array([font.inks_space or font in lossy for font in fonts_of_runs])
    doubted |= np.array([font.composite for font in fonts_of_runs]) & _holed(characters, at)
    doubted &= np.bincount(run[rows], minlength=len(doubted)).astype(bool) & (not hidden)
    whole = {handle.value for handle in compress(runs.handles, ~doubted)}
    outlined = runs.modes[run] == raw.FPDF_TEXTRENDERMODE_FILL_STROKE
    return Lettering(_glyphs(at, rows, kinds, kind, outlined), hidden, sideways, whole)


def _place(characters: Characters, frame: Frame, ems: Numbers) -> _Placing:
    a, b, c, d, e, f = frame.matrix
    turn, shift = np.array([[a, b], [c, d]], float), np.array([e, f])
    corners = np.stack([characters.boxes[:, ::2], characters.boxes[:, 1::2]]) @ turn + shift
    x, y = (characters.origins @ turn + shift).T
    matrices, run = characters.runs.matrices, characters.run_numbers
    along, upward = (matrices[:, :2] @ turn)[run], (matrices[:, 2:] @ turn)[run]
    boxes = np.hstack([corners.min(axis=0), corners.max(axis=0)])
    return _Placing(boxes, x, y, along[:, 0], upward[:, 0], -upward[:, 1], np.abs(upward[:, 1] * ems[run]).round(2))


def _glyphs(at: _Placing, rows: Indices, kinds: list[_Kind], kind: Indices, outlined: Mask) -> list[Glyph]:
    """Without spaces and overprinted copies. `outlined` glyphs were emboldened by stroking their edge."""
    inked = np.array([bool(each.char) for each in kinds], bool)[kind]
    rows, kind = rows[inked], kind[inked]
    copies, overprinted = _overprints(kind, at.x[rows], at.y[rows], at.sizes[rows])
    bold = overprinted | outlined[rows] | np.array([each.font.bold for each in kinds], bool)[kind]
    rows, kind, bold = rows[~copies], kind[~copies], bold[~copies]
    chars = np.array([each.char for each in kinds], object)[kind].tolist()
    names = np.array([each.font.name for each in kinds], object)[kind].tolist()
    rights = at.x[rows] + np.array([each.advance for each in kinds])[kind] * at.widths[rows]
    columns = (at.x[rows], at.boxes[rows, 1], rights, at.boxes[rows, 3], at.y[rows], at.sizes[rows])
    glyphs = list(map(Glyph, chars, *(column.tolist() for column in columns), names, bold.tolist()))
    return join_accents(glyphs, chars, at.boxes[rows])


def _turns(characters: Characters) -> NDArray[np.int64]:
    """For each run, the quarter turns that its baseline makes anticlockwise, or _ASKEW."""
    matrices = characters.runs.matrices
    quarters = np.arctan2(matrices[:, 1], matrices[:, 0]) / (np.pi / 2)
    square = np.abs(quarters - quarters.round()) * (np.pi / 2) < _GREATEST_TILT
    return np.where(square, quarters.round().astype(np.int64) % 4, _ASKEW)


def _holed(characters: Characters, at: _Placing) -> Mask:
    """Which runs have room for a glyph that the text page does not list: after a space, or at either end."""
    run, bounds = characters.run_numbers, characters.runs.bounds
    left, right, sizes = at.boxes[:, 0], at.boxes[:, 2], np.zeros(len(bounds))
    first, last = np.full(len(bounds), np.inf), np.full(len(bounds), -np.inf)
    np.minimum.at(first, run, left)
    np.maximum.at(last, run, right)
    sizes[run] = at.sizes
    holed: Mask = (bounds[:, 2:] - bounds[:, :2]).max(axis=1) - np.maximum(last - first, sizes) > _HOLE * sizes
    wide = np.flatnonzero((np.diff(run) == 0) & (left[1:] - right[:-1] > _HOLE * at.sizes[1:]))
    holed[[run[row] for row in wide.tolist() if characters.texts[row] == " "]] = True
    return holed


def _is_pale(run: Handle) -> bool:
    """Faint or see-through, as a watermark is. White is not: it is a title on a dark band."""
    values, pointers = calls.outputs(ctypes.c_uint, 4)
    outlined = calls.text_mode(run) == raw.FPDF_TEXTRENDERMODE_STROKE
    if not (calls.stroke_colour if outlined else calls.fill_colour)(run, *pointers):
        return False
    red, green, blue, alpha = values
    return bool(alpha < 180 or 140 < min(red, green, blue) < 250)


def _inks(at: _Placing) -> NDArray[np.int32]:
    """Undo the text matrix, to get each upright glyph's ink as its font states it."""
    with np.errstate(all="ignore"):
        foot, head = (at.y - at.boxes[:, 3]) / at.heights, (at.y - at.boxes[:, 1]) / at.heights
        left = (at.boxes[:, 0] - at.x - np.minimum(foot * at.slants, head * at.slants)) / at.widths
        right = (at.boxes[:, 2] - at.x - np.maximum(foot * at.slants, head * at.slants)) / at.widths
        inks = np.column_stack([left, np.minimum(foot, head), right, np.maximum(foot, head)]) * EM
        return np.asarray(inks.round(), np.int32)


def _kinds(
    characters: Characters, rows: Indices, inks: NDArray[np.int32], fonts: dict[int, Font], hidden: bool
) -> tuple[list[_Kind], Indices]:
    """The distinct glyphs among the rows, and which of them each row is."""
    addresses = np.array(characters.runs.fonts, object)[characters.run_numbers[rows]].tolist()
    texts = [characters.texts[row] for row in rows.tolist()]
    keys = list(zip(addresses, texts, characters.unmapped[rows].tolist(), inks.view("V16")[:, 0].tolist(), strict=True))
    numbers = {key: number for number, key in enumerate(dict.fromkeys(keys))}
    handles = {address: ctypes.cast(address, raw.FPDF_FONT) for address in fonts}
    kinds = []
    for address, text, unmapped, ink in numbers:
        sighting = Sighting(text, unmapped, Ink._make(memoryview(ink).cast("i")), hidden)
        kinds.append(_Kind(*fonts[address].read(handles[address], sighting), fonts[address], text))
    return kinds, np.array(list(map(numbers.__getitem__, keys)), np.intp)


def _overprints(kind: Indices, x: Numbers, y: Numbers, sizes: Numbers) -> tuple[Mask, Mask]:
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


def _passage(characters: Characters, boxes: Numbers, rows: Indices) -> tuple[str, Box] | None:
    if not len(rows):
        return None
    (left, top), (right, bottom) = boxes[rows, :2].min(axis=0).tolist(), boxes[rows, 2:].max(axis=0).tolist()
    return "".join(characters.texts[row] for row in rows.tolist()), (left, top, right, bottom)
