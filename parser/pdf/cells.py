"""Joins the lines of one cell of a table."""

import re

from confere.parser.pdf.parts import Chunk
from confere.parser.readers.pieces import Piece, add_space

FIGURE = re.compile(r"[-−–+]? ?\d[\d.,]*%?")


def cell_pieces(lines: list[Chunk], room: float, size: float) -> list[Piece]:
    """`room` is the width open to text. A word or number wider than that was cut, and is put together again."""
    pieces: list[Piece] = []
    for before, line in zip([None, *lines], lines, strict=False):
        if before is not None and not _was_cut(before, line, room, size):
            add_space(pieces)
        pieces += line.pieces
    return pieces


def _was_cut(before: Chunk, after: Chunk, room: float, size: float) -> bool:
    if before.text in ("-", "−") or after.text[0] in ",.)/^_":
        return True
    if " " in before.text or after.text[0] == "(" or (before.text[-1].islower() and after.text[0].isupper()):
        return False
    if re.search(r"\d[,.]\d+$", before.text) and re.match(r"\d+[,.]\d", after.text):
        return False
    letter = min(after.first_word / len(after.text.split()[0]) * 1.1, size)
    if before.text[-1].islower() and len(after.text.split()[0]) > 4 and len(before.text) > 4:
        letter /= 2
    return before.right - before.left + letter > room
