"""Reads the list out of a workbook that people have sorted, added to and saved again."""

import datetime
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from pathlib import Path
from typing import Any

from openpyxl.utils import get_column_letter

from confere.checker.results import Severity
from confere.reports import format1
from confere.reports.margins import Margin, sheets_to_carry
from confere.reports.model import SEVERITIES, EarlierList, Row
from confere.reports.remarks import Cell, Note, Remarks, fingerprint, plain, severity_named, status_named
from confere.reports.returned_rows import returned, with_edits
from confere.reports.row_keys import NewerFormatError, Stored, unpack
from confere.reports.rows import COLUMNS, ROUND_COLUMNS
from confere.reports.sheet_copies import Position
from confere.reports.wording import phrase, refusal
from confere.reports.workbooks import Workbook, cells_of, notes_of, text_of

_HEADING_WITHIN = 50
_REQUIRED = ("trace", "number", "status", "comment", "answer")
_HEADINGS = {plain(each): name for name in (*COLUMNS, *ROUND_COLUMNS, "trace") for each in phrase(f"column.{name}")}
_FORMAT_1_FILLS: dict[str, Severity] = {"F8D7DA": "error", "FFE8B3": "warning", "DDEBF7": "note"}
_Line = dict[int, Cell]
"""The filled cells of one row of a sheet, by column from 0."""


def from_workbook(book: Workbook, path: Path) -> EarlierList | None:
    """The rows under the first heading that is recognised, on any sheet; None if there is none."""
    found = []
    for sheet in sorted(book.values.worksheets, key=lambda each: each.title not in phrase("label.title")):
        lines = _lines(book, sheet.title)
        tops = (top for top, line in islice(lines.items(), _HEADING_WITHIN) if _is_heading(line))
        found += [(sheet, lines, top) for top in islice(tops, 1)]
    if not found:
        return None
    read = _ListSheet(book, *found[0], path).read()
    others = (phrase("text.other_list", path=path, read=found[0][0].title, other=each.title) for each, *_ in found[1:])
    return replace(read, messages=(*read.messages, *others))


def _is_heading(line: _Line) -> bool:
    return len({_HEADINGS.get(plain(cell)) for cell in line.values()}.intersection(_REQUIRED)) >= 3


def _lines(book: Workbook, name: str) -> dict[int, _Line]:
    """A formula that was never worked out stands as its text."""
    lines: dict[int, _Line] = {}
    values = cells_of(book.values[name])
    for (row, column), cell in cells_of(book.formulas[name]).items():
        value = values[row, column].value if (row, column) in values else None
        value = getattr(cell.value, "text", cell.value) if value is None else value
        if value is not None and str(value).strip():
            is_share = isinstance(value, int | float) and "%" in cell.number_format
            lines.setdefault(row, {})[column] = f"{100 * value:.10g}%" if is_share else _cell(value)
    return lines


def _cell(value: object) -> Cell:
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ", "minutes").removesuffix(" 00:00")
    return value if isinstance(value, int | float) and not isinstance(value, bool) else text_of(value)


