"""Writes a strand in the linear notation: scripts, and spaces where the page shows them."""

import re

from confere.parser.document import UNREADABLE
from confere.parser.pdf.atoms import Atom
from confere.parser.pdf.strands import Strand, strands_of
from confere.parser.readers.pieces import (
    LOWERED,
    RAISED,
    SUBSCRIPT,
    SUPERSCRIPT,
    Piece,
    add_script,
    add_space,
    add_typed,
    string_of,
)

_SMALL = frozenset(RAISED + LOWERED)
_SLANTED = re.compile("ital|obli|cmmi", re.IGNORECASE)
_LINK_WORDS = frozenset({"e", "ou", "com", "para", "or", "and"})
"""LibreOffice swallows the space after a word in a formula."""
_DEEPEST_SCRIPT = 4


def write(strand: Strand, bases: list[Atom] | None = None, depth: int = 0) -> list[Piece]:
    """The whole strand, or some of its `bases`. `depth` counts the scripts that it stands in."""
    pieces: list[Piece] = []
    before: Atom | None = None
    right = 0.0
    for atom in strand.bases if bases is None else bases:
        if before is not None and _is_spaced(pieces, before, atom, atom.left - right, depth):
            add_space(pieces)
        if before is not None and _is_doubtful(pieces, before, atom, atom.left - right):
            pieces.append((UNREADABLE, atom.pieces[0][1]))
        if atom.text[:1] in _SMALL and (place := atom.pieces[0][1]):
            add_typed(pieces, atom.text, place)
        else:
            pieces += atom.pieces
        before, right = atom, strand.end_of(atom)
        if script := strand.scripts.get(atom):
            _add_scripts(pieces, atom, script, depth)
    return pieces


def _is_doubtful(pieces: list[Piece], before: Atom, atom: Atom, gap: float) -> bool:
    """Whether the atom would be read as more digits of a number that it does not stand in line with."""
    if gap > 0.2 * before.size:
        return False
    if not atom.text:
        return before.text[-1:] == "," and _ends_in_decimal_mark(pieces) and gap < 0.15 * before.size
    is_off_line = abs(atom.baseline - before.baseline) > 0.2 * before.size + before.slack
    return is_off_line and atom.text[0].isdigit() and (before.text[-1:].isdigit() or before.text == ")")


def _ends_in_decimal_mark(pieces: list[Piece]) -> bool:
    return string_of(pieces[-2:])[-2:-1].isdigit()


def _is_spaced(pieces: list[Piece], before: Atom, atom: Atom, gap: float, depth: int) -> bool:
    gap /= max(before.size, atom.size)
    if not pieces:
        return False
    last, first = pieces[-1][0][-1], atom.pieces[0][0][0]
    if not before.text and not atom.text:
        return True
    if first.isdigit() and before.text in _LINK_WORDS and not depth and not _SLANTED.search(before.font):
        return len(before.text) > 1 or gap >= 0.13 or before.font != atom.font
    if gap < 0.13 or (gap < 0.3 and (last in "([/" or first in ")]'/")):
        return False
    if depth:
        return gap > 0.4 or (gap > 0.2 and len(before.text) > 1 and len(atom.text) > 1 and last.isalpha())
    # TeX and LibreOffice take a decimal comma for punctuation and leave a thin space beside it.
    if last in ",." and first.isdigit():
        return gap > 0.215 or not _ends_in_decimal_mark(pieces)
    if first in ",." and last.isdigit():
        return gap > 0.3
    if last.isalpha() and first.isalpha() and _SLANTED.search(atom.font) and before.font == atom.font:
        return gap > (0.3 if len(before.text) == len(atom.text) == 1 else 0.2)
    return True


def _add_scripts(pieces: list[Piece], base: Atom, script: list[Atom], depth: int) -> None:
    if depth >= _DEEPEST_SCRIPT:
        pieces.append((UNREADABLE, script[0].pieces[0][1]))
        return
    for strand in _levels(script, base):
        raised = strand.baseline < base.baseline
        add_script(pieces, SUPERSCRIPT if raised else SUBSCRIPT, write(strand, depth=depth + 1))


def _levels(script: list[Atom], base: Atom) -> list[Strand]:
    """The superscript and the subscript. Sides are told by the largest type: a script's script may cross over."""
    size = max(atom.size for atom in script)
    sides: tuple[list[Atom], list[Atom]] = ([], [])
    side = 0
    for atom in script:
        if atom.size > 0.9 * size or abs(atom.baseline - base.baseline) > 0.2 * base.size or not sides[side]:
            side = atom.baseline > base.baseline
        sides[side].append(atom)
    return [strand for atoms in sides if atoms for strand in strands_of(atoms)]
