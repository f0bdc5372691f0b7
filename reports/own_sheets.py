"""Copies the reviewer's own sheets out of a workbook: cells, formulas, looks, notes and pictures."""

import datetime
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from lxml import etree
from openpyxl.styles.colors import COLOR_INDEX
from openpyxl.utils.datetime import to_excel

from confere.reports.sheet_copies import WRITTEN_SHEETS, CellCopy, PictureCopy, SheetCopy, Style
from confere.reports.workbooks import Workbook, cells_of, notes_of, text_of

_BORDERS = (
    None, "thin", "medium", "dashed", "dotted", "thick", "double", "hair", "mediumDashed", "dashDot",
    "mediumDashDot", "dashDotDot", "mediumDashDotDot", "slantDashDot",
)  # fmt: skip
_ACROSS = {"centerContinuous": "center_across", "general": None}
_DOWN = {"center": "vcenter", "justify": "vjustify", "distributed": "vdistributed"}
_THEME_ORDER = ("lt1", "dk1", "lt2", "dk2", *(f"accent{each}" for each in range(1, 7)), "hlink", "folHlink")
_DRAWING = "{http://schemas.openxmlformats.org/drawingml/2006/main}"
_UNITS_PER_PIXEL = 9525
_NOT_COPIED = {
    "charts": "xl/charts/",
    "pivots": "xl/pivotTables/",
    "objects": "xl/embeddings/",
}


def copy_of(book: Workbook, name: str) -> SheetCopy:
    sheet = book.values[name]
    formulas = cells_of(book.formulas[name])
    theme = _theme(book)
    looks: dict[int, Style] = {}
    cells = {}
    for at, cell in cells_of(sheet).items():
        if cell.style_id not in looks:
            looks[cell.style_id] = _style(cell, theme)
        link = cell.hyperlink.target if cell.hyperlink else ""
        formula = _formula(book, formulas[at]) if at in formulas else ""
        value = cell.value if cell.value is not None or formula or at not in formulas else _written(formulas[at])
        cells[at] = CellCopy(_value(value), looks[cell.style_id], formula, link or "")
    columns = [each for each in sheet.column_dimensions.values() if each.min]
    copy = SheetCopy(
        name,
        cells,
        notes_of(sheet),
        tuple(((box.min_row - 1, box.min_col - 1), (box.max_row - 1, box.max_col - 1)) for box in sheet.merged_cells),
        {(each.min - 1, each.max - 1): 0 if each.hidden else each.width for each in columns},
        {
            row - 1: 0 if each.hidden else each.ht
            for row, each in sheet.row_dimensions.items()
            if each.ht or each.hidden
        },
        tuple(map(_picture, sheet._images)),
        sheet.sheet_state != "visible",
        sheet.page_setup.orientation == "landscape",
    )
    return replace(copy, touched=copy.digest not in (book.custom_property(WRITTEN_SHEETS) or "").split())


def not_copied(book: Workbook, own: list[str]) -> Iterator[str]:
    """The kinds of thing in the workbook that do not pass to the next."""
    yield from (kind for kind, folder in _NOT_COPIED.items() if any(name.startswith(folder) for name in book.parts))
    if any(sheet._images for sheet in book.values.worksheets if sheet.title not in own):
        yield "pictures"
    if any(book.values[name].conditional_formatting or book.values[name].data_validations.count for name in own):
        yield "rules"
    cells = (cell for name in own for cell in cells_of(book.formulas[name]).values())
    if any(cell.data_type == "f" and not _formula(book, cell) for cell in cells):
        yield "formulas"


def text_boxes(book: Workbook) -> Iterator[str]:
    for name, part in book.parts.items():
        if re.fullmatch(r"xl/drawings/[^/]+\.xml", name):
            for body in _parsed(part).iter("{*}txBody"):
                lines = (
                    "".join(run.text or "" for run in line.iter(f"{_DRAWING}t")) for line in body.iter(f"{_DRAWING}p")
                )
                if text := "\n".join(lines).strip():
                    yield text


def _parsed(part: bytes) -> Any:
    return etree.fromstring(part, etree.XMLParser(resolve_entities=False, recover=True))


def _written(cell: Any) -> object:
    return getattr(cell.value, "text", cell.value)


def _formula(book: Workbook, cell: Any) -> str:
    """Only one that will work in the next workbook, which has no tables, names or links to other files."""
    if cell.data_type != "f" or not isinstance(cell.value, str):
        return ""
    bare = re.sub(r'"[^"]*"', "", cell.value)
    names = {*book.formulas.defined_names, *cell.parent.defined_names}
    return "" if "[" in bare or names.intersection(re.findall(r"[\w.]+", bare)) else cell.value


def _value(value: object) -> str | int | float | bool | None:
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return float(to_excel(value))  # type: ignore[no-untyped-call]
    return value if value is None or isinstance(value, int | float) else text_of(value)


def _style(cell: Any, theme: list[str]) -> Style:
    font, aligned = cell.font, cell.alignment
    style = {
        "font_name": font.name,
        "font_size": font.sz,
        "bold": font.b,
        "italic": font.i,
        "underline": bool(font.u),
        "font_strikeout": font.strike,
        "font_color": _colour(font.color, theme),
        "bg_color": _colour(cell.fill.fgColor, theme) if getattr(cell.fill, "patternType", None) else None,
        "num_format": cell.number_format,
        "align": _ACROSS.get(aligned.horizontal, aligned.horizontal),
        "valign": _DOWN.get(aligned.vertical, aligned.vertical),
        "text_wrap": aligned.wrap_text,
        "indent": int(aligned.indent or 0),
    }
    for side in ("left", "right", "top", "bottom"):
        if line := getattr(cell.border, side):
            style |= {side: _BORDERS.index(line.style), f"{side}_color": _colour(line.color, theme)}
    return {name: value for name, value in style.items() if value}


def _theme(book: Workbook) -> list[str]:
    part = book.parts.get("xl/theme/theme1.xml")
    found = [_parsed(part).find(f".//{_DRAWING}{name}/*") for name in _THEME_ORDER] if part else []
    return [each.get("lastClr") or each.get("val") for each in found if each is not None]


def _colour(colour: Any, theme: list[str]) -> str | None:
    if colour is None:
        return None
    palettes = {"theme": theme, "indexed": COLOR_INDEX}
    named = colour.value if colour.type == "rgb" else dict(enumerate(palettes.get(colour.type, ()))).get(colour.value)
    if not re.fullmatch(r"[0-9A-Fa-f]{6,8}", str(named)):
        return None
    toward = 255 if colour.tint > 0 else 0
    return (
        "#" + bytes(round(part + (toward - part) * abs(colour.tint)) for part in bytes.fromhex(str(named)[-6:])).hex()
    )


def _picture(image: Any) -> PictureCopy:
    anchor = image.anchor
    corner = getattr(anchor, "_from", None)
    frame = getattr(anchor.pic.spPr, "xfrm", None) if anchor.pic else None
    size = getattr(anchor, "ext", None) or getattr(frame, "ext", None)
    shown = (
        (size.cx / _UNITS_PER_PIXEL, size.cy / _UNITS_PER_PIXEL) if size and size.cx else (image.width, image.height)
    )
    return PictureCopy(image._data(), (corner.row, corner.col) if corner else (0, 0), *shown)
