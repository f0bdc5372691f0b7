"""Compares each number of a substitution with the value in force for its symbol."""

from dataclasses import replace

from confere.checker.case import Case, Slip
from confere.checker.formula_checks import (
    check_rescaled,
    check_self_reference,
    check_shape,
    report_clash,
    report_exponent,
    report_two_values,
)
from confere.checker.intervals import Impossible, evaluate, point
from confere.checker.operands import as_used, is_real
from confere.checker.origins import origin_of
from confere.checker.precision import SMALL, as_rounded, like, nearest_shift, repeats, shift_between, value_of
from confere.checker.resolving import Meaning, resolve
from confere.checker.results import Severity
from confere.checker.second_meanings import may_fairly_differ, second_meaning, variant_is_mentioned
from confere.checker.wording import joined, pointer_to, say
from confere.parser.alignment import Alignment, Binding, align
from confere.parser.expressions import Expression, Number, Product, Symbol, children, numbers, symbols
from confere.parser.facts import Fact
from confere.parser.numerals import is_power_of_ten, significand
from confere.parser.statements import Equality

_RECENT_FACTS = 60
_ANOTHER_SIZE = 3


def check_inputs(case: Case) -> None:
    for equality in case.equalities():
        _check(case, equality)


def with_sources(case: Case, equality: Equality) -> Case:
    """For a check that runs earlier: a copy of the case that knows where one calculation's operands come from."""
    copy = replace(case, slips=[], sources={}, bindings={}, users={}, fixed={}, blamed={})
    _check(copy, equality)
    return copy


def _check(case: Case, equality: Equality) -> None:
    substitution = equality.substitution
    formula = equality.formula or equality.earlier_formula
    if substitution and substitution.expression:
        if formula and formula.expression:
            _compare(case, equality, align(formula.expression, substitution.expression))
        _trace_by_digits(case, equality, substitution.expression)


def _trace_by_digits(case: Case, equality: Equality, substitution: Expression) -> None:
    """Where no formula names an operand, it is this element's latest value with the same three or more digits."""
    owners = list(equality.span.scope.lineage())
    for number in numbers(substitution):
        telling = len(significand(number.value)) > 2
        printed_in_full = number.step and abs(number.value) / number.step >= 100
        if number in case.sources or not number.span or not (telling or printed_in_full):
            continue
        meant = next((fact.quantity for fact in case.facts.of(equality) if fact.span == number.span), None)
        twins = [
            fact
            for scope in owners
            for fact in case.facts.with_digits(number.value, scope)[-_RECENT_FACTS:]
            if fact.span.position < equality.span.position
            and case.memorial.line_of(equality.span.passage) - case.memorial.line_of(fact.span.passage) < _RECENT_FACTS
            and (fact.equality or fact.key)
            and (fact.number.unit or fact.number.value == number.value)
            and not (meant and fact.unit and not meant.accepts(fact.unit))
            and (telling or (fact.number.value == number.value and fact.span.scope.owner is equality.span.scope.owner))
        ]
        if not twins:
            totals = (fact for fact in case.facts.before(equality.span, _RECENT_FACTS) if fact.how == "tabulated")
            twins = [
                fact for fact in totals if not fact.key and fact.unit and telling and fact.number.value == number.value
            ]
        if twins:
            case.sources[number] = max(twins, key=lambda fact: fact.span.position)


def _compare(case: Case, equality: Equality, alignment: Alignment) -> None:
    beside = equality.formula is not None
    if not beside and (not alignment.complete or alignment.clashes):
        return
    unsettled: list[tuple[Binding, Meaning]] = []
    bindings = [*alignment.bindings, *_pair_leftovers(case, equality, alignment)]
    case.bindings[equality] = bindings
    for binding in bindings:
        if binding.symbol.key == equality.name and equality.formula:
            check_self_reference(case, equality, binding)
            continue
        at = next(iter(numbers(binding.taken)), Number(0)).span or equality.span
        meaning = resolve(case, binding.symbol, at, equality)
        if not _settle(case, equality, binding, meaning, alignment.complete):
            unsettled.append((binding, meaning))
    spare = [number for binding, _ in unsettled for number in numbers(binding.taken)]
    spare += [taken for _, taken in alignment.clashes] + [n for part in alignment.loose_numbers for n in numbers(part)]
    # Factors may be written in another order than their symbols.
    misplaced = {
        binding: number
        for binding, meaning in unsettled
        for number in spare
        if any(repeats(number, fact) for fact in meaning.facts)
    }
    reordered = any(number not in numbers(binding.taken) for binding, number in misplaced.items())
    if reordered:
        return
    grouped = _in_brackets_for_a_symbol(equality)
    reported: dict[tuple[str, float], Slip] = {}
    for binding, meaning in unsettled:
        symbol, used = binding.symbol, binding.taken
        if binding in misplaced or not meaning.trust or not isinstance(used, Number) or used in grouped:
            continue
        if twin := second_meaning(case, equality, symbol, used, meaning):
            case.sources[used] = twin
        elif first := reported.get((symbol.key, used.value)):
            first.fixes[used] = next(iter(first.fixes.values()))
        elif rightful := _same_symbol_settled(case, bindings, binding):
            reported[symbol.key, used.value] = report_two_values(case, equality, symbol, used, rightful)
        elif not may_fairly_differ(case, equality, symbol, used, meaning):
            meaning = meaning if beside else meaning._replace(trust=1)
            reported[symbol.key, used.value] = _report_input(case, equality, symbol, used, meaning)
    if not alignment.complete and not reported:
        check_shape(case, equality, alignment, bindings)
    for printed, taken in alignment.clashes if alignment.complete else ():
        report_clash(case, equality, printed, taken)
    if case.shifts.get(equality) and not case.blamed.get(equality):
        check_rescaled(case, equality, alignment)


