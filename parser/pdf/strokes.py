"""What a page draws besides text, whichever reader met it: straight strokes, pictures and lettering."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field

from confere.parser.document import Box
from confere.parser.pdf.page import Stroke
from confere.parser.pdf.source_frame import Matrix

Point = tuple[float, float]

THICKEST_RULE = 3.2
LARGEST_LETTER = 40.0
MOST_ROOT_SEGMENTS = 120


@dataclass(slots=True)
class Drawing:
    strokes: list[Stroke] = field(default_factory=list)
    pictures: list[Box] = field(default_factory=list)
    lettering: list[Box] = field(default_factory=list)
    """Filled outlines no taller than type: text that was turned into curves looks like this."""
    texts: list[tuple[int, Matrix]] = field(default_factory=list)
    """The address of each text object, and the matrix from its space to the page's."""

    def add_picture(self, box: Box) -> None:
        # Some drivers paint rules as stretched one-pixel images.
        if min(box[2] - box[0], box[3] - box[1]) <= THICKEST_RULE / 2:
            self.add_rule(box)
        else:
            self.pictures.append(box)

    def add_rule(self, box: Box) -> None:
        left, top, right, bottom = box
        width, height = right - left, bottom - top
        if width >= height and height <= THICKEST_RULE and width > 1:
            self.strokes.append(Stroke(left, top + height / 2, right, top + height / 2, height))
        elif width <= THICKEST_RULE and height > 1:
            self.strokes.append(Stroke(left + width / 2, top, left + width / 2, bottom, width))

    def add_segment(self, start: Point, end: Point, thickness: float) -> None:
        if math.dist(start, end) > 0.3:
            across = abs(start[0] - end[0]) > 0.01
            if start[not across] > end[not across]:
                start, end = end, start
            self.strokes.append(Stroke(*start, *end, thickness))

    def add_polygon(self, corners: list[Point]) -> None:
        """A filled shape counts when it is a thin rectangle, or slender all along, as a drawn radical is."""
        xs, ys = zip(*corners, strict=True)
        box = (min(xs), min(ys), max(xs), max(ys))
        if min(box[2] - box[0], box[3] - box[1]) <= THICKEST_RULE:
            self.add_rule(box)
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
                    self.add_segment(start, end, thickness)

    def add_root_sign(self, points: list[Point], box: Box, clipped_at: Callable[[], float]) -> bool:
        """Browsers draw the sign and an endless roof as one outline, and clip it to length. False if it is not one."""
        _, top, right, _ = box
        foot = max(points, key=lambda point: point[1])
        hook = min(points)
        eave = min((point for point in points if point[1] < top + 1), default=hook)
        has_roof = all(y < top + THICKEST_RULE / 2 for x, y in points if x > eave[0] + 1)
        if not (has_roof and hook[0] < foot[0] < eave[0] < right - 2 and top + 2 < hook[1] < foot[1]):
            return False
        self.add_segment(hook, foot, 0.5)
        self.add_segment(foot, eave, 0.5)
        self.add_segment(eave, (min(right, clipped_at()), eave[1]), 0.5)
        return True
