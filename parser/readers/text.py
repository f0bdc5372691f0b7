"""Plain text and Markdown, with LaTeX maths and HTML in it."""

import re

from confere.parser.document import Document, Text
from confere.parser.readers.blocks import Blocks, Line
from confere.parser.readers.inline import ATTRIBUTES, ENVIRONMENTS, read_inline
from confere.parser.readers.latex import Latex
from confere.parser.readers.listings import Listings
from confere.parser.readers.source import Source
from confere.parser.readers.text_tables import Grid, find_table, html_table

_FRONT_MATTER = re.compile(r"---[ ]*\n(?=[a-z][\w-]*:)(?:(?:[\w-]+:|[ #-]).*\n){1,60}?(?:---|\.\.\.)[ ]*$", re.M)
_HIDDEN_START = re.compile(r"<!--|<(script|style|head|del)(?:\s[^<>]*)?>|<!DOCTYPE", re.I)
_HEADING = re.compile(r" {0,3}(#{1,6})[ \t]+(?=\S)")
_RULE = re.compile(r"\s*([-=_*─═])(?: ?\1){2,}\s*|\s*\+[-=+]{3,}\s*")
_FENCE = re.compile(r"\s*(?:```|~~~)\s*(\w*)\s*")
_QUOTE = re.compile(r"(?:> ?)+(?=[^\W\d]{4}|[$*#-]|$)|(?:> )+(?=[^\W\d][^=]*=)")
_LINK_TARGET = re.compile(r"\[[^\]]+\]: +(?:https?:|#|\.{0,2}/)\S*\s*")
_OPENING = re.compile(rf"\$\$|\\\[|\\begin\{{((?:{ENVIRONMENTS})\*?)\}}")
_BLOCK_TAG = re.compile(rf"<(/?)(table|h[1-6]|li|ul|ol|p|div|br|hr){ATTRIBUTES}>", re.I)
_BLANK_LINE = re.compile(r"\n\s*\n")
_LONGEST_FORMULA = 5000
"""How far to look for the end of a formula before taking its opening mark for a stray one."""


def read_text(source: Source) -> Document:
    _blank_out_hidden(source)
    reader = _TextReader(source)
    position = 0
    while position < len(source.text):
        position = reader.read_from(position) + 1
    reader.listings.finish()
    return Document(reader.blocks.blocks, "text", source.line_count, source.gaps)


def _blank_out_hidden(source: Source) -> None:
    """Make front matter, comments and scripts invisible, keeping every other character in its place."""
    text = source.text
    spans = [front.span()] if (front := _FRONT_MATTER.match(text)) else []
    position = front.end() if front else 0
    unclosed = set()
    while opening := _HIDDEN_START.search(text, position):
        mark = f"</{opening[1].lower()}>" if opening[1] else "-->" if opening[0] == "<!--" else ">"
        closing = None if mark in unclosed else re.compile(mark, re.I).search(text, opening.end())
        position = (closing or opening).end()
        if closing:
            spans.append((opening.start(), position))
        else:
            unclosed.add(mark)
    parts, position = [], 0
    for start, end in spans:
        parts += [text[position:start], re.sub("[^\n]", "\0", text[start:end])]
        position = end
    source.text = "".join([*parts, text[position:]])


