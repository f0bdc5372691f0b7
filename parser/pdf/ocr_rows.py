"""Strings marks into rows that the recogniser can read: one line of type each, with its scripts but no fractions."""

from collections import defaultdict

import numpy as np

from confere.parser.pdf.ocr_marks import Mark, boxes_of
from confere.parser.pdf.page import Stroke

# In ems.
_WIDEST_SPACE = 1.0
_TALLEST_LETTER = 1.3
_LARGEST_POINT = 0.33
_FRACTION_REACH = 1.25


def find_rows(marks: list[Mark], strokes: list[Stroke], em: float) -> list[list[Mark]]:
    """A tall bracket or root sign makes a row of its own."""
    bars = [stroke for stroke in strokes if stroke.y0 == stroke.y1]
    letters = boxes_of([mark for mark in marks if mark.height > _LARGEST_POINT * em and not is_tall(mark, em)])
    zones: defaultdict[object, list[Mark]] = defaultdict(list)
    for mark in sorted(marks, key=lambda mark: mark.left):
        alone = is_tall(mark, em) and not _is_large_type(mark, letters)
        zones[mark if alone else _zone(mark.centre, _height_on_line(mark, letters, em), bars, em)].append(mark)
    rows = [row for zone in zones.values() for row in _rows(zone, em)]
    return sorted(rows, key=lambda row: (row[0].top, row[0].left))


def is_tall(mark: Mark, em: float) -> bool:
    return mark.height > _TALLEST_LETTER * em and mark.height > 1.6 * mark.width


def _gaps(mark: Mark, boxes: np.ndarray) -> np.ndarray:
    """The paper between the mark and each box, across and down."""
    gaps: np.ndarray = np.maximum(boxes[:, :2] - (mark.right, mark.bottom), (mark.left, mark.top) - boxes[:, 2:])
    return gaps.clip(0)


def _is_large_type(mark: Mark, letters: np.ndarray) -> bool:
    beside = letters[_gaps(mark, letters).sum(axis=1) < mark.height / 2]
    return bool((beside[:, 3] - beside[:, 1] > 0.65 * mark.height).any())


def _height_on_line(mark: Mark, letters: np.ndarray, em: float) -> float:
    """A point goes with its digits, though it lies nearer than they do to a bar below."""
    if max(mark.width, mark.height) > _LARGEST_POINT * em or not len(letters):
        return mark.middle
    apart = _gaps(mark, letters) @ (1, 3)
    return float(letters[apart.argmin(), 1::2].mean()) if apart.min() < 0.4 * em else mark.middle


def _zone(x: float, y: float, bars: list[Stroke], em: float) -> tuple[Stroke, bool] | None:
    """The nearest bar over or under a point, and which of the two it is."""
    spanning = (bar for bar in bars if bar.x0 - 0.1 * em < x < bar.x1 + 0.1 * em)
    bar = min(spanning, key=lambda bar: abs(bar.y0 - y), default=None)
    return (bar, bar.y0 < y) if bar and abs(bar.y0 - y) < _FRACTION_REACH * em else None


def _rows(marks: list[Mark], em: float) -> list[list[Mark]]:
    done: list[list[Mark]] = []
    growing: list[list[Mark]] = []
    for mark in marks:
        ended = [mark.left - row[-1].right > _WIDEST_SPACE * max(em, mark.height) for row in growing]
        done += [row for row, end in zip(growing, ended, strict=True) if end]
        growing = [row for row, end in zip(growing, ended, strict=True) if not end]
        if fitting := [row for row in growing if _continues(row, mark, em)]:
            min(fitting, key=lambda row: _distance(row, mark, em)).append(mark)
        else:
            growing.append([mark])
    return done + growing


def _continues(row: list[Mark], mark: Mark, em: float) -> bool:
    last = row[-1]
    stacked = last.right - mark.left > 0.3 * min(last.width, mark.width) and (
        mark.top > last.bottom or mark.bottom < last.top
    )
    if stacked and min(mark.height, last.height) > 0.2 * em:
        return False
    if mark.left - last.right < 0.2 * em and (mark.flat or last.flat) and abs(mark.bottom - last.bottom) < 0.2 * em:
        # An underscore in a subscript lies below every band.
        return True
    guide = _guide(row)
    return abs(mark.middle - guide.middle) < mark.height / 2 + max(guide.height / 2 + 0.05 * em, 0.3 * em)


def _distance(row: list[Mark], mark: Mark, em: float) -> float:
    """Of two stacked scripts, each goes on at its own height, until a space leads back to the main line."""
    guide = row[-1] if mark.left - row[-1].right < 0.15 * em else _guide(row)
    return abs(mark.middle - guide.middle)


def _guide(row: list[Mark]) -> Mark:
    return max(row[-6:], key=lambda mark: mark.height)
