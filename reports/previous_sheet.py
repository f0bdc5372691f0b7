"""Reads the list out of a workbook that people have sorted, added to and saved again."""

import datetime
import io
import unicodedata
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import TypeVar

import openpyxl
from openpyxl.utils import get_column_letter

from confere.parser.limits import MAX_UNPACKED_BYTES
from confere.reports.model import JUDGEMENTS, STATES, Cell, Judgement, Remarks, Row, Trace
from confere.reports.row_keys import NewerFormatError, unpack
from confere.reports.rows import COLUMNS, DESCRIPTION, row_number
from confere.reports.wording import phrase, refusal

_HEADING_WITHIN = 50
_REQUIRED = ("trace", "number", "status", "comment", "answer")
_Name = TypeVar("_Name", bound=str)
_Line = dict[int, Cell]
"""The filled cells of one row of a sheet, by column from 1."""


def _plain(cell: Cell) -> str:
    """Without case, accents and punctuation, none of which survives retyping."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", str(cell or "")))).casefold()


def _spellings(section: str, names: Iterable[_Name]) -> dict[str, _Name]:
    return {_plain(spelling): name for name in names for spelling in phrase(f"{section}.{name}")}


_HEADINGS = _spellings("column", (*COLUMNS, "trace"))
_STATES = _spellings("state", STATES)
_JUDGEMENTS = _spellings("status", JUDGEMENTS)


def from_workbook(content: bytes, path: Path) -> list[Row] | None:
    """The rows under the first heading that is recognised, on any sheet; None if there is none."""
    for lines in _sheets(content):
        for top, heading in islice(lines.items(), _HEADING_WITHIN):
            if len({_HEADINGS.get(_plain(cell)) for cell in heading.values()}.intersection(_REQUIRED)) >= 3:
                below = {number: line for number, line in lines.items() if number > top and line != heading}
                return _without_copied_keys(list(_rows(heading, below, path)))
    return None


def _sheets(content: bytes) -> list[dict[int, _Line]]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
                return []
        # openpyxl warns of each Excel feature that it skips.
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
            sheets = []
            for sheet in book.worksheets:
                # The size that a sheet declares may be wrong, and would cut rows off.
                sheet.reset_dimensions()
                lines = enumerate(map(_line, sheet.iter_rows(values_only=True)), 1)
                sheets.append({number: line for number, line in lines if line})
            return sheets
    except Exception:  # A damaged workbook raises whatever its zip, XML or style parser meets first.
        return []


def _line(values: Iterable[object]) -> _Line:
    return {column: _cell(value) for column, value in enumerate(values, 1) if value is not None and str(value).strip()}


def _cell(value: object) -> Cell:
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ", "minutes").removesuffix(" 00:00")
    if isinstance(value, int | float) and not isinstance(value, bool):
        return value
    return str(value).replace("_x000D_", "")


def _rows(heading: _Line, lines: dict[int, _Line], path: Path) -> Iterator[Row]:
    known: dict[str, int] = {}
    own: dict[str, int] = {}
    for column in sorted({*heading, *(column for line in lines.values() for column in line)}):
        name, letter = _HEADINGS.get(_plain(heading.get(column))), get_column_letter(column)
        if name and name not in known:
            known[name] = column
        else:
            title = str(heading.get(column, letter))
            own[f"{title} ({letter})" if title in own else title] = column
    for name in _REQUIRED:
        if name not in known:
            raise refusal("previous_column", path=path, column=phrase(f"column.{name}"))
    for number, line in lines.items():
        cells = {name: line.get(column) for name, column in known.items()}
        extra = {title: line[column] for title, column in own.items() if column in line}
        comment, answer = ("" if cells[name] is None else str(cells[name]) for name in ("comment", "answer"))
        yield Row(
            row_number(cells["number"]),
            _STATES.get(_plain(cells.get("state"))),
            {name: cells.get(name) for name in DESCRIPTION},
            Remarks(_judgement(cells["status"], path, number), comment, answer, extra),
            _trace(cells["trace"], path, number),
        )


def _judgement(cell: Cell, path: Path, line: int) -> Judgement:
    # A "discrepância" is "aceita" where an "item" is "aceito".
    word = _plain(cell) or "open"
    judgement = _JUDGEMENTS.get(word) or _JUDGEMENTS.get(word.removesuffix("a") + "o")
    if judgement is None:
        raise refusal("previous_status", path=path, line=line, text=cell)
    return judgement


def _trace(cell: Cell, path: Path, line: int) -> Trace | None:
    try:
        return None if cell is None else unpack(str(cell).strip())
    except NewerFormatError as problem:
        raise refusal("previous_newer", path=path, version=problem.version) from problem
    except ValueError as problem:
        raise refusal("previous_key", path=path, line=line) from problem


def _without_copied_keys(rows: list[Row]) -> list[Row]:
    """People start a row of their own by copying one, hidden key and all. The original is the one least changed."""
    originals: dict[Trace, Row] = {}
    for row in sorted(rows, key=_changes):
        if row.trace:
            originals.setdefault(row.trace, row)
    taken = {row.number for row in originals.values()}
    return [
        row
        if row.trace is None or originals[row.trace] is row
        else replace(row, trace=None, number=None if row.number in taken else row.number)
        for row in rows
    ]


def _changes(row: Row) -> int:
    if row.trace is None:
        return 0
    description = str(row.cells["description"])
    intact = (row.number == row.trace.number, row.cells["written"] == row.trace.passage, "\n" in description)
    return intact.count(False)
