"""Finds one element with different values in two tables, or in a summary table and its own section.

Two tables may hold different runs or methods on purpose, so they must first show that they repeat each other.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice, pairwise
from typing import NamedTuple

from confere.checker.precision import repeats, value_of
from confere.checker.results import Severity
from confere.checker.table_grids import Sheets, data_rows, in_unit_of, is_chosen, name_of, numeric_columns
from confere.checker.wording import say
from confere.parser.cells import Cell
from confere.parser.expressions import Number
from confere.parser.facts import Fact, symbol_name
from confere.parser.outline import Outline
from confere.parser.passages import Scope
from confere.parser.phrases import fold
from confere.parser.tables import Column, Table

_TELLING_VALUES = 4
_SAMPLE = 5
_MOST_COMPARED = 8
"""Earlier tables that each is compared with, so that the work stays linear."""

Tag = frozenset[str]


class Pair(NamedTuple):
    """A cell, and the earlier statement of the same thing."""

    cell: Cell
    fact: Fact
    same: bool


@dataclass(slots=True, eq=False)
class _Series:
    """Values by element and column: one table's, or those of one row that recurs in a table for each element."""

    about: str
    is_row: bool
    columns: dict[str, dict[Tag, Cell]] = field(default_factory=lambda: defaultdict(dict))
    names: dict[str, str] = field(default_factory=dict)


def check_twins(sheets: Sheets) -> None:
    outline = Outline(sheets.case.memorial.vocabulary)
    by_element: dict[Tag, list[_Series]] = defaultdict(list)
    for series in _all_series(sheets, outline):
        tags = {tag: None for cells in series.columns.values() for tag in cells}
        for earlier in list({each: None for tag in tags for each in by_element[tag][-_MOST_COMPARED:]})[
            -_MOST_COMPARED:
        ]:
            _compare(sheets, earlier, series)
        for tag in tags:
            by_element[tag].append(series)
    sections: dict[Tag, list[Scope]] = defaultdict(list)
    for scope in sheets.case.memorial.scopes:
        sections[scope.tags].append(scope)
    for table in sheets.grids:
        _compare_with_sections(sheets, table, sections)
    for previous, table in pairwise(sheets.grids):
        _check_copied_cell(sheets, previous, table)


def _identity(sheets: Sheets, column: Column) -> str:
    """The same for `Vol. de concreto (m³)` and `Volume (m³)`; a symbol's subscripts and upper headers all count."""
    dimension = column.unit.dimension if column.unit else None
    if column.key:
        return f"{column.key}|{[cell.text for cell in column.headers[:-1] if not cell.content.unit]}|{dimension}"
    small = sheets.case.notation.small_words
    words = [word[:3] for word in re.findall(r"\w+", fold(name_of(column))) if word not in small or len(word) == 1]
    return f"{words}|{dimension}" if words else ""


def _all_series(sheets: Sheets, outline: Outline) -> list[_Series]:
    found: list[_Series] = []
    by_label: dict[str, _Series] = {}
    for table in sheets.grids:
        rows = data_rows(table)
        identities = {index: _identity(sheets, table.columns[index]) for index in numeric_columns(table)}
        counts, tags = Counter(identities.values()), Counter(row.scope.tags for row in rows)
        title = outline.row(" ".join(cell.text for cell in table.titles), outline.root).tags or table.scope.owner.tags
        whole = _Series(_plain(f"{table.scope.title} {table.caption}"), is_row=False)
        for row in rows:
            tag, series = row.scope.tags, whole
            if not tag and title and row.cells[0].is_label:
                tag, label = title, _plain(row.label)
                if label not in by_label:
                    found.append(by_label.setdefault(label, _Series(label, is_row=True)))
                series = by_label[label]
            for index, identity in identities.items():
                if tag and tags[tag] <= 1 and identity and counts[identity] == 1 and row.cells[index].fact:
                    series.columns[identity][tag] = row.cells[index]
                    series.names[identity] = name_of(table.columns[index])
        found += [whole] * bool(whole.columns)
    return found


def _plain(text: str) -> str:
    return re.sub(r"\W", "", fold(text))


def _agrees(cell: Cell, fact: Fact) -> bool:
    assert cell.fact
    one, other = cell.fact.number, fact.number
    if not one.unit or one.unit != other.unit:
        return repeats(one, fact) or repeats(other, cell.fact)
    gap = abs(abs(one.value) - abs(other.value))
    return gap < 0.99 * max(one.step, other.step)


def _pairs(earlier: _Series, identity: str, cells: dict[Tag, Cell]) -> Iterator[Pair]:
    for tag, cell in cells.items():
        if fact := _fact(earlier, identity, tag):
            yield Pair(cell, fact, _agrees(cell, fact))


def _compare(sheets: Sheets, earlier: _Series, later: _Series) -> None:
    shared = {identity: cells for identity, cells in later.columns.items() if identity in earlier.columns}
    samples = (islice(_pairs(earlier, identity, cells), _SAMPLE) for identity, cells in shared.items())
    if (earlier.is_row and later.is_row) or not any(_is_copy(list(sample), 1) for sample in samples):
        return
    columns = {later.names[identity]: list(_pairs(earlier, identity, cells)) for identity, cells in shared.items()}
    row, whole = (earlier, later) if earlier.is_row else (later, earlier)
    # A row named after a table, and shown to repeat one of its columns, should repeat them all.
    quoted = row.is_row and row.about in whole.about and any(map(_is_copy, columns.values()))
    if quoted or not row.is_row:
        _report_exceptions(sheets, columns, strict=quoted)


