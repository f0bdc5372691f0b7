"""Redoes the rows and columns that sum up a table: totals, means, deviations and extremes."""

import re
import statistics
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from confere.checker.intervals import Interval
from confere.checker.precision import as_result, severity_of_gap, shift_between, value_of
from confere.checker.recomputation import Recomputation, added_up
from confere.checker.table_grids import Sheets, column_numbers, data_rows, in_unit_of, name_of, numeric_columns
from confere.checker.wording import joined, say
from confere.parser.cells import Cell
from confere.parser.expressions import Number, Product
from confere.parser.tables import Record, Summary, Table

_PLAUSIBLE_RATIO = 2.5
_SURCHARGE = re.compile(r"(\d{1,2})\s?%")
_MOST_SHOWN = 12
_FEWEST_SIBLINGS = 3


@dataclass(slots=True)
class _Figure:
    """One cell of a summary row, beside the numbers that it would stand for."""

    cell: Cell
    number: Number
    subject: str
    items: list[Number]
    readings: list[Interval]
    surcharge: float = 1

    @property
    def holds(self) -> bool:
        return any(shift_between(each, as_result(self.number)) is not None for each in self.readings)


def check_table_totals(sheets: Sheets) -> None:
    siblings: dict[tuple[str, ...], list[Table]] = defaultdict(list)
    for table in sheets.grids:
        family = siblings[tuple(f"{name_of(column)[:3].lower()}{column.unit}" for column in table.columns)]
        for place, record in enumerate(table.records):
            if record.summary and record.summary != "statistic":
                _check_row(sheets, table, record, list(_spans_of(table, place)) or list(_across(family)))
        _check_total_columns(sheets, table)
        family.append(table)


def _spans_of(table: Table, place: int) -> Iterator[list[Record]]:
    """The sets of rows that a summary row may cover, likeliest first."""
    above = table.records[:place]
    totals = [index for index, record in enumerate(above) if record.summary == "total"]
    data = [record for record in above if not record.summary]
    start = max(
        (index for index, record in enumerate(above[:-1]) if record.summary and not above[index + 1].summary),
        default=-1,
    )
    latest = [record for record in above[start + 1 :] if not record.summary]
    if totals and table.records[place].summary == "total":
        loose = [record for record in above[totals[-1] :] if not record.summary]
        carried = [[*(above[index] for index in totals), *loose], [above[totals[-1]], *loose]]
        yield from ([latest, *carried] if len(loose) > 1 else carried)
    elif latest:
        yield latest
    yield from [data] if data else []


def _across(family: list[Table]) -> Iterator[list[Record]]:
    """For a table of summaries alone: each row that recurs in the like tables before it."""
    by_label: dict[str, list[Record]] = defaultdict(list)
    for table in family[-200:]:
        for record in table.records:
            by_label[record.label].append(record)
    yield from (records for records in by_label.values() if len(records) >= _FEWEST_SIBLINGS)


def _check_row(sheets: Sheets, table: Table, record: Record, spans: list[list[Record]]) -> None:
    figures: list[_Figure] = []
    for span in spans:
        option = _figures(sheets, table, record, span)
        if not figures or sum(each.holds for each in option) > sum(each.holds for each in figures):
            figures = option
        if figures and all(figure.holds for figure in figures):
            break
    holding = [figure for figure in figures if figure.holds]
    own_rows = any(not each.summary for each in table.records)
    if len(holding) < len(figures) / 2 and not (own_rows and (holding or len(figures) == 1)):
        return
    for figure in holding:
        sheets.verified(figure.cell, figure.subject)
    # A merged label can push a total under another column.
    columns = [column_numbers(spans[0], index) for index in range(len(table.columns))] if figures else []
    for figure in figures:
        elsewhere = (_sum(items, figure.number) for items in columns if items and record.summary == "total")
        if not figure.holds and not any(each.meets(as_result(figure.number)) for each in elsewhere):
            _report(sheets, record.summary, figure)


def _figures(sheets: Sheets, table: Table, record: Record, span: list[Record]) -> list[_Figure]:
    figures = []
    # A row may stand for several storeys or pieces, and count that many times in the total.
    counts = [
        at
        for at, column in enumerate(table.columns)
        if sheets.says("repeats", column) or sheets.says("bar_count", column)
    ]
    for index, (cell, column) in enumerate(zip(record.cells, table.columns, strict=True)):
        items, number = column_numbers(span, index), cell.number
        unread = any(row.cells[index].is_label and re.search(r"\d", row.cells[index].text) for row in span)
        units = {each.unit.dimension for each in (*items, number) if each and each.unit}
        if number and items and not unread and len(units) <= 1:
            readings = _readings(record, items, number)
            fixed = sheets.case.fixed
            mended = [Number(fixed[it].fixes[it], it.step, it.unit) if it in fixed else it for it in items]
            readings += _readings(record, mended, number) if mended != items else []
            for times in counts if record.summary == "total" else ():
                both = [(row.cells[index].number, row.cells[times].number) for row in span]
                weighted = [Number(it.value * n.value, it.step * n.value, it.unit) for it, n in both if it and n]
                readings.append(_sum(weighted, number))
            subject = f"{record.label.rstrip(':')} – {name_of(column)}".rstrip(" –")
            figures += [_Figure(cell, number, subject, items, readings, _surcharge(record))] * bool(readings)
    return figures


