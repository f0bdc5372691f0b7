"""Finds ruled tables: rules that cross one another, and the cells that they close."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import dataclass
from itertools import pairwise

from confere.parser.document import Box
from confere.parser.pdf.rulings import Rule

Cell = tuple[int, int]
"""Row and column."""

_TOUCH = 2.0
_DOUBLE_RULE = 3.5
_MOST_CELLS = 40_000


@dataclass(slots=True)
class Grid:
    xs: list[float]
    ys: list[float]
    level: list[Rule]
    owner: dict[Cell, Cell]
    """For each square of the grid, the top left square of the merged cell that it lies in."""

    @property
    def area(self) -> float:
        return (self.xs[-1] - self.xs[0]) * (self.ys[-1] - self.ys[0])

    @property
    def box(self) -> Box:
        return self.xs[0], self.ys[0], self.xs[-1], self.ys[-1]

    def cell_at(self, x: float, y: float) -> Cell | None:
        return self.owner.get((bisect_right(self.ys, y) - 1, bisect_right(self.xs, x) - 1))

    def extents(self) -> dict[Cell, Cell]:
        """For each merged cell, the row and the column that follow it."""
        ends: dict[Cell, Cell] = {}
        for (row, column), cell in self.owner.items():
            last_row, last_column = ends.get(cell, (0, 0))
            ends[cell] = (max(last_row, row + 1), max(last_column, column + 1))
        return ends


def find_grids(level: list[Rule], upright: list[Rule]) -> list[Grid]:
    """The smallest first, so that a table is taken before the frame around it."""
    level = sorted(rule for rule in level if rule.length > 6)
    heights = [rule.at for rule in level]
    group_of = list(range(len(level)))

    def group(index: int) -> int:
        while group_of[index] != index:
            group_of[index] = index = group_of[group_of[index]]
        return index

    crossings: list[tuple[Rule, int]] = []
    crossed: defaultdict[int, int] = defaultdict(int)
    for post in upright:
        span = range(bisect_left(heights, post.start - _TOUCH), bisect_right(heights, post.end + _TOUCH))
        met = [index for index in span if level[index].start - _TOUCH <= post.at <= level[index].end + _TOUCH]
        if met and post.length > 5:
            crossings.append((post, met[0]))
            for index in met:
                crossed[index] += 1
                group_of[group(index)] = group(met[0])
    groups: defaultdict[int, tuple[list[Rule], list[Rule]]] = defaultdict(lambda: ([], []))
    for index, count in crossed.items():
        if count > 1 or level[index].length > 40:
            groups[group(index)][0].append(level[index])
    for post, index in crossings:
        groups[group(index)][1].append(post)
    grids = [grid for beams, posts in groups.values() if len(beams) > 1 and (grid := _grid(beams, posts))]
    return sorted(grids, key=lambda grid: grid.area)


def _grid(level: list[Rule], upright: list[Rule]) -> Grid | None:
    xs = _edges([rule.at for rule in upright] + [min(r.start for r in level), max(r.end for r in level)])
    ys = _edges([rule.at for rule in level] + [min(r.start for r in upright), max(r.end for r in upright)])
    if len(xs) < 2 or len(ys) < 2 or len(xs) * len(ys) > _MOST_CELLS:
        return None
    floors, walls = _closed(level, ys, xs), _closed(upright, xs, ys)
    owner: dict[Cell, Cell] = {}
    for row in range(len(ys) - 1):
        for column in range(len(xs) - 1):
            if column and (column, row) not in walls:
                owner[row, column] = owner[row, column - 1]
            elif row and (row, column) not in floors and owner[row - 1, column][1] == column:
                owner[row, column] = owner[row - 1, column]
            else:
                owner[row, column] = (row, column)
    return Grid(xs, ys, level, owner)


def _edges(positions: list[float]) -> list[float]:
    edges: list[float] = []
    for position in sorted(positions):
        if not edges or position - edges[-1] > _DOUBLE_RULE:
            edges.append(position)
    return edges


def _closed(rules: list[Rule], edges: list[float], across: list[float]) -> set[tuple[int, int]]:
    """Each edge, with the squares along it that a rule covers."""
    middles = [(start + end) / 2 for start, end in pairwise(across)]
    return {
        (bisect_right(edges, rule.at) - 1, square)
        for rule in rules
        for square in range(bisect_left(middles, rule.start), bisect_right(middles, rule.end))
    }
