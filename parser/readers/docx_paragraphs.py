"""What one paragraph of a DOCX prints: its runs, fields, equations and objects."""

import re
from collections import Counter, deque
from dataclasses import dataclass, field

from confere.parser.document import UNREADABLE, Gap, Place
from confere.parser.limits import MAX_LINE_LENGTH, MAX_NESTING
from confere.parser.pdf.glyph_codes import plain
from confere.parser.readers import gaps
from confere.parser.readers.blocks import Line
from confere.parser.readers.docx_package import Element, M, W, unwrapped
from confere.parser.readers.docx_styles import RunFormat, Styles
from confere.parser.readers.omml import Omml
from confere.parser.readers.pieces import (
    LINE_BREAK,
    SUBSCRIPT,
    SUPERSCRIPT,
    TAB,
    Piece,
    add_script,
    add_space,
    add_typed,
    extend,
    plain_letters,
    string_of,
    trimmed,
)
from confere.parser.words import Words

_CHARACTERS = {W + "tab": "\t", W + "ptab": "\t", W + "br": "\n", W + "cr": "\n", W + "noBreakHyphen": "-"}
_TEXTS = (W + "t", M + "t")
_OBJECTS = (W + "drawing", W + "pict", W + "object")
_NOTES = (W + "footnoteReference", W + "endnoteReference")
_PICTURES = ("blip", "imagedata", "chart", "relIds", "contentPart")
_SYMBOL_FONT = re.compile(r"symbol(?: ?mt)?$|wingdings|webdings|mt extra", re.I)
_PRIVATE = re.compile("[\ue000-\uf8ff]")
_SYMBOL_PAGE = 0xF000
_SYMBOL_FIELD = re.compile(r'SYMBOL\s+(\d{1,3})\s.*?\\f\s*"([^"]*)"', re.I)
_SCRIPTS = {"subscript": SUBSCRIPT, "superscript": SUPERSCRIPT}
_LEAST_SCRIPT_SHIFT = 4
"""Half-points by which a few characters must be moved up or down to be a script."""
_LONGEST_SHIFTED_SCRIPT = 6


@dataclass(slots=True)
class _Field:
    code: str = ""
    has_result: bool = False


@dataclass(slots=True)
class Paragraph:
    lines: list[Line] = field(default_factory=list)
    """Parted by line breaks. Tabs are still in them, as TAB."""
    boxes: list[Element] = field(default_factory=list)
    """The text boxes anchored to it."""
    notes: list[tuple[str, str]] = field(default_factory=list)
    """The tag and the id of each footnote or endnote that it calls."""
    in_contents: bool = False


