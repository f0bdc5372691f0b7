"""From a place on the page as a viewer shows it back to PDF user space, where annotations live."""

from confere.parser.document import Box

Point = tuple[float, float]


def user_corners(box: Box, crop: Box, rotation: int) -> list[Point]:
    """The top left, top right, bottom left and bottom right corners of `box`, as seen.

    `crop` is the visible part of the page (left, bottom, right, top), which the viewer turns clockwise by `rotation`.
    """
    left, bottom, right, top = crop

    def user(x: float, y: float) -> Point:
        turned = ((left + x, top - y), (left + y, bottom + x), (right - x, bottom + y), (right - y, top - x))
        return turned[rotation // 90 % 4]

    return [user(x, y) for y in (box[1], box[3]) for x in (box[0], box[2])]


def grown(box: Box, across: float, down: float) -> Box:
    return box[0] - across, box[1] - down, box[2] + across, box[3] + down


def overlap(one: Box, other: Box) -> Box:
    return max(one[0], other[0]), max(one[1], other[1]), min(one[2], other[2]), min(one[3], other[3])


def has_area(box: Box) -> bool:
    return box[0] < box[2] and box[1] < box[3]


def around(points: list[Point]) -> Box:
    xs, ys = zip(*points, strict=True)
    return min(xs), min(ys), max(xs), max(ys)
