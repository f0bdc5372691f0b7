"""One line or cell of text or Markdown into the linear notation: maths converted, markup dropped, the rest as typed."""

import html
import re

from confere.parser.document import UNREADABLE
from confere.parser.limits import MAX_LINE_LENGTH
from confere.parser.readers import gaps
from confere.parser.readers.blocks import Line
from confere.parser.readers.latex import Latex, is_command
from confere.parser.readers.pieces import (
    INVISIBLE,
    SCRIPT_RUN,
    SUBSCRIPT,
    SUPERSCRIPT,
    Piece,
    add_script,
    add_space,
    add_unicode_script,
    plain_letters,
    printed,
    trim_end,
    trimmed,
)
from confere.parser.readers.source import Source

ATTRIBUTES = r"""(?:\s+[\w:-]+\s*=\s*(?:"[^"<>]*"|'[^'<>]*'|[^\s"'<>]+)|\s+(?:nowrap|open))*\s*/?"""
_TAG_NAMES = (
    "a|b|i|u|s|p|em|strong|span|font|small|big|mark|code|tt|var|ins|abbr|cite|br|hr|img|sub|sup|div|center|pre|h[1-6]|"
    "ul|ol|li|dl|dt|dd|table|thead|tbody|tfoot|tr|td|th|caption|colgroup|col|figure|figcaption|blockquote|details|"
    "summary|section|article|main|header|footer|html|body|meta|link|o:p"
)
ENVIRONMENTS = "equation|align|aligned|alignat|gather|gathered|multline|eqnarray|displaymath|split|cases|array"
MATHS = re.compile(
    r"\$\$(?P<display>.+?)\$\$"
    r"|\\\\?\[(?P<bracket>.+?)\\\\?\]"
    r"|^\s*\[ (?P<unopened>[^\[]+?)\\\]"
    r"|\\\\?\((?P<paren>.+?)\\\\?\)"
    rf"|(?P<environment>\\begin\{{(?P<name>(?:{ENVIRONMENTS})\*?)\}}.*?\\end\{{(?P=name)\}})"
    # Money is no maths: R$ 10, US$ 5, "$ 3 a $ 4".
    r"|(?<!\\)(?<!\bR)(?<!\bUS)(?<!\bU)\$(?:(?P<tight>[^\s$](?:(?:\\\$|[^$\t\n])*?[^\s$\\])??)\$(?!\d)"
    r"|(?=[^$\t\n]*[\\_^=])(?P<loose>[^$\t\n]+)\$)",
    re.S,
)
_DISPLAYED = ("display", "bracket", "unopened", "environment")
_TERMINAL_COLOUR = r"\x1b\[[\d;]*m"
_MARKUP = re.compile(
    rf"(?P<hidden>[{INVISIBLE}]+|{_TERMINAL_COLOUR})|(?P<small>{SCRIPT_RUN.pattern})"
    r"|(?P<script>[_^](?=\{|\\[A-Za-z]))"
    r"|\\(?P<command>[A-Za-z]+)|\\(?P<escaped>[-*_#$%&|<>.+`~!\[\]{}])|(?P<comma>\{,\})"
    r"|(?P<stray>\$\$|\\$|(?<!\bR)(?<!\bUS)\$ *$)"
    rf"|(?P<tag><(?P<closing>/?)(?P<name>(?i:{_TAG_NAMES})){ATTRIBUTES}>)|(?P<entity>&#?\w{{1,10}};)"
    r"|(?P<picture>!\[[^\[\]]*\]\([^()]*\))|(?P<gap>[\t\n]\s*)"
)
_MAY_HOLD_MARKS = re.compile(r"[*`~]|\]\(|(?<!\w)_")
_LINK = re.compile(r"(?<!!)(\[)[^\[\]]+(\]\((?:https?:|mailto:|www\.|#|\.{0,2}/|[\w/%-]+\.[a-z]{2,4}\b)[^()]*\))")
_EMPHASES = [
    re.compile(r"(?<![\w)\]*\\])(\*{2,3})(?=[^\s*)]).{1,2000}?(?<=[^\s*(])(\1)(?![*\d(])"),
    re.compile(r"(?<![\w)\]}*\\^'%])(\*)(?=[^\s*)/])[^*]+(?<=[^\s(^\\])(\*)(?![\w*(])"),
    re.compile(r"(?<![\w)\]}\\'])(_{1,2})(?=[^\W_])[^\t]{1,500}?(?<=[^\s_])(\1)(?![\w{])"),
    re.compile(r"(?<!`)(`{1,3})[^`]+(\1)"),
]
_UNPAIRED_BOLD = re.compile(r"^\s*(\*\*)(?=[^\W\d])|(?<=[^\W\d]{3})(\*\*)\s*$")
_STRUCK_OUT = re.compile(r"(~~[^\s~][^~]*~~)")
_OPERAND_BEFORE = re.compile(r"=[^=]*[\w)\]] *$")
_OPERAND_AFTER = re.compile(r" *[\w(\[]")


