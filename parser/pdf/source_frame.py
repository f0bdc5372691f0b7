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
    ax0, ax1, cy0, cy1, bx0, bx1, dy0, dy1 = a * x0, a * x1, c * y0, c * y1, b * x0, b * x1, d * y0, d * y1
    return (
        min(ax0, ax1) + min(cy0, cy1) + e,
        min(bx0, bx1) + min(dy0, dy1) + f,
        max(ax0, ax1) + max(cy0, cy1) + e,
        max(bx0, bx1) + max(dy0, dy1) + f,
    )
