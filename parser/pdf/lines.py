"""From the atoms and rules of a page or a cell to its lines, with their maths rebuilt."""

import re
from itertools import pairwise
from statistics import median

from confere.parser.pdf.atoms import Atom, Sheet
from confere.parser.pdf.bars import Bars
from confere.parser.pdf.brackets import attach_limits, gather_stacks
from confere.parser.pdf.linear import write
from confere.parser.pdf.page import Page, Stroke
from confere.parser.pdf.parts import Chunk, Line
from confere.parser.pdf.rulings import Rule
from confere.parser.pdf.skewed import build_skewed, drawn_slashes
from confere.parser.pdf.strands import Strand, strands_of

_WIDE_GAP = 0.8
_MATHS_FONT = re.compile("math|symbol|cmsy|cmmi", re.IGNORECASE)


def read_lines(page: Page, atoms: list[Atom], rules: list[Rule], slanted: list[Stroke], body: float) -> list[Line]:
    slashes = [atom for atom in atoms if atom.text == "/"] + drawn_slashes(page, slanted, rules, body)
    if rules or slashes or any(atom.slack for atom in atoms):
        sheet = Sheet(atoms)
        attach_limits(sheet)
        build_skewed(sheet, slashes)
        Bars(page, sheet, rules, slanted, body).build()
        gather_stacks(sheet)
        atoms = sheet.atoms()
    strands = strands_of(atoms)
    stretches = [_stretches(strand) for strand in strands]
    lines = []
    for index, strand in enumerate(strands):
        around = stretches[max(index - 2, 0) : index] + stretches[index + 1 : index + 3]
        cells = [cell for other in around for cell in other[1:]]
        own = _cut_at_columns(stretches[index], cells) if len(cells) > 1 else stretches[index]
        if line := _line(strand, own, page.number):
            lines.append(line)
    return lines


def _cut_at_columns(stretches: list[list[Atom]], cells: list[list[Atom]]) -> list[list[Atom]]:
    """A cell that all but touches the one before it is told by lining up with cells in the lines around."""
    cut: list[list[Atom]] = []
    for stretch in stretches:
        cut.append(stretch[:1])
        is_calculation = any(atom.text == "=" for atom in stretch)
        for before, atom in pairwise(stretch):
            if not is_calculation and atom.left - before.right > 0.1 * atom.size and _lines_up(atom, before, cells):
                cut.append([])
            cut[-1].append(atom)
    return cut


def _lines_up(atom: Atom, before: Atom, cells: list[list[Atom]]) -> bool:
    is_figure = atom.text[:1].isdigit()
    if not (is_figure or before.text[-1:].isdigit()) or not (before.text[-1:].isalnum() or before.text == ")"):
        return False
    lefts = sum(abs(cell[0].left - atom.left) < 0.2 for cell in cells)
    rights = sum(len(cell) == 1 and abs(cell[0].right - atom.right) < 0.2 for cell in cells)
    return lefts > 1 or (is_figure and rights > 1)


def _line(strand: Strand, stretches: list[list[Atom]], page: int) -> Line | None:
    chunks = [chunk for bases in stretches if (chunk := _chunk(strand, bases)).text.strip()]
    if not chunks:
        return None
    bases = strand.bases
    words = [atom for atom in bases if atom.text[:1].isalnum()] or bases
    size = median([atom.size for atom in words])
    top = min(strand.baseline - 0.75 * size, *[atom.top for atom in bases])
    bottom = max(strand.baseline + 0.25 * size, *[atom.bottom for atom in bases])
    bold = all(atom.bold for atom in words if len(atom.text) > 1) and any(atom.bold for atom in words)
    in_maths = bases[0].text == "−" or _MATHS_FONT.search(bases[0].font) is not None
    return Line(chunks, top, bottom, strand.baseline, size, page, bold, in_maths)


def _stretches(strand: Strand) -> list[list[Atom]]:
    """The bases, parted at gaps too wide for a space."""
    bases = strand.bases
    if len(bases) == 1:
        return [bases]
    gaps = [(after.left - strand.end_of(atom)) / max(atom.size, after.size) for atom, after in pairwise(bases)]
    if max(gaps) < _WIDE_GAP or _is_justified(bases, gaps):
        return [bases]
    stretches = [[bases[0]]]
    for gap, atom in zip(gaps, bases[1:], strict=True):
        if gap >= _WIDE_GAP:
            stretches.append([])
        stretches[-1].append(atom)
    return stretches


def _is_justified(bases: list[Atom], gaps: list[float]) -> bool:
    """Prose stretched to the margin has wide spaces, all alike."""
    spaces = [gap for gap in gaps if gap > 0.15]
    words = sum(atom.text[:1].isalpha() and len(atom.text) > 1 for atom in bases)
    alike = sum(gap > max(spaces) - 0.12 for gap in spaces)
    return alike >= max(4, 0.7 * len(spaces)) and words >= 0.5 * len(spaces)


def _chunk(strand: Strand, bases: list[Atom]) -> Chunk:
    left = bases[0].left
    word_end = strand.end_of(bases[0])
    for atom in bases[1:]:
        if atom.left - word_end > 0.15 * atom.size:
            break
        word_end = strand.end_of(atom)
    baseline = next((atom.baseline for atom in bases if not atom.slack), strand.baseline)
    order = min([atom.order for atom in bases])
    return Chunk(write(strand, bases), left, strand.end_of(bases[-1]), baseline, order, word_end - left)
