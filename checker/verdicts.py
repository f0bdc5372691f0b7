"""Judges every comparison again."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from confere.checker.case import Case, Slip
from confere.checker.intervals import Impossible, Interval, Reading, evaluate, point
from confere.checker.precision import coherent, is_short, like, value_of
from confere.checker.resolving import Outcome, distinct, resolve, work_out
from confere.checker.results import Value
from confere.checker.worded_comparisons import worded_comparisons
from confere.checker.wording import pointer_to, say
from confere.parser.expressions import Number, Symbol, numbers
from confere.parser.facts import Fact
from confere.parser.numerals import significand
from confere.parser.passages import Span
from confere.parser.statements import Equality, Statement
from confere.parser.units import PURE, Unit

_SMALL_EXCESS = 0.02


class Amount(NamedTuple):
    """One thing that a side of a comparison may mean."""

    number: Number
    """What it rests on, for carrying corrections."""
    value: Interval
    unit: Unit | None
    trust: int = 2
    fact: Fact | None = None

    @property
    def printed(self) -> Value:
        if self.value.low <= self.number.value <= self.value.high:
            return value_of(self.number, self.unit)
        return like(self.value.middle, Number(0, 1), self.unit)


@dataclass(slots=True)
class Comparison:
    statement: Statement
    smaller: list[Amount]
    larger: list[Amount]
    text: str
    flipped: bool
    """The larger side is printed first."""

    def margin(self, fixes: Mapping[Number, float] | None = None) -> float | None:
        """The share by which it holds at best, negative if it cannot; None if the sides cannot be compared."""
        margins = [
            (large.high - small.low) / (max(large.high, small.low) or 1)
            for one in self.smaller
            for other in self.larger
            for small, large in _on_one_scale(_fixed(one, fixes), _fixed(other, fixes))
        ]
        return max(margins, default=None)


def check_verdicts(case: Case) -> list[Comparison]:
    """Returns the comparisons that hold, to be judged again with corrected values."""
    holding: list[Comparison] = []
    for statement in (*case.memorial.statements, *worded_comparisons(case)):
        comparisons = [(each, each.margin()) for each in _comparisons(case, statement)]
        false = [(each, margin) for each, margin in comparisons if margin is not None and margin < -1e-9]
        if statement.verdict == "failed":
            if len(comparisons) == 1 and (comparisons[0][1] or 0) > _SMALL_EXCESS:
                _note_needless_failure(case, comparisons[0][0])
        elif false and _is_asserted(case, statement, false[0][0]):
            _report(case, *false[0])
        else:
            holding += (each for each, margin in comparisons if margin is not None and margin >= -1e-9)
            if comparisons and not false and all(margin is not None for _, margin in comparisons):
                case.upheld += (("self.verdict", member.span) for side in statement.sides for member in side.members)
    return holding


def _comparisons(case: Case, statement: Statement) -> Iterator[Comparison]:
    amounts = [_amounts(case, side) for side in statement.sides] if statement.relations else []
    for index, sign in enumerate(statement.relations):
        left, right = statement.sides[index : index + 2]
        text = f"{_short(left)} {sign} {_short(right)}"
        smaller, larger = amounts[index : index + 2][:: 1 if sign in "<≤" else -1]
        yield Comparison(statement, smaller, larger, text, sign in ">≥")


def _short(side: Equality) -> str:
    return side.members[0].span.string if side.name or not side.results else side.members[-1].span.string


def _amounts(case: Case, side: Equality) -> list[Amount]:
    if side.results:
        number, fact = side.results[0], case.stated_by(side)
        unit = number.unit or (fact.unit if fact else None)
        number = fact.number if fact and fact.number.other else number
        others = [Amount(number, point(number.other), unit)] if number.other and not (fact and fact.quantity) else []
        return [Amount(side.results[0], _rounded(number, bool(side.working)), unit, 2, fact), *others]
    last = side.members[-1]
    if last.expression is None:
        return []
    if last.is_numeric:
        units = [number.unit for number in numbers(last.expression) if number.unit]
        try:
            value = evaluate(last.expression, lambda leaf: point(getattr(leaf, "value", 0)), Reading(rough_pi=True))
        except Impossible:
            return []
        return [Amount(Number(value.middle), value, None)] if not units else []
    if isinstance(last.expression, Symbol) or last.name:
        meaning = resolve(case, Symbol(last.name or ""), last.span, None)
        if meaning.facts or isinstance(last.expression, Symbol):
            facts = distinct(meaning.facts) if meaning.trust else []
            return [Amount(f.number, _rounded(f.number, f.how == "computed"), f.unit, meaning.trust, f) for f in facts]
    outcomes = work_out(case, last.expression, last.span, None)
    return [
        _worked(outcome)
        for outcome in outcomes
        if outcome.trust and outcome.in_coherent_units and len(outcome.facts) == 1 and not last.name
    ]


def _worked(outcome: Outcome) -> Amount:
    """A multiple of one quantity, such as 0,67·VRd2, is in that quantity's unit."""
    (fact,) = outcome.facts.values()
    return Amount(fact.number, outcome.value.scaled(1 / fact.unit.factor if fact.unit else 1), fact.unit, 1, fact)


