"""What the layout of one page yields: lines and ruled tables, from the top down."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from confere.parser.document import Gap, Place
from confere.parser.readers.pieces import Piece, string_of

MARGIN_NUMBER = re.compile(r"(?:\(|[Ee]q\w*\.? ?\(?){1,2}\d{1,3}(?:[.-]\d{1,3})*[a-z]?\)?")
_UNIT = re.compile(r"[^\W\d][^\s=]{0,12}(?<!\))")
_DEEPEST_HEADER = 4
_JOINING = "=≈≅≤≥<>×·"


@dataclass(slots=True)
class Chunk:
    """A stretch of a line with no wide gap in it: the whole line, a cell of a table, a number in the margin."""

    pieces: list[Piece]
    left: float
    right: float
    baseline: float
    order: int
    """Where it comes in the order in which the page was drawn."""
    first_word: float
    """Width of its first word, which tells whether the line before had room for it."""
    text: str = field(init=False)

    def __post_init__(self) -> None:
        self.text = string_of(self.pieces)


@dataclass(slots=True)
class Line:
    """`top` and `bottom` are those of the type, or of the ink where maths stands out of it."""

    chunks: list[Chunk]
    top: float
    bottom: float
    baseline: float
    size: float
    page: int
    bold: bool = False
    starts_in_maths: bool = False

    @property
    def left(self) -> float:
        return self.chunks[0].left

    @property
    def right(self) -> float:
        return self.chunks[-1].right

    @property
    def text(self) -> str:
        return "  ".join([chunk.text for chunk in self.chunks])

    def pieces(self) -> list[Piece]:
        """Two spaces stand for a wide gap, unless it lies within one calculation that was lined up with others."""
        pieces = list(self.chunks[0].pieces)
        is_calculation = False
        for before, chunk in pairwise(self.chunks):
            is_calculation = is_calculation or "=" in before.text
            is_unit = is_calculation and before.text[-1].isdigit() and _UNIT.fullmatch(chunk.text)
            goes_on = is_unit or before.text[-1] in _JOINING or chunk.text[0] in _JOINING
            pieces += [(" " if goes_on else "  ", None), *chunk.pieces]
        return pieces


@dataclass(slots=True)
class Table:
    rows: list[list[list[Piece]]]
    edges: list[float]
    """Where each column starts, and where the last one ends."""
    top: float
    bottom: float
    page: int
    """The page on which it ends."""

    def go_on(self, rows: list[list[list[Piece]]]) -> None:
        """Add the rows of the next page, less those of the header that were printed again."""
        repeated = 0
        for one, other in zip(self.rows[:_DEEPEST_HEADER], rows, strict=False):
            if list(map(string_of, one)) != list(map(string_of, other)):
                break
            repeated += 1
        self.rows += rows[repeated:]


Part = Line | Table


@dataclass(slots=True)
class PageLayout:
    number: int
    width: float = 0.0
    height: float = 0.0
    parts: list[Part] = field(default_factory=list)
    pictures: list[Place] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    ocr: bool = False
    partial: bool = False
    broken: bool = False
