"""The discrepancy list as a workbook: the list itself, the documents it is about, and what was not read."""

import io
import math
import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

import xlsxwriter

from confere.reports import describe
from confere.reports.model import JUDGEMENTS, Cell, Item, Listing, Row
from confere.reports.notation import readable
from confere.reports.row_keys import CELL_LENGTH, LIST_FORMAT, pack
from confere.reports.rows import COLUMNS, all_rows, own_columns, visible_cells
from confere.reports.wording import Voice, printable

# Excel's limits, besides the length of a cell. Past them it offers to "repair" the file, or drops the excess.
_ROWS = 1_048_576
_ROW_HEIGHT = 409
_LINE_FEEDS = 253
_HEADER_LENGTH = 255
_MOST_DECIMALS = 15

_SPARE_ROWS = 500
_LINE_HEIGHT = 15
_A4 = 9
# The key stands between visible columns, so that no selection made for sorting can leave it behind.
_SHEET_COLUMNS = (COLUMNS[0], "trace", *COLUMNS[1:])
_WIDTHS = {
    "number": 8, "severity": 13, "document": 18, "element": 30, "where": 13, "description": 58, "status": 12,
    "state": 13, "written": 42, "stated": 11, "expected": 11, "unit": 10, "clause": 18, "rule": 18,
    "recomputation": 42, "likely_cause": 42, "consequence": 56, "occurrences": 100,
}  # fmt: skip
_USUAL_WIDTH = 32
_PRINTED_UP_TO = "answer"
_TO_FILL_IN = ("status", "comment", "answer")
_SEVERITY_FILLS = {"error": "#F8D7DA", "warning": "#FFE8B3", "note": "#DDEBF7"}
_HEADING = {"bold": True, "font_color": "#FFFFFF", "bg_color": "#1F3A5F", "valign": "vcenter"}

_Style = dict[str, object]


def render(listing: Listing, say: Voice) -> bytes:
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        book.set_properties({"title": say("label.title"), "author": describe.tool()})
        _list(_Sheet(book, say("label.title")), listing, say)
        _documents(_Sheet(book, say("label.documents")), listing, say)
        _unread(_Sheet(book, say("label.unread")), listing, say)
    return stream.getvalue()


class _Sheet:
    def __init__(self, book: Any, name: str) -> None:
        self.book = book
        self.raw = book.add_worksheet(name)
        self.styles: dict[str, Any] = {}
        self.widths: dict[int, int] = {}
        self.heights: dict[int, int] = {}
        self.raw.set_landscape()
        self.raw.set_paper(_A4)
        self.raw.fit_to_pages(1, 0)
        self.raw.set_margins(left=0.4, right=0.4)
        self.raw.set_footer("&R&P / &N")

    def style(self, style: _Style) -> Any:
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

    def put(self, row: int, column: int, cell: Cell, style: _Style) -> None:
        """Text goes in as text, whatever it looks like: `write` would make a formula or a link of it."""
        look = self.style({"border": 1, "border_color": "#C9CED6"} | style)
        if isinstance(cell, str) and cell:
            text = _fitted(cell)
            self.raw.write_string(row, column, text, look)
            self.make_room(row, column, text)
        elif isinstance(cell, int | float) and math.isfinite(cell):
            self.raw.write_number(row, column, cell, look)
        else:
            self.raw.write_blank(row, column, None, look)

    def head(self, headings: Sequence[str], rows: int, frozen_columns: int = 0) -> None:
        for column, heading in enumerate(headings):
            self.put(0, column, heading, _HEADING)
        self.raw.freeze_panes(1, frozen_columns)
        self.raw.repeat_rows(0)
        self.raw.autofilter(0, 0, min(max(rows, 1), _ROWS - 1), len(headings) - 1)


def _fitted(text: str) -> str:
    lines = [printable(line) for line in text.splitlines()]
    text = "\n".join(lines[:_LINE_FEEDS] + ([" ".join(lines[_LINE_FEEDS:])] if lines[_LINE_FEEDS:] else []))
    units = text.encode("utf-16-le")
    if len(units) > 2 * CELL_LENGTH:
        return units[: 2 * (CELL_LENGTH - 1)].decode("utf-16-le", "ignore") + "…"
    # XlsxWriter 3.2 takes a string between these tags for its own XML.
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text