class _TextReader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.text = source.text
        self.blocks = Blocks()
        self.listings = Listings(self.blocks, source.gaps)
        self.no_table_until = -1
        self.list_depth = 0
        self.open_tag = ""
        """The HTML heading or item that the next words belong to."""

    def read_from(self, start: int) -> int:
        """Read the line at `start`, with any that belong to it, and return where the last one ends."""
        end = self.source.line_end(start)
        line = self.text[start:end]
        if self.listings.take(Text(line, [0], [self.source.place(start)])):
            return end
        if not line.strip() or _RULE.fullmatch(line) or _LINK_TARGET.fullmatch(line):
            return end
        if fence := _FENCE.fullmatch(line):
            return self._fenced_maths(end) if fence[1] in ("math", "latex") else end
        if heading := _HEADING.match(line):
            title = read_inline(self.source, start + heading.end(), start + len(line.rstrip().rstrip("#")))
            self.blocks.add_heading(title.pieces, len(heading[1]))
            return end
        if start > self.no_table_until and "<table" not in line and (grid := find_table(self.source, start)):
            if grid.rows:
                self._add_table(grid)
                return grid.end
            self.no_table_until = grid.end
        if level := self._underlined(start, end):
            self.blocks.add_heading(read_inline(self.source, start, end).pieces, level)
            return end
        if quote := _QUOTE.match(line):
            start += quote.end()
        return self._read_line(start, self._end_of_formulas(start, end))

    def _underlined(self, start: int, end: int) -> int:
        """The level of a title with a rule of = or - under it, else 0. A rule under figures closes a sum."""
        if not self.text.startswith(("===", "---"), end + 1) or re.search(
            r"[=$]|: *(?:\d|$)|\d[.,]\d+ *\S*$", self.text[start:end]
        ):
            return 0
        above = self.text[self.text.rfind("\n", 0, max(start - 1, 0)) + 1 : start].strip()
        rule = _RULE.fullmatch(self.text, end + 1, self.source.line_end(end + 1))
        if not rule or (above and not _RULE.fullmatch(above)):
            return 0
        return 1 if rule[1] == "=" else 2

    def _fenced_maths(self, end: int) -> int:
        closing = self.text.find("\n```", end, end + _LONGEST_FORMULA)
        if closing < 0:
            return end
        self.blocks.add(Line(Latex(self.source, end, closing).read_all(), starts_in_maths=True, displayed=True))
        return self.source.line_end(closing + 1)

    def _end_of_formulas(self, position: int, end: int) -> int:
        """The end of the line on which every displayed formula opened in this one has closed."""
        while opening := _OPENING.search(self.text, position, end):
            mark = f"\\end{{{opening[1]}}}" if opening[1] else "$$" if opening[0] == "$$" else "\\]"
            closing = self.text.find(mark, opening.end(), opening.end() + _LONGEST_FORMULA)
            position = opening.end()
            if closing < 0:
                continue
            if closing > end:
                # A forgotten "$$" must not swallow the lines up to the next formula's opening one.
                after = self.text[closing + len(mark) : self.source.line_end(closing)]
                reopened = mark == "\\]" and "\\[" in self.text[position:closing]
                if reopened or after.count("$$") % 2 or _BLANK_LINE.search(self.text[position:closing].strip()):
                    continue
                end = self.source.line_end(closing)
            position = closing + len(mark)
        return end

    def _read_line(self, start: int, end: int) -> int:
        while tag := _BLOCK_TAG.search(self.text, start, end):
            self._add(start, tag.start())
            closing, name = bool(tag[1]), tag[2].lower()
            start = tag.end()
            if name == "table" and not closing:
                grid, caption = html_table(self.source, tag.start())
                self._add(*caption)
                self._add_table(grid)
                start, end = grid.end, self.source.line_end(grid.end)
            elif name in ("ul", "ol"):
                self.list_depth = max(self.list_depth + (-1 if closing else 1), 0)
            elif name == "li" or name[1:].isdigit():
                self.open_tag = "" if closing else name
        self._add(start, end)
        return end

    def _add(self, start: int, end: int) -> None:
        content = read_inline(self.source, start, end)
        if not content.pieces:
            return
        if self.open_tag == "li":
            self.blocks.add_item(content.pieces, max(self.list_depth - 1, 0))
        elif self.open_tag:
            self.blocks.add_heading(content.pieces, int(self.open_tag[1]))
        else:
            line = self.text[start:end].expandtabs(4)
            self.blocks.add(content, indent=len(line) - len(line.lstrip()))
        self.open_tag = ""

    def _add_table(self, grid: Grid) -> None:
        self.blocks.add_table([[read_inline(self.source, *cell) for cell in row] for row in grid.rows])
