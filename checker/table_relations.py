"""Finds the row that breaks a relation which the table never states but all its other rows keep."""

from collections import Counter, defaultdict
from fractions import Fraction
from typing import TYPE_CHECKING

from confere.checker.precision import is_short
from confere.checker.table_grids import (
    LEEWAY_OF_A_CHOICE,
    Sheets,
    column_numbers,
    data_rows,
    is_chosen,
    is_excused,
    name_of,
)
from confere.checker.wording import joined, say
from confere.parser.expressions import Number
from confere.parser.tables import Column, Record, Table

if TYPE_CHECKING:
    from confere.checker.table_fitting import Fit

_FEWEST_ROWS = 3
_FEWEST_ALIKE = 5
_NEAREST_INPUTS = 7
_OPERAND_ROUNDING = 0.75
"""In last places: an operand is mostly rounded, and sometimes cut off."""
_CLEAR_MISS = 2
"""In tolerances. A relation that some row misses by less is only a trend."""
_SMALLEST_GAP = 0.01
_FEWEST_PAIRINGS = 4


def check_relations(sheets: Sheets, settled: set[Column]) -> None:
    for table in sheets.grids:
        rows = data_rows(table)
        # A table of bare coefficients follows curves that no simple relation describes.
        measured = any(column.unit for column in table.columns) or any(row.scope.tags for row in rows)
        if measured and len(rows) >= _FEWEST_ROWS:
            counts = [len({each.value for each in column_numbers(rows, at)}) for at in range(len(table.columns))]
            numeric = [index for index, count in enumerate(counts) if count]
            targets = [at for at in numeric[1:] if counts[at] >= _FEWEST_ROWS and table.columns[at] not in settled]
            targets = [at for at in targets if not _is_governed(sheets, table.columns[at])]
            if targets:
                _check_formulas(sheets, table, rows, numeric, targets)
            _check_pairings(sheets, table, rows, [index for index in numeric if counts[index] > 1])


def _is_governed(sheets: Sheets, column: Column) -> bool:
    """An allowable or adopted value is the worst of several criteria, and so follows no single one."""
    return sheets.calls("governed", name_of(column))


def _check_formulas(sheets: Sheets, table: Table, rows: list[Record], numeric: list[int], targets: list[int]) -> None:
    import numpy as np  # Only a memorial with a table of numbers pays for loading it.

    from confere.checker.table_fitting import fits

    numbers = [[row.cells[index].number for row in rows] for index in numeric]
    values = np.array([[each.value if each else np.nan for each in column] for column in numbers])
    steps = np.array([[each.step if each else np.nan for each in column] for column in numbers])
    rounded = np.array([[0 if is_chosen(column_numbers(rows, index)) else _OPERAND_ROUNDING] for index in numeric])
    factors = sheets.case.notation.numbers["column_factors"]
    for target in targets:
        place = numeric.index(target)
        first = max(place - _NEAREST_INPUTS, 0)
        found = fits(values[place], steps[place], values[first:place], (steps * rounded)[first:place], factors)
        if not found:
            continue
        best = max(found, key=lambda fit: int(fit.holds.sum()) - int(fit.breaks.sum()))
        explained = np.any([fit.holds for fit in found if not fit.breaks.any()] or [best.holds], axis=0)
        gaps = np.abs(np.abs(best.predicted) - np.abs(values[place]))
        if (gaps[best.breaks] > _CLEAR_MISS * best.tolerance[best.breaks]).all():
            inputs = [numeric[first + index] for index in best.inputs]
            for index in np.flatnonzero(best.breaks & ~explained):
                _report(sheets, table, rows, int(index), target, inputs, best)


