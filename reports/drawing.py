"""Draws a passage of a PDF upright, with the number at issue marked, and a table's row under its heads."""

import base64
import io
import math
from contextlib import closing
from statistics import median
from typing import Any, NamedTuple

import pypdfium2 as pdfium
from PIL import Image, ImageChops, ImageDraw, ImageOps

from confere.parser.document import Box
from confere.reports.page_space import around, grown, overlap, user_corners
from confere.reports.pictures import Band, Picture, Subject

_PIXELS_PER_POINT = 2.2
# In points: how much of the page is shown beyond the passage, and at most beyond the number.
_MARGIN_ALONG, _MARGIN_ACROSS = 14, 20
_REACH_ALONG, _REACH_ACROSS = 600, 100
_LEAST_REACH_ALONG = 170
_GUTTER = 9
"""A blank wider than a word space: a picture's side goes out to the nearest one, so as to cut no word."""
_COLOURS = 32
_BORDER = 14
_MOST_PIXELS = 3000
_CELL_PADDING = 9
_NEAR_HEADS = 100
"""A row this close to its heads is shown with the rows between, so a short table's total has its terms."""
_BREAK = 22
"""In pixels: the gap that stands for the rows left out."""
_UNDERLINE = 4
"""In pixels: how far the mark reaches below the number."""
_DARK = 200


class _Strip(NamedTuple):
    """A part of a page, turned upright."""

    image: Image.Image
    box: Box
    scale: float
    turns: int

    def pixels(self, box: Box) -> tuple[int, int, int, int]:
        origin = _upright(self.box, self.turns)[:2] * 2
        edges = zip(_upright(box, self.turns), origin, strict=True)
        left, top, right, bottom = (round((edge - start) * self.scale) for edge, start in edges)
        return left, top, right, bottom


def draw(document: Any, page: Any, text: Any, subject: Subject) -> Picture | None:
    """None where a picture would be blank, or would put a number under the wrong head."""
    turns = _turns(page, text, subject.point)
    scale = min(_PIXELS_PER_POINT, _MOST_PIXELS / min(max(page.get_size()), 4 * _REACH_ALONG))
    if subject.row and subject.heads:
        with closing(document[subject.heads.page - 1]) as heads_page:
            image = _table(page, heads_page, subject.point, subject.row, subject.heads, scale, turns)
    else:
        image = _passage(page, subject, scale, turns)
    if image is None:
        return None
    framed = ImageOps.expand(image.crop(ImageChops.invert(image).getbbox()), _BORDER, "white")
    stream = io.BytesIO()
    framed.quantize(_COLOURS, Image.Quantize.FASTOCTREE).save(stream, "PNG")
    return Picture(f"data:image/png;base64,{base64.b64encode(stream.getvalue()).decode()}", framed.width / scale)


