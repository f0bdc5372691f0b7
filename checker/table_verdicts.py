"""Judges again each row that a table marks as passed."""

import math
import re
import statistics
from collections.abc import Iterator
from dataclasses import dataclass

from confere.checker.precision import value_of
from confere.checker.table_grids import Sheets, data_rows, in_unit_of, name_of, numeric_columns
from confere.checker.wording import say
from confere.parser.cells import Cell
from confere.parser.expressions import Number, Product, Symbol
from confere.parser.numerals import read_numeral
from confere.parser.tables import Column, Record, Table

_COMPARISON = re.compile(r"([^<>≤≥()]*)([<>≤≥])=?\s*([^<>≤≥()?]+)")
_SMALL_EXCESS = 0.02

Side = int | Number
"""A column, or a constant."""


@dataclass(slots=True)
class _Test:
    smaller: Side
    larger: Side
    stated: bool = False
    """A header spells it out; otherwise it is inferred from the names of the columns."""


def check_table_verdicts(sheets: Sheets) -> None:
    for table in sheets.grids:
        rows, start = data_rows(table), 0
        for index in range(len(table.columns)):
            passed = [row for row in rows if _is_passed(sheets, table.columns[index], row.cells[index])]
            if passed:
                numeric = numeric_columns(table)
                own = [each for each in numeric if start <= each < index]
                tests = list(_stated(sheets, table, index, own)) or _inferred(sheets, table, rows, own, numeric)
                for test in tests:
                    _judge(sheets, table, passed, index, test)
                start = index


def _is_passed(sheets: Sheets, column: Column, cell: Cell) -> bool:
    if len(cell.text) == 3 and cell.is_label and sheets.calls("yes", cell.text):
        return sheets.says("passed", column) or bool(_COMPARISON.search(column.title))
    return cell.content.kind == "passed"


def _stated(sheets: Sheets, table: Table, verdict: int, own: list[int]) -> Iterator[_Test]:
    """As in a verdict headed `Vd ≤ VRd2`, or a column headed `FS (≥ 1,5)`."""
    keys = {column.key: index for index, column in enumerate(table.columns) if column.key and index != verdict}
    for index in (*own, verdict):
        headers = table.columns[index].headers
        if found := next(filter(None, (_COMPARISON.search(cell.text) for cell in headers)), None):
            left, right = (_side(sheets, keys, text.strip()) for text in (found[1], found[3]))
            left = index if index != verdict else left
            if left is not None and right is not None:
                yield _Test(left, right, True) if found[2] in "<≤" else _Test(right, left, True)


def _side(sheets: Sheets, keys: dict[str, int], text: str) -> Side | None:
    if found := re.fullmatch(r"(\d+(?:[.,]\d+)?)\s?(\D*)", text):
        unit = sheets.case.notation.units.parse(found[2])
        return Number(read_numeral(found[1], comma=True).value, 0, unit) if unit or not found[2] else None
    return keys.get(sheets.case.notation.key(text))


def _inferred(sheets: Sheets, table: Table, rows: list[Record], own: list[int], numeric: list[int]) -> list[_Test]:
    ratios = [index for index in own if _is_utilisation(sheets, table.columns[index])]
    plain = [index for index in numeric if index not in ratios]
    names = {index: name_of(table.columns[index]) for index in plain}
    ceilings = [index for index in plain if sheets.calls("ceiling", names[index])]
    floors = [index for index in plain if index not in ceilings and sheets.calls("floor", names[index])]
    sizes = {index: _typical(rows, index) for index in plain}
    tests: dict[int, _Test] = {}
    for limit in sorted((index for index in own if index in ceilings + floors), key=lambda index: sizes[index]):
        unit = table.columns[limit].unit
        alike = [
            index
            for index in plain
            if index not in ceilings + floors and _alike(table.columns[index], table.columns[limit]) and sizes[index]
        ]
        beside = [*[each for each in alike if each < limit][-1:], *[each for each in alike if each > limit][:1]]
        if not beside or not sizes[limit] or (not unit and min(abs(each - limit) for each in beside) > 1):
            continue
        if limit in ceilings:
            # Of several resistances for one action, only the highest is sure to bind.
            value = min(beside, key=lambda index: abs(math.log(sizes[index] / sizes[limit])))
            tests[value] = _Test(value, limit)
        else:
            tests[limit] = _Test(limit, max(alike if unit else beside, key=lambda index: sizes[index]))
    full = {index: Number(100 if _typical(rows, index, raw=True) > 3 else 1) for index in ratios}
    return [*tests.values(), *(_Test(index, limit) for index, limit in full.items())]


def _is_utilisation(sheets: Sheets, column: Column) -> bool:
    match column.formula:
        case Product(((1, Symbol(above)), (-1, Symbol(below)))):
            return sheets.calls("ceiling", below) and not sheets.calls("ceiling", above)
    return sheets.says("utilisation", column)


def _alike(one: Column, other: Column) -> bool:
    return (one.unit and one.unit.dimension) == (other.unit and other.unit.dimension)


def _typical(rows: list[Record], index: int, *, raw: bool = False) -> float:
    sizes = [abs(each.value if raw else each.coherent) for row in rows if (each := row.cells[index].number)]
    return statistics.median(sizes) if sizes else 0


def _judge(sheets: Sheets, table: Table, passed: list[Record], verdict: int, test: _Test) -> None:
    judged = []
    for row in passed:
        small, large = (
            each if isinstance(each, Number) else row.cells[each].number for each in (test.smaller, test.larger)
        )
        if not test.stated and isinstance(test.smaller, int) and isinstance(test.larger, int):
            # A bare "limit" is a floor for a factor of safety.
            about = f"{row.label} {table.columns[test.smaller].title}"
            if sheets.calls("margin", about) and not sheets.calls("floor", table.columns[test.smaller].title):
                continue
        if small and large and large.value:
            # Rounding keeps the order of two numbers, unless one was rounded more coarsely.
            steps = (in_unit_of(Number(small.step, 0, small.unit), large), large.step)
            slack = max(steps) / 2 if min(steps) and steps[0] != steps[1] else 0
            judged.append((row, small, large, (abs(in_unit_of(small, large)) - slack) / abs(large.value) - 1))
    false = [entry for entry in judged if entry[3] > 1e-9]
    sheets.case.upheld += (("self.verdict", row.cells[verdict].span) for row, *_, excess in judged if excess <= 1e-9)
    if not test.stated and len(false) > max(len(judged) / 2, 1):
        return
    names = [
        value_of(each) if isinstance(each, Number) else name_of(table.columns[each])
        for each in (test.smaller, test.larger)
    ]
    for row, small, large, excess in false:
        sure = excess > _SMALL_EXCESS and (test.stated or len(false) < len(judged))
        slip = sheets.report(
            "self.verdict",
            "verdict",
            "error" if sure else "warning",
            row.cells[verdict],
            None,
            "table.verdict",
            subject=row.label,
            smaller=names[0],
            larger=names[1],
            first=value_of(small),
            second=value_of(large),
        )
        if slip:
            slip.stated, slip.expected = value_of(small), value_of(large)
            slip.side, slip.flips_verdict = "unsafe", True
            shown = zip((small, large), names, strict=True)
            slip.related = [(each.span, say("related.value_of", subject=name)) for each, name in shown if each.span]
