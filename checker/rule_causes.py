"""Solves a rule backwards: which class, element, coefficient or edition gives the value that was printed?"""

from collections.abc import Iterator
from typing import NamedTuple

from confere.checker.intervals import Impossible, Interval, evaluate, point
from confere.checker.origins import class_name
from confere.checker.precision import as_result, coherent, shift_between, value_of
from confere.checker.resolving import distinct
from confere.checker.results import Kind
from confere.checker.rule_inputs import Surroundings
from confere.checker.rule_methods import follows
from confere.checker.rule_values import Known, World, known_from
from confere.checker.wording import say
from confere.parser.expressions import Expression, Number, Symbol, numbers
from confere.parser.facts import Fact
from confere.parser.numerals import significand
from confere.parser.words import Words
from confere.rules.model import EDITION, Clause


class Cause(NamedTuple):
    words: Words
    kind: Kind | None = None
    leftover: bool = False
    """The value belongs to another class or element, which is a slip on whichever side it falls."""


def printed_values(fact: Fact) -> list[Interval]:
    """A short declared value such as 0,3 is a choice, and does not stand for 0,4."""
    number = fact.number
    halved = fact.how != "computed" and len(significand(number.value)) <= 2
    value = (
        Interval(number.value - number.step * 0.501, number.value + number.step * 0.501)
        if halved
        else as_result(number)
    )
    return [coherent(value, unit).magnitude() for unit in fact.units]


def gives(around: Surroundings, clause: Clause) -> bool:
    """Whether the clause can give the anchor's value."""
    printed = printed_values(around.anchor)
    for world, applies in around.worlds(clause):
        value = around.expected(clause, world) if applies else None
        if value and any(value.magnitude().meets(each) for each in printed):
            return True
    return False


def explain(around: Surroundings, clause: Clause, world: World, right: Interval) -> Cause | None:
    return next(_causes(around, clause, world, right), None)


def _causes(around: Surroundings, clause: Clause, world: World, right: Interval) -> Iterator[Cause]:
    case, anchor = around.case, around.anchor
    vocabulary = case.memorial.vocabulary
    basis = list(dict.fromkeys(fact for known in world.values() for fact in known.facts if fact is not anchor))
    rivals = case.rulebook.derivations(clause.target)

    def would_give(overrides: dict[str, list[Known]]) -> bool:
        supposed = around.supposing(overrides)
        return any(gives(supposed, each) for each in rivals if each.rule is clause.rule)

    for fact in basis:
        quantity = fact.quantity
        for listed in quantity.classes if quantity and quantity.class_prefix and fact.unit else ():
            assert quantity and fact.unit
            if would_give({quantity.name: [Known(point(listed))]}):
                actual = class_name(quantity, fact.number.value * fact.unit.factor)
                yield Cause(say("cause.other_class", wrong=class_name(quantity, listed), right=actual), "input", True)
    if coefficient := _wrong_coefficient(anchor, clause, right):
        yield Cause(
            say("cause.coefficient", printed=value_of(coefficient[0]), right=value_of(coefficient[1])), "formula"
        )
    for fact in basis:
        attribute = vocabulary.attributes.get(fact.attribute)
        for word in attribute.values if attribute else ():
            if attribute and word != fact.word and would_give({fact.attribute: [Known(word=word)]}):
                taken, meant = (attribute.titles.get(each, each) for each in (word, fact.word))
                yield Cause(say("cause.other_line", attribute=attribute.title, wrong=taken, right=meant), "table")
        others = [
            each for each in case.facts.named(fact.name)[:200] if each.span.scope.owner is not fact.span.scope.owner
        ]
        for other in distinct(others)[:12] if fact.quantity and fact.name in world else ():
            if would_give({fact.name: known_from(other)}):
                words = say(
                    "cause.other_input",
                    name=fact.subject,
                    value=value_of(other.number, other.unit),
                    element=other.span.scope.name,
                )
                yield Cause(words, "input", True)
    yield from _other_quantity(around, clause)
    for name in clause.inputs:
        quantity = vocabulary.quantities.get(name)
        if quantity and quantity.default and not quantity.unit.text and would_give({name: [Known(point(1))]}):
            yield Cause(say("cause.missing_factor", name=quantity.symbol, title=quantity.title), "formula")
    standard = case.rulebook.standards.get(clause.rule.standard)
    for year in reversed(standard.editions) if standard and EDITION in world else ():
        if would_give({EDITION: [Known(point(year))]}):
            yield Cause(say("cause.other_edition", standard=clause.rule.standard))


def _other_quantity(around: Surroundings, clause: Clause) -> Iterator[Cause]:
    """As when fctk,sup is worked out under the name of fctk,inf."""
    case, anchor = around.case, around.anchor
    assert anchor.quantity
    for quantity in case.memorial.vocabulary.quantities.values() if anchor.quantity.shared else ():
        if (
            quantity is anchor.quantity
            or not (quantity.shared and quantity.strict)
            or quantity.unit != anchor.quantity.unit
        ):
            continue
        twin = Fact(anchor.span, anchor.how, anchor.number, anchor.subject, "", quantity, anchor.units, anchor.equality)
        renamed = Surroundings(case, twin, _right_value(around, clause))
        if any(
            gives(renamed, each) and follows(case, twin, each, {}) for each in case.rulebook.derivations(quantity.name)
        ):
            namesakes = [fact for fact in case.facts.within(anchor.name, anchor.span.scope) if fact is not anchor]
            kind: Kind = (
                "label"
                if namesakes and anchor.how == "computed"
                else "formula"
                if anchor.how == "computed"
                else "input"
            )
            yield Cause(say("cause.other_quantity", name=quantity.symbol, title=quantity.title), kind, True)


def _right_value(around: Surroundings, clause: Clause) -> dict[str, list[Known]]:
    values = (around.expected(clause, world) for world, applies in around.worlds(clause) if applies)
    value = next(filter(None, values), None)
    return {clause.target: [Known(value.widened(0.002))]} if value else {}


def _wrong_coefficient(anchor: Fact, clause: Clause, right: Interval) -> tuple[Number, Number] | None:
    """A printed number that, replaced by one of the rule's, gives the right value."""
    equality = anchor.equality if anchor.how == "computed" else None
    working = equality.substitution.expression if equality and equality.substitution else None
    if not working:
        return None
    printed = numbers(working)[:30]
    shown = {significand(number.value) for number in printed}
    for coefficient in (each for each in numbers(clause.formula) if significand(each.value) not in shown):
        for number in printed:
            value = _with(working, number, coefficient.value)
            if value and shift_between(value.widened(0.004), right) is not None:
                return number, coefficient
    return None


def _with(working: Expression, replaced: Number, value: float) -> Interval | None:
    def leaf(node: Number | Symbol) -> Interval:
        return point(value if node is replaced else getattr(node, "value", 0))

    try:
        return evaluate(working, leaf)
    except Impossible:
        return None
