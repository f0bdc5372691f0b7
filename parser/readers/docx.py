"""Word documents: the order of their paragraphs, tables, text boxes and notes, and what kind of block each is."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from confere.parser.document import UNREADABLE, Document, Gap, Place
from confere.parser.limits import MAX_LINE_LENGTH, MAX_NESTING, MAX_TABLE_COLUMNS
from confere.parser.readers import gaps
from confere.parser.readers.blocks import Blocks, Line
from confere.parser.readers.docx_numbering import Numbering
from confere.parser.readers.docx_package import Element, Package, W, integer, setting, unwrapped
from confere.parser.readers.docx_paragraphs import ParagraphReader
from confere.parser.readers.docx_styles import Styles
from confere.parser.readers.listings import Listings
from confere.parser.readers.pieces import TAB, Piece, add_typed, plain_letters, stacked, string_of, to_text, trimmed
from confere.parser.readers.text_tables import is_contents, is_tabular

_LONGEST_HEADING = 200
"""Characters beyond which a paragraph is body text, though left in a heading's style."""
_WIDEST_SHEET = 3
"""Columns of a calculation sheet: the clause, the working and the result."""


def read_docx(path: Path) -> Document:
    package = Package(path)
    reader = _BodyReader(package)
    reader.read(package.body())
    reader.listings.finish()
    return Document(reader.blocks.blocks, "docx", reader.count, reader.gaps)


class _BodyReader:
    def __init__(self, package: Package) -> None:
        self.styles = Styles(package.styles)
        self.numbering = Numbering(package.numbering, self.styles)
        self.paragraphs = ParagraphReader(self.styles)
        self.gaps = self.paragraphs.gaps
        self.blocks = Blocks()
        self.listings = Listings(self.blocks, self.gaps)
        self.notes = {(note.tag, note.get(W + "id")): note for note in (*package.footnotes, *package.endnotes)}
        self.count = 0
        self.depth = 0
        self.tabbed: list[Line] = []
        """The latest lines with tabs in them, which may turn out to be a table."""
        self.asides: list[tuple[Element, Place]] = []
        """Text boxes and notes, which are read after the paragraph or table that holds them."""

    def read(self, elements: Iterable[Element], anchor: Place | None = None) -> None:
        """Read a body, a cell or, with the place of its `anchor`, a text box or note."""
        if self.depth >= MAX_NESTING:
            self.gaps.append(Gap(anchor or Place(paragraph=self.count + 1), gaps.TOO_DEEP))
            return
        self.depth += 1
        for group in _printed_together(elements):
            if group[-1].tag == W + "p":
                self._paragraph(group, anchor)
            elif group[-1].tag == W + "tbl":
                self._end_tabbed()
                self._table(group[-1], anchor)
            else:
                self.gaps.append(Gap(anchor or Place(paragraph=self.count + 1), gaps.EMBEDDED_OBJECT))
            asides, self.asides = self.asides, []
            for aside, place in asides:
                self._end_tabbed()
                self.read(aside, place)
        self._end_tabbed()
        self.depth -= 1

    def _lines(self, group: list[Element], anchor: Place | None) -> tuple[list[Line], int | None]:
        """A paragraph's lines, led by its automatic number, and the level of its bullet if it has one."""
        self.count += anchor is None
        place = anchor or Place(paragraph=self.count)
        style = self.styles.of_paragraph(group[-1])
        paragraph = self.paragraphs.read(group, place)
        notes = [self.notes.pop(key) for key in paragraph.notes if key in self.notes]
        self.asides += [(aside, place) for aside in (*paragraph.boxes, *notes)]
        label = self.numbering.label(style)
        lines = paragraph.lines
        string = "".join(string_of(line.pieces) for line in lines)
        if len(string) > MAX_LINE_LENGTH:
            self.gaps.append(Gap(place, gaps.TOO_LONG))
            return [Line([(UNREADABLE, place)])], None
        # The page number guards against a field that was never closed, and would take the whole document with it.
        if (style.in_contents or paragraph.in_contents) and string[-1:].isdigit() and "=" not in string:
            return [], None
        if label and label.text:
            number: list[Piece] = []
            add_typed(number, plain_letters(label.text), place)
            first, *rest = lines or [Line([])]
            return [Line(trimmed([*number, (" ", None), *first.pieces])), *rest], None
        return lines, label.level if label else None

    def _paragraph(self, group: list[Element], anchor: Place | None) -> None:
        lines, bullet_level = self._lines(group, anchor)
        level = self.styles.of_paragraph(group[-1]).heading_level
        if level and lines and not lines[0].displayed and len(string_of(lines[0].pieces)) <= _LONGEST_HEADING:
            self._end_tabbed()
            wrapped = next((at for at, line in enumerate(lines) if at and "=" in string_of(line.pieces)), len(lines))
            self.blocks.add_heading(_without_tabs(_in_one_line(lines[:wrapped]).pieces, " "), level)
            lines = lines[wrapped:]
        elif bullet_level is not None and lines:
            self._end_tabbed()
            self.blocks.add_item(_without_tabs(lines.pop(0).pieces), bullet_level)
        for line in lines:
            if TAB in line.pieces:
                self.tabbed.append(line)
                continue
            self._end_tabbed()
            if not self.listings.take(to_text(line.pieces)):
                self.blocks.add(line)

    def _end_tabbed(self) -> None:
        lines, self.tabbed = self.tabbed, []
        rows = [_between_tabs(line.pieces) for line in lines]
        # A run of tabs may stand for one column or several, so only rows of one width can be lined up.
        aligned = len(rows) > 1 and len({len(row) for row in rows}) == 1
        if aligned and is_tabular(["\t".join(map(string_of, row)) for row in rows]):
            self.blocks.add_table([[Line(cell) for cell in row] for row in rows])
            return
        for line in lines:
            self.blocks.add(line._replace(pieces=_without_tabs(line.pieces)))

    def _table(self, table: Element, anchor: Place | None) -> None:
        rows = [row for row in unwrapped(table) if row.tag == W + "tr" and row.find(f"{W}trPr/{W}del") is None]
        cells = [[cell for cell in unwrapped(row) if cell.tag == W + "tc"] for row in rows]
        width = max(map(len, cells), default=0)
        if width < 2 or any(_frames_text(cell, width) for row in cells for cell in row):
            for row in cells:
                for cell in row:
                    self.read(cell, anchor)
            return
        grid = []
        first = anchor or Place(paragraph=self.count + 1)
        is_cut = False
        for row_element, row in zip(rows, cells, strict=True):
            lines = [Line([])] * _columns(row_element.find(W + "trPr"), "gridBefore", 0)
            for cell in row:
                properties = cell.find(W + "tcPr")
                content = [line for group in _printed_together(cell) for line in self._cell_lines(group, anchor)]
                covered = any(setting(properties, W + merge) in ("", "continue") for merge in ("vMerge", "hMerge"))
                lines.append(_in_one_line([] if covered else content))
                lines += [Line([])] * (_columns(properties, "gridSpan", 1) - 1)
            grid.append(lines[:MAX_TABLE_COLUMNS])
            is_cut |= any(line.pieces for line in lines[MAX_TABLE_COLUMNS:])
        if is_cut:
            self.gaps.append(Gap(first, gaps.TOO_WIDE))
        if is_contents(["\t".join(string_of(cell.pieces) for cell in row) for row in grid]):
            grid = [[_in_one_line(row, "  ")] for row in grid]
        self.blocks.add_table(grid)

    def _cell_lines(self, group: list[Element], anchor: Place | None) -> list[Line]:
        return [line._replace(pieces=_without_tabs(line.pieces)) for line in self._lines(group, anchor)[0]]


