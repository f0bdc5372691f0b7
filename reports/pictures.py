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


def _window(subject: Subject, sideways: bool) -> Box:
    def wider(box: Box, along: float, across: float) -> Box:
        return grown(box, across, along) if sideways else grown(box, along, across)

    least = wider(subject.point, _LEAST_REACH_ALONG if subject.passage else _REACH_ALONG, _MARGIN_ACROSS)
    passage = wider(subject.passage or subject.point, _MARGIN_ALONG, _MARGIN_ACROSS)
    both = around([least[:2], least[2:], passage[:2], passage[2:]])
    return overlap(both, wider(subject.point, _REACH_ALONG, _REACH_ACROSS))


def _picture(page: Any, subject: Subject, turns: int) -> Picture | None:
    width, height = page.get_size()
    left, top, right, bottom = overlap(_window(subject, turns % 2 == 1), (0, 0, width, height))
    if min(right - left, bottom - top) < 2:
        return None
    scale = min(_PIXELS_PER_POINT, 3000 / max(right - left, bottom - top))
    crop = (left, height - bottom, width - right, top)
    image = page.render(scale=scale, crop=crop).to_pil().convert("RGB")
    marker = Image.new("RGB", image.size, "white")
    point = grown(subject.point, 1.5, 1.5)
    outline = [(edge - origin) * scale for edge, origin in zip(point, (left, top) * 2, strict=True)]
    ImageDraw.Draw(marker).rounded_rectangle(outline, 4, fill="#FFF0A0", outline="#D92D20", width=2)
    marked = _trimmed(
        ImageChops.multiply(image, marker).rotate(90 * turns, expand=True), round((_MARGIN_ACROSS - 2) * scale)
    )
    stream = io.BytesIO()
    marked.quantize(_COLOURS, Image.Quantize.FASTOCTREE).save(stream, "PNG")
    return Picture(f"data:image/png;base64,{base64.b64encode(stream.getvalue()).decode()}", marked.width / scale)


def _trimmed(image: Image.Image, reach: int) -> Image.Image:
    """Without the lines that the edges cut through, and with an even margin of blank paper."""
    inked = ImageChops.invert(image).convert("L").getprojection()[1]
    # Where a table's borders leave no blank row, nothing is cut.
    top, bottom = (rows.index(0) if 0 in rows[:reach] else 0 for rows in (inked, inked[::-1]))
    whole_lines = image.crop((0, top, image.width, image.height - bottom))
    return ImageOps.expand(whole_lines.crop(ImageChops.invert(whole_lines).getbbox()), _BORDER, "white")
