"""Skewed fractions: a raised numerator and a lowered denominator, of one size, on the two sides of a slash."""

from confere.parser.pdf.atoms import Atom, Sheet, built
from confere.parser.pdf.linear import write
from confere.parser.pdf.page import Stroke
from confere.parser.pdf.strands import Strand, strands_of
from confere.parser.readers.pieces import fraction

_LONGEST_TERM = 12


def drawn_slashes(slanted: list[Stroke], body: float) -> list[Atom]:
    return [
        Atom("/", [], x0, y1, x1, y0, y0, body, 0)
        for x0, y0, x1, y1, _ in slanted
        if 0.7 * body < y0 - y1 < 3.5 * body and 0.25 < (x1 - x0) / (y0 - y1) < 1.1
    ]


def build_skewed(sheet: Sheet, slashes: list[Atom]) -> None:
    for slash in slashes:
        reach = 0.35 * slash.size
        near = sheet.touching(slash.left - reach, slash.top, slash.right + reach, slash.bottom)
        near = [atom for atom in near if atom.text[:1].isalnum() and slash.top < atom.middle < slash.bottom]
        before = [atom for atom in near if atom.centre < slash.centre and atom.middle < slash.middle]
        after = [atom for atom in near if atom.centre > slash.centre and atom.middle > slash.middle]
        if not before or not after:
            continue
        above, below = _term(sheet, slash, before[0], -1), _term(sheet, slash, after[0], 1)
        drop = below.baseline - above.baseline
        if abs(above.size - below.size) < 0.05 * below.size and 0.3 * below.size < drop < 1.3 * below.size:
            parts = [slash, *above.atoms(), *below.atoms()]
            pieces = fraction(write(above), write(below))
            whole = built(pieces, parts, below.baseline - drop / 2, below.size, 0.15 * below.size)
            whole.order = above.bases[0].order
            sheet.replace(parts, whole)


def _term(sheet: Sheet, slash: Atom, seed: Atom, side: int) -> Strand:
    """The strand that `seed` belongs to, as far as it runs unbroken to the left (-1) or right (1) of the slash."""
    start, end = sorted((slash.centre, slash.centre + side * _LONGEST_TERM * slash.size))
    found = sheet.touching(start, slash.top, end, slash.bottom)
    taken, edge = [seed], seed.right if side > 0 else -seed.left
    for atom in sorted(found, key=lambda atom: side * atom.centre):
        if atom is seed or atom is slash or side * (atom.centre - slash.centre) < 0:
            continue
        near, far = sorted((side * atom.left, side * atom.right))
        level = abs(atom.baseline - seed.baseline) < 0.1 * seed.size or abs(atom.size / seed.size - 1) > 0.15
        if near - edge > 0.4 * seed.size or not level:
            break
        taken.append(atom)
        edge = max(edge, far)
    return next(strand for strand in strands_of(taken) if seed in strand.atoms())
