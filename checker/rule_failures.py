"""A clause that a value fails, and the words that show the reviewer how it was worked out."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace

from confere.checker.intervals import Impossible, Interval
from confere.checker.precision import like, value_of
from confere.checker.recomputation import Recomputation, by_units, with_sign
from confere.checker.results import Value
from confere.checker.rule_inputs import Surroundings
from confere.checker.rule_values import Known, World, as_printed
from confere.checker.wording import Part, joined, pointer_to, say, show
from confere.parser.expressions import PI, Expression, Number, Symbol, rewritten
from confere.parser.facts import Fact
from confere.parser.passages import Span
from confere.parser.units import ONE
from confere.parser.words import Words
from confere.rules.model import EDITION, FACTOR, Clause


@dataclass(slots=True)
class Failure:
    clause: Clause
    world: World
    right: Interval
    left: Interval
    """The anchor, or for a `require` its whole left side."""

    @property
    def share(self) -> float:
        return self.left.gap(self.right) / (self.right.magnitude().high or 1)


def inputs_in_words(around: Surroundings, failure: Failure) -> Words:
    """As in ", com fck = 40 MPa e classe de agressividade IV"."""
    vocabulary = around.case.memorial.vocabulary
    parts: list[Part] = []
    for fact in _basis(failure, around.anchor)[:5]:
        if fact.attribute:
            attribute = vocabulary.attributes[fact.attribute]
            parts.append(joined((attribute.title, attribute.titles.get(fact.word, fact.word))))
        elif fact.quantity:
            parts.append(joined((fact.quantity.symbol or fact.quantity.title, "=", value_of(fact.number, fact.unit))))
    edition = around.case.editions.get(failure.clause.rule.standard) if EDITION in failure.world else None
    if edition and edition.basis != "latest":
        parts.append(say("word.edition", year=edition.year))
    return say("rule.with", inputs=joined(parts, "; ")) if parts else Words("", "")


def _basis(failure: Failure, anchor: Fact) -> list[Fact]:
    return list(dict.fromkeys(fact for known in failure.world.values() for fact in known.facts if fact is not anchor))


def related_places(failure: Failure, anchor: Fact) -> list[tuple[Span, Words]]:
    elsewhere = [fact for fact in _basis(failure, anchor) if fact.span.passage is not anchor.span.passage]
    return [pointer_to(fact) for fact in elsewhere[:3]]


def in_symbols(around: Surroundings, formula: Expression) -> Words:
    quantities = around.case.memorial.vocabulary.quantities

    def leaf(node: Number | Symbol) -> Part:
        if isinstance(node, Number):
            return value_of(node)
        quantity = quantities.get(node.key)
        return quantity.symbol or quantity.title if quantity else node.key.rpartition(".")[2]

    return show(formula, leaf)


def recomputed(around: Surroundings, failure: Failure, right: float, printed: Number) -> tuple[Value, Words | None]:
    """`right` is what the clause gives, in the unit of `printed`. Returns it as it is shown, and its working."""
    clause, world = failure.clause, as_printed(failure.world)
    if isinstance(clause.formula, Number | Symbol):
        return like(right, printed), None

    def operand(node: Expression) -> Number | None:
        named = isinstance(node, Symbol) and node.key != PI
        value = around.value(node, world) if named or getattr(node, "function", "") == FACTOR else None
        if value and isinstance(node, Symbol) and not node.unit:
            return _measured(around, node.key, value.middle, failure.world.get(node.key, Known()))
        return Number(value.middle, 1) if value else None

    numeric, redone = rewritten(clause.formula, operand), None
    comes_in = clause.left.unit if isinstance(clause.left, Symbol) else None
    with suppress(Impossible):
        if comes_in:
            numeric = redone.expression if (redone := by_units(around.case, numeric, Number(0))) else numeric
        redone = Recomputation(numeric, printed, comes_in) if comes_in else by_units(around.case, numeric, printed)
    if not redone:
        return like(right, printed), None
    formula = with_sign(clause.formula, redone.value, right)
    redone = replace(redone, expression=with_sign(redone.expression, redone.value, right))
    return redone.result, redone.equation(in_symbols(around, formula))


def _measured(around: Surroundings, name: str, coherent: float, known: Known) -> Number:
    """As the memorial prints it, or else in its quantity's unit. A value per metre is that of a one-metre strip."""
    quantity = around.case.memorial.vocabulary.quantities.get(name)
    table, _, column = name.partition(".")
    lookup = around.case.rulebook.tables.get(table) if column else None
    usual = lookup.units[lookup.columns.index(column)] if lookup else quantity.unit if quantity else ONE
    fact = known.facts[0] if len(known.facts) == 1 and known.facts[0].name == name else None
    for unit in fact.units if fact else ():
        if fact and unit.dimension == usual.dimension and math.isclose(abs(fact.number.value) * unit.factor, coherent):
            return Number(abs(fact.number.value), fact.number.step, unit if unit.text else None)
    return Number(coherent / usual.factor, 1, usual if usual.text else None)
