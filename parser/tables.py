"""Turns a table into facts. A grid yields records with named columns; a list of values yields plain lines."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal

from confere.parser.cells import Cell, Content, read_cell
from confere.parser.document import Block, Text
from confere.parser.expressions import Expression
from confere.parser.facts import Fact
from confere.parser.lexer import Lexer
from confere.parser.naming import Namer
from confere.parser.outline import Outline
from confere.parser.passages import Passage, Scope
from confere.parser.phrases import fold
from confere.parser.table_lines import as_line
from confere.parser.table_shape import Grid, Shape, Shaper, filled, has_number
from confere.parser.units import LENGTH, Unit, Units
from confere.parser.vocabulary import Vocabulary

Summary = Literal["", "total", "mean", "deviation", "largest", "smallest", "statistic"]

_BRACKETS = re.compile(r"\([^()]*\)")
_DECIMAL_POINT = re.compile(r"-?(?:0\.\d+|\d+\.\d{1,2}|\d{4,}\.\d+)")
_LONGEST_TAG = 40


@dataclass(slots=True, eq=False)
class Column:
    title: str
    """The header's rows, joined from the top."""
    key: str = ""
    unit: Unit | None = None
    formula: Expression | None = None
    headers: list[Cell] = field(default_factory=list)
    headed_as: Unit | None = None
    """The unit printed in the header, where the numbers are plainly in another; `unit` is then that other."""


@dataclass(slots=True, eq=False)
class Record:
    label: str
    scope: Scope
    cells: list[Cell]
    """One for each column."""
    summary: Summary = ""
    """Set for a row that sums up others."""


@dataclass(slots=True, eq=False)
class Table:
    """A table with its quantities down the side is turned, so that columns are always quantities."""

    caption: str
    scope: Scope
    cells: list[list[Cell]]
    """As printed."""
    titles: list[Cell] = field(default_factory=list)
    """Rows above the header that run across the whole table."""
    columns: list[Column] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)
    """Empty for a list of values, which is read as `lines`."""
    lines: list[Passage] = field(default_factory=list)
    continues: bool = False
    """It goes on from the table before it, as after a page break."""

    @property
    def order(self) -> int:
        return self.cells[0][0].passage.order if self.cells and self.cells[0] else 0