def _in_brackets_for_a_symbol(equality: Equality) -> set[Expression]:
    """In `y·A = 10·(6·4)` the bracket as a whole stands for A, and neither of its numbers does."""
    working = equality.substitution.expression if equality.substitution else None
    formula = equality.formula.expression if equality.formula else None
    if not (isinstance(working, Product) and isinstance(formula, Product)) or len(working.factors) != len(
        formula.factors
    ):
        return set()
    pairs = zip(children(formula), children(working), strict=True)
    return {
        each
        for one, group in pairs
        if isinstance(one, Symbol) and isinstance(group, Product)
        for each in children(group)
    }


def _same_symbol_settled(case: Case, bindings: list[Binding], stray: Binding) -> Number | None:
    """The same symbol elsewhere in the formula, with its right value and one of quite another size."""
    assert isinstance(stray.taken, Number)
    for symbol, taken, *_ in bindings:
        if symbol.key != stray.symbol.key or not isinstance(taken, Number) or taken not in case.sources:
            continue
        if not 1 / _ANOTHER_SIZE < abs(stray.taken.value / (taken.value or 1)) < _ANOTHER_SIZE:
            return taken
    return None


def _settle(case: Case, equality: Equality, binding: Binding, meaning: Meaning, aligned: bool) -> bool:
    """Whether the symbol took its value in force. `aligned` says that every part of the formula found its numbers."""
    symbol, taken, formula_exponent, taken_exponent = binding
    try:
        value = evaluate(taken, lambda leaf: as_rounded(leaf) if isinstance(leaf, Number) else point(0))
        value = point(value.magnitude().middle ** (taken_exponent / formula_exponent))
    except (Impossible, ArithmeticError):
        return True
    plain = isinstance(taken, Number) and formula_exponent == taken_exponent
    for fact in meaning.facts:
        if isinstance(taken, Number) and (repeats(taken, fact) or (plain and _is_close(case, taken, fact))):
            case.sources[taken] = fact
            case.users.setdefault(fact, []).append(taken)
            if plain and meaning.trust and _is_misplaced(case, equality, taken, meaning):
                _report_input(case, equality, symbol, taken, Meaning([fact], 1), shift=0)
            if not plain and not is_power_of_ten(taken.value) and equality.formula and meaning.trust:
                report_exponent(case, equality, binding)
            return True
        if not plain and shift_between(value.widened(SMALL), as_rounded(fact.number)) is not None:
            return True
    if (
        taken_exponent > formula_exponent
        and not meaning.facts
        and _is_letter(symbol)
        and equality.formula
        and aligned
        and not _is_an_area(case, symbol)
    ):
        report_exponent(case, equality, binding)
    return not plain or _is_provided_steel(case, taken, symbol)


def _is_misplaced(case: Case, equality: Equality, used: Number, meaning: Meaning) -> bool:
    """Whether it has the digits of the value in force, and a decimal mark that no unit explains."""
    working = equality.substitution.expression if equality.substitution else None
    if used.unit or not working or any(not number.step for number in numbers(working)):
        return False
    repeated = [fact for fact in meaning.facts if repeats(used, fact)]
    units = [as_used(fact, used) if nearest_shift(used.value, fact.number.value) else None for fact in repeated]
    return bool(units) and all(unit and not is_real(unit, case) for unit in units) and not is_power_of_ten(used.value)


def _is_letter(symbol: Symbol) -> bool:
    return bool(symbol.span and (len(symbol.key) == 1 or symbol.span.string[1:2] == "_"))


