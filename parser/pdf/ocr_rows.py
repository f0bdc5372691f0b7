"""Strings marks into rows that the recogniser can read: one line of type each, with its scripts but no fractions."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from confere.parser.pdf.ocr_marks import Mark
from confere.parser.pdf.page import Stroke

# In ems.
_WIDEST_SPACE = 1.0
_TALLEST_LETTER = 1.3
_TALLEST_SIGN = 0.33
_FRACTION_REACH = 1.25


def find_rows(marks: list[Mark], strokes: list[Stroke], em: float) -> list[list[Mark]]:
    """A tall bracket or root sign makes a row of its own, unless it is large type among its like."""
    bars = [stroke for stroke in strokes if stroke.y0 == stroke.y1]
    zones: defaultdict[object, list[Mark]] = defaultdict(list)
    marks = sorted(marks, key=lambda mark: mark.left)
    letters = [mark for mark in marks if mark.height > _TALLEST_SIGN * em and not is_tall(mark, em)]
    boxes = np.array([(mark.left, mark.top, mark.right, mark.bottom) for mark in letters]).reshape(-1, 4)
    for mark in marks:
        guide = mark
        if mark.height <= _TALLEST_SIGN * em and mark.width <= _TALLEST_SIGN * em and letters:
            # A point goes with its digits, though it lies nearer to a bar below than they do.
            apart = np.maximum(
                np.maximum(boxes[:, :2] - (mark.right, mark.bottom), (mark.left, mark.top) - boxes[:, 2:]), 0
            )
            nearest = int((apart @ (1, 3)).argmin())
            guide = (
                replace(mark, top=letters[nearest].top, bottom=letters[nearest].bottom)
                if apart[nearest].sum() < 0.4 * em
                else mark
            )
        zones[_zone(guide, bars, em)].append(mark)
    rows = [row for zone in zones.values() for row in _rows(zone, em)]
    return sorted(rows, key=lambda row: (row[0].top, row[0].left))


def is_tall(mark: Mark, em: float) -> bool:
    return mark.height > _TALLEST_LETTER * em and mark.height > 1.6 * mark.width


def _zone(mark: Mark, bars: list[Stroke], em: float) -> tuple[Stroke, bool] | None:
    """The nearest bar over or under the mark, and which of the two it is."""
    near = [
        (gap, bar)
        for bar in bars
        if bar.x0 - 0.1 * em < mark.centre < bar.x1 + 0.1 * em
        and (gap := abs(bar.y0 - mark.middle)) < _FRACTION_REACH * em
    ]
    if not near:
        return None
    bar = min(near)[1]
    return bar, bar.y0 < mark.middle


def _rows(marks: list[Mark], em: float) -> list[list[Mark]]:
    done: list[list[Mark]] = []
    growing: list[list[Mark]] = []
    for mark in marks:
        if is_tall(mark, em):
            done.append([mark])
            continue
        done += [row for row in growing if mark.left - row[-1].right > _WIDEST_SPACE * em]
        growing = [row for row in growing if mark.left - row[-1].right <= _WIDEST_SPACE * em]
        row = max(growing, key=lambda row: _overlap(row, mark, em), default=None)
        if row and _overlap(row, mark, em) > 0:
            row.append(mark)
        else:
            growing.append([mark])
    return done + growing


def _overlap(row: list[Mark], mark: Mark, em: float) -> float:
    """How far the mark reaches into the band of the row's last letters; negative if it stands over the last one."""
    last = row[-1]
    if last.right - mark.left > 0.6 * min(last.width, mark.width) and (
        mark.top > last.bottom or mark.bottom < last.top
    ):
        return -1
    if mark.left - last.right < 0.2 * em and (mark.flat or last.flat) and 0 < abs(mark.bottom - last.bottom) < 0.2 * em:
        # An underscore in a subscript lies below every band.
        return 1
    guide = max(row[-6:], key=lambda other: other.height)
    reach = max(guide.height / 2 + 0.05 * em, 0.3 * em)
    return min(mark.bottom, guide.middle + reach) - max(mark.top, guide.middle - reach)
