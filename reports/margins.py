"""Gathers what people wrote in a workbook outside the list's rows, as sheets for the next one."""

from pathlib import Path
from typing import NamedTuple

from confere.parser.words import Words
from confere.reports.own_sheets import copy_of, not_copied, text_boxes
from confere.reports.sheet_copies import WRITTEN_SHEETS, CellCopy, SheetCopy
from confere.reports.wording import listed, phrase
from confere.reports.workbooks import Workbook

_LABELS = (
    "column.document", "label.revision", "label.editions", "label.items", "label.calculations", "text.not_audited",
    "label.criteria", "label.summary", "label.compared", "label.tool", "label.list_format", "label.scope",
)  # fmt: skip
_WRAPPED = {"text_wrap": True, "valign": "top"}


class Margin(NamedTuple):
    where: str
    text: str


def sheets_to_carry(
    book: Workbook, list_name: str, margins: list[Margin], path: Path
) -> tuple[tuple[SheetCopy, ...], tuple[Words, ...]]:
    """And a message on what cannot be carried. A sheet of confere's that was written on passes whole, renamed."""
    copies = {sheet.title: copy_of(book, sheet.title) for sheet in book.values.worksheets if sheet.title != list_name}
    titles = (phrase("label.documents"), phrase("label.unread"))
    language = int(list_name == phrase("label.title").en or titles[1].en in copies)
    ours = [title[language] for title in titles if title[language] in copies]
    sealed = book.custom_property(WRITTEN_SHEETS) is not None
    for name in ours:
        if copies[name].touched if sealed else _was_written_on(copies[name], copies):
            copies[name] = copies[name].renamed(path.stem)
    sheets = [copy for name, copy in copies.items() if name not in ours or copy.name != name]
    margins = [*margins, *(Margin("", text) for text in text_boxes(book))]
    if margins:
        sheets.append(_margin_sheet(phrase("label.margins")[language], margins).renamed(path.stem))
    kinds = [phrase(f"uncopied.{kind}") for kind in not_copied(book, [name for name in copies if name not in ours])]
    messages = [phrase("text.not_copied", path=path, things=listed(kinds))] * bool(kinds)
    if any(list_name in cell.formula for sheet in sheets for cell in sheet.cells.values()):
        messages.append(phrase("text.references", path=path))
    return tuple(sheets), tuple(messages)


def _was_written_on(copy: SheetCopy, sheets: dict[str, SheetCopy]) -> bool:
    """By its shape, in a workbook that has no record of its sheets."""
    filled = {at: cell.value for at, cell in copy.cells.items() if cell.formula or cell.value not in (None, "")}
    firsts = {str(value).casefold() for (row, column), value in filled.items() if not column}
    rows = {row for row, _ in filled}
    if copy.name in phrase("label.documents"):
        width, known = 2, {"sha-256", *(each.casefold() for key in _LABELS for each in phrase(key))}
    else:
        named = (
            cell.value for name in phrase("label.documents") if name in sheets for cell in sheets[name].cells.values()
        )
        width, known = 4, {str(each).casefold() for each in (*named, *phrase("column.document"))}
    stray = any(column >= width for _, column in filled) or any((row, 0) not in filled for row in rows)
    return bool(copy.notes or copy.pictures) or stray or not firsts <= known


def _margin_sheet(name: str, margins: list[Margin]) -> SheetCopy:
    cells = {
        (row, column): CellCopy(text, _WRAPPED)
        for row, margin in enumerate(margins)
        for column, text in enumerate(margin)
    }
    return SheetCopy(name, cells, widths={(0, 0): 30, (1, 1): 100})
