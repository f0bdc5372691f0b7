"""A clause that a value fails, and the words that show the reviewer how it was worked out."""

from dataclasses import dataclass

from confere.checker.intervals import Interval
from confere.checker.precision import like, value_of
from confere.checker.results import Value
from confere.checker.rule_inputs import Surroundings
from confere.checker.rule_values import Known, World
from confere.checker.wording import Part, joined, pointer_to, say, show
from confere.parser.expressions import Expression, Number, Symbol
from confere.parser.facts import Fact
from confere.parser.passages import Span
from confere.parser.words import Words
from confere.rules.model import EDITION, Clause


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


def recomputation(around: Surroundings, failure: Failure, result: Value) -> Words | None:
    quantities, formula = around.case.memorial.vocabulary.quantities, failure.clause.formula
    if isinstance(formula, Number | Symbol):
        return None

    def leaf(node: Number | Symbol) -> Part:
        value = around.value(Symbol(node.key), failure.world) if isinstance(node, Symbol) else None
        if isinstance(node, Number) or not value:
            return value_of(node) if isinstance(node, Number) else node.key
        known = failure.world.get(node.key, Known())
        direct = known.facts[0] if len(known.facts) == 1 and known.facts[0].name == node.key else None
        if direct and direct.unit and not node.unit:
            return value_of(direct.number, direct.unit)
        unit = node.unit or (quantities[node.key].unit if node.key in quantities else None)
        middle = value.middle if known.printed is None else known.printed
        return like(middle / (unit.factor if unit else 1), Number(0, 1), None if node.unit else unit)

    return joined((in_symbols(around, formula), show(formula, leaf), result), " = ")