def _report(
    sheets: Sheets, table: Table, rows: list[Record], at: int, target: int, inputs: list[int], fit: "Fit"
) -> None:
    row, number = rows[at], rows[at].cells[target].number
    keeping = [each for each, holds in zip(rows, fit.holds, strict=True) if holds]
    others = column_numbers(keeping, target)
    expected = abs(float(fit.predicted[at]))
    if not number or not number.value or not expected or any(sheets.is_reported(row.cells[each]) for each in inputs):
        return
    ratio = abs(number.value) / expected
    minimum = (
        ratio > 1 and is_short(number) and [each.value for each in column_numbers(rows, target)].count(number.value) > 1
    )
    if minimum or abs(ratio - 1) < (LEEWAY_OF_A_CHOICE if fit.offset else _SMALLEST_GAP):
        return
    sizes = [abs(each.value) for each in others]
    if fit.offset and not min(sizes) < expected < max(sizes):
        return  # A straight line fits the middle of many a curve.
    if is_excused(row.cells[target], expected, others, row, curved=fit.fitted) or _is_of_its_own_kind(
        row, keeping, target
    ):
        return
    # Half a storey, or a cantilever among simple spans, changes a coefficient by a simple factor.
    simple = Fraction(ratio).limit_denominator(4)
    on_purpose = 0 < simple.numerator <= 4 and abs(ratio / simple - 1) * expected <= fit.tolerance[at]
    slip = sheets.report(
        "self.relation",
        "table",
        "note" if on_purpose else "warning",
        row.cells[target],
        expected if number.value > 0 else -expected,
        "table.relation",
        subject=name_of(table.columns[target]),
        row=row.scope.title or row.label,
        count=len(keeping),
        inputs=joined((name_of(table.columns[each]) for each in inputs), ", "),
    )
    if slip:
        slip.related = [
            (row.cells[each].span, say("related.value_of", subject=name_of(table.columns[each]))) for each in inputs
        ]


def _is_of_its_own_kind(row: Record, keeping: list[Record], target: int) -> bool:
    """A column of words sets it apart from the rows that keep the relation, which share theirs."""
    for index, cell in enumerate(row.cells[:target]):
        words = [each.cells[index].text for each in keeping]
        if cell.is_label and index and cell.text not in words and len(set(words)) <= len(words) / 2:
            return True
    return False


def _check_pairings(sheets: Sheets, table: Table, rows: list[Record], varying: list[int]) -> None:
    """A worked-out value that recurs always comes with the same value of another column, but once."""
    for source in varying:
        groups: dict[float, list[Record]] = defaultdict(list)
        for row in rows:
            if (number := row.cells[source].number) and number.step < 1 and not is_short(number):
                groups[number.value].append(row)
        recurring = [group for group in groups.values() if len(group) > 1]
        for target in varying if len(recurring) > _FEWEST_PAIRINGS else ():
            tallies = [Counter(each.value for each in column_numbers(group, target)) for group in recurring]
            split = [index for index, tally in enumerate(tallies) if len(tally) > 1]
            if len(split) == 1 and len({value for tally in tallies for value in tally}) >= _FEWEST_PAIRINGS:
                _report_pairing(sheets, table, recurring[split[0]], source, target)


def _report_pairing(sheets: Sheets, table: Table, group: list[Record], source: int, target: int) -> None:
    numbers: dict[Number, Record] = {number: row for row in group if (number := row.cells[target].number)}
    usual, count = Counter(number.value for number in numbers).most_common(1)[0]
    odd = [row for number, row in numbers.items() if abs(number.value - usual) > _SMALLEST_GAP * abs(usual)]
    if (
        count >= _FEWEST_ALIKE
        and len(odd) == 1 == len(numbers) - count
        and not any(map(sheets.is_reported, odd[0].cells))
    ):
        sheets.report(
            "self.relation",
            "table",
            "warning",
            odd[0].cells[target],
            usual,
            "table.pairing",
            subject=name_of(table.columns[target]),
            row=odd[0].scope.title or odd[0].label,
            count=count,
            other=name_of(table.columns[source]),
            value=odd[0].cells[source].text,
        )
