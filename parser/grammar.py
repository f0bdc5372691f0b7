"""Turns a run of tokens into an expression, by the grammar in notation.lark."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

import lark

from confere.parser.expressions import Call, Expression, Measured, Number, Power, Product, Sum, Symbol
from confere.parser.lexer import Token
from confere.parser.limits import MAX_MAGNITUDE, MAX_NESTING

_SIGNS = {"PLUS": 1, "MINUS": -1, "PLUS_MINUS": 0}
_UNNAMED = {"POWER", "OPEN", "CLOSE", "SEPARATOR", "BAR_OPEN", "BAR_CLOSE"}
_DEEPENING = {"ROOT", "FUNCTION", "POWER", *_SIGNS}

Shape = tuple[Callable[[list[Any]], Any], tuple["int | Shape", ...]]
"""What builds a node, and its parts: tokens by their position, or other nodes."""


def parse_expression(tokens: Sequence[Token]) -> Expression | None:
    """None if the tokens are no formula. A bracket left open is closed at the end, as its author meant."""
    if len(tokens) == 1:
        return tokens[0].value if isinstance(tokens[0].value, Number | Symbol) else None
    kinds = tuple(token.kind for token in tokens)
    if "FUNCTION" in kinds:
        tokens = _with_whole_arguments(tokens)
        kinds = tuple(token.kind for token in tokens)
    shape = _shape(kinds)
    expression: Expression | None = shape and _build(shape, tokens)
    return expression


def _with_whole_arguments(tokens: Sequence[Token]) -> list[Token]:
    """`tg 2θ` is tg(2θ); `sen2(θ)` and `sen(θ)²` are both the square of the sine."""
    spelled = list(tokens)
    for at in reversed(range(len(tokens) - 2)):
        function, first, second = spelled[at : at + 3]
        if function.kind != "FUNCTION":
            continue
        if first.kind == "OPEN" and (end := _raised_after(spelled, at + 1)):
            spelled[at:end] = [first, *spelled[at:end], spelled[end - 1]]
        elif first.kind != "NUMBER" or second.gap:
            continue
        elif second.kind == "SYMBOL":
            spelled[at + 1 : at + 3] = [replace(first, kind="OPEN"), first, second, replace(second, kind="CLOSE")]
        elif second.kind == "OPEN" and first.text == "2" and not first.gap:
            spelled.insert(at + 1, replace(first, kind="POWER"))
    return spelled


def _raised_after(tokens: list[Token], start: int) -> int:
    """Where the exponent of the bracket that opens at `start` stands; 0 if it has none."""
    depth = 0
    for at in range(start, len(tokens) - 1):
        depth += (tokens[at].kind == "OPEN") - (tokens[at].kind == "CLOSE")
        if not depth:
            return at + 1 if tokens[at + 1].kind == "POWER" else 0
    return 0


@lru_cache(maxsize=20_000)
def _shape(kinds: tuple[str, ...]) -> Shape | None:
    """Memorials repeat a few hundred forms with other numbers, so each form is parsed once."""
    depth = deepest = run = 0
    for kind in kinds:
        depth += (kind == "OPEN") - (kind == "CLOSE")
        run = run + 1 if kind in _DEEPENING else 0
        deepest = max(deepest, depth + run)
    if not kinds or deepest > MAX_NESTING:
        return None
    terminals: Any = [*kinds, *["CLOSE"] * depth]
    try:
        return _compiled(_parser().parse(terminals))
    except (lark.LarkError, RecursionError):
        return None


def _compiled(tree: Any) -> Shape:
    children: Any = tuple(
        child.start_pos if isinstance(child, lark.Token) else _compiled(child) for child in tree.children
    )
    return getattr(_BUILDER, tree.data), children


def _build(shape: Shape, tokens: Sequence[Token]) -> Any:
    make, children = shape
    return make([tokens[child] if isinstance(child, int) else _build(child, tokens) for child in children])


class _Terminals(lark.lexer.Lexer):
    def __init__(self, _configuration: object) -> None:
        pass

    def lex(self, kinds: Any) -> Iterator[lark.Token]:  # type: ignore[override]
        for index, kind in enumerate(kinds):
            yield lark.Token(f"_{kind}" if kind in _UNNAMED else kind, "", index)


class _Builder:
    """A method for each form that the grammar names."""

    def leaf(self, parts: list[Any]) -> Any:
        return parts[0].value

    def sum(self, parts: list[Any]) -> Expression:
        signs = [1, *(_SIGNS[sign.kind] for sign in parts[1::2])]
        return Sum(tuple(zip(signs, parts[::2], strict=True)))

    def product(self, parts: list[Any]) -> Expression:
        factors: list[tuple[int, Expression]] = []
        power = 1
        for part in parts:
            if isinstance(part, Token):
                power = -1 if part.kind == "OVER" else 1
                continue
            if power == 1 and factors and (scientific := _scientific(factors[-1], part)):
                factors[-1] = (1, scientific)
            else:
                factors.append((power, part))
            power = 1
        return factors[0][1] if len(factors) == 1 else Product(tuple(factors))

    def signed(self, parts: list[Any]) -> Any:
        sign, operand = _SIGNS[parts[0].kind], parts[1]
        if sign == -1 and isinstance(operand, Number):
            return replace(operand, value=-operand.value, other=operand.other and -operand.other)
        return operand if sign == 1 or isinstance(operand, Number) else Sum(((sign, operand),))

    def measured(self, parts: list[Any]) -> Expression:
        operand, unit = parts[0], parts[1].value
        if isinstance(operand, Number) and not operand.unit:
            return Number(operand.value, operand.step, unit, operand.span, operand.other)
        return Measured(operand, unit)

    def power(self, parts: list[Any]) -> Expression:
        base, exponent = parts
        if isinstance(base, Number) and base.value == 10 and not base.unit and _is_whole(exponent):
            span = base.span and exponent.span and base.span._replace(end=_past_brace(exponent))
            return Number(10.0**exponent.value, 0, None, span)
        return Power(base, exponent)

    def root(self, parts: list[Any]) -> Expression:
        return Call("sqrt", (parts[1],))

    def call(self, parts: list[Any]) -> Expression:
        return Call(parts[0].value, tuple(parts[1:]))

    def call_raised(self, parts: list[Any]) -> Expression:
        function, exponent, argument = parts[0].value, parts[1], parts[2]
        if isinstance(exponent, Number) and exponent.value == -1 and function in ("sin", "cos", "tan"):
            return Call(f"a{function}", (argument,))
        return Power(Call(function, (argument,)), exponent)

    def magnitude(self, parts: list[Any]) -> Expression:
        return Call("abs", (parts[0],))


_BUILDER = _Builder()


def _is_whole(exponent: Expression) -> bool:
    return isinstance(exponent, Number) and exponent.value % 1 == 0 and abs(exponent.value) < math.log10(MAX_MAGNITUDE)


def _past_brace(exponent: Number) -> int:
    assert exponent.span
    string, end = exponent.span.passage.text.string, exponent.span.end
    return end + (string[end : end + 1] == "}")


def _scientific(previous: tuple[int, Expression], ten: Expression) -> Number | None:
    """6,67·10^{-4} is one number, with the precision of its mantissa."""
    power, mantissa = previous
    if power != 1 or not (isinstance(mantissa, Number) and isinstance(ten, Number)):
        return None
    if ten.step or mantissa.unit or not mantissa.step or not (mantissa.span and ten.span):
        return None
    value, step, other = mantissa.value, mantissa.step, mantissa.other
    if other and abs(other) < 10 <= abs(value):
        value, step, other = other, step / 1000, value
    span = mantissa.span._replace(end=ten.span.end)
    return Number(value * ten.value, step * ten.value, ten.unit, span, other and other * ten.value)


@cache
def _parser() -> lark.Lark:
    grammar = files("confere.parser").joinpath("notation.lark").read_text(encoding="utf-8")
    return lark.Lark(grammar, parser="lalr", lexer=_Terminals)
