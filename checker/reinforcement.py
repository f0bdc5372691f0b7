"""Compares the bars called out with the area stated for them, and with the area required."""

import re
from collections import defaultdict
from dataclasses import dataclass

from confere.checker.case import Case, Slip
from confere.checker.intervals import point
from confere.checker.precision import as_result, like, value_of
from confere.checker.wording import say
from confere.parser.bars import Bars
from confere.parser.expressions import Number
from confere.parser.facts import Fact
from confere.parser.passages import Passage, Scope, Span
from confere.parser.units import Dimension

_AREA = Dimension(length=2)
_ADDED = re.compile(r"\s*(?:\+|e)\s*")
_SMALL_SHORTFALL = 0.05
_FARTHEST_STATED = 45


@dataclass(slots=True)
class _Callout:
    """Bars that act together, as in `2 φ 16 + 1 φ 12,5`."""

    parts: list[Bars]

    @property
    def span(self) -> Span:
        return self.parts[0].span._replace(end=self.parts[-1].span.end)

    def areas(self, number: Number) -> list[float]:
        """What the bars provide, in coherent units, in the terms of a printed area."""
        totals, spread = [each.area for each in self.parts], [each.area_per_metre for each in self.parts]
        found = [sum(filter(None, areas)) for areas in (totals, spread) if all(areas)]
        if number.unit and number.unit.per_length and all(spread):
            return found[-1:]
        return (
            []
            if number.unit and number.unit.per_length and self.parts[0].span.scope.owner.element_type != "slab"
            else found
        )


def check_reinforcement(case: Case) -> None:
    loose: dict[Passage, list[Number]] = defaultdict(list)
    for equality in case.equalities():
        fact = case.stated_by(equality)
        names_provided = fact and fact.quantity and fact.quantity.stands_for
        if equality.results and (not equality.name or names_provided or not equality.working):
            loose[equality.span.passage].append(equality.results[0])
    previous: dict[tuple[Scope, bool], tuple[int, int]] = {}
    for callout in _callouts(case):
        span, stirrups = callout.span, bool(callout.parts[0].legs)
        stated = _stated_area(case, callout, loose.get(span.passage, []))
        if stated:
            _compare_stated(case, callout, stated)
        since = previous.get((span.scope.owner, stirrups), (0, 0))
        for demand in _demands(case, callout, since, stated):
            if _compare_required(case, callout, demand):
                break
        if callout.parts[0].count or callout.parts[0].spacing:
            previous[span.scope.owner, stirrups] = span.position


def _callouts(case: Case) -> list[_Callout]:
    callouts: list[_Callout] = []
    for bars in case.memorial.bars:
        last = callouts[-1].span if callouts else None
        if bars.constructive or not (bars.count or bars.spacing):
            continue
        if (
            last
            and last.passage is bars.span.passage
            and _ADDED.fullmatch(last.passage.folded[last.end : bars.span.start])
        ):
            callouts[-1].parts.append(bars)
        else:
            callouts.append(_Callout([bars]))
    return callouts


def _is_area(number: Number) -> bool:
    return bool(number.unit and _AREA in (number.unit.dimension, number.unit.per_length))


def _stated_area(case: Case, callout: _Callout, on_line: list[Number]) -> Number | None:
    """The area that follows the bars on their line, or stands in their row as the provided one."""
    span = callout.span
    for number in on_line:
        between = (
            span.passage.folded[span.end : number.span.start] if number.span and number.span.start > span.end else None
        )
        if between is not None and len(between) < _FARTHEST_STATED and _is_area(number):
            demanded = any(
                fact.number is number and fact.quantity and fact.quantity.met_by and "(" not in between
                for fact in case.facts.after(span, 12)
            )
            return None if demanded or re.search(r"[<>≤≥;]|\d\s?[φø]", between) else number
    name = "Asw_ef" if callout.parts[0].legs else "As_ef"
    provided = [fact for fact in case.facts.within(name, span.scope) if fact.how != "bars" and fact.name == name]
    beside = [fact for fact in provided if span.scope.kind == "row" or fact.span.passage is span.passage]
    alone = (
        sum(fact.how == "bars" and fact.span.scope is span.scope for fact in case.facts.within("bar_area", span.scope))
        == 1
    )
    return (
        beside[0].number if len(beside) == 1 and (alone or span.scope.kind != "row") and beside[0].number.unit else None
    )


