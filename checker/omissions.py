"""Lists, for each element, the checks expected of its type that the memorial shows and those it does not."""

from collections import Counter

from confere.checker.case import Case, Slip
from confere.checker.results import ElementChecks
from confere.checker.shown_checks import Identity, ShownChecks
from confere.checker.wording import joined, say
from confere.parser.passages import Passage, Scope, whole
from confere.parser.vocabulary import CheckType

_FEWEST_CALCULATIONS = 3
_FEWEST_VALUES = 6


def check_omissions(case: Case) -> list[ElementChecks]:
    shown = ShownChecks(case.memorial)
    headings: dict[Scope, Passage] = {}
    for passage in case.memorial.passages:
        headings.setdefault(passage.scope, passage)
    elements: list[ElementChecks] = []
    seen: set[Identity] = set()
    for scope in _designed(case, shown):
        if seen.issuperset(shown.identities(scope)):
            continue
        seen.update(shown.identities(scope))
        expected, names = _expected(case, scope), shown.of(scope)
        present = tuple(check.title for check in expected if check.name in names)
        missing = tuple(check.title for check in expected if check.name not in names)
        kind = case.memorial.vocabulary.elements[scope.element_type].title
        elements.append(ElementChecks(scope.name, kind, scope.place, present, missing))
        if missing and scope in headings:
            message = say("omission.missing", element=scope.title, checks=joined(missing, "; "))
            case.report(Slip("self.omission", "omission", "note", whole(headings[scope]), message, scope.title))
    return elements


def _expected(case: Case, scope: Scope) -> list[CheckType]:
    vocabulary = case.memorial.vocabulary
    kinds = set(vocabulary.kinds_of(scope.element_type))
    return [check for check in vocabulary.checks.values() if kinds.intersection(check.expected_of)]


def _designed(case: Case, shown: ShownChecks) -> list[Scope]:
    """The elements that the memorial sets out to design. A chapter that only holds others of its kind is not one."""
    calculations = Counter(span.scope.owner for span, _ in case.calculations)
    values = Counter(fact.span.scope.owner for fact in case.facts.facts if fact.quantity and fact.how != "bars")
    found = [
        scope
        for scope in case.memorial.scopes
        if calculations[scope] >= _FEWEST_CALCULATIONS or values[scope] >= _FEWEST_VALUES
        if scope.kind == "element" and not _is_only_named(case, scope, shown)
    ]
    holders = {
        outer
        for scope in found
        for outer in scope.lineage()
        if outer is not scope and not outer.tags and shown.is_kind(scope, outer.element_type)
    }
    return [scope for scope in found if scope not in holders]


def _is_only_named(case: Case, scope: Scope, shown: ShownChecks) -> bool:
    """As a beam is among a column's loads, or a footing in a tank's bearing check."""
    outer = scope.parent.owner if scope.parent else scope
    if outer.tags and _expected(case, outer) and not shown.is_kind(scope, outer.element_type):
        return True
    own = shown.within(scope).intersection(check.name for check in _expected(case, scope))
    return len(own) < (1 if scope.number or scope.tags else 2)
