"""Finds a table's shape. A grid yields records with named columns; a list of values yields plain lines."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

from confere.parser.cells import Content, read_cell
from confere.parser.document import Block, Text
from confere.parser.expressions import Expression, Number
from confere.parser.facts import Fact
from confere.parser.lexer import Lexer
from confere.parser.naming import Namer
from confere.parser.outline import Outline
from confere.parser.passages import Passage, Scope
from confere.parser.phrases import fold
from confere.parser.units import Unit
from confere.parser.vocabulary import Vocabulary


@dataclass(slots=True, eq=False)
class Cell:
    passage: Passage
    content: Content
    fact: Fact | None = None

    @property
    def text(self) -> str:
        return self.passage.text.string.strip()

    @property
    def number(self) -> Number | None:
        """With its column's unit."""
        return self.fact.number if self.fact else self.content.number


@dataclass(slots=True, eq=False)
class Column:
    title: str
    """The header's rows, joined from the top."""
    key: str = ""
    unit: Unit | None = None
    formula: Expression | None = None
    headers: list[Cell] = field(default_factory=list)


@dataclass(slots=True, eq=False)
class Record:
    label: str
    scope: Scope
    cells: list[Cell]
    """One for each column."""


@dataclass(slots=True, eq=False)
class Table:
    """A table with its quantities down the side is turned, so that columns are always quantities."""

    caption: str
    scope: Scope
    cells: list[list[Cell]]
    """As printed."""
    columns: list[Column] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)
    """Empty for a list of values, which is read as `lines`."""
    lines: list[Passage] = field(default_factory=list)


Grid = list[list[Cell]]


@dataclass(slots=True)
class TableReader:
    vocabulary: Vocabulary
    lexer: Lexer
    namer: Namer
    outline: Outline
    new_passage: Callable[[Text, Block], Passage]

    def read(self, block: Block, caption: str) -> Table:
        passages = [[self.new_passage(text, block) for text in row] for row in block.rows]
        grid = [[Cell(each, read_cell(each, self.lexer, self.vocabulary)) for each in row] for row in passages]
        table = Table(caption, self.outline.current, grid)
        rows = [row for row in grid if _filled(row)]
        while len(rows) > 1 and len(_filled(rows[0])) == 1 and not _has_number(rows[0]):
            table.caption += f" {_filled(rows.pop(0))[0].text}"
        depth = next((index for index, row in enumerate(rows) if _has_number(row)), min(len(rows), 1))
        head, body = rows[:depth], rows[depth:]
        if not head or not body or self._is_list(head, body):
            table.lines = [self._line(row, head, block, table.caption) for row in (body if head else rows)]
            return table
        side = (
            max(min(index for row in body for index, cell in enumerate(row) if cell.content.number), 0)
            if any(map(_has_number, body))
            else 0
        )
        if side and self._named([cell for row in body for cell in row[:side]]) * len(body[0][side:]) > (
            self._named([cell for row in head for cell in row[side:]]) + 0.5
        ) * len(body):
            turned = [list(column) for column in zip(*head[-1:], *body, strict=True)]
            head, body = turned[:side], turned[side:]
        table.columns = self._columns(head)
        self._read_records(table, body)
        return table

    def _named(self, cells: list[Cell]) -> int:
        return sum(
            bool(cell.content.unit or self.vocabulary.spelled(cell.content.key))
            for cell in cells
            if not self._is_tag(cell)
        )

    def _is_tag(self, cell: Cell) -> bool:
        return (
            len(cell.text) < 30 and not cell.content.unit and bool(self.outline.row(cell.text, self.outline.root).tags)
        )

    def _is_list(self, head: Grid, body: Grid) -> bool:
        """One column of values whose header does not say what they are."""
        numeric = {index for row in body for index, cell in enumerate(row) if cell.content.number}
        if len(numeric) != 1:
            return False
        header = [row[min(numeric)] for row in head]
        if any(self.vocabulary.spelled(cell.content.key) or cell.content.formula for cell in header):
            return False
        return min(numeric) > 0 and not any(self._is_tag(row[0]) for row in body)

    def _line(self, row: list[Cell], head: Grid, block: Block, caption: str) -> Passage:
        """`Altura útil | d | 45 | cm` becomes `Altura útil: d = 45 cm`."""
        line, last, waiting = Text(), "", None
        for index, cell in enumerate(row):
            kind = cell.content.kind
            if kind == "blank":
                continue
            if kind == "unit" and last != "number":
                waiting = cell.content.unit
                continue
            line.add(_joint(last, kind, line.string) if last else "")
            line.extend(cell.passage.text)
            unit = waiting or next((each[index].content.unit for each in head if each[index].content.unit), None)
            if kind == "number" and unit and not cell.content.unit:
                line.add(f" {unit.text}")
            last = kind
        passage = self.new_passage(line, block)
        passage.kind, passage.setting = "item", fold(caption)
        return passage

    def _columns(self, head: Grid) -> list[Column]:
        columns = []
        spanning: list[Cell | None] = [None] * len(head)
        for stack in zip(*head, strict=True):
            for level, cell in enumerate(stack):
                if cell.content.kind != "blank":
                    spanning[level:] = [cell] + [None] * (len(head) - level - 1)
                elif not _filled(list(stack[level:])):
                    spanning[level] = None
            headers = [cell for cell in spanning if cell]
            lowest = [cell.content for cell in reversed(headers)]
            named = next((each for each in lowest if each.kind != "unit"), Content("blank"))
            title = " ".join(cell.text for cell in headers if cell.content.kind != "unit")
            key = named.key or next((each.key for each in lowest if each.key and named.formula), "")
            columns.append(
                Column(title, key, next((each.unit for each in lowest if each.unit), None), named.formula, headers)
            )
        return columns

    def _read_records(self, table: Table, body: Grid) -> None:
        hint = f"{table.columns[0].title} | {table.caption}"
        merged = any(row[0].content.kind == "blank" for row in body)
        group = table.scope
        for row in body:
            words = [cell.text for cell in row[:3] if cell.content.kind in ("text", "maths")]
            labelled = row[0].content.kind != "blank"
            if labelled:
                group = self.outline.row(row[0].text, table.scope, hint)
            scope = self.outline.row(" ".join(words[labelled:][:1]), group) if merged else group
            label = " ".join(words[:2]) or row[0].text
            for cell, column in zip(row, table.columns, strict=True):
                cell.passage.scope = group if cell is row[0] and labelled else scope
                cell.passage.setting = fold(f"{table.caption} | {column.title} | {label}")
                cell.fact = self._fact(cell, column, label)
            table.records.append(Record(label, scope, row))

    def _fact(self, cell: Cell, column: Column, row_label: str) -> Fact | None:
        number = cell.content.number
        if not number or not number.span:
            return None
        number = replace(number, unit=number.unit or column.unit)
        fact = Fact(number.span, "tabulated", number, column.title, column.key)
        summary = any(self.vocabulary.notation.says(role, fold(row_label)) for role in ("total", "mean", "statistic"))
        return fact if summary else self.namer.name(fact, "" if column.formula else column.title)


def _filled(row: list[Cell]) -> list[Cell]:
    return [cell for cell in row if cell.content.kind != "blank"]


def _has_number(row: list[Cell]) -> bool:
    return any(cell.content.number for cell in row)


def _joint(last: str, kind: str, so_far: str) -> str:
    if kind == "unit":
        return " "
    if last in ("number", "unit") or kind == "text":
        return " ; "
    if so_far.rstrip().endswith(("=", ":", "≤", "≥", "<", ">")):
        return " "
    return ": " if last == "text" and kind == "maths" else " = "
