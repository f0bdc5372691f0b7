"""What a page draws besides text: straight strokes, pictures, and filled curves that may be lettering."""

import ctypes
import math
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import pypdfium2.raw as raw

from confere.parser.document import Box
from confere.parser.pdf import source_calls as calls
from confere.parser.pdf.page import Stroke
from confere.parser.pdf.source_calls import Handle
from confere.parser.pdf.source_frame import Frame, Matrix, compose, moved

Point = tuple[float, float]

THICKEST_RULE = 3.2
LARGEST_LETTER = 40.0
MOST_SEGMENTS = 4000
MOST_ROOT_SEGMENTS = 120
DEEPEST_FORM = 16


@dataclass(slots=True)
class Drawing:
    strokes: list[Stroke] = field(default_factory=list)
    pictures: list[Box] = field(default_factory=list)
    lettering: list[Box] = field(default_factory=list)
    """Filled outlines no taller than type: text that was turned into curves looks like this."""
    texts: list[tuple[int, Matrix]] = field(default_factory=list)
    """The address of each text object, and the matrix from its space to the page's."""


def read_drawing(page: Any, frame: Frame) -> Drawing:
    reader = _Reader(frame)
    page_handle = calls.handle(page)
    reader.read([calls.page_object(page_handle, n) for n in range(raw.FPDFPage_CountObjects(page))], frame.matrix, 0)
    return reader.drawing


