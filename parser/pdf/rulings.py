"""A page's strokes as level and upright rules, each in one piece, and the slanted rest."""

from typing import NamedTuple

from confere.parser.pdf.page import Stroke

_STRAIGHT = 0.35
_SAME_LINE = 0.6
_JOINT = 0.7


class Rule(NamedTuple):
    """A level rule at height `at` from `start` to `end`, or an upright one at `at` from the left."""

    at: float
    start: float
    end: float

    @property
    def length(self) -> float:
        return self.end - self.start


class Rulings(NamedTuple):
    level: list[Rule]
    upright: list[Rule]
    slanted: list[Stroke]


def read_rulings(strokes: list[Stroke]) -> Rulings:
    level, upright, slanted = [], [], []
    for stroke in strokes:
        x0, y0, x1, y1, _ = stroke
        if abs(y1 - y0) <= _STRAIGHT:
            level.append(Rule((y0 + y1) / 2, min(x0, x1), max(x0, x1)))
        elif abs(x1 - x0) <= _STRAIGHT:
            upright.append(Rule((x0 + x1) / 2, min(y0, y1), max(y0, y1)))
        else:
            slanted.append(stroke if x0 < x1 else Stroke(x1, y1, x0, y0, stroke.thickness))
    return Rulings(_joined(level), _joined(upright), slanted)


def _joined(rules: list[Rule]) -> list[Rule]:
    """Borders are drawn cell by cell, and some bars twice over."""
    lines: list[list[Rule]] = []
    for rule in sorted(rules):
        if lines and rule.at - lines[-1][0].at <= _SAME_LINE:
            lines[-1].append(rule)
        else:
            lines.append([rule])
    joined = []
    for line in lines:
        first, *rest = sorted(line, key=lambda rule: rule.start)
        at, start, end = first
        for rule in rest:
            if rule.start > end + _JOINT:
                joined.append(Rule(at, start, end))
                at, start, end = rule
            end = max(end, rule.end)
        joined.append(Rule(at, start, end))
    return [rule for rule in joined if rule.length > 1.5]
