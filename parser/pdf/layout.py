"""Lays out one page: its ruled tables, and its lines with their maths."""

from collections import Counter, defaultdict

from confere.parser.document import UNREADABLE, Box
from confere.parser.pdf.atoms import AXIS, Atom, place_of, read_atoms
from confere.parser.pdf.brackets import centre_tall_signs, join_pieces
from confere.parser.pdf.drawings import find_drawings, holds, is_wordless, without_labels
from confere.parser.pdf.grids import Cell, Grid, find_grids
from confere.parser.pdf.lines import read_lines
from confere.parser.pdf.page import Page, Stroke
from confere.parser.pdf.parts import PageLayout, Part
from confere.parser.pdf.ruled import ruled_parts
from confere.parser.pdf.rulings import Rule, read_rulings

_MOST_SLANTED = 600
"""More slanted strokes than this are hatching or a plot, and too many to search for root signs."""


def lay_out(page: Page) -> PageLayout:
    atoms = join_pieces(read_atoms(page))
    body = _body_size(atoms)
    atoms = [atom for atom in atoms if not (atom.size > 1.8 * body and _is_watermark(atom, atoms))]
    centre_tall_signs(atoms, body)
    atoms += [atom for box in page.pictures if (atom := _inline_picture(page, box, atoms, body))]
    level, upright, slanted = read_rulings(page.strokes)
    slanted = [stroke for stroke in slanted if 1.5 < abs(stroke.y1 - stroke.y0) < page.height][:_MOST_SLANTED]
    grids = find_grids(level, upright)
    borders = {rule for grid in grids for rule in grid.level}
    rules = [rule for rule in level if rule not in borders and rule.length > 2]
    groups: list[list[Part]] = []
    drawings = find_drawings(level, upright, slanted, body, (0, 0, page.width, page.height))
    for grid in grids:
        cells, outside = _sort_into_cells(grid, atoms)
        if len(cells) > 1 and not _is_drawn(grid, cells, drawings):
            groups += _read_grid(page, grid, cells, rules, slanted, body)
            # A table with crossed-out cells is no drawing.
            drawings = [box for box in drawings if not (holds(grid.box, box) and holds(box, grid.box))]
            atoms = outside
    groups += [[line] for line in without_labels(read_lines(page, atoms, rules, slanted, body), drawings)]
    parts = [part for group in sorted(groups, key=lambda group: group[0].top) for part in group]
    pictures = [place_of(page, box) for box in page.pictures + drawings if _may_hold_text(page, box)]
    flags = page.ocr, page.partial, page.broken
    return PageLayout(page.number, page.width, page.height, parts, pictures, page.gaps, *flags)


def _body_size(atoms: list[Atom]) -> float:
    sizes: Counter[float] = Counter()
    for atom in atoms:
        sizes[round(atom.size, 1)] += len(atom.text)
    # On a page of small tables or subscripts, the formulas are still in the larger type.
    common = [size for size, count in sizes.items() if count >= 0.15 * sizes.total()]
    return max(common or sizes or [10.0])


def _is_watermark(word: Atom, atoms: list[Atom]) -> bool:
    """Whether a word in large type lies across smaller text."""
    return word.text.isalpha() and any(
        word.left < atom.centre < word.right and word.top < atom.middle < word.bottom and atom.size < word.size / 1.8
        for atom in atoms
        if len(word.text) > 2
    )


def _inline_picture(page: Page, box: Box, atoms: list[Atom], body: float) -> Atom | None:
    """A small picture that follows text on its line is a symbol or a formula."""
    left, top, _, bottom = box
    if not 0.4 * body < bottom - top < 3 * body:
        return None
    for atom in atoms:
        if -1 < left - atom.right < body and top < atom.middle < bottom:
            pieces = [(UNREADABLE, place_of(page, box))]
            return Atom(UNREADABLE, [*pieces], *box, atom.baseline, atom.size, atom.order, slack=AXIS * body)
    return None


def _may_hold_text(page: Page, box: Box) -> bool:
    left, top, right, bottom = box
    is_whole_page = (right - left) * (bottom - top) > 0.8 * page.width * page.height
    return right - left > 30 and bottom - top > 8 and not is_whole_page


def _sort_into_cells(grid: Grid, atoms: list[Atom]) -> tuple[dict[Cell, list[Atom]], list[Atom]]:
    cells: defaultdict[Cell, list[Atom]] = defaultdict(list)
    outside: list[Atom] = []
    top, bottom = grid.ys[0], grid.ys[-1]
    for atom in atoms:
        cell = grid.cell_at(atom.centre, atom.middle) if atom.bottom > top and atom.top < bottom else None
        (outside if cell is None else cells[cell]).append(atom)
    return cells, outside


def _is_drawn(grid: Grid, cells: dict[Cell, list[Atom]], drawings: list[Box]) -> bool:
    """Diagrams and sections have crossing lines too, but labels in place of words."""
    return any(holds(drawing, grid.box) for drawing in drawings) and all(map(is_wordless, cells.values()))


def _read_grid(
    page: Page, grid: Grid, cells: dict[Cell, list[Atom]], rules: list[Rule], slanted: list[Stroke], body: float
) -> list[list[Part]]:
    rules_in: defaultdict[Cell | None, list[Rule]] = defaultdict(list)
    for rule in rules:
        rules_in[grid.cell_at((rule.start + rule.end) / 2, rule.at)].append(rule)
    slanted_in: defaultdict[Cell | None, list[Stroke]] = defaultdict(list)
    for stroke in slanted:
        slanted_in[grid.cell_at(stroke.x0, stroke.y0)].append(stroke)
    lines = {cell: read_lines(page, atoms, rules_in[cell], slanted_in[cell], body) for cell, atoms in cells.items()}
    return ruled_parts(grid, lines, page.number)
