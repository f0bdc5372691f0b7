"""Lines into blocks: bullets, equation numbers, and calculations that go on over several lines."""

import re
from typing import NamedTuple

from confere.parser.document import UNREADABLE, Block, Place, Text
from confere.parser.readers.pieces import Piece, string_of, to_text, trim_end, without_end, without_start

BULLETS = "•◦▪▫■□●○‣⁃➤➢➣►▶▸❖◆♦✓✔➔"
_BULLET = re.compile(rf"[{BULLETS}]\s*|→\s*|[*·]\s+(?=\S)|\+\s+(?=[^\W\d]{{4}})")
_DASHES = ("-", "–", "—")
_DASH = re.compile(r"[-–—−](\s*)(?=[^\s>=-]|-\d)")
_SIGNED_TERM = re.compile(r"[^\s=:+·×*/_^]{1,3}(?:[_^]\{[^{}]*\}|_\w+)*\s*(?:[+·×*]|[-−] ?\S+ ?=)")
_EQUATION_NUMBER = (
    r"(?:\((?:[Ee]q(?:\.|uação|uation)? ?)?|[Ee]q(?:\.|uação|uation) ?\(?)(\d{1,3}(?:[.-]\d{1,3}){0,2}[a-z]?)\)?"
)
_MARGIN_NUMBER = re.compile(rf"(?<=[^\s=+·×*/−-])\s\s+{_EQUATION_NUMBER}$")
_GOES_ON = re.compile(r"[=≈≅](?![=>])|[+·×]\s*[\d({]")
_LEFT_OPEN = re.compile(r"(?:[=≈≅+·×÷(]|\s[-−*/])$")
_NEW_STATEMENT = re.compile(r"[^\W\d][^\s=+·×*/(]*\s*[=:]|[^\W\d_]{4,}(?:[\s,.:]|$)|\d+(?:\.\d+)*[.)]?\s+[^\W\d]{4}")
_RELATION = re.compile("[=≈≅≤≥<>]")
_WORD = re.compile(r"[^\W\d]{4}")


class Line(NamedTuple):
    """A line of a document, or a cell of a table."""

    pieces: list[Piece]
    starts_in_maths: bool = False
    displayed: bool = False
    """Whether it is a formula set on a line of its own."""
    tag: str = ""


def _bullet_length(line: str, *, in_maths: bool) -> int:
    """How many characters of `line` are its bullet. A dash is one unless it is the sign of what follows."""
    if bullet := _BULLET.match(line):
        return bullet.end()
    dash = _DASH.match(line)
    if dash is None:
        return 0
    if dash[1] and not in_maths:
        return dash.end()
    names_something = line[dash.end()].isalpha() and (dash[1] or not _SIGNED_TERM.match(line, dash.end()))
    return dash.end() if names_something else 0


class Blocks:
    """The blocks of a document, gathered line by line."""

    def __init__(self) -> None:
        self.blocks: list[Block] = []
        self._indents: list[int] = []

    def add_heading(self, pieces: list[Piece], level: int) -> None:
        if pieces:
            self._indents.clear()
            self.blocks.append(Block("heading", to_text(pieces), level))

    def add_item(self, pieces: list[Piece], level: int) -> None:
        """Add a line that the file itself marks as a list item."""
        if pieces:
            self.blocks.append(Block("item", to_text(pieces), level))

    def add_loss(self, place: Place) -> None:
        self.blocks.append(Block("paragraph", Text(UNREADABLE, [0], [place]), loss=True))

    def add(self, content: Line, indent: int = 0) -> None:
        """Add a paragraph or an equation, which may turn out to be an item or the rest of the block before."""
        pieces, in_maths, displayed, tag = content
        line = string_of(pieces)
        if line in _DASHES:
            return
        if line.endswith(tuple(")0123456789")) and _RELATION.search(line) and (number := _MARGIN_NUMBER.search(line)):
            pieces, tag = without_end(pieces, len(number[0])), number[1]
        bullet = _bullet_length(line, in_maths=in_maths)
        pieces = without_start(pieces, bullet)
        trim_end(pieces)
        if not pieces:
            return
        if not bullet and self._continues(line):
            self._join(to_text(pieces), tag)
        elif bullet:
            self.blocks.append(Block("item", to_text(pieces), self._level(indent), tag=tag))
        else:
            if not displayed and not indent:
                self._indents.clear()
            self.blocks.append(Block("equation" if displayed else "paragraph", to_text(pieces), tag=tag))

    def add_table(self, rows: list[list[Line]]) -> None:
        """Add a table, unless it only frames a column of text or sets equations beside their numbers or captions."""
        rows = [row for row in rows if any(cell.pieces for cell in row)]
        filled = [[cell for cell in row if cell.pieces] for row in rows]
        used = {index for row in rows for index, cell in enumerate(row) if cell.pieces}
        numbered = [_with_number(cells) for cells in filled]
        if len(used) < 2 or _lays_out_equations(numbered):
            for cells in numbered:
                for cell in sorted(cells, key=lambda cell: not _is_caption(string_of(cell.pieces))):
                    self.add(cell)
            return
        self._indents.clear()
        width = max(used) + 1
        texts = [[to_text(cell.pieces) for cell in row[:width]] for row in rows]
        self.blocks.append(Block("table", rows=[row + [Text() for _ in range(width - len(row))] for row in texts]))

    def _level(self, indent: int) -> int:
        while self._indents and self._indents[-1] >= indent:
            self._indents.pop()
        self._indents.append(indent)
        return len(self._indents) - 1

    def _continues(self, line: str) -> bool:
        if not self.blocks or self.blocks[-1].kind in ("heading", "table"):
            return False
        before = self.blocks[-1].text.string
        if _GOES_ON.match(line):
            return line[0] in "=≈≅" or "=" in before
        return bool(_LEFT_OPEN.search(before[-2:]) and "=" in before and not _NEW_STATEMENT.match(line))

    def _join(self, text: Text, tag: str) -> None:
        block = self.blocks[-1]
        sign = text.string[0]
        if sign in "=+·×" and block.text.string.endswith(sign):  # repeated on both sides of the break
            block.text.string = block.text.string[:-1].rstrip()
            while block.text.starts and block.text.starts[-1] >= len(block.text.string):
                block.text.starts.pop()
                block.text.places.pop()
        block.text.add(" ")
        block.text.extend(text)
        block.tag = tag or block.tag


def _with_number(cells: list[Line]) -> list[Line]:
    """The cells of a row, with the last made the tag of the one before if it is that equation's number."""
    number = re.fullmatch(_EQUATION_NUMBER, string_of(cells[-1].pieces))
    if len(cells) < 2 or not number or not re.search(f"{_RELATION.pattern}|{UNREADABLE}", string_of(cells[-2].pieces)):
        return cells
    return [*cells[:-2], Line(cells[-2].pieces, True, True, number[1])]


def _lays_out_equations(rows: list[list[Line]]) -> bool:
    """Whether most rows are equations with at most a caption, and no row has more beside them than that."""
    equations = 0
    for cells in rows:
        others = [string for cell in cells if not _is_equation(cell, string := string_of(cell.pieces))]
        if sum("=" not in string for string in others) > 1:
            return False
        equations += len(others) < len(cells) and all(_WORD.search(string) for string in others)
    return 2 * equations > len(rows)


def _is_caption(string: str) -> bool:
    """A caption is read before its equation, to name it. A verdict, of a word or two, stays after."""
    return "=" not in string and len(string.split()) > 2


def _is_equation(cell: Line, string: str) -> bool:
    return cell.displayed and bool(cell.tag or "=" in string)