def _list(sheet: _Sheet, listing: Listing, say: Voice) -> None:
    rows = all_rows(listing, say)
    own = own_columns([row for row, _ in rows])
    hidden = {"trace": True, "document": len(listing.reviews) == 1, "state": not listing.compared}
    for column, name in enumerate([*_SHEET_COLUMNS, *[""] * len(own)]):
        sheet.column(column, _WIDTHS.get(name, _USUAL_WIDTH), hidden.get(name, False))
    sheet.head([*(say(f"column.{name}") for name in _SHEET_COLUMNS), *own], len(rows), frozen_columns=1)
    for line, (row, item) in enumerate(rows, 1):
        cells = visible_cells(row, say) | {"trace": pack(row.trace) if row.trace else None}
        for column, name in enumerate(_SHEET_COLUMNS):
            sheet.put(line, column, cells[name], _look(name, row, item))
        for column, heading in enumerate(own, len(_SHEET_COLUMNS)):
            sheet.put(line, column, row.remarks.extra.get(heading), {})
    status = _SHEET_COLUMNS.index("status")
    choices = {"validate": "list", "source": [say(f"status.{judgement}") for judgement in JUDGEMENTS]}
    sheet.raw.data_validation(1, status, len(rows) + _SPARE_ROWS, status, choices)
    # Whole columns, so that rows added later are printed too.
    sheet.raw.print_area(0, 0, _ROWS - 1, _SHEET_COLUMNS.index(_PRINTED_UP_TO))
    sheet.raw.set_header(_page_header(listing, say))


def _look(name: str, row: Row, item: Item | None) -> _Style:
    if name == "trace":
        return {"text_wrap": False}
    if name == "number":
        return {"align": "center", "bold": True}
    if name in _TO_FILL_IN:
        # Formatted as text, or Excel would take a remark that starts with a dash for a formula.
        return {"bg_color": "#FFFDF0", "num_format": "@"}
    if item is None:
        return {"font_color": "#6B7280"} if row.state in ("resolved", "merged") else {}
    if name == "severity":
        return {"bg_color": _SEVERITY_FILLS[item.severity], "bold": True}
    if value := {"stated": item.lead.stated, "expected": item.lead.expected}.get(name):
        return {"num_format": f"0.{'0' * min(value.decimals, _MOST_DECIMALS)}".rstrip(".")}
    return {}


def _page_header(listing: Listing, say: Voice) -> str:
    """In a page header `&` starts a code, and is doubled to stand for itself."""
    names = ", ".join(
        describe.joined(review.title, describe.revision(review.report, say)) for review in listing.reviews
    )
    text = printable(f"{say('label.title')}: {names}")
    return "&L" + text[: (_HEADER_LENGTH - 2) // 2].replace("&", "&&")


def _documents(sheet: _Sheet, listing: Listing, say: Voice) -> None:
    sheet.column(0, 26)
    sheet.column(1, 100)
    for line, pair in enumerate(_identification(listing, say)):
        if pair:
            sheet.put(line, 0, pair[0], _HEADING | {"valign": "top"})
            sheet.put(line, 1, pair[1], {"align": "left"})


def _identification(listing: Listing, say: Voice) -> Iterator[tuple[str, Cell] | None]:
    """Labels and values, with None between blocks."""
    for review in listing.reviews:
        report = review.report
        yield say("column.document"), review.title
        yield say("label.revision"), report.revision
        yield "SHA-256", report.sha256
        yield say("label.editions"), describe.editions(report, say)
        yield say("label.items"), describe.item_counts(review.items, say)
        yield say("label.calculations"), describe.calculation_counts([report], say)
        yield None
    for failure in listing.failures:
        yield say("text.not_audited").capitalize(), f"{failure.path}: {describe.reason(failure, say)}"
    if listing.criteria:
        yield say("label.criteria"), "\n".join(listing.criteria)
    if listing.compared:
        yield say("label.compared"), describe.state_counts(listing, say)
    yield say("label.tool"), describe.tool()
    yield say("label.list_format"), LIST_FORMAT
    yield say("label.scope"), say("text.disclaimer")


def _unread(sheet: _Sheet, listing: Listing, say: Voice) -> None:
    rows: list[tuple[str, str, str, str]] = []
    for review in listing.reviews:
        gaps = describe.gaps(review.report, say)
        rows += [(review.title, say.where(places, most=None), "", reason) for reason, places in gaps.items()]
        rows += [
            (review.title, say.where([each.place]), readable(each.element), readable(each.text))
            for each in describe.unread(review.report)
        ]
    for column, width in enumerate((26, 16, 36, 100)):
        sheet.column(column, width)
    sheet.head([say("column.document"), say("column.where"), say("column.element"), say("label.passage")], len(rows))
    for line, row in enumerate(rows, 1):
        for column, cell in enumerate(row):
            sheet.put(line, column, cell, {})
