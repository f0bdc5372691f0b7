"""Looks values up again in the memorial's own tables of coefficients."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from confere.checker.case import Case, Slip
from confere.checker.intervals import Interval, hull
from confere.checker.precision import as_result, like, value_of
from confere.checker.table_grids import Sheets, column_numbers, data_rows, name_of, numeric_columns
from confere.checker.wording import say
from confere.parser.facts import Fact, Reach, symbol_name
from confere.parser.tables import Record, Table

_FEWEST_ROWS = 5
_MOST_CHARTS = 30
_TOGETHER = 4
"""Values within this many lines were looked up at one go."""


@dataclass(slots=True, eq=False)
class _Chart:
    """A table that is entered by its first column."""

    table: Table
    rows: list[Record]
    entries: list[float]
    columns: dict[str, int]

    def around(self, entry: float) -> list[Record]:
        """The row of an entry, or the two that it lies between."""
        exact = [row for row, value in zip(self.rows, self.entries, strict=True) if abs(value - entry) < 1e-9]
        steps = enumerate(pairwise(self.entries))
        return exact or next((self.rows[at : at + 2] for at, ends in steps if min(ends) < entry < max(ends)), [])

    def span_of(self, rows: list[Record], fact: Fact) -> Interval | None:
        values = [number.value for number in column_numbers(rows, self.columns[fact.key])]
        return hull(*values) if values and len(values) == len(rows) else None

    def gives(self, rows: list[Record], fact: Fact) -> bool:
        values = self.span_of(rows, fact)
        return bool(values and values.meets(as_result(fact.number)))


def check_lookups(sheets: Sheets) -> None:
    case = sheets.case
    charts = [chart for table in sheets.grids if (chart := _chart(table))]
    charted = {cell.passage for chart in charts for row in chart.table.cells for cell in row}
    by_key: dict[str, list[_Chart]] = defaultdict(list)
    for chart in charts:
        for key in chart.columns:
            by_key[key].append(chart)
    facts = [fact for key in by_key for fact in case.facts.named(symbol_name(key)) if fact.key == key]
    for group in _groups([fact for fact in facts if fact.span.passage not in charted and _is_looked_up(case, fact)]):
        fitting = [
            chart for chart in by_key[group[0].key][:_MOST_CHARTS] if all(each.key in chart.columns for each in group)
        ]
        _check_group(case, group, fitting)


def _is_looked_up(case: Case, fact: Fact) -> bool:
    """A bare coefficient, or any value said to come from a table."""
    cited = case.notation.says("looked_up", fact.span.passage.folded)
    return fact.how in ("declared", "tabulated") and (cited or not fact.number.unit)


def _chart(table: Table) -> _Chart | None:
    rows = [row for row in data_rows(table) if row.cells[0].number]
    entries = [number.value for number in column_numbers(rows, 0)]
    keys = [table.columns[index].key for index in numeric_columns(table)[1:]]
    columns = {table.columns[at].key: at for at in numeric_columns(table)[1:] if keys.count(table.columns[at].key) == 1}
    columns.pop("", None)
    steady = len({after > before for before, after in pairwise(entries)}) == 1 and len(set(entries)) == len(entries)
    keyed = table.columns[0].key and columns and len(rows) >= _FEWEST_ROWS
    return _Chart(table, rows, entries, columns) if steady and keyed else None


def _groups(facts: list[Fact]) -> list[list[Fact]]:
    groups: list[list[Fact]] = []
    for fact in sorted(facts, key=lambda fact: fact.span.position):
        last = groups[-1] if groups else []
        near = last and (fact.how == "tabulated" or fact.span.passage.order - last[-1].span.passage.order <= _TOGETHER)
        if near and fact.span.scope is last[0].span.scope and all(each.key != fact.key for each in last):
            last.append(fact)
        else:
            groups.append([fact])
    return groups


def _check_group(case: Case, group: list[Fact], charts: list[_Chart]) -> None:
    """The row is the one of the entry in force; failing that, the one that most of the values come from."""
    options: list[tuple[int, bool, _Chart, list[Record]]] = []
    for chart in charts:
        entered = [rows for entry in _entries(case, group[0], chart) if (rows := chart.around(entry))]
        for rows in entered:
            options.append((sum(chart.gives(rows, fact) for fact in group), True, chart, rows))
    if any(option[0] == len(group) for option in options):
        return
    for chart in charts if len(group) > 1 else ():
        for at in range(len(chart.rows)):
            rows = chart.rows[at : at + 2]
            for each in (rows[:1], rows):
                options.append((sum(chart.gives(each, fact) for fact in group), False, chart, each))
    by_entry = max((option for option in options if option[1]), key=lambda option: option[0], default=None)
    best = max(options, key=lambda option: (option[0], option[1], -len(option[3])), default=None)
    if not best:
        return
    from_other_row = best[0] == len(group) or (len(group) == 1 and _is_in_column(charts, group[0]))
    if by_entry and from_other_row and len(charts) == 1 and _is_sure_of_entry(case, group[0], by_entry[2]):
        best = by_entry
    elif best[0] == len(group) or best[0] < (1 if best[1] else 2) or best[0] < len(group) / 2:
        return
    for fact in group:
        if not best[2].gives(best[3], fact) and fact.number not in case.fixed:
            _report(case, fact, best[2], best[3])


def _entry_facts(case: Case, fact: Fact, chart: _Chart) -> tuple[list[Fact], Reach]:
    key = chart.table.columns[0].key
    found, reach = case.facts.in_force([symbol_name(key)], fact.span)
    return [
        each for each in found if each.key == key and (each.how != "tabulated" or each.span.scope is fact.span.scope)
    ], reach


def _entries(case: Case, fact: Fact, chart: _Chart) -> list[float]:
    found, reach = _entry_facts(case, fact, chart)
    return [each.number.value for each in found[:3]] if reach <= Reach.ELEMENT else []


def _is_sure_of_entry(case: Case, fact: Fact, chart: _Chart) -> bool:
    found, reach = _entry_facts(case, fact, chart)
    cited = case.notation.says("looked_up", fact.span.passage.folded)
    near = reach <= Reach.SECTION and len({each.number.value for each in found}) == 1
    return near and (cited or abs(fact.span.passage.order - found[0].span.passage.order) <= _TOGETHER)


def _is_in_column(charts: list[_Chart], fact: Fact) -> bool:
    return any(chart.gives([row], fact) for chart in charts for row in chart.rows)


def _report(case: Case, fact: Fact, chart: _Chart, rows: list[Record]) -> None:
    values = chart.span_of(rows, fact)
    if not values:
        return
    right = min(values, key=lambda value: abs(value - fact.number.value))
    row = next(row for row in rows if (number := row.cells[chart.columns[fact.key]].number) and number.value == right)
    source = row.cells[chart.columns[fact.key]].span
    stated, expected = value_of(fact.number), like(right, fact.number)
    entry = f"{name_of(chart.table.columns[0])} = {row.cells[0].text}"
    message = say(
        "table.lookup", subject=fact.subject, stated=stated, expected=expected, entry=entry, place=source.place
    )
    slip = Slip("self.lookup", "table", "warning", fact.span, message, fact.subject, stated, expected)
    slip.fixes, slip.quantity, slip.equality = {fact.number: right}, fact.quantity, fact.equality
    slip.related = [(source, say("related.value_of", subject=fact.subject))]
    case.report(slip)
