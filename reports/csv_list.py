"""CSV as Excel opens it with a double click: semicolons and decimal commas in Portuguese, commas in English."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from confere.reports.model import Cell, Listing
from confere.reports.rows import COLUMNS, all_rows, own_columns, visible_cells
from confere.reports.wording import Voice, printable

_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]")
_NUMBER = re.compile(r"[+-]?[\d.,]+")


def render(listing: Listing, say: Voice) -> bytes:
    rows = [row for row, _ in all_rows(listing, say)]
    own = own_columns(rows)
    headings = [*(say(f"column.{name}") for name in COLUMNS), *own]
    return table(
        [headings, *([*visible_cells(row, say).values(), *map(row.remarks.extra.get, own)] for row in rows)], say
    )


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
