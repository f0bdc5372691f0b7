"""Applies the rule packs to every fact that they speak of."""

from dataclasses import dataclass
from typing import cast

from confere.checker.case import Case, Slip
from confere.checker.consequences import side_of
from confere.checker.intervals import Interval
from confere.checker.precision import NEGLIGIBLE, SMALL, like, shift_between, value_of
from confere.checker.results import Kind, Severity, Value
from confere.checker.rule_causes import Cause, explain, gives, printed_values
from confere.checker.rule_inputs import Known, Surroundings, World, governs, known_from
from confere.checker.rule_methods import follows, own_inputs
from confere.checker.wording import Part, joined, say, show
from confere.parser.expressions import Call, Expression, Number, Symbol
from confere.parser.facts import Fact, Reach
from confere.parser.passages import Passage, Span
from confere.parser.statements import Equality, Statement
from confere.parser.words import Words
from confere.rules.model import EDITION, FACTOR, Clause, Rule

_SMALL_EXCESS = 0.02


@dataclass(slots=True)
class _Failure:
    clause: Clause
    world: World
    right: Interval
    left: Interval
    """The anchor, or for a `require` its whole left side."""

    @property
    def share(self) -> float:
        return self.left.gap(self.right) / (self.right.magnitude().high or 1)


def check_rules(case: Case) -> None:
    statements = {side: statement for statement in case.memorial.statements for side in statement.sides}
    raised: set[tuple[Rule, Passage, float]] = set()
    for fact in case.facts.facts:
        clauses = [each for each in case.rulebook.clauses.get(fact.name, ()) if governs(case, each)]
        if not clauses or not fact.units or fact.how == "setting" or (fact.how == "used" and _is_declared(case, fact)):
            continue
        around = Surroundings(case, fact)
        statement = statements.get(fact.equality) if fact.equality and fact.how != "used" else None
        derived = _failed_derivation(around, [each for each in clauses if each.derives], statement)
        required = (_failed_requirement(around, each, statement) for each in clauses if not each.derives)
        for failure in filter(None, (derived, *required)):
            key = failure.clause.rule, fact.span.passage, round(fact.number.value * fact.units[0].factor, 9)
            if key not in raised:
                raised.add(key)
                (_report_derivation if failure.clause.derives else _report_requirement)(around, failure)


def _is_declared(case: Case, used: Fact) -> bool:
    """A declared value is judged where it is declared; its uses are compared with it."""
    facts, reach = case.facts.in_force([used.name], used.span, besides=used.equality)
    assert used.quantity
    return used.number in case.sources or (bool(facts) and reach != Reach.TABLES and used.number in case.fixed)


def _failed_derivation(around: Surroundings, clauses: list[Clause], statement: Statement | None) -> _Failure | None:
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
            failure = min((_Failure(clause, world, right.magnitude(), each) for each in printed), key=lambda f: f.share)
            if failure.share < 3 * NEGLIGIBLE:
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
    firsts = {failure.clause: failure for failure in reversed(failures)}
    return min(firsts.values(), key=lambda failure: failure.share)


def _bounds_beside(case: Case, equality: Equality | None, statement: Statement | None) -> list[Interval]:
    """In `λ1 = 25 ≥ 35` the bound is the value that goes on."""
    fact = case.stated_by(equality)
    if not statement or statement.verdict or not fact or fact.how != "computed":
        return []
    bounds = [side.results[0] for side in statement.sides if side is not equality and side.results]
    return [
        each
        for bound in bounds
        for each in printed_values(
            Fact(fact.span, "computed", bound, units=(bound.unit,) if bound.unit else fact.units)
        )
    ]


def _failed_requirement(around: Surroundings, clause: Clause, statement: Statement | None) -> _Failure | None:
    failures = []
    for world, applies in around.worlds(clause):
        if applies is None:
            continue
        left, right = around.value(clause.left, world), around.value(clause.formula, world)
        if not applies or (left and right and _can_hold(left.widened(clause.rule.tolerance), clause.sign, right)):
            if applies or not _is_ruled_by_another(around, clause, world):
                return None
        elif left and right:
            failures.append(_Failure(clause, world, right, left))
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
        if each.name == fact.name and each.how in ("adopted", "declared")
    ]
    return any(each.span.scope is fact.span.scope and each.number.coherent != fact.number.coherent for each in adopted)