@dataclass(slots=True)
class TableReader:
    vocabulary: Vocabulary
    lexer: Lexer
    namer: Namer
    outline: Outline
    new_passage: Callable[[Text, Block], Passage]
    _previous: Table | None = None
    _tags: dict[str, bool] = field(default_factory=dict)

    def read(self, block: Block, caption: str) -> Table:
        passages = [[self.new_passage(text, block) for text in row] for row in block.rows]
        grid = [[Cell(each, read_cell(each, self.lexer, self.vocabulary)) for each in row] for row in passages]
        table = Table(caption, self.outline.current, grid)
        rows = [row for row in grid if filled(row)]
        while len(rows) > 1 and len(filled(rows[0])) == 1 and len(rows[0]) > 1 and not has_number(rows[0]):
            table.titles += filled(rows.pop(0))
            table.caption += f" {table.titles[-1].text}"
        shape = self._shape(table, rows)
        for row in filter(filled, shape.listed):
            passage = self.new_passage(as_line(row, shape.list_head), block)
            passage.kind, passage.setting = "item", fold(table.caption)
            table.lines.append(passage)
        if shape.body:
            table.columns = table.columns or self._columns(shape)
            self._read_records(table, shape.body)
        self._previous = table
        return table

    def _shape(self, table: Table, rows: Grid) -> Shape:
        shaper, earlier = Shaper(self.vocabulary, self._is_tag), self._previous
        if not rows or not earlier or not earlier.records or len(earlier.columns) != len(rows[0]):
            return shaper.shape(rows) if rows else Shape()
        between = table.order - earlier.cells[-1][-1].passage.order - 1
        announced = between <= 2 and self.vocabulary.notation.says("continued", fold(table.caption))
        depth = shaper.header_depth(rows)
        repeated = {cell.text for row in rows[:depth] for cell in filled(row)}
        headed = {cell.text for column in earlier.columns for cell in column.headers}
        closed = earlier.records[-1].summary or table.titles
        if (announced or not (between or closed)) and repeated <= headed and rows[depth:]:
            table.continues, table.caption, table.columns = True, earlier.caption, earlier.columns
            return Shape(body=rows[depth:])
        return shaper.shape(rows)

    def _is_tag(self, cell: Cell) -> bool:
        text = _BRACKETS.sub("", cell.text).strip()
        if not cell.is_label or len(text) > _LONGEST_TAG or "=" in text or self.vocabulary.spelled(cell.content.key):
            return False
        if text not in self._tags:
            self._tags[text] = bool(self.outline.row(text, self.outline.root).tags)
        return self._tags[text]

    def _columns(self, shape: Shape) -> list[Column]:
        if not shape.head:
            return [Column("") for _ in shape.body[0]]
        columns: list[Column] = []
        spanning: list[Cell | None] = [None] * len(shape.head)
        for index, stack in enumerate(zip(*shape.head, strict=True)):
            # A header over a column of names and a column of numbers belongs to the numbers.
            shared = index > 1 and not filled(list(stack)) and not has_number([row[index - 1] for row in shape.body])
            for level, cell in enumerate(stack):
                if not cell.is_blank:
                    spanning[level:] = [cell] + [None] * (len(stack) - level - 1)
                elif not filled(list(stack[level:])) and not shared:
                    spanning[level] = None
            columns.append(self._column([cell for cell in spanning if cell]))
        for before, column in pairwise(columns):
            # A bare "Limite" is the limit of what stands before it.
            limit = f"{before.key}lim"
            bare = not column.key and self.vocabulary.notation.says("limit", fold(column.title))
            if bare and before.key and self.vocabulary.spelled(limit):
                column.key = limit
        return columns

    def _column(self, headers: list[Cell]) -> Column:
        worded = [cell for cell in headers if cell.content.kind != "unit"]
        lowest = worded[-1].content if worded else Content("blank")
        above = worded[-2].content.key if len(worded) > 1 else ""
        key = lowest.key
        if above and self.vocabulary.spelled(joined := above + self.vocabulary.notation.key(worded[-1].text)):
            key = joined
        elif above and (lowest.formula or not (key or self.vocabulary.notation.says("hedge", fold(worded[-1].text)))):
            key = above
        unit = next((cell.content.unit for cell in reversed(headers) if cell.content.unit), None)
        return Column(" ".join(cell.text for cell in worded), key, unit, lowest.formula, headers)

    def _read_records(self, table: Table, body: Grid) -> None:
        hint = f"{table.columns[0].title} | {table.caption}"
        merged = any(row[0].is_blank for row in body)
        part = group = table.scope
        for row in body:
            words = [cell.text for cell in row[:3] if cell.is_label]
            label = " ".join(words[:2]) or row[0].text
            summary, labelled = self._summary(label), not row[0].is_blank
            if len(row) > 2 and row[0].is_label and len(filled(row)) == 1:
                part = group = self.outline.row(row[0].text, table.scope, hint)
            elif labelled:
                group = self.outline.row(row[0].text, table.scope if self._is_tag(row[0]) else part, hint)
            scope = self.outline.row(" ".join(words[labelled:][:1]), group) if merged else group
            for cell, column in zip(row, table.columns, strict=True):
                if not cell.is_blank:
                    cell.passage.scope = group if cell is row[0] else scope
                    cell.passage.setting = fold(f"{table.caption} | {column.title} | {label}")
            table.records.append(Record(label, scope, row, summary))
        # Where most columns have a unit, one without is a count or a ratio, whatever a row's label says.
        by_row = sum(bool(column.unit) for column in table.columns[1:]) * 2 < len(table.columns)
        known = self.vocabulary.notation.units
        units = [_unit_of_row(record, known) if by_row or record.summary else None for record in table.records]
        for index, column in enumerate(table.columns):
            self._read_column(table.records, units, index, column)

    def _summary(self, label: str) -> Summary:
        folded, says = fold(label), self.vocabulary.notation.says
        words = re.findall(r"[^\W\d_]+", _BRACKETS.sub("", folded))
        if not words or len(words) > 6 or (words[0] == "σ" and "Σ" not in label):
            return ""
        if says("deviation", folded):
            return "deviation"
        if says("mean", words[0]) or (says("mean", folded) and says("statistic", folded)):
            return "mean"
        if says("total", folded.replace("σ", "σ" * ("Σ" in label))) or "∑" in label:
            return "statistic" if says("factored", folded) else "total"
        if len(words) == 1 and (says("largest", folded) or says("smallest", folded)):
            return "largest" if says("largest", folded) else "smallest"
        return "statistic" if says("statistic", words[0]) else ""

    def _read_column(self, records: list[Record], units: list[Unit | None], index: int, column: Column) -> None:
        cells = [record.cells[index] for record in records]
        _settle_marks(cells)
        for record, cell, row_unit in zip(records, cells, units, strict=True):
            number = cell.content.number
            if number and number.span:
                own = row_unit if record.summary and row_unit else column.unit or row_unit
                cell.fact = Fact(number.span, "tabulated", replace(number, unit=number.unit or own), column.title)
                if record.summary:
                    cell.fact.units = tuple(filter(None, [cell.fact.number.unit]))
                else:
                    cell.fact.key = column.key
                    self.namer.name(cell.fact, "" if column.formula and not column.key else column.title)
        self._mend_unit(column, [cell.fact for cell in cells if cell.fact and not cell.content.unit])

    def _mend_unit(self, column: Column, facts: list[Fact]) -> None:
        """Lengths that are impossible in the header's unit, and all fit one other, are taken in that other."""
        quantity = next((fact.misfit for fact in facts if fact.misfit), None)
        if not quantity or not quantity.range or not column.unit or column.unit.dimension != LENGTH:
            return
        sizes = [abs(fact.number.value) for fact in facts if fact.number.value]
        low, high = (limit / column.unit.factor for limit in quantity.range)
        if not quantity.accepts(column.unit) or not (max(sizes) < low / 3 or min(sizes) > high * 3):
            return
        units = self.namer.units_of(quantity)
        meant = next((unit for unit in units if all(quantity.plausible(size * unit.factor) for size in sizes)), None)
        if meant:
            column.headed_as, column.unit = column.unit, meant
            for fact in facts:
                fact.number, fact.misfit = replace(fact.number, unit=meant), None
                self.namer.fit(fact, quantity)


def _unit_of_row(record: Record, units: Units) -> Unit | None:
    """A unit in a cell of its own, or after the row's label."""
    alone = {cell.content.unit for cell in record.cells if cell.content.kind == "unit"}
    if len(alone) == 1:
        return alone.pop()
    label = record.cells[0].text
    return units.parse(label[max(label.rfind("("), label.rfind("[")) + 1 : -1]) if label.endswith((")", "]")) else None


def _settle_marks(cells: list[Cell]) -> None:
    """In a column that holds 0.935, the point of 1.008 is a decimal point, whatever the document's habit."""
    doubtful = [cell for cell in cells if cell.content.number and cell.content.number.other and "." in cell.text]
    printed = [cell.span.string for cell in cells if cell.content.number] if doubtful else []
    if any("," in text for text in printed) or not any(map(_DECIMAL_POINT.fullmatch, printed)):
        return
    for cell in doubtful:
        number = cell.content.number
        assert number and number.other
        value = min(number.value, number.other, key=abs)
        cell.content.number = replace(number, value=value, step=number.step * value / number.value, other=None)