def _rounded(number: Number, computed: bool) -> Interval:
    reach = number.step / 2 if computed or not is_short(number) else 0
    return Interval(number.value - reach, number.value + reach)


def _fixed(amount: Amount, fixes: Mapping[Number, float] | None) -> Amount:
    if not fixes or amount.number not in fixes or not amount.number.value:
        return amount
    return amount._replace(value=amount.value.scaled(fixes[amount.number] / amount.number.value))


def _on_one_scale(one: Amount, other: Amount) -> Iterator[tuple[Interval, Interval]]:
    if one.unit and other.unit:
        kinds = [{unit.dimension, unit.per_length} - {None} for unit in (one.unit, other.unit)]
        pairs = [(coherent(one.value, one.unit), coherent(other.value, other.unit))] * bool(kinds[0] & kinds[1])
    else:
        pairs = [(one.value, other.value)]
        unit = one.unit or other.unit
        if unit and unit.dimension == PURE:
            pairs.append((coherent(one.value, one.unit), coherent(other.value, other.unit)))
        # A side with no unit and of quite another size is in some other unit.
        sizes = sorted(each.magnitude().high for each in pairs[0])
        if unit and unit.dimension != PURE and sizes[1] > 7 * sizes[0] > 0:
            return
    for small, large in pairs:
        yield small, large
        if small.high < 0 or large.high < 0:
            yield small.magnitude(), large.magnitude()


def _is_asserted(case: Case, statement: Statement, comparison: Comparison) -> bool:
    """Whether the author claims it. `λ1 = 25 ≥ 35` only sets a floor, and `se x > 0,45` only supposes."""
    if statement.verdict == "passed":
        return True
    passage = statement.span.passage
    if case.notation.says("condition", passage.folded[: statement.span.start]) or passage.setting:
        return False
    sides = (comparison.smaller[0], comparison.larger[0])
    subject, limit = sides[::-1] if comparison.flipped else sides
    if case.notation.says("adopted", passage.folded[statement.span.start :]):
        return False
    digits = significand(limit.number.value)
    later = [
        fact for fact in case.facts.after(statement.sides[-1].members[-1].span, 30) if fact.span.passage is not passage
    ]
    takes_limit = any(significand(fact.number.value) == digits for fact in later)
    quoted = subject.fact is not None and subject.fact.span.passage is passage and not statement.sides[0].working
    return not takes_limit and (statement.premise or quoted)


def _report(case: Case, comparison: Comparison, margin: float) -> None:
    statement = comparison.statement
    sides = (comparison.smaller[0], comparison.larger[0])
    first, second = sides[::-1] if comparison.flipped else sides
    key = "verdict.false" if statement.verdict else "verdict.false_premise"
    message = say(key, comparison=comparison.text, first=first.printed, second=second.printed)
    sure = statement.verdict and not statement.loose and min(first.trust, second.trust) == 2 and margin < -_SMALL_EXCESS
    span = _place_of(statement, first)
    slip = Slip("self.verdict", "verdict", "error" if sure else "warning", span, message, comparison.text)
    slip.stated, slip.expected, slip.side, slip.flips_verdict = (
        first.printed,
        second.printed,
        "unsafe",
        bool(statement.verdict),
    )
    elsewhere = [each.fact for each in sides if each.fact and each.fact.span.passage is not span.passage]
    slip.related = [pointer_to(fact) for fact in elsewhere]
    slip.cause = next((case.fixed[each.number] for each in sides if each.number in case.fixed), None)
    if slip.cause and (comparison.margin(slip.cause.fixes) or 0) >= 0:
        return
    slip.cause = None
    case.report(slip)


def _place_of(statement: Statement, amount: Amount) -> Span:
    span = amount.number.span
    members = (member for side in statement.sides for member in side.members)
    return span if span and any(member.span.passage is span.passage for member in members) else statement.sides[-1].span


def _note_needless_failure(case: Case, comparison: Comparison) -> None:
    """A true comparison marked as failing may be the reason for the failure, so this is only worth a look."""
    statement = comparison.statement
    demand = comparison.smaller[0].fact
    if (
        demand
        and demand.quantity
        and demand.quantity.safe == "high"
        and not demand.quantity.met_by
        and statement.verdict_span
    ):
        message = say("verdict.true", comparison=comparison.text)
        case.report(Slip("self.verdict", "verdict", "note", statement.verdict_span, message, comparison.text))
