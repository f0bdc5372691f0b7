"""LaTeX maths into the linear notation. It forgives what people type, and never fails on it."""

import re

from confere.parser.document import UNREADABLE
from confere.parser.limits import MAX_NESTING
from confere.parser.readers import gaps
from confere.parser.readers import latex_symbols as tex
from confere.parser.readers.pieces import (
    INVISIBLE,
    LOWERED,
    RAISED,
    SCRIPT_RUN,
    SUBSCRIPT,
    SUPERSCRIPT,
    Piece,
    accented,
    add_script,
    add_space,
    add_unicode_script,
    extend,
    fraction,
    radical,
    stacked,
    string_of,
    trim_end,
    trimmed,
)
from confere.parser.readers.source import Source

_ORDINARY = rf"[^\\{{}}_^&~$\s{RAISED}{LOWERED}{INVISIBLE}]"
_TOKEN = re.compile(
    rf"(?P<plain>{_ORDINARY}+(?: {_ORDINARY}+)*)|(?P<space>[\s~]+)|\\(?P<command>[A-Za-z]+|.)"
    rf"|(?P<entity>&(?:lt|gt|amp|nbsp);)|(?P<small>{SCRIPT_RUN.pattern})|.",
    re.S,
)
_ENTITIES = {"&lt;": "<", "&gt;": ">", "&amp;": " ", "&nbsp;": " "}
_LETTER = rf"[^\W_{RAISED}{LOWERED}]"
# TeX would take one character; whoever types l_vc or 10^-5 means them all. A letter with a script of its own is left.
_LOOSE_SCRIPT = {
    "_": re.compile(rf"{_LETTER}+(?:,[^\W\d_]{{1,3}})?(?![^\W{RAISED}])|{_LETTER}"),
    "^": re.compile(r"[-−+]?[0-9]+(?:[.,][0-9]+)?|\([^(){}\\]*\)|[-−](?:[A-Za-z]\b)"),
}
_BLANK = re.compile(r"\s*")
_NAME = re.compile(r"\*?\s*\{([^{}]*)\}")
_COLUMNS = re.compile(r"\s*(?:\[[tbc]\])?\{(?:[^{}]|\{[^{}]*\})*\}")
_ROW_SPACING = re.compile(r"\[-?[\d.]+ ?(?:pt|ex|em|mm|cm)\]")
_DEGREE = re.compile(r"\s*\[([^\]]*)\]")
_JOINED = re.compile(rf" +(?=[^\W\d_]|\\(?:{'|'.join(tex.GREEK)}|ell)(?![A-Za-z]))")
_BRACED_ROWS = re.compile(r"\s*\\(?:\{|lbrace)\s*(?=\\begin)")
_UNPAIRED_END = re.compile(r"\s*\.")
_SUM = re.compile(r"[-+−·×/]")
_OTHER_COMMANDS = frozenset({"sqrt", "operatorname", "textsuperscript", "textsubscript", "SI", "qty"})


def is_command(name: str) -> bool:
    """Whether a backslash and `name`, met outside maths, are LaTeX rather than a folder or a slip."""
    tables = (tex.SYMBOLS, tex.FUNCTIONS, tex.FRACTIONS, tex.TEXTS, tex.WRAPPERS, tex.ACCENTS, tex.WIDE_SPACES)
    return len(name) > 1 and any(name in table for table in (*tables, tex.SIZES, _OTHER_COMMANDS))