def _frames_text(cell: Element, width: int) -> bool:
    """Whether a cell holds a stretch of the document, as on a calculation sheet, rather than one entry."""
    children = [group[-1] for group in _printed_together(cell)]
    if any(child.tag != W + "p" for child in children):
        return True
    return width <= _WIDEST_SHEET and sum("=" in "".join(map(str, child.itertext())) for child in children) > 2


def _printed_together(elements: Iterable[Element]) -> Iterator[list[Element]]:
    """Each table, inserted file or paragraph; one whose end was deleted with changes tracked goes with the next."""
    waiting: list[Element] = []
    for element in unwrapped(elements):
        if element.tag == W + "p":
            waiting.append(element)
            if all(element.find(f"{W}pPr/{W}rPr/{W}{change}") is None for change in ("del", "moveFrom")):
                yield waiting
                waiting = []
        elif element.tag in (W + "tbl", W + "altChunk"):
            yield from filter(None, (waiting, [element]))
            waiting = []
    if waiting:
        yield waiting


def _columns(properties: Element | None, name: str, least: int) -> int:
    return min(max(integer(setting(properties, W + name)), least), MAX_TABLE_COLUMNS)


def _in_one_line(lines: list[Line], space: str = " ") -> Line:
    """The lines of a cell or heading as one: words run on, and statements stay apart."""
    if len(lines) < 2:
        return lines[0] if lines else Line([])
    if sum("=" in string_of(line.pieces) for line in lines) > 1:
        pieces = stacked([line.pieces for line in lines], chain=True)
    else:
        pieces = trimmed([piece for line in lines for piece in (*line.pieces, (space, None))])
    return Line(pieces, lines[0].starts_in_maths, all(line.displayed for line in lines))


def _between_tabs(pieces: list[Piece]) -> list[list[Piece]]:
    cells: list[list[Piece]] = [[]]
    for piece in pieces:
        if piece == TAB:
            cells.append([])
        else:
            cells[-1].append(piece)
    return list(filter(None, map(trimmed, cells)))


def _without_tabs(pieces: list[Piece], space: str = "  ") -> list[Piece]:
    return [piece for cell in _between_tabs(pieces) for piece in ((space, None), *cell)][1:]