def read_inline(source: Source, start: int, end: int) -> Line:
    if end - start > MAX_LINE_LENGTH:
        source.report(start, gaps.TOO_LONG)
        return Line([(UNREADABLE, source.place(start))])
    line = source.text[start:end]
    formulas = list(MATHS.finditer(line)) if "$" in line or "\\" in line else []
    prose = _Prose(source, start, _blank_out_marks(line, formulas))
    starts_in_maths = displayed = False
    tag = ""
    position = 0
    for formula in formulas:
        prose.read(position, formula.start())
        if not any(string.strip() for string, _ in prose.pieces):
            starts_in_maths = True
            displayed = formula.lastgroup in _DISPLAYED or not line[formula.end() :].strip()
        first, last = formula.span(formula.lastgroup or 0)
        latex = Latex(source, start + first, start + last)
        if line.startswith(("^", "_"), first):  # m$^2$: the script belongs to the word before
            latex.read_one(prose.pieces)
            if line.startswith(" ", latex.position - start):
                add_space(prose.pieces)
        elif prose.pieces and formula.lastgroup in _DISPLAYED:
            add_space(prose.pieces)
        prose.pieces += latex.read_all()
        tag = latex.tag or tag
        position = formula.end()
    prose.read(position, len(line))
    return Line(trimmed(prose.pieces), starts_in_maths, displayed, tag)


def _blank_out_marks(line: str, formulas: list[re.Match[str]]) -> str:
    """The line with its emphasis and link marks made invisible and its formulas masked, at the same length."""
    if not _MAY_HOLD_MARKS.search(line):
        return line
    for formula in formulas:
        line = line[: formula.start()] + "x" * len(formula[0]) + line[formula.end() :]
    for pattern in (_LINK, *_EMPHASES, _UNPAIRED_BOLD, _STRUCK_OUT):
        line = pattern.sub(_blanked, line)
    return line


def _blanked(match: re.Match[str]) -> str:
    line, string = match.string, match[0]
    between_operands = _OPERAND_AFTER.match(line, match.end()) and _OPERAND_BEFORE.search(line, 0, match.start())
    if match[1] == "*" and between_operands:
        return string
    for group in range(1, match.re.groups + 1):
        if match[group]:
            first, last = (offset - match.start() for offset in match.span(group))
            string = string[:first] + "\0" * (last - first) + string[last:]
    return string


class _Prose:
    """Reads the stretches of a line that lie between its formulas."""

    def __init__(self, source: Source, offset: int, line: str) -> None:
        self.source = source
        self.offset = offset
        self.line = line
        self.pieces: list[Piece] = []
        self.script_start: int | None = None

    def read(self, position: int, end: int) -> None:
        while markup := _MARKUP.search(self.line, position, end):
            self._add(self.line[position : markup.start()], position)
            position = self._convert(markup, end)
        self._add(self.line[position:end], position)

    def _add(self, string: str, position: int) -> None:
        if string := printed(string):
            self.pieces.append((string, self.source.place(self.offset + position)))

    def _convert(self, markup: re.Match[str], end: int) -> int:
        """Add what the markup prints, and return where reading goes on."""
        kind, start = markup.lastgroup, markup.start()
        if kind == "script" or (kind == "command" and is_command(markup["command"])):
            latex = Latex(self.source, self.offset + start, self.offset + end)
            latex.read_one(self.pieces)
            return latex.position - self.offset
        if kind == "small":
            add_unicode_script(self.pieces, markup[0], self.source.place(self.offset + start))
        elif kind == "command":
            self._add(markup[0], start)
        elif kind in ("escaped", "comma"):
            self._add(markup[0][1], start + 1)
        elif kind == "entity":
            self._entity(plain_letters(html.unescape(markup[0])), start)
        elif kind == "gap":
            trim_end(self.pieces)
            self.pieces.append((" " if "\n" in markup[0] else "  ", None))
        elif kind == "picture":
            self._picture(start)
        elif kind == "tag":
            self._tag(markup["name"].lower(), bool(markup["closing"]), start)
        return markup.end()

    def _entity(self, string: str, start: int) -> None:
        if SCRIPT_RUN.fullmatch(string):
            add_unicode_script(self.pieces, string, self.source.place(self.offset + start))
        else:
            self._add(string, start)

    def _picture(self, start: int) -> None:
        self.source.report(self.offset + start, gaps.PICTURE)
        if any(string.strip() for string, _ in self.pieces):
            self._add(UNREADABLE, start)

    def _tag(self, name: str, closing: bool, start: int) -> None:
        if name in ("sub", "sup"):
            if not closing:
                self.script_start = len(self.pieces)
            elif self.script_start is not None:
                script = self.pieces[self.script_start :]
                del self.pieces[self.script_start :]
                add_script(self.pieces, SUBSCRIPT if name == "sub" else SUPERSCRIPT, script)
                self.script_start = None
        elif name == "img":
            self._picture(start)
        elif name in ("br", "p", "div", "li", "td", "th"):
            add_space(self.pieces)
