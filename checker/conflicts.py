"""Finds a quantity given two values where it can have only one."""

from dataclasses import replace

from confere.checker.case import Case, Slip
from confere.checker.origins import origin_of
from confere.checker.precision import nearest_shift, repeats, value_of
from confere.checker.results import Kind, Severity
from confere.checker.wording import say
from confere.parser.facts import Fact, Reach, symbol_name, used_name
from confere.parser.passages import Passage
from confere.parser.statements import Statement

_MOST_WORDS_IN_A_BARE_LINE = 6
_RESTATED_WITHIN = 12


def check_conflicts(case: Case) -> None:
    for statement in case.memorial.statements:
        for side in statement.sides:
            for fact in case.facts.of(side):
                if fact.how == "declared" and fact.key and not statement.adopted:
                    _check_restatement(case, statement, fact)
    for fact in case.facts.facts:
        if fact.quantity and fact.quantity.class_prefix and fact.how == "declared":
            _check_class(case, fact)
        elif fact.name == "h" and fact.how == "prose" and not fact.equality:
            _check_section_in_title(case, fact)


def _check_restatement(case: Case, statement: Statement, fact: Fact) -> None:
    """A value quoted in a check must be the one worked out above."""
    side = fact.equality
    alias = side is not None and len(side.names) > 1 and fact.key != side.name
    if not (statement.relations or alias):
        return
    found, reach = case.facts.in_force([symbol_name(fact.key)], fact.span, besides=side)
    earlier = [each for each in found if each.span.position < fact.span.position]
    if reach > Reach.ELEMENT or not earlier or (reach == Reach.ELEMENT and len(fact.key) == 1):
        return
    everywhere = case.facts.within(symbol_name(fact.key), fact.span.scope.owner)[:200]
    if any(repeats(fact.number, each) for each in (*found, *everywhere) if each.equality is not side):
        case.upheld.append(("self.conflict", fact.span))
        return
    source = earlier[0]
    alike = not source.unit or not fact.unit or source.unit.dimension == fact.unit.dimension
    fresh = source.how == "computed" or fact.span.passage.order - source.span.passage.order <= _RESTATED_WITHIN
    original = source.how == "computed" or (source.how == "declared" and not _is_quoted(source))
    if alike and fresh and original and source.equality not in statement.sides:
        _report(case, fact, source, "error" if reach <= Reach.SECTION and source.how == "computed" else "warning")


def _is_quoted(fact: Fact) -> bool:
    """Itself only a value in a comparison, as when several cases are checked one after another."""
    return any(sign in fact.span.passage.folded for sign in "<>≤≥")


def _check_class(case: Case, fact: Fact) -> None:
    """C25 beside fck = 30 MPa, or a bare `fck = 30 MPa` in one element of a C40 job."""
    passage, owner = fact.span.passage, fact.span.scope.owner
    line = [each for each in case.facts.within(fact.name, fact.span.scope) if each.span.passage is passage]
    if len(line) == 2 and line[1] is fact and bool(line[0].key) != bool(fact.key):
        if fact.span.start - line[0].span.end < 25 and not repeats(fact.number, line[0]):
            _report(case, fact, line[0], "error")
        return
    kinds = case.memorial.vocabulary.kinds_of(owner.element_type)
    if owner.kind != "element" or {"foundation", "structure"} & set(kinds) or not owner.parent or len(line) > 1:
        return
    general, _ = case.facts.in_force([fact.name], fact.span._replace(passage=_moved(fact)))
    general = [
        each for each in general if each.how in ("declared", "adopted") and each.span.position < fact.span.position
    ]
    if general and repeats(fact.number, general[0]):
        case.upheld.append(("self.conflict", fact.span))
    bare = len(passage.folded.split()) <= _MOST_WORDS_IN_A_BARE_LINE and not case.notation.says(
        "adopted", passage.folded
    )
    if (
        bare
        and general
        and all(repeats(general[0].number, each) for each in general)
        and not repeats(fact.number, general[0])
    ):
        _report(case, fact, general[0], "warning")


def _moved(fact: Fact) -> Passage:
    """The fact's passage as if it stood just outside its element."""
    outside = fact.span.scope.owner.parent
    assert outside
    return replace(fact.span.passage, scope=outside)


def _check_section_in_title(case: Case, fact: Fact) -> None:
    """`Fissuração (seção 25 x 100)` over a slab that is 20 cm thick."""
    stated = [
        each for each in case.facts.within("h", fact.span.scope.owner)[:200] if each.how in ("declared", "adopted")
    ]
    used = case.facts.within(used_name("h"), fact.span.scope)
    sides = [fact]
    if fact.span.scope.owner.element_type == "column":
        # A column's h is whichever side is being bent.
        sides += (each for each in case.facts.within("bw", fact.span.scope) if each.span.passage is fact.span.passage)
    agrees = any(repeats(side.number, each) for side in sides for each in (*stated, *used))
    if fact.span.passage.kind == "heading" and stated and not agrees:
        _report(case, fact, stated[0], "warning", "label")


def _report(case: Case, fact: Fact, other: Fact, severity: Severity, kind: Kind = "input") -> None:
    if fact.number in case.fixed:
        return
    name = fact.subject if fact.key or not fact.quantity else fact.quantity.symbol
    stated, expected = value_of(fact.number, fact.unit), value_of(other.number, other.unit)
    message = say("input.conflict", name=name, stated=stated, other=expected, place=other.span.place)
    slip = Slip("self.conflict", kind, severity, fact.span, message, name, stated, expected, quantity=fact.quantity)
    slip.related = [(other.span, say("related.value_of", subject=name))]
    slip.likely_cause = origin_of(case, fact.number, other, slip)
    if kind == "input":
        slip.fixes = {fact.number: other.number.value * 10.0 ** nearest_shift(other.number.value, fact.number.value)}
        case.sources[fact.number] = other
    case.report(slip)
