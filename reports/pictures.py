"""Pictures of passages of a PDF, with the number at issue marked."""

import base64
import io
import math
from collections.abc import Iterable
from contextlib import closing, suppress
from itertools import groupby
from typing import Any, NamedTuple

import pypdfium2 as pdfium
from PIL import Image, ImageChops, ImageDraw, ImageOps

from confere.checker.results import Excerpt
from confere.parser.document import Box, Place
from confere.reports.page_space import around, grown, overlap, user_corners

_PIXELS_PER_POINT = 2.2
# In points: how much of the page is shown beyond the passage, and at most beyond the number.
_MARGIN_ALONG, _MARGIN_ACROSS = 14, 20
_REACH_ALONG, _REACH_ACROSS = 600, 100
_LEAST_REACH_ALONG = 170
_GUTTER = 9
"""A blank wider than a word space: a picture's side goes out to the nearest one, so as to cut no word."""
_COLOURS = 32
_BORDER = 14


class Subject(NamedTuple):
    page: int
    point: Box
    passage: Box | None


class Picture(NamedTuple):
    address: str
    """A `data:` URL."""
    width: float
    """In points."""


def subject_of(place: Place, excerpt: Excerpt) -> Subject | None:
    if not place.page or not place.box:
        return None
    return Subject(place.page, place.box, excerpt.place.box if excerpt.place.page == place.page else None)


def take_pictures(path: str, password: str | None, subjects: Iterable[Subject]) -> dict[Subject, Picture]:
    """What cannot be drawn is left out, and the report shows that passage as text."""
    pictures: dict[Subject, Picture] = {}
    by_page = groupby(sorted(set(subjects), key=lambda subject: subject.page), key=lambda subject: subject.page)
    with suppress(pdfium.PdfiumError, OSError), closing(_open(path, password)) as document:
        for number, group in by_page:
            with suppress(pdfium.PdfiumError), closing(document[number - 1]) as page:
                with closing(page.get_textpage()) as text:
                    turns = {subject: _turns(page, text, subject.point) for subject in group}
                for subject, turn in turns.items():
                    if picture := _picture(page, subject, turn):
                        pictures[subject] = picture
    return pictures


def _open(path: str, password: str | None) -> Any:
    """In a folder, the password is that of some files only."""
    try:
        return pdfium.PdfDocument(path)
    except pdfium.PdfiumError:
        return pdfium.PdfDocument(path, password)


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
    both = around([least[:2], least[2:], passage[:2], passage[2:]])
    return overlap(both, _wider(subject.point, _REACH_ALONG, _REACH_ACROSS, sideways))


def _picture(page: Any, subject: Subject, turns: int) -> Picture | None:
    width, height = page.get_size()
    sheet, sideways = (0, 0, width, height), turns % 2 == 1
    window = overlap(_window(subject, sideways), sheet)
    if min(window[2] - window[0], window[3] - window[1]) < 2:
        return None
    left, top, right, bottom = overlap(_wider(window, _REACH_ALONG, 0, sideways), sheet)
    scale = min(_PIXELS_PER_POINT, 3000 / max(right - left, bottom - top))

    def pixels(box: Box) -> list[int]:
        return [round((edge - origin) * scale) for edge, origin in zip(box, (left, top) * 2, strict=True)]

    strip = page.render(scale=scale, crop=(left, height - bottom, width - right, top)).to_pil().convert("RGB")
    marker = Image.new("RGB", strip.size, "white")
    # An underline, since a frame would hide the exponent or the unit beside the number.
    x0, y0, x1, y1 = pixels(grown(subject.point, 1, 1))
    ImageDraw.Draw(marker).rectangle((x0, y0, x1, y1), fill="#FFE566")
    under = ((x0, y1, x1, y1), (x0, y0, x0, y1), (x0, y0, x1, y0), (x1, y0, x1, y1))[turns]
    ImageDraw.Draw(marker).line(under, fill="#D92D20", width=3)
    wanted = Image.new("L", strip.size)
    ImageDraw.Draw(wanted).rectangle(pixels(window), fill=255)
    upright, wanted = (each.rotate(90 * turns, expand=True) for each in (ImageChops.multiply(strip, marker), wanted))
    start, _, end, _ = wanted.getbbox() or (0, 0, upright.width, 0)
    lines = _whole_lines(upright, start, end, round((_MARGIN_ACROSS - 2) * scale))
    words = _whole_words(lines, start, end, round(_GUTTER * scale))
    marked = ImageOps.expand(words.crop(ImageChops.invert(words).getbbox()), _BORDER, "white")
    stream = io.BytesIO()
    marked.quantize(_COLOURS, Image.Quantize.FASTOCTREE).save(stream, "PNG")
    return Picture(f"data:image/png;base64,{base64.b64encode(stream.getvalue()).decode()}", marked.width / scale)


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
