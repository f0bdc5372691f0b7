"""Parts the ink of a scan into rules, figures and marks. A mark is one character, or a few that touch."""

from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from confere.parser.document import Box
from confere.parser.pdf.ocr_image import Pixels, Scan
from confere.parser.pdf.page import Stroke
from confere.parser.pdf.shape_features import Shape, loose_shape

# In ems.
_SHORTEST_RULE = 1.4
_SHORTEST_BORDER = 4.0
_THICKEST_RULE = 0.25
_TALLEST_MARK = 6.0
_SPECK = 0.06


@dataclass(slots=True, eq=False)
class Mark:
    """In pixels. `ink` fills the box and holds nothing of the neighbours."""

    left: int
    top: int
    right: int
    bottom: int
    ink: Pixels

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def flat(self) -> bool:
        return self.width > 2.5 * self.height

    def shape(self, baseline: float = 0, em: float = 1) -> Shape:
        pixels = (self.ink / max(self.ink.max(), 1)).astype(np.float32)
        return loose_shape(pixels, self.width / em, (baseline - self.bottom) / em, (baseline - self.top) / em)

    def part(self, start: int, end: int) -> "Mark":
        """What lies between two columns of the page."""
        ink = self.ink[:, start - self.left : end - self.left]
        rows = np.flatnonzero(ink.max(axis=1) >= ink.max() / 2)
        first, last = int(rows[0]), int(rows[-1]) + 1
        return Mark(start, self.top + first, end, self.top + last, ink[first:last])


class Inked(NamedTuple):
    marks: list[Mark]
    strokes: list[Stroke]
    figures: list[Box]


def boxes_of(marks: list[Mark]) -> np.ndarray:
    return np.array([(mark.left, mark.top, mark.right, mark.bottom) for mark in marks]).reshape(-1, 4)


def united(marks: list[Mark]) -> Mark:
    left, top = min(mark.left for mark in marks), min(mark.top for mark in marks)
    right, bottom = max(mark.right for mark in marks), max(mark.bottom for mark in marks)
    ink = np.zeros((bottom - top, right - left), np.uint8)
    for mark in marks:
        area = ink[mark.top - top : mark.bottom - top, mark.left - left : mark.right - left]
        np.maximum(area, mark.ink, out=area)
    return Mark(left, top, right, bottom, ink)


def find_marks(scan: Scan) -> Inked:
    marked, em = scan.marked.copy(), scan.em
    strokes = _lift_rules(marked, em)
    blots = _blots(marked, scan.ink, em)
    figures = [blot for blot in blots if blot.height > _TALLEST_MARK * em or min(blot.width, blot.height) > 3.5 * em]
    blots = [blot for blot in blots if blot not in figures]
    boxes = boxes_of(blots)
    marks = []
    for blot in blots:
        if blot.flat and _is_bar(blot, boxes, em):
            strokes.append(Stroke(blot.left, blot.middle, blot.right, blot.middle, blot.height))
        elif roof := _roof(blot, boxes, em):
            strokes.append(roof)
            marks.append(blot.part(blot.left, int(roof.x0)))
        else:
            marks.append(blot)
    return Inked(_join_stacked(marks, em), strokes, [(f.left, f.top, f.right, f.bottom) for f in figures])


def _lift_rules(marked: Pixels, em: float) -> list[Stroke]:
    """Take the long straight lines out of `marked`, so that the type that touches them stands free."""
    strokes = []
    lifted = np.zeros_like(marked)
    line = np.ones((1, int(_SHORTEST_RULE * em) | 1), np.uint8)
    for across in (True, False):
        opened = np.asarray(cv2.morphologyEx(marked, cv2.MORPH_OPEN, line if across else line.T), np.uint8)
        for left, top, width, height, area in cv2.connectedComponentsWithStats(opened)[2][1:].tolist():
            thickness = area / max(width, height)
            if thickness > _THICKEST_RULE * em or (across and _is_row_of_serifs(marked, left, top, width, height)):
                continue
            # A short upright is a bracket or a large letter, unless it runs from one rule to another.
            beside = lifted[top : top + height, max(left - 4, 0) : left + width + 4]
            if not across and height < _SHORTEST_BORDER * em and not (beside[:4].any() and beside[-4:].any()):
                continue
            x, y = left + width / 2, top + height / 2
            ends = (left, y, left + width, y) if across else (x, top, x, top + height)
            strokes.append(Stroke(*ends, thickness))
            lifted[top : top + height, left : left + width] |= opened[top : top + height, left : left + width]
    # A scanned line has ragged edges.
    marked[cv2.dilate(lifted, np.ones((3, 3), np.uint8)) > 0] = 0
    return strokes