def _is_an_area(case: Case, symbol: Symbol) -> bool:
    """A square in the place of A is the area itself."""
    return any(
        each.unit.dimension.length > 1 and not each.unit.dimension.force
        for each, _ in case.memorial.vocabulary.spelled(symbol.key)
    )


def _is_close(case: Case, used: Number, fact: Fact) -> bool:
    """Off by no more than rounded tables of bars are, or by next to nothing."""
    of_bars = fact.quantity is not None and bool(fact.quantity.stands_for)
    share = case.notation.numbers["bar_area_rounding"][0] if of_bars else SMALL / 4
    return shift_between(point(used.value).widened(share), point(fact.number.value)) is not None


def _is_provided_steel(case: Case, taken: Expression, symbol: Symbol) -> bool:
    """As may mean any of the element's adopted bars, wherever they were chosen."""
    if not isinstance(taken, Number) or not taken.span:
        return False
    for quantity in case.memorial.namer.by_symbol(symbol.key, taken.span.passage):
        above = case.memorial.passages_before(taken.span.passage, 2) if quantity.met_by else []
        if any(case.notation.says("some_bars", passage.folded) for passage in above):
            return True
        for fact in case.facts.within(quantity.name, taken.span.scope.owner)[:_RECENT_FACTS]:
            if (fact.how == "bars" or fact.quantity is not quantity) and _is_close(case, taken, fact):
                case.sources[taken] = fact
                return True
    return False


def _pair_leftovers(case: Case, equality: Equality, alignment: Alignment) -> list[Binding]:
    """Where the two sides differ in shape, pair by value. One symbol and one number left over belong together."""
    spare = [number for part in alignment.loose_numbers for number in numbers(part)]
    for coefficient in (number for part in alignment.loose_formula for number in numbers(part)):
        twin = next((each for each in spare if significand(each.value) == significand(coefficient.value)), None)
        spare = [each for each in spare if each is not twin]
    bindings, unpaired = [], []
    for symbol in (symbol for part in alignment.loose_formula for symbol in symbols(part)):
        facts = resolve(case, symbol, symbol.span or equality.span, equality).facts if equality.formula else []
        twin = next((number for number in spare for fact in facts if repeats(number, fact)), None)
        if twin:
            bindings.append(Binding(symbol, twin))
            spare.remove(twin)
        elif not facts or facts[0].number.value:
            unpaired.append(symbol)
    spare = [number for number in spare if not is_power_of_ten(number.value)]
    if (
        len(unpaired) == len(spare) == 1
        and bindings
        and spare[0].value not in case.notation.numbers["pure_coefficients"]
    ):
        bindings.append(Binding(unpaired[0], spare[0]))
    return bindings


def _report_input(
    case: Case, equality: Equality, symbol: Symbol, used: Number, meaning: Meaning, shift: int | None = None
) -> Slip:
    assert used.span
    fact = next((each for each in meaning.facts if each.name != "bar_area"), meaning.facts[0])
    if fact.name == "As_ef" and (bar := [f for f in meaning.facts if f.name == "bar_area"]):
        fact = min((fact, bar[0]), key=lambda each: abs(each.number.value - used.value))
    name = symbol.span.string if symbol.span else symbol.key
    shift = _shift_of(case, used, fact) if shift is None else shift
    right = fact.number.value * 10.0**shift * (-1 if used.value * fact.number.value < 0 else 1)
    unit = used.unit or (fact.unit if not shift else None)
    stated, expected = value_of(used, unit), like(right, used, unit)
    in_force = value_of(fact.number, fact.unit)
    message = say("input.differs", name=name, stated=stated, in_force=in_force, place=fact.span.place)
    if equality.subject:
        message = joined((say("input.within", subject=equality.subject), message))
    close = abs(right - used.value) < 2 * SMALL * abs(right)
    severity: Severity = "error" if meaning.trust == 2 and not close else "warning"
    if variant_is_mentioned(case, symbol, used):
        severity = "note"
    slip = Slip("self.input", "input", severity, used.span, message, name)
    slip.stated, slip.expected, slip.equality, slip.quantity = stated, expected, equality, fact.quantity
    slip.related = [pointer_to(fact)]
    slip.likely_cause = origin_of(case, used, fact, slip)
    slip.fixes = {used: right}
    slip.shows_fixes = True
    case.sources[used] = fact
    return case.report(slip)


def _shift_of(case: Case, used: Number, fact: Fact) -> int:
    """The change of unit between a fact and the number in its place; none, unless their sizes call for it."""
    ratio = abs(used.value / fact.number.value) if fact.number.value else 1
    unit = as_used(fact, used)
    converted = fact.unit and unit and is_real(unit, case) and not 0.2 < ratio < 5
    return nearest_shift(fact.number.value, used.value) if converted else 0
