"""Adds up lists of loads again, with their nested subtotals."""

import re
from dataclasses import dataclass

from confere.checker.case import Case, Slip
from confere.checker.intervals import Interval
from confere.checker.precision import as_result, severity_of_gap, value_of
from confere.checker.recomputation import Recomputation, added_up
from confere.checker.results import Severity
from confere.checker.wording import say
from confere.parser.expressions import Number, numbers
from confere.parser.passages import Span
from confere.parser.phrases import fold
from confere.parser.statements import Equality, Statement
from confere.parser.units import Unit

_LEADER = re.compile(r"\.{4}|…{2}|_{4}")
_LONGEST_LIST = 40
_PLAUSIBLE_RATIO = 2.5


@dataclass(slots=True)
class _Item:
    number: Number
    label: str
    first_order: int
    order: int
    """For a subtotal, `first_order` is where its own items begin."""


def check_totals(case: Case) -> None:
    _check_sentences(case)
    items: list[_Item] = []
    section = None
    tables = {line: table for table in case.memorial.tables for line in table.lines}
    statements = [each for each in case.memorial.statements if _is_entry(each)]
    for place, statement in enumerate(statements):
        side = statement.sides[0]
        numbered = next((scope for scope in side.span.scope.lineage() if scope.number), None)
        if numbered is not section:
            items, section = [], numbered
        item = _item(side)
        if _is_total(case, side):
            parts = _indented_under(side, statements[place + 1 : place + _LONGEST_LIST])
            table = tables.get(side.span.passage)
            _check(
                case,
                side,
                item,
                items,
                parts,
                len(table.lines) - 1 if table and table.lines[-1] is side.span.passage else 0,
            )
        items.append(item)
        del items[:-_LONGEST_LIST]


def _is_entry(statement: Statement) -> bool:
    """A number in running text is none, unless leader dots tie it to its words."""
    side = statement.sides[0]
    tied = not statement.loose or _LEADER.search(side.span.passage.folded)
    return bool(tied and side.results and side.span.scope.kind != "row")


def _item(side: Equality) -> _Item:
    passage = side.span.passage
    label = side.subject or side.label or _LEADER.split(passage.text.string)[0].strip()
    return _Item(side.results[0], label, passage.order, passage.order)


def _indented_under(total: Equality, following: list[Statement]) -> list[_Item]:
    """The items of a total that heads its list."""
    head, parts = total.span.passage, list[_Item]()
    for statement in following:
        passage, item = statement.span.passage, _item(statement.sides[0])
        if passage.kind != "item" or passage.order != head.order + len(parts) + 1:
            break
        if (head.kind == "item" and passage.level <= head.level) or not _alike(total.results[0], item.number):
            break
        parts.append(item)
    return parts if len(parts) > 1 and total.results[0].unit and all(each.number.unit for each in parts) else []


def _is_total(case: Case, side: Equality) -> bool:
    """ "Altura total" is no sum, but "Carga total" is."""
    words, unit = fold(side.label or _item(side).label), side.results[0].unit
    if side.formula or not case.notation.says("total", words):
        return False
    return bool(unit and unit.dimension.force) or case.notation.says("total", words.split()[0])


def _check(case: Case, side: Equality, total: _Item, items: list[_Item], under: list[_Item], rows: int) -> None:
    """`items` stand above the total, and give way to it so that a grand total counts them once; `under` follow it.
    If it closes a table, `rows` is how many stand above it there."""
    number = total.number
    if side.substitution and side.substitution.expression:
        # As in "Total = 161,16 kN / 3,16 m²", which goes on from a sum that it does not show.
        first = numbers(side.substitution.expression)[0]
        _absorb(items, total, _summing_to(first, items) or _summing_to(number, items))
        return
    assert number.span
    chosen = _summing_to(number, items)
    listed = _unbroken_list(items, total)[-rows:]
    plain = len(total.label.split()) == 1 and not any(case.notation.says("total", fold(item.label)) for item in listed)
    if plain and 1 < len(chosen) < rows == len(listed):
        chosen = []  # A table's one total is of all its rows.
    if chosen or (under and _agrees(number, under)):
        case.record(number.span, number.value, "verified", total.label)
        _absorb(items, total, chosen)
        return
    if case.notation.says("factored", fold(side.label or total.label)):
        return
    if len(listed) < 2 and not any(case.notation.says("total", fold(item.label)) for item in under):
        listed = under
    if _is_near(number, listed):
        _absorb(items, total, listed)
        _report(case, side, total, listed)


