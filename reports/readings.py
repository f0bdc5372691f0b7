"""A document's lines as words and numbers, found by their element and by what they speak of."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from confere.checker.results import Line, Mark, Report
from confere.parser.numerals import read_numeral
from confere.parser.phrases import fold
from confere.reports.notation import readable

_TOKEN = re.compile(r"(?P<number>\d{1,3}(?:\.\d{3})+(?:,\d+)?(?!\d)|\d{1,30}(?:[.,]\d{1,30})?)|\S")
_WORD = re.compile(r"[^\W\d_⁰¹²³⁴⁵⁶⁷⁸⁹](?:[^\W_⁰¹²³⁴⁵⁶⁷⁸⁹]|[,.'](?=[^\W\d_])|')*")
_GLUED_TO_ITS_NUMBER = re.compile(r"(?:[CØøφϕx]|CA)\d")
_ENDS_A_CLAUSE = re.compile(r";|→|⇒|(?<!\s)\.(?=\s+[^\d(]|\s*$)")
_TAG = re.compile(r"\b(?:[a-z]{1,4} ?)?\d+[a-z]?\b")
_NAMING_SIGNS = (frozenset("=≈≅"), frozenset(":"), frozenset("<>≤≥"))
_OPERATORS = frozenset("+-−–·*×x/^.÷⋅∙²³")


class Token(NamedTuple):
    text: str
    start: int
    end: int
    is_number: bool

    @property
    def shape(self) -> str:
        return "#" if self.is_number else self.text


def key(text: str) -> str:
    """A symbol or a name, however its scripts and commas were set."""
    return re.sub(r"[\W_]+", "", fold(text))


def digest(text: str) -> str:
    return hashlib.sha256("".join(text.split()).encode("utf-8", "replace")).hexdigest()[:5]


def digits_of(number: str) -> str:
    """What remains of a printed number in any unit."""
    return "".join(filter(str.isdecimal, number)).strip("0")


def unnumbered(element: str) -> str:
    """An element's path without section numbers, which change between revisions."""
    return " › ".join(map(_squeezed, re.sub(r"(?:^|(?<=› ))\d+(?:\.\d+)*\.?\s+", "", element).split(" › ")))


