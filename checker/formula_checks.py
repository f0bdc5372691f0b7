"""Finds a printed formula that disagrees with its own substitution."""

from confere.checker.case import Case, Slip
from confere.checker.intervals import Impossible, Interval, Reading, evaluate, point
from confere.checker.precision import SMALL, as_rounded, held, is_coefficient, nearest_shift, shift_between, value_of
from confere.checker.resolving import resolve
from confere.checker.results import Severity
from confere.checker.wording import joined, say, subject_of
from confere.parser.alignment import Alignment, Binding
from confere.parser.expressions import Expression, Number, Symbol, numbers, symbols
from confere.parser.numerals import is_power_of_ten
from confere.parser.statements import Equality, Member


def report_clash(case: Case, equality: Equality, printed: Number, taken: Number) -> None:
    if is_power_of_ten(printed.value) or shift_between(as_rounded(printed), as_rounded(taken)) is not None:
        return
    _report_coefficient(case, equality, printed, taken, "error")


def check_rescaled(case: Case, equality: Equality, alignment: Alignment) -> None:
    """0,9 typed as 9,0, where the result shows that 0,9 was used."""
    for printed, taken in alignment.rescaled:
        if abs(nearest_shift(printed.value, taken.value)) == abs(case.shifts[equality]) and not printed.unit:
            _report_coefficient(case, equality, printed, taken, "warning")


def _report_coefficient(case: Case, equality: Equality, printed: Number, taken: Number, severity: Severity) -> None:
    assert printed.span and taken.span
    message = say("formula.coefficient", subject=subject_of(equality), printed=value_of(printed), taken=value_of(taken))
    # Where only the substitution has a customary coefficient, the misprint is in the formula and changes no result.
    misprinted = is_coefficient(taken, case.notation) and not is_coefficient(printed, case.notation)
    span, wrong, right = (printed.span, printed, taken) if misprinted else (taken.span, taken, printed)
    slip = Slip("self.formula", "formula", severity, span, message, equality.subject, value_of(wrong), value_of(right))
    slip.equality, slip.fixes = equality, {} if misprinted else {taken: printed.value}
    if printed.span.passage is not taken.span.passage and not misprinted:
        slip.related = [(printed.span, say("related.formula"))]
    case.report(slip)


def report_two_values(case: Case, equality: Equality, symbol: Symbol, stray: Number, rightful: Number) -> Slip:
    assert stray.span
    name = symbol.span.string if symbol.span else symbol.key
    stated, right = value_of(stray), value_of(rightful)
    message = say("formula.two_values", subject=subject_of(equality), name=name, stray=stated, right=right)
    slip = Slip("self.formula", "formula", "error", stray.span, message, equality.subject, stated, equality=equality)
    return case.report(slip)


def report_exponent(case: Case, equality: Equality, binding: Binding) -> None:
    symbol, taken, formula_exponent, taken_exponent = binding
    assert isinstance(taken, Number) and taken.span and symbol.span
    power = f"{max(formula_exponent, taken_exponent):g}"
    if formula_exponent != 1:
        message = say("formula.lost_power", name=symbol.span.string, power=power)
        slip = Slip("self.formula", "formula", "error", taken.span, message, equality.subject, value_of(taken))
    else:
        message = say("formula.added_power", name=symbol.span.string, power=power)
        slip = Slip("self.formula", "formula", "warning", symbol.span, message, equality.subject)
    slip.equality = equality
    case.report(slip)


def check_self_reference(case: Case, equality: Equality, binding: Binding) -> None:
    """`Eci = αi·Eci = 0,9·35417 = 31875` names the result after its own operand."""
    taken, results = binding.taken, equality.results
    if isinstance(taken, Number) and results and shift_between(as_rounded(taken), as_rounded(results[0])) is None:
        message = say("formula.own_operand", subject=equality.subject, taken=value_of(taken))
        case.report(Slip("self.formula", "label", "note", equality.span, message, equality.subject))


def check_shape(case: Case, equality: Equality, alignment: Alignment, bindings: list[Binding]) -> None:
    """Where the two sides have other factors, they must still come to the same value."""
    formula, substitution = equality.formula, equality.substitution
    if not (formula and formula.expression and substitution and substitution.expression):
        return
    values = _values_taken(bindings)
    omitted = [symbol for symbol in symbols(formula.expression) if symbol.key not in values]
    if len(omitted) >= len(formula.symbols):
        return
    for symbol in omitted:
        meaning = resolve(case, symbol, symbol.span or formula.span, equality)
        if not meaning.trust or len(meaning.facts) > 1:
            return
        values[symbol.key] = held(meaning.facts[0])
    by_formula, by_numbers = (_value(each.expression, values) for each in (formula, substitution))
    if not (by_formula and by_numbers and by_formula.middle and by_numbers.middle):
        return
    if shift_between(by_formula.widened(2 * SMALL), by_numbers) is not None:
        return
    used = {number for binding in bindings for number in numbers(binding.taken)}
    spare = [part for part in alignment.loose_numbers if isinstance(part, Number) and part not in used]
    spare = [number for number in spare if not is_power_of_ten(number.value)]
    if omitted and not spare:
        _report_omitted(case, equality, formula, omitted)
    elif len(spare) == 1 and not alignment.loose_formula:
        _report_added(case, equality, formula, spare[0])


def _values_taken(bindings: list[Binding]) -> dict[str, Interval]:
    values = ((binding.symbol.key, _value(binding.taken, {})) for binding in bindings)
    return {key: value for key, value in values if value}


def _value(expression: Expression | None, values: dict[str, Interval]) -> Interval | None:
    def leaf(node: Number | Symbol) -> Interval:
        return point(node.value) if isinstance(node, Number) else values[node.key]

    try:
        return evaluate(expression, leaf, Reading(rough_pi=True)) if expression else None
    except Impossible:
        return None


def _report_omitted(case: Case, equality: Equality, formula: Member, omitted: list[Symbol]) -> None:
    names = joined(dict.fromkeys(symbol.span.string if symbol.span else symbol.key for symbol in omitted), ", ")
    message = say("formula.omitted", subject=subject_of(equality), names=names)
    case.report(Slip("self.formula", "formula", "warning", formula.span, message, equality.subject, equality=equality))


def _report_added(case: Case, equality: Equality, formula: Member, factor: Number) -> None:
    # A load factor or a count is often slipped in without a symbol, and harms nothing.
    customary = is_coefficient(factor, case.notation)
    message = say("formula.added", subject=subject_of(equality), factor=value_of(factor))
    severity: Severity = "note" if customary else "warning"
    case.report(Slip("self.formula", "formula", severity, formula.span, message, equality.subject))
