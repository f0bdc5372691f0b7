"""Tall signs: brackets in pieces, stretched brackets, sums with limits, and the cases or matrices they hold."""

from dataclasses import replace
from itertools import pairwise
from math import inf

from confere.parser.document import UNREADABLE
from confere.parser.pdf.atoms import AXIS, Atom, Sheet, box_of, built, by_left
from confere.parser.pdf.linear import write
from confere.parser.pdf.strands import Strand, strands_of
from confere.parser.readers.pieces import SUBSCRIPT, SUPERSCRIPT, add_script, printed, stacked

_WHOLES = {"(": "⎛⎜⎝", ")": "⎞⎟⎠", "[": "⎡⎢⎣", "]": "⎤⎥⎦", "{": "⎧⎨⎩", "}": "⎫⎬⎭", "∫": "⌠⎮⌡", "√": "√"}
_WHOLE_OF = {piece: whole for whole, pieces in _WHOLES.items() for piece in pieces}
_PIECES = frozenset([*_WHOLE_OF, *"⎪⏐|", UNREADABLE])
_OPENING = frozenset("([{")
_CLOSING = frozenset(")]}")
_OPERATORS = frozenset("Σ∏∫")
_STRETCHY = frozenset([*_OPENING, *_CLOSING, *_OPERATORS, *"|‖⌊⌋⌈⌉⟨⟩/", UNREADABLE])


def join_pieces(atoms: list[Atom]) -> list[Atom]:
    """One atom for each bracket, root or integral that is stacked from pieces."""
    stacks: list[list[Atom]] = []
    for atom in sorted((atom for atom in atoms if atom.text in _PIECES), key=lambda atom: atom.top):
        stack = next((stack for stack in stacks[-40:] if _goes_under(atom, stack[-1])), None)
        if stack is None:
            stacks.append([atom])
        else:
            stack.append(atom)
    return [atom for atom in atoms if atom.text not in _PIECES] + [_whole(stack) for stack in stacks]


def _goes_under(atom: Atom, above: Atom) -> bool:
    if above.text in "⎝⎠⎣⎦⎩⎭⌡√" or atom.text in "⎛⎞⎡⎤⎧⎫⌠":
        return False
    if UNREADABLE in (atom.text, above.text) and min(atom.height, above.height) < 0.9 * atom.size:
        return False
    reach = 0.02 if {"|", UNREADABLE} & {atom.text, above.text} else 0.5
    return abs(atom.left - above.left) < 0.2 * atom.size and atom.top - above.bottom < reach * atom.size


def _whole(stack: list[Atom]) -> Atom:
    unknown = UNREADABLE if any(atom.text == UNREADABLE for atom in stack) else "|"
    text = next((_WHOLE_OF[atom.text] for atom in stack if atom.text in _WHOLE_OF), unknown)
    left, top, right, bottom = box_of(stack)
    pieces = [(printed(text), stack[0].pieces[0][1])]
    return replace(stack[0], text=text, pieces=pieces, left=left, top=top, right=right, bottom=bottom)


def centre_tall_signs(atoms: list[Atom], body: float) -> None:
    """A stretched sign has no baseline or size of its own: it is centred on the axis of its line."""
    for index, atom in enumerate(atoms):
        if atom.text in _STRETCHY:
            beside = atoms[max(index - 2, 0) : index + 3]
            in_text = any(other.text.isalnum() and _is_set_alike(atom, other) for other in beside)
            size = atom.size if in_text else min(atom.size, body)
            hangs = atom.baseline < atom.middle and atom.text != UNREADABLE
            if hangs or atom.height > 1.12 * size:
                atom.baseline, atom.size, atom.slack = atom.middle + AXIS * size, size, 0.15 * atom.height


def _is_set_alike(one: Atom, other: Atom) -> bool:
    return abs(one.size - other.size) < 0.1 and abs(one.baseline - other.baseline) < 0.1


