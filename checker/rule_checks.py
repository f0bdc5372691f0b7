"""Applies the rule packs to every fact that they speak of, and finds the clauses that fail."""

from confere.checker.case import Case
from confere.checker.consequences import side_of
from confere.checker.intervals import Interval
from confere.checker.nearby import in_catalogues, is_catalogued
from confere.checker.precision import NEGLIGIBLE, shift_between
from confere.checker.rule_causes import gives, printed_values
from confere.checker.rule_coefficients import check_decimal_point, check_symbolic_formulas
from confere.checker.rule_dimensions import check_formula_dimensions
from confere.checker.rule_failures import Failure
from confere.checker.rule_inputs import Surroundings, governs, idle_clauses
from confere.checker.rule_methods import follows, own_inputs
from confere.checker.rule_slips import report_derivation, report_requirement
from confere.checker.rule_values import World, is_among, known_from
from confere.parser.alignment import align
from confere.parser.expressions import numbers, symbols
from confere.parser.facts import Fact, Reach
from confere.parser.numerals import is_power_of_ten
from confere.parser.passages import Passage
from confere.parser.statements import Equality, Statement
from confere.rules.model import Clause, Rule

_FAR = 2


def check_rules(case: Case) -> None:
    case.idle = idle_clauses(case)
    check_symbolic_formulas(case)
    check_formula_dimensions(case)
    statements = {side: statement for statement in case.memorial.statements for side in statement.sides}
    catalogues = in_catalogues(case.memorial)
    raised: set[tuple[Rule, Passage, float]] = set()
    for fact in case.facts.facts:
        clauses = [each for each in case.rulebook.clauses.get(fact.name, ()) if governs(case, each)]
        if not clauses or not fact.units or fact.how == "setting" or (fact.how == "used" and _is_declared(case, fact)):
            continue
        if is_catalogued(case.facts, fact) or fact.span.passage in catalogues or _is_theory(case, fact):
            continue
        if fact.how == "used" and (_may_be_a_part(fact) or _is_a_stray_letter(case, fact)):
            continue
        around = Surroundings(case, fact)
        statement = statements.get(fact.equality) if fact.equality and fact.how != "used" else None
        derivations = [each for each in clauses if each.derives]
        derived = _failed_derivation(around, derivations, statement)
        if not derived:
            check_decimal_point(around, derivations)
        requirements = [each for each in clauses if not each.derives]
        settled: list[Clause] = []
        required = [_failed_requirement(around, each, statement, settled) for each in requirements]
        if settled:
            undecided = {each.rule for each in requirements if each not in settled and not around.rules_out(each)}
            case.upheld += ((each.rule.id, fact.span) for each in settled if each.rule not in undecided)
        for failure in filter(None, (derived, *required)):
            key = failure.clause.rule, fact.span.passage, round(fact.number.value * fact.units[0].factor, 9)
            if key not in raised:
                raised.add(key)
                (report_derivation if failure.clause.derives else report_requirement)(around, failure)


def _is_declared(case: Case, used: Fact) -> bool:
    """A declared value is judged where it is declared; its uses are compared with it."""
    facts, reach = case.facts.in_force([used.name], used.span, besides=used.equality)
    assert used.quantity
    return used.number in case.sources or (bool(facts) and reach != Reach.TABLES and used.number in case.fixed)


def _is_theory(case: Case, fact: Fact) -> bool:
    """`Até a classe C50, λ = 0,8` quotes the standard, and says nothing of this concrete."""
    sentence = fact.span.passage.folded[: fact.span.start].rpartition(". ")[2]
    return fact.how in ("declared", "prose") and case.notation.says("class_range", sentence)


def _is_a_stray_letter(case: Case, used: Fact) -> bool:
    """In a formula that no rule knows, an undeclared h may be any height."""
    stated = case.stated_by(used.equality)
    return (
        len(used.key) == 1
        and not used.number.unit
        and used.name not in (case.rulebook.ancestry(stated.name) if stated else ())
    )


def _may_be_a_part(used: Fact) -> bool:
    """In `Nd/(Ac·fcd) = 900/(600·2,5/1,4)` a number is left over, and 2,5 is only a part of fcd."""
    equality = used.equality
    formula, taken = (equality.formula, equality.substitution) if equality else (None, None)
    if not (formula and formula.expression and taken and taken.expression):
        return False
    alignment = align(formula.expression, taken.expression)
    spare = [each for part in alignment.loose_numbers for each in numbers(part) if not is_power_of_ten(each.value)]
    return len(spare) > sum(len(numbers(part)) + len(symbols(part)) for part in alignment.loose_formula)


