"""Writes one sheet of a workbook within Excel's limits, and text only ever as text."""

import io
import math
import re
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from confere.reports.remarks import Cell, Note
from confere.reports.row_keys import CELL_LENGTH
from confere.reports.sheet_copies import CellCopy, PictureCopy, Position, SheetCopy, Style, digest_of
from confere.reports.wording import printable

# Excel's limits, besides the length of a cell. Past them it offers to "repair" the file, or drops the excess.
ROWS = 1_048_576
_ROW_HEIGHT = 409
_LINE_FEEDS = 253
_NAME_LENGTH = 31

_LINE_HEIGHT = 15
_A4 = 9
_CELL_PADDING = 5 / 7
"""Of a column's width as the file stores it; XlsxWriter adds it again."""
HEADING = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3A5F", "valign": "vcenter"}


class Sheet:
    def __init__(self, book: Any, name: str) -> None:
        self.book = book
        self.raw = book.add_worksheet(name)
        self.styles: dict[str, Any] = {}
        self.widths: dict[int, int] = {}
        self.heights: dict[int, int] = {}
        self.written: dict[Position, Cell] = {}
        self.raw.set_landscape()
        self.raw.set_paper(_A4)
        self.raw.fit_to_pages(1, 0)
        self.raw.set_margins(left=0.4, right=0.4)
        self.raw.set_footer("&R&P / &N")

    @property
    def digest(self) -> str:
        return digest_of(self.written, {})

    def style(self, style: Style) -> Any:
        name = repr(style)
        if name not in self.styles:
            self.styles[name] = self.book.add_format({"text_wrap": True, "valign": "top"} | style)
        return self.styles[name]

    def column(self, column: int, width: int, hidden: bool = False) -> None:
        self.raw.set_column(column, column, width, self.style({}), {"hidden": hidden})
        if not hidden:
            self.widths[column] = width

    def make_room(self, row: int, column: int, text: str) -> None:
        """LibreOffice and file previews do not always fit a row to its wrapped text."""
        if column in self.widths:
            lines = sum(len(textwrap.wrap(line, self.widths[column] - 1)) or 1 for line in text.split("\n"))
            self.heights[row] = max(self.heights.get(row, 0), min(lines * _LINE_HEIGHT + 4, _ROW_HEIGHT))
            self.raw.set_row(row, self.heights[row])

    def put(self, row: int, column: int, cell: Cell, style: Style) -> None:
        """Text goes in as text, whatever it looks like: `write` would make a formula or a link of it."""
        look = self.style({"border": 1, "border_color": "#C9CED6"} | style)
        if isinstance(cell, str) and cell:
            text = self.written[row, column] = _fitted(cell)
            self.raw.write_string(row, column, text, look)
            self.make_room(row, column, text)
        elif isinstance(cell, int | float) and math.isfinite(cell):
            self.written[row, column] = cell
            self.raw.write_number(row, column, cell, look)
        else:
            self.raw.write_blank(row, column, None, look)

    def head(self, headings: Sequence[str], rows: int, frozen_columns: int = 0) -> None:
        for column, heading in enumerate(headings):
            self.put(0, column, heading, HEADING)
        self.raw.freeze_panes(1, frozen_columns)
        self.raw.repeat_rows(0)
        self.raw.autofilter(0, 0, min(max(rows, 1), ROWS - 1), len(headings) - 1)


def _fitted(text: str) -> str:
    lines = [printable(line) for line in text.splitlines()]
    text = "\n".join(lines[:_LINE_FEEDS] + ([" ".join(lines[_LINE_FEEDS:])] if lines[_LINE_FEEDS:] else []))
    units = text.encode("utf-16-le")
    if len(units) > 2 * CELL_LENGTH:
        return units[: 2 * (CELL_LENGTH - 1)].decode("utf-16-le", "ignore") + "…"
    # XlsxWriter 3.2 takes a string between these tags for its own XML.
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text


def write_note(raw: Any, at: Position, note: Note) -> None:
    lines = sum(len(line) // 35 + 1 for line in note.text.split("\n"))
    size = {"width": 260, "height": min(18 * lines + 24, 600)}
    raw.write_comment(*at, _fitted(note.text), {"author": printable(note.author)[:50], **size})


def write_copy(book: Any, copy: SheetCopy, renamed: Mapping[str, str]) -> None:
    """`renamed` has the present name of each sheet that formulas may know by another."""
    raw = book.add_worksheet(_free_name(copy.name, {each.name.casefold() for each in book.worksheets()}))
    looks = {repr(cell.style): cell.style for cell in copy.cells.values()}
    formats = {name: book.add_format(style) for name, style in looks.items()}
    for (first, last), width in copy.widths.items():
        raw.set_column(first, last, max(width - _CELL_PADDING, 0))
    for row, height in copy.heights.items():
        raw.set_row(row, height)
    for first_cell, last_cell in copy.merged:
        if first_cell != last_cell:
            raw.merge_range(*first_cell, *last_cell, None)
    for at, cell in copy.cells.items():
        _write_cell(raw, at, cell, formats[repr(cell.style)], renamed)
    for at, note in copy.notes.items():
        write_note(raw, at, note)
    for picture in copy.pictures:
        _write_picture(raw, picture)
    raw.set_paper(_A4)
    if copy.landscape:
        raw.set_landscape()
    if copy.hidden:
        raw.hide()


def _write_picture(raw: Any, picture: PictureCopy) -> None:
    from PIL import Image

    # Saved again without its resolution, by which XlsxWriter would scale it too.
    stream = io.BytesIO()
    with Image.open(io.BytesIO(picture.content)) as image:
        image.save(stream, image.format, **({"quality": "keep"} if image.format == "JPEG" else {}))
        scale = {"x_scale": picture.width / image.width, "y_scale": picture.height / image.height}
    raw.insert_image(*picture.at, "picture", {"image_data": stream, **scale})


def _write_cell(raw: Any, at: Position, cell: CellCopy, look: Any, renamed: Mapping[str, str]) -> None:
    value = cell.value
    if re.match(r"(?i)(?:https?://|mailto:).{1,2000}$", cell.link):
        raw.write_url(*at, cell.link, look)
    if cell.formula:
        formula = re.sub(r"('[^']+'|\w+)!", lambda name: _reference(name[1], renamed), cell.formula)
        raw.write_formula(*at, formula, look, "" if value is None else value)
    elif isinstance(value, bool):
        raw.write_boolean(*at, value, look)
    elif isinstance(value, str) and value:
        raw.write_string(*at, _fitted(value), look)
    elif isinstance(value, int | float) and math.isfinite(value):
        raw.write_number(*at, value, look)
    else:
        raw.write_blank(*at, None, look)


def _reference(name: str, renamed: Mapping[str, str]) -> str:
    bare = name.strip("'")
    return f"'{renamed[bare]}'!" if renamed.get(bare, bare) != bare else f"{name}!"


def _free_name(wanted: str, taken: set[str]) -> str:
    allowed = re.sub(r"[\[\]:*?/\\]", " ", printable(wanted))
    endings = ("", *(f" {number}" for number in range(2, len(taken) + 3)))
    names = (allowed[: _NAME_LENGTH - len(ending)].strip("'") + ending for ending in endings)
    return next(name for name in names if name and name.casefold() not in taken)
