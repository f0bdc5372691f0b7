"""Finds tables that have no upright rules, by the columns that their lines fall into."""

import re
from dataclasses import dataclass
from itertools import groupby, pairwise

from confere.parser.pdf.cells import FIGURE, cell_pieces
from confere.parser.pdf.columns import in_reading_order
from confere.parser.pdf.parts import MARGIN_NUMBER, Chunk, Line, Part, Table
from confere.parser.readers.blocks import BULLETS
from confere.parser.readers.pieces import Piece

Span = tuple[float, float]

_MARK = re.compile(rf"[-–—−*·→o{BULLETS}]|\(?[a-z]\)|\d+\)|[ivx]+[.)]|\d+\.")
_SECTION = re.compile(r"\d{1,2}(?:\.\d{1,2})*\.?")
_MARGIN_NOTE = re.compile(rf"{MARGIN_NUMBER.pattern}|\[.*\]")
_STANDS_ALONE = re.compile(rf"=|:$|^[-–—−{BULLETS}] |^\d+(?:\.\d+)*\.? +[^\W\d]{{3}}|^(?:Tabela|Quadro|Table|Fonte)\b")
_LINK_WORD = re.compile(r"\b(?:d[aeo]s?|ao?|e|em|n[ao]|com|para|of)$", re.IGNORECASE)
_LONGEST_TITLE = 40
_PADDING = 10.8
"""What word processors leave between the text of two columns, in points."""
_STATEMENT = re.compile(r"[=≤≥] ?\S")


@dataclass(slots=True)
class _Row:
    """Lines that belong together, as cells: each a stack of chunks."""

    lines: list[Line]
    cells: list[list[Chunk]]

    def spans(self) -> list[Span]:
        return [_span(cell) for cell in self.cells]


def with_unruled_tables(parts: list[Part]) -> list[Part]:
    """The same parts, with lines that form a table replaced by it."""
    result: list[Part] = []
    lines: list[Line] = []
    for part in parts:
        if isinstance(part, Line):
            lines.append(part)
        else:
            result += [*_tables(lines), part]
            lines = []
    return result + _tables(lines)


def _tables(lines: list[Line]) -> list[Part]:
    rows = _rows(lines)
    parts: list[Part] = []
    done = start = 0
    while start < len(rows):
        end = _run_end(rows, start)
        if _is_table(rows[start:end]):
            start -= _title_rows(rows[max(done, start - _LONGEST_TITLE) : start], rows[start:end])
            parts += in_reading_order([line for row in rows[done:start] for line in row.lines])
            parts.append(_table(_with_wrapped_titles(rows[start:end])))
            done = end
        start = end
    return [*parts, *in_reading_order([line for row in rows[done:] for line in row.lines])]


def _gap(above: _Row, row: _Row) -> float:
    """In type sizes. Nothing is known of it over a page break."""
    last, line = above.lines[-1], row.lines[0]
    if last.page != line.page:
        return 0.0
    return (line.top - max(other.bottom for other in above.lines if other.page == line.page)) / line.size


def _is_same_cell(above: _Row, row: _Row) -> bool:
    """Whether two lines that stand alone are one wrapped cell."""
    if len(above.cells) > 1 or len(row.cells) > 1:
        return False
    return _gap(above, row) < 0.22 and _aligned(above.spans()[0], row.spans()[0], row.lines[0].size)


def _title_rows(above: list[_Row], run: list[_Row]) -> int:
    """How many of the rows above a table are its title, wrapped within the width of one column."""
    if not above or len(above[-1].cells) > 1 or _gap(above[-1], run[0]) > 0.6:
        return 0
    count = 1
    while count < len(above) and _is_same_cell(above[-count - 1], above[-count]):
        count += 1
    columns = _columns([row.spans() for row in run])
    fits = all(len(_under(row.spans()[0], columns)) == 1 and "=" not in row.lines[0].text for row in above[-count:])
    return count if fits and count > 1 and not above[-1].lines[0].text.endswith(":") else 0


