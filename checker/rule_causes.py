"""Solves a rule backwards: which class, element, coefficient or edition gives the value that was printed?"""

from collections.abc import Iterator
from typing import NamedTuple

from confere.checker.intervals import Impossible, Interval, evaluate, point
from confere.checker.origins import class_name
from confere.checker.precision import as_result, coherent, is_short, shift_between, value_of
from confere.checker.resolving import distinct
from confere.checker.results import Kind
from confere.checker.rule_inputs import Surroundings
from confere.checker.rule_methods import follows
from confere.checker.rule_values import Known, World, is_among, known_from
from confere.checker.wording import say
from confere.parser.expressions import Expression, Number, Power, Symbol, numbers, walk
from confere.parser.facts import Fact
from confere.parser.numerals import significand
from confere.parser.words import Words
from confere.rules.model import EDITION, Clause

_MOST_FACTS = 200
_MOST_OTHERS = 12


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


def gives(around: Surroundings, clause: Clause, *, exactly: bool = False) -> bool:
    """Whether the clause can give the anchor's value."""
    printed = printed_values(around.anchor)
    for world, applies in around.worlds(clause):
        value = around.expected(clause, world, exactly=exactly) if applies else None
        if value and any(value.magnitude().meets(each) for each in printed):
            return True
    return False


def explain(around: Surroundings, clause: Clause, world: World, right: Interval) -> Cause | None:
    return next(_causes(around, clause, world, right), None)


def _causes(around: Surroundings, clause: Clause, world: World, right: Interval) -> Iterator[Cause]:
    """Likeliest first."""
    anchor = around.anchor
    basis = list(dict.fromkeys(fact for known in world.values() for fact in known.facts if fact is not anchor))
    vocabulary, ancestry = around.case.memorial.vocabulary, around.case.rulebook.ancestry
    sources = sorted({source for name in clause.inputs for source in ancestry(name) if source in vocabulary.quantities})
    classes = [
        fact for name in sources if vocabulary.quantities[name].class_prefix for fact in around.stated(name)[0][:1]
    ]
    for fact in dict.fromkeys((*basis, *classes)):
        yield from _other_class(around, clause, fact)
    if coefficient := _wrong_coefficient(around, clause, right):
        printed, meant = map(value_of, coefficient)
        yield Cause(say("cause.coefficient", printed=printed, right=meant), "formula")
    for fact in basis:
        yield from _other_word(around, clause, fact)
        if fact.quantity and fact.name in world:
            yield from _other_element(around, clause, fact)
    yield from _other_quantity(around, clause)
    yield from _wrong_input(around, clause, world)
    yield from _missing_factor(around, clause)
    standard = around.case.rulebook.standards.get(clause.rule.standard)
    for year in reversed(standard.editions) if standard and EDITION in world else ():
        if _would_give(around, clause, EDITION, [Known(point(year))]):
            yield Cause(say("cause.other_edition", standard=clause.rule.standard))


def _would_give(around: Surroundings, clause: Clause, name: str, values: list[Known], afresh: str = "") -> bool:
    """With no tolerance, or one of the many values tried would fit by chance."""
    supposed = around.supposing({name: values}, afresh)
    rivals = around.case.rulebook.derivations(clause.target)
    return bool(values) and any(gives(supposed, each, exactly=True) for each in rivals if each.rule is clause.rule)


def _other_class(around: Surroundings, clause: Clause, fact: Fact) -> Iterator[Cause]:
    quantity = fact.quantity
    if not quantity or not quantity.class_prefix or not fact.unit:
        return
    actual = class_name(quantity, fact.number.value * fact.unit.factor)
    for listed in quantity.classes:
        supposed = [Known(point(listed))]
        # Where the numbers are shown, they tell which operand is wrong; a class could fit by chance.
        modes = ("",) if around.operands or is_short(around.anchor.number) else ("", quantity.name)
        if any(_would_give(around, clause, quantity.name, supposed, afresh) for afresh in modes):
            yield Cause(say("cause.other_class", wrong=class_name(quantity, listed), right=actual), "input", True)


