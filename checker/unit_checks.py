"""Checks a result's unit against its quantity, against its operands' units, and against its size."""

from confere.checker.case import Case, Slip
from confere.checker.intervals import Impossible, Interval, Reading, evaluate
from confere.checker.precision import (
    as_result,
    as_rounded,
    coherent,
    held,
    is_short,
    like,
    nearest_shift,
    shift_between,
    value_of,
)
from confere.checker.wording import say
from confere.parser.dimensions import UnlikeTerms, dimension_of
from confere.parser.expressions import Expression, Measured, Number, Power, Symbol, numbers, symbols, walk
from confere.parser.facts import Fact
from confere.parser.numerals import is_power_of_ten
from confere.parser.statements import Equality
from confere.parser.units import LENGTH, ONE, PURE, Dimension, Unit


def check_units(case: Case) -> None:
    for fact in case.facts.facts:
        if fact.misfit and fact.number.unit and (fact.misfit.strict or _holds_other_unit(case, fact)):
            _report_misfit(case, fact)
    for equality in case.equalities():
        working = equality.substitution or equality.formula
        if working and working.expression and equality.results and not case.blamed.get(equality):
            _check_working(case, equality, working.expression)


def _better_units(case: Case, fact: Fact) -> list[Unit]:
    quantity = fact.misfit
    assert quantity
    units = case.memorial.namer.units_of(quantity)
    return [unit for unit in units if quantity.plausible(fact.number.value * unit.factor)]


def _holds_other_unit(case: Case, fact: Fact) -> bool:
    """A column headed cm that holds metres, or a depth of 45 m."""
    assert fact.misfit and fact.number.unit
    named = fact.how == "tabulated" or len(fact.key) > 1
    return named and fact.misfit.accepts(fact.number.unit) and len(_better_units(case, fact)) > 0 and _is_far_out(fact)


def _is_far_out(fact: Fact) -> bool:
    assert fact.misfit and fact.misfit.range
    size = abs(fact.number.coherent)
    return size < fact.misfit.range[0] / 3 or size > fact.misfit.range[1] * 3


def _report_misfit(case: Case, fact: Fact) -> None:
    quantity, unit = fact.misfit, fact.number.unit
    assert quantity and unit
    better = _better_units(case, fact)
    fits = quantity.accepts(unit)
    if fits and not (better and _is_far_out(fact)):
        return
    if not fits and (unit.dimension == PURE or not better):
        return
    stated = value_of(fact.number)
    key = "unit.magnitude" if fits else "unit.quantity"
    suggested = better[0] if fits else quantity.unit
    message = say(key, subject=fact.subject, stated=stated, quantity=quantity.title, unit=suggested.text or "1")
    slip = Slip(
        "self.unit", "unit", "error" if quantity.strict else "warning", fact.span, message, fact.subject, stated
    )
    slip.expected = stated._replace(unit=suggested.text) if fits else None
    slip.equality = fact.equality
    case.report(slip)


class _Operands:
    """The unit that each operand of a calculation is in, as printed or as its source shows."""

    def __init__(self, case: Case, working: Expression) -> None:
        self.units: dict[Number | Symbol, Unit] = {}
        self.unknown = 0
        self.converts = False
        """A power of ten is among the numbers, as a conversion of units would be."""
        self._sources = case.sources
        exact = {number for node in walk(working) if isinstance(node, Power) for number in numbers(node.exponent)}
        for node in (*numbers(working), *symbols(working)):
            fact = case.sources.get(node)
            if isinstance(node, Number) and node.unit:
                self.units[node] = node.unit
            elif fact and fact.unit and fact.number.value and not fact.misfit:
                shift = nearest_shift(node.value, fact.number.value) if isinstance(node, Number) else 0
                length = fact.unit.length_factor
                if length and shift:
                    length = (
                        length * 10.0 ** (shift / power)
                        if (power := fact.unit.dimension.length) and not fact.unit.dimension.force
                        else None
                    )
                self.units[node] = fact.unit._replace(factor=fact.unit.factor * 10.0**shift, length_factor=length)
            elif fact and not fact.units and not fact.misfit and fact.how != "prose" and abs(fact.number.value) < 4:
                self.units[node] = ONE
            elif isinstance(node, Number) and (
                node in exact or node.value in case.notation.numbers["pure_coefficients"]
            ):
                self.units[node] = ONE
            else:
                self.converts |= isinstance(node, Number) and is_power_of_ten(node.value)
                self.unknown += 1

    def dimension(self, leaf: Number | Symbol) -> Dimension | None:
        return self.units[leaf].dimension if leaf in self.units else None

    def printed_dimension(self, leaf: Number | Symbol) -> Dimension | None:
        return leaf.unit.dimension if isinstance(leaf, Number) and leaf.unit else None

    def value(self, leaf: Number | Symbol) -> Interval:
        printed = held(self._sources[leaf]) if isinstance(leaf, Symbol) else as_rounded(leaf).widened(0.01)
        exact = isinstance(leaf, Number) and self.units[leaf] is ONE and leaf not in self._sources
        return (
            Interval(leaf.value, leaf.value)
            if isinstance(leaf, Number) and exact
            else coherent(printed, self.units[leaf])
        )


