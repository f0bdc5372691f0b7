"""CSV as Excel opens it with a double click: semicolons and decimal commas in Portuguese, commas in English."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from confere.reports.model import Listing
from confere.reports.remarks import Cell
from confere.reports.rows import COLUMNS, ROUND_COLUMNS, all_rows, own_columns, visible_cells
from confere.reports.seals import BLANK_SEAL, sealed
from confere.reports.wording import Voice, printable

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]")
_NUMBER = re.compile(r"[+-]?[\d.,]+")


def render(listing: Listing, say: Voice) -> bytes:
    rows = [row for row, _ in all_rows(listing, say)]
    own, later = own_columns(rows), ROUND_COLUMNS * listing.compared
    lines: list[list[Cell]] = [[say(f"column.{name}") for name in COLUMNS]]
    lines[0] += (*own, *(say(f"column.{name}") for name in later), f"confere {BLANK_SEAL}")
    for row in rows:
        cells = visible_cells(row, say)
        lines.append([*map(cells.get, COLUMNS), *map(row.remarks.extra.get, own), *map(cells.get, later), None])
    # A CSV has no place for the seal but the heading of one more, empty, column.
    return sealed(table(lines, say), at_head=True)


def table(rows: Iterable[Sequence[Cell]], say: Voice) -> bytes:
    """Without the byte-order mark Excel would take the file for Windows-1252."""
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=";" if say.language == "pt" else ",")
    writer.writerows([_field(cell, say) for cell in row] for row in rows)
    return stream.getvalue().encode("utf-8-sig")


def _field(cell: Cell, say: Voice) -> str:
    if cell is None:
        return ""
    if not isinstance(cell, str):
        return say.number(cell)
    text = " | ".join(printable(line) for line in cell.splitlines())
    # An Excel of the other language splits at the other delimiter, so no field may follow one with a formula.
    text = re.sub(r"(?<=[,;])(?=\"*[=+\-@])", " ", text)
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text
