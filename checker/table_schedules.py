"""Bar schedules: count times length, the mass of a metre, each mass, and the summary against the list of bars."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from confere.checker.intents import as_meant
from confere.checker.intervals import Interval, point
from confere.checker.precision import as_result, nearest_shift, severity_of_gap
from confere.checker.recomputation import in_unit
from confere.checker.results import Kind
from confere.checker.table_grids import Sheets, column_numbers, data_rows, name_of, numeric_columns
from confere.checker.wording import Part
from confere.parser.cells import Cell
from confere.parser.expressions import Number, Product
from confere.parser.tables import Column, Record, Table
from confere.parser.units import LENGTH, Dimension

_FORCE, _PER_METRE, _AREA = Dimension(force=1), Dimension(force=1, length=-1), Dimension(length=2)
_SIGNED_DIAMETER = re.compile(r"[φϕø∅⌀]\s?(\d{1,2}(?:[.,]\d{1,2})?)\s?(?:mm)?")
_KILOGRAM = 1e-2
"""In coherent units."""
_SAME_LIST = 0.1
"""A summary whose lengths are this close to a list's, as a rule, is that list's."""


@dataclass(slots=True)
class Schedule:
    table: Table
    roles: dict[str, int]

    def cell(self, row: Record, role: str) -> Cell | None:
        return row.cells[self.roles[role]] if role in self.roles else None

    def number(self, row: Record, role: str) -> Number | None:
        return row.cells[self.roles[role]].number if role in self.roles else None

    def name(self, role: str) -> str:
        return name_of(self.table.columns[self.roles[role]])

    def diameter(self, row: Record) -> float | None:
        """In mm."""
        cell = self.cell(row, "diameter")
        if cell and cell.number:
            return round(cell.number.coherent * 1000 if cell.number.unit else cell.number.value, 2)
        signed = _SIGNED_DIAMETER.fullmatch(cell.passage.folded.strip()) if cell else None
        return float(signed[1].replace(",", ".")) if signed else None


def read_schedule(sheets: Sheets, table: Table) -> Schedule | None:
    """A table with a column of bar diameters, and what its other columns are."""
    roles: dict[str, int] = {}
    numeric = numeric_columns(table)
    for index, column in enumerate(table.columns):
        role = _role(sheets, column) if column.headers else _role_by_place(sheets, table, index, roles)
        if index not in numeric and role != "diameter":
            continue
        if role == "length" and "length" in roles:
            roles.setdefault("each", roles.pop("length"))
        roles.setdefault(role, index)
    schedule = Schedule(table, roles)
    sizes = [size for row in data_rows(table) if (size := schedule.diameter(row))]
    usual = sum(size in sheets.case.notation.numbers["bar_diameters"] for size in sizes)
    return schedule if sizes and usual >= 0.8 * len(sizes) else None


def _role_by_place(sheets: Sheets, table: Table, index: int, roles: dict[str, int]) -> str:
    """For a column whose header was lost: bar sizes show what they are, and the count comes after them."""
    sizes = {number.value for number in column_numbers(table.records, index)}
    if (
        len(sizes) > 2
        and any(size % 1 for size in sizes)
        and sizes <= set(sheets.case.notation.numbers["bar_diameters"])
    ):
        return "diameter"
    return "count" if roles.get("diameter") == index - 1 else ""


def _role(sheets: Sheets, column: Column) -> str:
    dimension = column.unit.dimension if column.unit else None
    if column.key == "φ" or sheets.says("bar_diameter", column):
        return "diameter" if dimension in (None, LENGTH) else ""
    if dimension == _PER_METRE or (dimension in (None, _FORCE) and sheets.says("bar_mass", column)):
        by_mass = not column.unit or column.unit.slack != 1
        return "" if not by_mass else "per_metre" if dimension == _PER_METRE else "mass"
    if sheets.says("bar_spacing", column):
        return "spacing"
    bare = dimension == LENGTH or (not dimension and len(column.title.split()) == 1)
    if sheets.says("bar_length", column) or (bare and (sheets.says("total", column) or sheets.says("each", column))):
        return "each" if sheets.says("each", column) else "length"
    if sheets.says("legs", column):
        return "legs"
    if sheets.says("repeats", column):
        return "repeats"
    counted = sheets.says("bar_count", column) or column.title in ("n", "nº", "n°")
    return "count" if counted else "area" if dimension == _AREA else ""


def check_schedules(sheets: Sheets) -> set[Column]:
    """Returns the columns that were checked."""
    settled: set[Column] = set()
    listed: list[Schedule] = []
    summarised = False
    for table in sheets.grids:
        schedule = read_schedule(sheets, table)
        if not schedule:
            continue
        settled |= {table.columns[index] for role, index in schedule.roles.items() if role}
        _check_lengths(sheets, schedule)
        _check_nominal_values(sheets, schedule)
        _check_masses(sheets, schedule)
        if "count" in schedule.roles and "length" in schedule.roles:
            listed, summarised = [schedule] if summarised else [*listed, schedule], False
        elif "length" in schedule.roles and listed:
            summarised = True
            _check_summary(sheets, schedule, listed)
    return settled


def _judge(
    sheets: Sheets,
    cell: Cell,
    right: Interval,
    kind: Kind,
    key: str,
    subject: str,
    factors: Sequence[Number] = (),
    **parts: Part,
) -> bool:
    """Counts the cell as a calculation, and says whether it holds. `factors` are the numbers to show for it."""
    assert cell.number
    if as_result(cell.number).meets(right):
        sheets.verified(cell, subject)
        return True
    severity = severity_of_gap(as_result(cell.number), right)
    product = Product(tuple((1, factor) for factor in factors))
    shown = as_meant(sheets.case, [product], cell.number) if factors else right.middle
    sheets.report("self.schedule", kind, severity, cell, shown, key, subject=subject, **parts)
    sheets.case.record(cell.span, cell.number.value, "discrepant", subject)
    return False


def _check_lengths(sheets: Sheets, schedule: Schedule) -> None:
    worked = []
    for row in data_rows(schedule.table):
        count, each, total = (schedule.number(row, role) for role in ("count", "each", "length"))
        times = schedule.number(row, "repeats")
        if count and each and total:
            reach = each.step / 2 if each.step < 1 else 0
            product = Interval(each.value - reach, each.value + reach).scaled(
                count.value * (times.value if times else 1)
            )
            shift = nearest_shift(product.middle, total.value)
            if each.unit and total.unit:
                shift = round(math.log10(each.unit.factor / total.unit.factor))
            factors = [replace(number, unit=None) for number in (times, count) if number]
            worked.append((row, product.scaled(10.0**shift), total, [*factors, each]))
    # Where no row comes near, the table multiplies by something that it does not show.
    if any(product.widened(0.02).meets(as_result(total)) for _, product, total, _ in worked):
        for row, product, _, factors in worked:
            cell, subject = row.cells[schedule.roles["length"]], schedule.name("length")
            _judge(sheets, cell, product, "arithmetic", "table.product", subject, factors, row=row.label)


def _rounded(number: Number) -> Interval:
    return Interval(number.value - number.step / 2, number.value + number.step / 2)


def _bar_area(diameter: float) -> float:
    return math.pi * (diameter / 1000) ** 2 / 4


def _mass_per_metre(sheets: Sheets, diameter: float) -> Interval:
    numbers = sheets.case.notation.numbers
    return point(_bar_area(diameter) * numbers["steel_density"][0]).widened(numbers["bar_mass_rounding"][0])


def _check_nominal_values(sheets: Sheets, schedule: Schedule) -> None:
    rows = [(row, size) for row in data_rows(schedule.table) if (size := schedule.diameter(row))]
    for row, size in rows:
        if (cell := schedule.cell(row, "per_metre")) and cell.number:
            right, bar = _mass_per_metre(sheets, size), row.cells[schedule.roles["diameter"]].text
            _judge(sheets, cell, right, "table", "table.nominal", schedule.name("per_metre"), bar=bar)
    rounding = sheets.case.notation.numbers["bar_mass_rounding"][0]
    areas = [
        (row, number, point(_bar_area(size) / number.unit.factor).widened(rounding))
        for row, size in rows
        if (number := schedule.number(row, "area")) and number.unit
    ]
    # Only in a table of bar sizes is the area that of one bar.
    if sum(area.meets(as_result(number)) for _, number, area in areas) >= max(3, 0.7 * len(areas)):
        for row, _, area in areas:
            cell, bar = row.cells[schedule.roles["area"]], row.cells[schedule.roles["diameter"]].text
            _judge(sheets, cell, area, "table", "table.nominal", schedule.name("area"), bar=bar)


def _check_masses(sheets: Sheets, schedule: Schedule) -> None:
    worked = []
    for row in data_rows(schedule.table):
        length, mass, printed = (schedule.number(row, role) for role in ("length", "mass", "per_metre"))
        if length and mass and (size := schedule.diameter(row)):
            rate = _rounded(printed) if printed else _mass_per_metre(sheets, size)
            metres = _rounded(length).scaled(length.unit.factor if length.unit else 1)
            right = Interval(metres.low * rate.low, metres.high * rate.high)
            worked.append((row, mass, right.scaled(_KILOGRAM / mass.unit.factor if mass.unit else 1), length, rate))

    def agreeing(factor: float) -> int:
        return sum(right.scaled(factor).meets(as_result(mass)) for _, mass, right, _, _ in worked)

    wastes = sheets.case.notation.numbers["steel_waste"]
    waste, scale = max(
        ((each, scale) for scale in (1, 0.01) for each in wastes), key=lambda it: agreeing(math.prod(it))
    )
    if worked and agreeing(waste * scale) >= len(worked) / 2:
        metre, per_metre = map(sheets.case.notation.units.parse, ("m", "kg/m"))
        for row, _, right, length, rate in worked:
            in_metres = Number(length.coherent * scale, in_unit(length, None).step * scale, metre)
            factors = [in_metres, Number(rate.middle, 0.001, per_metre), *[Number(waste)] * (waste != 1)]
            cell, subject = row.cells[schedule.roles["mass"]], schedule.name("mass")
            right = right.scaled(waste * scale)
            _judge(sheets, cell, right, "arithmetic", "table.product", subject, factors, row=row.label)


def _check_summary(sheets: Sheets, summary: Schedule, lists: list[Schedule]) -> None:
    """A summary may be of the last list or of all since the last summary, in another unit, and with waste added."""
    rows = [(row, length) for row in data_rows(summary.table) if (length := summary.number(row, "length"))]
    sizes = [summary.diameter(row) for row, _ in rows]
    if not rows or len(set(sizes)) < len(sizes):
        return
    wastes = sheets.case.notation.numbers["steel_waste"]
    options = []
    for totals in (_lengths_by_size(lists), _lengths_by_size(lists[-1:])):
        pairs = [(row, length, totals[size]) for (row, length), size in zip(rows, sizes, strict=True) if size in totals]
        for factor in (waste * scale for scale in (1, 0.01, 0.001, 100) for waste in wastes):
            scaled = [(row, length, total.scaled(factor)) for row, length, total in pairs]
            exact = sum(total.meets(as_result(length)) for _, length, total in scaled)
            close = sum(total.widened(_SAME_LIST).meets(as_result(length)) for _, length, total in scaled)
            if scaled and close > len(scaled) / 2 and (exact or factor == 10.0 ** round(math.log10(factor))):
                options.append(((exact, close), scaled, round(100 * factor / 10.0 ** round(math.log10(factor))) - 100))
    _, scaled, waste = max(options, key=lambda option: option[0], default=(None, [], 0))
    for row, _, total in scaled:
        cell, bar = row.cells[summary.roles["length"]], row.cells[summary.roles["diameter"]].text
        key = "table.with_waste" if waste else "table.summary"
        _judge(sheets, cell, total, "total", key, summary.name("length"), bar=bar, waste=waste)


def _lengths_by_size(lists: list[Schedule]) -> dict[float | None, Interval]:
    rows: dict[float | None, list[Number]] = defaultdict(list)
    for schedule in lists:
        for row in data_rows(schedule.table):
            rows[schedule.diameter(row)] += column_numbers([row], schedule.roles["length"])
    sums = {size: sum(each.value for each in lengths) for size, lengths in rows.items() if lengths}
    slack = {size: sum(each.step / 2 for each in rows[size] if each.step < 1) for size in sums}
    return {size: Interval(total - slack[size], total + slack[size]) for size, total in sums.items()}