def _check_working(case: Case, equality: Equality, working: Expression) -> None:
    result = equality.results[0]
    unit = result.unit or equality.unit
    operands = _Operands(case, working)
    assert result.span
    try:
        dimension_of(working, operands.printed_dimension)
    except UnlikeTerms as unlike:
        if _are_truly_unlike(unlike, operands):
            message = say("unit.unlike_terms", subject=equality.subject or say("word.the_result"))
            case.report(Slip("self.unit", "unit", "warning", result.span, message, equality.subject, value_of(result)))
        return
    if not unit or any(isinstance(node, Measured) for node in walk(working)):
        return
    if operands.unknown:
        _check_metres_labelled_otherwise(case, equality, operands, unit)
        return
    try:
        dimension = dimension_of(working, operands.dimension)
        value = evaluate(working, operands.value, Reading(rough_pi=True))
    except (UnlikeTerms, Impossible):
        return
    if dimension is None or dimension == PURE or any(power % 1 for power in dimension):
        return
    strips = (unit.dimension, unit.dimension.times(LENGTH), unit.dimension.times(LENGTH, -1))
    if dimension not in strips or (dimension != unit.dimension and _is_miscopied(case, equality, dimension)):
        stated = case.stated_by(equality)
        vouched = stated and stated.quantity and stated.quantity.strict
        if not vouched and (
            equality.formula or all(number.unit or operands.units[number] is ONE for number in numbers(working))
        ):
            message = say(
                "unit.dimension",
                subject=equality.subject or say("word.the_result"),
                stated=value_of(result, unit),
                unit=_written(dimension),
            )
            case.report(
                Slip(
                    "self.unit",
                    "unit",
                    "warning",
                    result.span,
                    message,
                    equality.subject,
                    value_of(result, unit),
                    equality=equality,
                )
            )
    elif dimension == unit.dimension or unit.per_length == dimension:
        shift = shift_between(value, coherent(as_result(result), unit))
        if shift and result.value:
            _report_scale(case, equality, unit, result.value / 10.0**shift, "error" if equality.formula else "warning")


def _is_miscopied(case: Case, equality: Equality, dimension: Dimension) -> bool:
    """One length more or less is what a strip one metre wide gives, but not in a beam or a column."""
    kinds = case.memorial.vocabulary.kinds_of(equality.span.scope.owner.element_type)
    return bool({"beam", "column"} & set(kinds)) and equality.formula is not None and dimension.force != 0


def _are_truly_unlike(unlike: UnlikeTerms, operands: _Operands) -> bool:
    first, second = (dimension_of(term, operands.printed_dimension) for term in (unlike.first, unlike.second))
    plain = isinstance(unlike.first, Number) and isinstance(unlike.second, Number)
    return bool(first and second and PURE not in (first, second) and (plain or first.force != second.force))


def _check_metres_labelled_otherwise(case: Case, equality: Equality, operands: _Operands, unit: Unit) -> None:
    """Numbers in metres throughout give metres, whatever the unknown operands are."""
    if unit.dimension != LENGTH or operands.converts or case.shifts.get(equality) != 0 or not equality.formula:
        return
    assert equality.substitution and equality.substitution.expression
    known = [each for each in operands.units.values() if each.dimension.length and not each.dimension.force]
    # Operands that the formula does not name one by one, as in EI, are often declared just below it.
    printed = {number.value for number in numbers(equality.substitution.expression) if not is_short(number)}
    nearby = [fact for fact in case.facts.after(equality.span, 25) if fact.how == "computed" and fact.unit]
    known += [
        fact.unit for fact in nearby if fact.unit and fact.number.value in printed and not fact.unit.dimension.force
    ]
    if unit.factor != 1 and known and all(each.length_factor == 1 for each in known):
        _report_scale(case, equality, unit, equality.results[0].value / unit.factor, "warning")


def _report_scale(case: Case, equality: Equality, unit: Unit, right: float, severity: str) -> None:
    result = equality.results[0]
    assert result.span
    stated, expected = value_of(result, unit), like(right, Number(right, 1), unit)
    message = say("unit.scale", subject=equality.subject or say("word.the_result"), stated=stated, expected=expected)
    slip = Slip(
        "self.unit", "unit", "error" if severity == "error" else "warning", result.span, message, equality.subject
    )
    slip.stated, slip.expected, slip.equality, slip.fixes = stated, expected, equality, {result: right}
    case.report(slip)


def _written(dimension: Dimension) -> str:
    def part(name: str, power: float) -> str:
        return name + {1: "", 2: "²", 3: "³", 4: "⁴"}.get(int(abs(power)), f"^{abs(power):g}")

    axes = list(zip(("kN", "m", "s", "°C"), dimension, strict=True))
    above = "·".join(part(name, power) for name, power in axes if power > 0) or "1"
    return "/".join([above, *(part(name, power) for name, power in axes if power < 0)])