def _squeezed(name: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", fold(readable(name))))


def parent(element: str) -> str:
    return element.rpartition(" › ")[0]


def tag(element: str) -> str:
    """The first name with a number, such as `v5`, in the last part of an unnumbered path."""
    found = _TAG.search(element.rpartition(" › ")[2])
    return found[0].replace(" ", "") if found else ""


def _words(element: str) -> frozenset[str]:
    return frozenset(word for word in element.rpartition(" › ")[2].split() if len(word) > 2)


class Wording:
    """A readable passage, cut into tokens."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens: list[Token] = []
        at = 0
        while found := _TOKEN.search(text, at):
            word = None if _GLUED_TO_ITS_NUMBER.match(text, found.start()) else _WORD.match(text, found.start())
            start, at = (word or found).span()
            self.tokens.append(Token(text[start:at], start, at, bool(found["number"])))
        self.is_row = " | " in text

    @cached_property
    def clauses(self) -> list[list[Token]]:
        """The statements that share the line. A table's row is one."""
        clauses: list[list[Token]] = [[]]
        depth = 0
        for token in self.tokens:
            depth = max(depth + (token.text == "(") - (token.text == ")"), 0)
            if not self.is_row and not depth and _ENDS_A_CLAUSE.match(self.text, token.start):
                clauses.append([])
            else:
                clauses[-1].append(token)
        return [clause for clause in clauses if clause] or [[]]

    def clause_at(self, offset: int) -> list[Token]:
        return next((each for each in self.clauses if each and each[-1].end > offset), self.clauses[-1])

    def head(self, clause: list[Token]) -> str:
        """What a clause is about: the word before its `=`, or the first cell of a row."""
        if self.is_row:
            return key(self.text.partition(" | ")[0])
        signs = (index for signs in _NAMING_SIGNS for index, each in enumerate(clause) if each.text in signs)
        words = [each.text for each in clause[: next(signs, 0)] if each.text[0].isalpha()]
        return key(words[-1]) if words else ""


def results_of(clause: list[Token]) -> list[Token]:
    """The numbers that stand alone after an `=`."""
    return [
        number
        for sign, number, following in zip(clause, clause[1:], [*clause[2:], None], strict=False)
        if number.is_number and (sign.text in _NAMING_SIGNS[0] or sign.text == ":")
        if following is None or not continues(following)
    ]


def continues(following: Token) -> bool:
    """Whether the number before this token is an operand."""
    return following.is_number or following.text in _OPERATORS


class Reading:
    """One line of the document."""

    def __init__(self, line: Line, element: str, order: int, *, comma: bool) -> None:
        self.line = line
        self.order = order
        self.element = element
        self.wording = Wording(readable(line.text))
        self._comma = comma

    @cached_property
    def digest(self) -> str:
        return digest(self.wording.text)

    @cached_property
    def heads(self) -> set[str]:
        """Its clauses' heads, and the name of a result whose chain began on a line above."""
        heads = {self.wording.head(clause) for clause in self.wording.clauses}
        text = self.line.text
        stated = (mark for mark in self.line.marks if mark.subject and text[: mark.start].rstrip().endswith("="))
        heads |= {key(mark.subject) for mark in stated if text[mark.end :].lstrip()[:1] not in _OPERATORS}
        return heads - {""}

    @cached_property
    def identity(self) -> str:
        """The same while the line speaks of the same things, whatever its numbers."""
        words = (key(each.text) for each in self.wording.tokens if not each.is_number)
        return digest("|".join(sorted(self.heads)) or "".join(words))

    @cached_property
    def tags(self) -> set[str]:
        """The members that it may name."""
        words = _squeezed(self.wording.text).split()
        return {*words, *map("".join, pairwise(words))}

    @cached_property
    def upheld(self) -> set[str]:
        return {check for mark in self.line.marks for check in mark.upheld}

    def marks(self, token: Token) -> list[Mark]:
        return self._marks.get(token, [])

    @cached_property
    def _marks(self) -> dict[Token, list[Mark]]:
        """A mark counts in the linear notation, so its number is found by its digits and their turn in the line."""
        shown: dict[str, list[Token]] = defaultdict(list)
        for token in self.wording.tokens:
            if token.is_number:
                shown[token.text].append(token)
        found: dict[Token, list[Mark]] = defaultdict(list)
        # Scripts leave the numbers when they are made readable; blanked, they keep the offsets.
        bare = re.sub(r"[_^]\{[^{}]*\}", lambda script: "_" * len(script[0]), self.line.text)
        for token in Wording(bare).tokens:
            if token.is_number and shown[token.text]:
                same = shown[token.text].pop(0)
                found[same] = [mark for mark in self.line.marks if mark.start < token.end and token.start < mark.end]
        return found

    def values(self, token: Token) -> tuple[float, float]:
        """The number, and one unit of its last place."""
        numeral = read_numeral(token.text, comma=self._comma)
        return numeral.value, numeral.step


class Readings:
    """An element's lines are cut up only when they are asked for."""

    def __init__(self, report: Report) -> None:
        self._transcript = report.transcript
        self._indexes: dict[str | None, dict[str, list[Reading]]] = {}

    @cached_property
    def _lines(self) -> dict[str, list[Line]]:
        lines = defaultdict(list)
        names = {element: unnumbered(element) for element in {line.element for line in self._transcript.lines}}
        for line in self._transcript.lines:
            lines[names[line.element]].append(line)
        return lines

    def __contains__(self, element: str) -> bool:
        return element in self._lines

    def headed(self, element: str | None, heads: Iterable[str]) -> list[Reading]:
        """None stands for the whole document."""
        index = self._index(element)
        return list(dict.fromkeys(each for head in heads for each in index.get(f"={head}", ())))

    def showing(self, element: str | None, token: str) -> list[Reading]:
        return self._index(element).get(token, [])

    def numbers(self, element: str | None, digits: str) -> Iterator[tuple[Reading, Token]]:
        """A table's row may hold other elements' cells, which bear no mark in this element's line."""
        for reading in self.showing(element, f"#{digits}"):
            for token in reading.wording.tokens:
                if (
                    token.is_number
                    and digits_of(token.text) == digits
                    and (reading.marks(token) or not reading.wording.is_row)
                ):
                    yield reading, token

    def within(self, element: str) -> list[Reading]:
        return self.showing(element, "")

    def parts_of(self, element: str) -> list[str]:
        return self._parts.get(element, [])

    def namesakes(self, element: str) -> list[str]:
        """The other elements that could be this one under another name: with its tag, or else most of its words."""
        own, words = tag(element), _words(element)
        found = dict.fromkeys(
            other for word in ([own] if own else sorted(words)) for other in self._by_word.get(word, ())
        )
        return [
            other
            for other in found
            if other != element and tag(other) == own
            if own or 2 * len(words & _words(other)) > min(len(words), len(_words(other)))
        ]

    @cached_property
    def _parts(self) -> dict[str, list[str]]:
        parts = defaultdict(list)
        for element in self._lines:
            parts[parent(element)].append(element)
        return {element: inside for element, inside in parts.items() if element}

    @cached_property
    def _by_word(self) -> dict[str, list[str]]:
        elements = defaultdict(list)
        for element in self._lines:
            for word in [tag(element)] if tag(element) else _words(element):
                elements[word].append(element)
        return elements

    def _index(self, element: str | None) -> dict[str, list[Reading]]:
        if element not in self._indexes:
            if element is None:
                readings = [each for name in self._lines for each in self.within(name)]
            else:
                lines = enumerate(self._lines.get(element, ()))
                readings = [
                    Reading(line, element, order, comma=self._transcript.decimal_comma) for order, line in lines
                ]
            index = self._indexes[element] = defaultdict(list)
            for reading in readings:
                tokens = {token.text for token in reading.wording.tokens}
                tokens |= {f"#{digits_of(token.text)}" for token in reading.wording.tokens if token.is_number}
                for name in ("", *tokens, *(f"={head}" for head in reading.heads)):
                    index[name].append(reading)
        return self._indexes[element]
