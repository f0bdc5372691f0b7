"""What every reader yields: blocks of linear text in which each character knows its place.

Maths is written in one linear notation, whatever the file held. Curly braces group without being
printed, so a brace that *is* printed is passed on as a round bracket.

    subscript, superscript   f_{ct,m}   0,20^{3}   kN/m^{2}   M_{d}^{+}   (the subscript first)
    built-up fraction        {{M_{d}}/{b·d^{2}}}
    radical                  √{f_{ck}}        n-th root: {x}^{1/3}
    prime, degree            d'   20°
    cases, stacked lines     one after the other, parted by " ; "
    anything unreadable      UNREADABLE, in place of the glyph, picture or object

Letters are plain Unicode in NFC (α, not \\alpha or a mathematical italic); signs stay as printed.
"""

from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from confere.parser.words import Words

UNREADABLE = "\ufffd"

Box = tuple[float, float, float, float]
"""Left, top, right, bottom in points, from the top left of the page as a viewer shows it (rotated and cropped)."""

Progress = Callable[[int, int], None]
"""Called with the pages done and the pages in all."""


class Place(NamedTuple):
    """Page and box in a PDF, line and column in text, paragraph in a DOCX. All count from 1."""

    page: int | None = None
    box: Box | None = None
    line: int | None = None
    column: int | None = None
    paragraph: int | None = None


@dataclass(slots=True)
class Text:
    """A string made of runs. Readers add a run per word or number, so that a finding can point at one number."""

    string: str = ""
    starts: list[int] = field(default_factory=list)
    places: list[Place] = field(default_factory=list)

    def add(self, string: str, place: Place | None = None) -> None:
        """Append a run. Markup and spaces have no place of their own and join the run before."""
        if place is not None and string:
            self.starts.append(len(self.string))
            self.places.append(place)
        self.string += string

    def extend(self, other: "Text") -> None:
        self.starts += [start + len(self.string) for start in other.starts]
        self.places += other.places
        self.string += other.string

    def place(self, start: int = 0, end: int | None = None) -> Place:
        """Where `string[start:end]` stands; the box covers what lies on the page of its first character."""
        if not self.places:
            return Place()
        first = max(bisect_right(self.starts, start) - 1, 0)
        place = self.places[first]
        if place.column is not None:
            return place._replace(column=place.column + max(start - self.starts[first], 0))
        if place.box is None:
            return place
        last = max(bisect_right(self.starts, (len(self.string) if end is None else end) - 1), first + 1)
        boxes = [run.box for run in self.places[first:last] if run.box and run.page == place.page]
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return place._replace(box=(min(lefts), min(tops), max(rights), max(bottoms)))


BlockKind = Literal["heading", "paragraph", "item", "equation", "table"]


@dataclass(slots=True)
class Block:
    """One logical line, with its wrapped lines joined, or one table.

    A heading keeps its number in `text`; `level` is its depth from 1, or 0 if unknown. An item loses its
    bullet or dash; `level` is its nesting from 0. An equation's margin number goes to `tag`, without brackets.
    A table has `rows` of equal length; a merged cell's text stands in its top left cell, the rest are empty.
    """

    kind: BlockKind
    text: Text = field(default_factory=Text)
    level: int = 0
    rows: list[list[Text]] = field(default_factory=list)
    tag: str = ""
    ocr: bool = False
    loss: bool = False
    """It stands for text that is missing, of unknown length."""


class Gap(NamedTuple):
    """A page, picture or object that could not be read, with why and what would help."""

    place: Place
    reason: Words


@dataclass(slots=True)
class Document:
    blocks: list[Block]
    format: Literal["pdf", "docx", "text"]
    length: int
    """Pages of a PDF, paragraphs of a DOCX, lines of a text."""
    gaps: list[Gap] = field(default_factory=list)
    partial_pages: frozenset[int] = frozenset()
    """Pages that have a gap as a whole, but of which some text was read."""
