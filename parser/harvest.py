"""Turns statements, bars and running text into facts."""

import re
from collections.abc import Iterator
from dataclasses import replace

from confere.parser.alignment import align
from confere.parser.bars import Bars
from confere.parser.expressions import Expression, Number, Product, Symbol
from confere.parser.facts import Fact, How
from confere.parser.naming import Namer
from confere.parser.numerals import read_numeral
from confere.parser.passages import Passage, Span
from confere.parser.phrases import fold, mentions
from confere.parser.statements import Equality, Member, Statement
from confere.parser.units import LENGTH
from confere.parser.vocabulary import Vocabulary

_SIDE = r"(\d{1,3}(?:[.,]\d+)?)\s?(cm|mm|m)?"
_SECTION = re.compile(rf"(?<![\w.,·*×/])(?<![x×] ){_SIDE}\s?[x×]\s?{_SIDE}(?![\w,]|\.\d|\s?[x×=/*·^])")
_HEDGE_REACH = 28


class Harvester:
    def __init__(self, vocabulary: Vocabulary, *, comma: bool) -> None:
        self.namer = Namer(vocabulary)
        self._vocabulary = vocabulary
        self._notation = vocabulary.notation
        self._comma = comma

    def from_statement(self, statement: Statement, previous: Fact | None) -> Iterator[Fact]:
        """`previous` is the value stated just before, which `→ adotado 6 cm` replaces."""
        for side in statement.sides:
            yield from self._sides(side)
            if not side.results or (len(statement.sides) > 1 and len(side.members) == 1):
                continue
            if side is statement.sides[0] and self._is_condition(side):
                continue
            facts = list(self._from_equality(statement, side))
            if statement.adopted and not side.name and not facts[0].quantity and previous:
                facts = [self._in_place_of(facts[0], previous)]
            yield from (fact for fact in facts if fact.quantity or fact.how != "prose")
            yield from self._used(side)

    def _sides(self, side: Equality) -> Iterator[Fact]:
        """Each value of `A x B = 220 x 195 cm`."""
        if len(side.members) != 2:
            return
        names, values = (_crossed(member) for member in side.members)
        last = values[-1] if values else None
        if len(names) != len(values) or not (isinstance(last, Number) and last.unit and last.unit.dimension == LENGTH):
            return
        for name, value in zip(names, values, strict=True):
            if isinstance(name, Symbol) and isinstance(value, Number) and name.span and value.span:
                number = replace(value, unit=value.unit or last.unit)
                yield self.namer.name(Fact(value.span, "declared", number, name.span.string, name.key))

    def _is_condition(self, side: Equality) -> bool:
        """`para z = 10 m` sets a value, but `se fck = 50 MPa` supposes one."""
        words = fold(side.label).split()
        return (
            bool(words) and words[-1].isalpha() and not side.working and self._notation.says("supposition", words[-1])
        )

    def _from_equality(self, statement: Statement, side: Equality) -> Iterator[Fact]:
        number = side.results[0]
        if not number.unit and side.unit:
            number = replace(number, unit=side.unit)
        how: How = "computed" if side.working else "adopted" if statement.adopted else "declared"
        if statement.loose and not statement.adopted:
            how = "prose"
        assert number.span
        names = [(member.name or "", member.span.string) for member in side.names] or [("", side.label)]
        for index, (key, subject) in enumerate(names):
            label = side.label if index == 0 else ""
            fact = self.namer.name(Fact(number.span, how, number, subject, key, equality=side), label)
            if key and not fact.quantity and not fact.misfit and how == "declared":
                self.namer.name(fact, self._description(number.span))
                fact.misfit = None
            yield fact

    @staticmethod
    def _description(span: Span) -> str:
        """The words in `ρs = 21 kN/m³ - peso específico do solo`."""
        found = re.match(r"\S{0,12}\s?\S{0,12}\s[-–(]\s?([^\d=()]{5,60})", span.passage.text.string[span.end :])
        return found[1] if found else ""

    @staticmethod
    def _in_place_of(fact: Fact, previous: Fact) -> Fact:
        unit, earlier = fact.number.unit, previous.number.unit
        near = fact.span.passage.order - previous.span.passage.order <= 1
        if not near or previous.how != "computed" or (unit and earlier and unit.dimension != earlier.dimension):
            return fact
        units = (unit,) if unit else previous.units
        return replace(fact, key=previous.key, subject=previous.subject, quantity=previous.quantity, units=units)

    def _used(self, side: Equality) -> Iterator[Fact]:
        formula, substitution = side.formula, side.substitution
        if not (formula and formula.expression and substitution and substitution.expression):
            return
        keys = {symbol.key for symbol in formula.symbols}
        for symbol, taken, formula_exponent, taken_exponent in align(
            formula.expression, substitution.expression
        ).bindings:
            if isinstance(taken, Number) and taken.span and symbol.span and formula_exponent == taken_exponent:
                fact = self.namer.name(Fact(taken.span, "used", taken, symbol.span.string, symbol.key, equality=side))
                if fact.quantity and not self._is_taken(fact, keys):
                    yield fact

    def _is_taken(self, used: Fact, keys: set[str]) -> bool:
        """Beside A, the a of `(A − a)/3` is not the footing's side."""
        capital = used.key.capitalize()
        rivals = self.namer.by_symbol(capital, used.span.passage) if capital != used.key and capital in keys else []
        return used.quantity in rivals[:1]

    def from_bars(self, bars: Bars) -> Iterator[Fact]:
        if bars.constructive:
            return
        diameter, spacing, area = ("phi_t", "s_w", "Asw_ef") if bars.legs else ("phi", "s", "As_ef")
        values = [
            (diameter, bars.diameter, "mm", bars.diameter_span),
            (spacing, bars.spacing, "cm", bars.spacing_span),
            (area, bars.area, "cm2", bars.span),
            (area, bars.area_per_metre, "cm2/m", bars.span),
            ("bar_area", bars.bar_area, "cm2", bars.span),
            ("bar_count", bars.count, "", bars.span),
        ]
        for name, value, unit_text, span in values:
            quantity = self._vocabulary.quantities[name]
            unit = self._notation.units.parse(unit_text) or quantity.unit
            if value and span:
                number = Number(round(value / unit.factor, 3), 0.01 if "2" in unit_text else 0, unit, span)
                yield Fact(span, "bars", number, bars.span.string, quantity=quantity, units=(unit,))

    def from_prose(self, passage: Passage) -> Iterator[Fact]:
        """Attributes, values written into a name such as C30, and sections such as 20x50."""
        taken: dict[str, list[range]] = {}
        found_values = sorted(self._vocabulary.attribute_values.find(passage.folded), key=lambda f: -len(f[0][0]))
        for found, (attribute, value, spelling) in found_values:
            inside_longer = any(
                found.start() in each and found.end() - 1 in each for each in taken.get(attribute.name, ())
            )
            if not inside_longer and (not spelling.near or mentions(spelling.near, passage.context)):
                taken.setdefault(attribute.name, []).append(range(*found.span()))
                span = Span(passage, *found.span())
                yield Fact(span, "declared", Number(0), span.string, attribute=attribute.name, word=value)
        if not any(map(str.isdigit, passage.folded)):
            return
        yield from self._written(passage)
        yield from self._sections(passage)

    def _written(self, passage: Passage) -> Iterator[Fact]:
        stated: set[tuple[str, int]] = set()
        for found, (quantity, spelling) in self._vocabulary.written.find(passage.folded):
            if not found.lastindex or (spelling.near and not mentions(spelling.near, passage.context)):
                continue
            span = Span(passage, *found.span(found.lastindex))
            if (quantity.name, span.start) in stated:
                continue
            value, step, _ = read_numeral(span.string, comma=self._comma)
            unit = spelling.unit or quantity.unit
            around = passage.folded[max(found.start() - _HEDGE_REACH, 0) : found.start()].rpartition(". ")[2]
            listed = not quantity.classes or any(
                abs(value * unit.factor / each - 1) < 1e-6 for each in quantity.classes
            )
            if listed and quantity.plausible(value * unit.factor) and not self._notation.says("hedge", around):
                stated.add((quantity.name, span.start))
                subject = passage.text.string[found.start() : found.end()]
                yield Fact(span, "declared", Number(value, step, unit, span), subject, "", quantity, (unit,))

    def _sections(self, passage: Passage) -> Iterator[Fact]:
        for found in _SECTION.finditer(passage.folded):
            named = self._notation.says("section", f"{passage.setting} {passage.folded[: found.start()][-40:]}")
            titled = passage.kind == "heading" and self._has_section(passage.scope.element_type)
            if not (titled or (named and "=" not in passage.folded[found.end() :][:3])):
                continue
            unit = self._notation.units.parse(found[4] or found[2] or "")
            sides = []
            for group in (1, 3):
                span = Span(passage, *found.span(group))
                value, step, _ = read_numeral(span.string, comma=self._comma)
                sides.append(Number(value, step, unit or self._notation.units.parse("cm" if value > 5 else "m"), span))
            # A slab's strip is given either way round.
            kinds = self._vocabulary.kinds_of(passage.scope.owner.element_type)
            if sides[1].coherent in self._notation.numbers["strip_width"] and not {"beam", "column"} & set(kinds):
                sides.reverse()
            for name, number in zip(("bw", "h"), sides, strict=True):
                assert number.span
                fact = Fact(number.span, "prose", number, passage.text.string[found.start() : found.end()].strip())
                if self.namer.fit(fact, self._vocabulary.quantities[name]):
                    yield fact

    def _has_section(self, element_type: str) -> bool:
        return bool({"beam", "column"} & set(self._vocabulary.kinds_of(element_type)))


def _crossed(member: Member) -> list[Expression]:
    """The sides of `a x b`."""
    product = member.expression
    if not isinstance(product, Product) or set("·*/") & set(member.span.string):
        return []
    return [factor for _, factor in product.factors]
