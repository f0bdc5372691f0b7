"""From PDF user space to the coordinates of a `Page`."""

from typing import NamedTuple

from confere.parser.document import Box

Matrix = tuple[float, float, float, float, float, float]
"""a, b, c, d, e, f as in PDF: x' = a·x + c·y + e, y' = b·x + d·y + f."""


class Frame(NamedTuple):
    matrix: Matrix
    width: float
    height: float
    turns: int

    def shows(self, box: Box) -> bool:
        return box[2] >= 0 and box[3] >= 0 and box[0] <= self.width and box[1] <= self.height


def frame_of(crop: Box, turns: int) -> Frame:
    """The crop box (left, bottom, right, top) turned clockwise, with its origin at the top left."""
    left, bottom, right, top = crop
    width, height = right - left, top - bottom
    return (
        Frame((1, 0, 0, -1, -left, top), width, height, 0),
        Frame((0, 1, 1, 0, -bottom, -left), height, width, 1),
        Frame((-1, 0, 0, 1, right, -bottom), width, height, 2),
        Frame((0, -1, -1, 0, top, right), height, width, 3),
    )[turns % 4]


def compose(first: Matrix, then: Matrix) -> Matrix:
    a, b, c, d, e, f = first
    g, h, i, j, k, m = then
    return a * g + b * i, a * h + b * j, c * g + d * i, c * h + d * j, e * g + f * i + k, e * h + f * j + m


def moved(box: Box, matrix: Matrix) -> Box:
    """The smallest upright box around a transformed one."""
    x0, y0, x1, y1 = box
    a, b, c, d, e, f = matrix
    x, y = (x0 + x1) / 2, (y0 + y1) / 2
    width, height = x1 - x, y1 - y
    x, y = a * x + c * y + e, b * x + d * y + f
    width, height = abs(a * width) + abs(c * height), abs(b * width) + abs(d * height)
    return x - width, y - height, x + width, y + height
