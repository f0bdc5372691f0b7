"""Works a column out again by the formula in its header, or by the one that the text gives for its symbol."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass, replace

from confere.checker.intents import as_meant, substituted
from confere.checker.intervals import Impossible, Interval, evaluate, point
from confere.checker.precision import SMALL, as_result, held, nearest_shift, severity_of_gap, shift_between, value_of
from confere.checker.resolving import resolve
from confere.checker.table_grids import Sheets, data_rows, is_excused, name_of, numeric_columns
from confere.checker.wording import Part, say, show
from confere.parser.cells import Cell
from confere.parser.dimensions import UnlikeTerms, dimension_of
from confere.parser.expressions import Expression, Number, Symbol, numbers, symbols
from confere.parser.facts import Fact
from confere.parser.numerals import is_power_of_ten
from confere.parser.statements import Member
from confere.parser.tables import Column, Record, Table
from confere.parser.units import PURE

_FORMULAS_TRIED = 3
_MOSTLY = 0.6


@dataclass(slots=True)
class _Row:
    record: Record
    cell: Cell
    number: Number
    operands: dict[str, Fact]
    value: Interval
    shift: int | None
    """The power of ten that makes it hold, if any does."""


def check_formulas(sheets: Sheets) -> set[Column]:
    """Returns the columns whose formula was found."""
    given: dict[str, list[Member]] = defaultdict(list)
    for equality in sheets.case.equalities() if sheets.grids else ():
        if equality.name and equality.formula:
            given[equality.name].append(equality.formula)
    settled = set()
    for table in sheets.grids:
        _check_workings(sheets, table)
        for index in numeric_columns(table):
            column = table.columns[index]
            nearest = sorted(given.get(column.key, ()), key=lambda each: abs(each.span.passage.order - table.order))
            formulas = [column.formula] if column.formula else [each.expression for each in nearest[:_FORMULAS_TRIED]]
            if any(_check_column(sheets, table, index, formula) for formula in formulas if formula):
                settled.add(column)
    return settled


def _check_column(sheets: Sheets, table: Table, index: int, formula: Expression) -> bool:
    column = table.columns[index]
    rows = _worked_rows(sheets, table, index, formula)
    headed = formula is column.formula
    shifts = Counter(row.shift for row in rows if row.shift is not None and row.number.value)
    by_units = _shift_by_units(formula, rows[0]) if rows and headed else None
    shift = shifts.most_common(1)[0][0] if shifts else by_units
    if shift is None:
        return False
    wrong = [row for row in rows if not _holds(row, shift)]
    right = [row for row in rows if _holds(row, shift)]
    inverted = [row for row in wrong if headed and _is_inverse(row, shift)]
    # Only units that agree show that a formula which most rows miss was understood.
    if headed and len(right) + len(inverted) < len(rows) / 2 and (shift != by_units or len(rows[0].operands) < 2):
        return False
    if not headed and (len({row.number.value for row in right}) < 2 or len(right) < _MOSTLY * len(rows)):
        return False
    if by_units is not None and shift != by_units and len(right) > 1:
        row = right[0]
        value = row.number.value * 10.0 ** (by_units - shift)
        sheets.report("self.unit", "unit", "warning", row.cell, value, "table.scale", subject=name_of(column))
    for row in right:
        sheets.verified(row.cell, name_of(column))
    for row in wrong:
        expected = row.value.scaled(10.0**shift)
        exact = _work(formula, row.operands, rounded=False) or row.value
        if headed or not is_excused(row.cell, expected.middle, [each.number for each in right], row.record):
            _report(sheets, column, formula, row, exact.scaled(10.0**shift), is_inverse=row in inverted)
    return True


def _shift_by_units(formula: Expression, row: _Row) -> int | None:
    """The power of ten that the units call for, where each is printed and they give the column's dimension."""
    units = {key: fact.number.unit for key, fact in row.operands.items() if fact.number.unit}
    converts = any(is_power_of_ten(each.value) and each.value != 1 for each in numbers(formula))
    if converts or len(units) < len(row.operands) or not row.number.unit:
        return None

    def in_coherent_units(leaf: Number | Symbol) -> Interval:
        return point(row.operands[leaf.key].number.coherent if isinstance(leaf, Symbol) else leaf.value)

    try:
        dimension = dimension_of(formula, lambda leaf: units[leaf.key].dimension if isinstance(leaf, Symbol) else PURE)
        value = evaluate(formula, in_coherent_units).middle / row.number.unit.factor
    except (Impossible, UnlikeTerms):
        return None
    return nearest_shift(row.value.middle, value) if dimension == row.number.unit.dimension else None