def _is_row_of_serifs(marked: Pixels, left: int, top: int, width: int, height: int) -> bool:
    """The feet of blurred letters run together into a line, from which their stems rise."""
    return bool(marked[max(top - 3, 0), left : left + width].mean() > 0.2 and width < 60 * height)


def _blots(marked: Pixels, ink: Pixels, em: float) -> list[Mark]:
    _, labels, stats, _ = cv2.connectedComponentsWithStats(marked)
    blots = []
    for label, (left, top, width, height, area) in enumerate(stats.tolist()):
        if label and area > (_SPECK * em) ** 2:
            box = slice(top, top + height), slice(left, left + width)
            own = cv2.dilate((labels[box] == label).astype(np.uint8), np.ones((3, 3), np.uint8))
            blots.append(Mark(left, top, left + width, top + height, np.asarray(ink[box] * own, np.uint8)))
    return blots


def _is_bar(bar: Mark, boxes: np.ndarray, em: float) -> bool:
    """Unlike a minus sign, a fraction bar has type close above and below, and an underline digits right above."""
    left, top, right, bottom = boxes.T
    within = (left > bar.left - 0.1 * em) & (right < bar.right + 0.1 * em) & (bottom - top > 0.28 * em)
    above, below = bar.top - bottom[within], top[within] - bar.bottom
    if ((above >= 0) & (above < 0.2 * em) & ((bottom - top)[within] > 0.62 * em)).any():
        return True
    above, below = above[above >= 0].min(initial=9999), below[below >= 0].min(initial=9999)
    return bool(max(above, below) < 0.75 * em and above + below < 1.1 * em)


def _roof(blot: Mark, boxes: np.ndarray, em: float) -> Stroke | None:
    """The bar of a root sign, when it is too short to have been lifted as a rule."""
    if min(blot.width, blot.height) < 0.75 * em:
        return None
    thickness = int(0.12 * em) + 1
    start = blot.left + int(np.flatnonzero(blot.ink[thickness:].max(axis=0) > 127).max(initial=0)) + 2
    left, top, right, bottom = boxes.T
    sheltered = (left >= start - 2) & (right <= blot.right + 2) & (top > blot.top) & (bottom < blot.bottom + 0.2 * em)
    if blot.right - start < 0.35 * em or not (sheltered & (bottom - top > 0.3 * em)).any():
        return None
    return Stroke(start, blot.top + thickness / 3, blot.right, blot.top + thickness / 3, thickness / 2)


def _join_stacked(blots: list[Mark], em: float) -> list[Mark]:
    """Make one mark of i and its dot, a letter and its accent, and the parts of = : ; ≤ ÷ %."""
    left, top, right, bottom = boxes_of(blots).T
    small = bottom - top < 0.27 * em
    groups = {index: [index] for index in range(len(blots))}
    for index in np.flatnonzero(bottom - top < 0.45 * em).tolist():
        blot = blots[index]
        shared = np.minimum(right, blot.right) - np.maximum(left, blot.left)
        gap = np.maximum(top - blot.bottom, blot.top - bottom)
        if small[index]:
            reach = np.where(small, 0.38, np.where(top > blot.top, 0.2, 0.16 * blot.flat)) * em
            near = (shared > 0.5 * np.minimum(right - left, blot.width)) & (gap < reach) & (gap > -2)
            near &= (bottom - top < em) & ((right - left < 2.5 * blot.width) | ~small)
            # The dot of ; stands over a comma, and that of ! under a stem.
            slim = (right - left < 0.22 * em) & (blot.width < 0.22 * em) & (shared > 0) & (gap > 0)
            near |= slim & (gap < np.where((top > blot.top) & (bottom - top < 0.35 * em), 0.38, 0.15) * em)
        else:
            near = (shared > 0.6 * blot.width) & (gap < -0.8 * blot.height) & (bottom - top < 0.85 * em)
        near[index] = False
        if near.any():
            other = int(np.where(near, gap, np.inf).argmin())
            joined = sorted({*groups[index], *groups[other]})
            groups |= dict.fromkeys(joined, joined)
    return [united([blots[n] for n in group]) for index, group in groups.items() if index == group[0]]
