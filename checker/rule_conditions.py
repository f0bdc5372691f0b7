"""Decides a rule's conditions. Each is true, false, or None where something that it needs is unknown."""

from typing import Protocol

from confere.checker.case import Case
from confere.checker.intervals import Interval
from confere.checker.rule_values import Known, World
from confere.parser.expressions import Expression, Symbol
from confere.parser.facts import Fact
from confere.parser.phrases import mentions
from confere.rules.model import (
    ELEMENT,
    Comparison,
    Condition,
    Extreme,
    Given,
    Joined,
    Mentions,
    Nearness,
    Not,
    OneOf,
    Worked,
)


class Setting(Protocol):
    """What a condition may ask about the place of one fact."""

    case: Case
    anchor: Fact

    def options(self, name: str) -> list[Known]: ...
    def has(self, name: str, nearness: Nearness) -> bool: ...
    def is_worked(self) -> bool: ...
    def value(self, expression: Expression, world: World) -> Interval | None: ...


def holds(condition: Condition, world: World, setting: Setting) -> bool | None:
    match condition:
        case Joined():
            return _joined(condition, world, setting)
        case Not(inner):
            result = holds(inner, world, setting)
            return None if result is None else not result
        case Given(name, nearness):
            return setting.has(name, nearness)
        case Worked():
            return setting.is_worked()
        case Extreme(largest):
            return _is_extreme(setting.case, setting.anchor, 1 if largest else -1)
        case Mentions(phrases, headings):
            passage = setting.anchor.span.passage
            return mentions(phrases, passage.context if headings else f"{passage.setting} | {passage.folded}")
        case OneOf():
            return _one_of(condition, world, setting)
        case Comparison(left, sign, right):
            if not world and isinstance(left, Symbol):
                return None
            one = setting.value(left, world)
            other = one and setting.value(right, world)
            return None if one is None or other is None else _compares(one, sign, other)


def _joined(condition: Joined, world: World, setting: Setting) -> bool | None:
    unknown = False
    for part in condition.parts:
        result = holds(part, world, setting)
        if result is (not condition.every):
            return result
        unknown = unknown or result is None
    return None if unknown else condition.every


def _one_of(condition: OneOf, world: World, setting: Setting) -> bool | None:
    name, wanted = condition.attribute, set(condition.values)
    if name != ELEMENT:
        return world[name].word in wanted if name in world else None
    kinds_of = setting.case.memorial.vocabulary.kinds_of
    types = [world[name]] if name in world else setting.options(name)
    matches = {bool(wanted.intersection(kinds_of(each.word))) for each in types}
    return matches.pop() if len(matches) == 1 else None


def _is_extreme(case: Case, fact: Fact, direction: int) -> bool:
    def size(each: Fact) -> float:
        return direction * abs(each.number.value) * max((unit.factor for unit in each.units), default=0)

    stated = case.facts.within(fact.name, fact.span.scope.owner)
    return fact.how != "used" and all(size(each) <= size(fact) for each in stated if each.name == fact.name)


def _compares(one: Interval, sign: str, other: Interval) -> bool:
    if one.meets(other):
        return sign in "=≤≥"
    return sign in ("<≤" if one.middle < other.middle else ">≥")
