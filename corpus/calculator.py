"""Finds and redoes the plain calculations of a memorial. It shares no code with confere, which it is used to judge."""

import math
import re
from collections import deque
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

NUMBER = r"\d+(?:(?:[.,]|\{,\})\d+)*"
LONE_NUMBER = rf"(?>{NUMBER})(?![\^²³]|\s*(?:[-−–+*/×·∙%]|[x.] \d|\\cdot|\\times|\\%))"
"""A number that no operator follows."""

_EQUALS = re.compile(r"(?<![<>=])=(?![>=])")
_TOKEN = re.compile(rf"{NUMBER}|⁻?[⁰¹²³⁴]|\\[a-z]+|\\.|[a-z]+|\S")
_RESULT = re.compile(rf"\s*({LONE_NUMBER})")
_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴", "-01234")
_TIMES = {"·", "∙", "×", "x", "*", ".", "\\cdot", "\\times"}
_MINUS = {"-", "−", "–"}
_ROOTS = {"√", "raiz", "sqrt", "\\sqrt"}
_BRACKETS = {"(": ")", "[": "]", "{": "}"}


class Number(NamedTuple):
    """A number as printed, and where it starts in its line."""

    text: str
    start: int
    decimal_mark: str

    @property
    def _plain(self) -> str:
        text = self.text.replace("{,}", ",")
        return text.replace(".", "").replace(",", ".") if self.decimal_mark == "," else text.replace(",", "")

    @property
    def value(self) -> float:
        return float(self._plain)

    @property
    def decimals(self) -> int:
        return len(self._plain.partition(".")[2])

    @property
    def last_place(self) -> float:
        return 10.0**-self.decimals

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    def printed_alike(self, value: float) -> "Number":
        """Another value in the same place, with the same decimals and separators."""
        grouped = self.decimal_mark == "," and "." in self.text
        whole, _, fraction = f"{value:,.{self.decimals}f}".partition(".")
        mark = "{,}" if "{" in self.text else self.decimal_mark
        return self._replace(text=whole.replace(",", "." if grouped else "") + (mark + fraction if fraction else ""))


class Calculation(NamedTuple):
    """`lead = tokens = result` within one line; `operands` leaves the exponents out."""

    lead: str
    tokens: list[str | Number]
    operands: list[Number]
    result: Number

    def value(self, replaced: Mapping[Number, float] | None = None) -> float:
        return _Evaluation(self.tokens, replaced or {}).whole()


def decimal_mark(text: str) -> str:
    return "," if len(re.findall(r"\d(?:,|\{,\})\d", text)) >= len(re.findall(r"\d\.\d", text)) else "."


def calculations(line: str, mark: str) -> Iterator[Calculation]:
    """Those made of numbers, the four operations, powers and roots; any other is passed over."""
    for before, after in pairwise(_EQUALS.finditer(line)):
        result = _RESULT.match(line, after.end())
        tokens: list[str | Number] = [
            Number(token[0], token.start(), mark) if token[0][0] in "0123456789" else token[0]
            for token in _TOKEN.finditer(line, before.end(), after.start())
            if token[0] not in ("\\left", "\\right")
        ]
        evaluation = _Evaluation(tokens, {})
        try:
            evaluation.whole()
        except (ValueError, ArithmeticError):
            continue
        if result and len(evaluation.operands) > 1:
            yield Calculation(
                line[: before.start()], tokens, evaluation.operands, Number(result[1], result.start(1), mark)
            )


class _Evaluation:
    """Recursive descent over the tokens; raises ValueError on anything but plain arithmetic."""

    def __init__(self, tokens: list[str | Number], replaced: Mapping[Number, float]) -> None:
        self._tokens = deque([*tokens, ""])
        self._replaced = replaced
        self.operands: list[Number] = []

    def whole(self) -> float:
        return self._sum_until("")

    def _sum_until(self, closer: str) -> float:
        value = self._product()
        while self._tokens[0] == "+" or self._tokens[0] in _MINUS:
            value += self._product() if self._tokens.popleft() == "+" else -self._product()
        if self._tokens.popleft() != closer:
            raise ValueError("not plain arithmetic")
        return value

    def _product(self) -> float:
        value = self._power()
        while self._tokens[0] == "/" or self._tokens[0] in _TIMES:
            value = value / self._power() if self._tokens.popleft() == "/" else value * self._power()
        return value

    def _power(self) -> float:
        value = self._atom()
        token = self._tokens[0]
        if token in ("%", "\\%"):
            self._tokens.popleft()
            return value / 100
        if token == "^":
            self._tokens.popleft()
            outside = len(self.operands)
            exponent = self._atom()
            del self.operands[outside:]
            return math.pow(value, exponent)
        if isinstance(token, str) and token != (plain := token.translate(_SUPERSCRIPTS)):
            self._tokens.popleft()
            return math.pow(value, int(plain))
        return value

    def _atom(self) -> float:
        token = self._tokens.popleft()
        if isinstance(token, Number):
            self.operands.append(token)
            return self._replaced.get(token, token.value)
        if token in _BRACKETS:
            return self._sum_until(_BRACKETS[token])
        if token in _MINUS:
            return -self._power()
        if token in _ROOTS:
            return math.sqrt(self._atom())
        if token == "\\frac":
            return self._atom() / self._atom()
        if token in ("π", "pi", "\\pi"):
            return math.pi
        raise ValueError("not plain arithmetic")
