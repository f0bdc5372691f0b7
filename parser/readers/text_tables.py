"""Finds the tables of a text: parted by tabs, drawn with pipes, aligned with spaces, or written in HTML."""

import re
from itertools import pairwise
from typing import NamedTuple

from confere.parser.limits import MAX_LINE_LENGTH, MAX_TABLE_COLUMNS
from confere.parser.readers import gaps
from confere.parser.readers.blocks import BULLETS
from confere.parser.readers.inline import MATHS
from confere.parser.readers.source import Source

Span = tuple[int, int]


class Grid(NamedTuple):
    """The cells as spans of the source, and where the table ends. Without rows: lines that only look like a table."""

    rows: list[list[Span]]
    end: int


_SECTION = r"\d{1,2}(?:\.[1-9]\d?|\.0(?!\d))"
_TITLE = r"[*_]*(?:<\w+>)?[A-ZÀ-Ý][^\t]*[^\W\d]{3}[^\t]*"
_NUMBERED_HEADING = re.compile(rf"\s*(?:{_SECTION}+\.?|\d{{1,2}}\.?) *\t+{_TITLE}\s*")
_SUBSECTION = re.compile(rf"\s*{_SECTION}+\.?\s+{_TITLE}")
_CAPTION = re.compile(r"\.{4}|^\s*(?:Figura|Tabela|Quadro|Gráfico|Figure|Table) \d", re.I)
_PAGE_NUMBER = re.compile(r"[^\W\d]{3}.*[\t.] *(\d{1,4})\s*$")
_LIST_MARK = re.compile(rf"\s*(?:[-–*·→{BULLETS}]|\(?[a-z]\)|\d+\))\s*\t[^\t]*\s*")
_PIPE_RULE = re.compile(r"(?=.*(?:--|==|──|:-))[\s|:+=─┼├┤┌┐└┘┬┴-]+")
_PIPE = re.compile(r"(?<!\\)[|│]")
_BORDERED = re.compile(r"\s*(?:- )?([|│]).*[|│]\s*")
_WORDS = re.compile(r"\S+(?: \S+)*")
_NUMBER = re.compile(r"[-−+]?\d[\d.,]*%?")
_MOST_HEADER_ROWS = 2
_HTML_PART = re.compile(r"<(/?)(table|tr|td|th|caption)\b([^<>]*)>", re.I)


def find_table(source: Source, start: int) -> Grid | None:
    """The table that begins on the line at `start`."""
    line = source.text[start : source.line_end(start)]
    if len(line) > MAX_LINE_LENGTH:
        return None
    if "\t" in line.strip() or (line.count("\t") > 1 and _is_row(_line_after(source, start + len(line)))):
        return _tab_table(source, start)
    if "|" in line or "│" in line:
        return _pipe_table(source, start)
    return _aligned_table(source, start) if "  " in line.strip() else None


def _line_after(source: Source, end: int) -> str:
    return source.text[end + 1 : source.line_end(end + 1)]


def _is_row(line: str) -> bool:
    return "\t" in line.strip() and not _LIST_MARK.fullmatch(line)


def _tab_lines(source: Source, start: int) -> list[tuple[int, str]]:
    """Consecutive lines with tabs, less a numbered heading among rows of another width."""
    lines: list[tuple[int, str]] = []
    while "\t" in (line := source.text[start : source.line_end(start)]):
        if lines and line.count("\t") != lines[-1][1].count("\t"):
            indented = "\t" not in line.lstrip() and ("=" in line or len(line) > 60)
            if indented or _is_heading(line) or (len(lines) == 1 and _is_heading(lines[0][1])):
                break
        lines.append((start, line))
        start += len(line) + 1
    return lines


def _is_heading(line: str) -> bool:
    return _NUMBERED_HEADING.fullmatch(line) is not None and not line.endswith("\t")


def _tab_table(source: Source, start: int) -> Grid:
    lines = _tab_lines(source, start)
    end = source.line_end(lines[-1][0])
    if not is_tabular([line for _, line in lines if line.strip()]):
        return Grid([], end)
    while not (blank := _line_after(source, end)).strip() and (more := _tab_lines(source, end + len(blank) + 2)):
        if more[0][1].count("\t") != lines[-1][1].count("\t") or _is_heading(more[0][1]) or not _is_row(more[0][1]):
            break
        lines += more
        end = source.line_end(lines[-1][0])
    return Grid([_between(at, [-1, *_tabs(line), len(line)]) for at, line in lines], end)


def _tabs(line: str) -> list[int]:
    return [tab.start() for tab in re.finditer("\t", line)]


def _between(offset: int, separators: list[int]) -> list[Span]:
    return [(offset + left + 1, offset + right) for left, right in pairwise(separators)]


def is_tabular(lines: list[str]) -> bool:
    """False for what else is typed with tabs: lists, headings, a table of contents, lined-up calculations."""
    if not any(map(_is_row, lines)) or is_contents(lines):
        return False
    rows = [[cell.strip() for cell in line.split("\t") if cell.strip()] for line in lines]
    if all(_is_statement(cells) for cells in rows):
        return False
    if len(rows) == 1:
        return len(rows[0]) > 2 and "=" not in lines[0]
    return not (all(map(_is_heading, lines)) and any(map(_SUBSECTION.match, lines)))


def _is_statement(cells: list[str]) -> bool:
    if "=" in cells[1:3] or (len(cells) > 1 and cells[1].startswith("=")):
        return True
    return all(re.search(r"= ?\S", cell) for cell in cells)


