"""Reads a page with pdfplumber, when PDFium cannot. It is slower, and sees no shapes: see `second_glyphs`."""

import io
import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import pdfplumber
from pdfminer.pdfdevice import PDFTextDevice
from pdfminer.pdfinterp import PDFGraphicState, PDFPageInterpreter, PDFResourceManager, PDFTextState

from confere.parser.document import UNREADABLE, Box, Gap, Place
from confere.parser.limits import MAX_GLYPHS_PER_PAGE, MAX_OBJECTS_PER_PAGE, MAX_PATH_SEGMENTS
from confere.parser.pdf import reasons
from confere.parser.pdf.page import Page
from confere.parser.pdf.second_glyphs import Letter, glyphs_of, letter_of
from confere.parser.pdf.second_signs import settle_signs
from confere.parser.pdf.source_frame import Frame, Matrix, compose, frame_of, moved
from confere.parser.pdf.source_scans import lacks_text, lettered_areas, note_sideways
from confere.parser.pdf.strokes import LARGEST_LETTER, MOST_ROOT_SEGMENTS, Drawing, Point

_INVISIBLE = 3
_SMALLEST_WATERMARK = 24.0

Segment = tuple[Any, ...]
"""An operator of a path, and its coordinates."""


def read_page(pdf: bytes, number: int) -> Page:
    """`pdf` is an excerpt, whose one page is cut to what a viewer shows."""
    with pdfplumber.open(io.BytesIO(pdf)) as document:
        sheet = document.pages[0].page_obj
        recorder = _Recorder(document.rsrcmgr)
        PDFPageInterpreter(document.rsrcmgr, recorder).render_contents(sheet.resources, sheet.contents)
    if len(recorder.letters) > MAX_GLYPHS_PER_PAGE:
        return Page(number, 0, 0, gaps=[Gap(Place(number), reasons.CROWDED)])
    if len(recorder.paths) > MAX_OBJECTS_PER_PAGE:
        return Page(number, 0, 0, gaps=[Gap(Place(number), reasons.OVERDRAWN)])
    return _page(recorder, number, sheet.mediabox, sheet.rotate // 90)


class _Recorder(PDFTextDevice):
    """pdfplumber's own list of characters tells neither their baselines nor whether they are visible."""

    def __init__(self, resources: PDFResourceManager) -> None:
        super().__init__(resources)
        self.letters: list[Letter] = []
        self.paths: list[tuple[Sequence[Segment], Matrix, float | None]] = []
        """Each with the width of its pen, or None if it is only filled."""
        self.pictures: list[Matrix] = []
        self.texts = 0
        self._hidden = False
        self._outer: list[Matrix | None] = []

    def begin_figure(self, name: str, bbox: Any, matrix: Any) -> None:
        self._outer.append(self.ctm)

    def end_figure(self, name: str) -> None:
        self.ctm = self._outer.pop()

    def render_image(self, name: str, stream: Any) -> None:
        assert self.ctm
        self.pictures.append(self.ctm)

    def paint_path(self, graphicstate: PDFGraphicState, stroke: bool, fill: bool, evenodd: bool, path: Any) -> None:
        assert self.ctm
        if stroke and _lightness(graphicstate.scolor) < 0.95:
            self.paths.append((path, self.ctm, graphicstate.linewidth))
        elif fill and _lightness(graphicstate.ncolor) < 0.95:
            self.paths.append((path, self.ctm, None))

    def render_string(self, textstate: PDFTextState, seq: Any, ncs: Any, graphicstate: PDFGraphicState) -> None:
        self.texts += 1
        self._hidden = textstate.render == _INVISIBLE
        super().render_string(textstate, seq, ncs, graphicstate)

    def render_char(
        self,
        matrix: Matrix,
        font: Any,
        fontsize: float,
        scaling: float,
        rise: float,
        cid: int,
        ncs: Any,
        graphicstate: PDFGraphicState,
    ) -> float:
        letter = letter_of(font, cid, compose((fontsize * scaling, 0, 0, fontsize, 0, rise), matrix), self._hidden)
        is_large = math.hypot(*letter.matrix[2:4]) >= _SMALLEST_WATERMARK
        if not (is_large and 0.55 < _lightness(graphicstate.ncolor) < 0.98):
            self.letters.append(letter)
        return letter.advance * fontsize * scaling


def _lightness(colour: object) -> float:
    """From 0 to 1, by the darkest ink. A pattern counts as dark."""
    parts = list(colour) if isinstance(colour, tuple | list) else [colour]
    levels = [float(part) for part in parts if isinstance(part, int | float)]
    return 1 - max(levels) if len(levels) == 4 else min(levels, default=0.0)


def _page(recorder: _Recorder, number: int, crop: Box, shown_turns: int) -> Page:
    hidden = 2 * sum(letter.hidden for letter in recorder.letters) > len(recorder.letters)
    letters = [letter for letter in recorder.letters if letter.hidden == hidden and letter.turns is not None]
    counts = Counter(letter.turns or 0 for letter in letters)
    frame = frame_of(crop, counts.most_common(1)[0][0] if counts else shown_turns)
    drawing = Drawing()
    for path, matrix, pen in recorder.paths:
        _add_path(drawing, path, compose(matrix, frame.matrix), pen, frame)
    for matrix in recorder.pictures:
        if frame.shows(box := moved((0, 0, 1, 1), compose(matrix, frame.matrix))):
            drawing.add_picture(box)
    glyphs = glyphs_of([letter for letter in letters if letter.turns == frame.turns], frame)
    page = Page(number, frame.width, frame.height, glyphs, drawing.strokes, drawing.pictures, texts=recorder.texts)
    settle_signs(glyphs, drawing.strokes)
    page.quarter_turns, page.ocr = (frame.turns - shown_turns) % 4, hidden
    if sideways := [letter for letter in letters if letter.turns != frame.turns]:
        origins = [compose(letter.matrix, frame.matrix)[4:] for letter in sideways]
        note_sideways(page, "".join(letter.char or " " for letter in sideways), _around(origins))
    if lacks_text(page, drawing.lettering):
        page.pictures = []
        page.gaps += [] if hidden else [Gap(Place(number), reasons.SCAN_NOT_DRAWN)]
    else:
        page.pictures += lettered_areas(drawing.lettering)
        if any(glyph.char == UNREADABLE for glyph in glyphs):
            page.gaps.append(Gap(Place(number), reasons.UNNAMED_GLYPHS))
            page.partial = page.broken = True
    return page


def _add_path(drawing: Drawing, path: Sequence[Segment], matrix: Matrix, pen: float | None, frame: Frame) -> None:
    runs = _straight_runs(path, matrix)
    points = [point for run in runs for point in run]
    if not points or not frame.shows(box := _around(points)):
        return
    width, height = box[2] - box[0], box[3] - box[1]
    if pen is None and len(points) > 8:
        may_be_root = len(points) < MOST_ROOT_SEGMENTS and width >= height >= 4
        # pdfminer ignores clipping, so a roof that runs off the page has no known end.
        if may_be_root and box[2] < frame.width and drawing.add_root_sign(points, box, lambda: frame.width):
            return
        if height <= LARGEST_LETTER and any(segment[0] in "cvy" for segment in path):
            drawing.lettering.append(box)
            return
    if len(points) > MAX_PATH_SEGMENTS:
        drawing.pictures.append(box)
        return
    for run in (run for run in runs if len(run) > 1):
        if pen is None:
            drawing.add_polygon(run)
        else:
            for start, end in pairwise(run):
                drawing.add_segment(start, end, min(pen, 1.0))


def _straight_runs(path: Sequence[Segment], matrix: Matrix) -> list[list[Point]]:
    """A curve ends a run."""
    runs: list[list[Point]] = []
    first: Point = (0, 0)
    for operator, *numbers in path:
        point = compose((1, 0, 0, 1, numbers[-2], numbers[-1]), matrix)[4:] if numbers else first
        if runs and operator in "lh":
            runs[-1].append(point)
        else:
            runs.append([point])
        first = point if operator == "m" else first
    return runs


def _around(points: Sequence[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)
