"""What one cell of a table holds: a number, a unit, maths, or the words and symbol of a header."""

import re
from dataclasses import dataclass
from typing import Literal

from confere.parser.expressions import Expression, Number, Symbol, name_of
from confere.parser.facts import Fact
from confere.parser.grammar import parse_expression
from confere.parser.lexer import Lexer, Token
from confere.parser.numerals import match_numeral
from confere.parser.passages import Passage, Span
from confere.parser.runs import MATHS, lift_asides
from confere.parser.units import Unit
from confere.parser.vocabulary import Vocabulary

_BLANK = re.compile(r"[\s\-–—*→⇒=▪•]*")
_SIGN = re.compile(r"[<>≤≥]=?")
_PLAIN_NUMBER = re.compile(r"\s*([-−–+]?)\s?(\d[\d.,]*)(?:\*{1,3}|\^\{?\(?[a-z*]\)?\}?)?\s*")
_FOOTNOTE = re.compile(r"\s\^(?:\{[a-z, ]{1,7}\}|[a-z])\s*$")
_LAST_WORD = re.compile(r"(?<=[^\W\d_][\s,])\s*(?:em |in )?(\S{2,12})\s*$")
_LONGEST_HEADER = 150
_LONGEST_VERDICT = 25


@dataclass(slots=True)
class Content:
    kind: Literal["blank", "number", "unit", "maths", "text", "sign", "passed", "failed"]
    number: Number | None = None
    unit: Unit | None = None
    key: str = ""
    formula: Expression | None = None


@dataclass(slots=True, eq=False)
class Cell:
    passage: Passage
    content: Content
    fact: Fact | None = None

    @property
    def text(self) -> str:
        return self.passage.text.string.strip()

    @property
    def number(self) -> Number | None:
        """With its column's unit."""
        return self.fact.number if self.fact else self.content.number

    @property
    def span(self) -> Span:
        """The number, or else the whole text."""
        number = self.content.number
        return number.span if number and number.span else Span(self.passage, 0, len(self.passage.text.string))

    @property
    def is_blank(self) -> bool:
        return self.content.kind == "blank"

    @property
    def is_label(self) -> bool:
        return self.content.kind in ("text", "maths")


def read_cell(passage: Passage, lexer: Lexer, vocabulary: Vocabulary) -> Content:
    text = passage.text.string.strip()
    if _BLANK.fullmatch(text):
        return Content("blank")
    if number := _plain_number(passage, comma=lexer.comma):
        return Content("number", number)
    if _SIGN.fullmatch(text):
        return Content("sign")
    if text in ("II", "III", "IV"):
        return Content("text")
    notation = vocabulary.notation
    unit = notation.units.parse(text.strip("()[]"))
    if unit and (len(text) > 1 or text in "m%°"):
        return Content("unit", unit=unit)
    if len(text) > _LONGEST_HEADER:
        return Content("text")
    if len(text) < _LONGEST_VERDICT and not re.search(r"[\d?]", text):
        if notation.says("failed", passage.folded):
            return Content("failed")
        if len(text.rstrip("! ").split()) <= 2 and notation.says("passed", passage.folded):
            return Content("passed")
    return _read_tokens(passage, lexer, vocabulary)


def _plain_number(passage: Passage, *, comma: bool) -> Number | None:
    """Most cells are one bare number, which needs no grammar."""
    text = passage.text.string
    found = _PLAIN_NUMBER.fullmatch(text)
    read = match_numeral(text, found.start(2), comma=comma) if found else None
    if not found or not read or read[1] != found.end(2):
        return None
    value, step, other = read[0]
    sign = 1 if found[1] in ("", "+") else -1
    # A cell's 12.5 is no product of 12 and 5.
    grouped = other if other and len(found[2].rpartition(".")[2].rpartition(",")[2]) == 3 else None
    return Number(sign * value, step, None, Span(passage, found.start(1), read[1]), grouped and sign * grouped)


def _read_tokens(passage: Passage, lexer: Lexer, vocabulary: Vocabulary) -> Content:
    text, units = passage.text.string, vocabulary.notation.units
    tokens, asides = lift_asides(lexer.tokens(passage), text, units)
    bracketed = len(tokens) > 2 and tokens[-1].kind == "UNIT" and text[tokens[-1].start] in "(["
    if bracketed and any(token.kind in ("WORD", "SYMBOL") for token in tokens):
        tokens[-1].kind = "UNIT_HINT"  # In `p·L²/8 (kN·m)` it is the column's unit, and not the 8's.
    unit = next((token.value for token in tokens if token.kind == "UNIT_HINT" and isinstance(token.value, Unit)), None)
    end = footnote.start() if (footnote := _FOOTNOTE.search(text)) else len(text)
    if not unit and (last := _LAST_WORD.search(text)) and (unit := units.parse(last[1])):
        end = last.start()
    tokens = [token for token in tokens if token.kind != "UNIT_HINT" and token.start < end]
    while tokens and (tokens[-1].text in ("=", ":") or tokens[-1].kind == "STOP"):
        tokens.pop()
    if len(tokens) == 1 and tokens[0].kind == "WORD" and isinstance(word := tokens[0].value, Symbol):
        is_symbol = len(word.key) == 1 or vocabulary.spelled(word.key)
        tokens[0].kind = "SYMBOL" if is_symbol else "WORD"
    whole = _expression(tokens)
    if isinstance(whole, Number):
        return Content("number", whole, whole.unit)
    if whole and not (len(tokens) == 2 and all(token.kind == "SYMBOL" for token in tokens)):
        key = name_of(whole) or ""
        return Content("maths", None, unit, key, None if isinstance(whole, Symbol) else whole)
    signs = [index for index, token in enumerate(tokens) if token.text == "="]
    if len(signs) == 1 and signs[0] and isinstance(named := tokens[signs[0] - 1].value, Symbol):
        formula = _expression(tokens[signs[0] + 1 :])
        if formula and not isinstance(formula, Number):
            return Content("text", None, unit, named.key, formula)
    return Content("text", None, unit, "" if signs else _symbol_among_words(tokens, asides, vocabulary))


def _expression(tokens: list[Token]) -> Expression | None:
    return parse_expression(tokens) if tokens and all(token.kind in MATHS for token in tokens) else None


def _symbol_among_words(tokens: list[Token], asides: list[list[Token]], vocabulary: Vocabulary) -> str:
    """The d of `Altura útil d`, `Altura útil (d)` or `d: altura útil`."""
    joined = vocabulary.notation.key("".join(token.text for token in tokens))
    if len(tokens) <= 4 and vocabulary.spelled(joined):
        return joined
    if len(tokens) > 2 and tokens[-1].kind == "CLOSE" and tokens[-3].kind == "OPEN":
        if len(tokens) > 3 and tokens[-4].kind == "FUNCTION":
            return ""
        tokens = tokens[:-1]
    leading = tokens[:1] if len(tokens) > 1 and tokens[1].kind in ("COLON", "STOP") else []
    for token in (*tokens[-1:], *leading, *(aside[0] for aside in asides if len(aside) == 1)):
        if token.kind == "SYMBOL" and isinstance(token.value, Symbol) and vocabulary.spelled(token.value.key):
            return token.value.key
    return ""