def _compare_stated(case: Case, callout: _Callout, stated: Number) -> None:
    assert stated.unit and stated.span
    rounding = case.notation.numbers["bar_area_rounding"][0]
    areas = [area / stated.unit.factor for area in callout.areas(stated)]
    bars = callout.parts[0]
    # An area may be given for one bar, one leg, or both faces.
    others = [
        bars.bar_area / stated.unit.factor,
        *(area * times for area in areas for times in (2, 0.5) if not bars.legs_stated),
    ]
    if not areas:
        return
    if any(point(area).widened(rounding).meets(as_result(stated)) for area in (*areas, *others)):
        case.record(stated.span, stated.value, "verified", callout.span.string)
        return
    right = min(areas, key=lambda area: abs(area - stated.value))
    expected = like(right, stated)
    message = say("rebar.area", bars=callout.span.string, stated=value_of(stated), expected=expected)
    slip = Slip("self.rebar", "rebar", "error", stated.span, message, callout.span.string, value_of(stated), expected)
    slip.fixes, slip.side = {stated: right}, "unsafe" if stated.value > right else "safe"
    case.report(slip)
    case.record(stated.span, stated.value, "discrepant", callout.span.string)


def _demands(case: Case, callout: _Callout, since: tuple[int, int], stated: Number | None) -> list[Fact]:
    """For each kind of required area, the one that these bars answer; the least, where that is unclear."""
    span = callout.span
    provides = "Asw_ef" if callout.parts[0].legs else "As_ef"
    demands = []
    for quantity in case.memorial.vocabulary.quantities.values():
        if quantity.met_by != provides:
            continue
        scope = span.scope if span.scope.kind == "row" or not _says_adopted(case, span) else span.scope.owner
        facts = [
            fact
            for fact in case.facts.within(quantity.name, scope)[-400:]
            if fact.quantity is quantity and fact.unit and fact.number is not stated and fact.how != "prose"
        ]
        if scope.kind != "row":
            facts = [fact for fact in facts if since < fact.span.position < span.position]
            facts = [fact for fact in facts if span.passage.order - fact.span.passage.order < 25]
            facts = [fact for fact in facts if fact.span.passage is span.passage][-1:] or facts
        latest = {fact.key: fact for fact in facts}
        if latest:
            demands.append(min(latest.values(), key=lambda fact: abs(fact.number.coherent)))
    return sorted(demands, key=lambda fact: -abs(fact.number.coherent))


def _says_adopted(case: Case, span: Span) -> bool:
    return case.notation.says("adopted", span.passage.folded) and span.scope.owner.kind == "element"


def _compare_required(case: Case, callout: _Callout, demand: Fact) -> bool:
    assert demand.unit
    span, number = callout.span, Number(demand.number.value, demand.number.step, demand.unit)
    areas = [area / demand.unit.factor for area in callout.areas(number)]
    fixed = case.fixed.get(demand.number)
    needed = min(abs(number.value), abs(fixed.fixes[demand.number])) if fixed else abs(number.value)
    kinds = case.memorial.vocabulary.kinds_of(span.scope.owner.element_type)
    spread_only = not callout.parts[0].count and not demand.unit.per_length and not callout.parts[0].legs
    if not areas or (spread_only and {"beam", "column", "foundation"} & set(kinds)):
        return False
    provided = areas[0] if callout.parts[0].count and not demand.unit.per_length else max(areas)
    if case.notation.says("doubled", span.passage.folded[span.end :]):
        provided *= 2
    shortfall = 1 - provided / (needed - number.step / 2 or 1)
    if shortfall <= case.notation.numbers["bar_area_rounding"][0] or shortfall > 0.7:
        return False
    stated, required = like(provided, number), value_of(number)
    message = say("rebar.short", bars=span.string, provided=stated, subject=demand.subject, required=required)
    sure = shortfall > _SMALL_SHORTFALL and (callout.parts[0].legs_stated or not callout.parts[0].legs)
    slip = Slip("self.rebar", "rebar", "error" if sure else "warning", span, message, span.string, stated, required)
    slip.side, slip.related = "unsafe", [(demand.span, say("related.value_of", subject=demand.subject))]
    slip.flips_verdict = case.notation.says("passed", span.passage.folded[span.end :])
    case.report(slip)
    return True
