"""Reinforcement as it is called out: `3 φ 16`, `Ø10 c/12,5`, `estribos de 2 ramos φ 6,3 mm a cada 15 cm`."""

import math
import re
from dataclasses import dataclass

from confere.parser.passages import Passage, Span
from confere.parser.vocabulary import Notation

_NUMBER = r"\d{1,3}(?:[.,]\d{1,2})?"
_OTHER_BARS = re.compile(r"[;+]|\b(?:com|e|mais)\b")


@dataclass(frozen=True, slots=True, eq=False)
class Bars:
    span: Span
    diameter: float
    """In metres, like the spacing."""
    count: int | None
    spacing: float | None
    legs: int | None
    """Set for stirrups alone."""
    legs_stated: bool
    constructive: bool
    diameter_span: Span
    spacing_span: Span | None

    @property
    def bar_area(self) -> float:
        return math.pi * self.diameter**2 / 4

    @property
    def area(self) -> float | None:
        return self.count * self.bar_area if self.count and not self.legs else None

    @property
    def area_per_metre(self) -> float | None:
        return (self.legs or 1) * self.bar_area / self.spacing if self.spacing else None


class BarReader:
    def __init__(self, notation: Notation) -> None:
        self._notation = notation
        words = notation.bars
        self._legs = re.compile(words["legs"])
        self._hint = re.compile(f"{words['sign']}|{words['noun']}|{words['spacing']}")
        self._pattern = re.compile(
            rf"(?<![\w.,/])(?:(?:(?P<layers>\d)\s?[x×]\s?)?(?P<count>\d{{1,3}}|{words['counts']})\s?(?:n\d+\s?)?(?=\D))?"
            rf"(?P<noun>(?:{words['noun']})\s(?:(?:{words['linking']})\s)?)?(?P<sign>(?:{words['sign']})\s?(?P<equals>=\s?)?)?"
            rf"(?P<diameter>\d{{1,2}}(?:[.,]\d{{1,2}}|\^\{{?[35]\}}?)?)(?:\.0)?(?![\d°º]|[.,]\d)\s?(?P<mm>mm)?"
            rf"(?:[\s,]{{0,2}}(?:{words['spacing']})\s?(?P<spacing>{_NUMBER})(?:\s?(?P<unit>cm|mm|m)\b)?)?"
        )

    def read(self, passage: Passage) -> list[Bars]:
        if not self._hint.search(passage.folded):
            return []
        found = (self._bars(passage, match) for match in self._pattern.finditer(passage.folded))
        return [bars for bars in found if bars]

    def _count(self, printed: str) -> int:
        return int(self._notation.bars.get(printed, printed))

    def _bars(self, passage: Passage, match: re.Match[str]) -> Bars | None:
        if not (match["sign"] or (match["noun"] and match["mm"]) or (match["spacing"] and not match["count"])):
            return None
        if not (match["sign"] or match["noun"]) and "=" in match[0]:
            return None  # As in `n = 10, s = 15 cm`.
        if match["equals"] and not (match["spacing"] or (match["count"] and match["noun"])):
            return None  # `φ = 10 mm` and `25φ = 25·1,6` are equations.
        diameter = float(re.sub(r"\^\{?|,", ".", match["diameter"]).rstrip("}"))
        following = passage.folded[match.end() :]
        if diameter not in self._notation.numbers["bar_diameters"]:
            return None
        if not match["spacing"] and not match["mm"] and re.match(r"c?m\b|[/·*^]", following):
            return None
        spacing = float(match["spacing"].replace(",", ".")) if match["spacing"] else 0
        unit = self._notation.units.parse(match["unit"] or ("cm" if spacing >= 1 else "m"))
        clause = re.split(r"[;]|\.\s", passage.folded[: match.start()])[-1][-70:] + match[0]
        legs = self._legs.search(f"{clause} {following[:40]}")
        stirrup = bool(legs) or self._notation.says("stirrup", f"{passage.setting} {clause}")
        # The clips of `Estribos φ 5 c/ 15, com grampos` are other bars.
        remark = _OTHER_BARS.split(following[:30])[0]
        constructive = self._notation.says("constructive", f"{passage.setting} {clause} {remark}")
        leg_count = self._count(legs[1] or legs[2] if legs else "usual_legs")
        return Bars(
            Span(passage, match.start(), match.start() + len(match[0].rstrip())),
            diameter / 1000,
            self._count(match["count"]) * int(match["layers"] or 1) if match["count"] else None,
            spacing * unit.factor if spacing and unit else None,
            leg_count if stirrup and not constructive else None,
            bool(legs),
            constructive,
            Span(passage, *match.span("diameter")),
            Span(passage, *match.span("spacing")) if spacing else None,
        )
