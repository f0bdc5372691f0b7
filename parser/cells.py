"""What one cell of a table holds: a number, a unit, maths, or the words and symbol of a header."""

import re
from dataclasses import dataclass
from typing import Literal

from confere.parser.expressions import Expression, Number, Symbol, name_of
from confere.parser.grammar import parse_expression
from confere.parser.lexer import Lexer, Token
from confere.parser.passages import Passage
from confere.parser.runs import MATHS, lift_asides
from confere.parser.units import Unit
from confere.parser.vocabulary import Vocabulary

_BLANK = re.compile(r"[\s\-–—*→⇒=▪•]*")


@dataclass(slots=True)
class Content:
    kind: Literal["blank", "number", "unit", "maths", "text"]
    number: Number | None = None
    unit: Unit | None = None
    key: str = ""
    formula: Expression | None = None


def read_cell(passage: Passage, lexer: Lexer, vocabulary: Vocabulary) -> Content:
    text = passage.text.string.strip()
    if _BLANK.fullmatch(text):
        return Content("blank")
    units = vocabulary.notation.units
    unit = units.parse(text.strip("()[]"))
    if unit and (len(text) > 1 or text in "m%°"):
        return Content("unit", unit=unit)
    if len(text) > 150:
        return Content("text")
    tokens, asides = lift_asides(lexer.tokens(passage), passage.text.string, units)
    hints = [token.value for token in tokens if token.kind == "UNIT_HINT"]
    unit = hints[0] if hints and isinstance(hints[0], Unit) else None
    tokens = [token for token in tokens if token.kind != "UNIT_HINT"]
    if len(tokens) == 1 and tokens[0].kind == "WORD" and vocabulary.spelled(vocabulary.notation.key(tokens[0].text)):
        tokens[0].kind = "SYMBOL"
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
    if len(tokens) <= 3 and vocabulary.spelled(joined):
        return joined
    if len(tokens) > 2 and tokens[-1].kind == "CLOSE" and tokens[-3].kind == "OPEN":
        tokens = tokens[:-1]
    leading = tokens[:1] if len(tokens) > 1 and tokens[1].kind in ("COLON", "STOP") else []
    for token in (*tokens[-1:], *leading, *(aside[0] for aside in asides if len(aside) == 1)):
        if token.kind == "SYMBOL" and isinstance(token.value, Symbol) and vocabulary.spelled(token.value.key):
            return token.value.key
    return ""