def _with_wrapped_titles(run: list[_Row]) -> list[_Row]:
    rows = run[:1]
    for row in run[1:]:
        if _is_same_cell(rows[-1], row) and not FIGURE.fullmatch(rows[-1].lines[-1].text):
            rows[-1] = _Row(rows[-1].lines + row.lines, [rows[-1].cells[0] + row.cells[0]])
        else:
            rows.append(row)
    return rows


def _span(cell: list[Chunk]) -> Span:
    return min(chunk.left for chunk in cell), max(chunk.right for chunk in cell)


def _under(span: Span, columns: list[Span]) -> list[int]:
    return [index for index, (left, right) in enumerate(columns) if span[0] < right and left < span[1]]


def _rows(lines: list[Line]) -> list[_Row]:
    rows: list[_Row] = []
    for line in lines:
        if not rows or not _wraps_into(rows[-1], line):
            rows.append(_Row([line], [[chunk] for chunk in line.chunks]))
            continue
        row = rows[-1]
        row.lines.append(line)
        for chunk in line.chunks:
            if under := _under((chunk.left, chunk.right), row.spans()):
                row.cells[under[0]].append(chunk)
            else:
                row.cells.append([chunk])
        row.cells.sort(key=_span)
    return [single for row in rows for single in _unstacked(row)]


def _wraps_into(row: _Row, line: Line) -> bool:
    """Programs draw a table cell by cell, so a cell's second line is drawn before the first line of the next."""
    last = row.lines[-1]
    if len(row.cells) == 1 and len(line.chunks) == 1 and (line.top > last.bottom or line.page != last.page):
        return False
    spans = row.spans()
    under = [_under((chunk.left, chunk.right), spans) for chunk in line.chunks]
    if any(len(columns) > 1 for columns in under) or (len(row.cells) == 1 and all(under)):
        return False
    if line.page != last.page:
        pairs = zip(under, line.chunks, strict=True)
        return all(hit and _is_rest(row.cells[hit[0]], chunk) for hit, chunk in pairs)
    on_page = [above for above in row.lines[-8:] if above.page == line.page]
    gap = (line.top - max(above.bottom for above in on_page)) / line.size
    if gap > 0.7:
        return False
    if gap < -0.4 and not any(under):
        return True
    if min(chunk.order for chunk in line.chunks) < max(chunk.order for above in on_page for chunk in above.chunks):
        return True
    is_last = len(under) == 1 and bool(under[0]) and any(chunk is last.chunks[-1] for chunk in row.cells[under[0][0]])
    is_outer = under == [[len(spans) - 1]] or (is_last and len(row.lines) > 1)
    return is_outer and not _is_list_item(row) and line.baseline - last.baseline < 1.3 * line.size


def _is_rest(cell: list[Chunk], chunk: Chunk) -> bool:
    """Whether a chunk at the top of a page finishes a cell of the page before."""
    before = cell[-1].text
    if abs(chunk.left - cell[-1].left) > 1 or (before[-1] != "," and FIGURE.fullmatch(before)):
        return False
    return chunk.text[0].islower() or chunk.text[0] == "(" or before[-1] in ",-" or bool(_LINK_WORD.search(before))


def _unstacked(row: _Row) -> list[_Row]:
    """A table drawn column by column looks like one row of tall cells, each a stack of whole figures."""
    if len(row.lines) > 1:
        for cell in row.cells:
            figures = [chunk.text for chunk in cell if FIGURE.fullmatch(chunk.text)]
            if len(figures) > 4 or sum("," in figure or "." in figure for figure in figures) > 1:
                return [_Row([line], [[chunk] for chunk in line.chunks]) for line in row.lines]
    return [row]


def _is_list_item(row: _Row) -> bool:
    return len(row.cells) == 2 and _MARK.fullmatch(row.cells[0][0].text) is not None


def _is_tabular(row: _Row) -> bool:
    """False for what else has wide gaps: list items, numbered headings and equations, lined-up calculations."""
    if len(row.cells) < 2 or _is_list_item(row):
        return False
    texts = [cell[0].text for cell in row.cells]
    if len(texts) == 2:
        if _MARGIN_NOTE.fullmatch(texts[1]):
            return False
        if _SECTION.fullmatch(texts[0]) and texts[1][0].isupper() and (row.lines[0].bold or "." in texts[0]):
            return not re.search(r"[^\W\d]{4}", texts[1])
    return True


