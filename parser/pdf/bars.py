"""What a short level rule means: a fraction, the roof of a radical, a bar over a letter, or only an underline."""

import re
from itertools import pairwise
from math import inf

from confere.parser.document import UNREADABLE
from confere.parser.pdf.atoms import AXIS, Atom, Sheet, box_of, built, by_left, place_of
from confere.parser.pdf.linear import write
from confere.parser.pdf.page import Page, Stroke
from confere.parser.pdf.rulings import Rule
from confere.parser.pdf.strands import Strand, strands_of
from confere.parser.readers.pieces import Piece, accented, fraction, radical, stacked, string_of

_OPERATORS = frozenset("=≈≅≤≥<>+-−–·×*()[]→⇒")
_INTEGER_FIRST = re.compile(r"\d+(?![\d,.])[^+−-]*$")
_MACRON = "\u0304"


class Bars:
    """Builds the maths of one sheet from its rules. The shortest rule comes first, as it is the innermost."""

    def __init__(self, page: Page, sheet: Sheet, rules: list[Rule], slanted: list[Stroke], body: float) -> None:
        self._page = page
        self._sheet = sheet
        self._rules = rules
        self._slanted = slanted
        self._body = body
        self._spent: set[int] = set()
        """Root signs that have a roof already; some programs draw it twice."""

    def build(self) -> None:
        roofs = {rule: sign for rule in self._rules if (sign := self._root_sign(rule))}

        def nesting(rule: Rule) -> float:
            if rule in roofs:
                return rule.length + 1.0
            # Of two bars of one length, the main one has the rest of the formula beside it.
            return rule.length + 0.8 * bool(self._signs_beside(rule))

        for rule in sorted(self._rules, key=nesting):
            if rule in roofs:
                self._radical(rule, roofs[rule])
            elif not self._fraction(rule):
                self._overline(rule)

    def _root_sign(self, rule: Rule) -> Atom | None:
        """The glyph, or the rising stroke, whose top right corner meets the start of the rule."""
        at, start, _ = rule
        for atom in self._sheet.touching(start - 3, at - 2, start + 1, at + 3):
            meets = abs(atom.top - at) < 0.25 * self._body and abs(atom.right - start) < 0.4 * self._body
            if meets and (atom.text == "√" or (atom.text == UNREADABLE and abs(atom.top - at) < 1 < atom.height / 7)):
                return atom
        for index, (x0, y0, x1, y1, _) in enumerate(self._slanted):
            if abs(x1 - start) < 1.5 and abs(y1 - at) < 1.5 and y0 - y1 > max(4, 1.5 * (x1 - x0)):
                hook = [s.x0 for s in self._slanted if abs(s.x1 - x0) < 1.5 and abs(s.y1 - y0) < 1.5 and s.y0 < s.y1]
                if hook:
                    box = (min(hook) - 1, at, start, y0)
                    order = len(self._page.glyphs) + index
                    return Atom("√", [("√", place_of(self._page, box))], *box, y0, self._body, order)
        return None

    def _radical(self, rule: Rule, sign: Atom) -> None:
        # A sign that the font could not stretch is shorter than what it holds.
        under = [atom for atom in self._over(rule, 1, sign.bottom - rule.at) if atom is not sign]
        floor = max([sign.bottom + 1, *(atom.bottom for atom in under if atom.top < sign.middle)])
        held = [atom for atom in self._over(rule, 1, floor - rule.at) if atom is not sign and atom.middle < floor]
        if not held or sign.order in self._spent:
            return
        self._spent.add(sign.order)
        rows = strands_of(held)
        size = max(row.size for row in rows)
        crook = self._sheet.touching(sign.left + 0.1 * size, sign.top, sign.right, sign.middle)
        degree = [
            atom
            for atom in crook
            if atom is not sign and atom.text and atom.size < 0.85 * size and atom.centre < sign.right
            if atom.right > sign.left + 0.2 * size and sign.top < atom.baseline < sign.bottom - 0.2 * sign.height
        ]
        radicand = stacked([write(row) for row in rows], chain=True)
        pieces = radical(radicand, _written(degree), sign.pieces[0][1] or place_of(self._page, box_of(held)))
        parts = [sign, *held, *degree]
        whole = built(pieces, parts, rows[0].baseline, size, rows[0].slack)
        whole.right = max(whole.right, rule.end)
        self._sheet.replace(parts, whole)

    def _fraction(self, rule: Rule) -> bool:
        above, below = self._nearest(rule, -1), self._nearest(rule, 1)
        if above is None or below is None or not self._is_fraction(rule, above, below):
            return False
        size = max(above.size, below.size)
        parts = above.atoms() + below.atoms()
        numerator, denominator = write(above), write(below)
        units, decimals = self._rest_of_numbers(rule, string_of(numerator), string_of(denominator))
        pieces = fraction(_pieces_of(units) + numerator, denominator + _pieces_of(decimals))
        parts += units + decimals
        whole = built(pieces, parts, rule.at + AXIS * size, size, 0.12 * size)
        whole.left, whole.right = units[0].left if units else rule.start, decimals[-1].right if decimals else rule.end
        self._sheet.replace(parts, whole)
        return True

    def _rest_of_numbers(self, rule: Rule, numerator: str, denominator: str) -> tuple[list[Atom], list[Atom]]:
        """LibreOffice ends a number at its comma, so `0,6 over 1,4` leaves `0,` before the bar and `,4` after it."""
        level = sorted(self._level_with(rule, 5 * self._body), key=by_left)
        before = [atom for atom in level if atom.centre < rule.start][-2:]
        after = [atom for atom in level if atom.centre > rule.end][:2]
        units = before if _spell(before, r"\d+,") else before[-1:] if _spell(before[-1:], r"\d+,") else []
        if not (units and _INTEGER_FIRST.match(numerator) and rule.start - units[-1].right < 0.15 * self._body):
            units = []
        has_decimals = _spell(after, r",\d+") and after[0].left - rule.end < 0.15 * self._body
        return units, after if has_decimals and denominator.isdigit() else []

    def _nearest(self, rule: Rule, side: int) -> Strand | None:
        """The strand next to the rule, above it (-1) or below (1)."""
        reach = 1.3 * self._body
        close = self._over(rule, side, reach)
        if not close:
            return None
        depth = max(side * (edge - rule.at) for atom in close for edge in (atom.top, atom.bottom))
        strands = strands_of(self._over(rule, side, depth + 1) if depth > reach else close)
        nearest = min(strands, key=lambda strand: _distance(rule, strand))
        return nearest if _distance(rule, nearest) < 1.1 * max(nearest.size, 0.8 * self._body) else None

    def _over(self, rule: Rule, side: int, reach: float) -> list[Atom]:
        top, bottom = sorted((rule.at, rule.at + side * reach))
        found = self._sheet.touching(rule.start, top, rule.end, bottom)
        return [atom for atom in found if _spans(rule, atom) and side * (atom.middle - rule.at) > 0]

    def _is_fraction(self, rule: Rule, above: Strand, below: Strand) -> bool:
        size = max(above.size, below.size)
        margins = []
        for strand in (above, below):
            left, _, right, _ = box_of(strand.atoms())
            margins.append((left - rule.start, rule.end - right))
        if min(min(pair) for pair in margins) < -0.35 * size:
            return False
        spare = min(sum(pair) for pair in margins)
        centred = all(abs(before - after) < 0.7 * size for before, after in margins)
        if self._signs_beside(rule):
            return spare < 3 * size or (centred and spare < 8 * size)
        if not centred or spare > 1.2 * size:
            return False
        # With nothing level with the bar, words anywhere on a term's baseline show a sum ruled off.
        reach = size / 2 if self._level_with(rule, 4 * size) else inf
        if self._runs_on(rule, above, reach) or self._runs_on(rule, below, reach):
            return False
        underlines = rule.at - above.baseline < 0.19 * size and not above.slack
        return not underlines and not _has_columns(above) and not _has_columns(below)

    def _signs_beside(self, rule: Rule) -> bool:
        """Whether an operator stands next to the rule and level with it, as it does beside a fraction only."""
        return any(atom.text in _OPERATORS for atom in self._level_with(rule, 1.2 * self._body))

    def _level_with(self, rule: Rule, reach: float) -> list[Atom]:
        near = self._sheet.touching(rule.start - reach, rule.at - self._body / 3, rule.end + reach, rule.at + 3)
        return [
            atom
            for atom in near
            if not _spans(rule, atom) and abs(atom.baseline - AXIS * atom.size - rule.at) < 0.17 * atom.size
        ]

    def _runs_on(self, rule: Rule, strand: Strand, reach: float) -> bool:
        """Whether the strand is part of a line of text that goes past the ends of the rule."""
        size, baseline = strand.size, strand.baseline
        return any(
            atom.text
            and not _spans(rule, atom)
            and not atom.slack
            and abs(atom.baseline - baseline) < 0.05 * size
            and abs(atom.size - size) < 0.15 * size
            and not any(abs(other.at - rule.at) < 1 and _spans(other, atom) for other in self._rules)
            for atom in self._sheet.touching(rule.start - reach, baseline - size / 2, rule.end + reach, baseline)
        )

    def _overline(self, rule: Rule) -> None:
        below = self._nearest(rule, 1)
        if below is None or _distance(rule, below) > 0.35 * below.size:
            return
        parts = below.atoms()
        left, _, right, _ = box_of(parts)
        if abs(left - rule.start) + abs(rule.end - right) > 0.8 * below.size:
            return
        above = self._nearest(rule, -1)
        if above is not None and _distance(rule, above) < _distance(rule, below):
            return
        if len(below.bases) == 1 and len(below.bases[0].text) == 1 and below.bases[0].text.isalpha():
            self._sheet.replace(parts, built(accented(write(below), _MACRON), parts, below.baseline, below.size))
        elif self._has_room_for_root(rule, below):
            pieces = [(UNREADABLE, place_of(self._page, box_of(parts))), *write(below)]
            self._sheet.replace(parts, built(pieces, parts, below.baseline, below.size, below.slack))

    def _has_room_for_root(self, rule: Rule, below: Strand) -> bool:
        """A roof with a blank before it, in the middle of a line, belongs to a root sign that was not seen."""
        size, baseline = below.size, below.baseline
        before = self._sheet.touching(rule.start - 2.5 * size, baseline - size / 2, rule.start - 0.5, baseline)
        return bool(before) and rule.start - max(atom.right for atom in before) > 0.4 * size


def _spell(atoms: list[Atom], pattern: str) -> bool:
    """Whether the atoms stand no further apart than the digits of one number, and match the pattern."""
    is_tight = all(after.left - atom.right < 0.215 * atom.size for atom, after in pairwise(atoms))
    return is_tight and re.fullmatch(pattern, "".join(atom.text or "?" for atom in atoms)) is not None


def _pieces_of(atoms: list[Atom]) -> list[Piece]:
    return [piece for atom in atoms for piece in atom.pieces]


def _spans(rule: Rule, atom: Atom) -> bool:
    return rule.start - 0.3 < atom.centre < rule.end + 0.3


def _distance(rule: Rule, strand: Strand) -> float:
    _, top, _, bottom = box_of(strand.atoms())
    return max(top - rule.at, rule.at - bottom)


def _has_columns(strand: Strand) -> bool:
    atoms = sorted(strand.atoms(), key=lambda atom: atom.left)
    return any(after.left - atom.right > strand.size for atom, after in pairwise(atoms))


def _written(atoms: list[Atom]) -> list[Piece]:
    return [piece for strand in strands_of(atoms) for piece in write(strand, depth=1)]
