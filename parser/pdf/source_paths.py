"""What a page draws besides text, from the objects of PDFium."""

import ctypes
import math
from itertools import pairwise
from typing import Any

import pypdfium2.raw as raw

from confere.parser.document import Box
from confere.parser.limits import MAX_FORM_NESTING, MAX_PATH_SEGMENTS
from confere.parser.pdf import source_calls as calls
from confere.parser.pdf.source_calls import Handle
from confere.parser.pdf.source_frame import Frame, Matrix, compose, moved
from confere.parser.pdf.strokes import LARGEST_LETTER, MOST_ROOT_SEGMENTS, THICKEST_RULE, Drawing, Point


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
                if box := self._bounds(item, matrix):
                    self.drawing.add_picture(box)
            elif kind == raw.FPDF_PAGEOBJ_FORM and depth < MAX_FORM_NESTING:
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
            self.drawing.add_rule(box)
            return
        matrix = self._matrix(item, outer)
        if filled and 8 < count < MOST_ROOT_SEGMENTS and self._root_sign(item, count, box, matrix, outer):
            return
        if filled and count > 8 and box[3] - box[1] <= LARGEST_LETTER and self._curved(item, count):
            self.drawing.lettering.append(box)
        elif count > MAX_PATH_SEGMENTS:
            self.drawing.pictures.append(box)
        elif stroked:
            calls.stroke_width(item, self.to_floats[0])
            thickness = self.floats[0] * math.sqrt(abs(matrix[0] * matrix[3] - matrix[1] * matrix[2]))
            for line in self._polylines(item, count, matrix):
                for start, end in pairwise(line):
                    self.drawing.add_segment(start, end, thickness)
        else:
            for line in self._polylines(item, count, matrix):
                self.drawing.add_polygon(line)

    def _root_sign(self, item: Handle, count: int, box: Box, matrix: Matrix, outer: Matrix) -> bool:
        left, top, right, bottom = box
        if right - left < bottom - top or bottom - top < 4:
            return False
        points = [self._point(Handle(calls.path_segment(item, n)), matrix) for n in range(count)]
        return self.drawing.add_root_sign(points, box, lambda: self._clipped_at(item, outer))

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
