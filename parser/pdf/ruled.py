"""Fills a grid with its text. Rows that only frame running text or calculations give them back as lines."""

from collections import defaultdict
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

from confere.parser.pdf.cells import FIGURE, cell_pieces
from confere.parser.pdf.grids import Cell, Grid
from confere.parser.pdf.parts import Chunk, Line, Part, Table
from confere.parser.readers.pieces import Piece

_PADDING = 0.9
_MOST_LINES_IN_CELL = 7
_TALLEST_CELL = 20


class _Row(NamedTuple):
    """A row of the grid that holds text: the lines and the width of each cell, by column."""

    number: int
    cells: dict[int, list[Line]]
    widths: dict[int, float]
    height: float


def ruled_parts(grid: Grid, cells: dict[Cell, list[Line]], page: int) -> list[list[Part]]:
    """In groups, each of which is read to its end before whatever stands beside it."""
    rows = _filled_rows(grid, cells)
    is_worksheet = _is_worksheet(grid, rows)
    groups: list[list[Part]] = []
    runs: list[list[_Row]] = []
    before: _Row | None = None
    for row in rows:
        if _is_frame(row, grid.xs[-1] - grid.xs[0]):
            lines: list[Part] = [line for lines in row.cells.values() for line in lines]
            side_by_side = sum(len(lines) > 1 for lines in row.cells.values()) > 1
            groups += [lines] if side_by_side else [[line] for line in lines]
            before = None
        elif is_worksheet and (line := _as_line(row)):
            groups.append([line])
            before = None
        else:
            if before is None or (is_worksheet and row.number > before.number + 1):
                runs.append([])
            runs[-1].append(before := row)
    return groups + [[_table(grid, run, page)] for run in runs]


def _filled_rows(grid: Grid, cells: dict[Cell, list[Line]]) -> list[_Row]:
    ends = grid.extents()
    rows = []
    for number, group in groupby(sorted(cell for cell, lines in cells.items() if lines), key=lambda cell: cell[0]):
        filled = {column: cells[number, column] for _, column in group}
        widths = {column: grid.xs[ends[number, column][1]] - grid.xs[column] for column in filled}
        height = max(grid.ys[ends[number, column][0]] for column in filled) - grid.ys[number]
        rows.append(_Row(number, filled, widths, height))
    return rows


def _is_worksheet(grid: Grid, rows: list[_Row]) -> bool:
    """A spreadsheet printed with its gridlines is mostly empty, with blank rows between its blocks."""
    blanks = sum(after.number > row.number + 1 for row, after in pairwise(rows))
    return blanks > 1 and sum(len(row.cells) for row in rows) < 0.5 * len(set(grid.owner.values()))


def _as_line(row: _Row) -> Line | None:
    """A title, a sentence or a calculation spread over the cells of a worksheet."""
    lines = [line for lines in row.cells.values() for line in lines]
    if len(lines) > len(row.cells) or (len(lines) > 1 and not any(line.text.endswith("=") for line in lines)):
        return None
    return replace(lines[0], chunks=[chunk for line in lines for chunk in line.chunks])


def _is_frame(row: _Row, width: float) -> bool:
    for column, lines in row.cells.items():
        size = lines[0].size
        if row.widths[column] > max(0.4 * width, 15 * size) and len(_unstacked(row.cells)) == 1:
            is_long = len(lines) > (_MOST_LINES_IN_CELL if len(row.cells) > 1 else 2)
            if is_long or row.height > _TALLEST_CELL * size or sum("=" in line.text for line in lines) > 1:
                return True
    return False


def _table(grid: Grid, run: list[_Row], page: int) -> Table:
    """Columns in which no cell of these rows starts belong to another part of the grid."""
    columns = sorted({grid.owner[row.number, column][1] for row in run for column in range(len(grid.xs) - 1)})
    rows = [
        [_cell(cells.get(column, []), row.widths.get(column, 0.0)) for column in columns]
        for row in run
        for cells in _unstacked(row.cells)
    ]
    edges = [grid.xs[column] for column in columns] + grid.xs[-1:]
    return Table(rows, edges, grid.ys[run[0].number], grid.ys[run[-1].number] + run[-1].height, page)


def _unstacked(cells: dict[int, list[Line]]) -> list[dict[int, list[Line]]]:
    """Where no rules part the rows, each line of a column of figures starts one."""
    stacks = [lines for lines in cells.values() if _is_stack_of_figures(lines)]
    if not stacks or sum(len(lines) > 1 for lines in cells.values()) < 2:
        return [cells]
    starts = [line.baseline for line in max(stacks, key=len)]
    rows: list[dict[int, list[Line]]] = [defaultdict(list) for _ in starts]
    for column, lines in cells.items():
        for line in lines:
            rows[sum(start < line.baseline + 0.6 * line.size for start in starts[1:])][column].append(line)
    return rows


def _is_stack_of_figures(lines: list[Line]) -> bool:
    """One number cut by a narrow cell is not: it ends in a short tail with no decimal mark of its own."""
    if len(lines) < 2 or sum(bool(FIGURE.fullmatch(line.text)) for line in lines) < max(2, len(lines) / 2):
        return False
    return not (len(lines) == 2 and lines[1].text.isdigit() and len(lines[1].text) == 1 and len(lines[0].text) > 2)


def _cell(lines: list[Line], width: float) -> list[Piece]:
    if len(lines) < 2:
        return lines[0].pieces() if lines else []
    size = lines[0].size
    chunks = [
        Chunk(line.pieces(), line.left, line.right, line.baseline, 0, line.chunks[0].first_word) for line in lines
    ]
    return cell_pieces(chunks, width - _PADDING * size, size)
