"""The unit of layout: a word, a number, a sign, or a piece of maths that was already put together."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from operator import attrgetter

from confere.parser.document import UNREADABLE, Box, Place
from confere.parser.pdf.page import Glyph, Page
from confere.parser.readers.pieces import LOWERED, RAISED, Piece, plain_letters, printed

AXIS = 0.27
"""Height of fraction bars and minus signs above the baseline. Like every such figure here, in type sizes."""

# LibreOffice prints "¿" where it could not make sense of a formula.
_SIGNS = str.maketrans("⋅∙∗⁄∕∣∅⌀∶¿", "··*//|ØØ:" + UNREADABLE)
_SMALL = frozenset(RAISED + LOWERED)
_RAISED_DIGITS = str.maketrans("0123456789", RAISED[:10])
_BAND = 16.0
_RIM = 0.3
"""What ends this near the edge of the paper may go on beyond it."""
_LARGEST_TYPE = 1000.0
_LETTER, _DIGIT, _SCRIPT, _SIGN = range(4)

by_left = attrgetter("left")


@dataclass(slots=True, eq=False)
class Atom:
    text: str
    """As printed; empty for built-up maths."""
    pieces: list[Piece]
    left: float
    top: float
    right: float
    bottom: float
    baseline: float
    size: float
    order: int
    """Where it comes in the order in which the page was drawn."""
    font: str = ""
    bold: bool = False
    slack: float = 0.0
    """How far off `baseline` may be, when it was worked out from the middle of something tall."""

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def height(self) -> float:
        return self.bottom - self.top


def box_of(atoms: list[Atom]) -> Box:
    return (
        min([atom.left for atom in atoms]),
        min([atom.top for atom in atoms]),
        max([atom.right for atom in atoms]),
        max([atom.bottom for atom in atoms]),
    )


def built(pieces: list[Piece], parts: list[Atom], baseline: float, size: float, slack: float = 0.0) -> Atom:
    return Atom("", pieces, *box_of(parts), baseline, size, min(part.order for part in parts), slack=slack)


def place_of(page: Page, box: Box) -> Place:
    return Place(page.number, page.shown(box) if page.quarter_turns else box)


def read_atoms(page: Page) -> list[Atom]:
    """Words and numbers from glyphs that were drawn one after the other; each sign stands alone."""
    atoms: list[Atom] = []
    kinds: dict[str, int] = {}
    word: Atom | None = None
    word_kind = _SIGN
    for order, glyph in enumerate(page.glyphs):
        char = glyph.char
        kind = kinds.get(char)
        if kind is None:
            kind = kinds[char] = _kind(char)
        if kind == _DIGIT and (glyph := _as_seen(glyph)).char != char:
            char, kind = glyph.char, _SCRIPT
        if (
            word is not None
            and word_kind != _SIGN
            and (kind == word_kind or char in ",.")
            and -0.3 * word.size < glyph.left - word.right < 0.1 * word.size
            and -0.3 < glyph.baseline - word.baseline < 0.3
            and -0.3 < glyph.size - word.size < 0.3
        ):
            word.text += char
            word.right = glyph.right
            if glyph.top < word.top:
                word.top = glyph.top
            if glyph.bottom > word.bottom:
                word.bottom = glyph.bottom
        elif char and not unicodedata.combining(char[0]):
            word, word_kind = _atom(glyph, order), kind
            atoms.append(word)
    for atom in atoms:
        if not atom.text.isascii():
            atom.text = plain_letters(atom.text).translate(_SIGNS)
        if atom.right > page.width - _RIM * atom.size and not page.ocr:
            atom.text = UNREADABLE
        place = place_of(page, (atom.left, atom.top, atom.right, atom.bottom))
        atom.pieces.append((atom.text if atom.text.isalnum() else printed(atom.text), place))
    return [atom for atom in atoms if atom.pieces[0][0].strip() and max(atom.size, atom.height) < _LARGEST_TYPE]


def _atom(glyph: Glyph, order: int) -> Atom:
    g = glyph
    return Atom(g.char, [], g.left, g.top, g.right, g.bottom, g.baseline, g.size, order, g.font, g.bold)


def _as_seen(digit: Glyph) -> Glyph:
    """Fonts have small raised digits that claim to be plain ones, and digits that claim twice their width."""
    if digit.baseline - digit.bottom > 0.22 * digit.size and digit.top < digit.bottom:
        return replace(digit, char=digit.char.translate(_RAISED_DIGITS))
    if digit.right - digit.left > 0.9 * digit.size:
        return replace(digit, right=digit.left + 0.55 * digit.size)
    return digit


def _kind(char: str) -> int:
    if char in _SMALL:
        return _SCRIPT
    return _DIGIT if char.isdigit() else _LETTER if char.isalpha() else _SIGN


class Sheet:
    """The atoms of a page or a cell, to be found by position and replaced by what they form together."""

    def __init__(self, atoms: Iterable[Atom]) -> None:
        self._atoms: dict[Atom, None] = {}
        self._bands: defaultdict[int, list[Atom]] = defaultdict(list)
        for atom in atoms:
            self.add(atom)

    def __contains__(self, atom: Atom) -> bool:
        return atom in self._atoms

    def atoms(self) -> list[Atom]:
        return list(self._atoms)

    def add(self, atom: Atom) -> None:
        self._atoms[atom] = None
        for band in range(int(atom.top // _BAND), int(atom.bottom // _BAND) + 1):
            self._bands[band].append(atom)

    def replace(self, parts: Iterable[Atom], whole: Atom) -> None:
        for part in parts:
            self._atoms.pop(part, None)
        self.add(whole)

    def touching(self, left: float, top: float, right: float, bottom: float) -> list[Atom]:
        found = {
            atom: None
            for band in range(int(top // _BAND), int(bottom // _BAND) + 1)
            for atom in self._bands.get(band, ())
            if atom.left <= right and atom.right >= left and atom.top <= bottom and atom.bottom >= top
        }
        return [atom for atom in found if atom in self._atoms]
