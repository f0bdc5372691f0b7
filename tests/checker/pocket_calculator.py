"""Types in what the reviewer reads, as a calculator in degree mode would take it. It shares no code with confere."""

import math
import re
from collections import deque
from typing import NamedTuple

# Factor to kN, m and s, then the powers of force and of length.
UNITS = {
    "N": (1e-3, 1, 0), "daN": (1e-2, 1, 0), "kN": (1, 1, 0), "MN": (1e3, 1, 0), "kgf": (1e-2, 1, 0),
    "kg": (1e-2, 1, 0), "tf": (10, 1, 0), "mm": (1e-3, 0, 1), "cm": (1e-2, 0, 1), "dm": (0.1, 0, 1), "m": (1, 0, 1),
    "km": (1e3, 0, 1), "Pa": (1e-3, 1, -2), "kPa": (1, 1, -2), "MPa": (1e3, 1, -2), "GPa": (1e6, 1, -2),
    "litros": (1e-3, 0, 3), "s": (1, 0, 0), "Hz": (1, 0, 0), "dias": (86400, 0, 0), "meses": (2592000, 0, 0),
    "anos": (31104000, 0, 0), "°C": (1, 0, 0),
}  # fmt: skip
KEYS = {"%": 0.01, "‰": 0.001, "°": 1, "rad": 180 / math.pi}
FUNCTIONS = {
    "sin sen": lambda angle: math.sin(math.radians(angle)),
    "cos": lambda angle: math.cos(math.radians(angle)),
    "tan tg": lambda angle: math.tan(math.radians(angle)),
    "cot cotg": lambda angle: 1 / math.tan(math.radians(angle)),
    "asin arcsen": lambda value: math.degrees(math.asin(value)),
    "acos arccos": lambda value: math.degrees(math.acos(value)),
    "atan arctg": lambda value: math.degrees(math.atan(value)),
    "ln": math.log, "log": math.log10, "exp": math.exp, "abs": abs, "min": min, "max": max,
    "floor": math.floor, "ceil": math.ceil, "round": lambda value: math.floor(value + 0.5),
}  # fmt: skip
FUNCTIONS = {name: function for names, function in FUNCTIONS.items() for name in names.split()}

_LOWERED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻−×*[]", "0123456789+--··()")
_ATOM = rf"(?:{'|'.join(sorted(UNITS, key=len, reverse=True))})(?![a-zA-Z])⁻?[¹²³⁴⁵⁶]?"
_UNIT = rf"(?:(?<= )1/|/)?{_ATOM}(?:[·/]{_ATOM})*"
_NUMBER = r"\d+(?:\.\d+)?(?:e[-+]\d+)?"
_TOKEN = re.compile(rf"(?P<unit>{_UNIT})|{_NUMBER}|[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+|[a-z]+|\S")
_AMOUNT = re.compile(rf"(-?{_NUMBER}) ?({_UNIT}|{'|'.join(KEYS)})?")


class Amount(NamedTuple):
    """A number as it is shown, with its unit."""

    value: float
    half_a_digit: float
    unit: str

    def shows(self, value):
        return abs(value - self.value) <= self.half_a_digit * (1 + 1e-6) + 1e-11 * abs(value)


def amount(text, mark):
    found = _AMOUNT.fullmatch(_with_points(text, mark).strip())
    return found and Amount(float(found[1]), 0.5 * 10 ** -len(found[1].partition(".")[2]), found[2] or "")


def size(unit):
    """Its factor, and its powers of force and of length."""
    factor, force, length = KEYS.get(unit, 1), 0, 0
    for over, name, raised in re.findall(r"(/?)([a-zA-Z°]+)([⁻¹²³⁴⁵⁶]*)", "" if unit in KEYS else unit):
        power = int(raised.translate(_LOWERED) or 1) * (-1 if over else 1)
        factor, force, length = (
            factor * UNITS[name][0] ** power,
            force + UNITS[name][1] * power,
            length + UNITS[name][2] * power,
        )
    return factor, force, length


def typed(text, mark, *, with_units=False):
    """Units are passed over, or else converted to kN and m. Raises ValueError on what cannot be typed."""
    keys = deque()
    for token in _TOKEN.finditer(_with_points(text, mark)):
        if token["unit"]:
            keys.append(float(size(token[0])[0]) if with_units else 1.0)
        elif token[0][0] in "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻":
            keys += ["^", "(", *re.findall(r"\d+|.", token[0].translate(_LOWERED)), ")"]
        else:
            keys.append(KEYS[token[0]] * 1.0 if token[0] in KEYS else token[0].translate(_LOWERED))
    keys.append("=")
    try:
        value = _sum(keys)
    except (ArithmeticError, IndexError, TypeError) as problem:
        raise ValueError(text) from problem
    if list(keys) != ["="]:
        raise ValueError(text)
    return value


def has_units(text):
    return any(token["unit"] for token in _TOKEN.finditer(text))


def has_symbols(text):
    words = (token[0] for token in _TOKEN.finditer(text) if token[0].isalpha() and not token["unit"])
    return any(word not in (*FUNCTIONS, *KEYS, "π") for word in words)


def _with_points(text, mark):
    if re.search(r"\d\.\d" if mark == "," else r"\d,\d", text):
        return "?"  # The other language's decimal mark.
    return text.replace(mark, ".")


def _sum(keys):
    value = 0 if keys[0] == "-" else _product(keys)
    while keys[0] in ("+", "-"):
        value += _product(keys) if keys.popleft() == "+" else -_product(keys)
    return value


def _product(keys):
    value = _power(keys)
    while keys[0] in ("·", "/"):
        value = value * _power(keys) if keys.popleft() == "·" else value / _power(keys)
    return value


def _power(keys):
    value = _atom(keys)
    if keys[0] == "^":
        keys.popleft()
        value = math.pow(value, _atom(keys))
    return value * keys.popleft() if isinstance(keys[0], float) else value


def _atom(keys):
    key = keys.popleft()
    if key == "-":
        return -_power(keys)
    if key == "√":
        return math.sqrt(_atom(keys))
    if key == "π":
        return math.pi
    if key != "(" and key not in FUNCTIONS:
        return float(key if isinstance(key, str) and key[0].isdigit() else "no number")
    if key != "(" and keys.popleft() != "(":
        raise ValueError(key)
    arguments = [_sum(keys)]
    while (closer := keys.popleft()) == ";":
        arguments.append(_sum(keys))
    if closer != ")":
        raise ValueError(key)
    return FUNCTIONS.get(key, float)(*arguments)