class _ListSheet:
    def __init__(self, book: Workbook, sheet: Any, lines: dict[int, _Line], top: int, path: Path) -> None:
        self.book, self.sheet, self.path = book, sheet, path
        self.above = {number: line for number, line in lines.items() if number < top}
        self.below = {number: line for number, line in lines.items() if number > top and line != lines[top]}
        self.notes = notes_of(sheet)
        for at, cell in cells_of(sheet).items():
            link = cell.hyperlink.target if cell.hyperlink else None
            if link and link not in str(cell.value):
                text, author = self.notes.get(at, Note(""))
                self.notes[at] = Note(f"{text}\n{link}".strip(), author)
        self.known: dict[str, int] = {}
        self.own: dict[str, int] = {}
        used = {*lines[top], *(column for line in self.below.values() for column in line)}
        for column in sorted(used):
            name, letter = _HEADINGS.get(plain(lines[top].get(column))), get_column_letter(column + 1)
            if name and name not in self.known:
                self.known[name] = column
            else:
                title = str(lines[top].get(column, letter))
                self.own[f"{title} ({letter})" if title in self.own else title] = column

    def read(self) -> EarlierList:
        for name in _REQUIRED:
            if name not in self.known:
                raise refusal("previous_column", path=self.path, column=phrase(f"column.{name}"))
        keys = {number: self._stored(number) for number in self.below}
        rows = {number: self._row(number, stored) for number, stored in keys.items()}
        if _is_shuffled(list(rows.values())):
            raise refusal("previous_shuffled", path=self.path)
        old = {number: rows[number] for number, stored in keys.items() if stored.trace and not stored.baseline}
        grades = {number: self._first_grade(number) for number in old}
        found = (number for number, row in old.items() if row.state in (None, "new", "persisting"))
        sure = self._counts_agree([grades[each] or severity_named(old[each].cells.get("severity")) for each in found])
        rows |= {number: format1.upgraded(row, grades[number], sure=sure) for number, row in old.items()}
        sheets, messages = sheets_to_carry(self.book, self.sheet.title, list(self._margins()), self.path)
        hidden = [range(each.min - 1, each.max) for each in self.sheet.column_dimensions.values() if each.hidden]
        columns = {title: any(column in each for each in hidden) for title, column in self.own.items()}
        listed = map(with_edits, _without_copied_keys(list(rows.values())))
        return EarlierList(tuple(listed), sheets, self.path.name, self.book.author, messages, columns)

    def _stored(self, number: int) -> Stored:
        cell = self.below[number].get(self.known["trace"])
        try:
            return Stored() if cell is None else unpack(str(cell).strip())
        except NewerFormatError as problem:
            raise refusal("previous_newer", path=self.path, version=problem.version) from problem
        except ValueError as problem:
            raise refusal("previous_key", path=self.path, line=number + 1) from problem

    def _row(self, number: int, stored: Stored) -> Row:
        line = self.below[number]
        cells = {name: line.get(column) for name, column in self.known.items()}
        extra = {title: line[column] for title, column in self.own.items() if column in line}
        comment, answer = ("" if cells[name] is None else str(cells[name]) for name in ("comment", "answer"))
        columns = (self.own | self.known).items()
        notes = {name: self.notes.pop((number, column)) for name, column in columns if (number, column) in self.notes}
        status, typed = status_named(cells["status"])
        return returned(cells, Remarks(status, comment, answer, extra, typed, notes=notes), stored)

    def _first_grade(self, number: int) -> Severity | None:
        """Typing another severity leaves the cell its colour."""
        if "severity" not in self.known:
            return None
        colour = getattr(self.sheet.cell(number + 1, self.known["severity"] + 1).fill, "fgColor", None)
        return _FORMAT_1_FILLS.get(str(colour.value)[-6:].upper()) if colour else None

    def _counts_agree(self, grades: list[Severity | None]) -> bool:
        """With those that confere wrote on the documents sheet."""
        written: Counter[str] = Counter()
        for name in set(phrase("label.documents")).intersection(self.book.values.sheetnames):
            for line in _lines(self.book, name).values():
                if line.get(0) in phrase("label.items"):
                    written.update(dict(zip(SEVERITIES, map(int, re.findall(r"\d+", str(line.get(1)))), strict=False)))
        return +written == Counter(grades)

    def _margins(self) -> Iterator[Margin]:
        """What stands above the headings, and the notes that belong to no row."""
        texts: dict[Position, Cell | Note] = {
            (number, column): cell for number, line in self.above.items() for column, cell in line.items()
        }
        for (number, column), text in (*texts.items(), *self.notes.items()):
            words = text.text if isinstance(text, Note) else str(text)
            yield Margin(f"{self.sheet.title}!{get_column_letter(column + 1)}{number + 1}", words)


def _is_shuffled(rows: list[Row]) -> bool:
    """Whether rows with keys of their own have swapped passages, which no edit would do."""
    keys = Counter(map(_key_of, rows))
    traced = [(row.cells.get("written"), row.trace) for row in rows if row.trace and keys[_key_of(row)] == 1]
    pairs = [(fingerprint(shown), fingerprint(trace.passage)) for shown, trace in traced]
    displaced = {own for shown, own in pairs if shown != own}
    return sum(shown != own and shown in displaced for shown, own in pairs) > 1


def _without_copied_keys(rows: list[Row]) -> list[Row]:
    """People start a row of their own by copying one, hidden key and all. The original is the one least changed."""
    originals: dict[object, Row] = {}
    for row in sorted(rows, key=_changes):
        originals.setdefault(_key_of(row), row)
    taken = {row.number for key, row in originals.items() if key}
    return [
        row
        if not _key_of(row) or originals[_key_of(row)] is row
        else Row(None if row.number in taken else row.number, None, row.cells, replace(row.remarks, history=()), None)
        for row in rows
    ]


def _key_of(row: Row) -> object:
    return (row.trace.number, row.trace.ids, row.trace.document) if row.trace else row.baseline.origin


def _changes(row: Row) -> int:
    baseline = row.baseline
    sent = baseline.own | {name.removeprefix("edit:"): mark for name, mark in baseline.sent.items()}
    changed = sum(fingerprint(cell) != sent.get(name, "") for name, cell in row.cells.items())
    return changed + (row.trace is not None and row.number != row.trace.number)
