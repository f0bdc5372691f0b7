"""Word's equations (OMML, ECMA-376 part 1, 22.1) into the linear notation."""

import re
from collections.abc import Callable
from itertools import groupby

from confere.parser.document import UNREADABLE, Place
from confere.parser.limits import MAX_NESTING
from confere.parser.readers.docx_package import Element, M, W, is_on, setting, unwrapped
from confere.parser.readers.pieces import (
    LINE_BREAK,
    SUBSCRIPT,
    SUPERSCRIPT,
    Piece,
    accented,
    add_script,
    add_space,
    add_typed,
    extend,
    fraction,
    plain_letters,
    printed,
    radical,
    stacked,
    string_of,
    trim_end,
    trimmed,
)

_RUNS = (M + "r", W + "r")
_WIDE_SPACE = re.compile("[\u2001\u2003\t]")
# Word stores no spaces around a relation; it adds them as it draws.
_RELATION = re.compile(r"(-?[=<>]*[=>]|[<≈≅≤≥≠→⇒∴])")
_SIGNS = re.compile(r"([\n&#]| {2,})")
_BARS = {"\u0305": "\u0304", "¯": "\u0304", "‾": "\u0304"}
_SCRIPTED = ("sSub", "sSup", "sSubSup")


class Omml:
    """Reads the equations of one paragraph. `characters` gives what a run prints."""

    def __init__(self, place: Place, characters: Callable[[Element], str]) -> None:
        self.place = place
        self.characters = characters
        self.too_deep = False
        self._within: list[str] = []

    def read(self, parent: Element | None) -> list[Piece]:
        """The content of an equation, or of one argument of a structure."""
        pieces: list[Piece] = []
        children = unwrapped(() if parent is None else parent)
        for are_runs, elements in groupby(children, lambda child: child.tag in _RUNS):
            if are_runs:
                self._text(pieces, "".join(map(self.characters, elements)))
                continue
            for element in elements:
                if not element.tag.startswith(M) or element.tag.endswith("Pr"):
                    continue
                if len(self._within) >= MAX_NESTING:
                    self.too_deep = True
                    return [(UNREADABLE, self.place)]
                self._within.append(element.tag.removeprefix(M))
                self._structure(pieces, element, self._within[-1])
                self._within.pop()
        return pieces

    def _text(self, pieces: list[Piece], string: str) -> None:
        in_array = "eqArr" in self._within
        for part in _SIGNS.split(plain_letters(_WIDE_SPACE.sub("  ", string))):
            if part == "\n" and not self._within:
                pieces.append(LINE_BREAK)
            elif part.startswith("  ") or (part == "#" and in_array):  # "#" sends the equation's number to the margin
                trim_end(pieces)
                pieces.append(("  ", None))
            elif part == "&" and in_array:  # an alignment point
                continue
            else:
                self._spaced(pieces, part)

    def _spaced(self, pieces: list[Piece], string: str) -> None:
        in_script = any(name in _SCRIPTED for name in self._within)
        for index, part in enumerate([string] if in_script else _RELATION.split(string)):
            if index % 2 or (part.startswith(" ") and not string_of(pieces[-1:]).endswith("/")):
                add_space(pieces)
            add_typed(pieces, part.lstrip(" "), self.place)
            if index % 2:
                add_space(pieces)

    def _argument(self, element: Element, name: str) -> list[Piece]:
        return self.read(element.find(M + name))

    def _structure(self, pieces: list[Piece], element: Element, name: str) -> None:
        properties = element.find(f"{M}{name}Pr")
        if properties is not None and properties.find(f"{M}ctrlPr/{W}del") is not None:
            for argument in element.iterchildren(f"{M}*"):  # a tracked deletion: whatever is left stands bare
                extend(pieces, self.read(argument))
        elif name in _SCRIPTED:
            extend(pieces, self._argument(element, "e"))
            self._scripts(pieces, element, properties)
        elif name == "f":
            above, below = self._argument(element, "num"), self._argument(element, "den")
            no_bar = setting(properties, M + "type") == "noBar"
            pieces += stacked([above, below], chain=False) if no_bar else fraction(above, below)
        elif name == "d":
            pieces += self._delimited(element, properties)
        elif name == "rad":
            degree = [] if is_on(setting(properties, M + "degHide")) else self._argument(element, "deg")
            pieces += radical(self._argument(element, "e"), degree, self.place)
        elif name == "func":
            add_space(pieces)
            extend(pieces, self._argument(element, "fName"))
            add_space(pieces)
            extend(pieces, self._argument(element, "e"))
        elif name in ("eqArr", "m"):
            extend(pieces, self._rows(element))
        else:
            self._decorated(pieces, element, name, properties)

    def _decorated(self, pieces: list[Piece], element: Element, name: str, properties: Element | None) -> None:
        base = self._argument(element, "e")
        if name == "nary":
            pieces.append((_character(properties, "chr", "∫"), self.place))
            self._scripts(pieces, element, properties)
        elif name == "acc" and (mark := _character(properties, "chr", "\u0302")):
            base = accented(base, _BARS.get(mark, mark))
        elif name == "bar" and setting(properties, M + "pos") == "top":
            base = accented(base, "\u0304")
        elif name in ("limLow", "limUpp") and string_of(base).isalpha():  # on anything else it is a remark
            add_script(base, SUBSCRIPT if name == "limLow" else SUPERSCRIPT, self._argument(element, "lim"))
        elif name == "sPre":
            scripts: list[Piece] = []
            self._scripts(scripts, element, properties)
            base = [("{", None), *scripts, *base, ("}", None)]
        elif name == "phant" and setting(properties, M + "show") in ("0", "false", "off"):
            base = []
        elif name in ("oMath", "oMathPara"):
            base = self.read(element)
        elif element.find(M + "e") is None:
            base = [(UNREADABLE, self.place)]
        extend(pieces, base)

    def _scripts(self, pieces: list[Piece], element: Element, properties: Element | None) -> None:
        for name, opening in (("sub", SUBSCRIPT), ("sup", SUPERSCRIPT)):
            if not is_on(setting(properties, f"{M}{name}Hide")):
                add_script(pieces, opening, self._argument(element, name))

    def _delimited(self, element: Element, properties: Element | None) -> list[Piece]:
        opening, closing = _character(properties, "begChr", "("), _character(properties, "endChr", ")")
        inside: list[Piece] = []
        for index, argument in enumerate(element.iterchildren(M + "e")):
            if index and (separator := _character(properties, "sepChr", "|")):
                inside.append((separator, self.place))
            inside += self.read(argument)
        if not (opening and closing) and {setting(properties, M + end) for end in ("begChr", "endChr")} & {"{", "}"}:
            return inside  # a lone brace gathers cases
        return [piece for piece in ((opening, self.place), *trimmed(inside), (closing, self.place)) if piece[0]]

    def _rows(self, element: Element) -> list[Piece]:
        """An array of equations, or a matrix, which converters also use to line up equations."""
        rows = []
        for row in element.iterchildren(M + "e", M + "mr"):
            cells = [self.read(cell) for cell in row.iterchildren(M + "e")] if row.tag == M + "mr" else [self.read(row)]
            if any(_RELATION.search(string_of(cell)) for cell in cells):
                cells = [[piece for cell in cells for piece in (*trimmed(cell), (" ", None))]]
            rows += cells
        return stacked(rows, chain="d" not in self._within)


def _character(properties: Element | None, name: str, default: str) -> str:
    """A property left out has its default; one that is there without a value means no character."""
    character = setting(properties, M + name)
    return default if character is None else printed(plain_letters(character)).strip("〖〗")
