"""Compares the coefficients of a printed formula with a rule's, where no wrong result gives the slip away."""

from collections.abc import Iterator, Mapping
from zlib import crc32

from confere.checker.case import Case, Slip
from confere.checker.intervals import Impossible, Interval, evaluate, point
from confere.checker.precision import as_result, is_short, shift_between, value_of
from confere.checker.results import Severity
from confere.checker.rule_inputs import Surroundings, governs
from confere.checker.rule_methods import follows
from confere.checker.wording import say
from confere.parser.expressions import Expression, Number, Symbol, numbers, symbols
from confere.parser.facts import Fact
from confere.parser.numerals import is_power_of_ten, significand
from confere.parser.statements import Equality
from confere.parser.vocabulary import Quantity
from confere.rules.model import Clause

_MOST_NUMBERS = 30
_ROUNDED_COEFFICIENT = 0.015


def check_symbolic_formulas(case: Case) -> None:
    """A formula given in symbols alone, as in a list of the expressions used."""
    for equality in case.equalities():
        formula = equality.formula.expression if equality.formula else None
        if formula and equality.name and not equality.results and not equality.substitution:
            for quantity in case.memorial.namer.by_symbol(equality.name, equality.span.passage)[:1]:
                _compare_symbolic(case, equality, formula, quantity)


def _compare_symbolic(case: Case, equality: Equality, formula: Expression, quantity: Quantity) -> None:
    """Reports only where one coefficient, replaced by one of the rule's, makes the two formulas the same."""
    alike = [
        (clause, names, right)
        for clause in case.rulebook.clauses.get(quantity.name, ())
        if clause.derives and (names := _same_names(case, equality, formula, clause))
        if (right := _probe(clause.formula, {name: name for name in clause.inputs}))
    ]
    if any(_agrees(_probe(formula, names), right, _ROUNDED_COEFFICIENT) for _, names, right in alike):
        return
    for clause, names, right in alike:
        if clause.only_accepts or not governs(case, clause) or not _is_fixed(case, clause):
            continue
        for printed, coefficient in _replacements(formula, clause):
            if _agrees(_probe(formula, names, {printed: coefficient.value}), right, 0):
                _report(case, equality, clause, printed, coefficient)
                return


def _is_fixed(case: Case, clause: Clause) -> bool:
    """A standard's formula that no quantity's size switches. A bare p·L²/12 or 1,2·fct·W may belong to another."""
    quantities = case.rulebook.vocabulary.quantities
    asked = {name for name, needed in case.rulebook.needs(clause).items() if not needed}
    plain = len(clause.inputs) > 1 or any(symbol.unit for symbol in symbols(clause.formula))
    return plain and clause.rule.standard in case.rulebook.standards and asked.isdisjoint(quantities)


def _same_names(case: Case, equality: Equality, formula: Expression, clause: Clause) -> dict[str, str]:
    """The clause's input for each printed symbol; empty unless the two formulas use exactly the same ones."""
    names = {}
    for symbol in symbols(formula):
        meanings = case.memorial.namer.by_symbol(symbol.key, equality.span.passage)
        names[symbol.key] = next((each.name for each in meanings if each.name in clause.inputs), "")
    return names if sorted(names.values()) == sorted(clause.inputs) else {}


def _probe(
    formula: Expression, names: Mapping[str, str], replaced: Mapping[Number, float] | None = None
) -> Interval | None:
    """The formula's value where each name stands for an arbitrary number, the same in both formulas."""

    def leaf(node: Number | Symbol) -> Interval:
        if isinstance(node, Number):
            return point((replaced or {}).get(node, node.coherent))
        return point(1 + crc32(names[node.key].encode()) / 2**32 if node.key in names else 0)

    try:
        return evaluate(formula, leaf)
    except Impossible:
        return None


def _agrees(value: Interval | None, right: Interval, share: float) -> bool:
    """A power of ten may only convert units."""
    return value is not None and shift_between(value.widened(share), right) is not None


def _replacements(printed: Expression, clause: Clause) -> Iterator[tuple[Number, Number]]:
    shown = numbers(printed)[:_MOST_NUMBERS]
    for coefficient in numbers(clause.formula):
        if all(each.value != coefficient.value for each in shown):
            yield from ((number, coefficient) for number in shown if number.span)


def check_decimal_point(around: Surroundings, clauses: list[Clause]) -> None:
    """As in 1,25 typed for 12,5: the numbers shown give the result only with the rule's coefficient."""
    case, fact = around.case, around.anchor
    equality = fact.equality if fact.how == "computed" else None
    working = equality.substitution.expression if equality and equality.substitution else None
    if not equality or not working or not case.shifts.get(equality) or equality in case.blamed:
        return
    for clause in clauses:
        for printed, coefficient in _replacements(working, clause):
            if _is_shifted(printed, coefficient) and printed not in case.sources and _follows(around, fact, clause):
                value = _probe(working, {}, {printed: coefficient.value})
                if value and value.meets(as_result(fact.number)):
                    _report(case, equality, clause, printed, coefficient)
                    return


def _is_shifted(printed: Number, coefficient: Number) -> bool:
    telling = not is_short(coefficient) and not is_power_of_ten(coefficient.value)
    return telling and not printed.unit and significand(printed.value) == significand(coefficient.value)


def _follows(around: Surroundings, fact: Fact, clause: Clause) -> bool:
    return any(applies and follows(around.case, fact, clause, world) for world, applies in around.worlds(clause))


def _report(case: Case, equality: Equality, clause: Clause, printed: Number, coefficient: Number) -> None:
    assert printed.span
    rule, stated, expected = clause.rule, value_of(printed), value_of(coefficient)
    message = say("rule.coefficient", subject=equality.subject, printed=stated, right=expected, source=rule.source)
    severity: Severity = "note" if rule.advisory else "warning"
    case.report(Slip(rule.id, "formula", severity, printed.span, message, equality.subject, stated, expected))
