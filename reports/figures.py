"""Compares a number in a line with the wrong and the right value of a spot, in whatever unit it is printed."""

from confere.checker.results import Value
from confere.parser.units import Unit, Units
from confere.reports.readings import Reading, Token
from confere.reports.spots import Spot, spells

_BOUNDED = ("limit", "verdict")
"""The kinds whose expected value is a limit."""
_ROUNDING = 0.005


class Figures:
    def __init__(self, units: Units) -> None:
        self._units = units

    def is_wrong(self, spot: Spot, reading: Reading, number: Token) -> bool:
        stated = spot.stated
        unit = self.unit(reading, number)
        if spot.kind == "unit" and stated and (unit.text if unit else None) != stated.unit:
            return False
        if stated and spells(number.text, stated.value) and (not unit or unit.text == stated.unit):
            return True
        return self.shows(reading, number, stated) and not self.shows(reading, number, spot.expected)

    def is_mended(self, spot: Spot, reading: Reading, number: Token) -> bool:
        return self.shows(reading, number, spot.expected) and not self.is_wrong(spot, reading, number)

    def is_right(self, spot: Spot, reading: Reading, number: Token) -> bool:
        if self.shows(reading, number, spot.expected):
            return True
        if spot.kind not in _BOUNDED or not (spot.stated and spot.expected):
            return False
        now = self._in_unit_of(spot.expected, reading, number)
        was = self._converted(abs(spot.stated.value), self._parsed(spot.stated), spot.expected)
        limit = abs(spot.expected.value)
        return now is not None and was is not None and (now[0] - limit) * (limit - was) > 0

    def shows(self, reading: Reading, number: Token, value: Value | None) -> bool:
        """To the digits of whichever has fewer."""
        now = self._in_unit_of(value, reading, number) if value else None
        if value is None or now is None:
            return False
        reach = max(now[1] / 2, 10.0**-value.decimals / 2, _ROUNDING * abs(value.value))
        return abs(now[0] - abs(value.value)) <= reach * 1.001

    def _in_unit_of(self, value: Value, reading: Reading, number: Token) -> tuple[float, float] | None:
        """The number and its last place; None if it measures something else."""
        factor = self._converted(1, self.unit(reading, number), value)
        size, step = reading.values(number)
        return None if factor is None else (size * factor, step * factor)

    def _converted(self, size: float, unit: Unit | None, value: Value) -> float | None:
        wanted = self._parsed(value)
        if not unit or not wanted:
            return size
        return size * unit.factor / wanted.factor if unit.dimension == wanted.dimension else None

    def _parsed(self, value: Value) -> Unit | None:
        return self._units.parse(value.unit) if value.unit else None

    def unit(self, reading: Reading, number: Token) -> Unit | None:
        if marked := next((mark.unit for mark in reading.marks(number) if mark.unit), None):
            return self._units.parse(marked)
        found = self._units.match(reading.wording.text[number.end :].lstrip())
        return found[0] if found else None

    def measures(self, reading: Reading, number: Token, value: Value | None) -> bool:
        """Whether both have a unit, and of the same kind."""
        unit, wanted = self.unit(reading, number), self._parsed(value) if value else None
        return unit is not None and wanted is not None and unit.dimension == wanted.dimension