def is_contents(lines: list[str]) -> bool:
    """Whether lines with tabs are a typed table of contents or list of figures."""
    pages = [int(page[1]) for line in lines if (page := _PAGE_NUMBER.search(line[-300:]))]
    if not pages or len(pages) < 0.8 * len(lines) or any(len(line.strip().split("\t")) > 3 for line in lines):
        return False
    rising = sum(before <= after for before, after in pairwise(pages)) >= 0.9 * (len(pages) - 1)
    return rising and any(_SUBSECTION.match(line) or _CAPTION.search(line) for line in lines)


def _pipe_table(source: Source, start: int) -> Grid | None:
    rows: list[list[Span]] = []
    ruled = False
    bordered = True
    end = start
    while True:
        line = source.text[start : source.line_end(start)]
        if rows and _PIPE_RULE.fullmatch(line) and ("|" in line or "+" in line or "─" in line):
            ruled = True
        elif cells := _pipe_cells(line, start):
            bordered = bordered and _BORDERED.fullmatch(line) is not None
            if not (bordered or ruled) and rows:
                break
            rows.append(cells)
        else:
            break
        end = start + len(line)
        start = end + 1
    return Grid(rows, end) if ruled or (bordered and len(rows) > 1) else None


def _pipe_cells(line: str, offset: int) -> list[Span]:
    masked = MATHS.sub(lambda formula: "x" * len(formula[0]), line)
    pipes = [pipe.start() for pipe in _PIPE.finditer(masked)]
    if not pipes:
        return []
    left = [] if masked[: pipes[0]].strip() in ("", "-") else [-1]
    right = [len(line)] if masked[pipes[-1] + 1 :].strip() else []
    return _between(offset, left + pipes + right)


def _aligned_table(source: Source, start: int) -> Grid | None:
    """Three or more lines of figures whose words fall into the same three or more columns."""
    columns: list[Span] = []
    rows: list[list[Span]] = []
    numeric_rows = 0
    end = start
    while len(rows) - numeric_rows <= _MOST_HEADER_ROWS:
        line = source.text[start : source.line_end(start)]
        if not (rows and _PIPE_RULE.fullmatch(line)):
            words = list(_WORDS.finditer(line))
            columns = columns or [word.span() for word in words]
            if len(columns) > MAX_TABLE_COLUMNS and _NUMBER.fullmatch(words[-1][0]):
                source.report(start, gaps.TOO_WIDE)
            cells = _fit(words, columns) if 3 <= len(columns) <= MAX_TABLE_COLUMNS else None
            if cells is None or "=" in line or "\t" in line:
                break
            rows.append([(start + left, start + right) for left, right in cells])
            numeric_rows += 2 * sum(bool(_NUMBER.fullmatch(word[0])) for word in words) >= len(words)
        end = start + len(line)
        start = end + 1
    return Grid(rows, end) if len(rows) >= 3 and numeric_rows >= max(2, len(rows) - _MOST_HEADER_ROWS) else None


def _fit(words: list[re.Match[str]], columns: list[Span]) -> list[Span] | None:
    """Each word under the one column that it overlaps, which widens to hold it; None if any has no such column."""
    cells = [(0, 0)] * len(columns)
    for word in words:
        under = [index for index, (left, right) in enumerate(columns) if word.start() <= right and left <= word.end()]
        if len(under) != 1 or cells[under[0]] != (0, 0):
            return None
        cells[under[0]] = word.span()
        left, right = columns[under[0]]
        columns[under[0]] = (min(left, word.start()), max(right, word.end()))
    return cells if len(words) > 1 else None


def html_table(source: Source, start: int) -> tuple[Grid, Span]:
    """The table whose opening tag stands at `start`, and its caption. End tags are optional, as in HTML."""
    cells: dict[tuple[int, int], Span] = {}
    caption = (start, start)
    row, column, depth, tallest = -1, 0, 0, 1
    opened: re.Match[str] | None = None
    end = start
    for tag in _HTML_PART.finditer(source.text, start):
        closing, name = tag[1], tag[2].lower()
        end = tag.end()
        if name == "table":
            depth += -1 if closing else 1
        if depth > 1 or (name == "table" and depth):
            continue
        if opened and opened[2].lower() == "caption":
            caption = (opened.end(), tag.start())
        elif opened:
            row = max(row, 0)
            while (row, column) in cells:
                column += 1
            tallest = max(tallest, _span(opened[3], "rowspan"))
            for down in range(min(_span(opened[3], "rowspan"), MAX_TABLE_COLUMNS)):
                for across in range(min(_span(opened[3], "colspan"), MAX_TABLE_COLUMNS - column)):
                    cells[row + down, column + across] = (start, start)
            cells[row, column] = (opened.end(), tag.start())
        opened = tag if not closing and name in ("td", "th", "caption") else None
        if name == "tr" and not closing:
            row, column = row + 1, 0
        if depth == 0:
            break
    if any(index >= MAX_TABLE_COLUMNS and source.text[slice(*span)].strip() for (_, index), span in cells.items()):
        source.report(start, gaps.TOO_WIDE)
    if min(tallest, row + 1) > MAX_TABLE_COLUMNS:
        source.report(start, gaps.TALL_CELL)
    width = min(max((index + 1 for _, index in cells), default=0), MAX_TABLE_COLUMNS)
    rows = [[cells.get((down, across), (start, start)) for across in range(width)] for down in range(row + 1)]
    return Grid(rows, max(end, start + 1)), caption


def _span(attributes: str, name: str) -> int:
    count = re.search(rf"{name}\s*=\s*[\"']?(\d{{1,4}})", attributes, re.I)
    return max(int(count[1]), 1) if count else 1
