"""Turns the pages' lines and tables into the blocks of one document."""

import re
from collections.abc import Iterator

from confere.parser.document import UNREADABLE, Block, Place
from confere.parser.pdf.headings import Headings, Outline, drop_contents
from confere.parser.pdf.paragraphs import Measure, Paragraph, join_wrapped, paragraph_pieces
from confere.parser.pdf.parts import PageLayout, Part, Table
from confere.parser.pdf.running import drop_running_matter
from confere.parser.pdf.unruled import with_unruled_tables
from confere.parser.readers.blocks import Blocks, Line
from confere.parser.readers.pieces import Piece, string_of

_PROSE = re.compile(r"(?<![{,])\b[^\W\d_]{4,} [^\W\d_]{2,}")
_RELATION = re.compile("[=≈≅≤≥<>]")


def blocks_of(pages: list[PageLayout], outline: Outline) -> list[Block]:
    drop_running_matter(pages)
    for page in pages:
        drop_contents(page)
    runs = [(with_unruled_tables(parts), lost) for parts, lost in _unbroken_runs(pages)]
    measure = Measure([part for parts, _ in runs for part in parts], pages)
    headings = Headings(outline, measure.size)
    blocks = Blocks()
    for parts, lost in runs:
        for part in _join_tables(join_wrapped(parts, measure)):
            if isinstance(part, Table):
                blocks.add_table([[Line(cell) for cell in row] for row in part.rows])
            elif (level := headings.level(part)) is not None:
                blocks.add_heading(_single_spaced(paragraph_pieces(part)), level)
            else:
                _add_paragraph(blocks, part, measure)
        if lost:
            blocks.add_loss(lost)
    _mark_ocr(blocks.blocks, {page.number for page in pages if page.ocr})
    return blocks.blocks


def _unbroken_runs(pages: list[PageLayout]) -> Iterator[tuple[list[Part], Place | None]]:
    """The parts between losses of text, with the loss that ends each run. Nothing is joined across one."""
    run: list[Part] = []
    for page in pages:
        spoilt = [page.broken and _is_spoilt(part) for part in page.parts]
        for index, part in enumerate(page.parts):
            # Where on the page text is lost shows by what was marked unreadable. With no mark, it may be anywhere.
            if run and page.broken and (spoilt[index] or not (index or any(spoilt))):
                yield run, Place(page.number)
                run = []
            run.append(part)
        if page.broken:
            yield run, Place(page.number)
            run = []
    yield run, None


def _is_spoilt(part: Part) -> bool:
    if isinstance(part, Table):
        return any(UNREADABLE in string_of(cell) for row in part.rows for cell in row)
    # The start of such a line may be what was lost.
    return UNREADABLE in part.text or part.text.startswith("=")


def _add_paragraph(blocks: Blocks, paragraph: Paragraph, measure: Measure) -> None:
    first = paragraph[0]
    pieces = paragraph_pieces(paragraph)
    text = string_of(pieces)
    is_equation = _RELATION.search(text) and not _PROSE.search(text)
    indent = round((first.left - measure.left) / measure.size)
    blocks.add(Line(pieces, first.starts_in_maths, bool(is_equation)), max(indent, 0))


def _single_spaced(pieces: list[Piece]) -> list[Piece]:
    return [(" " if string == "  " else string, place) for string, place in pieces]


def _join_tables(parts: list[Paragraph | Table]) -> list[Paragraph | Table]:
    """A table that opens a page goes on from the one that closed the page before, if their columns agree."""
    joined: list[Paragraph | Table] = []
    for part in parts:
        last = joined[-1] if joined else None
        if isinstance(part, Table) and isinstance(last, Table) and _goes_on(last, part):
            last.go_on(part.rows)
            last.page = part.page
        else:
            joined.append(part)
    return joined


def _goes_on(table: Table, after: Table) -> bool:
    if after.page != table.page + 1 or len(table.edges) != len(after.edges):
        return False
    return all(abs(one - other) < 6 for one, other in zip(table.edges[:-1], after.edges, strict=False))


def _mark_ocr(blocks: list[Block], pages: set[int]) -> None:
    if pages:
        for block in blocks:
            texts = [block.text, *(cell for row in block.rows for cell in row)]
            block.ocr = any(place.page in pages for text in texts for place in text.places)