def _fact(series: _Series, identity: str, tag: Tag) -> Fact | None:
    cell = series.columns[identity].get(tag) if identity in series.columns else None
    return cell.fact if cell else None


def _is_copy(pairs: list[Pair], telling: int = _TELLING_VALUES) -> bool:
    """Round sizes often coincide between two designs, so more of them must agree."""
    same = [pair.fact.number for pair in pairs if pair.same]
    if len({number.value for number in same}) < telling or len(same) < 2 / 3 * len(pairs):
        return False
    return telling < _TELLING_VALUES or len(same) >= 0.85 * len(pairs) or not is_chosen(same)


def _report_exceptions(
    sheets: Sheets, columns: dict[str, list[Pair]], *, strict: bool = False, telling: int = _TELLING_VALUES
) -> None:
    sheets.case.upheld += (
        ("self.twin", cell.span) for pairs in columns.values() for cell, _, agrees in pairs if agrees
    )
    mirrored = _is_copy([pair for pairs in columns.values() for pair in pairs], telling)
    # Where a whole column differs, the tables are of two cases, and another may differ here and there.
    two_cases = not strict and any(len(pairs) > 2 and not _is_copy(pairs, 1) for pairs in columns.values())
    for name, pairs in columns.items():
        odd = [pair for pair in pairs if not pair.same]
        if odd and (strict or _is_copy(pairs, telling) or (mirrored and len(odd) <= max(len(pairs) / 2, 1))):
            for pair in odd:
                swapped = next((other for other, others in columns.items() if _is_swap(pair, others)), "")
                _report(sheets, name, pair, swapped, "note" if two_cases and not swapped else "warning")


def _is_swap(pair: Pair, others: list[Pair]) -> bool:
    beside = (each for each in others if each.cell.passage.scope is pair.cell.passage.scope)
    return any(_agrees(pair.cell, each.fact) and _agrees(each.cell, pair.fact) for each in beside)


def _report(sheets: Sheets, name: str, pair: Pair, swapped: str, severity: Severity) -> None:
    cell, fact, _ = pair
    assert cell.number
    right, fixed = in_unit_of(fact.number, cell.number), sheets.case.fixed.get(fact.number)
    if fixed and fact.span.position > cell.span.position:
        return  # The section's value is already reported against this one.
    if fixed and repeats(Number(fixed.fixes[fact.number], cell.number.step), Fact(cell.span, "computed", cell.number)):
        return
    element = " › ".join(cell.passage.scope.name.split(" › ")[-1 if cell.passage.scope.tags else -2 :])
    slip = sheets.report(
        "self.twin",
        "input",
        severity,
        cell,
        right,
        "table.twin",
        subject=name,
        element=element,
        other=value_of(fact.number),
        place=fact.span.place,
    )
    if slip:
        slip.related = [(fact.span, say("related.value_of", subject=name))]
        slip.likely_cause = say("table.swapped", one=name, other=swapped) if swapped else None


def _compare_with_sections(sheets: Sheets, table: Table, sections: dict[Tag, list[Scope]]) -> None:
    """A table of elements against what the section of each states under the same symbol."""
    columns: dict[str, list[Pair]] = defaultdict(list)
    rows = [row for row in data_rows(table) if row.scope.tags and row.scope.tags in sections]
    counts = Counter(row.scope.tags for row in rows)
    for row in (row for row in rows if counts[row.scope.tags] == 1):
        for cell, column in zip(row.cells, table.columns, strict=True):
            names = [symbol_name(column.key)] * bool(column.key)
            names += [cell.fact.quantity.name] if cell.fact and cell.fact.quantity else []
            stated = [
                fact
                for scope in sections[row.scope.tags][-_MOST_COMPARED:]
                for name in names
                for fact in sheets.case.facts.within(name, scope)[:50]
                if cell.fact and _same_kind(fact, cell.fact)
            ]
            own = [fact for fact in stated if symbol_name(fact.key) == names[0]]
            same = next((fact for fact in stated if _agrees(cell, fact)), own[-1] if own else None)
            if same:
                columns[name_of(column)].append(Pair(cell, same, _agrees(cell, same)))
    _report_exceptions(sheets, columns, telling=2)


def _same_kind(one: Fact, other: Fact) -> bool:
    kinds = [{unit.dimension, unit.per_length} - {None} for unit in (one.unit, other.unit) if unit]
    return len(kinds) < 2 or bool(kinds[0] & kinds[1])


def _check_copied_cell(sheets: Sheets, earlier: Table, table: Table) -> None:
    """Of two like tables, one column is a multiple of the other's in every row but one, where it was left as copied."""
    rows, before = data_rows(table), data_rows(earlier)
    alike = [column.title for column in table.columns] == [column.title for column in earlier.columns]
    if not alike or len(rows) <= _TELLING_VALUES + 1 or [row.label for row in rows] != [row.label for row in before]:
        return
    for index in numeric_columns(table):
        pairs = [(row.cells[index], old.cells[index].number) for row, old in zip(rows, before, strict=True)]
        ratios = [(cell, cell.number.value / old.value) for cell, old in pairs if cell.number and old and old.value]
        copied = [cell for cell, ratio in ratios if ratio == 1]
        others = [ratio for _, ratio in ratios if ratio != 1]
        steady = len(others) > _TELLING_VALUES and max(others) - min(others) < 0.02 * abs(others[0])
        if len(copied) == 1 and steady and abs(others[0] - 1) > 0.1 and copied[0].number:
            right, row = copied[0].number.value * others[0], copied[0].passage.scope.title
            subject = name_of(table.columns[index])
            sheets.report("self.twin", "input", "warning", copied[0], right, "table.copied", subject=subject, row=row)