def _other_word(around: Surroundings, clause: Clause, fact: Fact) -> Iterator[Cause]:
    attribute = around.case.memorial.vocabulary.attributes.get(fact.attribute)
    if not attribute:
        return
    for word in attribute.values:
        if word != fact.word and _would_give(around, clause, fact.attribute, [Known(word=word)]):
            taken, meant = (attribute.titles.get(each, each) for each in (word, fact.word))
            yield Cause(say("cause.other_line", attribute=attribute.title, wrong=taken, right=meant), "table")


def _other_element(around: Surroundings, clause: Clause, fact: Fact) -> Iterator[Cause]:
    """The other element's value must show among the numbers, or else give a result of three digits or more."""
    anchor = around.anchor
    working = _substitution(anchor)
    if not working and is_short(anchor.number):
        return
    others = [
        each
        for each in around.case.facts.named(fact.name)[:_MOST_FACTS]
        if (owner := each.span.scope.owner) is not fact.span.scope.owner and owner.element_type
        if owner.kind != "row" or owner.tags
    ]
    for other in distinct(others)[:_MOST_OTHERS]:
        values = [each for each in known_from(other) if not working or is_among(each, numbers(working))]
        if values and _would_give(around, clause, fact.name, values):
            value, element = value_of(other.number, other.unit), other.span.scope.name
            yield Cause(say("cause.other_input", name=fact.subject, value=value, element=element), "input", True)


def _wrong_input(around: Surroundings, clause: Clause, world: World) -> Iterator[Cause]:
    """As when h is taken for d, or fck for fcd."""
    quantities, printed = around.case.memorial.vocabulary.quantities, around.operands
    for name in clause.inputs:
        if not printed or name not in quantities or name not in world or is_among(world[name], printed):
            continue
        meant = quantities[name]
        for other in quantities.values():
            alike = other.unit == meant.unit and other.unit.text and other.symbol and other.name not in clause.inputs
            values = around.options(other.name) if alike and around.has(other.name, "stated") else []
            if _would_give(around, clause, name, [each for each in values if is_among(each, printed)]):
                yield Cause(say("cause.wrong_input", wrong=other.symbol, right=meant.symbol or meant.title), "input")


def _missing_factor(around: Surroundings, clause: Clause) -> Iterator[Cause]:
    for name in clause.inputs:
        quantity = around.case.memorial.vocabulary.quantities.get(name)
        is_factor = quantity and quantity.default and not quantity.unit.text
        if quantity and is_factor and _would_give(around, clause, name, [Known(point(1))]):
            yield Cause(say("cause.missing_factor", name=quantity.symbol, title=quantity.title), "formula")


def _substitution(anchor: Fact) -> Expression | None:
    equality = anchor.equality if anchor.how == "computed" else None
    return equality.substitution.expression if equality and equality.substitution else None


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


def _wrong_coefficient(around: Surroundings, clause: Clause, right: Interval) -> tuple[Number, Number] | None:
    """A printed number that, replaced by one of the rule's, gives the right value."""
    working = _substitution(around.anchor)
    if not working:
        return None
    printed = [number for number in numbers(working)[:30] if number not in around.case.sources]
    shown = {significand(number.value) for number in _bases(working)}
    for coefficient in _bases(clause.formula):
        for number in printed if significand(coefficient.value) not in shown and not coefficient.unit else ():
            value = _with(working, number, coefficient.value)
            if value and shift_between(value.widened(0.004), right) is not None:
                return number, coefficient
    return None


def _bases(formula: Expression) -> list[Number]:
    """Its numbers, less the whole exponents."""
    squares = {node.exponent for node in walk(formula) if isinstance(node, Power)}
    return [number for number in numbers(formula) if number not in squares]


def _with(working: Expression, replaced: Number, value: float) -> Interval | None:
    def leaf(node: Number | Symbol) -> Interval:
        return point(value if node is replaced else getattr(node, "value", 0))

    try:
        return evaluate(working, leaf)
    except Impossible:
        return None
