"""Slips that one column shows by itself: a range the wrong way round, and numbers in another unit than its header."""

import re
from dataclasses import replace

from confere.checker.case import Case, Slip
from confere.checker.precision import value_of
from confere.checker.table_grids import Sheets, name_of
from confere.checker.wording import say
from confere.parser.cells import Cell
from confere.parser.numerals import read_numeral
from confere.parser.passages import Span
from confere.parser.phrases import fold
from confere.parser.tables import Table

_NUMBER = r"(\d[\d.,]{0,12})"
_RANGE = re.compile(rf"(?:de |entre |from )?{_NUMBER}\s?[°º%]?\s?(?:[-–—]|a|ate|e|to)\s?{_NUMBER}\s?[^\d\s]{{0,8}}")
_SYMBOL_AND_UNIT = re.compile(r"(\S+) ?[(\[]([^()\[\]]{1,14})[)\]]\s*$")
_LONGEST_TITLE = 80
_FEWEST_RANGES = 3


def check_cells(sheets: Sheets) -> None:
    for table in sheets.case.memorial.tables:
        for column in zip(*table.cells, strict=True):
            _check_ranges(sheets, [cell for cell in column if cell.is_label])
        _check_title(sheets.case, table)
    for table in sheets.grids:
        _check_units(sheets, table)


def _check_ranges(sheets: Sheets, cells: list[Cell]) -> None:
    """The column's other cells show that these are ranges, and that they rise."""
    found = {cell: ends for cell in cells if (ends := _RANGE.fullmatch(cell.passage.folded.strip()))}
    if len(found) <= _FEWEST_RANGES:
        return
    widths = {cell: _value(ends[2]) - _value(ends[1]) for cell, ends in found.items()}
    odd = [cell for cell, width in widths.items() if width <= 0]
    if len(odd) * (_FEWEST_RANGES + 1) <= len(widths):
        for cell in odd:
            key = "table.inverted" if widths[cell] else "table.empty_range"
            sheets.report(
                "self.range", "table", "error" if widths[cell] else "warning", cell, None, key, subject=cell.text
            )


def _value(printed: str) -> float:
    return read_numeral(printed.rstrip(".,"), comma=True).value


def _check_title(case: Case, table: Table) -> None:
    """A title that gives the unit of the whole table, as `Valores de Kv (kPa)` does."""
    above = case.memorial.passages_before(table.cells[0][0].passage, 1) if table.cells and table.cells[0] else []
    for passage in (*above, *(cell.passage for cell in table.titles)):
        found = _SYMBOL_AND_UNIT.search(passage.text.string[-_LONGEST_TITLE:]) if "=" not in passage.folded else None
        unit = case.notation.units.parse(found[2]) if found else None
        if not (found and unit):
            continue
        meanings = case.memorial.namer.by_symbol(
            case.notation.key(found[1]), replace(passage, setting=fold(table.caption))
        )
        if meanings and meanings[0].strict and not any(each.accepts(unit) for each in meanings):
            start = passage.text.string.rindex(found[2])
            message = say(
                "table.title_unit",
                subject=found[1],
                headed=unit.text,
                quantity=meanings[0].title,
                meant=meanings[0].unit.text or "1",
            )
            case.report(
                Slip("self.unit", "unit", "warning", Span(passage, start, start + len(found[2])), message, found[1])
            )


def _check_units(sheets: Sheets, table: Table) -> None:
    for index, column in enumerate(table.columns):
        fact = next((fact for record in table.records if (fact := record.cells[index].fact) and fact.quantity), None)
        if not (column.headed_as and column.unit and fact and fact.quantity):
            continue
        header = next((cell for cell in reversed(column.headers) if cell.content.unit), column.headers[-1])
        meant = value_of(fact.number)
        stated, subject = meant._replace(unit=column.headed_as.text), name_of(column)
        message = say(
            "table.unit",
            subject=subject,
            headed=column.headed_as.text,
            stated=stated,
            quantity=fact.quantity.title,
            meant=column.unit.text,
        )
        sheets.case.report(Slip("self.unit", "unit", "error", header.span, message, subject, stated, meant))
