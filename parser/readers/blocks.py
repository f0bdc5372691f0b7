"""Lines into blocks: bullets, equation numbers, and calculations that go on over several lines."""

import re

from confere.parser.document import Block, BlockKind, Text
from confere.parser.readers.pieces import Piece, string_of, to_text, trim_end, without_end, without_start

BULLETS = "•◦▪▫■□●○‣⁃➤➢➣►▶▸❖◆♦✓✔➔"
_BULLET = re.compile(rf"[{BULLETS}]\s*|→\s*|[*·]\s+(?=\S)|\+\s+(?=[^\W\d]{{4}})")
_DASH = re.compile(r"[-–—−](\s*)(?=[^\s>=-]|-\d)")
_SIGNED_TERM = re.compile(r"[^\s=:+·×*/_^]{1,3}(?:[_^]\{[^{}]*\}|_\w+)*\s*(?:[+·×*]|[-−] ?\S+ ?=)")
EQUATION_NUMBER = (
    r"(?:\((?:[Ee]q(?:\.|uação|uation)? ?)?|[Ee]q(?:\.|uação|uation) ?\(?)(\d{1,3}(?:[.-]\d{1,3}){0,2}[a-z]?)\)?"
)
_MARGIN_NUMBER = re.compile(rf"(?<=[^\s=+·×*/−-])\s\s+{EQUATION_NUMBER}$")
_GOES_ON = re.compile(r"[=≈≅](?![=>])|[+·×]\s*[\d({]")
_LEFT_OPEN = re.compile(r"(?:[=≈≅+·×÷(]|\s[-−*/])$")
_NEW_STATEMENT = re.compile(r"[^\W\d][^\s=+·×*/(]*\s*[=:]|[^\W\d_]{4,}(?:[\s,.:]|$)|\d+(?:\.\d+)*[.)]?\s+[^\W\d]{4}")
_RELATION = re.compile("[=≈≅≤≥<>]")


def bullet_length(line: str, *, in_maths: bool) -> int:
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

    def add_line(
        self, pieces: list[Piece], kind: BlockKind, *, indent: int = 0, in_maths: bool = False, tag: str = ""
    ) -> None:
        """Add a paragraph or an equation, which may turn out to be an item or the rest of the block before."""
        line = string_of(pieces)
        if line.endswith(tuple(")0123456789")) and _RELATION.search(line) and (number := _MARGIN_NUMBER.search(line)):
            pieces, tag = without_end(pieces, len(number[0])), number[1]
        bullet = bullet_length(line, in_maths=in_maths)
        pieces = without_start(pieces, bullet)
        trim_end(pieces)
        if not pieces:
            return
        if not bullet and self._continues(line):
            self._join(to_text(pieces), tag)
        elif bullet:
            self.blocks.append(Block("item", to_text(pieces), self._level(indent), tag=tag))
        else:
            if kind != "equation" and not indent:
                self._indents.clear()
            self.blocks.append(Block(kind, to_text(pieces), tag=tag))

    def add_table(self, rows: list[list[list[Piece]]]) -> None:
        """Add a table, unless it only lays out numbered equations or frames a column of text."""
        rows = [row for row in rows if any(row)]
        filled = [[cell for cell in row if cell] for row in rows]
        if all(_is_numbered_equation(cells) for cells in filled):
            for equation, number in filled:
                self.add_line([*equation, ("  ", None), *number], "equation", in_maths=True)
            return
        width = max(index + 1 for row in rows for index, cell in enumerate(row) if cell)
        if width == 1:
            for row in rows:
                self.add_line(row[0], "paragraph")
            return
        self._indents.clear()
        cells = [[to_text(cell) for cell in row[:width]] + [Text() for _ in range(width - len(row))] for row in rows]
        self.blocks.append(Block("table", rows=cells))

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


def _is_numbered_equation(cells: list[list[Piece]]) -> bool:
    return (
        len(cells) == 2
        and _RELATION.search(string_of(cells[0])) is not None
        and re.fullmatch(EQUATION_NUMBER, string_of(cells[1])) is not None
    )
