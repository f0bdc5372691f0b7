"""Skewed fractions: a raised numerator and a lowered denominator, of one size, on the two sides of a slash."""

from confere.parser.pdf.atoms import AXIS, Atom, Sheet, built, by_left, place_of
from confere.parser.pdf.linear import write
from confere.parser.pdf.page import Page, Stroke
from confere.parser.pdf.rulings import Rule
from confere.parser.pdf.strands import Strand, strands_of
from confere.parser.readers.pieces import fraction

_LONGEST_TERM = 12


def drawn_slashes(page: Page, slanted: list[Stroke], rules: list[Rule], body: float) -> list[Atom]:
    slashes = []
    for x0, y0, x1, y1, _ in slanted:
        if 0.7 * body < y0 - y1 < 3.5 * body and 0.2 < (x1 - x0) / (y0 - y1) < 1.1:
            if any(abs(rule.start - x1) < 2 and abs(rule.at - y1) < 2 for rule in rules):
                continue  # the rising stroke of a root sign
            box = (x0, y1, x1, y0)
            baseline = (y0 + y1) / 2 + AXIS * body
            slashes.append(Atom("/", [("/", place_of(page, box))], *box, baseline, body, 0, slack=0.15 * (y0 - y1)))
    return slashes


def build_skewed(sheet: Sheet, slashes: list[Atom]) -> None:
    """A slash that was drawn as a stroke, between terms that are level, joins the sheet as a plain sign."""
    for slash in slashes:
        reach = 0.35 * slash.size
        near = sheet.touching(slash.left - reach, slash.top, slash.right + reach, slash.bottom)
        near = [atom for atom in near if atom is not slash and slash.top < atom.middle < slash.bottom]
        before = [atom for atom in near if atom.centre < slash.centre and _ends_term(atom, ")]")]
        after = [atom for atom in near if atom.centre > slash.centre and _ends_term(atom, "([√")]
        if not before or not after:
            continue
        last, first = max(before, key=lambda atom: atom.right), min(after, key=by_left)
        if not _build(sheet, slash, last, first) and slash not in sheet and first.left - last.right > 1:
            slash.order = last.order
            sheet.add(slash)


def _ends_term(atom: Atom, signs: str) -> bool:
    return atom.text in signs or atom.text[0].isalnum()


def _build(sheet: Sheet, slash: Atom, last: Atom, first: Atom) -> bool:
    if first.baseline - last.baseline < 0.1 * first.size:
        return False
    above, below = _term(sheet, slash, last, -1), _term(sheet, slash, first, 1)
    drop = below.baseline - above.baseline
    if abs(above.size - below.size) > 0.05 * below.size or not 0.3 * below.size < drop < 1.4 * below.size:
        return False
    parts = [slash, *above.atoms(), *below.atoms()]
    whole = built(fraction(write(above), write(below)), parts, below.baseline - drop / 2, below.size, 0.15 * below.size)
    whole.order = above.bases[0].order
    sheet.replace(parts, whole)
    return True


def _term(sheet: Sheet, slash: Atom, seed: Atom, side: int) -> Strand:
    """The strand that `seed` belongs to, as far as it runs unbroken to the left (-1) or right (1) of the slash."""
    start, end = sorted((slash.centre, slash.centre + side * _LONGEST_TERM * slash.size))
    found = sheet.touching(start, slash.top, end, slash.bottom)
    taken, edge = [seed], seed.right if side > 0 else -seed.left
    for atom in sorted(found, key=lambda atom: side * atom.centre):
        if atom is seed or atom is slash or side * (atom.centre - slash.centre) < 0:
            continue
        near, far = sorted((side * atom.left, side * atom.right))
        peers = [one for one in taken if abs(atom.size / one.size - 1) < 0.15]
        level = not peers or any(abs(atom.baseline - one.baseline) < 0.1 * one.size for one in peers)
        if near - edge > 0.5 * max(one.size for one in taken) or not level:
            break
        taken.append(atom)
        edge = max(edge, far)
    return next(strand for strand in strands_of(taken) if seed in strand.atoms())
