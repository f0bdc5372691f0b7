"""Ways to spoil one calculation of a clean memorial, always by more than rounding could explain."""

import random
import re
from collections.abc import Iterator
from typing import NamedTuple

from calculator import LONE_NUMBER, Calculation, Number, calculations, decimal_mark

KINDS = ("result", "operand", "input", "unit")

_LEAST_CHANGE = 0.02
_FACTORS = (0.1, 0.5, 0.8, 0.9, 0.95, 1.05, 1.1, 1.25, 1.5, 10)
_WRONG_UNITS = {
    "m": "cm", "cm": "m", "mm": "cm", "MPa": "kPa", "kPa": "MPa", "kN": "kgf", "kNm": "kN", "kgf": "tf", "tf": "kgf",
}  # fmt: skip
_UNIT = re.compile(r"(?:\s|\$|\\,|\\text\{|\\mathrm\{)*([A-Za-z]+)")
_MARKUP = re.compile(r"</?sub>|_\{([^{}]*)\}|_")
_SYMBOL = r"[^\W\d]\w*(?:,[^\W\d]\w*)*"


class Alteration(NamedTuple):
    """`line` counts from 1; `numbers` are the original ones that no longer hold, which later lines may repeat."""

    kind: str
    line: int
    text: str
    numbers: tuple[str, ...]


def alterations(memorial: str, chance: random.Random) -> Iterator[Alteration]:
    """Up to one of each kind for every calculation that holds."""
    mark = decimal_mark(memorial)
    given: dict[str, str] = {}
    for position, line in enumerate(memorial.split("\n"), 1):
        found = [c for c in calculations(line, mark) if abs(c.value() - c.result.value) <= c.result.last_place]
        for calculation in found:
            result = calculation.result
            for kind, edits in _number_edits(line, calculation, given, chance):
                numbers = (result.text, *(old.text for old in edits))
                yield Alteration(kind, position, _edited(line, edits), numbers)
            if (unit := _UNIT.match(line, result.end)) and unit[1] in _WRONG_UNITS:
                text = line[: unit.start(1)] + _WRONG_UNITS[unit[1]] + line[unit.end(1) :]
                yield Alteration("unit", position, text, (result.text,))
        given |= _values_given(line, found)


def _number_edits(
    line: str, calculation: Calculation, given: dict[str, str], chance: random.Random
) -> Iterator[tuple[str, dict[Number, Number]]]:
    result = calculation.result
    slack = _slack(calculation, set(given.values()))
    wrong = _slip(result, chance)
    if abs(wrong.value - calculation.value()) > slack:
        yield "result", {result: wrong}

    # A result restated in other units would give an altered input away, so those lines keep their inputs.
    restated = re.search(r"=|\bou\b", line[result.end :])
    formula = re.findall(_SYMBOL, _unmarked(calculation.lead.partition("=")[2]))
    named = {given[symbol] for symbol in formula if symbol in given and not restated}
    inputs = [operand for operand in calculation.operands if operand.text in named]
    for kind, operands in (("operand", calculation.operands), ("input", inputs)):
        if not operands:
            continue
        operand = chance.choice(operands)
        wrong = _slip(operand, chance)
        try:
            value = calculation.value({operand: wrong.value})
        except (ValueError, ArithmeticError):
            continue
        if (
            value > 0
            and abs(value - result.value) > slack
            and abs(wrong.value - operand.value) > 1.5 * wrong.last_place
        ):
            yield kind, {operand: wrong} | ({result: result.printed_alike(value)} if kind == "input" else {})


def _slack(calculation: Calculation, known: set[str]) -> float:
    """How far rounding or truncating the result, and each operand that may itself be a result, could move it."""
    value = calculation.value()
    rounded = [o for o in calculation.operands if o.text in known or len(re.sub(r"\D", "", o.text).lstrip("0")) > 2]
    spread = sum(abs(calculation.value({o: o.value + o.last_place}) - value) for o in rounded)
    return max(spread + 2 * calculation.result.last_place, _LEAST_CHANGE * abs(value))


def _slip(number: Number, chance: random.Random) -> Number:
    """A misplaced comma, a nearby value or two digits swapped; never zero."""
    options = [number.printed_alike(number.value * factor) for factor in _FACTORS]
    for pair in re.finditer(r"(?=([1-9])([1-9]))", number.text):
        swapped = number.text[: pair.start()] + pair[2] + pair[1] + number.text[pair.start() + 2 :]
        options.append(number._replace(text=swapped))
    return chance.choice([option for option in options if option.value] or [number])


def _edited(line: str, edits: dict[Number, Number]) -> str:
    for old in sorted(edits, key=lambda number: -number.start):
        line = line[: old.start] + edits[old].text + line[old.end :]
    return line


def _values_given(line: str, found: list[Calculation]) -> dict[str, str]:
    """The printed value that the line declares or computes for each symbol."""
    if not found:
        return dict(re.findall(rf"({_SYMBOL}) = ({LONE_NUMBER})", _unmarked(line)))
    symbol = re.search(rf"(?:^|[\s$\\])({_SYMBOL})\s*$", _unmarked(found[0].lead.partition("=")[0]))
    return {symbol[1]: found[0].result.text} if symbol else {}


def _unmarked(text: str) -> str:
    return _MARKUP.sub(lambda markup: markup[1] or "", text)