def _check_workings(sheets: Sheets, table: Table) -> None:
    """A column that shows the numbers of a calculation, as `0,12 × 25`, and the next that gives its result."""
    for index, column in enumerate(table.columns[1:]):
        worked = []
        for record in table.records:
            formula, cell = record.cells[index].content.formula, record.cells[index + 1]
            if formula and cell.number and not symbols(formula) and (value := _work(formula, {})):
                worked.append((record, cell, value, shift_between(value, as_result(cell.number)) is not None))
        for record, cell, value, holds in worked if sum(each[3] for each in worked) >= len(worked) / 2 else ():
            assert cell.number
            if holds:
                sheets.verified(cell, record.label)
                continue
            right = value.scaled(10.0 ** nearest_shift(value.middle, cell.number.value))
            severity, formula = severity_of_gap(as_result(cell.number), right), record.cells[index].content.formula
            assert formula
            redone = as_meant(sheets.case, [formula], cell.number)
            parts = {"subject": name_of(column), "row": record.label}
            sheets.report("self.table", "arithmetic", severity, cell, redone, "table.product", **parts)
            sheets.case.record(cell.span, cell.number.value, "discrepant", record.label)


def _holds(row: _Row, shift: int) -> bool:
    return as_result(row.number).magnitude().meets(row.value.scaled(10.0**shift).magnitude())


def _is_inverse(row: _Row, shift: int) -> bool:
    low, high = row.value.scaled(10.0**shift)
    return low > 0 and as_result(row.number).meets(Interval(1 / high, 1 / low))


def _worked_rows(sheets: Sheets, table: Table, index: int, formula: Expression) -> list[_Row]:
    used = {symbol.key: symbol for symbol in symbols(formula)}
    places = {key: place for key in used if (place := _column_of(table, key, index)) is not None}
    records = [record for record in data_rows(table) if record.cells[index].number]
    if not places or not records:
        return []
    outside: dict[str, Fact] = {}
    for key in used.keys() - places.keys():
        # Facts of the text hold for every row; those of some other table's rows do not.
        found = resolve(sheets.case, used[key], records[0].cells[index].span, None).facts
        if not found or found[0].how == "tabulated":
            return []
        outside[key] = found[0]
    rows = []
    for record in records:
        cell = record.cells[index]
        operands = outside | {key: fact for key, place in places.items() if (fact := record.cells[place].fact)}
        value = _work(formula, operands) if len(operands) == len(used) else None
        if value and cell.number:
            rows.append(_Row(record, cell, cell.number, operands, value, shift_between(value, as_result(cell.number))))
    return rows


def _work(formula: Expression, operands: dict[str, Fact], *, rounded: bool = True) -> Interval | None:
    def value(leaf: Number | Symbol) -> Interval:
        if isinstance(leaf, Number):
            return point(leaf.value)
        return held(operands[leaf.key]) if rounded else point(operands[leaf.key].number.value)

    try:
        return evaluate(formula, value)
    except Impossible:
        return None


def _column_of(table: Table, key: str, target: int) -> int | None:
    """The nearest column of that symbol, to the left if possible. A header may add the row's index, as Esi for Es."""
    order = [*range(target - 1, -1, -1), *range(target + 1, len(table.columns))]
    exact = (index for index in order if table.columns[index].key == key)
    loose = (
        index
        for index in order
        if len(key) > 1 and table.columns[index].key.lower() in (key.lower(), f"{key.lower()}i")
    )
    return next(exact, next(loose, None))


def _report(
    sheets: Sheets, column: Column, formula: Expression, row: _Row, expected: Interval, *, is_inverse: bool
) -> None:
    headed, subject = formula is column.formula, name_of(column)
    severity = severity_of_gap(as_result(row.number).magnitude(), expected.magnitude())
    # The other rows have settled the scale, so the numbers are shown only if real units lead to it.
    right = replace(row.number, value=expected.middle)
    redone = as_meant(sheets.case, substituted(formula, row.operands), right, holds=True)
    redone = replace(redone, printed=replace(row.number, unit=redone.printed.unit))
    shown = math.isclose(redone.value, right.value, rel_tol=SMALL)
    slip = sheets.report(
        "self.table",
        "label" if is_inverse else "arithmetic",
        "warning" if severity == "error" and (is_inverse or not headed) else severity,
        row.cell,
        redone if shown else right.value,
        "table.inverse" if is_inverse else "table.formula" if shown else "table.in_scale",
        subject=subject,
        row=row.record.scope.title or row.record.label,
        formula=show(formula, _as_printed),
    )
    sheets.case.record(row.cell.span, row.number.value, "discrepant", subject)
    if slip:
        slip.related = [(fact.span, say("related.value_of", subject=key)) for key, fact in row.operands.items()]


def _as_printed(leaf: Number | Symbol) -> Part:
    if isinstance(leaf, Number):
        return value_of(leaf)
    return leaf.span.string if leaf.span else leaf.key