def _report_derivation(around: Surroundings, failure: _Failure) -> None:
    case, fact, clause = around.case, around.anchor, failure.clause
    quantity = fact.quantity
    assert quantity
    unit = min(fact.units, key=lambda each: abs(abs(fact.number.value) * each.factor - failure.right.middle))
    right = failure.right.middle / unit.factor * (-1 if fact.number.value < 0 else 1)
    stated, expected = value_of(fact.number, unit), like(right, fact.number, unit)
    cause = explain(around, clause, failure.world, failure.right)
    earlier = case.blamed.get(fact.equality, []) if fact.equality and fact.how != "used" else []
    if earlier or fact.number in case.fixed:
        for slip in earlier[:1] or [case.fixed[fact.number]]:
            _lend_rule(slip, clause.rule, fact, stated, expected, cause)
        return
    subject = fact.subject if fact.key else quantity.title
    message = say(
        "rule.differs",
        subject=subject,
        stated=stated,
        expected=expected,
        source=clause.rule.source,
        inputs=_inputs(around, failure),
    )
    slip = Slip(clause.rule.id, _kind(fact, clause, cause), "error", fact.span, message, fact.subject, stated, expected)
    slip.side, slip.quantity = side_of(quantity, fact.number.value, right), quantity
    slip.severity = _severity(around, failure, slip, cause)
    if shift_between(failure.left, failure.right):
        slip.kind, cause = "unit", Cause(say("cause.power_of_ten"))
    slip.likely_cause = (
        cause.words if cause else say("cause.conservative") if slip.severity == "note" and slip.side == "safe" else None
    )
    slip.recomputation = _recomputation(around, failure, expected)
    slip.equality = fact.equality if fact.how != "used" else None
    if slip.kind != "label":
        conversions = fact.equality.results if fact.equality and fact.how != "used" and fact.number.value else []
        slip.fixes = {number: number.value * right / fact.number.value for number in conversions} | {fact.number: right}
    slip.related = _related(failure, fact)
    case.report(slip)


def _lend_rule(slip: Slip, rule: Rule, fact: Fact, stated: Value, expected: Value, cause: Cause | None) -> None:
    """A slip already found in this calculation gains the clause that it breaks, and the right result."""
    if slip.kind in ("input", "formula") and slip.rule.startswith("self."):
        slip.rule = rule.id
        slip.message = joined(
            (slip.message, say("rule.result", subject=fact.subject, stated=stated, expected=expected))
        )
        slip.likely_cause = slip.likely_cause or (cause.words if cause else None)
        if slip.severity == "warning" and slip.quantity and slip.quantity.shared and cause and cause.leftover:
            slip.severity = "error"


def _kind(fact: Fact, clause: Clause, cause: Cause | None) -> Kind:
    if cause and cause.kind and (cause.leftover or not clause.rule.kind):
        return cause.kind
    looked_up = any("." in name for name in clause.inputs) or not clause.inputs
    return cast("Kind", clause.rule.kind) or (
        "table" if looked_up else "formula" if fact.how == "computed" else "input"
    )


def _severity(around: Surroundings, failure: _Failure, slip: Slip, cause: Cause | None) -> Severity:
    fact, rule = around.anchor, failure.clause.rule
    leftover = bool(cause and cause.leftover)
    own = own_inputs(around.case.rulebook, failure.clause)
    chosen = fact.how != "computed" or not own
    if rule.advisory or (
        slip.side == "safe" and not leftover and (fact.how != "computed" or (chosen and failure.share < 0.1))
    ):
        return "note"
    if failure.share < SMALL and not leftover:
        return "note"
    shown = fact.equality is not None and fact.equality.formula is not None
    doubtful = _is_doubtful(fact, failure) or (own and not shown) or slip.kind == "label"
    return "warning" if doubtful or (slip.side == "safe" and not leftover) else "error"


def _is_doubtful(fact: Fact, failure: _Failure) -> bool:
    return (
        failure.clause.rule.unconfirmed or fact.how == "prose" or any(each.doubtful for each in failure.world.values())
    )


