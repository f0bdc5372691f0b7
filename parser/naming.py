"""Tells which quantity a symbol or a label stands for, by its spelling, its unit, its size and its surroundings."""

import re
from dataclasses import replace

from confere.parser.expressions import Number
from confere.parser.facts import Fact
from confere.parser.passages import Passage
from confere.parser.phrases import fold, mentions
from confere.parser.units import ONE, PURE, Unit
from confere.parser.vocabulary import Quantity, Vocabulary

_STEM = re.compile(r"[^,\s]+(?=,)")
_FARTHEST_FROM_NUMBER = 45


class Namer:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary

    def by_symbol(self, key: str, passage: Passage) -> list[Quantity]:
        """Likeliest first: those that the line itself points to, then its headings, then the plain meanings."""
        ranked = []
        for quantity, spelling in self._vocabulary.spelled(key):
            if not spelling.near:
                ranked.append((2, quantity))
            elif mentions(spelling.near, passage.folded) or mentions(spelling.near, passage.setting):
                ranked.append((0, quantity))
            elif mentions(spelling.near, passage.scope.context):
                ranked.append((1, quantity))
        return [quantity for _, quantity in sorted(ranked, key=lambda entry: entry[0])]

    def by_label(self, label: str, passage: Passage) -> list[Quantity]:
        """The phrase that ends nearest the number wins, then the longest. A hedged label names nothing."""
        folded = fold(label)
        ranked = []
        for found, (quantity, spelling) in self._vocabulary.called.find(folded):
            rest = f"{folded[: found.start()]} {folded[found.end() :]}"
            if len(folded) - found.end() > _FARTHEST_FROM_NUMBER or self._vocabulary.notation.says("hedge", rest):
                continue
            is_factor = folded[: found.start()].rstrip().endswith(("*", "·", "×"))
            if not is_factor and (not spelling.near or mentions(spelling.near, passage.context)):
                ranked.append(((-found.end(), found.start(), not spelling.near), quantity))
        return [quantity for _, quantity in sorted(ranked, key=lambda entry: entry[0])]

    def name(self, fact: Fact, label: str = "") -> Fact:
        """Fill in the quantity and the units that a fact may be in."""
        passage = fact.span.passage
        spelled = self.by_symbol(fact.key, passage) if fact.key else []
        if not spelled and fact.how == "computed" and fact.number.unit and (stem := _STEM.match(fact.subject)):
            spelled = self.by_symbol(f"{self._vocabulary.notation.key(stem[0])}*", passage)
        called = self.by_label(label, passage) if label else []
        if fact.key:
            # A label cannot overrule a symbol that plainly means something else.
            called = [each for each in called if each in spelled or not any(other.strict for other in spelled)]
        # Words say more than a lone letter does.
        options = [each for each in called if each in spelled] + (
            called + spelled if len(fact.key) == 1 and fact.number.unit else spelled + called
        )
        fact.units = (fact.number.unit,) if fact.number.unit else ()
        for quantity in options:
            if self.fit(fact, quantity):
                return fact
        if options and fact.how not in ("prose", "used") and fact.number.value:
            fact.misfit = options[0]
        if fact.misfit and self._is_only_out_of_range(fact, fact.misfit):
            fact.quantity, fact.misfit = fact.misfit, None
        return fact

    def _is_only_out_of_range(self, fact: Fact, quantity: Quantity) -> bool:
        """A result of a strange size that no other unit explains is still that quantity, for the rules to judge."""
        number = fact.number
        if fact.how != "computed" or not (
            quantity.strict and quantity.shared and number.unit and quantity.accepts(number.unit)
        ):
            return False
        return not any(quantity.plausible(number.value * unit.factor) for unit in self.units_of(quantity))

    def fit(self, fact: Fact, quantity: Quantity) -> bool:
        """Make the fact one of this quantity, if it can be."""
        number = fact.number
        if number.unit and not quantity.accepts(number.unit):
            return False
        for reading in (number, *_other_reading(number)):
            choices = [number.unit] if number.unit else self.units_of(quantity)
            units = tuple(unit for unit in choices if quantity.plausible(reading.value * unit.factor))
            if units or not number.value:
                fact.quantity, fact.number, fact.units = quantity, reading, units or (choices[0],)
                return True
        return False

    def units_of(self, quantity: Quantity) -> list[Unit]:
        """Units that the quantity may be in when none is printed."""
        if quantity.unit.dimension == PURE:
            return [ONE] if quantity.unit.factor == 1 else [quantity.unit, ONE]
        usual = [unit for unit in self._vocabulary.notation.usual_units if quantity.accepts(unit)]
        return list({unit.factor: unit for unit in (*usual[::-1], quantity.unit)}.values())[::-1]


def _other_reading(number: Number) -> list[Number]:
    if not number.other or round(max(number.other / number.value, number.value / number.other)) != 1000:
        return []
    return [replace(number, value=number.other, step=number.step * number.other / number.value, other=number.value)]
