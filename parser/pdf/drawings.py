"""Finds diagrams and sketches drawn as strokes, so that their labels are not read as lines and tables."""

import re

from confere.parser.document import Box
from confere.parser.pdf.atoms import Atom
from confere.parser.pdf.page import Stroke
from confere.parser.pdf.parts import Line
from confere.parser.pdf.rulings import Rule

_FEWEST_SLANTED = 4
_LEAST_SIDE = 4.0
_LONGEST_LABEL = 12
_MOST_ROUNDS = 4
_WORD = re.compile(r"[^\W\d]{4}")
_MARKUP = re.compile(r"[_^]?\{|\}")
_RUNNING_TEXT = re.compile(r"[^\W\d]{3}|[.:;]$|=")
_CALCULATION = re.compile(r"=.*[=+·×*/√]|^=|=$")


def find_drawings(level: list[Rule], upright: list[Rule], slanted: list[Stroke], body: float, page: Box) -> list[Box]:
    """The box around each web of touching strokes that has several slanted ones, root signs aside."""
    roots = [stroke for stroke in slanted if _rises_to_roof(stroke, level)]
    slanted = [stroke for stroke in slanted if not any(_belongs_to_root(stroke, root, body) for root in roots)]
    if len(slanted) < _FEWEST_SLANTED:
        return []
    seeds = [(x0, min(y0, y1), x1, max(y0, y1)) for x0, y0, x1, y1, _ in slanted]
    # A rule across most of the page is a frame, and touches everything.
    rules = [(start, at, end, at) for at, start, end in level if end - start < 0.7 * page[2]]
    rules += [(at, start, at, end) for at, start, end in upright if end - start < 0.7 * page[3]]
    areas = _merged(seeds, 2)
    for _ in range(_MOST_ROUNDS):
        areas = _merged([_around([area, *(rule for rule in rules if _touch(area, rule, 2))]) for area in areas], 2)
    return [
        area
        for area in areas
        if min(area[2] - area[0], area[3] - area[1]) > _LEAST_SIDE * body
        and sum(_touch(area, seed, 0) for seed in seeds) >= _FEWEST_SLANTED
    ]


def without_labels(lines: list[Line], drawings: list[Box]) -> list[Line]:
    """Sentences and calculations stay, even within a drawing."""
    for drawing in drawings:
        for line in lines:
            line.chunks = [chunk for index, chunk in enumerate(line.chunks) if not _is_label(line, index, drawing)]
    return [line for line in lines if line.chunks]


def is_wordless(atoms: list[Atom]) -> bool:
    return not any(_WORD.match(atom.text) for atom in atoms)


def holds(drawing: Box, box: Box) -> bool:
    return all(abs(one - other) < 3 for one, other in zip(_around([drawing, box]), drawing, strict=True))


def _is_label(line: Line, index: int, drawing: Box) -> bool:
    chunk = line.chunks[index]
    box = (chunk.left, line.top, chunk.right, line.bottom)
    if not _touch(drawing, box, 1.5 * line.size):
        return False
    text = _MARKUP.sub("", chunk.text)
    beside = line.chunks[max(index - 1, 0) : index + 2]
    if len(text) > _LONGEST_LABEL or _CALCULATION.search(text):
        return False
    if any(other.text[0] == "=" for other in beside[1:]) or any(other.text[-1] == "=" for other in beside[:-1]):
        return False
    # Just outside, a statement or a word may as well belong to the text around.
    return holds(drawing, box) or not _RUNNING_TEXT.search(text)


def _rises_to_roof(stroke: Stroke, level: list[Rule]) -> bool:
    x0, y0, x1, y1, _ = stroke
    return y0 - y1 > 1.5 * (x1 - x0) and any(abs(start - x1) < 1.5 and abs(at - y1) < 1.5 for at, start, _ in level)


def _belongs_to_root(stroke: Stroke, root: Stroke, body: float) -> bool:
    return root.x0 - body < stroke.x0 <= root.x1 and root.y1 - 1 < stroke.y0 < root.y0 + 1


def _touch(one: Box, other: Box, reach: float) -> bool:
    across = one[0] - reach <= other[2] and other[0] <= one[2] + reach
    return across and one[1] - reach <= other[3] and other[1] <= one[3] + reach


def _around(boxes: list[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def _merged(boxes: list[Box], reach: float) -> list[Box]:
    areas: list[Box] = []
    for box in boxes:
        while near := [area for area in areas if _touch(area, box, reach)]:
            areas = [area for area in areas if area not in near]
            box = _around([box, *near])
        areas.append(box)
    return areas