def _failed_derivation(around: Surroundings, clauses: list[Clause], statement: Statement | None) -> Failure | None:
    case, fact = around.case, around.anchor
    if fact.how in ("bars", "adopted") and not (fact.quantity and fact.quantity.shared):
        return None
    if fact.how == "used":
        clauses = [clause for clause in clauses if not own_inputs(case.rulebook, clause)]
    printed = printed_values(fact) + _bounds_beside(case, fact.equality, statement)
    failures = []
    for clause in clauses:
        for world, applies in around.worlds(clause):
            right = around.expected(clause, world) if applies else None
            if right is None:
                continue
            failure = min((Failure(clause, world, right.magnitude(), each) for each in printed), key=lambda f: f.share)
            if failure.share < 3 * NEGLIGIBLE:
                case.upheld += ((each.rule.id, fact.span) for each in clauses)
                return None
            if not clause.only_accepts and follows(case, fact, clause, world):
                failures.append(failure)
    if not failures:
        return None
    used = {
        each.name: known_from(each) for each in case.facts.of(fact.equality) if each.how == "used" and each is not fact
    }
    blamed = case.blamed.get(fact.equality, []) if fact.equality and fact.how != "used" else []
    # With the author's own operands the value may be right; whether those are is the input check's question.
    if used and not blamed and fact.how != "used" and any(gives(around.supposing(used), each) for each in clauses):
        return None
    if fact.how != "computed" and all(_is_another_thing(case, fact, each) for each in failures):
        return None
    if fact.unit and fact.unit.dimension.force and any(_rests_on_a_guessed_unit(each) for each in failures):
        return None
    firsts = {failure.clause: failure for failure in reversed(failures)}
    return min(firsts.values(), key=lambda failure: (_unprinted_share(around, failure), failure.share))


def _rests_on_a_guessed_unit(failure: Failure) -> bool:
    """An operand printed with no unit may be in tf as well as in kN."""
    facts = (fact for known in failure.world.values() for fact in known.facts)
    guessed = any(
        fact.how == "used" and not fact.number.unit and fact.unit and fact.unit.dimension.force for fact in facts
    )
    return guessed and shift_between(failure.left, failure.right) is not None


def _is_another_thing(case: Case, fact: Fact, failure: Failure) -> bool:
    """A bare value far to the safe side, as x = 1,85 m along a beam, only shares the quantity's symbol."""
    stated, right = failure.left.middle, failure.right.middle
    far = max(stated, right) > _FAR * min(stated, right) and shift_between(failure.left, failure.right) is None
    safe = fact.quantity is not None and side_of(fact.quantity, stated, right) == "safe"
    return far and safe and bool(own_inputs(case.rulebook, failure.clause))


def _unprinted_share(around: Surroundings, failure: Failure) -> float:
    """Of several formulas that fail, the one meant is that whose inputs the author's numbers show."""
    printed = around.operands
    inputs = [known for name, known in failure.world.items() if name in failure.clause.inputs]
    return sum(not is_among(each, printed) for each in inputs) / len(inputs) if printed and inputs else 1


def _bounds_beside(case: Case, equality: Equality | None, statement: Statement | None) -> list[Interval]:
    """In `λ1 = 25 ≥ 35` the bound is the value that goes on."""
    fact = case.stated_by(equality)
    if not statement or statement.verdict or not fact or fact.how != "computed":
        return []
    bounds = [side.results[0] for side in statement.sides if side is not fact.equality and side.results]
    return [
        each
        for bound in bounds
        for each in printed_values(
            Fact(fact.span, "computed", bound, units=(bound.unit,) if bound.unit else fact.units)
        )
    ]


def _failed_requirement(
    around: Surroundings, clause: Clause, statement: Statement | None, settled: list[Clause]
) -> Failure | None:
    """A clause that holds, or that the values show not to apply, is added to `settled`."""
    failures = []
    for world, applies in around.worlds(clause):
        if applies is None:
            continue
        left, right = around.value(clause.left, world), around.value(clause.formula, world)
        if not applies or (left and right and _can_hold(left.widened(clause.rule.tolerance), clause.sign, right)):
            if applies or not _is_ruled_by_another(around, clause, world):
                settled.append(clause)
                return None
        elif left and right:
            failures.append(Failure(clause, world, right, left))
    if not failures or (statement and statement.verdict == "failed") or _is_superseded(around, clause, statement):
        return None
    return min(failures, key=lambda failure: failure.share)


def _is_ruled_by_another(around: Surroundings, clause: Clause, world: World) -> bool:
    """Where the class may be III or IV, the line for III fails only if the line for IV does too."""
    supposed = around.supposing({name: [known] for name, known in world.items() if name != clause.target})
    for other in clause.rule.clauses:
        if other is not clause and other.target == clause.target and not other.derives:
            for each, applies in supposed.worlds(other):
                left, right = supposed.value(other.left, each), supposed.value(other.formula, each)
                if applies and left and right and not _can_hold(left.widened(other.rule.tolerance), other.sign, right):
                    return True
    return False


def _can_hold(left: Interval, sign: str, right: Interval) -> bool:
    return left.meets(right) or (sign in "<≤" and left.high < right.low) or (sign in ">≥" and left.low > right.high)


def _is_superseded(around: Surroundings, clause: Clause, statement: Statement | None) -> bool:
    """A computed value beyond a limit is in order if the author goes on with another."""
    case, fact = around.case, around.anchor
    if fact.how != "computed":
        return False
    if (
        statement
        and statement.relations
        and not statement.verdict
        and not statement.premise
        and fact.quantity
        and case.rulebook.derivations(fact.name)
    ):
        bounds = _bounds_beside(case, fact.equality, statement)
        later = [each for each in case.facts.after(fact.span, 40) if each.how == "used" and each.name == fact.name]
        if later and any(bound.meets(value) for bound in bounds for value in printed_values(later[0])):
            return True
    adopted = [
        each
        for each in case.facts.after(fact.span, 12)
        if each.name == fact.name and each.how in ("adopted", "declared", "bars")
    ]
    return any(each.span.scope is fact.span.scope and each.number.coherent != fact.number.coherent for each in adopted)