class ParagraphReader:
    """Reads paragraphs in order, since a field may run over several and captions count on."""

    def __init__(self, styles: Styles) -> None:
        self.styles = styles
        self.gaps: list[Gap] = []
        self._fields: deque[_Field] = deque(maxlen=MAX_NESTING)
        self._sequences: Counter[str] = Counter()
        self._place = Place()
        self._paragraph = Paragraph()
        self._pieces: list[Piece] = []
        self._maths: list[bool] = []
        """For each stretch of the line that prints something, whether it is an equation."""
        self._script = ""
        self._waiting = ""
        """Text of the runs so far with the same `_script`: Word cuts runs anywhere, even inside a number."""

    def read(self, elements: list[Element], place: Place) -> Paragraph:
        """Read what prints as one paragraph: several elements where the marks between them were deleted."""
        self._place = place
        self._paragraph = Paragraph()
        for element in elements:
            self._children(element)
        self._end_line()
        self._paragraph.in_contents |= any(_kind(opened) == "TOC" for opened in self._fields)
        return self._paragraph

    def _children(self, parent: Element) -> None:
        for child in unwrapped(parent):
            if child.tag == W + "r":
                self._run(child)
            elif child.tag == M + "oMath":
                self._equation(child)
            elif child.tag == M + "oMathPara":
                for equation in unwrapped(child):
                    if equation.tag == M + "oMath":
                        self._end_line()
                        self._equation(equation)
            elif child.tag == W + "fldSimple":
                self._fields.append(_Field(child.get(W + "instr", "")))
                self._children(child)
                self._add(self._end_field(), "")

    def _run(self, run: Element) -> None:
        style = self.styles.of_run(run)
        string = self._characters(run, style)
        script = _SCRIPTS.get(style.alignment, "")
        follows_text = self._waiting and not self._waiting[-1].isspace()
        if not script and follows_text and len(string) <= _LONGEST_SHIFTED_SCRIPT and string != UNREADABLE:
            shifted = abs(style.raised) >= _LEAST_SCRIPT_SHIFT
            script = "" if not shifted else SUPERSCRIPT if style.raised > 0 else SUBSCRIPT
        self._add(string, script)

    def _characters(self, run: Element, style: RunFormat | None = None) -> str:
        style = style or self.styles.of_run(run)
        string = ""
        for child in unwrapped(run):
            tag = child.tag
            if tag == W + "fldChar":
                string += self._field_mark(child.get(W + "fldCharType"))
            elif tag == W + "instrText" and self._fields:
                self._fields[-1].code += child.text or ""
            elif style.hidden or style.struck_out:
                continue
            elif tag in _TEXTS:
                string += _in_font(child.text or "", style.font)
                if self._fields and child.text:
                    self._fields[-1].has_result = True
            elif tag == W + "sym":
                code = child.get(W + "char", "")
                known = re.fullmatch("[0-9A-Fa-f]{2,4}", code)
                string += _in_font(chr(int(code, 16)), child.get(W + "font", "")) if known else UNREADABLE
            elif tag in _OBJECTS:
                string += self._object(child)
            elif tag in _NOTES:
                self._paragraph.notes.append((tag.removesuffix("Reference"), child.get(W + "id", "")))
            else:
                string += _CHARACTERS.get(tag, "")
        return "" if style.hidden else string

    def _field_mark(self, mark: str | None) -> str:
        if mark == "begin":
            self._fields.append(_Field())
        return self._end_field() if mark == "end" else ""

    def _end_field(self) -> str:
        """What a field prints beyond its stored result, which is what Word shows and has been read as text."""
        if not self._fields:
            return ""
        ended = self._fields.pop()
        kind, words = _kind(ended), ended.code.split()
        if kind == "TOC":
            self._paragraph.in_contents = True
        elif kind == "SEQ" and len(words) > 1:
            self._sequences[words[1]] += "\\c" not in words
            return "" if ended.has_result or "\\h" in words else str(self._sequences[words[1]])
        elif kind == "EQ":
            self._report(gaps.EQUATION_FIELD)
            return UNREADABLE
        elif not ended.has_result and (symbol := _SYMBOL_FIELD.search(ended.code)):
            return _in_font(chr(int(symbol[1])), symbol[2])
        return ""

    def _object(self, element: Element) -> str:
        """Note a picture or object as unread, keep its text boxes, and return what stands for it in the line."""
        parts = _parts(element)
        self._paragraph.boxes += parts.get("txbxContent", [])
        programs = [part.get("ProgID") or part.get(W + "progId") or "" for part in parts.get("OLEObject", [])]
        programs += [part.get(W + "progId", "") for part in parts.get("objectEmbed", [])]
        if any(program.startswith(("Equation", "MathType")) for program in programs):
            self._report(gaps.EQUATION_OBJECT)
            return UNREADABLE
        if not programs and not any(name in parts for name in _PICTURES):
            return ""
        self._report(gaps.EMBEDDED_OBJECT if programs else gaps.PICTURE)
        floats = "anchor" in parts or any("absolute" in shape.get("style", "") for shape in parts.get("shape", []))
        return "" if floats else UNREADABLE

    def _report(self, reason: Words) -> None:
        self.gaps.append(Gap(self._place, reason))

    def _equation(self, element: Element) -> None:
        self._flush()
        omml = Omml(self._place, self._characters)
        for piece in omml.read(element):
            if piece == LINE_BREAK:
                self._end_line()
            else:
                extend(self._pieces, [piece])
                self._maths.append(True)
        if omml.too_deep:
            self._report(gaps.TOO_DEEP)

    def _add(self, string: str, script: str) -> None:
        for part in filter(None, re.split("([\t\n])", string)):
            if part == "\n":
                self._end_line()
            elif part == "\t":
                self._flush()
                self._pieces.append(TAB)
            else:
                if script != self._script:
                    self._flush()
                self._script = script
                self._waiting += part

    def _flush(self) -> None:
        string, self._waiting = plain_letters(self._waiting), ""
        if len(string) > MAX_LINE_LENGTH:
            self._report(gaps.TOO_LONG)
            string = UNREADABLE
        if string.strip():
            self._maths.append(False)
        if not self._script or not string.strip():
            add_typed(self._pieces, string, self._place)
            return
        script: list[Piece] = []
        add_typed(script, string, self._place)
        add_script(self._pieces, self._script, script)
        if string.endswith(" "):
            add_space(self._pieces)

    def _end_line(self) -> None:
        self._flush()
        if string_of(self._pieces).strip():
            starts_in_maths = bool(self._maths) and self._maths[0]
            self._paragraph.lines.append(Line(trimmed(self._pieces), starts_in_maths, all(self._maths)))
        self._pieces, self._maths = [], []


def _kind(opened: _Field) -> str:
    return next(iter(opened.code.split()), "").upper()


def _parts(element: Element) -> dict[str, list[Element]]:
    """What a drawing is made of, by name. What is inside its text boxes is read with them."""
    parts: dict[str, list[Element]] = {}
    for child in unwrapped(element):
        name = child.tag.rpartition("}")[2]
        parts.setdefault(name, []).append(child)
        if name != "txbxContent":
            for inner, found in _parts(child).items():
                parts.setdefault(inner, []).extend(found)
    return parts


def _in_font(string: str, font: str) -> str:
    """The characters that `string` shows in `font`: in Symbol, an "s" is a sigma."""
    if _SYMBOL_FONT.match(font):
        codes = (ord(char) | _SYMBOL_PAGE if " " < char <= "\xff" and char != "\xa0" else ord(char) for char in string)
        return "".join(plain(chr(code), font, False) or " " for code in codes)
    # Text pasted out of Symbol keeps its private codes under any font's name.
    return _PRIVATE.sub(lambda char: plain(char[0], "Symbol", False) or " ", string)
