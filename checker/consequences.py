"""Carries each correction forward: what changes, on which side the slip is, and whether a verdict flips."""

import heapq
from collections import defaultdict
from contextlib import suppress

from confere.checker.case import Case, Slip
from confere.checker.intents import reworked
from confere.checker.intervals import Impossible, evaluate, point
from confere.checker.precision import SMALL, as_result, like, nearest_shift, shift_between, value_of
from confere.checker.results import Side
from confere.checker.verdicts import Comparison
from confere.checker.wording import joined, say
from confere.parser.expressions import Number, Symbol, numbers
from confere.parser.statements import Equality
from confere.parser.vocabulary import Quantity
from confere.parser.words import Words

_MOST_NAMED = 3
_MOST_FOLLOWED = 60
Fixes = dict[Number, float]


def trace_consequences(case: Case, comparisons: list[Comparison]) -> None:
    _drop_what_follows_the_right_value(case)
    for slip in case.slips:
        if slip.shows_fixes and slip.equality:
            slip.recomputation = _with_fixes(case, slip.equality, slip.fixes)
    tracer = _Tracer(case, comparisons)
    for slip in [slip for slip in case.slips if slip.fixes and slip.severity != "note"]:
        tracer.trace(slip)


def _with_fixes(case: Case, equality: Equality, fixes: Fixes) -> Words | None:
    with suppress(Impossible):
        redone = reworked(case, equality, fixes)[1]
        return redone.equation(equality.subject) if redone else None
    return None


def _drop_what_follows_the_right_value(case: Case) -> None:
    """An operand that differs from a misprinted result, and equals the right one in some unit, is no second slip."""

    def is_right(slip: Slip) -> bool:
        for used in slip.fixes if slip.kind == "input" else ():
            source = case.sources.get(used)
            earlier = case.fixed.get(source.number) if source else None
            if source and earlier and earlier is not slip and source.number.value:
                right = slip.fixes[used] * earlier.fixes[source.number] / source.number.value
                return shift_between(as_result(used).widened(0.005), point(right)) is not None
        return False

    case.slips[:] = [slip for slip in case.slips if not is_right(slip)]