class Latex:
    """Reads `source.text[start:end]`. Afterwards `position` is where it stopped and `tag` the equation's number."""

    def __init__(self, source: Source, start: int, end: int) -> None:
        self.source = source
        self.text = source.text
        self.position = start
        self.end = end
        self.tag = ""
        self.depth = 0

    def read_all(self) -> list[Piece]:
        pieces: list[Piece] = []
        while self.position < self.end:  # a stray closing brace ends a sequence, not the formula
            pieces += self._sequence()
        return trimmed(pieces)

    def read_one(self, pieces: list[Piece]) -> None:
        """Add one command or script that stands in running text, with the scripts that follow it."""
        while token := self._take(_TOKEN):
            self._add(pieces, token)
            if not self.text.startswith(("_", "^"), self.position, self.end):
                return

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        match = pattern.match(self.text, self.position, self.end)
        if match:
            self.position = match.end()
        return match

    def _too_deep(self) -> list[Piece]:
        self.source.report(self.position, gaps.TOO_DEEP)
        place = self.source.place(self.position)
        self.position = self.end
        return [(UNREADABLE, place)]

    def _sequence(self, *, chain: bool = True) -> list[Piece]:
        """Everything up to the closing brace or the end of the environment."""
        rows: list[list[Piece]] = [[]]
        numerator = None
        while (token := self._take(_TOKEN)) and token[0] != "}":
            command = token["command"]
            if command == "end":
                self._take(_NAME)
                break
            if command in ("\\", "cr", "newline"):
                self._take(_ROW_SPACING)
                rows.append([])
            elif command == "over":
                numerator, rows[-1] = rows[-1], []
            else:
                self._add(rows[-1], token)
        if numerator is not None:
            rows[-1] = fraction(numerator, rows[-1])
        return rows[0] if len(rows) == 1 else stacked(rows, chain=chain)

    def _add(self, pieces: list[Piece], token: re.Match[str]) -> None:
        kind, string = token.lastgroup, token[0]
        if kind == "plain":
            pieces.append((string, self.source.place(token.start())))
        elif kind == "space" or string == "&":
            add_space(pieces)
        elif kind == "small":
            add_unicode_script(pieces, string, self.source.place(token.start()))
        elif kind == "entity":
            pieces.append((_ENTITIES[string], self.source.place(token.start())))
        elif self.depth >= MAX_NESTING:
            pieces += self._too_deep()
        else:
            self.depth += 1
            if kind == "command":
                self._command(pieces, token["command"], token.start())
            elif string == "{":
                self._group(pieces)
            elif string in "_^":
                self._script(pieces, string)
            self.depth -= 1

    def _group(self, pieces: list[Piece]) -> None:
        group = self._sequence()
        if self.text.startswith("^", self.position, self.end) and _SUM.search(string_of(group)):
            group = [("{", None), *trimmed(group), ("}", None)]
        extend(pieces, group)

    def _argument(self) -> list[Piece]:
        self._take(_BLANK)
        pieces: list[Piece] = []
        token = _TOKEN.match(self.text, self.position, self.end)
        if token is None or token[0] == "}":
            return pieces
        if token.lastgroup == "plain":
            self.position += 1
            return [(token[0][0], self.source.place(token.start()))]
        self.position = token.end()
        if token[0] == "{":
            return self._sequence()
        self._add(pieces, token)
        return pieces

    def _script(self, pieces: list[Piece], mark: str) -> None:
        while self.text.startswith(mark, self.position, self.end):
            self.position += 1
        self._take(_BLANK)
        if loose := self._take(_LOOSE_SCRIPT[mark]):
            bracketed = loose[0][0] == "("
            script: list[Piece] = [(loose[0].strip("()"), self.source.place(loose.start() + bracketed))]
        else:
            script = self._argument()
        # TeX ignores the spaces in "k, \sup"; the notation would take them for the end of the name.
        script = [piece for piece in script if piece != (" ", None)] if mark == "_" else script
        add_script(pieces, SUBSCRIPT if mark == "_" else SUPERSCRIPT, [piece for piece in script if piece[0]])

    def _command(self, pieces: list[Piece], name: str, start: int) -> None:
        place = self.source.place(start)
        if name in tex.SYMBOLS:
            pieces.append((tex.SYMBOLS[name], place))
            if name in tex.PREFIXES:
                self._take(_JOINED)
        elif name in tex.TEXTS or name in tex.WRAPPERS:
            extend(pieces, self._argument())
        elif name in tex.FRACTIONS:
            pieces += fraction(self._argument(), self._argument())
        elif name in tex.SIZES:
            if not self._take(_BRACED_ROWS):
                self._take(_UNPAIRED_END)
        elif name in tex.SPACES:
            add_space(pieces)
        elif name in tex.WIDE_SPACES or name == "hspace":
            if name == "hspace":
                self._take(_NAME)
            trim_end(pieces)
            pieces.append(("  ", None))
        elif name in tex.ACCENTS:
            pieces += accented(self._argument(), tex.ACCENTS[name])
        elif name == "sqrt":
            degree = self._take(_DEGREE)
            root = Latex(self.source, *degree.span(1)).read_all() if degree and "[" not in degree[1] else []
            pieces += radical(self._argument(), root, place)
        elif name in tex.SILENT_WITH_ARGUMENT:
            self._argument()
        elif name not in tex.SILENT:
            self._rare_command(pieces, name, start)

    def _rare_command(self, pieces: list[Piece], name: str, start: int) -> None:
        if name == "begin":
            environment = match[1].rstrip("*") if (match := self._take(_NAME)) else ""
            if environment in ("array", "alignat", "alignedat", "tabular"):
                self._take(_COLUMNS)
            extend(pieces, trimmed(self._sequence(chain=environment not in tex.CASES)))
        elif name == "tag":
            self.tag = match[1].strip("() ") if (match := self._take(_NAME)) else ""
        elif name in ("textsuperscript", "textsubscript"):
            add_script(pieces, SUBSCRIPT if name == "textsubscript" else SUPERSCRIPT, self._argument())
        elif name in ("SI", "qty"):
            pieces += [*self._argument(), (" ", None), *self._argument()]
        elif name in ("overset", "underset", "stackrel"):
            self._argument()
            pieces += self._argument()
        elif name.isalpha():
            # A function, or a macro of the author's own: either way its name is the best reading.
            add_space(pieces)
            pieces += self._argument() if name == "operatorname" else [(name, self.source.place(start + 1))]
            add_space(pieces)