def _check_sentences(case: Case) -> None:
    """`11,5 kN/m da laje e 5,7 kN/m de parede, totalizando 17,2 kN/m`."""
    items: list[_Item] = []
    previous: Span | None = None
    for side in (statement.sides[0] for statement in case.memorial.statements if statement.sides[0].results):
        span, item = side.span, _item(side)
        if (
            not previous
            or previous.passage is not span.passage
            or ". " in span.passage.folded[previous.end : span.start]
        ):
            items = []
        previous, number = span, item.number
        parts = [each for each in items if number.unit and each.number.unit == number.unit]
        if (
            number.span
            and len(parts) > 1
            and not side.working
            and case.notation.says("summing", fold(side.label)[-25:])
        ):
            if _summing_to(number, parts):
                case.record(number.span, number.value, "verified", item.label)
            elif number.unit and number.unit.dimension.force and _is_near(number, parts):
                _report(case, side, _Item(number, "Total", item.order, item.order), parts, "warning")
        items.append(item)


def _is_near(total: Number, listed: list[_Item]) -> bool:
    right = sum(_in_unit(item.number, total.unit) for item in listed)
    return len(listed) > 1 and bool(right) and 1 / _PLAUSIBLE_RATIO < total.value / right < _PLAUSIBLE_RATIO


def _report(case: Case, side: Equality, total: _Item, listed: list[_Item], at_most: Severity = "error") -> None:
    number = total.number
    assert number.span
    right = sum(_in_unit(item.number, number.unit) for item in listed)
    if any(
        _agrees(number, listed, fixes=case.fixed[item.number].fixes) for item in listed if item.number in case.fixed
    ):
        return
    redone = Recomputation(added_up([item.number for item in listed], number), number)
    expected = redone.result
    message = say("total.wrong", subject=total.label, stated=value_of(number), expected=expected, count=len(listed))
    severity = severity_of_gap(as_result(number), _sum(listed, number.unit))
    severity = at_most if severity == "error" else severity
    slip = Slip("self.total", "total", severity, number.span, message, total.label, value_of(number), expected)
    slip.recomputation = redone.equation()
    left_out = [
        item for item in listed if len(listed) > 2 and _agrees(number, [each for each in listed if each is not item])
    ]
    slip.likely_cause = say("cause.left_out", item=left_out[0].label) if left_out else None
    slip.fixes, slip.equality = {number: right}, side
    slip.side = "unsafe" if number.value < right else "safe"
    case.report(slip)
    case.record(number.span, number.value, "discrepant", total.label)


def _absorb(items: list[_Item], total: _Item, chosen: list[_Item]) -> None:
    if chosen:
        total.first_order = chosen[0].first_order
        items[:] = [item for item in items if item not in chosen]


def _alike(number: Number, other: Number) -> bool:
    return not number.unit or not other.unit or number.unit.dimension == other.unit.dimension


def _summing_to(total: Number, items: list[_Item]) -> list[_Item]:
    """The last items that add up to the total: those of its dimension, or else all."""
    for pool in ([item for item in items if _alike(total, item.number) and item.number.unit], items):
        for count in range(2, len(pool) + 1):
            if _agrees(total, pool[-count:]):
                return pool[-count:]
    return items[-1:] if items and _agrees(total, items[-1:]) else []


def _unbroken_list(items: list[_Item], total: _Item) -> list[_Item]:
    """The items right above the total, one to a line, with no other line between."""
    listed: list[_Item] = []
    following = total.order
    for item in reversed(items):
        # One subtotal may be parted from the next by that one's heading.
        headed = listed and listed[0].first_order < listed[0].order and item.first_order < item.order
        if (
            not following - (2 if headed else 1) <= item.order < following
            or not _alike(total.number, item.number)
            or bool(item.number.unit) != bool(total.number.unit)
        ):
            break
        listed.insert(0, item)
        following = item.first_order
    return listed


def _in_unit(number: Number, unit: Unit | None) -> float:
    return (
        number.coherent / unit.factor if unit and number.unit and _alike(number, Number(0, 0, unit)) else number.value
    )


def _sum(items: list[_Item], unit: Unit | None, fixes: dict[Number, float] | None = None) -> Interval:
    total = sum(
        _in_unit(item.number, unit) * ((fixes or {}).get(item.number, item.number.value) / (item.number.value or 1))
        for item in items
    )
    rounding = sum(
        _in_unit(Number(item.number.step, 0, item.number.unit), unit) / 2
        for item in items
        if item.number.step < 1 or abs(item.number.value) > 50
    )
    rounding = min(rounding, abs(total) * 0.01)
    return Interval(total - rounding, total + rounding)


def _agrees(total: Number, items: list[_Item], fixes: dict[Number, float] | None = None) -> bool:
    return as_result(total).meets(_sum(items, total.unit, fixes))