def _run_end(rows: list[_Row], start: int) -> int:
    """Where the rows stop keeping to the columns of those from `start` on."""
    end = start + 1
    if not _is_tabular(rows[start]):
        return end
    columns = rows[start].spans()
    lone = 0
    for index in range(start + 1, len(rows)):
        row, above = rows[index], rows[index - 1]
        line, spans = row.lines[0], row.spans()
        if _gap(above, row) > 2.2:
            break
        if len(spans) == 1:
            lone += not _is_same_cell(above, row)
            is_outside = _STANDS_ALONE.search(line.text) and spans[0][0] < columns[0][1]
            if lone > 3 or is_outside or len(_under(spans[0], columns)) > 1 or line.bold > above.lines[0].bold:
                break
            if spans[0][0] > columns[0][1] and index == end:
                end, lone = index + 1, 0
        elif _is_tabular(row) and _keeps_to(spans, columns, line.size):
            columns = _columns([columns, spans])
            end, lone = index + 1, 0
        else:
            break
    return end


def _keeps_to(spans: list[Span], columns: list[Span], size: float) -> bool:
    under = [_under(span, columns) for span in spans]
    alone = [hit[0] for hit in under if len(hit) == 1 and under.count(hit) == 1]
    aligned = sum(any(_aligned(span, column, size) for column in columns) for span in spans)
    fewer = min(len(spans), len(columns))
    return len(alone) == len(spans) == len(columns) or aligned >= max(0.6 * fewer, 2) or len(alone) >= max(fewer, 3)


def _aligned(span: Span, column: Span, size: float) -> bool:
    left, right = span[0] - column[0], span[1] - column[1]
    return min(abs(left), abs(right), abs(left + right) / 2) < 0.15 * size


def _columns(rows: list[list[Span]]) -> list[Span]:
    """The fullest rows set the columns; a cell that spans several of them is a merged one, and sets none."""
    columns: list[Span] = []
    for spans in sorted(rows, key=len, reverse=True):
        for span in spans:
            under = _under(span, columns)
            if not under:
                columns.append(span)
            elif len(under) == 1:
                left, right = columns[under[0]]
                columns[under[0]] = (min(left, span[0]), max(right, span[1]))
    return sorted(columns)


def _is_table(run: list[_Row]) -> bool:
    rows = [[cell[0].text for cell in row.cells] for row in run if _is_tabular(row)]
    return len(rows) > 1 and not all(map(_is_statement, rows)) and not any(map(_is_page_columns, run))


def _is_statement(texts: list[str]) -> bool:
    if any(text[0] in "=→⇒∴" or text[-1] == "=" for text in texts[1:3]) and any("=" in text for text in texts):
        return True
    return texts[0][-1] == "=" or all(_STATEMENT.search(text) for text in texts) or texts[0].count("=") > 1


def _is_page_columns(row: _Row) -> bool:
    return any(len(cell) > 5 and sum(len(chunk.text) for chunk in cell) > 25 * len(cell) for cell in row.cells)


def _table(run: list[_Row]) -> Table:
    columns = _columns([row.spans() for row in run])
    padding = min([after[0] - column[1] for column, after in pairwise(columns)] + [_PADDING])
    rooms = [after[0] - column[0] - padding for column, after in pairwise(columns)]
    rooms.append(max(columns[-1][1] - columns[-1][0], min(rooms, default=0.0)))
    first, last = run[0].lines[0], run[-1].lines[-1]
    table = Table([], [left for left, _ in columns] + [columns[-1][1]], first.top, last.bottom, last.page)
    for _, rows in groupby(run, key=lambda row: row.lines[0].page):
        table.go_on([_cells(row, columns, rooms) for row in rows])
    return table


def _cells(row: _Row, columns: list[Span], rooms: list[float]) -> list[list[Piece]]:
    cells: list[list[Chunk]] = [[] for _ in columns]
    for cell in row.cells:
        cells[(_under(_span(cell), columns) or [0])[0]] += cell
    return [cell_pieces(cell, room, row.lines[0].size) for cell, room in zip(cells, rooms, strict=True)]
