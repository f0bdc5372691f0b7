"""Tells what a table is: a grid of records, a grid lying on its side, or a form of labels and their values."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from confere.parser.cells import Cell, Content
from confere.parser.vocabulary import Vocabulary

Grid = list[list[Cell]]

_DEEPEST_HEADER = 4
_DENSE = 0.6
_SHORTEST_INSET = 3
_BARS_OR_SECTION = re.compile(r"\d\s?(?:[φϕø∅⌀x×]|c/)\s?\d|[φϕø∅⌀]\s?\d+\S*\s?c")
_BOUND_OR_RANGE = re.compile(r"(?:[<>≤≥]|\d[\d.,]*\s?[-–a])\s?\d[\d.,]*")


@dataclass(slots=True)
class Shape:
    """`head` and `body` are a grid whose columns are quantities; `listed` rows are to be read as lines."""

    head: Grid = field(default_factory=list)
    body: Grid = field(default_factory=list)
    listed: Grid = field(default_factory=list)
    list_head: Grid = field(default_factory=list)


def filled(row: list[Cell]) -> list[Cell]:
    return [cell for cell in row if not cell.is_blank]


def has_number(row: list[Cell]) -> bool:
    return any(cell.content.number for cell in row)


@dataclass(slots=True)
class Shaper:
    vocabulary: Vocabulary
    is_tag: Callable[[Cell], bool]
    """Whether a cell names an element, as V1 does."""

    def shape(self, rows: Grid) -> Shape:
        depth = self.header_depth(rows)
        if depth > 1 and _opens_with_worded_values(rows, depth):
            depth = 1
        head = rows[:depth]
        printed = [[cell.text for cell in row] for row in head]
        body = [row for row in rows[depth:] if [cell.text for cell in row] not in printed]
        numeric = sorted({index for row in body for index, cell in enumerate(row) if cell.content.number})
        if not body or (not head and len(numeric) < 2):
            return Shape(listed=rows)
        if head and self._is_list(head, body, numeric):
            return Shape(listed=body, list_head=head)
        side = numeric[0] if numeric else 0
        on_its_side = side > 0 and self._lies_on_its_side(head, body, side)
        if self._has_pairs_side_by_side(body) or ((on_its_side or not head) and not _is_dense(body, side)):
            return _form(rows)
        if on_its_side:
            turned = [list(column) for column in zip(*_top_labels(head, self.is_tag), *body, strict=True)]
            return Shape(turned[:side], [row for row in turned[side:] if filled(row)])
        return Shape(head, body) if head or len(body) > 2 else Shape(listed=rows)

    def header_depth(self, rows: Grid) -> int:
        for index, row in enumerate(rows[: _DEEPEST_HEADER + 1]):
            called_out = any(_BARS_OR_SECTION.search(cell.passage.folded) for cell in row)
            judged = any(cell.content.kind in ("passed", "failed") for cell in row)
            bounded = any(_BOUND_OR_RANGE.fullmatch(cell.text) for cell in row[1:])
            entry = row[0].text.endswith(":") and any(
                "=" in cell.text or _BARS_OR_SECTION.search(cell.passage.folded) for cell in row[1:]
            )
            if has_number(row) or entry or (index and (called_out or judged or bounded or self.is_tag(row[0]))):
                return index
        return min(len(rows), 1)

    def _is_named(self, cell: Cell) -> bool:
        content = cell.content
        named = content.unit or content.formula or self.vocabulary.spelled(content.key)
        return bool(named or any(self.vocabulary.called.find(cell.passage.folded))) and not self.is_tag(cell)

    def _is_list(self, head: Grid, body: Grid, numeric: list[int]) -> bool:
        """One column of values whose header does not say what they are."""
        if len(numeric) != 1 or not numeric[0]:
            return False
        header = [row[numeric[0]] for row in head]
        if any(re.search("[<>≤≥]", cell.text) for row in head for cell in row):
            return False
        if any(self.vocabulary.spelled(cell.content.key) or cell.content.formula for cell in header):
            return False
        return not any(map(self.is_tag, (*header, *(row[0] for row in body))))

    def _lies_on_its_side(self, head: Grid, body: Grid, side: int) -> bool:
        """Its quantities run down the side, and its elements or cases across the top."""
        rows = [row for row in body if has_number(row)]
        verdicts = [[cell.content.kind in ("passed", "failed") for cell in row[side:]] for row in rows]
        if any(map(any, verdicts)) or 2 * sum(self.is_tag(row[0]) for row in rows) > max(len(rows), 2):
            return False
        named_rows = sum(any(map(self._is_named, row[:side])) for row in rows) / len(rows)
        if not head:
            return named_rows > 0.5 or all(row[0].content.key and not self.is_tag(row[0]) for row in rows)
        tops = [stack for stack in list(zip(*head, strict=True))[side:] if filled(list(stack))]
        if tops and all(any(map(self.is_tag, stack)) for stack in tops):
            return not any(self.is_tag(row[0]) for row in rows)
        if len({cell.content.unit for stack in tops for cell in stack if cell.content.unit}) > 2:
            return False
        named_columns = sum(any(map(self._is_named, stack)) for stack in tops)
        return named_rows > (named_columns + 0.5) / max(len(tops), 1) and named_rows >= 0.4

    @staticmethod
    def _has_pairs_side_by_side(body: Grid) -> bool:
        """As in `N: | 3572 | Nd (kN) | 3750`, where a second label and its value follow the first."""
        rows = 0
        for row in body:
            first = next((index for index, cell in enumerate(row) if cell.content.number), len(row))
            later = zip(row[first:], row[first + 1 :], strict=False)
            rows += any(_asks_for_value(label) and value.content.number for label, value in later)
        return rows >= min(2, len(body))


def _opens_with_worded_values(rows: Grid, depth: int) -> bool:
    """In a list of values, `Concreto | C30` is an entry, though it stands above the first number."""
    numeric = {index for row in rows[depth:] for index, cell in enumerate(row) if cell.content.number}
    return len(numeric) == 1 and all(
        row[0].is_label and len(filled(row)) > 1 and not any(cell.content.unit for cell in row[1:])
        for row in rows[1:depth]
    )


def _asks_for_value(cell: Cell) -> bool:
    return cell.is_label and (cell.text.endswith((":", "=")) or bool(cell.content.unit))


def _top_labels(head: Grid, is_tag: Callable[[Cell], bool]) -> Grid:
    """The header row that names the records of a table on its side."""
    tagged = [row for row in head if any(map(is_tag, row))]
    named = [row for row in head if any(cell.is_label for cell in row[1:])]
    return tagged[:1] or named[-1:] or head[-1:]


def _is_dense(body: Grid, side: int) -> bool:
    rows = [row[side:] for row in body if has_number(row)]
    used = [column for column in zip(*rows, strict=True) if filled(list(column))]
    mixed = sum(any(map(_asks_for_value, column)) and has_number(list(column)) for column in used)
    return not mixed and sum(len(filled(list(column))) for column in used) >= _DENSE * len(used) * len(rows)


def _form(rows: Grid) -> Shape:
    """A spreadsheet's form may have a small grid set into it: labels side by side, with numbers beneath."""
    for index, row in enumerate(rows[:-1]):
        for start, end in _runs(row, lambda cell: cell.is_label or cell.content.kind == "unit"):
            if sum(bool(cell.content.unit) for cell in row[start:end]) < 2:
                continue
            below = _numbers_under(rows[index + 1 :], start, end)
            if below:
                taken = {cell for record in below for cell in record[1:]} | set(row[start : start + len(below[0]) - 1])
                listed = [[cell for cell in each if cell not in taken] for each in rows]
                blank = Cell(row[start].passage, Content("blank"))
                return Shape([[blank, *row[start : start + len(below[0]) - 1]]], below, listed)
    return Shape(listed=rows)


def _numbers_under(rows: Grid, start: int, end: int) -> Grid:
    """Rows with the same run of numbers under a run of labels, each after the label that stands before it."""
    for first, last in _runs(rows[0], lambda cell: bool(cell.content.number)):
        # A merged cell may have pushed the numbers one place to the right of their labels.
        fits = (first == start and last <= end) or (first, last) == (start + 1, end + 1)
        if fits and first:
            records = []
            for row in rows:
                if not all(cell.content.number for cell in row[first:last]):
                    break
                records.append(row[first - 1 : last])
            return records
    return []


def _runs(row: list[Cell], wanted: Callable[[Cell], bool]) -> list[tuple[int, int]]:
    marks = "".join("x" if wanted(cell) else " " for cell in row)
    return [found.span() for found in re.finditer(f"x{{{_SHORTEST_INSET},}}", marks)]
