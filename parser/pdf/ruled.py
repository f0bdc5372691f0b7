"""Fills a grid with its text. Rows that only frame running text give that text back as lines."""

from collections import defaultdict

from confere.parser.pdf.cells import FIGURE, cell_pieces
from confere.parser.pdf.grids import Cell, Grid
from confere.parser.pdf.parts import Chunk, Line, Part, Table
from confere.parser.readers.pieces import Piece

_PADDING = 0.9
_MOST_LINES_IN_CELL = 7


def ruled_parts(grid: Grid, cells: dict[Cell, list[Line]], page: int) -> list[Part]:
    ends = grid.extents()
    by_row: defaultdict[int, dict[int, list[Line]]] = defaultdict(dict)
    for (row, column), lines in sorted(cells.items()):
        if lines:
            by_row[row][column] = lines
    parts: list[Part] = []
    for row, filled in by_row.items():
        widths = {column: grid.xs[ends[row, column][1]] - grid.xs[column] for column in filled}
        rows = _rows(filled)
        if len(rows) == 1 and _is_frame(filled, widths, grid.xs[-1] - grid.xs[0]):
            parts += [line for lines in filled.values() for line in lines]
            continue
        if not parts or not isinstance(table := parts[-1], Table):
            table = Table([], grid.xs, grid.ys[row], 0.0, page)
            parts.append(table)
        table.bottom = grid.ys[row + 1]
        for lines_of in rows:
            table.rows.append([_cell(lines_of.get(n, []), widths.get(n, 0.0)) for n in range(len(grid.xs) - 1)])
    return parts


def _is_frame(filled: dict[int, list[Line]], widths: dict[int, float], width: float) -> bool:
    for column, lines in filled.items():
        if widths[column] > 0.45 * width and widths[column] > 15 * lines[0].size:
            calculations = sum("=" in line.text for line in lines)
            if len(lines) > _MOST_LINES_IN_CELL or calculations > 1 or (len(filled) == 1 and len(lines) > 2):
                return True
    return False


def _rows(filled: dict[int, list[Line]]) -> list[dict[int, list[Line]]]:
    """Where no rules part the rows, each line with figures in several columns is a row."""
    stacks = [lines for lines in filled.values() if sum(bool(FIGURE.fullmatch(line.text)) for line in lines) > 1]
    stacks = [lines for lines in stacks if len({len(line.text) for line in lines[:-1]}) > 1 or not _is_cut(lines)]
    if not stacks or sum(len(lines) > 1 for lines in filled.values()) < 2:
        return [filled]
    starts = [line.baseline for line in max(stacks, key=len)]
    rows: list[dict[int, list[Line]]] = [defaultdict(list) for _ in starts]
    for column, lines in filled.items():
        for line in lines:
            row = sum(start < line.baseline + 0.6 * line.size for start in starts[1:])
            rows[row][column].append(line)
    return rows


def _is_cut(lines: list[Line]) -> bool:
    """One number cut by a narrow cell ends in a short tail with no decimal mark of its own."""
    return len(lines) == 2 and lines[1].text.isdigit() and len(lines[1].text) < len(lines[0].text) > 2


def _cell(lines: list[Line], width: float) -> list[Piece]:
    if not lines:
        return []
    if len(lines) == 1:
        return lines[0].pieces()
    size = lines[0].size
    chunks = [Chunk(line.pieces(), line.left, line.right, 0, line.chunks[0].first_word) for line in lines]
    return cell_pieces(chunks, width - _PADDING * size, size)