class _Reader:
    def __init__(self, frame: Frame) -> None:
        self.drawing = Drawing()
        self.frame = frame
        self.floats, self.to_floats = calls.outputs(ctypes.c_float, 6)
        self.ints, self.to_ints = calls.outputs(ctypes.c_int, 4)

    def read(self, addresses: list[int], matrix: Matrix, depth: int) -> None:
        for address in addresses:
            item = Handle(address)
            kind = calls.object_type(item)
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                self.drawing.texts.append((address, matrix))
            elif kind == raw.FPDF_PAGEOBJ_PATH:
                self._path(item, matrix)
            elif kind == raw.FPDF_PAGEOBJ_IMAGE:
                self._picture(item, matrix)
            elif kind == raw.FPDF_PAGEOBJ_FORM and depth < DEEPEST_FORM:
                inner = [calls.form_object(item, ctypes.c_ulong(n)) for n in range(calls.form_count(item))]
                self.read(inner, self._matrix(item, matrix), depth + 1)

    def _matrix(self, item: Handle, outer: Matrix) -> Matrix:
        calls.object_matrix(item, self.to_floats[0])
        return compose(self.floats.tolist(), outer)

    def _bounds(self, item: Handle, matrix: Matrix) -> Box | None:
        """None when the object lies off the page."""
        calls.object_bounds(item, *self.to_floats[:4])
        box = moved(self.floats.tolist()[:4], matrix)
        return box if self.frame.shows(box) else None

    def _inked(self, colour: Any, item: Handle) -> bool:
        if not colour(item, *self.to_ints):
            return True
        red, green, blue, alpha = self.ints
        return bool((255 - min(red, green, blue)) * alpha > 12 * 255)

    def _picture(self, item: Handle, matrix: Matrix) -> None:
        if box := self._bounds(item, matrix):
            # Some drivers paint rules as stretched one-pixel images.
            if min(box[2] - box[0], box[3] - box[1]) <= THICKEST_RULE / 2:
                self._rule(box)
            else:
                self.drawing.pictures.append(box)

    def _rule(self, box: Box) -> None:
        left, top, right, bottom = box
        width, height = right - left, bottom - top
        if width >= height and height <= THICKEST_RULE and width > 1:
            self.drawing.strokes.append(Stroke(left, top + height / 2, right, top + height / 2, height))
        elif width <= THICKEST_RULE and height > 1:
            self.drawing.strokes.append(Stroke(left + width / 2, top, left + width / 2, bottom, width))

    def _path(self, item: Handle, outer: Matrix) -> None:
        calls.path_mode(item, *self.to_ints[:2])
        filled, stroked = self.ints[0], self.ints[1]
        filled = filled and self._inked(calls.fill_colour, item)
        stroked = stroked and self._inked(calls.stroke_colour, item)
        box = self._bounds(item, outer) if filled or stroked else None
        if box is None:
            return
        count = calls.path_count(item)
        if not stroked and count <= 5 and min(box[2] - box[0], box[3] - box[1]) <= THICKEST_RULE:
            self._rule(box)
            return
        matrix = self._matrix(item, outer)
        if filled and 8 < count < MOST_ROOT_SEGMENTS and self._root_sign(item, count, box, matrix, outer):
            return
        if filled and count > 8 and box[3] - box[1] <= LARGEST_LETTER and self._curved(item, count):
            self.drawing.lettering.append(box)
        elif count > MOST_SEGMENTS:
            return
        elif stroked:
            calls.stroke_width(item, self.to_floats[0])
            thickness = self.floats[0] * math.sqrt(abs(matrix[0] * matrix[3] - matrix[1] * matrix[2]))
            for line in self._polylines(item, count, matrix):
                for start, end in pairwise(line):
                    self._segment(start, end, thickness)
        else:
            for line in self._polylines(item, count, matrix):
                self._polygon(line)

    def _root_sign(self, item: Handle, count: int, box: Box, matrix: Matrix, outer: Matrix) -> bool:
        """Browsers draw the sign and an endless roof as one outline, and clip it to length."""
        left, top, right, bottom = box
        if right - left < bottom - top or bottom - top < 4:
            return False
        points = [self._point(Handle(calls.path_segment(item, n)), matrix) for n in range(count)]
        foot = max(points, key=lambda point: point[1])
        hook = min(points)
        eave = min((point for point in points if point[1] < top + 1), default=hook)
        has_roof = all(y < top + THICKEST_RULE / 2 for x, y in points if x > eave[0] + 1)
        if not (has_roof and hook[0] < foot[0] < eave[0] < right - 2 and top + 2 < hook[1] < foot[1]):
            return False
        self._segment(hook, foot, 0.5)
        self._segment(foot, eave, 0.5)
        self._segment(eave, (min(right, self._clipped_at(item, outer)), eave[1]), 0.5)
        return True

    def _clipped_at(self, item: Handle, outer: Matrix) -> float:
        """The right edge of what the object's clipping paths let through."""
        clip = raw.FPDFPageObj_GetClipPath(ctypes.cast(item, raw.FPDF_PAGEOBJECT))
        edge = self.frame.width
        for path in range(raw.FPDFClipPath_CountPaths(clip)):
            numbers = range(raw.FPDFClipPath_CountPathSegments(clip, path))
            segments = (calls.handle(raw.FPDFClipPath_GetPathSegment(clip, path, n)) for n in numbers)
            edge = min(edge, max((self._point(segment, outer)[0] for segment in segments), default=edge))
        return edge

    def _point(self, segment: Handle, matrix: Matrix) -> Point:
        a, b, c, d, e, f = matrix
        calls.segment_point(segment, self.to_floats[0], self.to_floats[1])
        x, y = self.floats[0], self.floats[1]
        return a * x + c * y + e, b * x + d * y + f

    def _curved(self, item: Handle, count: int) -> bool:
        return any(
            calls.segment_type(Handle(calls.path_segment(item, n))) == raw.FPDF_SEGMENT_BEZIERTO for n in range(count)
        )

    def _polylines(self, item: Handle, count: int, matrix: Matrix) -> list[list[Point]]:
        """The runs of straight segments; a curve ends a run. PDFium repeats the first point of a closed one."""
        lines: list[list[Point]] = []
        for index in range(count):
            segment = Handle(calls.path_segment(item, index))
            point = self._point(segment, matrix)
            if lines and calls.segment_type(segment) == raw.FPDF_SEGMENT_LINETO:
                lines[-1].append(point)
            else:
                lines.append([point])
        return [line for line in lines if len(line) > 1]

    def _segment(self, start: Point, end: Point, thickness: float) -> None:
        if math.dist(start, end) > 0.3:
            across = abs(start[0] - end[0]) > 0.01
            if start[not across] > end[not across]:
                start, end = end, start
            self.drawing.strokes.append(Stroke(*start, *end, thickness))

    def _polygon(self, corners: list[Point]) -> None:
        """A filled shape counts when it is a thin rectangle, or slender all along, as a drawn radical is."""
        xs, ys = zip(*corners, strict=True)
        box = (min(xs), min(ys), max(xs), max(ys))
        if min(box[2] - box[0], box[3] - box[1]) <= THICKEST_RULE:
            self._rule(box)
            return
        edges = list(zip(corners, corners[1:] + corners[:1], strict=True))
        area = abs(sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in edges)) / 2
        thickness = 2 * area / sum(math.dist(*edge) for edge in edges)
        if thickness <= THICKEST_RULE / 2 and len(corners) <= 16:
            kept: list[Point] = []
            for start, end in edges:
                middle = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
                # Each limb has two long sides; one stroke stands for both.
                if math.dist(start, end) > 2 * thickness and all(math.dist(middle, m) > 2.5 * thickness for m in kept):
                    kept.append(middle)
                    self._segment(start, end, thickness)
