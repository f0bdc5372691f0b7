"""The discrepancy list as a workbook: the list, its documents, what was not read, and the reviewer's own sheets."""

import io
from collections.abc import Iterator

import xlsxwriter

from confere.reports import describe
from confere.reports.model import RESOLVED, Item, Listing, Row
from confere.reports.notation import readable
from confere.reports.remarks import JUDGEMENTS, Cell
from confere.reports.row_keys import LIST_FORMAT, pack
from confere.reports.rows import COLUMNS, ROUND_COLUMNS, all_rows, own_columns, visible_cells
from confere.reports.seals import BLANK_SEAL, sealed_workbook
from confere.reports.sheet_copies import WRITTEN_SHEETS, Style
from confere.reports.wording import Voice, phrase, printable
from confere.reports.xlsx_sheet import HEADING, ROWS, Sheet, write_copy, write_note

# Excel's limits.
_HEADER_LENGTH = 255
_PROPERTY_LENGTH = 255
_MOST_DECIMALS = 15

_SPARE_ROWS = 500
_OUR_SHEETS = ("label.title", "label.documents", "label.unread")
_WIDTHS = {
    "number": 8, "severity": 13, "document": 18, "element": 30, "where": 13, "description": 58, "status": 12,
    "state": 13, "written": 42, "stated": 11, "expected": 11, "unit": 10, "clause": 18, "rule": 18,
    "recomputation": 42, "likely_cause": 42, "consequence": 56, "history": 56,
    "occurrences": 100,
}  # fmt: skip
_USUAL_WIDTH = 32
_PRINTED_UP_TO = "answer"
_TO_FILL_IN = ("status", "comment", "answer")
_SEVERITY_FILLS = {"error": "#F8D7DA", "warning": "#FFE8B3", "note": "#DDEBF7"}


def render(listing: Listing, say: Voice) -> bytes:
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        book.set_properties({"title": say("label.title"), "author": describe.tool()})
        items, documents, unread = (Sheet(book, say(key)) for key in _OUR_SHEETS)
        _list(items, listing, say)
        _documents(documents, listing, say)
        _unread(unread, listing, say)
        own = {copy.name for copy in listing.sheets}
        renamed = {name: say(key) for key in _OUR_SHEETS for name in phrase(key) if name not in own}
        for copy in listing.sheets:
            write_copy(book, copy, renamed)
        digests = " ".join([documents.digest, unread.digest, *(each.digest for each in listing.sheets)])
        book.set_custom_property(WRITTEN_SHEETS, digests[:_PROPERTY_LENGTH])
        book.set_custom_property("confere seal", BLANK_SEAL)
    return sealed_workbook(stream.getvalue())


def _list(sheet: Sheet, listing: Listing, say: Voice) -> None:
    rows = all_rows(listing, say)
    own = list(dict.fromkeys((*listing.columns, *own_columns([row for row, _ in rows]))))
    # The key stands between visible columns, so that no selection made for sorting can leave it behind. What a later
    # list adds comes last, so that the reviewer's formulas still find their columns.
    names, later = [COLUMNS[0], "trace", *COLUMNS[1:]], ROUND_COLUMNS * listing.compared
    columns = {name: column for column, name in enumerate(names)}
    columns |= {name: column for column, name in enumerate(later, len(names) + len(own))}
    own_at = {heading: column for column, heading in enumerate(own, len(names))}
    hidden = {"trace": True, "document": len(listing.reviews) == 1, "state": not listing.compared}
    for name, column in columns.items():
        sheet.column(column, _WIDTHS.get(name, _USUAL_WIDTH), hidden.get(name, False))
    for heading, column in own_at.items():
        sheet.column(column, _USUAL_WIDTH, listing.columns.get(heading, False))
    first, last = ([say(f"column.{name}") for name in each] for each in (names, later))
    sheet.head([*first, *own, *last], len(rows), frozen_columns=1)
    for line, (row, item) in enumerate(rows, 1):
        cells = visible_cells(row, say) | {"trace": pack(row)}
        for name, column in columns.items():
            sheet.put(line, column, cells[name], _look(name, row, item))
        for heading, column in own_at.items():
            sheet.put(line, column, row.remarks.extra.get(heading), {})
        for name, note in row.remarks.notes.items():
            write_note(sheet.raw, (line, columns[name] if name in columns else own_at[name]), note)
    status = names.index("status")
    choices = {"validate": "list", "source": [say(f"status.{each}") for each in JUDGEMENTS], "show_error": False}
    sheet.raw.data_validation(1, status, len(rows) + _SPARE_ROWS, status, choices)
    # Whole columns, so that rows added later are printed too.
    sheet.raw.print_area(0, 0, ROWS - 1, names.index(_PRINTED_UP_TO))
    sheet.raw.set_header(_page_header(listing, say))


def _look(name: str, row: Row, item: Item | None) -> Style:
    if name == "trace":
        return {"text_wrap": False}
    if name == "number":
        return {"align": "center", "bold": True}
    if name in _TO_FILL_IN:
        # Formatted as text, or Excel would take a remark that starts with a dash for a formula.
        return {"bg_color": "#FFFDF0", "num_format": "@"}
    if name == "state" and row.state in ("regressed", "removed", "unconfirmed"):
        return {"bg_color": _SEVERITY_FILLS["error" if row.state == "regressed" else "warning"], "bold": True}
    if name == "severity" and row.severity and (item or row.state == "manual"):
        return {"bg_color": _SEVERITY_FILLS[row.severity], "bold": True}
    if item is None:
        return {"font_color": "#6B7280"} if row.state in (*RESOLVED, "merged") else {}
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


def _documents(sheet: Sheet, listing: Listing, say: Voice) -> None:
    sheet.column(0, 26)
    sheet.column(1, 100)
    for line, pair in enumerate(_identification(listing, say)):
        if pair:
            sheet.put(line, 0, pair[0], HEADING | {"valign": "top"})
            sheet.put(line, 1, pair[1], {"align": "left"})


def _identification(listing: Listing, say: Voice) -> Iterator[tuple[str, Cell] | None]:
    """Labels and values, with None between blocks."""
    several = len(listing.reviews) > 1
    for review in listing.reviews:
        report = review.report
        yield say("column.document"), review.title
        yield say("label.revision"), report.revision
        yield "SHA-256", report.sha256
        yield say("label.editions"), describe.editions(report, say)
        yield say("label.items"), describe.item_counts(review.items if several else listing.counted, say)
        yield say("label.calculations"), describe.calculation_counts([report], say)
        yield None
    for failure in listing.failures:
        yield say("text.not_audited").capitalize(), f"{failure.path}: {describe.reason(failure, say)}"
    if listing.criteria:
        yield say("label.criteria"), "\n".join(listing.criteria)
    if several:
        yield say("label.summary"), describe.item_counts(listing.counted, say)
    if listing.compared:
        yield say("label.compared"), describe.state_counts(listing, say)
    yield say("label.tool"), describe.tool()
    yield say("label.list_format"), LIST_FORMAT
    yield say("label.scope"), say("text.disclaimer")


def _unread(sheet: Sheet, listing: Listing, say: Voice) -> None:
    whole = say("label.whole_file")
    rows = [(each.path, whole, "", describe.reason(each, say)) for each in (*listing.failures, *listing.skipped)]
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