class _Tracer:
    def __init__(self, case: Case, comparisons: list[Comparison]) -> None:
        self._case = case
        self._users: dict[Number, list[Equality]] = defaultdict(list)
        self._judged: dict[Number, list[Comparison]] = defaultdict(list)
        self._inherited: set[Equality] = set()
        for equality in case.equalities():
            for leaf in self._leaves(equality):
                if isinstance(leaf, Number):
                    self._users[leaf].append(equality)
                if source := case.sources.get(leaf):
                    self._users[source.number].append(equality)
        for comparison in comparisons:
            for amount in (*comparison.smaller[:1], *comparison.larger[:1]):
                self._judged[amount.number].append(comparison)

    @staticmethod
    def _leaves(equality: Equality) -> list[Number | Symbol]:
        working = equality.substitution or equality.formula
        if not (working and working.expression and equality.results):
            return []
        return [*numbers(working.expression), *working.symbols]

    def trace(self, slip: Slip) -> None:
        fixes = dict(slip.fixes)
        changed = self._propagate(fixes)
        sentences = [self._change(equality, fixes) for equality in changed[:_MOST_NAMED]]
        shrinks = self._judge_again(slip, fixes)
        if shrinks is not None:
            slip.side = "unsafe" if shrinks else "safe"
        elif slip.side == "unknown":
            slip.side = self._side(slip, changed, fixes)
        summary = say("consequence.changes", changes=joined(sentences, "; ")) if sentences else None
        slip.consequence = joined((summary, slip.consequence)) if summary or slip.consequence else None
        for equality in changed:
            if (
                equality is not slip.equality
                and equality not in self._inherited
                and not self._case.blamed.get(equality)
            ):
                self._inherit(slip, equality, fixes)

    def _propagate(self, fixes: Fixes) -> list[Equality]:
        """Rework whatever uses a corrected number. Returns the calculations whose printed result changes."""
        queue: list[tuple[tuple[int, int], int, Equality]] = []
        changed: dict[Equality, None] = {}

        def notify(corrected: list[Number]) -> None:
            for user in (user for number in corrected for user in self._users.get(number, ())):
                heapq.heappush(queue, (user.span.position, id(user), user))

        given = set(fixes)
        notify(list(fixes))
        for _ in range(10 * _MOST_FOLLOWED):
            if not queue or len(changed) >= _MOST_FOLLOWED:
                break
            equality = heapq.heappop(queue)[2]
            ratio = _ratio_after(self._case, equality, fixes)
            result = equality.results[0]
            settled = result in given or abs(fixes.get(result, result.value) - result.value * ratio) < 1e-12
            if not settled and not as_result(result).meets(point(result.value * ratio)):
                stated = [
                    *equality.results,
                    *(fact.number for fact in self._case.facts.of(equality) if fact.how != "used"),
                ]
                fixes |= {number: number.value * ratio for number in stated}
                changed[equality] = None
                notify(stated)
        return list(changed)

    @staticmethod
    def _change(equality: Equality, fixes: Fixes) -> Words:
        result = equality.results[0]
        subject = equality.subject or say("word.the_result")
        return say("consequence.change", subject=subject, before=value_of(result), after=like(fixes[result], result))

    def _judge_again(self, slip: Slip, fixes: Fixes) -> bool | None:
        """Whether the correction narrows some margin; None if it reaches no verdict."""
        reached = {
            id(each): each for number in fixes for each in self._judged.get(number, ()) if each.statement.verdict
        }
        margins = [(each, each.margin() or 0, each.margin(fixes) or 0) for each in reached.values()]
        flipped = [each for each, _, after in margins if after < -1e-9]
        if flipped:
            span = flipped[0].statement.span
            slip.flips_verdict = True
            slip.consequence = say("consequence.flips", comparison=flipped[0].text, place=span.place)
            slip.related.append((span, say("related.verdict")))
        elif margins:
            slip.consequence = say("consequence.stands", comparison=margins[0][0].text)
        return any(after < before for _, before, after in margins) if margins else None

    def _side(self, slip: Slip, changed: list[Equality], fixes: Fixes) -> Side:
        """By the last value reached whose safe direction is known."""
        stated = self._case.stated_by(slip.equality)
        trail: list[tuple[Quantity | None, Number]] = [(slip.quantity, number) for number in slip.fixes]
        for fact in (stated, *map(self._case.stated_by, changed)):
            if fact and fact.number in fixes:
                trail.append((fact.quantity, fact.number))
        for quantity, number in reversed(trail):
            if quantity and quantity.safe:
                return side_of(quantity, number.value, fixes[number])
        return "unknown"

    def _inherit(self, cause: Slip, equality: Equality, fixes: Fixes) -> None:
        result = equality.results[0]
        assert result.span
        self._inherited.add(equality)
        stated, expected = value_of(result), like(fixes[result], result)
        subject = equality.subject or say("word.the_result")
        message = say(
            "consequence.inherited", subject=subject, stated=stated, expected=expected, place=cause.span.place
        )
        slip = Slip("self.inherited", "input", "note", result.span, message, equality.subject, stated, expected)
        slip.cause, slip.side = cause, cause.side
        self._case.slips.append(slip)


def _ratio_after(case: Case, equality: Equality, fixes: Fixes) -> float:
    """By what factor the corrections change a result."""
    sources = case.sources

    def printed(leaf: Number | Symbol) -> float:
        if isinstance(leaf, Number):
            return leaf.value
        fact = sources[leaf]
        return fact.number.value * (fact.unit.factor if fact.unit else 1)

    def corrected(leaf: Number | Symbol) -> float:
        if isinstance(leaf, Number) and leaf in fixes:
            return fixes[leaf]
        source = sources[leaf].number if leaf in sources else None
        return printed(leaf) * (fixes[source] / source.value if source and source in fixes and source.value else 1)

    working = equality.substitution or equality.formula
    assert working and working.expression
    try:
        if equality.substitution:
            operands = {each: corrected(each) for each in numbers(working.expression) if corrected(each) != each.value}
            return reworked(case, equality, operands)[0] / equality.results[0].value if operands else 1
        before = evaluate(working.expression, lambda leaf: point(printed(leaf))).middle
        after = evaluate(working.expression, lambda leaf: point(corrected(leaf))).middle
        # The rounding of the printed result is not carried into the corrected one.
        result = equality.results[0].value * 10.0 ** nearest_shift(equality.results[0].value, before)
        rounded = after != before and abs(result - before) < SMALL * abs(before)
        return after / (result if rounded else before)
    except (Impossible, KeyError, ZeroDivisionError):
        return 1


def side_of(quantity: Quantity, printed: float, right: float) -> Side:
    if not quantity.safe:
        return "unknown"
    return "safe" if (abs(printed) > abs(right)) == (quantity.safe == "high") else "unsafe"