def _report_requirement(around: Surroundings, failure: _Failure) -> None:
    case, fact, clause = around.case, around.anchor, failure.clause
    assert fact.quantity
    if fact.number in case.fixed:
        return
    if isinstance(clause.left, Call) and clause.left.function == FACTOR:
        _report_factor(around, failure, clause.left)
        return
    unit = min(fact.units, key=lambda each: abs(abs(fact.number.value) * each.factor - failure.left.middle))
    stated, subject = value_of(fact.number, unit), fact.subject if fact.key else fact.quantity.title
    plain = isinstance(clause.left, Symbol)
    if isinstance(clause.left, Symbol):
        limit = like(
            failure.right.middle * (clause.left.unit.factor if clause.left.unit else 1) / unit.factor, fact.number, unit
        )
        key = {"=": "rule.must_equal", "<": "rule.too_high", "≤": "rule.too_high"}.get(clause.sign, "rule.too_low")
        message = say(
            key, subject=subject, stated=stated, limit=limit, source=clause.rule.source, inputs=_inputs(around, failure)
        )
    else:
        left, limit = (like(each.middle, Number(0, 1)) for each in (failure.left, failure.right))
        condition = joined((_in_symbols(around, clause.left), clause.sign, _in_symbols(around, clause.formula)))
        message = say(
            "rule.unmet",
            subject=subject,
            stated=stated,
            condition=condition,
            left=left,
            limit=limit,
            source=clause.rule.source,
            inputs=_inputs(around, failure),
        )
    doubtful = _is_doubtful(fact, failure) or failure.share < _SMALL_EXCESS
    severity: Severity = "note" if clause.rule.advisory else "warning" if doubtful else "error"
    slip = Slip(
        clause.rule.id, cast("Kind", clause.rule.kind) or "limit", severity, fact.span, message, fact.subject, stated
    )
    slip.expected, slip.side, slip.related = limit if plain else None, "unsafe", _related(failure, fact)
    if plain and clause.inputs:
        slip.recomputation = _recomputation(around, failure, limit)
    case.report(slip)


def _report_factor(around: Surroundings, failure: _Failure, factor: Call) -> None:
    case, fact, rule = around.case, around.anchor, failure.clause.rule
    if fact.how == "used" or any(each.number in case.fixed for each in case.facts.of(fact.equality)):
        return
    stated, limit = (like(each.middle, Number(0, 0.1)) for each in (failure.left, failure.right))
    name = _in_symbols(around, factor.arguments[0])
    message = say("rule.factor", subject=fact.subject, name=name, stated=stated, limit=limit, source=rule.source)
    severity: Severity = "note" if rule.advisory else "warning" if rule.unconfirmed else "error"
    case.report(Slip(rule.id, "formula", severity, fact.span, message, fact.subject, stated, limit, side="unsafe"))


def _inputs(around: Surroundings, failure: _Failure) -> Words:
    """As in ", com fck = 40 MPa e classe de agressividade IV"."""
    vocabulary = around.case.memorial.vocabulary
    parts: list[Part] = []
    for fact in _basis(failure, around.anchor)[:5]:
        if fact.attribute:
            attribute = vocabulary.attributes[fact.attribute]
            parts.append(joined((attribute.title, attribute.titles.get(fact.word, fact.word))))
        elif fact.quantity:
            parts.append(joined((fact.quantity.symbol or fact.quantity.title, "=", value_of(fact.number, fact.unit))))
    edition = around.case.editions.get(failure.clause.rule.standard) if EDITION in failure.world else None
    if edition and edition.basis != "latest":
        parts.append(say("word.edition", year=edition.year))
    return say("rule.with", inputs=joined(parts, "; ")) if parts else Words("", "")


def _basis(failure: _Failure, anchor: Fact) -> list[Fact]:
    return list(dict.fromkeys(fact for known in failure.world.values() for fact in known.facts if fact is not anchor))


def _related(failure: _Failure, anchor: Fact) -> list[tuple[Span, Words]]:
    elsewhere = [fact for fact in _basis(failure, anchor) if fact.span.passage is not anchor.span.passage]
    return [(fact.span, say("related.value_of", subject=fact.subject)) for fact in elsewhere[:3]]


def _in_symbols(around: Surroundings, formula: Expression) -> Words:
    quantities = around.case.memorial.vocabulary.quantities

    def leaf(node: Number | Symbol) -> Part:
        if isinstance(node, Number):
            return value_of(node)
        quantity = quantities.get(node.key)
        return quantity.symbol or quantity.title if quantity else node.key.rpartition(".")[2]

    return show(formula, leaf)


def _recomputation(around: Surroundings, failure: _Failure, result: Value) -> Words | None:
    quantities, formula = around.case.memorial.vocabulary.quantities, failure.clause.formula
    if isinstance(formula, Number | Symbol):
        return None

    def leaf(node: Number | Symbol) -> Part:
        value = around.value(Symbol(node.key), failure.world) if isinstance(node, Symbol) else None
        if isinstance(node, Number) or not value:
            return value_of(node) if isinstance(node, Number) else node.key
        known = failure.world.get(node.key, Known())
        direct = known.facts[0] if len(known.facts) == 1 and known.facts[0].name == node.key else None
        if direct and direct.unit and not node.unit:
            return value_of(direct.number, direct.unit)
        unit = node.unit or (quantities[node.key].unit if node.key in quantities else None)
        middle = direct.number.value * direct.unit.factor if direct and direct.unit else value.middle
        return like(middle / (unit.factor if unit else 1), Number(0, 1), None if node.unit else unit)

    return joined((_in_symbols(around, formula), show(formula, leaf), result), " = ")
