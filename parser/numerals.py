"""Printed numbers: their value, their precision, and the other way to read those that have two."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from confere.parser.limits import MAX_MAGNITUDE

_SCIENTIFIC = r"(?:[eE][-+−]?\d{1,3}(?![\w,]))?"
_NUMERAL = re.compile(
    r"(?:[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?(?!\d)"
    r"|[1-9]\d{0,2}(?:,\d{3})+\.\d+(?![\d,])(?=\s|$|[^\W\d]|[)}])"
    r"|[1-9]\d{0,2}(?:,\d{3}){2,}(?!\d)"
    r"|[1-9]\d{0,2}(?:[ \u2009\u202f]\d{3})+(?:[.,]\d+)?(?!\d)"
    r"|\d+,\d+|\d+\.\d+(?!\d|,\d)|\d+)" + _SCIENTIFIC
)
_AFTER_PRODUCT_DOT = re.compile(r"\d+(?:,\d+)?")
_GROUPED = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_DECIMAL_COMMA = re.compile(r"(?<![\d.,])(?:0,\d+|\d+,\d{1,2})(?![\d,])")
_DECIMAL_POINT = re.compile(r"(?<=[=(\s*/|])(?<![\d.,])(?:0\.\d+|\d+\.\d{1,2})(?![\d.])")
_MOST_DIGITS = 40


class Numeral(NamedTuple):
    value: float
    step: float
    """One unit in the last printed place."""
    other: float | None = None
    """The value if the mark was meant the other way: 1.234 as a decimal, or 20.50 as a product."""


def uses_decimal_comma(strings: Iterable[str]) -> bool:
    commas = points = 0
    for string in strings:
        commas += len(_DECIMAL_COMMA.findall(string))
        points += len(_DECIMAL_POINT.findall(string))
    # Section numbers and bar sizes bring points into any document, so a few commas outweigh them.
    return commas * 3 >= points


def match_numeral(text: str, start: int, *, comma: bool, after_dot: bool = False) -> tuple[Numeral, int] | None:
    """The number that begins at `start`, and where it ends. After a product dot, further dots are products too."""
    found = (_AFTER_PRODUCT_DOT if after_dot and comma else _NUMERAL).match(text, start)
    if not found or len(found[0]) > _MOST_DIGITS:
        return None
    numeral = read_numeral(found[0], comma=comma)
    return (numeral, found.end()) if numeral.value < MAX_MAGNITUDE and numeral.step > 1 / MAX_MAGNITUDE else None


@lru_cache(maxsize=50_000)
def read_numeral(printed: str, *, comma: bool) -> Numeral:
    mantissa, _, exponent = "".join(printed.split()).lower().replace("−", "-").partition("e")
    scale = float(f"1e{exponent or 0}")
    if _GROUPED.fullmatch(mantissa) and ("." in mantissa or not comma):
        grouped = float(mantissa[:-4] + mantissa[-3:]) * scale
        if comma == ("." in mantissa) and not exponent:
            return Numeral(grouped, scale, grouped / 1000)
        return Numeral(grouped / 1000, scale / 1000, grouped)
    marks = re.findall("[.,]", mantissa)
    if not marks or (len(marks) > 1 and len(set(marks)) == 1):
        return Numeral(float(re.sub("[.,]", "", mantissa)) * scale, scale)
    units, _, decimals = mantissa.rpartition(marks[-1])
    units = re.sub("[.,]", "", units)
    product = float(units) * float(decimals) if comma and marks == ["."] and decimals[0] != "0" else 0
    return Numeral(float(f"{units}.{decimals}") * scale, scale / 10 ** len(decimals), product or None)


@lru_cache(maxsize=50_000)
def significand(value: float) -> str:
    """The digits that remain whatever the unit: `29` for 2,90 and for 2900."""
    return f"{abs(value):.8e}"[:10].replace(".", "").rstrip("0")


def is_power_of_ten(value: float) -> bool:
    return significand(value) == "1"