def _sum(items: list[Number], total: Number) -> Interval:
    value = sum(in_unit_of(item, total) for item in items)
    rounding = min(sum(in_unit_of(Number(item.step, 0, item.unit), total) / 2 for item in items), abs(value) * 0.01)
    return Interval(value - rounding, value + rounding)


def _surcharge(record: Record) -> float:
    added = _SURCHARGE.search(record.label)
    return 1 + int(added[1]) / 100 if added else 1


def _readings(record: Record, items: list[Number], number: Number) -> list[Interval]:
    """What the summary comes to, the usual reading first."""
    values = [in_unit_of(item, number) for item in items]
    slack = max(item.step for item in items) / 2
    if record.summary == "total":
        return [_sum(items, number).scaled(_surcharge(record)), _sum(items, number)]
    if len(values) < 2:
        return []
    if record.summary == "mean":
        results = [statistics.fmean(values)]
    elif record.summary == "deviation":
        results = [statistics.stdev(values), statistics.pstdev(values)]
    else:
        pick = max if record.summary == "largest" else min
        results, slack = [pick(values), pick(values, key=abs)], 0
    return [Interval(result - slack, result + slack) for result in results]


def _report(sheets: Sheets, summary: Summary, figure: _Figure) -> None:
    number, right = figure.number, figure.readings[0].middle
    values = [in_unit_of(item, number) for item in figure.items]
    if not right or len(values) < 2 or not 1 / _PLAUSIBLE_RATIO < number.value / right < _PLAUSIBLE_RATIO:
        return
    if summary == "total" and 0 <= min(values) <= number.value <= max(values):
        return  # A rate, a level or a running total, which does not add up.
    if summary in ("largest", "smallest") and number.value not in values:
        return  # A limit, and not the extreme of the rows.
    severity = severity_of_gap(as_result(number), figure.readings[0])
    if summary != "total" and severity == "error":
        severity = "warning"  # It may be weighted, or leave rows out on purpose.
    key, expression = f"table.{summary}", added_up(figure.items, number)
    if summary == "total":
        key = "total.wrong" if figure.surcharge == 1 else "total.surcharged"
        expression = expression if figure.surcharge == 1 else Product(((1, expression), (1, Number(figure.surcharge))))
    shown = Recomputation(expression, number) if summary == "total" and len(values) <= _MOST_SHOWN else right
    slip = sheets.report(
        "self.total", "total", severity, figure.cell, shown, key, subject=figure.subject, count=len(values)
    )
    sheets.case.record(figure.cell.span, number.value, "discrepant", figure.subject)
    if slip and summary == "total":
        slip.side = "unsafe" if abs(number.value) < abs(right) else "safe"
        for item, value in zip(figure.items, values, strict=True):
            if item.span and as_result(number).meets(Interval(*(end - value for end in figure.readings[0]))):
                slip.likely_cause = say("cause.left_out", item=joined((value_of(item), f"({item.span.scope.title})")))


def _check_total_columns(sheets: Sheets, table: Table) -> None:
    """A column headed Total adds up those to its left, in as many rows as it does at all."""
    numeric, rows = numeric_columns(table), data_rows(table)
    for place, index in enumerate(numeric):
        if not sheets.says("total", table.columns[index]) or "σ" in table.columns[index].title:
            continue
        options = [
            [figure for row in rows if (figure := _across_row(table, row, numeric[start:place], index))]
            for start in range(place - 1)
        ]
        figures = max(options, key=lambda figures: sum(map(_holds_as_printed, figures)), default=[])
        holding = [figure for figure in figures if _holds_as_printed(figure)]
        if any(len(figure.items) > 1 for figure in holding) and len(holding) >= len(figures) / 2:
            for figure in figures:
                if figure in holding:
                    sheets.verified(figure.cell, figure.subject)
                else:
                    _report(sheets, "total", figure)


def _holds_as_printed(figure: _Figure) -> bool:
    return as_result(figure.number).meets(figure.readings[0])


def _across_row(table: Table, row: Record, parts: list[int], index: int) -> _Figure | None:
    cell, items = row.cells[index], [number for part in parts if (number := row.cells[part].number)]
    if not cell.number or not items:
        return None
    subject = f"{name_of(table.columns[index])} – {row.label}"
    return _Figure(cell, cell.number, subject, items, [_sum(items, cell.number)])