def _turns(page: Any, text: Any, point: Box) -> int:
    """Quarter turns clockwise by which the text at `point` is seen to lie, as in a landscape table."""
    left, bottom, right, top = around(user_corners(point, page.get_bbox(), page.get_rotation()))
    index = text.get_index((left + right) / 2, (bottom + top) / 2, 4, 4)
    if index is None or index < 0:
        return 0
    angle = pdfium.raw.FPDFText_GetCharAngle(text.raw, index)
    return int(round(max(angle, 0) / (math.pi / 2)) + page.get_rotation() // 90) % 4


def _wider(box: Box, along: float, across: float, sideways: bool) -> Box:
    return grown(box, across, along) if sideways else grown(box, along, across)


def _window(subject: Subject, sideways: bool) -> Box:
    least = _wider(subject.point, _LEAST_REACH_ALONG if subject.passage else _REACH_ALONG, _MARGIN_ACROSS, sideways)
    passage = _wider(subject.passage or subject.point, _MARGIN_ALONG, _MARGIN_ACROSS, sideways)
    both = _union([least, passage])
    return overlap(both, _wider(subject.point, _REACH_ALONG, _REACH_ACROSS, sideways))


def _upright(box: Box, turns: int) -> Box:
    """In a frame in which the text runs from left to right."""
    for _ in range(turns % 4):
        box = box[1], -box[2], box[3], -box[0]
    return box


def _union(boxes: list[Box]) -> Box:
    return around([corner for box in boxes for corner in (box[:2], box[2:])])


def _strip(page: Any, box: Box, scale: float, turns: int) -> _Strip | None:
    width, height = page.get_size()
    left, top, right, bottom = box = overlap(box, (0, 0, width, height))
    if min(right - left, bottom - top) < 2:
        return None
    image = page.render(scale=scale, crop=(left, height - bottom, width - right, top)).to_pil().convert("RGB")
    return _Strip(image.rotate(90 * turns, expand=True), box, scale, turns)


def _marked(strip: _Strip | None, point: Box) -> _Strip | None:
    """None if nothing is drawn at the point, as on a page that only the second reader could read."""
    if not strip:
        return None
    left, top, right, bottom = strip.pixels(grown(point, 1, 1))
    shown = (max(left, 0), max(top, 0), min(right, strip.image.width), min(bottom, strip.image.height))
    if shown[0] >= shown[2] or shown[1] >= shown[3] or not ImageChops.invert(strip.image.crop(shown)).getbbox():
        return None
    marker = Image.new("RGB", strip.image.size, "white")
    ImageDraw.Draw(marker).rectangle((left, top, right, bottom), fill="#FFE566")
    # An underline, since a frame would hide the exponent or the unit beside the number.
    ImageDraw.Draw(marker).line((left, bottom, right, bottom), fill="#D92D20", width=3)
    return strip._replace(image=ImageChops.multiply(strip.image, marker))


def _passage(page: Any, subject: Subject, scale: float, turns: int) -> Image.Image | None:
    sideways = turns % 2 == 1
    window = _window(subject, sideways)
    strip = _marked(_strip(page, _wider(window, _REACH_ALONG, 0, sideways), scale, turns), subject.point)
    if not strip:
        return None
    start, _, end, _ = strip.pixels(overlap(window, strip.box))
    lines = _whole_lines(strip.image, start, end, round((_MARGIN_ACROSS - 2) * scale))
    return _whole_words(lines, start, end, round(_GUTTER * scale))


def _table(
    page: Any, heads_page: Any, point: Box, row: Band, heads: Band, scale: float, turns: int
) -> Image.Image | None:
    shift = _shift(row, heads, turns)
    if shift is None:
        return None
    sideways = turns % 2 == 1
    row_box = overlap(_union([point, *_boxes(row)]), _wider(point, 2 * _REACH_ALONG, _REACH_ACROSS, sideways))
    (row_left, row_top, row_right, row_bottom), (left, top, right, bottom) = (
        _upright(box, turns) for box in (row_box, _union(_boxes(heads)))
    )
    left, right = min(left + shift, row_left), max(right + shift, row_right)
    if row.page == heads.page and not shift and top <= row_top < bottom + _NEAR_HEADS:
        wanted = [(page, (left, top, right, row_bottom))]
    else:
        wanted = [(heads_page, (left - shift, top, right - shift, bottom)), (page, (left, row_top, right, row_bottom))]
    pieces = []
    for index, (sheet, upright) in enumerate(wanted, start=1):
        box = _upright(upright, -turns)
        strip = _strip(sheet, _wider(box, _LEAST_REACH_ALONG, _CELL_PADDING, sideways), scale, turns)
        if not (strip := _marked(strip, point) if index == len(wanted) else strip):
            return None
        pieces.append(_whole_rows(strip, box, strip.pixels(point)[3] + _UNDERLINE if index == len(wanted) else 0))
    reach = round(_LEAST_REACH_ALONG * scale)
    stacked = _stacked(pieces)
    cut = _whole_words(stacked, reach, stacked.width - reach, round(_GUTTER * scale))
    if len(pieces) > 1:
        _draw_break(cut, pieces[0].height + _BREAK // 2)
    return cut


def _boxes(band: Band) -> list[Box]:
    return [box for row in band.rows for box in row if box]


def _shift(row: Band, heads: Band, turns: int) -> float | None:
    """How far to move the heads for each cell to stand under its own, as where facing pages have other margins."""
    columns: list[tuple[Box | None, Box]] = []
    for cell, *stack in zip(*row.rows, *heads.rows, strict=False):
        if head := next(filter(None, reversed(stack)), None):
            columns.append((cell and _upright(cell, turns), _upright(head, turns)))
    ends = [-math.inf, *(head[2] for _, head in columns)]
    starts = [*(head[0] for _, head in columns[1:]), math.inf]
    cells = [(cell, head, room) for (cell, head), *room in zip(columns, ends, starts, strict=False) if cell]
    offsets = [(cell[0] + cell[2] - head[0] - head[2]) / 2 for cell, head, _ in cells]
    for shift in (0, median(offsets or [0])):
        if all(end + shift <= (cell[0] + cell[2]) / 2 <= start + shift for cell, _, (end, start) in cells):
            return shift
    return None


def _whole_rows(strip: _Strip, box: Box, underline: int) -> Image.Image:
    """The rows in `box`, out to their rules or up to the text of the next row, with a set margin on either side."""
    left, top, right, bottom = strip.pixels(box)
    within = strip.image.crop((max(left, 0), 0, min(right, strip.image.width), strip.image.height))
    dark = within.convert("L").point(lambda shade: shade < _DARK).tobytes()
    ink = [dark.count(1, start, start + within.width) for start in range(0, len(dark), within.width)]
    top, bottom = max(top - 1, 0), min(max(bottom, underline), len(ink))
    above, below = (_padding(rows, within.width) for rows in (ink[:top][::-1], ink[bottom:]))
    reach = round(_LEAST_REACH_ALONG * strip.scale)
    piece = Image.new("RGB", (right - left + 2 * reach, bottom + below - top + above), "white")
    piece.paste(strip.image, (reach - left, above - top))
    return piece


def _padding(ink: list[int], width: int) -> int:
    """How many of these rows of pixels, going outwards, still belong to the table's row."""
    least = width
    for index, count in enumerate(ink):
        if count > 0.8 * width:
            return min(index + 2, len(ink))
        if count > least + 2 and not any(later > 0.8 * width for later in ink[index : index + 3]):
            return index
        least = min(least, count)
    return len(ink)


def _stacked(pieces: list[Image.Image]) -> Image.Image:
    stacked = Image.new("RGB", (pieces[0].width, sum(piece.height + _BREAK for piece in pieces)), "white")
    top = 0
    for piece in pieces:
        stacked.paste(piece, (0, top))
        top += piece.height + _BREAK
    return stacked


def _draw_break(image: Image.Image, middle: int) -> None:
    """A zigzag, as on a drawing that leaves a length out."""
    left, _, right, _ = ImageChops.invert(image).getbbox() or (0, 0, 0, 0)
    corners = [(x, middle + (3 if index % 2 else -3)) for index, x in enumerate(range(left, right, 8))]
    ImageDraw.Draw(image).line(corners, fill="#8A94A3", width=2)


def _whole_words(image: Image.Image, start: int, end: int, gutter: int) -> Image.Image:
    """The columns from `start` to `end`, and on either side up to the first gutter that they do not cut."""
    inked, blank = bytes(ImageChops.invert(image).convert("L").getprojection()[0]), bytes(max(gutter, 1))
    before, after = inked.rfind(blank, 0, start + gutter), inked.find(blank, max(end - gutter, 0))
    return image.crop((max(before, 0), 0, image.width if after < 0 else after + gutter, image.height))


def _whole_lines(image: Image.Image, start: int, end: int, reach: int) -> Image.Image:
    """Without the lines that the top and bottom edges cut through, between the columns `start` and `end`."""
    inked = ImageChops.invert(image.crop((start, 0, end, image.height))).convert("L").getprojection()[1]
    # Where a table's borders leave no blank row, nothing is cut.
    top, bottom = (rows.index(0) if 0 in rows[:reach] else 0 for rows in (inked, inked[::-1]))
    return image.crop((0, top, image.width, image.height - bottom))
