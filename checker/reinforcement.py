"""Compares the bars called out in the text with the area stated for them, and with the area required above them."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from confere.checker.bar_areas import (
    compare_stated,
    is_area,
    is_demand,
    is_provided,
    provided_for,
    report_short,
    shortfall,
)
from confere.checker.callouts import Callout, gather_callouts
from confere.checker.case import Case
from confere.checker.intervals import point
from confere.checker.precision import as_result, coherent
from confere.checker.table_bars import check_table_bars
from confere.parser.expressions import Number
from confere.parser.facts import Fact, Reach
from confere.parser.passages import Passage

_FARTHEST_STATED = 45
"""In characters; the next two are in lines."""
_FARTHEST_DEMAND = 25
_FARTHEST_IN_A_CHOICE = 4
_FACTS_SEARCHED = 120


@dataclass(slots=True)
class _Choice:
    """The bars called out after some required areas, and before the next."""

    demands: list[Fact]
    callouts: list[Callout] = field(default_factory=list)


def check_reinforcement(case: Case) -> None:
    callouts = gather_callouts(case)
    loose: dict[Passage, list[Number]] = defaultdict(list)
    for equality in case.equalities() if callouts else ():
        fact = case.stated_by(equality)
        names_provided = fact and fact.quantity and fact.quantity.stands_for
        if equality.results and (not equality.name or names_provided or not equality.working):
            loose[equality.span.passage].append(equality.results[0])
    lines: dict[Passage, int] = defaultdict(int)
    for callout in callouts:
        lines[callout.span.passage] += 1
    stated: dict[Callout, Number] = {}
    in_text = [each for each in callouts if each.span.scope.kind != "row" or each.span.passage.kind != "table"]
    for callout in in_text:
        if area := _stated_after(case, callout, loose[callout.span.passage]) or _named_beside(case, callout, lines):
            compare_stated(case, callout, area)
            stated[callout] = area
    for stirrups in (False, True):
        for choice in _choices(case, [each for each in in_text if each.is_stirrup == stirrups], set(stated.values())):
            _check_choice(case, choice, stated)
    check_table_bars(case, callouts)


def _stated_after(case: Case, callout: Callout, on_line: list[Number]) -> Number | None:
    span = callout.span
    for number in on_line:
        if not number.span or not 0 < number.span.start - span.end < _FARTHEST_STATED or not is_area(number):
            continue
        between = span.passage.folded[span.end : number.span.start]
        demanded = any(
            fact.number is number and fact.quantity and fact.quantity.met_by and "(" not in between
            for fact in case.facts.after(span, 12)
        )
        # In `12 φ 12,5, As = 14,73 cm²` As is the bars' own area.
        printed = coherent(as_result(number), number.unit)
        demanded = demanded and not any(printed.meets(point(area)) for area in callout.areas(case, number))
        return None if demanded or re.search(r"[<>≤≥;]|\d\s?[φø]|\d barras", between) else number
    return None


def _named_beside(case: Case, callout: Callout, lines: dict[Passage, int]) -> Number | None:
    """An As,ef on the line of these bars alone, or by itself on the next."""
    span = callout.span
    near = [*case.facts.before(span, 12), *case.facts.after(span, 12)]
    provided = [fact for fact in near if is_provided(fact, callout) and fact.span.scope.owner is span.scope.owner]
    beside = [fact for fact in provided if fact.span.passage is span.passage]
    above = any(fact.how == "bars" and fact.span.passage.order == span.passage.order - 1 for fact in near)
    if not beside and not above:
        beside = [fact for fact in provided if fact.span.passage.order == span.passage.order + 1]
        beside = [fact for fact in beside if fact.span.passage not in lines]
    return beside[0].number if len(beside) == 1 and lines[span.passage] == 1 else None


def _choices(case: Case, callouts: list[Callout], stated: set[Number]) -> list[_Choice]:
    choices: list[_Choice] = []
    previous: Callout | None = None
    for callout in callouts:
        span, words = callout.span, f"{callout.before} {callout.after}"
        if case.notation.says("set_aside", words):
            continue
        since = previous.span.position if previous else (0, 0)
        demands = [
            fact
            for fact in case.facts.before(span, _FACTS_SEARCHED)[::-1]
            if is_demand(fact, callout) and fact.span.position > since and fact.number not in stated
            if span.passage.order - fact.span.passage.order < _FARTHEST_DEMAND and _is_in_reach(case, fact, callout)
        ]
        demands = [fact for fact in demands if fact.span.passage is span.passage][-1:] or demands
        demands = [fact for fact in demands if not _runs_otherwise(case, fact, callout)]
        if not demands and not callout.is_stirrup and case.notation.says("minimum_steel", span.passage.folded):
            least, reach = case.facts.in_force(["As_min"], span)
            demands = [fact for fact in least if is_demand(fact, callout)][:1] if reach <= Reach.ELEMENT else []
        if case.notation.says("secondary", callout.before):
            own = [fact for fact in demands if case.notation.says("secondary", fact.span.passage.context)]
            choices += [_Choice(own, [callout])] * bool(own)
            previous = callout if own else previous
            continue
        near = previous and span.passage.order - previous.span.passage.order <= _FARTHEST_IN_A_CHOICE
        if demands or not (choices and previous and near and previous.span.scope.owner is span.scope.owner):
            choices.append(_Choice(demands))
        choices[-1].callouts.append(callout)
        previous = callout
    return choices


def _is_in_reach(case: Case, demand: Fact, callout: Callout) -> bool:
    """In the same section; in the same element too, for bars said to be adopted or standing right below."""
    at, span = demand.span, callout.span
    if demand.how == "prose" and at.passage is not span.passage:
        return False
    close = span.passage.order - at.passage.order <= 1
    adopted = case.notation.says("adopted", span.passage.folded) and span.scope.owner.kind == "element"
    return at.scope is span.scope or (at.scope.owner is span.scope.owner and (close or adopted))


def _runs_otherwise(case: Case, demand: Fact, callout: Callout) -> bool:
    """Vertical bars do not answer an area worked out well above them with no word of that direction."""
    named = [phrase for phrase in case.notation.phrases["direction"] if phrase.search(callout.before)]
    apart = callout.span.passage.order - demand.span.passage.order
    return bool(named) and apart > 2 and not any(phrase.search(demand.span.passage.context) for phrase in named)


def _check_choice(case: Case, choice: _Choice, stated: dict[Callout, Number]) -> None:
    kinds: dict[str, dict[str, Fact]] = defaultdict(dict)
    for fact in choice.demands:
        kinds[fact.name][fact.key] = fact
    pairs: list[tuple[Callout, float, Fact]] = []
    for latest in kinds.values():
        demands = sorted(latest.values(), key=lambda fact: abs(fact.number.coherent))
        areas = [(each, provided_for(case, each, demands[0], stated.get(each))) for each in choice.callouts]
        offers = sorted(((each, area) for each, area in areas if area), key=lambda offer: offer[1])
        if len(offers) == len(demands) > 1 and len({fact.unit for fact in demands}) == 1:
            # Whichever bars are meant for whichever area, the largest must reach the largest.
            pairs += [(each, area, fact) for (each, area), fact in zip(offers, demands, strict=True)]
        elif offers and (not _may_add_up(case, choice) or shortfall(case, sum(area for _, area in offers), demands[0])):
            pairs.append((*offers[-1], demands[0]))
        elif offers:
            case.upheld += (("self.rebar", each.span) for each, _ in offers)
    short = set()
    for callout, area, demand in sorted(pairs, key=lambda pair: -abs(pair[2].number.coherent)):
        if callout not in short and report_short(case, callout, area, demand):
            short.add(callout)


def _may_add_up(case: Case, choice: _Choice) -> bool:
    """Layers, a mesh and its extra bars, or the bars of a column's several faces."""
    counted = all(each.parts[0].count and not each.parts[0].spacing for each in choice.callouts)
    one_line = len({each.span.passage for each in choice.callouts}) == 1
    said = any(case.notation.says("added", each.span.passage.folded) for each in choice.callouts)
    return said or (counted and (one_line or choice.callouts[0].span.scope.owner.element_type == "column"))