def attach_limits(sheet: Sheet) -> None:
    """The limits written over and under a sum become its scripts."""
    for sign in [atom for atom in sheet.atoms() if atom.text in _OPERATORS and atom.slack]:
        size = sign.size
        reach = 0.7 * size
        near = sheet.touching(sign.left - reach, sign.top - reach, sign.right + reach, sign.bottom + reach)
        small = [atom for atom in near if atom.size < 0.85 * size]
        pieces, parts = list(sign.pieces), [sign]
        for opening, side in (
            (SUBSCRIPT, [atom for atom in small if atom.top > sign.bottom - 1]),
            (SUPERSCRIPT, [atom for atom in small if atom.bottom < sign.top + 1]),
        ):
            for strand in strands_of(side):
                left, _, right, _ = box_of(strand.atoms())
                if abs((left + right) / 2 - sign.centre) < 0.3 * size:
                    add_script(pieces, opening, write(strand, depth=1))
                    parts += strand.atoms()
        if len(parts) > 1:
            sheet.replace(parts, built(pieces, parts, sign.baseline, size, sign.slack))


def gather_stacks(sheet: Sheet) -> None:
    """Lines held by one tall bracket become one atom, the innermost first."""
    tall = sorted((atom for atom in sheet.atoms() if atom.text and atom.height > 1.55 * atom.size), key=by_left)
    for bracket in reversed(tall):
        if bracket in sheet and (bracket.text in _OPENING or bracket.text == UNREADABLE):
            _gather_after(sheet, bracket)
    for bracket in tall:
        if bracket in sheet and bracket.text == "}":
            _gather_before(sheet, bracket)


def _beside(sheet: Sheet, bracket: Atom, left: float, right: float) -> list[Atom]:
    band = sheet.touching(left, bracket.top, right, bracket.bottom)
    return [atom for atom in band if left < atom.centre < right and bracket.top < atom.middle < bracket.bottom]


def _gather_after(sheet: Sheet, opening: Atom) -> None:
    beside = _beside(sheet, opening, opening.centre, inf)
    closing = _closing(opening, beside)
    if closing:
        _stack(sheet, [opening, closing], [atom for atom in beside if atom.centre < closing.centre])
    elif opening.text != UNREADABLE:
        _stack(sheet, [opening], _until_stack_ends(opening, beside))


def _gather_before(sheet: Sheet, closing: Atom) -> None:
    beside = _beside(sheet, closing, -inf, closing.centre)
    outer = [row.bases[0].left for row in strands_of(beside) if not _is_on_axis(row, closing)]
    if outer:
        _stack(sheet, [closing], [atom for atom in beside if atom.right > min(outer)])


def _stack(sheet: Sheet, brackets: list[Atom], held: list[Atom]) -> None:
    """A brace only marks the cases, and is not passed on."""
    rows = strands_of(held)
    if len(rows) < 2:
        return
    first = brackets[0]
    is_matrix = first.text != "{" and len(brackets) == 2
    pieces = stacked([write(row, cell) for row in rows for cell in _cells(row, is_matrix)], chain=False)
    if len(brackets) == 2 and (first.text != "{" or brackets[1].text == "}"):
        pieces = [*first.pieces, *pieces, *brackets[1].pieces]
    parts = brackets + held
    sheet.replace(parts, built(pieces, parts, first.baseline, max(row.size for row in rows), first.slack))


def _cells(row: Strand, is_matrix: bool) -> list[list[Atom]]:
    cells = [row.bases[:1]]
    for before, atom in pairwise(row.bases):
        if is_matrix and atom.left - row.end_of(before) > 0.7 * row.size:
            cells.append([])
        cells[-1].append(atom)
    return cells


def _closing(opening: Atom, beside: list[Atom]) -> Atom | None:
    depth = 0
    for atom in sorted(beside, key=by_left):
        if abs(atom.height - opening.height) < 0.15 * opening.height:
            depth += (atom.text in _OPENING) - (atom.text in _CLOSING or atom.text == UNREADABLE)
            if depth < 0:
                return atom
    return None


def _until_stack_ends(opening: Atom, beside: list[Atom]) -> list[Atom]:
    """Cases have no closing bracket: they end where only the line that they stand in goes on."""
    rows = strands_of(beside)
    outer = [row for row in rows if not _is_on_axis(row, opening)]
    if not outer:
        return []
    end = max(row.right for row in outer)
    for row in rows:
        if row not in outer and row.bases[0].left < end - row.size:
            for atom in row.bases:
                if atom.left - end < row.size:
                    end = max(end, row.end_of(atom))
    return [atom for atom in beside if atom.left < end]


def _is_on_axis(row: Strand, opening: Atom) -> bool:
    return abs(row.baseline - opening.baseline) < 0.3 * row.size
